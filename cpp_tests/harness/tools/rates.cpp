// Prints each program's failure rate beside its reference, and what one test costs.
// Usage: rates SAMPLES [PROGRAM...]
#include "harness/arguments.hpp"
#include "harness/program.hpp"

#include <chrono>
#include <cmath>
#include <cstdio>
#include <stdexcept>

namespace {

void print_rate(const harness::Program &program, std::uint64_t samples) {
    using Clock = std::chrono::steady_clock;
    const auto start = Clock::now();
    const auto failures = static_cast<double>(harness::count_failures(program, 1, samples));
    const std::chrono::duration<double, std::micro> time = Clock::now() - start;

    const auto n = static_cast<double>(samples);
    const double rate = failures / n;
    std::printf("%-18s %10.1f %8.1f %10.1f %6.2f %8.2f\n", program.name.c_str(), 1e6 * rate,
                1e6 * std::sqrt(rate * (1 - rate) / n), 1e6 * program.reference_rate,
                rate / program.reference_rate, time.count() / n);
    std::fflush(stdout);
}

} // namespace

int main(int argc, char **argv) try {
    if (argc < 2) {
        throw std::invalid_argument("usage: rates SAMPLES [PROGRAM...]");
    }
    const std::uint64_t samples = harness::parse_count("SAMPLES", argv[1], 1);
    const auto programs = harness::chosen_programs(argv + 2, argv + argc);
    std::printf("%-18s %10s %8s %10s %6s %8s\n", "program", "per 10^6", "error", "reference",
                "ratio", "us/test");
    for (const auto &program : programs) {
        print_rate(program, samples);
    }
    return 0;
} catch (const std::exception &error) {
    std::fprintf(stderr, "%s\n", error.what());
    return 2;
}
