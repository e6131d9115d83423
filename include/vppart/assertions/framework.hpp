// Holds back the assertions of test frameworks while a property runs, and makes them its verdict.
// So they are shown for the shrunk input alone, and are not lost in an isolated process.
//
// Frameworks keep their state in globals and may be called from any thread, so this does likewise.
#pragma once

#include <algorithm>
#include <mutex>
#include <vector>

#if __has_include(<pthread.h>)
#include <pthread.h>
#endif

#include "../judge.hpp"
#include "../result.hpp"
#include "../running_test.hpp"

namespace vppart::detail {

// How many forks lie between the program's first process and this one.
inline unsigned forks = 0;

// Guards all the globals here. It is held over a fork, since a child that was forked while another
// thread held it would wait for ever.
inline std::mutex &framework_mutex() {
    static std::mutex instance;
#if __has_include(<pthread.h>) && !defined(_WIN32)
    [[maybe_unused]] static const int held_over_forks =
        pthread_atfork([] { instance.lock(); }, [] { instance.unlock(); },
                       [] {
                           ++forks;
                           instance.unlock();
                       });
#endif
    return instance;
}

// Its address tells one thread from another.
inline thread_local const char thread_mark = 0;

// What the tests of one check share. Workers use it under the mutex.
struct CheckState {
    bool is_seeded = false;
    bool skip_discards = false; // or else a skipped test passes
    bool any_skipped = false;
    unsigned forks_at_start = (static_cast<void>(framework_mutex()), forks);
    const char *first_thread = &thread_mark;
    // The line of the first GENERATE that a test has come to.
    long generating_line = 0;
};

// One of these exists for each framework that any file of the program uses together with vppart.
class Framework {
public:
    Framework(const Framework &) = delete;

    static Framework *first() { return first_; }
    Framework *next() const { return next_; }
    const char *name() const { return name_; }

    // From `divert` until `restore`, failed assertions of all threads go to Assertions::fail.
    virtual void divert(const CheckState &check) = 0;
    virtual void restore() = 0;
    // Between those, tells whether any running property has had a failed assertion of each sort.
    virtual void show_failures(bool /*fatal*/, bool /*nonfatal*/) {}
    // Runs a test, for a framework that needs more on the property's own thread.
    virtual void around(Action<void> test) { test(); }

    // The name of the running test, or "".
    virtual std::string test_name() const = 0;
    // False if `test_name` is safe only for a caller who knows that a test is running.
    virtual bool can_be_asked() const { return true; }
    // What tells the running test from others of the same name.
    virtual std::string suite_prefix() const { return ""; }

    std::string full_test_name() const {
        const std::string test = test_name();
        std::string full = suite_prefix() + test;
        const std::lock_guard lock(framework_mutex());
        for (const std::string &section : sections_) {
            full += " / " + section;
        }
        return test.empty() ? "" : full;
    }

    void enter_section(const std::string &section) {
        const std::lock_guard lock(framework_mutex());
        // Those of GIVEN and its kin are indented.
        const std::size_t start = section.find_first_not_of(' ');
        sections_.push_back(start == std::string::npos ? "" : section.substr(start));
    }

    void leave_section() {
        const std::lock_guard lock(framework_mutex());
        sections_.pop_back();
    }

    // Makes a report one assertion of the running test.
    virtual void conclude(const Report &report, Site site) = 0;
    // Marks the running test as skipped, if that can be done without ending it.
    virtual void mark_skipped() {}

protected:
    explicit Framework(const char *text) : name_(text), next_(std::exchange(first_, this)) {}
    ~Framework() = default;

private:
    static inline Framework *first_ = nullptr;
    const char *name_;
    Framework *next_;
    std::vector<std::string> sections_;
};

// The assertions of one call of a property.
class Assertions {
public:
    // What a cause has after the place of an assertion that ends its function.
    static constexpr const char *fatal_mark = " (fatal): ";

