// How often the commands of one drawn program ran.
#pragma once

#include <atomic>
#include <vector>

#include "../running_test.hpp"

namespace vppart::detail {

// The program and its test share it, since the property may run the program on any thread.
class CallCounter final : public Epilogue {
public:
    using Names = std::shared_ptr<const std::vector<std::string>>;

    explicit CallCounter(Names names) : names_(std::move(names)), calls_(names_->size()) {}

    void add(std::size_t command, bool is_made) {
        ++(is_made ? calls_[command].made : calls_[command].skipped);
    }

    void tell(vppart_case *test) const override {
        for (std::size_t place = 0; place < calls_.size(); ++place) {
            vppart_case_count_calls(test, (*names_)[place].c_str(), place, calls_[place].made,
                                    calls_[place].skipped);
        }
    }

private:
    struct Count {
        std::atomic<std::size_t> made{0}, skipped{0};
    };

    Names names_;
    std::vector<Count> calls_;
};

} // namespace vppart::detail
