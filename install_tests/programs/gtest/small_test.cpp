#include <vppart/gtest.hpp>

TEST(Numbers, AreSmall) {
    vppart::expect(vppart::integer("n", 0, 100000), [](int n) { EXPECT_LT(n, 4242); });
}
