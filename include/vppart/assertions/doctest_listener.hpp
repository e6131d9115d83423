// Hears what reaches doctest from a property: FAIL_CHECK in files without the adapter, and whatever
// else is not held back. It is part of doctest.hpp.
//
// A listener is a public interface, but cannot hold a failure back: doctest shows these for every
// input that fails.
#pragma once

namespace vppart::detail {

struct DoctestListener final : ::doctest::IReporter {
    explicit DoctestListener(const ::doctest::ContextOptions &) {}

    void log_assert(const ::doctest::AssertData &data) override {
        if (data.m_failed && Assertions::are_held()) {
            Doctest::handle(data);
        }
    }

    void log_message(const ::doctest::MessageData &data) override {
        if (!(data.m_severity & ::doctest::assertType::is_warn) && Assertions::are_held()) {
            Doctest::fail(data.m_file, data.m_line, data.m_severity, data.m_string.c_str());
        }
    }

    void subcase_start(const ::doctest::SubcaseSignature &subcase) override {
        refuse_in_property("doctest", "SUBCASE", subcase.m_file, subcase.m_line);
    }

    void report_query(const ::doctest::QueryData &) override {}
    void test_run_start() override {}
    void test_run_end(const ::doctest::TestRunStats &) override {}
    void test_case_start(const ::doctest::TestCaseData &) override {}
    void test_case_reenter(const ::doctest::TestCaseData &) override {}
    void test_case_end(const ::doctest::CurrentTestCaseStats &) override {}
    void test_case_exception(const ::doctest::TestCaseException &) override {}
    void subcase_end() override {}
    void test_case_skipped(const ::doctest::TestCaseData &) override {}
};

inline const int doctest_listener =
    ::doctest::registerReporter<DoctestListener>("vppart", 0, false);

} // namespace vppart::detail
