// Several axes, a filter and examples as one value.
#pragma once

#include <array>
#include <functional>
#include <tuple>

#include "drawn/input.hpp"
#include "drawn/printer.hpp"
#include "options.hpp"

namespace vppart {
namespace detail {

template <class... Axes>
class Config;

// A linked list, the latest example first. Its types are erased, so that a domain with no examples
// pays nothing to compile.
struct Examples {
    // Has the report show example `number`, and copies it to `out`, an optional tuple.
    using Give = void (*)(const void *latest, std::size_t number, vppart_case *test, void *out);

    std::size_t count = 0;
    std::shared_ptr<const void> latest;
    Give give = nullptr;
};

} // namespace detail

// It can stand wherever its axes could.
template <class... Axes>
class Domain {
    static_assert(sizeof...(Axes) > 0, "there must be at least one axis");
    static_assert((detail::is_axis<Axes> && ...),
                  "the order is: the options if any, then the axes, then the property if any");

public:
    explicit Domain(Axes... axes) : axes_(std::move(axes)...) {}

    // The same domain, kept to the inputs that `accepts` is true of, from their values alone.
    // Unlike those that `assume` discards, the others do not count as tested ground.
    template <class Predicate>
    [[nodiscard]] Domain where(Predicate accepts) const {
        static_assert(!(detail::is_drawn<Axes> || ...),
                      "where takes only axes: filter a drawn input, or a drawn::tuple of several");
        Domain narrower = *this;
        narrower.filters_.emplace_back(std::move(accepts));
        return narrower;
    }

    // The same domain, with an input that runs before all others. It need not be one that the axes
    // can give, and so is not shrunk.
    [[nodiscard]] Domain example(typename Axes::value_type... values) const {
        Domain wider = *this;
        wider.examples_ = {
            examples_.count + 1,
            std::make_shared<Example>(Example{examples_, axes_, Test(std::move(values)...)}),
            Example::give};
        return wider;
    }

private:
    friend class detail::Config<Axes...>;

    using Test = std::tuple<typename Axes::value_type...>;

    struct Example {
        detail::Examples earlier;
        std::tuple<Axes...> axes;
        Test values;

        static void give(const void *latest, std::size_t number, vppart_case *test, void *out) {
            auto *example = static_cast<const Example *>(latest);
            while (example->earlier.count > number) {
                example = static_cast<const Example *>(example->earlier.latest.get());
            }
            example->show(test, std::index_sequence_for<Axes...>());
            static_cast<std::optional<Test> *>(out)->emplace(example->values);
        }

        template <std::size_t... index>
        void show(vppart_case *test, std::index_sequence<index...>) const {
            (detail::show(test, name_of(std::get<index>(axes)), std::get<index>(values)), ...);
        }
    };

    detail::Examples examples_;
    std::tuple<Axes...> axes_;
    std::vector<std::function<bool(typename Axes::value_type...)>> filters_;
};

namespace detail {

template <class... Axes>
Domain<Axes...> domain_of(const Axes &...axes) {
    return Domain<Axes...>(axes...);
}

template <class... Axes>
Domain<Axes...> domain_of(const Domain<Axes...> &domain) {
    return domain;
}

template <class T>
constexpr bool is_domain = false;

template <class... Axes>
constexpr bool is_domain<Domain<Axes...>> = true;

// Keeps the variadic functions from claiming calls that are meant for the user's own.
template <class... Arguments>
using IfAnyAxis = std::enable_if_t<(
    (is_axis<std::decay_t<Arguments>> || is_domain<std::decay_t<Arguments>>) || ...)>;

// A domain as the C interface knows it. The filter's callback points here, so it cannot move.
template <class... Axes>
class Config {
public:
    using Test = std::tuple<typename Axes::value_type...>;
    using Values = std::array<vppart_value, sizeof...(Axes)>;
    using Indices = std::index_sequence_for<Axes...>;

    static constexpr bool has_draws = (is_drawn<Axes> || ...);

    // The place of an input among the values of a test, where drawn inputs have none.
    static constexpr std::size_t place_of(std::size_t index) {
        std::size_t place = 0, seen = 0;
        ((place += seen++ < index && !is_drawn<Axes>), ...);
        return place;
    }

