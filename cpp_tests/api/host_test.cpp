// What depends on the state of the host process: its locale, its signals and its streams.
#include "support.hpp"

#include <sys/wait.h>

#include <cassert>
#include <clocale>
#include <csignal>
#include <thread>

using namespace std::chrono_literals;
using namespace vppart;

namespace {

template <class Fate>
auto meeting(Fate fate) {
    const auto result = check(seeded().isolation(60s), integer("n", 0, 10000), [&](int n) {
        if (n >= 4242) {
            fate(n);
        }
    });
    EXPECT_EQ(result.input(), std::tuple(4242));
    EXPECT_EQ(waitpid(-1, nullptr, WNOHANG), -1) << "a child is left";
    return result.cause();
}

TEST(Isolation, TurnsCrashesAndExceptionsIntoFailures) {
    EXPECT_EQ(meeting([](int) { std::raise(SIGSEGV); }), "the test crashed with SIGSEGV");
    EXPECT_EQ(meeting([](int) { throw "up"; }), "threw: up");
#ifndef NDEBUG
    EXPECT_TRUE(says(meeting([](int n) { assert(n < 0); }), "n < 0"));
#endif
}

TEST(Isolation, TurnsAHangIntoAFailure) {
    const auto result = check(Options().isolation(500ms), boolean("hangs"),
                              [](bool hangs) { std::this_thread::sleep_for(hangs ? 1h : 0h); });
    EXPECT_EQ(result.input(), std::tuple(true));
    EXPECT_EQ(result.cause(), "the test timed out after 500ms");
}

TEST(Isolation, WritesBufferedOutputOnce) {
    std::FILE *file = std::tmpfile();
    std::fputs("parent ", file);
    EXPECT_TRUE(
        check(Options().isolation(60s), boolean("b"), [&](bool) { std::fputs("child ", file); }));
    char text[64] = "";
    std::rewind(file);
    EXPECT_STREQ(std::fgets(text, sizeof text, file), "parent child child ");
    std::fclose(file);
}

// `make test-cpp` builds this locale and points LOCPATH at it.
TEST(Locale, ADecimalCommaChangesNoReportAndNoReplay) {
    const auto run = [] {
        return check(seeded(), real("x", 0.0, 1e4), choice("scale", {1234.5}), choice("n", {10000}),
                     [](double x, double, int) { return x < 1234.25 || x > 1234.75; });
    };
    const Variable tests("VPPART_TESTS", "1.0e5");
    const auto usual = run();
    ASSERT_FALSE(usual.passed());

    std::locale::global(std::locale("de_DE.ISO-8859-1"));
    EXPECT_STREQ(std::localeconv()->decimal_point, ",");
    const auto german = run();
    const Variable replay("VPPART_REPLAY", usual.replay());
    const auto replayed = run();
    std::locale::global(std::locale::classic());

    EXPECT_TRUE(says(german.message(), "x = 1234.3"));
    EXPECT_EQ(german.message(), usual.message());
    EXPECT_EQ(german.json(), usual.json());
    EXPECT_EQ(replayed.input(), usual.input());
    EXPECT_EQ(replayed.tests(), 1u);
}

} // namespace

// glibc's newlocale never frees its copy of LOCPATH.
extern "C" const char *__lsan_default_suppressions() {
    return "leak:__argz_add_sep";
}
