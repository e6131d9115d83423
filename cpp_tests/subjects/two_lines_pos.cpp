// Whether the segments ab and cd meet.
// Where the mutant fails: an orientation product in [-15, 0).
#include "subjects/point.hpp"

#include <algorithm>

namespace subjects {
namespace {

bool meet(Version version, Point a, Point b, Point c, Point d) {
    const int across_ab = orientation(a, b, c) * orientation(a, b, d);
    const int across_cd = orientation(c, d, a) * orientation(c, d, b);
    if (across_ab < mutate(version, CR, 0, -15) && across_cd < 0) {
        return true;
    }
    return on_segment(a, b, c) || on_segment(a, b, d) || on_segment(c, d, a) || on_segment(c, d, b);
}

// Solves a + s (b - a) = c + t (d - c); parallel segments meet only if an end is no detour.
bool meet_by_solving(Point a, Point b, Point c, Point d) {
    const Point u = b - a, v = d - c, w = c - a;
    const double determinant = u.x * v.y - u.y * v.x;
    if (determinant != 0) {
        const double s = (w.x * v.y - w.y * v.x) / determinant;
        const double t = (w.x * u.y - w.y * u.x) / determinant;
        return 0 <= s && s <= 1 && 0 <= t && t <= 1;
    }
    const auto detour = [](Point from, Point to, Point via) {
        return distance(from, via) + distance(via, to) - distance(from, to);
    };
    return std::min({detour(a, b, c), detour(a, b, d), detour(c, d, a), detour(c, d, b)}) < 1e-9;
}

void verify() {
    for_random_integers(8, -4, 4, [](const int *v) {
        const Point a{v[0], v[1]}, b{v[2], v[3]}, c{v[4], v[5]}, d{v[6], v[7]};
        expect_equal(meet(original, a, b, c, d), meet_by_solving(a, b, c, d));
    });
}

const auto registration =
    subject<meet>("twoLinesPos", axes({"ax", "ay", "bx", "by", "cx", "cy", "dx", "dy"}, -15, 15),
                  182e-6, {-1, 0, 1, 0, 0, -1, 0, 1}, verify);

} // namespace
} // namespace subjects
