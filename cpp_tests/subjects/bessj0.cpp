// The Bessel function J0(x).
// Where the mutant fails: mostly within +/-400, thinning out to about +/-1200.
#include "subjects/subject.hpp"

namespace subjects {
namespace {

// The mean of cos(x sin t) over a quarter turn. The midpoint rule converges geometrically.
double bessel_integral(Version version, double x) {
    constexpr int points = 24;
    double sum = 0;
    for (int i = 0; i < points; ++i) {
        const double t = mutate(version, AOR, i + 0.5, i * 0.5) * pi / (2 * points);
        sum += std::cos(x * std::sin(t));
    }
    return sum / points;
}

// The mutated term is lost in rounding more and more often as x grows.
double hankel_expansion(Version version, double x) {
    const double y = 1 / (x * x);
    const double sixth_order = mutate(version, CR, 2401245.0, 401245.0) / 4194304;
    const double p = 1 - y * (9.0 / 128 - y * (3675.0 / 32768 - y * sixth_order));
    const double q = (1.0 / 8 - y * (75.0 / 1024 - y * 59535.0 / 262144)) / x;
    return std::sqrt(2 / (pi * x)) * (p * std::cos(x - pi / 4) + q * std::sin(x - pi / 4));
}

double bessj0(Version version, double x) {
    const double size = std::abs(x);
    return size < 50 ? bessel_integral(version, size) : hankel_expansion(version, size);
}

void verify() {
    const double from_mpmath[][2] = {
        {0, 1},
        {-1, 0.765197686557967},
        {10, -0.245935764451348},
        {49.5, 0.00197209936205728},
        {50, 0.0558123276692518},
        {-400, -0.038825181530784},
        {299999, 0.000460826779324017},
    };
    for (const auto &[x, expected] : from_mpmath) {
        expect_near(bessj0(original, x), expected, 1e-9);
    }
}

const auto registration =
    subject<bessj0>("bessj0", {{"x", -300000, 300000}}, 1363e-6, {100}, verify);

} // namespace
} // namespace subjects
