// The settings of a check or a generator.
#pragma once

#include <chrono>
#include <cstdint>
#include <functional>
#include <string>
#include <vector>

#include "error.hpp"

namespace vppart {

class Options;

namespace detail {

inline bool has_seed(const Options &options);

} // namespace detail

// Each setter stands for the vppart_config_set_* of that name in vppart.h, which has the defaults
// and the limits. A value past a limit is thrown when the options are used.
class Options {
public:
    using Seconds = std::chrono::duration<double>;

    Options() = default;

    // A name alone may stand for the options: check("sorts", ...).
    Options(std::string text) : name_(std::move(text)) {}
    Options(const char *text) : name_(text) {}

    // Tells this property's replay lines and past failures from others'.
    Options &name(std::string text) {
        name_ = std::move(text);
        return *this;
    }

    Options &max_tests(std::uint64_t tests) { return set(vppart_config_set_max_tests, tests); }
    Options &max_time(Seconds time) { return set(vppart_config_set_max_seconds, time.count()); }
    Options &max_discard_ratio(std::uint64_t ratio) {
        return set(vppart_config_set_max_discard_ratio, ratio);
    }
    Options &max_shrink_calls(std::uint64_t calls) {
        return set(vppart_config_set_max_shrink_calls, calls);
    }
    Options &max_shrink_time(Seconds time) {
        return set(vppart_config_set_max_shrink_seconds, time.count());
    }
    Options &failure_folder(std::string path) {
        return set(with_text<vppart_config_set_failure_folder>, std::move(path));
    }
    Options &corpus(std::string path) {
        return set(with_text<vppart_config_set_corpus>, std::move(path));
    }
    // Each call of these adds one.
    Options &example(std::string text) {
        return set(with_text<vppart_config_add_example>, std::move(text));
    }
    Options &constant(std::string bytes) { return set(add_constant, std::move(bytes)); }
    Options &former_name(std::string text) {
        return set(with_text<vppart_config_add_former_name>, std::move(text));
    }
    Options &announce(bool on) { return set(vppart_config_set_announce, on); }
    Options &isolation(Seconds timeout) {
        return set(vppart_config_set_isolation, timeout.count());
    }
    // Without isolation, the property and its inputs' functions then run on several threads.
    Options &workers(std::size_t count) { return set(vppart_config_set_workers, count); }
    Options &max_failures(std::size_t count) { return set(vppart_config_set_max_failures, count); }
    Options &journal(std::string path) {
        return set(with_text<vppart_config_set_journal>, std::move(path));
    }
    Options &html(std::string path) {
        return set(with_text<vppart_config_set_html>, std::move(path));
    }
    Options &fuzzer_input(std::string path) {
        return set(with_text<vppart_config_set_fuzzer_input>, std::move(path));
    }

    Options &seed(std::uint64_t value) {
        has_seed_ = true;
        return set(vppart_config_set_seed, value);
    }
    // Without a seed, takes one from the property's name.
    Options &repeatable(bool on) { return set(vppart_config_set_repeatable, on); }
    // By its name, such as "vpp".
    Options &strategy(std::string text) { return set(set_strategy, std::move(text)); }
    Options &probes(bool on) { return set(vppart_config_set_probes, on); }
    Options &max_attempts(std::uint64_t attempts) {
        return set(vppart_config_set_max_attempts, attempts);
    }
    Options &shard(std::uint32_t index, std::uint32_t count) {
        return set(vppart_config_set_shard, index, count);
    }
    Options &capacity(std::size_t tests) { return set(vppart_config_set_capacity, tests); }
    Options &fixed_capacity(bool on) { return set(vppart_config_set_fixed_capacity, on); }
    Options &raw_distance(bool on) { return set(vppart_config_set_raw_distance, on); }
    Options &wrap_around(bool on) { return set(vppart_config_set_wrap_around, on); }
    Options &candidates(std::size_t count) { return set(vppart_config_set_candidates, count); }
    Options &fanout(std::size_t children) { return set(vppart_config_set_fanout, children); }
    Options &leaf_capacity(std::size_t tests) {
        return set(vppart_config_set_leaf_capacity, tests);
    }
    Options &forgetting(std::size_t memory, std::uint32_t forget) {
        return set(vppart_config_set_forgetting, memory, forget);
    }

    const std::string &name() const { return name_; }

    // Gives a config of the C interface these settings.
    void apply_to(vppart_config *config) const {
        for (const auto &setting : settings_) {
            detail::require(setting(config));
        }
    }

private:
    friend bool detail::has_seed(const Options &options);

    template <class Setter, class... Values>
    Options &set(Setter setter, Values... values) {
        settings_.emplace_back([=](vppart_config *config) { return setter(config, values...); });
        return *this;
    }

    template <vppart_status (*setter)(vppart_config *, const char *)>
    static vppart_status with_text(vppart_config *config, const std::string &text) {
        return setter(config, text.c_str());
    }

    static vppart_status add_constant(vppart_config *config, const std::string &bytes) {
        return vppart_config_add_constant(config, bytes.data(), bytes.size());
    }

    static vppart_status set_strategy(vppart_config *config, const std::string &text) {
        std::uint32_t id = 0;
        detail::require(vppart_strategy_from_name(text.c_str(), &id));
        return vppart_config_set_strategy(config, id);
    }

    std::string name_;
    bool has_seed_ = false;
    std::vector<std::function<vppart_status(vppart_config *)>> settings_;
};

inline bool detail::has_seed(const Options &options) {
    return options.has_seed_;
}

} // namespace vppart
