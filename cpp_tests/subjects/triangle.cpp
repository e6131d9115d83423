// Whether three points make an acute, a right or an obtuse triangle, from its sides' lengths.
// Where the mutant fails: nearly collinear points.
#include "subjects/point.hpp"

#include <algorithm>

namespace subjects {
namespace {

enum class Shape { flat, acute, right, obtuse };

Shape shape(Version version, Point a, Point b, Point c) {
    std::array<double, 3> sides{distance(a, b), distance(b, c), distance(c, a)};
    std::sort(sides.begin(), sides.end());
    const auto [shortest, middle, longest] = sides;
    if (shortest + middle - longest < mutate(version, CR, 1e-9, 1e-4)) {
        return Shape::flat;
    }
    const double excess = longest * longest - middle * middle - shortest * shortest;
    if (std::abs(excess) < 1e-9) {
        return Shape::right;
    }
    return excess > 0 ? Shape::obtuse : Shape::acute;
}

// In exact integers, by the widest angle's dot product.
Shape exact_shape(Point a, Point b, Point c) {
    if (orientation(a, b, c) == 0) {
        return Shape::flat;
    }
    const int widest = std::min({dot(b - a, c - a), dot(a - b, c - b), dot(a - c, b - c)});
    return widest == 0 ? Shape::right : widest < 0 ? Shape::obtuse : Shape::acute;
}

void verify() {
    for_random_integers(6, -25, 25, [](const int *v) {
        const Point a{v[0], v[1]}, b{v[2], v[3]}, c{v[4], v[5]};
        expect_equal(shape(original, a, b, c), exact_shape(a, b, c));
    });
}

const auto registration =
    subject<shape>("triangle", axes({"ax", "ay", "bx", "by", "cx", "cy"}, -25, 25), 690e-6,
                   {-20, -1, 0, 0, 21, 1}, verify);

} // namespace
} // namespace subjects
