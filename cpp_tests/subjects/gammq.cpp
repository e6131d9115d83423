// The regularised upper incomplete gamma function Q(a, x).
// Where the mutant fails: 1 <= x - a < 2.5.
#include "subjects/subject.hpp"

namespace subjects {
namespace {

constexpr double tolerance = 1e-12;

// x^a exp(-x) / Gamma(a).
double prefactor(double a, double x) {
    int sign = 0; // std::lgamma would write this to a global, which threads share
    return std::exp(a * std::log(x) - x - lgamma_r(a, &sign));
}

double lower_series(double a, double x) {
    double sum = 0;
    double term = 1 / a;
    for (int n = 1; term > tolerance * sum; ++n) {
        sum += term;
        term *= x / (a + n);
    }
    return sum;
}

// Legendre's continued fraction, summed as the differences between its convergents.
double upper_fraction(double a, double x) {
    double ratio = 1 / (x + 1 - a);
    double difference = ratio;
    double sum = difference;
    for (int n = 1; std::abs(difference) > tolerance * sum; ++n) {
        const double denominator = x + 2 * n + 1 - a;
        ratio = 1 / (denominator + n * (a - n) * ratio);
        difference *= denominator * ratio - 1;
        sum += difference;
    }
    return sum;
}

// The mutant stays with the series for longer, and so has another truncation error.
double gammq(Version version, double a, double x) {
    if (a <= 0 || x < 0) {
        return NAN;
    }
    if (x < a + mutate(version, CR, 1.0, 2.5)) {
        return 1 - prefactor(a, x) * lower_series(a, x);
    }
    return prefactor(a, x) * upper_fraction(a, x);
}

void verify() {
    const double from_mpmath[][3] = {
        {0.5, 0, 1},
        {0.1, 0.5, 0.0585975541098665},
        {0.1, 1.2, 0.0176611592652796},
        {3, 39, 9.24435345049914e-15},
        {20, 20.5, 0.426475298579436},
        {20, 22, 0.306027020562175},
        {60, 39, 0.998926279737438},
        {1699, 39, 1},
    };
    for (const auto &[a, x, expected] : from_mpmath) {
        expect_near(gammq(original, a, x), expected, 1e-10);
    }
}

const auto registration =
    subject<gammq>("gammq", {{"a", 0, 1700}, {"x", 0, 40}}, 834e-6, {20, 22}, verify);

} // namespace
} // namespace subjects
