// The calls on cases, as C makes them: those that vppart.hpp never reaches, and their corners.
#include "support.hpp"

#include <unistd.h>

#include <cstdio>
#include <fstream>

namespace {

class CCases : public testing::Test {
protected:
    CCases() {
        EXPECT_EQ(vppart_config_add_any_int(config, "n", 12, false), VPPART_OK);
        EXPECT_EQ(vppart_config_add_input(config, "x"), VPPART_OK);
        EXPECT_EQ(vppart_config_set_announce(config, false), VPPART_OK);
    }

    ~CCases() override {
        vppart_report_free(report);
        vppart_runner_free(runner);
        vppart_config_free(config);
    }

    static vppart_outcome is_small(vppart_case *test, void *) {
        const double x = vppart_draw_real(test, 0, 100);
        if (!vppart_case_end_input(test, vppart_case_wants_text(test) ? "a real" : nullptr)) {
            return VPPART_DISCARDED;
        }
        vppart_case_label(test, "any");
        vppart_case_target(test, x);
        return x < 42 ? VPPART_PASSED : vppart_case_fail(test, "large", "42 or more");
    }

    vppart_status check(vppart_case_fn property) {
        vppart_report_free(std::exchange(report, nullptr));
        return vppart_check_cases(config, "name", property, config, &report);
    }

    double failing_real() {
        vppart_case *failure = nullptr;
        EXPECT_EQ(vppart_report_case(report, 0, &failure), VPPART_OK);
        const double x = vppart_draw_real(failure, 0, 100);
        vppart_case_free(failure);
        return x;
    }

