#include <vppart/catch2.hpp>
#include <vppart/drawn.hpp>

#if CATCH_VERSION_MAJOR > 2
#include <catch2/matchers/catch_matchers_string.hpp>
#endif

#include "money.hpp"

template <>
struct Catch::StringMaker<Money> {
    static std::string convert(const Money &money) { return money.text(); }
};

#define OPENS_WITH Catch::Matchers::StartsWith

#include "cases.hpp"

TEST_CASE("captures") {
    expect_isolated(*+[](int n) {
        UNSCOPED_INFO("of a pass");
        CHECK(n >= 0);
        UNSCOPED_INFO("of the next");
        CAPTURE(std::pair(n, ',').first, n + 1);
        CHECK(n < 4242);
    });
}
