// The inverse of the incomplete beta function exists for every probability, but Boost 1.74 throws
// for the median of Beta(5, 5). Reported as boostorg/math#1169.
#if __has_include(<boost/math/special_functions/beta.hpp>)

#include "faults/boost.hpp"
#include "faults/fault.hpp"

#include <boost/math/special_functions/beta.hpp>

namespace faults {
namespace {

bool fails(const double *input) {
    try {
        const double x = boost::math::ibeta_inv(input[0], input[1], input[2] / 100);
        return !(0 <= x && x <= 1);
    } catch (const std::exception &) {
        return true;
    }
}

Box box(double largest_shape, double least_percent, double greatest_percent, double rate) {
    return {{{"a", 1, largest_shape, Scale::integer},
             {"b", 1, largest_shape, Scale::integer},
             {"percent", least_percent, greatest_percent, Scale::integer}},
            rate};
}

const Fault fault("ibeta_inv", fails, {5, 5, 50}, box(20, 1, 99, 2.5e-5), box(30, 0, 100, 1.1e-5));

} // namespace
} // namespace faults

#endif
