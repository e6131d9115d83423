// Points of the integer plane, for the geometric subjects. A point takes two axes.
#pragma once

#include "subjects/subject.hpp"

namespace subjects {

struct Point {
    int x;
    int y;
};

template <>
struct Parameter<Point> {
    static constexpr std::size_t width = 2;
    static Point read(const double *&input) {
        return {Parameter<int>::read(input), Parameter<int>::read(input)};
    }
};

inline bool operator==(Point a, Point b) {
    return a.x == b.x && a.y == b.y;
}

inline Point operator-(Point a, Point b) {
    return {a.x - b.x, a.y - b.y};
}

inline int dot(Point a, Point b) {
    return a.x * b.x + a.y * b.y;
}

inline double distance(Point a, Point b) {
    return std::sqrt(dot(a - b, a - b));
}

// Positive if `p` is to the left of the line from `a` to `b`, and zero if it is on it.
inline int orientation(Point a, Point b, Point p) {
    return (b.x - a.x) * (p.y - a.y) - (b.y - a.y) * (p.x - a.x);
}

inline bool on_segment(Point a, Point b, Point p) {
    return orientation(a, b, p) == 0 && dot(a - p, b - p) <= 0;
}

} // namespace subjects
