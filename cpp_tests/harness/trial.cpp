#include "harness/trial.hpp"

#include <chrono>
#include <memory>
#include <stdexcept>

namespace harness {
namespace {

using Config = std::unique_ptr<vppart_config, decltype(&vppart_config_free)>;
using Generator = std::unique_ptr<vppart_gen, decltype(&vppart_gen_free)>;

void require(vppart_status status) {
    if (status != VPPART_OK) {
        throw std::runtime_error(vppart_last_error());
    }
}

vppart_status add_axis(vppart_config *config, const Axis &axis) {
    const char *name = axis.name.c_str();
    switch (axis.scale) {
    case Scale::log:
        return vppart_config_add_log(config, name, axis.lo, axis.hi);
    case Scale::integer:
        return vppart_config_add_int(config, name, static_cast<std::int64_t>(axis.lo),
                                     static_cast<std::int64_t>(axis.hi));
    case Scale::real:
        break;
    }
    return vppart_config_add_real(config, name, axis.lo, axis.hi);
}

Generator make_generator(const Program &program, const harness_trial &trial) {
    const Config config(vppart_config_new(), vppart_config_free);
    if (!config) {
        throw std::bad_alloc();
    }
    add_axes(config.get(), program);
    require(vppart_config_set_seed(config.get(), trial.seed));
    require(vppart_config_set_strategy(config.get(), trial.strategy));
    require(vppart_config_set_raw_distance(config.get(), trial.raw_distance));
    if (!trial.probes) {
        require(vppart_config_set_probes(config.get(), false));
    }
    vppart_gen *generator = nullptr;
    require(vppart_gen_new(config.get(), &generator));
    return {generator, vppart_gen_free};
}

} // namespace

void add_axes(vppart_config *config, const Program &program) {
    for (const Axis &axis : program.axes) {
        require(add_axis(config, axis));
    }
}

TrialResult run_trial(const Program &program, const harness_trial &trial) {
    using Clock = std::chrono::steady_clock;
    Input test(program.axes.size());
    harness_outcome outcome{};

    const auto start = Clock::now();
    const Generator generator = make_generator(program, trial);
    while (!outcome.found && outcome.tests < trial.max_tests) {
        const vppart_status status = vppart_gen_next(generator.get(), test.data(), test.size());
        if (status == VPPART_EXHAUSTED) {
            break;
        }
        require(status);
        ++outcome.tests;
        outcome.found = program.fails(test.data());
    }
    outcome.seconds = std::chrono::duration<double>(Clock::now() - start).count();
    return {outcome, std::move(test)};
}

} // namespace harness
