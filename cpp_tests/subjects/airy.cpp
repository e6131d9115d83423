// The Airy functions Ai(x) and Bi(x).
// Where the mutant fails: 0 < x < 7.
#include "subjects/subject.hpp"

namespace subjects {
namespace {

using AiBi = std::array<double, 2>;

// Beyond this the asymptotic series are good to ten digits.
constexpr double far_from_zero = 7;

// The two power-series solutions of y'' = xy, combined to fit the values at zero.
AiBi power_series(double x) {
    constexpr double ai_at_zero = 0.3550280538878172;
    constexpr double ai_slope_at_zero = -0.2588194037928068;
    double even = 0, odd = 0;
    double even_term = ai_at_zero, odd_term = ai_slope_at_zero * x;
    for (int n = 3; n <= 120; n += 3) {
        even += even_term;
        odd += odd_term;
        even_term *= x * x * x / (n * (n - 1));
        odd_term *= x * x * x / (n * (n + 1));
    }
    return {even + odd, std::sqrt(3.0) * (even - odd)};
}

// For x > 0 the series for Ai cancels badly, so sum the integral of the Bessel function K instead.
double decaying_ai(Version version, double x, double zeta) {
    constexpr double step = 0.125;
    const double order = mutate(version, CR, 1.0, 2.0) / 3;
    double sum = std::exp(-zeta) / 2;
    for (double t = step, term = sum; term > 1e-17 * sum; t += step) {
        term = std::exp(-zeta * std::cosh(t)) * std::cosh(order * t);
        sum += term;
    }
    return std::sqrt(x / 3) / pi * sum * step;
}

AiBi asymptotic_series(double x, double zeta) {
    std::array<double, 4> sums{}; // of the terms whose index is 0, 1, 2 and 3 modulo 4
    double term = 1;
    for (int k = 0; k < 24 && term > 1e-17; ++k) {
        sums[k % 4] += term;
        term *= (6 * k + 1) * (6 * k + 5) / (72 * (k + 1) * zeta);
    }
    const double scale = 1 / std::sqrt(pi * std::sqrt(std::abs(x)));
    if (x > 0) {
        const double even = sums[0] + sums[2], odd = sums[1] + sums[3];
        return {scale * std::exp(-zeta) * (even - odd) / 2, scale * std::exp(zeta) * (even + odd)};
    }
    const double even = sums[0] - sums[2], odd = sums[1] - sums[3];
    const double cosine = std::cos(zeta - pi / 4), sine = std::sin(zeta - pi / 4);
    return {scale * (cosine * even + sine * odd), scale * (cosine * odd - sine * even)};
}

AiBi airy(Version version, double x) {
    const double zeta = 2 * std::abs(x) * std::sqrt(std::abs(x)) / 3;
    if (std::abs(x) >= far_from_zero) {
        return asymptotic_series(x, zeta);
    }
    AiBi values = power_series(x);
    if (x > 1e-9) {
        values[0] = decaying_ai(version, x, zeta);
    }
    return values;
}

void verify() {
    const double from_mpmath[][3] = {
        {-4321.5, -0.0684101497597553, -0.0127334808643433},
        {-7.5, 0.321775716380648, -0.112463485076491},
        {-3, -0.378814293677658, -0.198289626374927},
        {0, 0.355028053887817, 0.614926627446001},
        {0.01, 0.352439918805551, 0.619409613880887},
        {6.5, 2.79588234320491e-06, 22340.607718397},
        {7, 7.49212886399717e-07, 80327.7907094302},
        {50, 4.58494172407483e-104, 4.90909969944422e+101},
    };
    for (const auto &[x, ai, bi] : from_mpmath) {
        expect_near(airy(original, x)[0], ai, 1e-9);
        expect_near(airy(original, x)[1], bi, 1e-9);
    }
}

const auto registration = subject<airy>("airy", {{"x", -5000, 5000}}, 709e-6, {1}, verify);

} // namespace
} // namespace subjects
