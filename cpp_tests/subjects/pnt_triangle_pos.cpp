// Where a point lies against a triangle.
// Where the mutant fails: the point at the least x, just above a vertex.
#include "subjects/point.hpp"

#include <algorithm>

namespace subjects {
namespace {

enum class Position { no_triangle, outside, vertex, side, inside };

Position position(Version version, std::array<Point, 3> corners, Point p) {
    std::sort(corners.begin(), corners.end(),
              [](Point a, Point b) { return std::tie(a.x, a.y) < std::tie(b.x, b.y); });
    const auto [left, middle, right] = corners;
    const int turn = orientation(left, middle, right);
    if (turn == 0) {
        return Position::no_triangle;
    }
    if (p == left || p == middle || p == right) {
        return Position::vertex;
    }
    if (p.x <= left.x) {
        // This far left, only an upright side can hold the point.
        const bool on_side =
            p.x == middle.x && p.y >= left.y + mutate(version, CR, 1, 2) && p.y <= middle.y - 1;
        return on_side ? Position::side : Position::outside;
    }
    const int least =
        std::min({turn * orientation(left, middle, p), turn * orientation(middle, right, p),
                  turn * orientation(right, left, p)});
    return least < 0 ? Position::outside : least == 0 ? Position::side : Position::inside;
}

// The three triangles that a point makes with the sides tile the whole unless it is outside.
Position position_by_areas(Point a, Point b, Point c, Point p) {
    const auto area = [](Point u, Point v, Point w) { return std::abs(orientation(u, v, w)); };
    if (area(a, b, c) == 0) {
        return Position::no_triangle;
    }
    if (area(a, b, p) + area(b, c, p) + area(c, a, p) > area(a, b, c)) {
        return Position::outside;
    }
    const int flat = (area(a, b, p) == 0) + (area(b, c, p) == 0) + (area(c, a, p) == 0);
    return flat == 2 ? Position::vertex : flat == 1 ? Position::side : Position::inside;
}

void verify() {
    for_random_integers(8, -4, 4, [](const int *v) {
        const Point a{v[0], v[1]}, b{v[2], v[3]}, c{v[4], v[5]}, p{v[6], v[7]};
        expect_equal(position(original, {a, b, c}, p), position_by_areas(a, b, c, p));
    });
}

const auto registration = subject<position>(
    "pntTrianglePos", axes({"ax", "ay", "bx", "by", "cx", "cy", "px", "py"}, -10, 10), 202e-6,
    {0, 0, 0, 5, 4, 2, 0, 1}, verify);

} // namespace
} // namespace subjects
