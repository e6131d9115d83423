// Counts the tests that some strategies need to find the fault in std::cyl_bessel_j.
// Usage: race_strategies [SEEDS]
#include "harness/arguments.hpp"
#include "harness/trial.hpp"

#include <vppart.h>

#include <cmath>
#include <cstdio>
#include <stdexcept>

#ifdef __cpp_lib_math_special_functions

namespace {

using harness::Program;

// Random testing misses the fault for this long about once in 10^60 runs.
constexpr std::uint64_t max_tests = 1'000'000;

void print_mean_tests(const Program &program, std::uint32_t strategy, const char *name,
                      std::uint64_t seeds) {
    double sum = 0, sum_of_squares = 0;
    for (std::uint64_t seed = 1; seed <= seeds; ++seed) {
        const harness_trial trial{seed, max_tests, strategy, /*raw_distance=*/false,
                                  /*probes=*/true};
        const harness_outcome outcome = harness::run_trial(program, trial).outcome;
        if (!outcome.found) {
            throw std::runtime_error(std::string(name) + " missed the fault with seed " +
                                     std::to_string(seed));
        }
        const auto tests = static_cast<double>(outcome.tests);
        sum += tests;
        sum_of_squares += tests * tests;
    }
    const auto n = static_cast<double>(seeds);
    const double variance = (sum_of_squares - sum * sum / n) / (n - 1);
    std::printf("  %-38s %6.0f +/- %.0f\n", name, sum / n, std::sqrt(variance / n));
    std::fflush(stdout);
}

void race(std::uint64_t seeds) {
    Program program = harness::program_named("cyl_bessel_j");
    // The ranges of check_bessel.cpp.
    program.axes = {{"nu", 0, 300, harness::Scale::integer},
                    {"x", 1, 2000, harness::Scale::integer}};
    if (!program.witness_fails()) {
        std::puts("This host's C++ library does not have the fault.");
        return;
    }
    std::printf("Tests to find that fault, as the mean and standard error of %s runs:\n",
                std::to_string(seeds).c_str());
    std::fflush(stdout);
    print_mean_tests(program, VPPART_STRATEGY_RANDOM, "random testing", seeds);
    print_mean_tests(program, VPPART_STRATEGY_VPP, "VPP-ART, as the paper has it (vpp)", seeds);
    print_mean_tests(program, VPPART_STRATEGY_AUTO, "vppart's default (auto)", seeds);
}

} // namespace

int main(int argc, char **argv) try {
    race(argc > 1 ? harness::parse_count("SEEDS", argv[1], 2) : 400);
    return 0;
} catch (const std::exception &error) {
    std::fprintf(stderr, "%s\n", error.what());
    return 1;
}

#else

int main() {
    std::puts("This host's C++ library has no std::cyl_bessel_j, so there is no fault to find.");
}

#endif
