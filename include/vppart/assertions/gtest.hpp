// GoogleTest's assertions within a property.
#pragma once

#include <gtest/gtest-spi.h>

#include <climits>
#include <optional>

#include "framework.hpp"
#include "gtest_result.hpp"

namespace vppart::detail {

template <>
struct Reading<::testing::AssertionResult> {
    static Verdict of(const ::testing::AssertionResult &holds) {
        return holds ? Verdict{} : Verdict{VPPART_FAILED, "", holds.message()};
    }
};

class GoogleTest final : public Framework {
public:
    GoogleTest() : Framework("GoogleTest") {}

    std::string test_name() const override {
        const auto *test = ::testing::UnitTest::GetInstance()->current_test_info();
        return test ? std::string(test->test_suite_name()) + "." + test->name() : "";
    }

    void divert(const CheckState &check) override {
        all_threads_.emplace(Reporter::INTERCEPT_ALL_THREADS);
        failures_.emplace();
        death_tests_.emplace(check.is_seeded);
    }

    void restore() override {
        death_tests_.reset();
        failures_.reset();
        all_threads_.reset();
    }

    void show_failures(bool fatal, bool nonfatal) override {
        if (failures_) {
            failures_->show(fatal, nonfatal);
        }
    }

    // This thread's may already go elsewhere, as within EXPECT_NONFATAL_FAILURE.
    void around(Action<void> test) override {
        const Reporter this_thread(Reporter::INTERCEPT_ONLY_CURRENT_THREAD);
        test();
    }

    void conclude(const Report &report, Site site) override {
        if (report.passed()) {
            return;
        }
        const auto *test = ::testing::UnitTest::GetInstance()->current_test_info();
        if (!site.file && test) {
            site = {test->file(), test->line()};
        }
        ADD_FAILURE_AT(site.file, site.line) << report.message();
        // Unless the failure went to a reporter that expects just that one.
        const bool counted = ::testing::Test::HasNonfatalFailure();
        if (counted && report.message().find(Assertions::fatal_mark) != std::string::npos) {
            GTEST_MESSAGE_AT_(site.file, site.line, "An ASSERT failed in the property.",
                              ::testing::TestPartResult::kFatalFailure);
        }
    }

    void mark_skipped() override { GTEST_SKIP(); }

private:
    struct Reporter : ::testing::ScopedFakeTestPartResultReporter {
        explicit Reporter(InterceptMode mode) : ScopedFakeTestPartResultReporter(mode, nullptr) {}

        void ReportTestPartResult(const ::testing::TestPartResult &part) override {
            if (part.failed()) {
                Assertions::fail("GoogleTest", part.file_name(), part.line_number(),
                                 part.fatally_failed(), part.message());
            } else if (part.skipped()) {
                Assertions::skip();
            }
        }
    };

    std::optional<Reporter> all_threads_;
    std::optional<gtest::SeemingFailures> failures_;
    std::optional<gtest::ForkingDeathTests> death_tests_;
};

inline GoogleTest google_test;

} // namespace vppart::detail