    vppart_config *config = vppart_config_new();
    vppart_runner *runner = nullptr;
    vppart_report *report = nullptr;
};

TEST_F(CCases, ANullCaseGivesWhatTheHeaderSays) {
    std::size_t len = 9;
    vppart_value value;
    value.u64 = 9;
    EXPECT_EQ(vppart_draw_int(nullptr, -3, 5), -3);
    EXPECT_EQ(vppart_draw_uint(nullptr, 3, 5), 3u);
    EXPECT_EQ(vppart_draw_real(nullptr, 0.5, 1), 0.5);
    EXPECT_STREQ(vppart_draw_text(nullptr, nullptr, 0, 2, 5, nullptr), "");
    EXPECT_NE(vppart_draw_bytes(nullptr, 2, 5, &len), nullptr);
    EXPECT_EQ(len, 0u);
    vppart_draw_axis(nullptr, config, 0, &value);
    EXPECT_EQ(value.u64, 0u);
    EXPECT_EQ(vppart_draw_choice(nullptr, nullptr, 3), 0u);
    EXPECT_FALSE(vppart_draw_more(nullptr) || vppart_case_end_input(nullptr, nullptr));
    EXPECT_EQ(vppart_case_values(nullptr), nullptr);
    EXPECT_EQ(vppart_case_hash(nullptr), 0u);
    EXPECT_EQ(vppart_case_fail(nullptr, nullptr, nullptr), VPPART_FAILED);
}

TEST_F(CCases, AWrongArgumentEndsTheRun) {
    const auto without_out = [](vppart_case *test, void *axes) {
        vppart_draw_axis(test, static_cast<vppart_config *>(axes), 0, nullptr);
        EXPECT_FALSE(vppart_case_is_valid(test));
        return VPPART_PASSED;
    };
    EXPECT_EQ(check(without_out), VPPART_INVALID_ARGUMENT);
    EXPECT_TRUE(says(vppart_last_error(), "out is NULL"));
}

TEST_F(CCases, ATestThatIsNotValidCannotFail) {
    const auto never_valid = [](vppart_case *test, void *) {
        vppart_draw_filter(test);
        do {
            vppart_draw_uint(test, 0, 1000);
        } while (vppart_draw_reject(test));
        return vppart_case_fail(test, nullptr, nullptr);
    };
    EXPECT_EQ(check(never_valid), VPPART_TOO_MANY_REJECTIONS);
}

TEST_F(CCases, WaitingIsNotAFullCapacity) {
    ASSERT_EQ(vppart_config_set_workers(config, 2), VPPART_OK);
    ASSERT_EQ(vppart_config_set_max_failures(config, 2), VPPART_OK);
    ASSERT_EQ(vppart_runner_new(config, "name", &runner), VPPART_OK);
    vppart_case *first = nullptr, *second = nullptr, *third = nullptr;
    ASSERT_EQ(vppart_runner_ask_case(runner, &first), VPPART_OK);
    ASSERT_EQ(vppart_runner_ask_case(runner, &second), VPPART_OK);
    EXPECT_EQ(vppart_runner_ask_case(runner, &third), VPPART_WAIT);
    EXPECT_EQ(third, nullptr);
    const char *text = nullptr;
    ASSERT_EQ(vppart_runner_describe(runner, &text), VPPART_OK);
    EXPECT_TRUE(says(text, "VPPART_SEED="));
    // The runner frees the cases that are in flight, and this must not.
    vppart_case_free(first);
    vppart_runner_free(std::exchange(runner, nullptr));

    vppart_config_free(std::exchange(config, vppart_config_new()));
    ASSERT_EQ(vppart_config_add_any_real(config, "x"), VPPART_OK);
    ASSERT_EQ(vppart_config_set_capacity(config, 1), VPPART_OK);
    ASSERT_EQ(vppart_config_set_fixed_capacity(config, true), VPPART_OK);
    ASSERT_EQ(vppart_runner_new(config, "name", &runner), VPPART_OK);
    ASSERT_EQ(vppart_runner_ask_case(runner, &first), VPPART_OK);
    vppart_value value;
    EXPECT_EQ(vppart_runner_ask(runner, &value, 1), VPPART_WAIT);
    ASSERT_EQ(vppart_runner_tell_case(runner, first, VPPART_PASSED), VPPART_OK);
    EXPECT_EQ(vppart_runner_ask_case(runner, &first), VPPART_FULL);
}

TEST_F(CCases, IsolationForksThroughTheCallersFunction) {
    int forks = 0;
    const auto counting = [](void *count) -> std::int32_t {
        ++*static_cast<int *>(count);
        return fork();
    };
    ASSERT_EQ(vppart_config_set_isolation(config, 60), VPPART_OK);
    ASSERT_EQ(vppart_config_use_fork(config, counting, &forks), VPPART_OK);
    ASSERT_EQ(check(is_small), VPPART_OK);
    EXPECT_GT(forks, 0);
    EXPECT_EQ(failing_real(), 42);
}

TEST_F(CCases, ARunKeepsAJournalAndWritesAPage) {
    const std::string path = testing::TempDir() + "c_cases_" + std::to_string(getpid());
    const std::string journal = path + ".journal", page = path + ".html";
    ASSERT_EQ(vppart_config_set_journal(config, journal.c_str()), VPPART_OK);
    ASSERT_EQ(vppart_config_set_html(config, page.c_str()), VPPART_OK);
    ASSERT_EQ(vppart_config_add_former_name(config, "former"), VPPART_OK);
    ASSERT_EQ(check(is_small), VPPART_OK);
    // It would give up if it were called.
    ASSERT_EQ(check([](vppart_case *, void *) { return -1; }), VPPART_OK);
    EXPECT_EQ(failing_real(), 42);
    const char *label = nullptr;
    std::uint64_t tests = 0;
    ASSERT_EQ(vppart_report_label(report, 0, &label, &tests), VPPART_OK);
    EXPECT_STREQ(label, "any");
    EXPECT_EQ(std::remove(journal.c_str()) | std::remove(page.c_str()), 0);
}

TEST_F(CCases, AFuzzersBytesAreShrunk) {
    const std::string path = testing::TempDir() + "c_cases_" + std::to_string(getpid());
    const auto fails = [](vppart_case *test, void *) -> vppart_outcome {
        vppart_draw_real(test, 0, 100);
        return vppart_case_end_input(test, nullptr) ? VPPART_FAILED : VPPART_DISCARDED;
    };
    const std::uint8_t bytes[] = "any bytes stand for some input";
    vppart_outcome outcome = VPPART_PASSED;
    ASSERT_EQ(vppart_fuzz(config, fails, nullptr, bytes, sizeof bytes, &outcome), VPPART_OK);
    EXPECT_EQ(outcome, VPPART_FAILED);
    std::ofstream(path) << bytes;
    ASSERT_EQ(vppart_config_set_fuzzer_input(config, path.c_str()), VPPART_OK);
    ASSERT_EQ(check(fails), VPPART_OK);
    EXPECT_EQ(failing_real(), 0);
    EXPECT_EQ(std::remove(path.c_str()), 0);
}

} // namespace
