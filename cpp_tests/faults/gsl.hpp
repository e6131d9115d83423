// What every fault in GSL needs.
#pragma once

#include <gsl/gsl_errno.h>

namespace faults {

// GSL aborts on an error unless its handler is off. This runs before main, and so before any
// thread.
inline gsl_error_handler_t *const aborting_gsl_handler = gsl_set_error_handler_off();

} // namespace faults
