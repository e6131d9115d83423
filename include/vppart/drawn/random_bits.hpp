// Randomness that is drawn from a test.
#pragma once

#include <cstdint>

#include "../error.hpp"

namespace vppart::detail {

// A uniform random bit generator, for <random>, std::shuffle and generators of the user's own. Its
// numbers shrink toward zero. It must not outlive its test.
class RandomBits {
public:
    using result_type = std::uint64_t;

    explicit RandomBits(vppart_case *test) : test_(test) {}

    static constexpr result_type(min)() { return 0; }
    static constexpr result_type(max)() { return UINT64_MAX; }
    result_type operator()() const { return vppart_draw_bits(test_); }

protected:
    vppart_case *test_;
};

} // namespace vppart::detail
