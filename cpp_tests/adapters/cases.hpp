// The tests that Catch2 and doctest share. All but the first are meant to fail: see
// check_output.sh.
#pragma once

#include <csignal>

using namespace vppart;

TEST_CASE("holds") {
    expect(integer("n", 0, 10000), [](int n) { return n >= 0; });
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
