// What a check came to.
#pragma once

#include <optional>
#include <ostream>
#include <tuple>
#include <vector>

#include "domain.hpp"
#include "judge.hpp"

namespace vppart {

// The part of a Result that does not depend on the types of the input.
class Report {
public:
    // Takes over a report of the C interface.
    explicit Report(vppart_report *report) : handle_(report, vppart_report_free) {}

    // Whether no test failed. A flaky failure is not a pass.
    bool passed() const { return vppart_report_passed(get()); }
    explicit operator bool() const { return passed(); }
    // Whether a test failed, but not every time that it was run.
    bool flaky() const { return vppart_report_flaky(get()); }

    // The tests run, up to and including the first failure. Discards do not count.
    std::uint64_t tests() const { return vppart_report_tests(get()); }
    std::uint64_t discards() const { return vppart_report_discards(get()); }
    std::uint64_t seed() const { return vppart_report_seed(get()); }

    // The report for people, in whole lines, and the one for programs.
    std::string message() const { return vppart_report_text(get()); }
    std::string json() const { return vppart_report_json(get()); }
    // What the failing input threw or how it crashed, or "".
    std::string cause() const { return vppart_report_cause(get()); }
    // The line VPPART_REPLAY=..., which makes this property run the failing input alone, or "".
    std::string replay() const { return vppart_report_replay(get()); }

    // Each label of this_test::label and how many tests had it, the most common first.
    std::vector<std::pair<std::string, std::uint64_t>> labels() const {
        std::vector<std::pair<std::string, std::uint64_t>> all;
        const char *text = nullptr;
        std::uint64_t count = 0;
        while (vppart_report_label(get(), all.size(), &text, &count) == VPPART_OK) {
            all.emplace_back(text, count);
        }
        return all;
    }

    // Where the run tested less, or other things, than it seems to have. Those of a pass are also
    // written to standard error.
    std::vector<std::string> notices() const {
        std::vector<std::string> all;
        const char *kind = nullptr, *text = nullptr;
        while (vppart_report_notice(get(), all.size(), &kind, &text) == VPPART_OK) {
            all.emplace_back(text);
        }
        return all;
    }

    // The highest score that a test which passed gave to this_test::target.
    std::optional<double> highest_score() const {
        double score = 0;
        vppart_case *test = nullptr;
        const vppart_status status = vppart_report_highest_score(get(), &score, &test);
        vppart_case_free(test);
        return status == VPPART_OK ? std::optional(score) : std::nullopt;
    }

    friend std::ostream &operator<<(std::ostream &out, const Report &report) {
        return out << report.message();
    }

protected:
    const vppart_report *get() const { return handle_.get(); }

private:
    std::shared_ptr<vppart_report> handle_;
};

// How a failure depends on one axis, while the others keep their reported values.
template <class T>
struct Extent {
    bool matters; // false if the test failed at every other value that was tried
    T lo;         // the ends of the failing stretch around the reported value
    T hi;
    bool elsewhere; // whether the test also failed beyond them
};

template <class... Types>
class Result : public Report {
public:
    // One way in which a property failed.
    struct Failure {
        std::tuple<Types...> input; // the simplest found to fail in this way
        std::string kind;           // what tells it from the others, such as an assertion's place
        std::string cause;
        std::string replay;
    };

    template <class... Axes>
    Result(vppart_report *report, const detail::Config<Axes...> &config) : Report(report) {
        if (!passed()) {
            read_failure(config, std::index_sequence_for<Axes...>());
        }
        double score = 0;
        vppart_case *test = nullptr;
        if (vppart_report_highest_score(get(), &score, &test) == VPPART_OK && test) {
            if (auto input = draw_again(config, test, vppart_case_values(test))) {
                highest_.emplace(std::move(*input));
            }
        }
    }

    // The simplest input found to fail. Nothing after a pass, or if the failure came while the
    // input was being drawn, as when a function given to `map` throws.
    std::optional<std::tuple<Types...>> input() const {
        return has_input_ ? detail::some(failures_.front().input) : std::nullopt;
    }

    // The failure that the other members speak of, and then those of other kinds. Any that has no
    // input is only in the message.
    const std::vector<Failure> &failures() const { return failures_; }

    // The input that had the highest score.
    const std::optional<std::tuple<Types...>> &highest_input() const { return highest_; }

    // Nothing after a pass, a flaky or a replayed failure, or if shrinking used up the budget. A
    // drawn input has none.
    template <std::size_t axis>
    auto extent() const {
        return std::get<axis>(extents_);
    }

private:
    // Takes over the case.
    template <class Config>
    static std::optional<std::tuple<Types...>> draw_again(const Config &config, vppart_case *test,
                                                          const vppart_value *values) {
        const detail::Handle<vppart_case> owner(test, vppart_case_free);
        std::optional<std::tuple<Types...>> input;
        // What the user's functions throw this time must not cost the report.
        detail::judge([&] {
            if (auto again = config.template read<std::tuple<Types...>>(test, values)) {
                input.emplace(std::move(*again));
            }
            return detail::Verdict();
        });
        return input;
    }

    template <class Config, std::size_t... axis>
    void read_failure(const Config &config, std::index_sequence<axis...>) {
        typename Config::Values values;
        const char *kind, *cause, *replay;
        for (std::size_t index = 0;
             vppart_report_failure(get(), index, values.data(), values.size(), &kind, &cause,
                                   &replay) == VPPART_OK;
             ++index) {
            vppart_case *test = nullptr;
            if (config.needs_case() && vppart_report_case(get(), index, &test) != VPPART_OK) {
                continue;
            }
            if (auto input = draw_again(config, test, values.data())) {
                failures_.push_back({std::move(*input), kind, cause, replay});
                has_input_ = has_input_ || index == 0;
            }
        }
        (read_extent(config.template axis<axis>(), Config::place_of(axis),
                     std::get<axis>(extents_)),
         ...);
    }

    template <class Axis, class T>
    void read_extent(const Axis &axis, [[maybe_unused]] std::size_t place,
                     std::optional<Extent<T>> &out) const {
        if constexpr (!detail::is_drawn<Axis>) {
            bool matters = false, elsewhere = false;
            vppart_value lo, hi;
            if (vppart_report_extent(get(), place, &matters, &lo, &hi, &elsewhere) == VPPART_OK) {
                out.emplace(Extent<T>{matters, detail::convert<T>(axis.decode(lo)),
                                      detail::convert<T>(axis.decode(hi)), elsewhere});
            }
        }
    }

    std::vector<Failure> failures_;
    bool has_input_ = false;
    std::optional<std::tuple<Types...>> highest_;
    std::tuple<std::optional<Extent<Types>>...> extents_;
};

} // namespace vppart
