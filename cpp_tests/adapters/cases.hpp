// The tests that Catch2 and doctest share. All but the first two are meant to fail: see
// check_output.sh.
#pragma once

#include <csignal>
#include <thread>

using namespace vppart;

// In elsewhere.cpp.
void is_small_elsewhere(int n);
void has_sections_elsewhere(int n);

TEST_CASE("holds") {
    expect(integer("n", 0, 10000), [](int n) { return n >= 0; });
    CHECK(check(integer("n", 0, 10000), [](int n) { REQUIRE(n >= 0); }).passed());
}

inline void is_small(int n) {
    CHECK(n >= 0);
    CHECK(n < 4242);
}

inline std::string name_of_check(int line_that_differs) {
    const auto n = integer("n", 0, 9, {__FILE__, line_that_differs});
    const std::string message = expect(n, is_small).message();
    const auto start = message.find('"') + 1;
    return message.substr(start, message.find('"', start) - start);
}

TEST_CASE("names") {
    CHECK(name_of_check(1) == "names");
    CHECK(name_of_check(2) == "names #2");
    SECTION("first") {
        CHECK(name_of_check(1) == "names / first");
    }
    SECTION("second") {
        CHECK(name_of_check(2) == "names / second");
    }
}

TEST_CASE("fails") {
    // The wide axis makes the replay line longer than a console's.
    const auto wide = integer<std::uint64_t>("wide", UINT64_MAX - 1, UINT64_MAX);
    expect(integer("n", 0, 10000), wide, wide, wide, [](int n, auto...) {
        if (n >= 4242) {
            throw std::range_error("too large");
        }
    });
}

TEST_CASE("crashes") {
    expect(Options().isolation(std::chrono::minutes(1)), integer("n", 0, 10000),
           [](int n) { return n < 4242 || std::raise(SIGSEGV); });
}

TEST_CASE("discards") {
    expect(integer("n", 0, 9), [](int) { assume(false); });
}

TEST_CASE("asserts") {
    expect(integer("n", 0, 10000), is_small);
}

TEST_CASE("isolated") {
    expect(Options().isolation(std::chrono::minutes(1)), integer("n", 0, 10000), is_small);
}

TEST_CASE("threaded") {
    expect(integer("n", 0, 10000), [](int n) { std::thread(is_small, n).join(); });
}

TEST_CASE("unchecked") {
    const auto options = Options().isolation(std::chrono::minutes(1));
    static_cast<void>(check(options, integer("n", 0, 10000), is_small));
}

TEST_CASE("several") {
    expect(integer("n", 0, 10000), [](int n) {
        REQUIRE_FALSE(n >= 8000);
        if (n >= 6000) {
            FAIL("not " << n);
        }
        if (n >= 4000) {
            CHECK_THROWS(static_cast<void>(n));
        } else if (n >= 2000) {
            CHECK_NOTHROW(throw std::range_error("unwanted"));
        }
    });
}

TEST_CASE("inferred") {
    expect([](const std::vector<int> &v) { CHECK(v.size() < 2); });
    expect("named", [](bool) {});
}

inline void says_much(int n) {
    INFO("twice " << 2 * n);
    CAPTURE(n);
    CHECK_NOTHROW(std::this_thread::yield());
    REQUIRE(n < 4242);
}

TEST_CASE("workers") {
    expect(Options().workers(4), integer("n", 0, 10000), says_much);
}

TEST_CASE("processes") {
    const auto options = Options().workers(4).isolation(std::chrono::minutes(1));
    expect(options, integer("n", 0, 10000), says_much);
}

// A failure that the framework alone hears is lost with the child.
inline void expect_isolated(void (&property)(int)) {
    expect(Options().isolation(std::chrono::minutes(1)), integer("n", 0, 10000), property);
}

TEST_CASE("complains") {
    expect_isolated(*+[](int n) {
        if (n >= 4242) {
            FAIL_CHECK("too large");
        }
    });
}

TEST_CASE("throws") {
    expect_isolated(*+[](int n) {
        CHECK_THROWS_WITH(throw std::range_error("some"), OPENS_WITH("some"));
        CHECK_THROWS_WITH(throw std::range_error(n < 4242 ? "small" : "large"), "small");
    });
}

TEST_CASE("elsewhere") {
    expect_isolated(is_small_elsewhere);
}

TEST_CASE("sections") {
    expect_isolated(*+[](int n) {
        SECTION("sound") {
            CHECK(n >= 0);
        }
    });
}

TEST_CASE("sections_elsewhere") {
    expect_isolated(has_sections_elsewhere);
}

#if defined(GENERATE) && !defined(DOCTEST_VERSION)
TEST_CASE("generates_in_process") {
    expect(integer("n", 0, 10000), [](int n) {
        const int most = GENERATE(10000, 4241);
        CHECK(n <= most);
    });
}
#endif

TEST_CASE("generates") {
    expect_isolated(*+[](int n) {
#ifdef GENERATE
        const int least = GENERATE(0, 1);
        CHECK(n >= least);
#else
        SECTION("in its stead") { CHECK(n >= 0); }
#endif
    });
}

TEST_CASE("prints") {
    expect(integer("price", 0, 10000).map([](int n) { return Money(7 * n); }),
           choice("tip", {Money(5)}),
           [](const Money &price, const Money &) { return price.cents() < 5000; });
}
