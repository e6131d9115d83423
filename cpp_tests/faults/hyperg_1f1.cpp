// GSL 2.7.1's confluent hypergeometric function loses every digit in places, which shows against
// Boost's. Reported as GSL bug 28267.
#if __has_include(<gsl/gsl_cdf.h>) && __has_include(<boost/math/special_functions/hypergeometric_1F1.hpp>)

#include "faults/boost.hpp"
#include "faults/fault.hpp"
#include "faults/gsl.hpp"

#include <boost/math/special_functions/hypergeometric_1F1.hpp>
#include <gsl/gsl_sf_hyperg.h>

#include <cmath>

namespace faults {
namespace {

bool fails(const double *input) {
    const double a = input[0], b = input[1], x = input[2];
    if (b == 0) {
        return false; // a pole, on the widened box's face
    }
    try {
        const double expected = boost::math::hypergeometric_1F1(a, b, x);
        return !(std::abs(gsl_sf_hyperg_1F1(a, b, x) - expected) <= 1e-3 * std::abs(expected));
    } catch (const std::exception &) {
        return false; // without Boost's value there is nothing to hold against GSL
    }
}

const Fault fault("hyperg_1F1", fails, {20.091, 7.7303, -86.9},
                  {{{"a", -50, 50}, {"b", 0.1, 50}, {"x", -100, 100}}, 6.4e-3},
                  {{{"a", -100, 100}, {"b", 0, 75}, {"x", -200, 200}}, 0.15});

} // namespace
} // namespace faults

#endif
