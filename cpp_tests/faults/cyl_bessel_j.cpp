// |J(nu, x)| <= 1 for nu >= 0, but libstdc++ 12 gives -2.07 at the witness, where J is 0.0258.
#include <cmath>

#ifdef __cpp_lib_math_special_functions

#include "faults/fault.hpp"

#include <exception>

namespace faults {
namespace {

bool fails(const double *input) {
    try {
        return !(std::abs(std::cyl_bessel_j(input[0], input[1])) <= 1);
    } catch (const std::exception &) {
        return true;
    }
}

const Fault fault("cyl_bessel_j", fails, {297, 1001}, {{{"nu", 0, 300}, {"x", 0, 2000}}, 1.4e-4},
                  {{{"nu", 0, 450}, {"x", 0, 3000}}, 6.9e-2});

} // namespace
} // namespace faults

#endif
