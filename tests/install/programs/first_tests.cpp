#include <iomanip>
#include <iostream>
#include <string>
#include <vppart.hpp>

int main(int, char **argv) {
    using namespace vppart;
    auto generator = generate(Options().seed(42), real("angle", 0.0, 360.0),
                              log_real("radius", 1e-3, 1e3), integer("turns", -10, 10));
    std::cout << std::setprecision(17);
    for (auto [angle, radius, turns] : generator.take(std::stoul(argv[1]))) {
        std::cout << angle << ' ' << radius << ' ' << turns << '\n';
    }
}
