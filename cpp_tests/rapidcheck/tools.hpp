// One run of one tool on one program, counted and timed in the same way whichever the tool.
#pragma once

#include "harness/program.hpp"

#include <chrono>
#include <optional>

class Trial {
public:
    static constexpr int max_tests = 300'000;

    Trial(const harness::Program &tested, std::uint64_t run) : program(tested), seed(run) {}

    // The property. Calls after the first failure are shrinking, and do not count as tests.
    bool holds(const harness::Input &input) {
        const bool fails = program.fails(input.data());
        if (!ms_to_failure_) {
            ++tests_;
            if (fails) {
                ms_to_failure_ = elapsed_ms();
            }
        }
        return !fails;
    }

    std::uint64_t tests() const { return tests_; }
    std::optional<double> ms_to_failure() const { return ms_to_failure_; }
    double elapsed_ms() const {
        return std::chrono::duration<double, std::milli>(Clock::now() - start_).count();
    }

    const harness::Program &program;
    const std::uint64_t seed;

private:
    using Clock = std::chrono::steady_clock;

    Clock::time_point start_ = Clock::now();
    std::uint64_t tests_ = 0;
    std::optional<double> ms_to_failure_;
};

// Each throws if the tool's verdict is not what the trial saw.
void check_with_vppart(Trial &trial);
// gen::inRange as it comes: the part of the range in use grows with the size.
void check_with_sized_rapidcheck(Trial &trial);
// The same within gen::resize(kNominalSize, ...): the whole range from the first test on.
void check_with_full_rapidcheck(Trial &trial);
