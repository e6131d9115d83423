// The associated Legendre polynomial of degree l and order m <= l, with the Condon-Shortley phase.
// Where the mutant fails: (l, m) is (10, 9) or (11, 10).
#include "subjects/subject.hpp"

namespace subjects {
namespace {

double plgndr(Version version, int l, int m, double x) {
    const double sine = std::sqrt(1 - x * x);
    double diagonal = 1;
    for (int order = 1; order <= m; ++order) {
        diagonal *= (1 - 2 * order) * sine;
    }
    if (l == m) {
        return diagonal;
    }
    if (l == m + 1) {
        return mutate(version, AOR, 2 * m + 1, 2 * m - 1) * x * diagonal;
    }

    double previous = 0, current = diagonal;
    for (int degree = m + 1; degree <= l; ++degree) {
        const double scale = 1.0 / (degree - m);
        const double next =
            (2 * degree - 1) * x * scale * current - (degree + m - 1) * scale * previous;
        previous = std::exchange(current, next);
    }
    return current;
}

void verify() {
    const double from_mpmath[][4] = {
        {10, 0, 0.3, 0.251476349516016},   {10, 10, 0.5, 155370278.540039},
        {10, 9, 0.25, -122425639.095292},  {12, 10, 0.9, 30010362.6468414},
        {77, 3, 0.999, -177847.069057225}, {499, 7, 0.6, -1.80155234921702e+17},
    };
    for (const auto &[l, m, x, expected] : from_mpmath) {
        expect_near(plgndr(original, static_cast<int>(l), static_cast<int>(m), x), expected, 1e-10);
    }
}

const auto registration = subject<plgndr>("plgndr", {{"l", 10, 500}, {"m", 0, 11}, {"x", 0, 1}},
                                          366e-6, {10, 9, 0.5}, verify);

} // namespace
} // namespace subjects