    static Verdict watch(Action<Verdict> test, CheckState &check) {
        if (!Framework::first()) {
            return test();
        }
        Assertions assertions(check);
        Verdict verdict;
        run_within(Framework::first(), [&] { verdict = test(); });
        const std::lock_guard lock(framework_mutex());
        // A framework ends a test by throwing something of its own, which is no second failure.
        const bool unwound = verdict.kind.find("TestFailureException") != std::string::npos ||
                             verdict.kind.find("TestSkipException") != std::string::npos;
        if (!assertions.cause_.empty()) {
            return {VPPART_FAILED, assertions.kind_,
                    assertions.cause_ + (unwound ? "" : verdict.cause)};
        }
        if (assertions.skipped_ && (unwound || verdict.outcome == VPPART_PASSED)) {
            check.any_skipped = true;
            // The host cannot see what an isolated test, or one in a journal, has asked for.
            if (!check.skip_discards) {
                vppart_case_notice(RunningTest::get(), "A test was skipped, and counts as a pass.");
            }
            return {check.skip_discards ? VPPART_DISCARDED : VPPART_PASSED, "", ""};
        }
        return verdict;
    }

    // Whether one has failed in the test that this thread is running.
    static bool any_failed() {
        if (!own_) {
            return false;
        }
        const std::lock_guard lock(framework_mutex());
        return !own_->cause_.empty();
    }

    // Whether this thread's test has had a fatal failure, or was skipped.
    static bool have_ended_test() {
        const std::lock_guard lock(framework_mutex());
        return own_ && (own_->has_fatal_ || own_->skipped_);
    }

    // Whether an assertion on this thread would count for a running property.
    static bool are_held() {
        const std::lock_guard lock(framework_mutex());
        return current() != nullptr;
    }

    static bool are_of_this_thread() { return own_ != nullptr; }

    static bool are_isolated() { return own_ && own_->check_.forks_at_start != forks; }

    // Catch2 keeps one GENERATE's value for the whole check, and runs the check again for the next.
    // It cannot do that for two, nor from another process or thread.
    static bool may_generate_at(long line) {
        if (!own_ || are_isolated() || own_->check_.first_thread != &thread_mark) {
            return !own_;
        }
        long &first = own_->check_.generating_line;
        first = first ? first : line;
        return first == line;
    }

    // Returns false if no property is running.
    static bool fail(const char *framework, const char *file, long line, bool fatal,
                     const std::string &text) {
        const std::lock_guard lock(framework_mutex());
        Assertions *self = current();
        if (self && self->cause_.size() < VPPART_CAUSE_SIZE) {
            const std::string place = (file ? file : "unknown file") + (":" + std::to_string(line));
            if (self->cause_.empty()) {
                self->kind_ = opening_of_kind(framework) + place;
            }
            self->cause_ += place + (fatal ? fatal_mark : ": ") + text + "\n";
        }
        if (self) {
            (fatal ? self->has_fatal_ : self->has_nonfatal_) = true;
            show_failures();
        }
        return self != nullptr;
    }

    static bool skip() {
        const std::lock_guard lock(framework_mutex());
        return current() && (current()->skipped_ = true);
    }

    static std::string opening_of_kind(const char *framework) {
        return std::string(framework) + " assertion at ";
    }

private:
    explicit Assertions(CheckState &check) : check_(check), outer_(std::exchange(own_, this)) {
        const std::lock_guard lock(framework_mutex());
        running().push_back(this);
        for (Framework *each = Framework::first(); each && running().size() == 1;
             each = each->next()) {
            each->divert(check);
        }
    }

    ~Assertions() {
        const std::lock_guard lock(framework_mutex());
        running().erase(std::find(running().begin(), running().end(), this));
        show_failures();
        for (Framework *each = Framework::first(); each && running().empty(); each = each->next()) {
            each->restore();
        }
        own_ = outer_;
    }

    static void show_failures() {
        bool fatal = false, nonfatal = false;
        for (const Assertions *each : running()) {
            fatal = fatal || each->has_fatal_;
            nonfatal = nonfatal || each->has_nonfatal_;
        }
        for (Framework *each = Framework::first(); each; each = each->next()) {
            each->show_failures(fatal, nonfatal);
        }
    }

    static void run_within(Framework *framework, Action<void> test) {
        framework ? framework->around([&] { run_within(framework->next(), test); }) : test();
    }

    // A thread that runs no property is taken for a helper of the latest to start.
    static Assertions *current() { return own_ || running().empty() ? own_ : running().back(); }

    static std::vector<Assertions *> &running() {
        static std::vector<Assertions *> instance;
        return instance;
    }

    static inline thread_local Assertions *own_ = nullptr;
    CheckState &check_;
    Assertions *outer_;
    std::string kind_;
    std::string cause_;
    bool has_fatal_ = false;
    bool has_nonfatal_ = false;
    bool skipped_ = false;
};

} // namespace vppart::detail
