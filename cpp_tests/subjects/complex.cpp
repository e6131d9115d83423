// Branchy integer arithmetic: ranks two hands of three scores by their totals, then by their best
// scores, then by their worst. Gives 1 if the first hand wins, -1 if the second does, or 0.
// Where the mutant fails: part of a + b + c = d + e + f.
#include "subjects/subject.hpp"

#include <algorithm>

namespace subjects {
namespace {

int compare(int first, int second) {
    return (first > second) - (first < second);
}

int rank_hands(Version version, int a, int b, int c, int d, int e, int f) {
    if (a + b + c != d + e + f) {
        return compare(a + b + c, d + e + f);
    }
    int first_best = 0;
    if (a >= b) {
        first_best = a >= c ? a : mutate(version, SVR, c, a);
    } else {
        first_best = b >= c ? b : c;
    }
    const int second_best = std::max({d, e, f});
    if (first_best != second_best) {
        return compare(first_best, second_best);
    }
    return compare(std::min({a, b, c}), std::min({d, e, f}));
}

std::array<int, 3> sort_key(const int *hand) {
    std::array<int, 3> sorted{hand[0], hand[1], hand[2]};
    std::sort(sorted.begin(), sorted.end());
    return {sorted[0] + sorted[1] + sorted[2], sorted[2], sorted[0]};
}

void verify() {
    for_random_integers(6, -4, 4, [](const int *v) {
        const auto first = sort_key(v), second = sort_key(v + 3);
        const int expected = first == second ? 0 : first < second ? -1 : 1;
        expect_equal(rank_hands(original, v[0], v[1], v[2], v[3], v[4], v[5]), expected);
    });
}

const auto registration = subject<rank_hands>(
    "complex", axes({"a", "b", "c", "d", "e", "f"}, -20, 20), 959e-6, {2, 1, 9, 4, 4, 4}, verify);

} // namespace
} // namespace subjects
