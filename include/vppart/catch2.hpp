// vppart in Catch2.
#pragma once

#include "language.hpp"

#ifdef VPPART_HAS_CPP17
#if defined(TWOBLUECUBES_SINGLE_INCLUDE_CATCH_HPP_INCLUDED) ||                                     \
    defined(CATCH_AMALGAMATED_HPP_INCLUDED)
#elif __has_include(<catch2/catch_test_macros.hpp>)
#include <catch2/catch_test_macros.hpp>
#else
#include <catch2/catch.hpp>
#endif

#include "../vppart.hpp"
#include "assertions/catch2.hpp"

namespace vppart {
inline namespace for_catch2 {

// Like `check`, and the result counts as one assertion of the running test. SKIP discards the
// input.
template <class... Arguments, class = detail::IfAnyAxis<Arguments...>>
auto expect(Arguments &&...arguments) {
    return detail::check_in({&detail::catch2_framework}, arguments...);
}

template <class... Property, detail::IfInferable<Property...> = true>
auto expect(detail::OptionsAt options, Property &&...property) {
    return detail::check_inferred({&detail::catch2_framework}, options, property...);
}

template <class... Property, detail::IfInferable<Property...> = true>
auto expect(Property &&...property) {
    return for_catch2::expect(detail::OptionsAt(), property...);
}

template <class... Property, detail::IfInferable<Property...> = true>
auto expect(const std::string &name, Property &&...property) {
    return for_catch2::expect(detail::OptionsAt(name, {}), property...);
}

} // namespace for_catch2
} // namespace vppart
#endif
