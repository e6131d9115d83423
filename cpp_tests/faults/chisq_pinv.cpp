// The chi-squared distribution function undoes its inverse, but GSL 2.7.1's inverse fails to
// converge, and gives NaN, for some small degrees of freedom. Reported as GSL bug 39057.
#if __has_include(<gsl/gsl_cdf.h>)

#include "faults/fault.hpp"
#include "faults/gsl.hpp"

#include <gsl/gsl_cdf.h>

#include <cmath>

namespace faults {
namespace {

bool fails(const double *input) {
    const double nu = input[0], p = input[1];
    // In the widened box there may be no distribution, or a quantile too small for a double.
    if (nu == 0 || p < gsl_cdf_chisq_P(1e-300, nu)) {
        return false;
    }
    return !(std::abs(gsl_cdf_chisq_P(gsl_cdf_chisq_Pinv(p, nu), nu) - p) <= 1e-6);
}

const Fault fault("chisq_Pinv", fails, {0.1, 0.1},
                  {{{"nu", 0.1, 100}, {"p", 0.001, 0.999}}, 2.9e-4},
                  {{{"nu", 0, 150}, {"p", 0, 1}}, 6.1e-4});

} // namespace
} // namespace faults

#endif
