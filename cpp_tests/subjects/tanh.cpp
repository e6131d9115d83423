// The hyperbolic tangent.
// Where the mutant fails: |x| < 0.9.
#include "subjects/subject.hpp"

namespace subjects {
namespace {

// Lambert's continued fraction: near zero the exponential form cancels.
double continued_fraction(Version version, double x) {
    double tail = 21;
    for (int odd = 19; odd >= 1; odd -= 2) {
        tail = mutate(version, AOR, odd + x * x / tail, odd - x * x / tail);
    }
    return x / tail;
}

double hyperbolic_tangent(Version version, double x) {
    if (std::abs(x) < 0.9) {
        return continued_fraction(version, x);
    }
    const double decay = std::exp(-2 * std::abs(x));
    return std::copysign((1 - decay) / (1 + decay), x);
}

void verify() {
    const double from_mpmath[][2] = {
        {-499, -1},
        {-0.89, -0.711393731818963},
        {1e-5, 9.99999999966667e-06},
        {0.5, 0.46211715726001},
        {0.9, 0.716297870199024},
        {4, 0.999329299739067},
    };
    for (const auto &[x, expected] : from_mpmath) {
        expect_near(hyperbolic_tangent(original, x), expected, 1e-14);
    }
}

const auto registration =
    subject<hyperbolic_tangent>("tanh", {{"x", -500, 500}}, 1831e-6, {0.5}, verify);

} // namespace
} // namespace subjects
