// The test that this thread is running.
#pragma once

#include <vector>

#include "judge.hpp"

namespace vppart::detail {

// What a test tells its case only once the property has returned.
class Epilogue {
public:
    virtual ~Epilogue() = default;
    virtual void tell(vppart_case *test) const = 0;
};

// For as long as it lives, the test is this thread's. A property may itself run a check.
class RunningTest {
public:
    explicit RunningTest(vppart_case *test) : test_(test), outer_(std::exchange(own_, this)) {}
    RunningTest(const RunningTest &) = delete;
    ~RunningTest() { own_ = outer_; }

    static vppart_case *get() { return own_ ? own_->test_ : nullptr; }

    // Fails the test whatever the property returns. The first call counts.
    static void fail(const std::string &kind, const std::string &cause) {
        if (own_ && own_->failure_.outcome == VPPART_PASSED) {
            own_->failure_ = {VPPART_FAILED, kind, cause};
        }
    }

    // It does nothing for a case that is only drawn, as that of a report is.
    static void add_epilogue(vppart_case *test, std::shared_ptr<const Epilogue> epilogue) {
        if (own_ && own_->test_ == test) {
            own_->epilogues_.push_back(std::move(epilogue));
        }
    }

    static bool has_epilogue(const Epilogue *epilogue) {
        for (std::size_t index = 0; own_ && index < own_->epilogues_.size(); ++index) {
            if (own_->epilogues_[index].get() == epilogue) {
                return true;
            }
        }
        return false;
    }

    // An assertion or an exception has a kind, and says more than `fail` does.
    vppart_outcome conclude(const Verdict &returned) const {
        for (const auto &epilogue : epilogues_) {
            epilogue->tell(test_);
        }
        const bool overruled = failure_.outcome == VPPART_FAILED && returned.kind.empty();
        const Verdict &verdict = overruled ? failure_ : returned;
        return verdict.outcome == VPPART_FAILED
                   ? vppart_case_fail(test_, verdict.kind.c_str(), verdict.cause.c_str())
                   : verdict.outcome;
    }

private:
    static inline thread_local RunningTest *own_ = nullptr;
    vppart_case *test_;
    RunningTest *outer_;
    Verdict failure_;
    std::vector<std::shared_ptr<const Epilogue>> epilogues_;
};

} // namespace vppart::detail
