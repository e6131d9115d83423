#include "tools.hpp"

#include "harness/trial.hpp"

#include <rapidcheck.h>
#include <rapidcheck/detail/TestListenerAdapter.h>
#include <vppart.hpp>

#include <cmath>

namespace {

using harness::Scale;
using vppart::detail::require;

void require_agreement(const Trial &trial, bool reported_failure) {
    if (reported_failure != trial.ms_to_failure().has_value()) {
        throw std::runtime_error("a tool's verdict on " + trial.program.name + " is wrong");
    }
}

struct Call {
    Trial &trial;
    harness::Input input;
};

vppart_outcome call_program(const vppart_value *test, size_t len, char *, void *userdata) {
    auto &[trial, input] = *static_cast<Call *>(userdata);
    for (std::size_t i = 0; i < len; ++i) {
        const bool whole = trial.program.axes[i].scale == Scale::integer;
        input[i] = whole ? static_cast<double>(test[i].i64) : test[i].real;
    }
    return trial.holds(input);
}

// RapidCheck has no range of reals, so they are mapped from a range of integers.
rc::Gen<double> generator_for(const harness::Axis &axis) {
    if (axis.scale == Scale::integer) {
        return rc::gen::cast<double>(
            rc::gen::inRange(std::llround(axis.lo), std::llround(axis.hi) + 1));
    }
    const bool log = axis.scale == Scale::log;
    return rc::gen::map(rc::gen::inRange(0LL, 1LL << 53),
                        [log, lo = axis.lo, hi = axis.hi](long long step) {
                            const double unit = static_cast<double>(step) * 0x1p-53;
                            return log ? lo * std::pow(hi / lo, unit) : lo + unit * (hi - lo);
                        });
}

void check_with_rapidcheck(Trial &trial, bool full_range) {
    std::vector<rc::Gen<double>> generators;
    for (const harness::Axis &axis : trial.program.axes) {
        const auto sized = generator_for(axis);
        generators.push_back(full_range ? rc::gen::resize(rc::kNominalSize, sized) : sized);
    }
    harness::Input input(generators.size());
    const auto property = [&] {
        for (std::size_t i = 0; i < input.size(); ++i) {
            input[i] = *generators[i];
        }
        return trial.holds(input);
    };

    // This is rc::check, but with settings that RC_PARAMS could give only once, and no printing.
    rc::detail::TestParams settings;
    settings.seed = trial.seed;
    settings.maxSuccess = Trial::max_tests;
    rc::detail::TestListenerAdapter silent;
    const auto result =
        rc::detail::checkTestable(property, rc::detail::TestMetadata(), settings, silent);
    require_agreement(trial, !result.is<rc::detail::SuccessResult>());
}

} // namespace

// Through the C interface, since the axes are known only at run time.
void check_with_vppart(Trial &trial) {
    const vppart::detail::Handle<vppart_config> config(vppart_config_new(), vppart_config_free);
    harness::add_axes(config.get(), trial.program);
    vppart::Options()
        .announce(false)
        .strategy("auto")
        .seed(trial.seed)
        .max_tests(Trial::max_tests)
        .apply_to(config.get());
    Call call{trial, harness::Input(trial.program.axes.size())};
    vppart_report *report = nullptr;
    require(vppart_check(config.get(), "", call_program, &call, &report));
    require_agreement(trial, !vppart::Report(report).passed());
}

void check_with_sized_rapidcheck(Trial &trial) {
    check_with_rapidcheck(trial, false);
}

void check_with_full_rapidcheck(Trial &trial) {
    check_with_rapidcheck(trial, true);
}
