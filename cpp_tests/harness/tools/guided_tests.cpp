// The mean number of tests to the first failure of each subject and real fault, with and without
// guidance. The programs are to be compiled with the flags of vppart-coverage.
// Usage: guided_tests FIRST_SEED SEEDS [PROGRAM...]
#include "harness/arguments.hpp"
#include "harness/trial.hpp"

#include <array>
#include <cmath>
#include <cstdio>
#include <memory>

namespace {

constexpr std::uint64_t max_tests = 1'000'000;

void require(vppart_status status) {
    if (status != VPPART_OK) {
        throw std::runtime_error(vppart_last_error());
    }
}

std::uint64_t guided(const harness::Program &program, std::uint64_t seed) {
    const std::unique_ptr<vppart_config, decltype(&vppart_config_free)> config(vppart_config_new(),
                                                                               vppart_config_free);
    harness::add_axes(config.get(), program);
    require(vppart_config_set_seed(config.get(), seed));
    require(vppart_config_set_strategy(config.get(), VPPART_STRATEGY_AUTO));
    require(vppart_config_set_max_tests(config.get(), max_tests));
    require(vppart_config_set_max_shrink_calls(config.get(), 0));
    require(vppart_config_set_announce(config.get(), false));
    const auto holds = [](const vppart_value *test, std::size_t len, char *, void *userdata) {
        const auto &program = *static_cast<const harness::Program *>(userdata);
        harness::Input input(len);
        for (std::size_t i = 0; i < len; ++i) {
            const bool is_integer = program.axes[i].scale == harness::Scale::integer;
            input[i] = is_integer ? static_cast<double>(test[i].i64) : test[i].real;
        }
        return vppart_outcome{!program.fails(input.data())};
    };
    vppart_report *report = nullptr;
    require(vppart_check(config.get(), program.name.c_str(), holds,
                         const_cast<harness::Program *>(&program), &report));
    const std::uint64_t tests = vppart_report_tests(report);
    vppart_report_free(report);
    return tests;
}

std::uint64_t unguided(const harness::Program &program, std::uint64_t seed,
                       std::uint32_t strategy) {
    return harness::run_trial(program, {seed, max_tests, strategy, false, true}).outcome.tests;
}

} // namespace

int main(int argc, char **argv) try {
    if (argc < 3) {
        throw std::invalid_argument("usage: guided_tests FIRST_SEED SEEDS [PROGRAM...]");
    }
    const std::uint64_t first = harness::parse_count("FIRST_SEED", argv[1], 0);
    const std::uint64_t seeds = harness::parse_count("SEEDS", argv[2], 1);
    const auto print = [](const char *name, const std::array<double, 3> &means) {
        std::printf("%-18s %9.1f %9.1f %9.1f %14.2f\n", name, means[0], means[1], means[2],
                    means[2] / means[0]);
    };
    std::printf("%-18s %9s %9s %9s %14s\n", "", "hunt", "auto", "guided", "guided / hunt");
    std::array<double, 3> logs{};
    double count = 0;
    for (const harness::Program &program : harness::chosen_programs(argv + 3, argv + argc)) {
        if (program.kind == harness::Kind::widened_fault || !program.witness_fails()) {
            continue;
        }
        std::array<double, 3> means{};
        for (std::uint64_t seed = first; seed < first + seeds; ++seed) {
            means[0] += static_cast<double>(unguided(program, seed, VPPART_STRATEGY_HUNT));
            means[1] += static_cast<double>(unguided(program, seed, VPPART_STRATEGY_AUTO));
            means[2] += static_cast<double>(guided(program, seed));
        }
        for (std::size_t column = 0; column < means.size(); ++column) {
            logs[column] += std::log(means[column] /= static_cast<double>(seeds));
        }
        ++count;
        print(program.name.c_str(), means);
    }
    print("geometric mean",
          {std::exp(logs[0] / count), std::exp(logs[1] / count), std::exp(logs[2] / count)});
    return 0;
} catch (const std::exception &error) {
    std::fprintf(stderr, "%s\n", error.what());
    return 2;
}
