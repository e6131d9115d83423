// Helpers of cases.hpp, in a file that knows the framework and nothing of vppart.
#ifdef ADAPTER_doctest
#include <doctest/doctest.h>
#define SECTION SUBCASE
#elif __has_include(<catch2/catch_test_macros.hpp>)
#include <catch2/catch_test_macros.hpp>
#else
#include <catch2/catch.hpp>
#endif

void is_small_elsewhere(int n) {
    if (n >= 4242) {
        FAIL_CHECK("too large");
    }
}

void has_sections_elsewhere(int n) {
    SECTION("sound") {
        CHECK(n >= 0);
    }
}
