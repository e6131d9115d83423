// A fixture of GoogleTest that is made anew for each input. See VPPART_PROPERTY_F.
#pragma once

#include "gtest.hpp"

namespace vppart::detail {

// The test that GoogleTest knows. It has the set-up of the fixture's suite, and none of its
// members.
template <class Fixture>
struct SuiteOf : ::testing::Test {
    using Suite = ::testing::internal::SuiteApiResolver<Fixture>;

    static void SetUpTestSuite() { call(Suite::GetSetUpCaseOrSuite(__FILE__, __LINE__)); }
    static void TearDownTestSuite() { call(Suite::GetTearDownCaseOrSuite(__FILE__, __LINE__)); }

private:
    static void call(void (*function)()) { function ? function() : void(); }
};

// Through the base class, since a fixture may make its own private.
struct FixtureHooks : ::testing::Test {
    static void set_up(::testing::Test &fixture) { (fixture.*&FixtureHooks::SetUp)(); }
    static void tear_down(::testing::Test &fixture) { (fixture.*&FixtureHooks::TearDown)(); }
};

template <class Fixture>
struct FreshFixture : Fixture {
    void TestBody() override {}
};

inline namespace VPPART_BY_EXCEPTIONS {

// As GoogleTest runs a test's body: the fixture is torn down however its set-up has ended.
inline void run_in_fixture(::testing::Test &fixture, Action<void> property) {
    const auto set_up_and_run = [&] {
        FixtureHooks::set_up(fixture);
        if (!Assertions::have_ended_test()) {
            property();
        }
    };
#ifdef VPPART_HAS_EXCEPTIONS
    try {
        set_up_and_run();
    } catch (...) {
        FixtureHooks::tear_down(fixture);
        throw;
    }
#else
    set_up_and_run();
#endif
    FixtureHooks::tear_down(fixture);
}

} // namespace VPPART_BY_EXCEPTIONS

// A fixture saves and restores GoogleTest's flags, which workers must not do at once.
inline std::mutex fixture_mutex;

template <class Fixture, class... Parameters>
auto with_fresh_fixture(void (Fixture::*property)(Parameters...)) {
    return [property](Parameters... input) {
        const auto destroy = [](Fixture *old) {
            const std::lock_guard lock(fixture_mutex);
            delete old;
        };
        std::unique_lock lock(fixture_mutex);
        const std::unique_ptr<Fixture, decltype(destroy)> fixture(new Fixture(), destroy);
        lock.unlock();
        run_in_fixture(*fixture, [&] { (*fixture.*property)(std::forward<Parameters>(input)...); });
    };
}

} // namespace vppart::detail
