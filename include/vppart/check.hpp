// Testing a property.
#pragma once

#include <iostream>

#include "assertions/test_names.hpp"
#include "running_test.hpp"
#include "signature.hpp"

namespace vppart {
namespace detail {

// The framework whose running test `expect` makes the result part of. A plain `check` has none.
struct Host {
    Framework *framework = nullptr;
};

inline namespace VPPART_BY_EXCEPTIONS {

// The property as the C interface calls it, on any number of threads at once. Little of this is a
// template, which keeps compiling quick and the trace of a crash short.
class Callee {
public:
    CheckState state;

    static vppart_outcome call(vppart_case *test, void *userdata) noexcept {
        auto &self = *static_cast<Callee *>(userdata);
        // What can still be thrown is a lack of memory to describe a failure.
        return Relay().guard(vppart_outcome{VPPART_FAILED}, [&] {
            RunningTest running(test);
            const auto judged = [&] { return judge([&] { return self.run(test); }); };
            return running.conclude(Assertions::watch(judged, self.state));
        });
    }

    void *userdata() { return this; }

protected:
    ~Callee() = default;

    virtual Verdict run(vppart_case *test) const = 0;
};

template <class Types, class Config, class Property>
class CalleeOf final : public Callee {
public:
    CalleeOf(const Config &config, Property &property) : config_(config), property_(property) {}

private:
    using Indices = typename Config::Indices;

    // As std::apply does, which would put four long lines in a trace.
    template <std::size_t... index>
    decltype(auto) pass(Types &input, std::index_sequence<index...>) const {
        if constexpr (std::is_member_pointer_v<Property>) {
            return std::apply(property_, std::move(input));
        } else {
            return property_(std::move(std::get<index>(input))...);
        }
    }

    Verdict run(vppart_case *test) const override {
        auto input = config_.template read<Types>(test, vppart_case_values(test));
        if (!input) {
            return {VPPART_DISCARDED, "", ""};
        }
        using Returned = decltype(pass(*input, Indices()));
        if constexpr (std::is_void_v<Returned>) {
            pass(*input, Indices());
            return {};
        } else {
            return Reading<std::decay_t<Returned>>::of(pass(*input, Indices()));
        }
    }

    const Config &config_;
    Property &property_;
};

} // namespace VPPART_BY_EXCEPTIONS

// Under a plain `check`, a framework's assertions and skips still have their effect on its test.
inline void pass_on_assertions(const Report &result, const vppart_report *report,
                               std::size_t inputs, bool skipped, Site site) {
    std::vector<vppart_value> values(inputs);
    for (Framework *each = Framework::first(); each; each = each->next()) {
        const std::string opening = Assertions::opening_of_kind(each->name());
        const char *kind, *cause, *replay;
        bool is_its = false;
        for (std::size_t index = 0;
             !is_its &&
             !vppart_report_failure(report, index, values.data(), inputs, &kind, &cause, &replay);
             ++index) {
            is_its = std::string_view(kind).substr(0, opening.size()) == opening;
        }
        if (is_its) {
            each->conclude(result, site);
        } else if (skipped && result.passed()) {
            each->mark_skipped();
        }
    }
}

// Within a framework's test, release 1.1 named a property as it is named outside one.
template <class Property>
std::string name_for(const Host &host, Site site, vppart_config *config) {
    const std::string by_code =
        default_name<Property>(host.framework ? host.framework->test_name() : "", site);
    const std::string test = running_test_name(host.framework);
    if (test.empty()) {
        return by_code;
    }
    // A name that is refused has no failures to be found.
    static_cast<void>(vppart_config_add_former_name(config, by_code.c_str()));
    return name_in_test(test, &type_mark<Property>, by_code);
}

template <class Property, class... Axes, class... Types>
Result<Types...> check_as(const std::tuple<Types...> *types, const Host &host,
                          const Options &options, Domain<Axes...> domain, Property &property) {
    Config<Axes...> config(options, std::move(domain), types);
    const Site site = config.template axis<0>().site();
    const std::string name =
        options.name().empty() ? name_for<Property>(host, site, config.get()) : options.name();
    CalleeOf<std::tuple<Types...>, Config<Axes...>, Property> callee(config, property);
    callee.state.is_seeded = has_seed(options) || std::getenv("VPPART_SEED");
    callee.state.skip_discards = host.framework != nullptr;
    // Otherwise an isolated property that prints would write what is buffered again.
    std::cout.flush();
    std::clog.flush();
    vppart_report *report = nullptr;
    config.require(
        vppart_check_cases(config.get(), name.c_str(), Callee::call, callee.userdata(), &report));
    Result<Types...> result(report, config);
    host.framework
        ? host.framework->conclude(result, site)
        : pass_on_assertions(result, report, sizeof...(Axes), callee.state.any_skipped, site);
    return result;
}

template <class Property, class... Axes>
auto check_domain(const Host &host, const Options &options, Domain<Axes...> domain,
                  Property &property) {
    return check_as(static_cast<TypesFor<Property, Axes...> *>(nullptr), host, options,
                    std::move(domain), property);
}

// `parts` holds the axes and then the property.
template <class Parts, std::size_t... axis>
auto check_parts(const Host &host, const Options &options, Parts parts,
                 std::index_sequence<axis...>) {
    return check_domain(host, options, domain_of(std::get<axis>(parts)...),
                        std::get<sizeof...(axis)>(parts));
}

template <class First, class... Rest>
auto check_in(const Host &host, First &first, Rest &...rest) {
    if constexpr (std::is_convertible_v<First &, Options>) {
        return check_parts(host, first, std::tie(rest...),
                           std::make_index_sequence<sizeof...(rest) - 1>());
    } else {
        return check_parts(host, {}, std::tie(first, rest...), std::index_sequence_for<Rest...>());
    }
}

// Inferred inputs have no place in the source, so the options give one if there are any.
struct OptionsAt {
    OptionsAt() = default;
    OptionsAt(Options given, Site where = Site::here()) : options(std::move(given)), site(where) {}

    Options options;
    Site site = {nullptr, 0};
};

template <class Property>
auto check_inferred(const Host &host, const OptionsAt &given, Property &property) {
    return check_domain(host, given.options, infer_domain<Property>(given.site), property);
}

} // namespace detail

// check([options,] inputs..., property) tests the property, shrinks and explains its first failure,
// and returns a Result. The property takes one parameter for each input, and fails by returning
// false, by throwing, or by an assertion of a test framework. An Error means that it could not be
// judged.
template <class... Arguments, class = detail::IfAnyAxis<Arguments...>>
[[nodiscard]] auto check(Arguments &&...arguments) {
    return detail::check_in({}, arguments...);
}

// check([options,] property) infers each input from the type of its parameter, as drawn::any does,
// and needs vppart/drawn.hpp. The property is a pack of one, and a name has its own overload, so
// that a template of the user's own with the same parameters is the better match.
template <class... Property, detail::IfInferable<Property...> = true>
[[nodiscard]] auto check(detail::OptionsAt options, Property &&...property) {
    return detail::check_inferred({}, options, property...);
}

template <class... Property, detail::IfInferable<Property...> = true>
[[nodiscard]] auto check(const std::string &name, Property &&...property) {
    return detail::check_inferred({}, {name, {}}, property...);
}

template <class... Property, detail::IfInferable<Property...> = true>
[[nodiscard]] auto check(Property &&...property) {
    return detail::check_inferred({}, {}, property...);
}

} // namespace vppart