    // The pointer only names the types that the values will be converted to.
    template <class... Parameters>
    Config(const Options &options, Domain<Axes...> domain, const std::tuple<Parameters...> *)
        : domain_(std::move(domain)), handle_(new_config()) {
        add_axes<Parameters...>(Indices());
        for (std::size_t index = 0; index < domain_.examples_.count; ++index) {
            detail::require(vppart_config_add_supplied_example(get()));
        }
        options.apply_to(get());
        detail::require(vppart_config_allow_redraws(get()));
        if constexpr (!has_draws) {
            if (!domain_.filters_.empty()) {
                detail::require(vppart_config_set_filter(get(), filter, this));
            }
        }
    }

    Config(const Config &) = delete;
    Config &operator=(const Config &) = delete;

    vppart_config *get() const { return handle_.get(); }

    // Whether a test is more than its values.
    bool needs_case() const { return has_draws || domain_.examples_.count > 0; }

    template <std::size_t index>
    const auto &axis() const {
        return std::get<index>(domain_.axes_);
    }

    template <class Tuple = Test>
    Tuple decode(const vppart_value *values) const {
        return decode<Tuple>(values, Indices());
    }

    // All the inputs of a test, or nothing if it is not to run.
    template <class Tuple = Test>
    std::optional<Tuple> read(vppart_case *test, const vppart_value *values) const {
        const Examples &examples = domain_.examples_;
        if (std::size_t number = 0;
            examples.count > 0 && vppart_case_supplied_example(test, &number)) {
            std::optional<Test> example;
            examples.give(examples.latest.get(), number, test, &example);
            if constexpr (std::is_same_v<Tuple, Test>) {
                return example;
            } else {
                return converted<Tuple>(std::move(*example), Indices());
            }
        }
        if constexpr (has_draws) {
            return read_from<Tuple, 0>(test, values);
        } else {
            return detail::some(decode<Tuple>(values));
        }
    }

    Values encode(const typename Axes::value_type &...values) const {
        return std::apply([&](const Axes &...axes) { return Values{axes.encode(values)...}; },
                          domain_.axes_);
    }

    // Checks the status of a call that may have run the filter.
    void require(vppart_status status) { relay_.require(status); }

private:
    template <class... Parameters, std::size_t... index>
    void add_axes(std::index_sequence<index...>) {
        (axis<index>().template add_to<Parameters>(get(), place_of(index)), ...);
    }

    template <class Tuple, std::size_t... index>
    Tuple decode(const vppart_value *values, std::index_sequence<index...>) const {
        return Tuple(
            convert<std::tuple_element_t<index, Tuple>>(axis<index>().decode(values[index]))...);
    }

    template <class Tuple, std::size_t... index>
    static std::optional<Tuple> converted(Test example, std::index_sequence<index...>) {
        return std::optional<Tuple>(std::in_place, fitted<std::tuple_element_t<index, Tuple>>(
                                                       std::move(std::get<index>(example)))...);
    }

    template <class Parameter, class Value>
    static Parameter fitted(Value value) {
        if constexpr (std::is_integral_v<Value> && !std::is_same_v<Value, Parameter>) {
            if (!fits<Parameter>(value)) {
                throw_error(VPPART_INVALID_ARGUMENT, "the example's " + std::to_string(value) +
                                                         " does not fit its parameter");
            }
        }
        return convert<Parameter>(std::move(value));
    }

    template <class Tuple, std::size_t index, class... Earlier>
    std::optional<Tuple> read_from(vppart_case *test, const vppart_value *values,
                                   Earlier &...earlier) const {
        if constexpr (index == sizeof...(Axes)) {
            return std::optional<Tuple>(std::in_place, std::move(earlier)...);
        } else if constexpr (is_drawn<std::decay_t<decltype(axis<index>())>>) {
            auto value = axis<index>().template draw_as<std::tuple_element_t<index, Tuple>>(test);
            if (!value || !end_input(test, *value)) {
                return std::nullopt;
            }
            return read_from<Tuple, index + 1>(test, values, earlier..., *value);
        } else {
            auto value = convert<std::tuple_element_t<index, Tuple>>(
                axis<index>().decode(values[place_of(index)]));
            return read_from<Tuple, index + 1>(test, values, earlier..., value);
        }
    }

    static std::int32_t filter(const vppart_value *values, std::size_t, void *userdata) noexcept {
        auto &self = *static_cast<Config *>(userdata);
        return self.relay_.guard(std::int32_t{-1}, [&] {
            for (const auto &accepts : self.domain_.filters_) {
                if (!std::apply(accepts, self.decode(values))) {
                    return false;
                }
            }
            return true;
        });
    }

    Domain<Axes...> domain_;
    Handle<vppart_config> handle_;
    Relay relay_;
};

} // namespace detail
} // namespace vppart
