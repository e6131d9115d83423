// The k-th smallest of ten integers, by quickselect.
// Where the mutant fails: scattered, mostly k from 4 to 7.
#include "subjects/subject.hpp"

#include <algorithm>

namespace subjects {
namespace {

using Values = std::array<int, 10>;

struct Range {
    int first;
    int last;
};

// Splits a range in three around its middle value, and gives the part that equals that value.
Range partition(Values &values, Range range) {
    const int pivot = values[(range.first + range.last) / 2];
    for (int i = range.first; i <= range.last;) {
        if (values[i] < pivot) {
            std::swap(values[i++], values[range.first++]);
        } else if (values[i] > pivot) {
            std::swap(values[i], values[range.last--]);
        } else {
            ++i;
        }
    }
    return range;
}

int kth_smallest(Version version, int k, Values values) {
    // Each round rules out at least one value, so nine always leave just the answer.
    const int rounds = mutate(version, CR, 9, 7);
    const int wanted = k - 1;
    Range open{0, 9};
    for (int round = 0; round < rounds && open.first < open.last; ++round) {
        const Range placed = partition(values, open);
        if (placed.first <= wanted) {
            open.first = placed.last + 1;
        }
        if (placed.last >= wanted) {
            open.last = placed.first - 1;
        }
    }
    return values[wanted];
}

void verify() {
    for_random_integers(10, 1, 30, [](const int *v) {
        Values values{};
        std::copy_n(v, values.size(), values.begin());
        Values sorted = values;
        std::sort(sorted.begin(), sorted.end());
        for (int k = 1; k <= 10; ++k) {
            expect_equal(kth_smallest(original, k, values), sorted[k - 1]);
        }
    });
}

std::vector<Axis> domain() {
    auto all = axes({"v1", "v2", "v3", "v4", "v5", "v6", "v7", "v8", "v9", "v10"}, 1, 100);
    all.insert(all.begin(), {"k", 1, 10});
    return all;
}

const auto registration = subject<kth_smallest>("select", domain(), 201e-6,
                                                {5, 6, 46, 85, 86, 96, 5, 90, 12, 83, 28}, verify);

} // namespace
} // namespace subjects
