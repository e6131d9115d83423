// What a stateful test says of commands that did not run, or whose arguments do not fit.
#include <thread>

#include "support.hpp"

namespace {

auto counting_from(int least_to_open, int least_to_write) {
    const auto counting = [](const char *name, int least) {
        return vppart::drawn::command<int>(name, [](int &n) { ++n; }).when([least](int n) {
            return n >= least;
        });
    };
    return vppart::drawn::program("calls", counting("open", least_to_open),
                                  counting("write", least_to_write));
}

template <class Calls>
auto run_on_a_thread(const Calls &calls) {
    return vppart::check(seeded().strategy("hunt").max_tests(20), calls,
                         [](const vppart::drawn::Program<int> &program) {
                             int state = 0;
                             std::thread([&] { program.run(state); }).join();
                         });
}

} // namespace

TEST(Programs, tell_of_commands_that_never_ran) {
    EXPECT_TRUE(run_on_a_thread(counting_from(0, 1)).notices().empty());
    EXPECT_TRUE(says(run_on_a_thread(counting_from(0, 10000)).notices().at(0), "\"write\" never"));
    EXPECT_TRUE(refuses([] { return run_on_a_thread(counting_from(1, 1)); },
                        VPPART_TOO_MANY_REJECTIONS, "no command ever ran"));
}

TEST(Programs, do_not_count_a_call_that_assume_skips_on_another_thread) {
    const auto calls = vppart::drawn::program(
        "calls", vppart::drawn::command<int>("open", [](int &) {}),
        vppart::drawn::command<int>("write", [](int &) { vppart::assume(false); }));
    const auto notices = run_on_a_thread(calls).notices();
    ASSERT_EQ(notices.size(), 1u);
    EXPECT_TRUE(says(notices[0], "\"write\" never"));
}

TEST(Programs, refuse_an_argument_that_does_not_fit) {
    const auto put = [](const auto &number) {
        return vppart::drawn::command<int>(
            "put", [](int &, std::uint8_t) {}, number);
    };
    const auto up_to = [](int most) { return vppart::integer("b", 1, most); };
    EXPECT_TRUE(run_on_a_thread(vppart::drawn::program("calls", put(up_to(255)))));
    EXPECT_TRUE(refuses([&] { return put(up_to(256)); }, VPPART_INVALID_ARGUMENT, "does not fit"));
    const vppart::drawn::Input<int> drawn = up_to(9999);
    EXPECT_TRUE(says(run_on_a_thread(vppart::drawn::program("calls", put(drawn))).message(),
                     "256 does not fit"));
}
