// The shortest use of vppart. It needs no other include, and finds the fault in f.
#include <vppart.hpp>
using namespace vppart;

double f(int n, double x) {
    return 700 - n * x;
}

int main() {
    // clang-format off
    auto result = check(integer("n", -1000, 1000), real("x", 0.0, 1.0),
                        [](int n, double x) { return f(n, x) >= 0; });
    if (!result.passed()) std::cerr << result.message();
    // clang-format on
    return result.passed() ? 1 : 0;
}
