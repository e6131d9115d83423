// vppart in Catch2. Include it in each file whose assertions a property runs.
//
// - SECTION, GENERATE and their kin fail a property, since Catch2 would not run them for every
//   input. Only a lone GENERATE may stay, in a check with no isolation or workers.
// - In a file without this header, a Catch2 3 other than 3.7.1 shows its assertions for every
//   failing input, and GENERATE is not refused. Those assertions, and INFO, are then not safe with
//   workers on threads. A Catch2 before 2.13 is not heard there at all.
// - With Catch2 2, define CATCH_CONFIG_ENABLE_BENCHMARKING in all files or in none. Otherwise an
//   isolated property fails, and says so.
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
