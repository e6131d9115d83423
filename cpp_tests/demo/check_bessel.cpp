// A check as a user would write it, which finds a real fault in libstdc++.
#include <vppart.hpp>

#include <cmath>
#include <iostream>

int main() {
#ifdef __cpp_lib_math_special_functions
    using namespace vppart;
    std::cout << "A Bessel function J never exceeds 1 in size. Does std::cyl_bessel_j?\n\n";

    const auto result = check(Options("J is at most 1").max_tests(100'000).announce(false),
                              integer("nu", 0, 300), integer("x", 1, 2000), [](int nu, int x) {
                                  return std::abs(std::cyl_bessel_j(nu, x)) <= 1;
                              });
    std::cout << result;

    if (const auto input = result.input()) {
        const auto [nu, x] = *input;
        std::cout << "\nIt does: std::cyl_bessel_j(" << nu << ", " << x << ") is "
                  << std::cyl_bessel_j(nu, x) << ".\n";
    } else if (std::abs(std::cyl_bessel_j(297.0, 1001.0)) > 1) {
        std::cerr << "The check missed a fault that this host's C++ library has.\n";
        return 1;
    }
#else
    std::cout << "This host's C++ library has no std::cyl_bessel_j to test.\n";
#endif
}
