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

template <class Fixture>
struct FreshFixture : Fixture {
    void TestBody() override {}

    // As GoogleTest runs a test's body.
    void vppart_run(Action<void> property) {
        this->SetUp();
#ifdef VPPART_HAS_EXCEPTIONS
        try {
            Assertions::have_ended_test() ? void() : property();
        } catch (...) {
            this->TearDown();
            throw;
        }
#else
        Assertions::have_ended_test() ? void() : property();
#endif
        this->TearDown();
    }
};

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
        fixture->vppart_run([&] { (*fixture.*property)(std::forward<Parameters>(input)...); });
    };
}

} // namespace vppart::detail
