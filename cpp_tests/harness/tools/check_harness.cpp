// Checks harness.h on programs whose failure rates are known exactly.
#include "harness/harness.h"
#include "harness/program.hpp"

#include <vppart.h>

#include <cmath>
#include <cstdio>
#include <cstring>
#include <future>
#include <stdexcept>

#define EXPECT(condition) expect((condition), #condition, __LINE__)

namespace {

using harness::Kind;
using harness::Registration;
using harness::Scale;

int failed = 0;

void expect(bool holds, const char *condition, int line) {
    if (!holds) {
        std::printf("FAILED at line %d: %s\n", line, condition);
        ++failed;
    }
}

// Each axis lets a quarter through, if it is drawn on its own scale.
constexpr double corner_rate = 1.0 / 64;
bool in_corner(const double *x) {
    return x[0] < 1 && x[1] < 10 && x[2] == 3;
}
bool never(const double *) {
    return false;
}
bool throws(const double *) {
    throw std::runtime_error("thrown by the program");
}

// Registered out of order; the enumeration gives the order expected.
enum { inverted, throwing, corner, fixed, count };
const Registration registrations[] = {
    Registration({"fixed", Kind::fault, {{"n", 1, 50, Scale::integer}}, 0.02, never, {1}}),
    Registration({"corner",
                  Kind::subject,
                  {{"x", 0, 4}, {"y", 1, 1e4, Scale::log}, {"n", 0, 3, Scale::integer}},
                  corner_rate,
                  in_corner,
                  {0, 1, 3}}),
    Registration({"throwing", Kind::subject, {{"x", 0, 1}}, 1, throws, {0}}),
    Registration({"inverted", Kind::subject, {{"backwards", 1, 0}}, 1, never, {0}}),
};

harness_trial trial(std::uint32_t strategy, std::uint64_t seed, std::uint64_t max_tests) {
    return {seed, max_tests, strategy, /*raw_distance=*/false, /*probes=*/true};
}

bool error_mentions(const char *text) {
    return std::strstr(harness_last_error(), text) != nullptr;
}

void lists_programs_in_order() {
    harness_program program{};
    EXPECT(harness_program_count() == count);
    EXPECT(harness_program_at(corner, &program) && program.name == std::string("corner"));
    EXPECT(program.dimension == 3 && program.kind == HARNESS_SUBJECT && program.witness_fails);
    EXPECT(harness_program_at(fixed, &program) && program.kind == HARNESS_FAULT &&
           !program.witness_fails);
}

void samples_each_scale_uniformly() {
    constexpr std::uint64_t samples = 64'000;
    constexpr double expected = samples * corner_rate;
    std::uint64_t failures = 0;
    EXPECT(harness_count_failures(corner, 1, samples, &failures));
    EXPECT(std::abs(static_cast<double>(failures) - expected) < 4 * std::sqrt(expected));
}

constexpr int runs = 1000;

// Zero if a trial could not be run.
double mean_tests(std::uint32_t strategy) {
    double sum = 0;
    for (int seed = 0; seed < runs; ++seed) {
        const harness_trial settings = trial(strategy, seed, 100'000);
        harness_outcome outcome{};
        if (!harness_run_trial(corner, &settings, &outcome) || !outcome.found) {
            return 0;
        }
        sum += static_cast<double>(outcome.tests);
    }
    return sum / runs;
}

void random_testing_takes_the_inverse_of_the_rate() {
    EXPECT(std::abs(mean_tests(VPPART_STRATEGY_RANDOM) * corner_rate - 1) < 4 / std::sqrt(runs));
}

void threads_get_the_same_results() {
    auto other = std::async(std::launch::async, mean_tests, VPPART_STRATEGY_VPP);
    const double mean = mean_tests(VPPART_STRATEGY_VPP);
    EXPECT(mean > 0 && mean == other.get());
}

void stops_when_the_budget_or_the_domain_runs_out() {
    harness_outcome outcome{};
    harness_trial settings = trial(VPPART_STRATEGY_VPP, 1, 200);
    EXPECT(harness_run_trial(fixed, &settings, &outcome) && !outcome.found && outcome.tests == 200);
    settings.strategy = VPPART_STRATEGY_SPREAD;
    EXPECT(harness_run_trial(fixed, &settings, &outcome) && !outcome.found && outcome.tests == 50);
}

void reports_errors_and_writes_nothing() {
    harness_outcome outcome{7, 0, false};
    const harness_trial valid = trial(VPPART_STRATEGY_VPP, 1, 10), unknown = trial(9999, 1, 10);
    EXPECT(!harness_run_trial(123, &valid, &outcome) && error_mentions("123"));
    EXPECT(!harness_run_trial(corner, &unknown, &outcome) && error_mentions("9999"));
    EXPECT(!harness_run_trial(inverted, &valid, &outcome) && error_mentions("backwards"));
    EXPECT(!harness_run_trial(throwing, &valid, &outcome) && error_mentions("thrown by"));
    EXPECT(!harness_run_trial(corner, nullptr, &outcome) && error_mentions("trial is NULL"));
    EXPECT(!harness_run_trial(corner, &valid, nullptr) && error_mentions("result is NULL"));
    EXPECT(outcome.tests == 7);
}

} // namespace

int main() {
    lists_programs_in_order();
    samples_each_scale_uniformly();
    random_testing_takes_the_inverse_of_the_rate();
    threads_get_the_same_results();
    stops_when_the_budget_or_the_domain_runs_out();
    reports_errors_and_writes_nothing();
    return failed == 0 ? 0 : 1;
}
