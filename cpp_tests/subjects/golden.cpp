// Golden-section search for a minimum of J0 between a and c, starting from the inner point b.
// Where the mutant fails: two slabs, 0 < |c - b| - |b - a| <= 0.15.
#include "subjects/subject.hpp"

namespace subjects {
namespace {

// Coarse, because each step costs a Bessel function.
constexpr double resolution = 0.05;

double golden(Version version, double a, double b, double c) {
    constexpr double section = 0.3819660112501051; // (3 - sqrt 5) / 2

    // From here on `c` ends the longer side, which is where the next point goes.
    if (std::abs(c - b) - std::abs(b - a) <= mutate(version, CR, 0.0, 0.15)) {
        std::swap(a, c);
    }
    double lowest = j0(b);
    while (std::abs(c - b) > resolution) {
        const double probe = b + section * (c - b);
        const double value = j0(probe);
        if (value < lowest) {
            a = std::exchange(b, probe);
            lowest = value;
        } else {
            c = probe;
        }
        if (std::abs(c - b) < std::abs(b - a)) {
            std::swap(a, c);
        }
    }
    return b;
}

void verify() {
    // The minima of J0 are zeros of J1, here from mpmath.
    const double cases[][4] = {{1, 3, 6, 3.8317059702075125},
                               {3.7, 3.72, 6, 3.8317059702075125},
                               {13, 11, 8, 10.173468135062722},
                               {-19, -16, -14, -16.470630050877634}};
    for (const auto &[a, b, c, minimum] : cases) {
        expect_near(golden(original, a, b, c), minimum, resolution / std::abs(minimum));
    }
}

const auto registration =
    subject<golden>("golden", axes({"a", "b", "c"}, -100, 60), 551e-6, {0, 20, 40.03}, verify);

} // namespace
} // namespace subjects
