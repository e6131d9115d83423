// The tests of "Adapter" but the first two are meant to fail: see check_output.sh.
#include <vppart/drawn.hpp>
#include <vppart/gtest.hpp>

#include <csignal>
#include <filesystem>
#include <future>
#include <thread>

#include "money.hpp"

using namespace vppart;

static void PrintTo(const Money &money, std::ostream *out) {
    *out << money.text();
}

TEST(Adapter, holds) {
    expect(integer("n", 0, 10000), [](int n) { EXPECT_GE(n, 0); });
}

static void is_small(int n) {
    EXPECT_LT(n, 4242);
}

TEST(Adapter, names) {
    for (const int line : {1, 2, 1}) {
        const auto message = check(integer("n", 0, 9, {__FILE__, line}), is_small).message();
        EXPECT_EQ(message.find(line == 1 ? "Property \"Adapter.names\""
                                         : "Property \"Adapter.names #2\""),
                  0u)
            << message;
    }
}

TEST(Adapter, fails) {
    expect(integer("n", 0, 10000), real("x", 0.0, 1.0), [](int n, double x) {
        ASSERT_GE(x, 0.0);
        EXPECT_LT(n, 4242) << "too large";
    });
}

TEST(Adapter, crashes) {
    expect(Options().isolation(std::chrono::minutes(1)), integer("n", 0, 10000),
           [](int n) { return n < 4242 || std::raise(SIGSEGV); });
}

TEST(Adapter, discards) {
    expect(integer("n", 0, 9), [](int) { assume(false); });
}

TEST(Adapter, asserts) {
    expect(integer("n", 0, 10000), is_small);
    if (HasFatalFailure()) {
        std::abort();
    }
}

TEST(Adapter, isolated) {
    expect(Options().isolation(std::chrono::minutes(1)), integer("n", 0, 10000),
           [](int n) { ASSERT_LT(n, 4242); });
    if (!HasFatalFailure()) {
        std::abort();
    }
}

TEST(Adapter, threaded) {
    expect(integer("n", 0, 10000), [](int n) { std::thread(is_small, n).join(); });
}

TEST(Adapter, unchecked) {
    const auto options = Options().isolation(std::chrono::minutes(1));
    static_cast<void>(check(options, integer("n", 0, 10000), is_small));
}

TEST(Adapter, several) {
    expect(integer("n", 0, 10000), [](int n) {
        ASSERT_FALSE(n >= 8000);
        if (n >= 6000) {
            FAIL() << "not " << n;
        }
        ASSERT_TRUE(n < 4000);
        EXPECT_TRUE(n < 2000);
    });
}

TEST(Adapter, inferred) {
    expect([](const std::vector<int> &v) { EXPECT_LT(v.size(), 2u); });
    expect("named", [](bool) {});
}

TEST(Adapter, workers) {
    expect(Options().workers(4), integer("n", 0, 10000), is_small);
}

TEST(Adapter, processes) {
    const auto options = Options().workers(4).isolation(std::chrono::minutes(1));
    expect(options, integer("n", 0, 10000), is_small);
}

TEST(Adapter, prints) {
    expect(integer("price", 0, 10000).map([](int n) { return Money(7 * n); }),
           choice("tip", {Money(5)}),
           [](const Money &price, const Money &) { return price.cents() < 5000; });
}

namespace {

// The cause that `expect` reports, once and at 4242, for a property.
template <class Property>
std::string cause_of(Property property, const Options &options = {}) {
    std::string cause;
    EXPECT_NONFATAL_FAILURE(cause = expect(options, integer("n", 0, 10000), property).cause(),
                            "n = 4242");
    return cause;
}

void asserts(int n) {
    ASSERT_LT(n, 4242) << "first";
    EXPECT_LT(n, 4242) << "second";
}

void stops_after_a_helper(int n) {
    asserts(n);
    if (!testing::Test::HasFatalFailure() && n >= 4242) {
        std::abort();
    }
}

void withdraw(int amount) {
    std::cerr << "overdrawn by " << amount << ".\n";
    std::_Exit(amount < 4242);
}

void dies(int n) {
    EXPECT_DEATH(withdraw(n), "overdrawn by " + std::to_string(n) + "\\.");
}

} // namespace

TEST(Assertions, HasFatalFailure_is_true_within_the_property_that_has_one) {
    for (const auto &options : {Options(), Options().workers(3)}) {
        EXPECT_NE(cause_of(stops_after_a_helper, options).find("first"), std::string::npos);
    }
}

TEST(Assertions, a_threadsafe_death_test_gets_the_input_of_its_property) {
    GTEST_FLAG_SET(death_test_style, "threadsafe");
    EXPECT_TRUE(expect(Options().max_tests(5), integer("n", 0, 4241), dies).passed());
    // This one runs the test again, and must find its way past the property.
    dies(7);
    EXPECT_NE(cause_of(dies).find("Exited with exit status 0"), std::string::npos);
}

TEST(Names, a_failure_that_was_kept_under_the_name_of_the_code_is_found) {
    const std::string folder = testing::TempDir() + "vppart-names-" + std::to_string(getpid());
    const auto n = integer("n", 0, 1'000'000, {"old.cpp", 7});
    void (&rarely_fails)(int) = *+[](int value) {
        if (value == 123'457) {
            throw std::range_error("rare");
        }
    };
    const auto kept = Options().failure_folder(folder);
    EXPECT_FALSE(
        check(Options(kept).name("old.cpp:7"), integer("n", 123'457, 123'457), rarely_fails));
    EXPECT_FALSE(check(Options(kept).max_tests(1), n, rarely_fails));
    std::filesystem::remove_all(folder);
}

TEST(Assertions, ASSERT_ends_the_property_with_or_without_isolation) {
    for (const int timeout : {0, 60}) {
        const auto cause = cause_of(asserts, Options().isolation(std::chrono::seconds(timeout)));
        EXPECT_NE(cause.find("4242 vs 4242\nfirst"), std::string::npos) << cause;
        EXPECT_EQ(cause.find("second"), std::string::npos) << cause;
    }
}

TEST(Assertions, a_later_discard_hides_no_failure) {
    const auto cause = cause_of([](int n) {
        EXPECT_LT(n, 4242);
        assume(n < 4242);
    });
    EXPECT_NE(cause.find("gtest.cpp:"), std::string::npos) << cause;
}

TEST(Assertions, an_AssertionResult_gives_the_cause) {
    EXPECT_EQ(cause_of([](int n) { return testing::AssertionResult(n < 4242) << n << "!"; }),
              "4242!");
}

TEST(Assertions, a_skip_discards_the_input) {
    const auto result = expect(integer("n", 0, 9), [](int n) {
        if (n < 3) {
            GTEST_SKIP();
        }
    });
    EXPECT_EQ(result.discards(), 3u);
    EXPECT_FALSE(IsSkipped());
}

TEST(Assertions, checks_on_several_threads_each_hear_their_own) {
    const auto sound = [] {
        const auto options = Options().max_tests(20'000).announce(false);
        return check(options, integer("n", 0, 1'000'000), [](int n) { EXPECT_GE(n, 0); }).passed();
    };
    auto other = std::async(std::launch::async, sound);
    EXPECT_NE(cause_of(is_small), "");
    EXPECT_TRUE(other.get());
}
