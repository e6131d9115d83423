// Passing tests a second of processor time, beside RapidCheck at the same mean size.
// Usage: passing_tests [TESTS]
#include <rapidcheck.h>
#include <rapidcheck/detail/TestListenerAdapter.h>
#include <vppart/drawn.hpp>

#include <cmath>
#include <ctime>

namespace {

using Numbers = std::vector<int>;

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

vppart::Options options_for(int tests) {
    auto options = vppart::Options().seed(1).strategy("auto").announce(false);
    return options.max_tests(static_cast<std::uint64_t>(tests));
}

template <class Property>
bool passes_rapidcheck(int tests, int max_size, Property property) {
    rc::detail::TestParams settings;
    settings.seed = 1;
    settings.maxSuccess = tests;
    settings.maxSize = max_size;
    rc::detail::TestListenerAdapter silent;
    return rc::detail::checkTestable(property, rc::detail::TestMetadata(), settings, silent)
        .template is<rc::detail::SuccessResult>();
}

rc::Gen<int> up_to(int most) {
    return rc::gen::inRange(0, most + 1);
}

// `with_rapidcheck` takes RapidCheck's greatest size.
template <class Ours, class Theirs>
void compare(const char *name, Ours with_vppart, Theirs with_rapidcheck) {
    Tally ours = with_vppart();
    // RapidCheck's mean is about in proportion to its greatest size.
    int max_size = 100;
    Tally theirs = with_rapidcheck(max_size);
    for (int round = 0; round < 2; ++round) {
        max_size = static_cast<int>(std::lround(max_size * ours.mean_size() / theirs.mean_size()));
        theirs = with_rapidcheck(max_size);
    }
    for (int round = 1; round < 5; ++round) {
        ours.seconds = std::min(ours.seconds, with_vppart().seconds);
        theirs.seconds = std::min(theirs.seconds, with_rapidcheck(max_size).seconds);
    }
    std::printf("| %s | %.0f | %.1f | %.0f | %.1f |\n", name, ours.rate(), ours.mean_size(),
                theirs.rate(), theirs.mean_size());
}

template <class T>
void compare_inferred(const char *name, int tests, const vppart::Options &options) {
    const auto ours = [&](auto property) { return vppart::check(options, property).passed(); };
    compare(
        name, [&] { return measure<T>(ours); },
        [&](int max_size) {
            return measure<T>(
                [&](auto property) { return passes_rapidcheck(tests, max_size, property); });
        });
}

// Both generators are given a number of steps, and each step depends on those before.
template <class Ours, class Theirs>
void compare_dependent(const char *name, int tests, Ours ours, Theirs theirs) {
    const auto input = vppart::drawn::composite(
        "steps", [&](auto &draw) { return ours(draw, draw(vppart::integer("count", 0, 40))); });
    const auto run = [&](auto property) {
        return vppart::check(options_for(tests), input, property).passed();
    };
    compare(
        name, [&] { return measure<Numbers>(run); },
        [&](int max_size) {
            // At a smaller size, inRange would keep to the start of its range.
            const auto generator =
                rc::gen::resize(rc::kNominalSize,
                                rc::gen::exec([&] { return theirs(*up_to(max_size * 40 / 100)); }));
            return measure<Numbers>([&](auto property) {
                return passes_rapidcheck(tests, 100, [&] { property(*generator); });
            });
        });
}

// Runs `step` so many times. It is given the numbers so far, and a bound that follows from them.
template <class Step>
Numbers in_steps(int count, Step step) {
    Numbers numbers;
    for (int index = 0; index < count; ++index) {
        step(numbers, numbers.empty() ? 4 : 4 + numbers.back() % 8);
    }
    return numbers;
}

void compare_composites(int tests) {
    using namespace vppart;
    compare_dependent(
        "`composite` of integers", tests,
        [](auto &draw, int count) {
            return in_steps(count,
                            [&](Numbers &all, int n) { all.push_back(draw(integer("k", 0, n))); });
        },
        [](int count) {
            return in_steps(count, [](Numbers &all, int n) { all.push_back(*up_to(n)); });
        });
    compare_dependent(
        "`composite` of choices", tests,
        [](auto &draw, int count) {
            return in_steps(count, [&](Numbers &all, int n) {
                all.push_back(draw(choice("k", {0, 1, n, 2 * n})));
            });
        },
        [](int count) {
            return in_steps(count, [](Numbers &all, int n) {
                all.push_back(*rc::gen::element(0, 1, n, 2 * n));
            });
        });
    compare_dependent(
        "`composite` of vectors", tests,
        [](auto &draw, int count) {
            return in_steps(count, [&](Numbers &all, int n) {
                const auto most = static_cast<std::size_t>(n);
                const Numbers more = draw(drawn::vector("xs", integer("x", 0, n), 0, most));
                all.insert(all.end(), more.begin(), more.end());
            });
        },
        [](int count) {
            return in_steps(count, [](Numbers &all, int n) {
                const auto size = static_cast<std::size_t>(*up_to(n));
                const Numbers more = *rc::gen::container<Numbers>(size, up_to(n));
                all.insert(all.end(), more.begin(), more.end());
            });
        });
}

} // namespace

int main(int argc, char **argv) {
    const int tests = argc > 1 ? std::stoi(argv[1]) : 100'000;
    std::printf("| Passing tests a second | vppart | mean size | RapidCheck | mean size |\n"
                "|---|--:|--:|--:|--:|\n");
    compare_inferred<Numbers>("`std::vector<int>`", tests, options_for(tests));
    compare_inferred<Numbers>("`std::vector<int>`, `max_shrink_calls(0)`", tests,
                              options_for(tests).max_shrink_calls(0));
    compare_inferred<std::string>("`std::string`", tests, options_for(tests));
    compare_composites(tests / 5);
}
