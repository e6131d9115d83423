#include "harness/harness.h"

#include "harness/program.hpp"
#include "harness/trial.hpp"

#include <cstdio>
#include <stdexcept>

namespace {

using harness::Kind;
using harness::Program;

static_assert(static_cast<int>(Kind::subject) == HARNESS_SUBJECT &&
              static_cast<int>(Kind::fault) == HARNESS_FAULT &&
              static_cast<int>(Kind::widened_fault) == HARNESS_FAULT_WIDENED);

thread_local char last_error[1024];

// Stores what `action` makes of a program, or keeps the reason why it could not.
template <class Result, class Action>
bool answer(std::size_t index, Result *out, Action action) noexcept {
    try {
        const auto &all = harness::programs();
        if (index >= all.size()) {
            throw std::out_of_range("program is " + std::to_string(index) + ", but there are " +
                                    std::to_string(all.size()) + ", numbered from zero");
        }
        if (out == nullptr) {
            throw std::invalid_argument("the pointer for the result is NULL");
        }
        *out = action(all[index]);
        return true;
    } catch (const std::exception &error) {
        std::snprintf(last_error, sizeof last_error, "%s", error.what());
    } catch (...) {
        std::snprintf(last_error, sizeof last_error, "program %zu threw an unknown type", index);
    }
    return false;
}

} // namespace

size_t harness_program_count(void) {
    return harness::programs().size();
}

bool harness_program_at(size_t program, harness_program *out) {
    return answer(program, out, [](const Program &p) {
        return harness_program{p.name.c_str(), p.axes.size(), p.reference_rate,
                               static_cast<uint32_t>(p.kind), p.witness_fails()};
    });
}

bool harness_count_failures(size_t program, uint64_t seed, uint64_t samples, uint64_t *failures) {
    return answer(program, failures,
                  [=](const Program &p) { return harness::count_failures(p, seed, samples); });
}

bool harness_run_trial(size_t program, const harness_trial *trial, harness_outcome *out) {
    return answer(program, out, [=](const Program &p) {
        if (trial == nullptr) {
            throw std::invalid_argument("trial is NULL");
        }
        return harness::run_trial(p, *trial).outcome;
    });
}

const char *harness_last_error(void) {
    return last_error;
}
