// Gives a property to a contender, and counts the calls.
#pragma once

#include <tuple>
#include <unordered_map>

#include "workload.hpp"

// It needs rapidcheck.h before it.
#include <rapidcheck/detail/TestListenerAdapter.h>

namespace etna {

template <class W, class... Arguments>
class Property {
public:
    explicit Property(bool (*holds)(Arguments...)) : holds_(holds) {}

    void operator()(const std::string &contender, Trial &trial) const {
        if (contender == "rapidcheck") {
            return with_rapidcheck(trial);
        }
        int place = 0;
        const auto name = [&] { return "x" + std::to_string(place++); };
        const std::tuple inputs{input<std::decay_t<Arguments>>(trial.kind, name())...};
        const auto domain =
            std::apply([](auto... each) { return vppart::Domain(each...); }, inputs);
        with_vppart(contender, domain, trial);
    }

private:
    template <class T>
    static auto input(Kind kind, const std::string &name) {
        if constexpr (std::is_same_v<T, int>) {
            return number_for_vppart(name);
        } else if constexpr (std::is_same_v<T, bool>) {
            return vppart::boolean(name);
        } else {
            return W::for_vppart(kind, name);
        }
    }

    template <class T>
    static rc::Gen<T> generator(Kind kind) {
        if constexpr (std::is_same_v<T, int>) {
            return number_for_rapidcheck();
        } else if constexpr (std::is_same_v<T, bool>) {
            return rc::gen::arbitrary<bool>();
        } else {
            return W::for_rapidcheck(kind);
        }
    }

    static bool is_valid(const typename W::Value &value) { return W::valid(value); }
    static bool is_valid(int) { return true; }

    // Counts a call, and says whether its input is to be discarded.
    bool discards(Trial &trial, Arguments... arguments) const {
        if (trial.is_over()) {
            return false;
        }
        const bool valid = (is_valid(arguments) && ...);
        ++trial.calls;
        trial.valid += valid;
        try {
            trial.solved = valid && !holds_(arguments...);
        } catch (const Broken &) {
            trial.solved = true;
        }
        return !valid && !trial.is_over();
    }

    template <class Domain>
    void with_vppart(const std::string &strategy, const Domain &domain, Trial &trial) const {
        // With no call at all for shrinking, every input would be put into words.
        auto options = vppart::Options("task").seed(trial.seed).announce(false).max_shrink_calls(1);
        options.strategy(strategy).max_tests(trial.budget).max_discard_ratio(trial.budget);
        (void)vppart::check(options, domain, [&](Arguments... arguments) {
            vppart::assume(!discards(trial, arguments...));
            return !trial.is_over();
        });
    }

    // `rc::check` takes its settings from the environment only, and prints.
    void with_rapidcheck(Trial &trial) const {
        const auto inputs = rc::gen::tuple(generator<std::decay_t<Arguments>>(trial.kind)...);
        const auto property = [&] {
            RC_PRE(!std::apply([&](auto... each) { return discards(trial, each...); }, *inputs));
            return !trial.is_over();
        };
        rc::detail::TestParams settings;
        settings.seed = trial.seed;
        settings.maxSuccess = static_cast<int>(trial.budget);
        settings.disableShrinking = true;
        rc::detail::TestListenerAdapter silent;
        rc::detail::checkTestable(property, rc::detail::TestMetadata(), settings, silent,
                                  std::unordered_map<std::string, rc::detail::Reproduce>());
    }

    bool (*holds_)(Arguments...);
};

template <class W, class... Arguments>
Search property(bool (*holds)(Arguments...)) {
    return Property<W, Arguments...>(holds);
}

} // namespace etna
