#include <vppart/drawn.hpp>
#include <vppart/gtest.hpp>

using namespace vppart;

TEST(Numbers, AreSmallOrFew) {
    expect(
        integer("n", 0, 100000), drawn::vector("digits", integer("digit", 0, 9)),
        [](int n, const std::vector<int> &digits) { EXPECT_TRUE(n < 4242 || digits.size() < 2); });
}
