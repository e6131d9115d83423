// The tests named "fails", "crashes" and "discards" are meant to fail: see check_output.sh.
#include <vppart/gtest.hpp>

#include <csignal>

using namespace vppart;

TEST(Adapter, holds) {
    expect(integer("n", 0, 10000), [](int n) { EXPECT_GE(n, 0); });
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

} // namespace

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
