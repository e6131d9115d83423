// Q(a, x) is in [0, 1], but Boost 1.74 throws an overflow error for a large a and a tiny x.
// Reported as boostorg/math#451.
#if __has_include(<boost/math/special_functions/gamma.hpp>)

#include "faults/boost.hpp"
#include "faults/fault.hpp"

#include <boost/math/special_functions/gamma.hpp>

namespace faults {
namespace {

bool fails(const double *input) {
    try {
        const double q = boost::math::gamma_q(input[0], input[1]);
        return !(0 <= q && q <= 1);
    } catch (const std::exception &) {
        return true;
    }
}

const Fault fault("gamma_q", fails, {1900, 1e-11},
                  {{{"a", 1, 2000, Scale::log}, {"x", 1e-12, 1e4, Scale::log}}, 2.8e-3},
                  {{{"a", 0.022, 89000, Scale::log}, {"x", 1e-20, 1e12, Scale::log}}, 8.4e-2});

} // namespace
} // namespace faults

#endif
