// vppart in GoogleTest.
#pragma once

#include "language.hpp"

#ifdef VPPART_HAS_CPP17
#include <gtest/gtest.h>

#include "../vppart.hpp"
#include "assertions/gtest.hpp"

namespace vppart {
inline namespace for_gtest {

// Like `check`, and any failure fails the running test. GTEST_SKIP discards the input, and the
// property may return an AssertionResult.
template <class... Arguments, class = detail::IfAnyAxis<Arguments...>>
auto expect(Arguments &&...arguments) {
    return detail::check_in({&detail::google_test}, arguments...);
}

template <class... Property, detail::IfInferable<Property...> = true>
auto expect(detail::OptionsAt options, Property &&...property) {
    return detail::check_inferred({&detail::google_test}, options, property...);
}

template <class... Property, detail::IfInferable<Property...> = true>
auto expect(Property &&...property) {
    return for_gtest::expect(detail::OptionsAt(), property...);
}

template <class... Property, detail::IfInferable<Property...> = true>
auto expect(const std::string &name, Property &&...property) {
    return for_gtest::expect(detail::OptionsAt(name, {}), property...);
}

} // namespace for_gtest
} // namespace vppart
#endif
