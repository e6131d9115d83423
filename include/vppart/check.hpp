// Testing a property.
#pragma once

#include "naming.hpp"
#include "result.hpp"

namespace vppart {
namespace detail {

// Not a std::exception, so that the property's own handlers let it through.
struct Discard {};

struct Verdict {
    vppart_outcome outcome = VPPART_PASSED;
    std::string cause;
};

// Runs one test, which returns nothing or a condition.
template <class Test>
Verdict judge(Test test) {
    try {
        if constexpr (std::is_void_v<decltype(test())>) {
            test();
            return {};
        } else {
            return {test() ? VPPART_PASSED : VPPART_FAILED, ""};
        }
    } catch (const Discard &) {
        return {VPPART_DISCARDED, ""};
    } catch (const std::exception &error) {
        return {VPPART_FAILED, "threw " + name_of_thrown_type() + ": " + error.what()};
    } catch (const std::string &text) {
        return {VPPART_FAILED, "threw: " + text};
    } catch (const char *text) {
        return {VPPART_FAILED, std::string("threw: ") + (text ? text : "nullptr")};
    } catch (...) {
        return {VPPART_FAILED, "threw " + name_of_thrown_type()};
    }
}

// What an adapter replaces to fit a test framework.
struct NoFramework {
    static std::string current_test() { return ""; }

    template <class Test>
    static Verdict run(Test test) {
        return judge(test);
    }

    static void conclude(const Report &, Site) {}
};

// A number is converted to its parameter's type here, once it is known to fit. Any other value is
// passed as it is.
template <class Value, class Parameter>
struct Argument {
    static_assert(!(std::is_floating_point_v<Value> && std::is_integral_v<Parameter>),
                  "an integer parameter cannot take the values of a real axis");
    using type = std::conditional_t<std::is_arithmetic_v<Value> && std::is_arithmetic_v<Parameter>,
                                    Parameter, Value>;
};

// The tuple to call a property with. A generic lambda gets the axes' own types.
template <class Values, class Function>
struct ArgumentsFor {
    using type = Values;
};

template <class... Values, class Returned, class... Parameters>
struct ArgumentsFor<std::tuple<Values...>, std::function<Returned(Parameters...)>> {
    static_assert(sizeof...(Values) == sizeof...(Parameters),
                  "a property takes one parameter for each axis");
    using type = std::tuple<typename Argument<Values, std::decay_t<Parameters>>::type...>;
};

template <class Property>
auto signature_of(Property *property) -> decltype(std::function(*property));
void signature_of(...);

template <class Call>
vppart_outcome call_property(const vppart_value *values, std::size_t, char *cause,
                             void *userdata) noexcept {
    try {
        const Verdict verdict = (*static_cast<Call *>(userdata))(values);
        cause[verdict.cause.copy(cause, VPPART_CAUSE_SIZE - 1)] = '\0';
        return verdict.outcome;
    } catch (...) {
        // There was no memory to describe a failure.
        return VPPART_FAILED;
    }
}

template <class Framework, class Property, class... Axes, class... Types>
Result<Types...> check_as(const std::tuple<Types...> *types, const Options &options,
                          Domain<Axes...> domain, Property &property) {
    Config<Axes...> config(options, std::move(domain), types);
    const Site site = config.template axis<0>().site();
    const std::string name = options.name().empty()
                                 ? default_name<Property>(Framework::current_test(), site)
                                 : options.name();
    auto call = [&](const vppart_value *values) {
        return Framework::run([&] {
            return std::apply(property, config.template decode<std::tuple<Types...>>(values));
        });
    };
    vppart_report *report = nullptr;
    config.require(
        vppart_check(config.get(), name.c_str(), call_property<decltype(call)>, &call, &report));
    Result<Types...> result(report, config);
    Framework::conclude(result, site);
    return result;
}

template <class Framework, class Property, class... Axes>
auto check_domain(const Options &options, Domain<Axes...> domain, Property &property) {
    using Signature = decltype(signature_of(static_cast<std::decay_t<Property> *>(nullptr)));
    using Types = typename ArgumentsFor<typename Config<Axes...>::Test, Signature>::type;
    return check_as<Framework>(static_cast<Types *>(nullptr), options, std::move(domain), property);
}

// `parts` holds the axes and then the property.
template <class Framework, class Parts, std::size_t... axis>
auto check_parts(const Options &options, Parts parts, std::index_sequence<axis...>) {
    return check_domain<Framework>(options, domain_of(std::get<axis>(parts)...),
                                   std::get<sizeof...(axis)>(parts));
}

template <class Framework, class... Arguments>
auto check_in(Arguments &...arguments) {
    const auto body = [](const Options &options, auto &...parts) {
        return check_parts<Framework>(options, std::tie(parts...),
                                      std::make_index_sequence<sizeof...(parts) - 1>());
    };
    return with_options(body, arguments...);
}

} // namespace detail

// Within a property: discards the input unless `condition` holds.
inline void assume(bool condition) {
    if (!condition) {
        throw detail::Discard();
    }
}

// check([options,] axes..., property) tests the property, shrinks and explains its first failure,
// and returns a Result. The property takes one parameter for each axis, and fails by returning
// false or by throwing. An Error means that it could not be judged.
template <class... Arguments, class = detail::IfAnyAxis<Arguments...>>
[[nodiscard]] auto check(Arguments &&...arguments) {
    return detail::check_in<detail::NoFramework>(arguments...);
}

} // namespace vppart
