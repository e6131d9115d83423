// Where a point lies against the directed line through two others.
// Where the mutant fails: cross product = -1.
#include "subjects/point.hpp"

namespace subjects {
namespace {

enum class Position { left, right, between, beyond };

Position position(Version version, Point a, Point b, Point p) {
    const int side = orientation(a, b, p);
    if (side > 0) {
        return Position::left;
    }
    if (side < mutate(version, CR, 0, -1)) {
        return Position::right;
    }
    return dot(a - p, b - p) <= 0 ? Position::between : Position::beyond;
}

// By angles and lengths, in place of products.
Position measured_position(Point a, Point b, Point p) {
    const double turn = std::atan2(p.y - a.y, p.x - a.x) - std::atan2(b.y - a.y, b.x - a.x);
    const double offset = std::sin(turn) * distance(a, p) * distance(a, b);
    if (std::abs(offset) > 1e-9) {
        return offset > 0 ? Position::left : Position::right;
    }
    const double detour = distance(a, p) + distance(p, b) - distance(a, b);
    return detour < 1e-9 ? Position::between : Position::beyond;
}

void verify() {
    for_random_integers(6, -5, 5, [](const int *v) {
        const Point a{v[0], v[1]}, b{v[2], v[3]}, p{v[4], v[5]};
        expect_equal(position(original, a, b, p), measured_position(a, b, p));
    });
}

const auto registration =
    subject<position>("pntLinePos", axes({"ax", "ay", "bx", "by", "px", "py"}, -25, 25), 756e-6,
                      {0, 0, 1, 0, 5, -1}, verify);

} // namespace
} // namespace subjects
