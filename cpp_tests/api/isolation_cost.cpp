// What isolation adds to a passing test: the same run of an empty property, with it and without.
#include <vppart.hpp>

#include <algorithm>
#include <array>
#include <cstdio>

namespace {

using namespace vppart;

// The median of several runs, in microseconds a test. Forking the child is included.
double cost(Options options, std::uint64_t tests) {
    std::array<double, 9> runs;
    for (double &run : runs) {
        const auto start = std::chrono::steady_clock::now();
        const auto result = check(options.max_tests(tests), integer("n", -1000, 1000),
                                  real("x", 0.0, 1.0), [](int, double) {});
        const std::chrono::duration<double, std::micro> time =
            std::chrono::steady_clock::now() - start;
        run = time.count() / static_cast<double>(result.tests());
    }
    std::sort(runs.begin(), runs.end());
    return runs[runs.size() / 2];
}

} // namespace

int main() {
    std::printf("| Tests | In process, µs a test | Isolated | Added |\n|--:|--:|--:|--:|\n");
    for (const unsigned tests : {100u, 1000u, 100000u}) {
        const double plain = cost(Options().announce(false), tests);
        const double isolated = cost(Options().isolation(std::chrono::seconds(10)), tests);
        std::printf("| %u | %.1f | %.1f | %.1f |\n", tests, plain, isolated, isolated - plain);
    }
}
