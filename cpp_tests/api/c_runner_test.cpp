// The corners of the runner's C interface, which vppart.hpp never reaches.
#include "support.hpp"

#include <cmath>
#include <cstdlib>
#include <cstring>
#include <string>

#include <unistd.h>

namespace {

class CRunner : public testing::Test {
protected:
    CRunner() { EXPECT_EQ(vppart_config_add_int(config, "n", 0, 10000), VPPART_OK); }

    ~CRunner() override {
        vppart_report_free(report);
        vppart_runner_free(runner);
        vppart_config_free(config);
    }

    vppart_status check(vppart_property_fn property) {
        return vppart_check(config, "name", property, nullptr, &report);
    }

    vppart_config *config = vppart_config_new();
    vppart_runner *runner = nullptr;
    vppart_report *report = nullptr;
    vppart_value value{};
};

testing::AssertionResult invalid(vppart_status status, const char *part) {
    if (status != VPPART_INVALID_ARGUMENT) {
        return testing::AssertionFailure() << "the status is " << status;
    }
    return says(vppart_last_error(), part);
}

TEST_F(CRunner, APropertyCanGiveUpWithOrWithoutIsolation) {
    for (const double timeout : {0.0, 60.0}) {
        ASSERT_EQ(vppart_config_set_isolation(config, timeout), VPPART_OK);
        EXPECT_EQ(check([](auto...) { return -7; }), VPPART_CALLBACK_ERROR);
        EXPECT_TRUE(says(vppart_last_error(), "returning -7"));
        EXPECT_EQ(report, nullptr);
    }
}

TEST_F(CRunner, OneIsolatedCallSaysHowItEnded) {
    std::string cause(VPPART_CAUSE_SIZE, 'x');
    int calls = 0;
    const auto ending = [&](void (*call)(void *), double timeout) {
        EXPECT_EQ(vppart_call_isolated(call, nullptr, &calls, timeout, cause.data()), VPPART_OK);
        return std::string(cause.c_str());
    };
    const auto count = [](void *counter) { ++*static_cast<int *>(counter); };
    EXPECT_EQ(ending(count, 60), "");
    EXPECT_EQ(calls, 0);
    EXPECT_EQ(ending([](void *) { std::abort(); }, 60), "the test crashed with SIGABRT");
    EXPECT_EQ(ending([](void *) { std::exit(3); }, 60), "the test exited with status 3");
    EXPECT_EQ(ending([](void *) { pause(); }, 0.05), "the test timed out after 50ms");

    EXPECT_TRUE(invalid(vppart_call_isolated(nullptr, nullptr, &calls, 60, cause.data()), "call"));
    EXPECT_TRUE(invalid(vppart_call_isolated(count, nullptr, &calls, 0, cause.data()), "timeout"));
    EXPECT_TRUE(invalid(vppart_call_isolated(count, nullptr, &calls, 60, nullptr), "cause"));
    EXPECT_TRUE(says(cause.c_str(), "timed out"));
}

TEST_F(CRunner, ACauseMayFillItsBuffer) {
    const auto fills = [](const vppart_value *, size_t, char *cause, void *) {
        std::memset(cause, 'x', VPPART_CAUSE_SIZE);
        return VPPART_FAILED;
    };
    ASSERT_EQ(check(fills), VPPART_OK);
    EXPECT_EQ(vppart_report_cause(report), std::string(VPPART_CAUSE_SIZE - 1, 'x'));
}

TEST_F(CRunner, RefusesBadArgumentsAndGoesOn) {
    EXPECT_TRUE(invalid(check(nullptr), "property is NULL"));
    EXPECT_TRUE(invalid(vppart_config_set_max_seconds(config, NAN), "NaN"));
    EXPECT_TRUE(invalid(vppart_config_set_isolation(config, -1), "-1"));
    EXPECT_TRUE(invalid(vppart_runner_new(config, nullptr, &runner), "name is NULL"));
    ASSERT_EQ(vppart_runner_new(config, "", &runner), VPPART_OK);
    EXPECT_TRUE(invalid(vppart_runner_ask(runner, &value, 0), "room for 1"));
    EXPECT_TRUE(invalid(vppart_runner_report(runner, &report), "no report yet"));

    while (vppart_runner_ask(runner, &value, 1) == VPPART_OK) {
        EXPECT_TRUE(invalid(vppart_runner_tell(runner, 3, nullptr), "outcome is 3"));
        ASSERT_EQ(vppart_runner_tell(runner, value.i64 < 4242, nullptr), VPPART_OK);
    }
    EXPECT_EQ(vppart_runner_ask(runner, &value, 1), VPPART_EXHAUSTED);
    ASSERT_EQ(vppart_runner_report(runner, &report), VPPART_OK);
    bool flag = false;
    EXPECT_TRUE(
        invalid(vppart_report_extent(report, 1, &flag, &value, &value, &flag), "axis is 1"));
    EXPECT_EQ(vppart_report_input(report, &value, 1), VPPART_OK);
    EXPECT_EQ(value.i64, 4242);
}

TEST_F(CRunner, ANullReportIsNoPass) {
    EXPECT_FALSE(vppart_report_passed(nullptr));
    EXPECT_STREQ(vppart_report_text(nullptr), "");
}

} // namespace
