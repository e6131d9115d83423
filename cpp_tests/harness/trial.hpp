// The trial loop: the only part of the harness that calls vppart.
#pragma once

#include "harness/harness.h"
#include "harness/program.hpp"

#include <vppart.h>

namespace harness {

struct TrialResult {
    harness_outcome outcome;
    Input last_test; // the failing input, if one was found
};

// These throw std::runtime_error with the library's message if the library refuses a call.
void add_axes(vppart_config *config, const Program &program);
TrialResult run_trial(const Program &program, const harness_trial &trial);

} // namespace harness
