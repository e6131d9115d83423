// A property as the target of a fuzzer.
#pragma once

#include "drawn.hpp"

#ifdef VPPART_HAS_CPP17
namespace vppart {
namespace detail {

template <class Property, class... Inputs>
int fuzz_domain(const std::uint8_t *data, std::size_t size, Domain<Inputs...> domain,
                Property &property) {
    using Types = TypesFor<Property, Inputs...>;
    Config<Inputs...> config(Options(), std::move(domain), static_cast<Types *>(nullptr));
    CalleeOf<Types, Config<Inputs...>, Property> callee(config, property);
    vppart_outcome outcome = VPPART_PASSED;
    config.require(
        vppart_fuzz(config.get(), Callee::call, callee.userdata(), data, size, &outcome));
    if (outcome == VPPART_FAILED) {
        std::abort();
    }
    return 0;
}

// `parts` holds the inputs and then the property.
template <class Parts, std::size_t... input>
int fuzz_parts(const std::uint8_t *data, std::size_t size, Parts parts,
               std::index_sequence<input...>) {
    return fuzz_domain(data, size, domain_of(std::get<input>(parts)...),
                       std::get<sizeof...(input)>(parts));
}

} // namespace detail

// fuzz(data, size, inputs..., property) runs the property once, on the input that a fuzzer's bytes
// stand for. It prints a failure and aborts, or else returns 0, as LLVMFuzzerTestOneInput is to.
template <class... Arguments, class = detail::IfAnyAxis<Arguments...>>
int fuzz(const std::uint8_t *data, std::size_t size, Arguments &&...arguments) {
    return detail::fuzz_parts(data, size, std::tie(arguments...),
                              std::make_index_sequence<sizeof...(arguments) - 1>());
}

// The same, with the inputs inferred as `check` infers them.
template <class... Property, detail::IfInferable<Property...> = true>
int fuzz(const std::uint8_t *data, std::size_t size, Property &&...property) {
    return detail::fuzz_domain(data, size, detail::infer_domain<Property...>({}), property...);
}

} // namespace vppart
#endif
