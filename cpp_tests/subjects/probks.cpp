// The tail of the Kolmogorov distribution: Q(x) = 2 sum over j >= 1 of (-1)^(j-1) exp(-2 j^2 x^2).
// Where the mutant fails: |x| < 19.3.
#include "subjects/subject.hpp"

namespace subjects {
namespace {

// Jacobi's transformation of the sum, which converges fast where the sum itself is slow.
double transformed_sum(Version version, double x) {
    double sum = 0;
    for (int odd = 1; odd <= 7; odd += 2) {
        const double angle = odd * pi / x;
        sum += std::exp(-angle * mutate(version, SVR, angle, x) / 8);
    }
    return 1 - std::sqrt(2 * pi) * sum / x;
}

// The versions agree only where every term underflows.
double alternating_sum(Version version, double x) {
    double sum = 0;
    double weight = mutate(version, CR, 2.0, 1.0);
    for (int j = 1;; ++j, weight = -weight) {
        const double term = weight * std::exp(-2 * j * j * x * x);
        sum += term;
        if (std::abs(term) <= 1e-17 * sum) {
            return sum;
        }
    }
}

double probks(Version version, double x) {
    const double size = std::abs(x);
    if (size == 0) {
        return 1;
    }
    return size < 1 ? transformed_sum(version, size) : alternating_sum(version, size);
}

void verify() {
    const double from_mpmath[][2] = {
        {0.3, 0.999990694198665}, {-0.7, 0.711235195029689},    {0.99, 0.280873839225549},
        {1, 0.269999671677355},   {-2.5, 7.45330634415734e-06}, {15, 7.38776613697451e-196},
    };
    for (const auto &[x, expected] : from_mpmath) {
        expect_near(probks(original, x), expected, 1e-12);
    }
}

const auto registration = subject<probks>("probks", {{"x", -50000, 50000}}, 384e-6, {2}, verify);

} // namespace
} // namespace subjects
