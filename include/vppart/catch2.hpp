// vppart in Catch2.
#pragma once

#if __has_include(<catch2/catch_test_macros.hpp>)
#include <catch2/catch_test_macros.hpp>
#include <catch2/interfaces/catch_interfaces_capture.hpp>
#elif !defined(TWOBLUECUBES_SINGLE_INCLUDE_CATCH_HPP_INCLUDED)
#include <catch2/catch.hpp>
#endif

#include "../vppart.hpp"

namespace vppart {
namespace detail {

struct Catch2 : NoFramework {
    static std::string current_test() { return Catch::getResultCapture().getCurrentTestName(); }

    static void conclude(const Report &report, Site site) {
        const std::string text =
            site.file + (":" + std::to_string(site.line)) + ": " + report.message();
#ifdef CATCH_CONFIG_PREFIX_ALL
        if (report.passed()) {
            CATCH_SUCCEED(text);
            return;
        }
        CATCH_FAIL_CHECK(text);
#else
        if (report.passed()) {
            SUCCEED(text);
            return;
        }
        FAIL_CHECK(text);
#endif
        // Catch2 wraps its messages at 80 columns, and a wrapped line cannot be pasted.
        constexpr std::size_t surely_unwrapped = 70;
        if (report.replay().size() > surely_unwrapped) {
            std::cout << "In one line:\n" << report.replay() << "\n\n";
        }
    }
};

} // namespace detail

inline namespace for_catch2 {

// Like `check`, and the result counts as one assertion of the running test. The property should
// return false or throw: Catch2 would print its own assertions for every input that fails.
template <class... Arguments, class = detail::IfAnyAxis<Arguments...>>
auto expect(Arguments &&...arguments) {
    return detail::check_in<detail::Catch2>(arguments...);
}

} // namespace for_catch2
} // namespace vppart
