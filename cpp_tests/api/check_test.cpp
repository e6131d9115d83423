#include "support.hpp"

#include <filesystem>

using namespace vppart;

namespace {

const auto n_axis = integer("n", 0, 10000);

bool is_small(int n) {
    return n < 4242;
}

bool is_tiny(int n) noexcept {
    return n < 42;
}

struct Unusual {};

TEST(Check, PassesAPropertyThatHolds) {
    int calls = 0;
    const auto result = check(Options().max_tests(50), n_axis, [&](int) { ++calls; });
    EXPECT_TRUE(result.passed() && !result.input() && !result.extent<0>());
    EXPECT_EQ(calls, 50);
}

TEST(Check, ShrinksExplainsAndReplaysInOneCall) {
    int calls = 0;
    const auto run = [&] {
        calls = 0;
        return check(n_axis, real("x", 0.0, 1.0), boolean("flag"), [&](int n, double, bool) {
            ++calls;
            return is_small(n);
        });
    };
    const Result result = run();
    ASSERT_EQ(result.input(), std::tuple(4242, 0.0, false));
    EXPECT_TRUE(result.extent<0>()->matters);
    EXPECT_EQ(result.extent<0>()->hi, 10000);
    EXPECT_FALSE(result.extent<1>()->matters || result.extent<2>()->matters);
    EXPECT_TRUE(says(result.message(), "flag = false  (irrelevant)"));

    const Variable replay("VPPART_REPLAY", result.replay());
    EXPECT_EQ(run().input(), result.input());
    EXPECT_EQ(calls, 1);
}

TEST(Check, KeepsAReplayFromOtherUnnamedPropertiesOnTheSameAxes) {
    {
        const auto failed = check(n_axis, [](int n) { return is_small(n); });
        const Variable replay("VPPART_REPLAY", failed.replay());
        EXPECT_EQ(check(n_axis, [](int n) { return n >= 0; }).tests(), 1000u);
    }
    const auto failed = check(integer("n", 0, 10000), &is_small);
    const Variable replay("VPPART_REPLAY", failed.replay());
    bool (*const of_the_same_type)(int) = is_tiny;
    EXPECT_EQ(check(integer("n", 0, 10000), of_the_same_type).input(), std::tuple(42));
}

TEST(Check, TakesAnyCallable) {
    EXPECT_EQ(check(n_axis, is_small).input(), std::tuple(4242));
    EXPECT_EQ(check(n_axis, is_tiny).input(), std::tuple(42));
    EXPECT_EQ(check(n_axis, std::function(is_small)).input(), std::tuple(4242));
    EXPECT_EQ(check(n_axis, [](const auto &n) { return n < 7; }).input(), std::tuple(7));
    auto move_only = [limit = std::make_unique<int>(9)](int n) mutable { return n < *limit; };
    EXPECT_EQ(check(n_axis, std::move(move_only)).input(), std::tuple(9));
}

TEST(Check, TakesANameForItsOptions) {
    EXPECT_TRUE(says(check("is small", n_axis, is_small).message(), "\"is small\" failed"));
}

TEST(Check, ReportsWhatTheShrunkInputThrew) {
    const auto cause_of = [](auto thrown) {
        const auto result =
            check(n_axis, [&](int n) { return is_small(n) || (throw thrown(n), 0); });
        EXPECT_EQ(result.input(), std::tuple(4242));
        return result.cause();
    };
    EXPECT_EQ(cause_of([](int n) { return std::out_of_range(std::to_string(n)); }),
              "threw std::out_of_range: 4242");
    EXPECT_EQ(cause_of([](int) { return "100%s \xff"; }), "threw: 100%s \\xff");
    EXPECT_EQ(cause_of([](int) { return std::string(100000, 'x'); }).size(), VPPART_CAUSE_SIZE - 1);
    EXPECT_TRUE(says(cause_of([](int) { return Unusual(); }), "Unusual"));
}

TEST(Check, DiscardsThroughThePropertysOwnHandlers) {
    const auto result = check(seeded(), n_axis, [](int n) {
        try {
            assume(n % 2 == 1);
        } catch (const std::exception &) {
        }
        return is_small(n);
    });
    EXPECT_EQ(result.input(), std::tuple(4243));
}

TEST(Check, ThrowsIfEverythingIsDiscarded) {
    const auto run = [] { return check(real("x", 0, 1), [](double) { assume(false); }); };
    EXPECT_TRUE(refuses(run, VPPART_TOO_MANY_REJECTIONS, "discarded"));
}

TEST(Check, ReportsAFlakyProperty) {
    int calls = 0;
    const auto result = check(n_axis, [&](int) { return ++calls != 5; });
    EXPECT_TRUE(result.flaky() && !result.passed());
}

TEST(Check, ShrinksWithinEveryFilter) {
    const auto domain = Domain(integer("a", 0, 100), integer("b", 0, 100))
                            .where([](int a, int b) { return a < b; })
                            .where([](int, int b) { return b % 10 == 0; });
    EXPECT_EQ(check(seeded(), domain, [](int a, int) { return a < 42; }).input(),
              std::tuple(42, 50));
}

TEST(Check, PassesOnWhatAFilterThrows) {
    const auto domain = Domain(n_axis).where([](int) -> bool { throw Unusual(); });
    EXPECT_THROW(static_cast<void>(check(domain, is_small)), Unusual);
}

TEST(Check, LetsTheEnvironmentOverrideTheOptions) {
    const Variable seed("VPPART_SEED", "0x2A"), tests("VPPART_TESTS", "1e1"),
        strategy("VPPART_STRATEGY", "VPP");
    const auto result = check(seeded().max_tests(3).strategy("random"), n_axis, [](int) {});
    EXPECT_TRUE(says(result.message(), "passed 10 tests (strategy vpp, seed 42)"));
}

TEST(Check, TriesPastFailuresFirst) {
    std::string folder = testing::TempDir() + "vppart-XXXXXX";
    ASSERT_TRUE(mkdtemp(folder.data()));
    const auto options = Options("kept").failure_folder(folder);
    EXPECT_FALSE(check(options, n_axis, is_small));
    const auto again = check(options, n_axis, [](int n) { return n != 4242; });
    EXPECT_TRUE(says(again.message(), "on a past failure"));
    std::filesystem::remove_all(folder);
}

} // namespace
