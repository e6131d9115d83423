// The trial loop: the only part of the harness that calls vppart.
#pragma once

#include "harness/harness.h"
#include "harness/program.hpp"

namespace harness {

struct TrialResult {
    harness_outcome outcome;
    Input last_test; // the failing input, if one was found
};

// Throws std::runtime_error with the library's message if the library refuses a call.
TrialResult run_trial(const Program &program, const harness_trial &trial);

} // namespace harness
