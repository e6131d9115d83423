// Passing tests a second of processor time, beside RapidCheck at the same mean size.
// Usage: passing_tests [TESTS]
#include <rapidcheck.h>
#include <rapidcheck/detail/TestListenerAdapter.h>
#include <vppart/drawn.hpp>

#include <cmath>
#include <ctime>

namespace {

// It counts the calls, since a tool may spare the property an input that it has had before.
struct Tally {
    double calls = 0, elements = 0, seconds = 0;

    double mean_size() const { return elements / calls; }
    double rate() const { return calls / seconds; }
};

// `run` is given the property, and returns whether it has passed.
template <class T, class Run>
Tally measure(Run run) {
    Tally tally;
    const std::clock_t start = std::clock();
    const bool passed = run([&tally](const T &value) {
        ++tally.calls;
        tally.elements += static_cast<double>(value.size());
    });
    tally.seconds = static_cast<double>(std::clock() - start) / CLOCKS_PER_SEC;
    return passed ? tally : throw std::runtime_error("an empty property failed");
}

template <class T>
Tally with_vppart(int tests) {
    auto options = vppart::Options().seed(1).announce(false);
    options.max_tests(static_cast<std::uint64_t>(tests));
    return measure<T>([&](auto property) { return vppart::check(options, property).passed(); });
}

template <class T>
Tally with_rapidcheck(int tests, int max_size) {
    rc::detail::TestParams settings;
    settings.seed = 1;
    settings.maxSuccess = tests;
    settings.maxSize = max_size;
    return measure<T>([&](auto property) {
        rc::detail::TestListenerAdapter silent;
        return rc::detail::checkTestable(property, rc::detail::TestMetadata(), settings, silent)
            .template is<rc::detail::SuccessResult>();
    });
}

template <class T>
void compare(const char *name, int tests) {
    Tally ours = with_vppart<T>(tests);
    // RapidCheck's mean is in proportion to its greatest size.
    const double mean_at_100 = with_rapidcheck<T>(tests, 100).mean_size();
    const auto max_size = static_cast<int>(std::lround(100 * ours.mean_size() / mean_at_100));
    Tally theirs = with_rapidcheck<T>(tests, max_size);
    for (int round = 1; round < 5; ++round) {
        ours.seconds = std::min(ours.seconds, with_vppart<T>(tests).seconds);
        theirs.seconds = std::min(theirs.seconds, with_rapidcheck<T>(tests, max_size).seconds);
    }
    std::printf("| `%s` | %.0f | %.1f | %.0f | %.1f |\n", name, ours.rate(), ours.mean_size(),
                theirs.rate(), theirs.mean_size());
}

} // namespace

int main(int argc, char **argv) {
    const int tests = argc > 1 ? std::stoi(argv[1]) : 100'000;
    std::printf("| Passing tests a second | vppart | mean size | RapidCheck | mean size |\n"
                "|---|--:|--:|--:|--:|\n");
    compare<std::vector<int>>("std::vector<int>", tests);
    compare<std::string>("std::string", tests);
}
