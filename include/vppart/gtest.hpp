// vppart in GoogleTest.
#pragma once

#include <gtest/gtest-spi.h>
#include <gtest/gtest.h>

#include "../vppart.hpp"

namespace vppart {
namespace detail {

struct GoogleTest {
    static std::string current_test() {
        const auto *test = ::testing::UnitTest::GetInstance()->current_test_info();
        return test ? std::string(test->test_suite_name()) + "." + test->name() : "";
    }

    // Catches the failed assertions of one test, so that only those of the shrunk input are shown.
    template <class Test>
    static Verdict run(Test test) {
        using Reporter = ::testing::ScopedFakeTestPartResultReporter;
        ::testing::TestPartResultArray parts;
        const Reporter catcher(Reporter::INTERCEPT_ONLY_CURRENT_THREAD, &parts);
        std::string failures;
        Verdict verdict = judge([&] {
            if constexpr (std::is_same_v<decltype(test()), ::testing::AssertionResult>) {
                const ::testing::AssertionResult holds = test();
                failures = holds ? "" : holds.message();
                return static_cast<bool>(holds);
            } else {
                return test();
            }
        });
        for (int i = 0; i < parts.size(); ++i) {
            const ::testing::TestPartResult &part = parts.GetTestPartResult(i);
            if (part.failed()) {
                failures += describe(part);
            } else if (part.skipped() && verdict.outcome == VPPART_PASSED) {
                verdict.outcome = VPPART_DISCARDED;
            }
        }
        return failures.empty() ? verdict : Verdict{VPPART_FAILED, failures + verdict.cause};
    }

    static void conclude(const Report &report, Site site) {
        if (!report.passed()) {
            ADD_FAILURE_AT(site.file, site.line) << report.message();
        }
    }

    static std::string describe(const ::testing::TestPartResult &part) {
        const std::string file = part.file_name() ? part.file_name() : "unknown file";
        return file + ":" + std::to_string(part.line_number()) + ": " + part.message() + "\n";
    }
};

} // namespace detail

inline namespace for_gtest {

// Like `check`, and a failure fails the running test. EXPECT_* and ASSERT_* work in the property,
// GTEST_SKIP discards the input, and the property may return an AssertionResult.
template <class... Arguments, class = detail::IfAnyAxis<Arguments...>>
auto expect(Arguments &&...arguments) {
    return detail::check_in<detail::GoogleTest>(arguments...);
}

} // namespace for_gtest
} // namespace vppart
