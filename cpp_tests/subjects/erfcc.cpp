// The complementary error function.
// Where the mutant fails: -5.6 < x < 27.
#include "subjects/subject.hpp"

namespace subjects {
namespace {

// exp(z^2) erf(z) sqrt(pi), as a series of positive terms.
double scaled_erf(Version version, double z) {
    double sum = 0;
    double term = 2 * z;
    for (int n = 3; term > 1e-17 * sum; n += 2) {
        sum += term;
        term *= mutate(version, AOR, 2 * z, 2 + z) * z / n;
    }
    return sum;
}

// exp(z^2) erfc(z) sqrt(pi), by Laplace's continued fraction, which needs fewer levels as z grows.
double scaled_erfc(Version version, double z) {
    double tail = z;
    for (int level = 4 + static_cast<int>(120 / z); level > 0; --level) {
        tail = z + level * mutate(version, CR, 0.5, 1.5) / tail;
    }
    return 1 / tail;
}

// The versions agree only where the result rounds to 2 or underflows.
double erfcc(Version version, double x) {
    const double z = std::abs(x);
    const double scale = std::exp(-z * z) / std::sqrt(pi);
    const double tail =
        z < 2 ? 1 - scale * scaled_erf(version, z) : scale * scaled_erfc(version, z);
    return x < 0 ? 2 - tail : tail;
}

void verify() {
    const double from_mpmath[][2] = {
        {-100, 2},
        {-2.5, 1.99959304798255},
        {-0.5, 1.52049987781305},
        {0, 1},
        {1.99, 0.004888586800383},
        {2, 0.00467773498104727},
        {6, 2.15197367124989e-17},
        {26, 5.66319240885614e-296},
    };
    for (const auto &[x, expected] : from_mpmath) {
        expect_near(erfcc(original, x), expected, 1e-12);
    }
}

const auto registration = subject<erfcc>("erfcc", {{"x", -30000, 30000}}, 580e-6, {1}, verify);

} // namespace
} // namespace subjects
