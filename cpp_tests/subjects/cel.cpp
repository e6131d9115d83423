// Bulirsch's general complete elliptic integral: over a quarter turn, the integral of
// (a cos^2 + b sin^2) / ((cos^2 + p sin^2) sqrt(cos^2 + kc^2 sin^2)).
// Where the mutant fails: p <= 0.1.
#include "subjects/subject.hpp"

namespace subjects {
namespace {

struct MeanAndSeries {
    double mean;   // the arithmetic-geometric mean of 1 and kc
    double series; // what the integral of the third kind adds to it
};

MeanAndSeries iterate_means(double kc, double pole) {
    double mean = 1, geometric = kc, series = 0, term = 1;
    while (std::abs(term) > 1e-16 || std::abs(mean - geometric) > 1e-15 * mean) {
        const double product = mean * geometric;
        series += term;
        term *= (pole * pole - product) / (pole * pole + product) / 2;
        pole = (pole + product / pole) / 2;
        mean = (mean + geometric) / 2;
        geometric = std::sqrt(product);
    }
    return {mean, series};
}

double cel(Version version, double kc, double p, double a, double b) {
    if (p > mutate(version, CR, 0.0, 0.1)) {
        const auto [mean, series] = iterate_means(kc, std::sqrt(p));
        return pi / (4 * mean) * (2 * a + (b - p * a) * series / p);
    }
    // The integrand has a pole: take Cauchy's principal value.
    const auto [mean, series] = iterate_means(kc, std::sqrt((kc * kc - p) / (1 - p)));
    const double third_kind = (1 - kc * kc) / (p - kc * kc) * series;
    return pi / (4 * mean) * (2 * a + (b - p * a) * (third_kind - 2) / (1 - p));
}

void verify() {
    const double from_mpmath[][5] = {
        {0.5, 1, 1, 1, 2.15651564749964},        {0.001, 0.001, 3, 900, 3732335.59970414},
        {0.9, 299, 9999, 0.5, 860.994571227896}, {0.2, 0.05, 10, 20, 435.159587552734},
        {0.6, -2, 3, 4, -1.62742073853668},
    };
    for (const auto &[kc, p, a, b, expected] : from_mpmath) {
        expect_near(cel(original, kc, p, a, b), expected, 1e-11);
    }
}

const auto registration = subject<cel>(
    "cel", {{"kc", 0.001, 1}, {"p", 0.001, 300}, {"a", 0.001, 10000}, {"b", 0.001, 1000}}, 339e-6,
    {0.5, 0.05, 1, 1}, verify);

} // namespace
} // namespace subjects
