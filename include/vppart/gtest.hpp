// vppart in GoogleTest. Its assertions work within a property: in process or isolated, on any
// thread and in any file. They have these limits:
//
// - An assertion on a thread that runs no property is laid to the test that started last. With
//   workers that may be the wrong one, unless they are isolated. That holds in every framework.
// - HasFatalFailure() is true after a failed ASSERT_*, within the property and after the check.
//   With workers on threads, it is true in all of them while one has such a failure.
// - A `threadsafe` death test would run the program again, and come to another input. Within a
//   property it forks instead, unless the check has a seed and the process has other threads. Its
//   failure may then be shrunk wrongly. Set the style before the check.
#pragma once

#include "language.hpp"

#ifdef VPPART_HAS_CPP17
#include <gtest/gtest.h>

#include "../vppart.hpp"
#include "assertions/gtest_fixture.hpp"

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

// VPPART_PROPERTY_F(Fixture, name, (parameters)[, options][, inputs...]) { ... } is a TEST_F whose
// body is a property. Each input gets a fixture of its own, set up and torn down.
#define VPPART_PROPERTY_F(fixture, name, ...)                                                      \
    struct fixture##_##name##_Property final : ::vppart::detail::FreshFixture<fixture> {           \
        void vppart_property VPPART_FIRST_(__VA_ARGS__, ~);                                        \
    };                                                                                             \
    GTEST_TEST_(fixture, name, ::vppart::detail::SuiteOf<fixture>,                                 \
                ::testing::internal::GetTypeId<fixture>()) {                                       \
        ::vppart::for_gtest::expect(VPPART_REST_(                                                  \
            __VA_ARGS__,                                                                           \
            ::vppart::detail::with_fresh_fixture(&fixture##_##name##_Property::vppart_property))); \
    }                                                                                              \
    void fixture##_##name##_Property::vppart_property VPPART_FIRST_(__VA_ARGS__, ~)

#define VPPART_FIRST_(first, ...) first
#define VPPART_REST_(first, ...) __VA_ARGS__
#endif
