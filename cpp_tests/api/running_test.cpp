// Examples, notes, and draws that are made while a property runs.
#include <vppart/gtest.hpp>

#include <algorithm>
#include <random>

#include "support.hpp"

TEST(LateDraws, shrink_replay_and_are_shown_with_the_notes) {
    const auto property = [](int n) {
        const int below = vppart::this_test::draw(vppart::integer("below", 0, n));
        vppart::this_test::note("the gap is " + std::to_string(n - below));
        return below < 7;
    };
    const auto result =
        vppart::check(seeded().name("late"), vppart::integer("n", 0, 1000), property);
    EXPECT_EQ(result.input(), std::tuple(7));
    EXPECT_TRUE(says(result.message(), "below = 7\n"));
    EXPECT_TRUE(says(result.message(), "the gap is 0\n"));
    EXPECT_TRUE(
        refuses([] { return vppart::this_test::rng(); }, VPPART_INVALID_ARGUMENT, "thread"));
}

TEST(LateDraws, give_random_bits_that_shrink) {
    const auto late = vppart::check(seeded(), vppart::boolean("b"), [](bool) {
        auto bits = vppart::this_test::rng();
        const int roll = std::uniform_int_distribution(0, 99)(bits);
        vppart::this_test::note("rolled " + std::to_string(roll));
        return roll < 42;
    });
    EXPECT_TRUE(says(late.message(), "rolled 42\n"));
    const auto roll = vppart::drawn::composite(
        "roll", [](auto &draw) { return std::uniform_int_distribution(0, 99)(draw); });
    EXPECT_EQ(vppart::check(seeded(), roll, [](int n) { return n < 42; }).input(), std::tuple(42));
}

TEST(Examples, run_first_and_are_reported_as_they_are) {
    const vppart::Domain domain(vppart::drawn::any<std::vector<int>>("xs"),
                                vppart::integer("n", 0, 9));
    const auto result = vppart::check(seeded(), domain.example({}, 1).example({5, 6}, 77),
                                      [](const std::vector<int> &, int n) { return n < 10; });
    EXPECT_EQ(result.tests(), 2u);
    EXPECT_EQ(result.input(), std::tuple(std::vector{5, 6}, 77));
    EXPECT_TRUE(says(result.message(), "xs = {5, 6}"));

    const auto axis = vppart::Domain(vppart::integer("n", 0, 9)).example(300);
    EXPECT_EQ(vppart::check(seeded(), axis, [](int n) { return n < 10; }).input(), std::tuple(300));
    EXPECT_TRUE(
        says(vppart::check(seeded(), axis, [](std::uint8_t) {}).message(), "300 does not fit"));
}

TEST(Examples, may_be_text_which_is_shrunk) {
    const auto result = vppart::check(
        seeded().max_tests(1).example("x0 = [9, 48611, 9]"),
        [](const std::vector<int> &xs) { return std::count(xs.begin(), xs.end(), 48611) == 0; });
    EXPECT_EQ(result.input(), std::tuple(std::vector{48611}));
}

TEST(Programs, show_results_and_skip_a_call_that_assumes_in_vain) {
    using Keys = std::vector<int>;
    namespace drawn = vppart::drawn;
    const auto insert = [](Keys &keys, int key) { keys.push_back(key); };
    const auto erase = [](Keys &keys) {
        vppart::assume(!keys.empty());
        const int key = vppart::this_test::draw(vppart::choice("key", keys));
        return !vppart::this_test::returned(key >= 42);
    };
    const auto calls =
        drawn::program("calls", drawn::command<Keys>("erase", erase),
                       drawn::command<Keys>("insert", insert, vppart::integer("key", 0, 99)));
    const auto result = vppart::check(seeded(), calls, [](const drawn::Program<Keys> &program) {
        Keys keys;
        program.run(keys);
    });
    EXPECT_EQ(result.discards(), 0u);
    EXPECT_TRUE(says(result.message(), "insert(key = 42)\n"));
    EXPECT_TRUE(says(result.message(), "erase(key = 42) -> true  <- the test failed here"));
}

class Counted : public testing::Test {
protected:
    static void SetUpTestSuite() { ++suites_; }
    static void TearDownTestSuite() { EXPECT_EQ(open_, 0); }
    void SetUp() override { ++open_; }
    void TearDown() override { --open_; }

    static inline int suites_ = 0, open_ = 0;
    std::vector<int> seen_;
};

VPPART_PROPERTY_F(Counted, is_fresh_for_each_input, (int n), seeded(),
                  vppart::integer("n", 0, 99)) {
    seen_.push_back(n);
    vppart::assume(n % 5 != 0);
    EXPECT_EQ(std::tuple(seen_.size(), suites_, open_), std::tuple(1u, 1, 1));
}

VPPART_PROPERTY_F(Counted, may_infer_its_inputs, (const std::string &, bool)) {
    EXPECT_EQ(open_, 1);
}

TEST_F(Counted, shares_its_suite_with_plain_tests) {
    EXPECT_EQ(suites_, 1);
}

class Choosy : public testing::Test {
    void SetUp() override {
        ++open_;
        vppart::assume(++made_ % 2 == 0);
    }
    void TearDown() override { --open_; }

protected:
    static inline int made_ = 0, open_ = 0;
};

VPPART_PROPERTY_F(Choosy, has_private_hooks_and_is_torn_down_after_a_set_up_that_throws, (int)) {
    EXPECT_EQ(open_, 1);
}
