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
        std::string text = site.file + (":" + std::to_string(site.line)) + ": " + report.message();
        // Catch2 wraps its messages at 80 columns, and a wrapped line cannot be pasted.
        constexpr std::size_t surely_unwrapped = 70;
        const std::string replay = report.replay();
        const bool apart = replay.size() > surely_unwrapped;
        if (apart) {
            text.replace(text.rfind(replay), replay.size(), "the variable below");
        }
#ifdef CATCH_CONFIG_PREFIX_ALL
        CATCH_INFO(text);
        CATCH_CHECK(report.passed());
#else
        INFO(text);
        CHECK(report.passed());
#endif
        if (apart) {
            std::cout << replay << "\n\n";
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
