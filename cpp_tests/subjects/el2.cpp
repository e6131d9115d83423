// Bulirsch's general elliptic integral of the second kind: from 0 to x, the integral of
// (a + b t^2) / ((1 + t^2) sqrt((1 + t^2) (1 + kc^2 t^2))).
// Where the mutant fails: x < 0.08 or kc < 0.08.
#include "subjects/subject.hpp"

namespace subjects {
namespace {

struct Carlson {
    double rf;
    double rd;
};

// Each duplication brings the arguments four times closer; once they are close, both integrals are
// powers of a mean, with an error of the order of the spread squared.
Carlson symmetric_integrals(double x, double y, double z) {
    double sum = 0, weight = 1;
    while (std::abs(x - z) + std::abs(y - z) > 1e-5 * z) {
        const double root_x = std::sqrt(x), root_y = std::sqrt(y), root_z = std::sqrt(z);
        const double shift = root_x * root_y + root_y * root_z + root_z * root_x;
        sum += weight / (root_z * (z + shift));
        weight /= 4;
        x = (x + shift) / 4;
        y = (y + shift) / 4;
        z = (z + shift) / 4;
    }
    const double mean = (x + y + 3 * z) / 5;
    return {1 / std::sqrt((x + y + z) / 3), 3 * sum + weight / (mean * std::sqrt(mean))};
}

double el2(Version version, double x, double kc, double a, double b) {
    // For a tiny x the integrand is constant, and for a tiny kc the integral is elementary.
    if (std::abs(x) < mutate(version, CR, 8e-12, 8e-2)) {
        return a * x;
    }
    if (std::abs(kc) < mutate(version, CR, 8e-12, 8e-2)) {
        return (a - b) * x / std::hypot(1.0, x) + b * std::asinh(x);
    }
    const auto [rf, rd] = symmetric_integrals(1, 1 + kc * kc * x * x, 1 + x * x);
    return a * x * rf + (b - a) * x * x * x * rd / 3;
}

void verify() {
    const double from_mpmath_quadrature[][5] = {
        {1e-12, 3, 2, 5, 2e-12},
        {0.05, 100, 7, 200, 0.164062928135051},
        {1, 0.5, 1, 1, 0.851223749071185},
        {30, 0, 4, 9, 31.854375484079},
        {249, 0.01, 100, 3, 113.778205617572},
        {200, 249, 5, 240, 1.07754469521907},
    };
    for (const auto &[x, kc, a, b, expected] : from_mpmath_quadrature) {
        expect_near(el2(original, x, kc, a, b), expected, 1e-9);
    }
}

const auto registration =
    subject<el2>("el2", axes({"x", "kc", "a", "b"}, 0, 250), 663e-6, {0.05, 1, 2, 3}, verify);

} // namespace
} // namespace subjects
