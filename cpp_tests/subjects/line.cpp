// Whether a segment meets an upright rectangle, given by its lower left and upper right corners.
// Where the mutant fails: grazing the upper right corner.
#include "subjects/point.hpp"

#include <algorithm>

namespace subjects {
namespace {

enum class Relation { no_rectangle, apart, meets };

bool contains(Point low, Point high, Point p) {
    return low.x <= p.x && p.x <= high.x && low.y <= p.y && p.y <= high.y;
}

Relation relation(Version version, Point a, Point b, Point low, Point high) {
    if (low.x >= high.x || low.y >= high.y) {
        return Relation::no_rectangle;
    }
    if (contains(low, high, a) || contains(low, high, b)) {
        return Relation::meets;
    }
    if (a.x > b.x) {
        std::swap(a, b);
    }
    if (b.x < low.x || a.x > high.x || std::max(a.y, b.y) < low.y || std::min(a.y, b.y) > high.y) {
        return Relation::apart;
    }

    // The line must pass between the two corners that are farthest from it on either side.
    bool between = false;
    if (b.y >= a.y) {
        between =
            orientation(a, b, {low.x, high.y}) >= 0 && orientation(a, b, {high.x, low.y}) <= 0;
    } else {
        const int upper = orientation(a, b, high);
        between = mutate(version, ROR, upper >= 0, upper > 0) && orientation(a, b, low) <= 0;
    }
    return between ? Relation::meets : Relation::apart;
}

// Walks the segment in steps so fine that one lands on every grid line that it crosses.
Relation walked_relation(Point a, Point b, Point low, Point high) {
    if (low.x >= high.x || low.y >= high.y) {
        return Relation::no_rectangle;
    }
    const Point run = b - a;
    const int steps = std::max(1, std::abs(run.x)) * std::max(1, std::abs(run.y));
    for (int i = 0; i <= steps; ++i) {
        if (contains({low.x * steps, low.y * steps}, {high.x * steps, high.y * steps},
                     {a.x * steps + run.x * i, a.y * steps + run.y * i})) {
            return Relation::meets;
        }
    }
    return Relation::apart;
}

void verify() {
    for_random_integers(8, -5, 5, [](const int *v) {
        const Point a{v[0], v[1]}, b{v[2], v[3]}, low{v[4], v[5]}, high{v[6], v[7]};
        expect_equal(relation(original, a, b, low, high), walked_relation(a, b, low, high));
    });
}

const auto registration = subject<relation>(
    "line", axes({"ax", "ay", "bx", "by", "left", "bottom", "right", "top"}, -10, 10), 325e-6,
    {1, 3, 3, 1, 0, 0, 2, 2}, verify);

} // namespace
} // namespace subjects
