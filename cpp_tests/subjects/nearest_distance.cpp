// The distance between the closest two of five points.
// Where the mutant fails: near ties, within 0.09.
#include "subjects/point.hpp"

#include <algorithm>

namespace subjects {
namespace {

using Points = std::array<Point, 5>;

double nearest_distance(Version version, Points points) {
    double nearest = INFINITY;
    for (std::size_t i = 0; i < points.size(); ++i) {
        for (std::size_t j = i + 1; j < points.size(); ++j) {
            const double apart = distance(points[i], points[j]);
            if (nearest - apart > mutate(version, CR, 0.0, 0.09)) {
                nearest = apart;
            }
        }
    }
    return nearest;
}

void verify() {
    for_random_integers(10, 1, 15, [](const int *v) {
        std::vector<double> distances;
        for (int i = 0; i < 10; i += 2) {
            for (int j = 0; j < i; j += 2) {
                distances.push_back(std::hypot(v[i] - v[j], v[i + 1] - v[j + 1]));
            }
        }
        const Points points{{{v[0], v[1]}, {v[2], v[3]}, {v[4], v[5]}, {v[6], v[7]}, {v[8], v[9]}}};
        expect_near(nearest_distance(original, points),
                    *std::min_element(distances.begin(), distances.end()), 1e-15);
    });
}

const auto registration = subject<nearest_distance>(
    "nearestDistance", axes({"x1", "y1", "x2", "y2", "x3", "y3", "x4", "y4", "x5", "y5"}, 1, 15),
    265e-6, {1, 1, 7, 2, 1, 14, 7, 14, 14, 8}, verify);

} // namespace
} // namespace subjects
