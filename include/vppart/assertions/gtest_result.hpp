// The parts of GoogleTest's result that it keeps private. It is part of gtest.hpp.
//
// HasFatalFailure and death tests read them, and nothing public sets them for just a while. A
// release that renames them does not compile.
#pragma once

namespace vppart::detail::gtest {

using ::testing::TestPartResult;
using ::testing::TestResult;

std::vector<TestPartResult> &parts_of(TestResult &result);
int &death_tests_of(TestResult &result);
TestPartResult::Type &type_of(TestPartResult &part);

// An explicit instantiation may name private members.
template <auto parts, auto death_tests, auto type>
struct Opener {
    friend std::vector<TestPartResult> &parts_of(TestResult &result) { return result.*parts; }
    friend int &death_tests_of(TestResult &result) { return result.*death_tests; }
    friend TestPartResult::Type &type_of(TestPartResult &part) { return part.*type; }
};

template struct Opener<&TestResult::test_part_results_, &TestResult::death_test_count_,
                       &TestPartResult::type_>;

inline TestResult &current_result() {
    const auto &all = *::testing::UnitTest::GetInstance();
    const auto *test = all.current_test_info();
    const auto *suite = all.current_test_suite();
    return const_cast<TestResult &>(test    ? *test->result()
                                    : suite ? suite->ad_hoc_test_result()
                                            : all.ad_hoc_test_result());
}

// While it lives, the result can seem to have failures, which nothing is told of.
class SeemingFailures {
public:
    // Workers read the parts without a lock, so while tests run only their types change.
    SeemingFailures() : parts_(parts_of(current_result())), first_(parts_.size()) {
        parts_.insert(parts_.end(), 2, TestPartResult(TestPartResult::kSuccess, "", -1, ""));
    }

    SeemingFailures(const SeemingFailures &) = delete;

    ~SeemingFailures() {
        const auto first = parts_.begin() + static_cast<std::ptrdiff_t>(first_);
        parts_.erase(first, first + 2);
    }

    void show(bool fatal, bool nonfatal) {
        set(parts_[first_], fatal, TestPartResult::kFatalFailure);
        set(parts_[first_ + 1], nonfatal, TestPartResult::kNonFatalFailure);
    }

private:
    static void set(TestPartResult &part, bool has_failed, TestPartResult::Type failure) {
        if (part.failed() != has_failed) {
            type_of(part) = has_failed ? failure : TestPartResult::kSuccess;
        }
    }

    std::vector<TestPartResult> &parts_;
    std::size_t first_;
};

#if defined(GTEST_HAS_DEATH_TEST) && !defined(_WIN32) && !defined(__Fuchsia__)
// A "threadsafe" death test runs the program again, up to the death test with its number. That run
// has another seed, and sees no failure to shrink, so it would come to another input. While this
// lives, death tests fork instead.
class ForkingDeathTests {
public:
    // With a seed, the run comes to the same input until one fails. Beside threads, that is better.
    explicit ForkingDeathTests(bool is_seeded) {
        if (style() == "threadsafe" && !(is_seeded && ::testing::internal::GetThreadCount() > 1)) {
            set_style("fast");
            // These must not count, nor be taken for a later one by the run that looks for it.
            count_ = &death_tests_of(current_result());
            earlier_ = std::exchange(*count_, INT_MIN);
        }
    }

    ForkingDeathTests(const ForkingDeathTests &) = delete;

    ~ForkingDeathTests() {
        if (count_) {
            set_style("threadsafe");
            *count_ = earlier_;
        }
    }

private:
#ifdef GTEST_FLAG_GET
    static std::string style() {
        return GTEST_FLAG_GET(death_test_style);
    }
    static void set_style(const char *name) {
        GTEST_FLAG_SET(death_test_style, name);
    }
#else
    static std::string style() {
        return ::testing::GTEST_FLAG(death_test_style);
    }
    static void set_style(const char *name) {
        ::testing::GTEST_FLAG(death_test_style) = name;
    }
#endif

    int *count_ = nullptr;
    int earlier_ = 0;
};
#else
struct ForkingDeathTests {
    explicit ForkingDeathTests(bool) {}
};
#endif

} // namespace vppart::detail::gtest
