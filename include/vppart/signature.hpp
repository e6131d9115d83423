// What a property's parameters say of its inputs.
#pragma once

#include "domain.hpp"

namespace vppart::detail {

template <class Property>
auto signature_of(Property *property) -> decltype(std::function(*property));
void signature_of(...);

// A std::function, or void for a generic lambda and for what cannot be called.
template <class Property>
using Signature = decltype(signature_of(static_cast<std::decay_t<Property> *>(nullptr)));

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

template <class Property, class... Inputs>
using TypesFor = typename ArgumentsFor<typename Config<Inputs...>::Test, Signature<Property>>::type;

template <class... Functions>
struct Signatures {};

// Only vppart/drawn.hpp declares this function. Without it the overloads that infer do not exist,
// so they take no call from a `check` of the program's own, and the compiler's error names the
// cure.
template <class... Property>
using Inference = decltype(include_vppart_drawn_hpp(Signatures<Signature<Property>...>()));

// Takes only one function, with parameters of known types.
template <class... Property>
using IfInferable = std::enable_if_t<std::is_class_v<Inference<Property...>>, bool>;

template <class Property>
auto infer_domain(Site site) {
    return Inference<Property>::domain(site, typename Inference<Property>::Indices());
}

} // namespace vppart::detail
