// Stateful tests: a drawn list of calls, to run against a system and a model of it.
#pragma once

#include "../assertions/framework.hpp"
#include "command.hpp"

namespace vppart {
namespace detail {

template <class State>
struct Commands {
    Labels names;
    std::vector<DrawFunction<CallPointer<State>>> draw_calls;
};

// What the copies of a drawn program share. On the thread of its test, the library leads it from
// call to call. Anywhere else it runs as it was drawn, and its test tells the library afterwards.
template <class State>
class Calls final : public Epilogue {
public:
    std::vector<CallPointer<State>> list;

    Calls(std::shared_ptr<const Commands<State>> commands, vppart_case *test)
        : commands_(std::move(commands)), number_(commands_->names.draw_program(test)) {
        for (std::size_t command = 0; vppart_draw_call(test, &command);) {
            if (auto call = commands_->draw_calls[command](test)) {
                list.push_back(std::move(*call));
            }
        }
    }

    // Goes back to the first call. It returns the test's case, or null on any other thread.
    vppart_case *rewind() {
        vppart_case *test = RunningTest::has_epilogue(this) ? RunningTest::get() : nullptr;
        vppart_case_rewind_program(test, number_);
        return test;
    }

    // Begins call `index`, or another in its place, and returns whether that is allowed.
    bool begin(vppart_case *test, std::size_t index, const State &state) {
        std::size_t command = 0;
        vppart_case_next_call(test, number_, &command);
        while (!list[index]->is_allowed(state)) {
            if (!vppart_case_skip_call(test, true)) {
                return remember(test, index, false);
            }
            vppart_case_next_call(test, number_, &command);
            auto other = commands_->draw_calls[command](test);
            if (!other) {
                return false;
            }
            list[index] = std::move(*other);
        }
        show(test, index);
        return remember(test, index, true);
    }

    // For a call that has begun, and that `assume` has cut short.
    void skip(vppart_case *test, std::size_t index) {
        vppart_case_skip_call(test, false);
        if (!test) {
            const std::lock_guard lock(framework_mutex());
            if (made_elsewhere_.size() == index + 1) {
                made_elsewhere_.back() = false;
            }
        }
    }

    void end(vppart_case *test) const {
        std::size_t command = 0;
        vppart_case_next_call(test, number_, &command);
    }

    void tell(vppart_case *test) const override {
        vppart_case_rewind_program(test, number_);
        for (std::size_t index = 0, command = 0; index < made_elsewhere_.size(); ++index) {
            vppart_case_next_call(test, number_, &command);
            made_elsewhere_[index] ? show(test, index) : void(vppart_case_skip_call(test, false));
        }
        if (!list.empty() && made_elsewhere_.size() == list.size()) {
            end(test);
        }
    }

private:
    void show(vppart_case *test, std::size_t index) const {
        if (vppart_case_wants_text(test)) {
            list[index]->show_arguments(test);
        }
    }

    bool remember(const vppart_case *test, std::size_t index, bool is_made) {
        if (!test) {
            const std::lock_guard lock(framework_mutex());
            if (made_elsewhere_.size() == index) {
                made_elsewhere_.push_back(is_made);
            }
        }
        return is_made;
    }

    std::shared_ptr<const Commands<State>> commands_;
    std::size_t number_;
    // Whether each call was made, as far as a run on another thread has come.
    std::vector<char> made_elsewhere_;
};

} // namespace detail

namespace drawn {

template <class State>
class Program {
public:
    explicit Program(std::shared_ptr<detail::Calls<State>> calls) : calls_(std::move(calls)) {}

    // Makes the calls in order, except those whose precondition is false. If one returns false, or
    // `invariant` does before the first or after any, it fails the running test and returns false.
    // It also stops after a failed assertion of a test framework.
    template <class Invariant>
    bool run(State &state, Invariant invariant) const {
        vppart_case *test = calls_->rewind();
        if (!detail::holds(invariant, state)) {
            return fail("the invariant is false", " before the first call");
        }
        for (std::size_t index = 0; index < calls_->list.size(); ++index) {
            if (detail::Assertions::any_failed()) {
                return false;
            } else if (!calls_->begin(test, index, state)) {
                continue;
            }
            const detail::Call<State> &call = *calls_->list[index];
            const auto held =
                detail::unless_discarded([&] { return std::optional(call.run(state)); });
            if (!held) {
                calls_->skip(test, index);
            } else if (!*held) {
                return fail(call.name() + " returned false", " in call " + number(index));
            } else if (!detail::Assertions::any_failed() && !detail::holds(invariant, state)) {
                return fail("the invariant is false", " after call " + number(index));
            }
        }
        if (detail::Assertions::any_failed()) {
            return false;
        }
        calls_->end(test);
        return true;
    }

    bool run(State &state) const {
        return run(state, [](const State &) {});
    }

    // One call a line, with "..." for arguments that cannot be printed.
    friend std::ostream &operator<<(std::ostream &out, const Program &program) {
        detail::Printer printer;
        print_own(printer, program);
        return out << printer.text;
    }

    friend bool print_own(detail::Printer &printer, const Program &program) {
        bool is_whole = printer.put(program.calls_->list.empty() ? "no calls" : "");
        const char *separator = "";
        for (const auto &call : program.calls_->list) {
            printer.put(std::exchange(separator, "\n") + call->name());
            if (!call->print_arguments(printer)) {
                printer.put("...)");
                is_whole = false;
            }
        }
        return is_whole;
    }

private:
    static std::string number(std::size_t index) { return std::to_string(index + 1); }

    static bool fail(const std::string &kind, const std::string &place) {
        detail::RunningTest::fail(kind, kind + place);
        return false;
    }

    std::shared_ptr<detail::Calls<State>> calls_;
};

// Any list of calls of the commands. It shrinks toward fewer calls, and those of earlier commands.
template <class State, class... Arguments, class... Others>
Input<Program<State>> program(detail::NameAt name,
                              const detail::Command<State, Arguments...> &first,
                              const Others &...others) {
    const std::shared_ptr<const detail::Commands<State>> commands(
        new detail::Commands<State>{detail::Labels({name_of(first), name_of(others)...}),
                                    {calls_of(first), calls_of(others)...}});
    auto draws = [commands](vppart_case *test) {
        const auto calls = std::make_shared<detail::Calls<State>>(commands, test);
        detail::RunningTest::add_epilogue(test, calls);
        return std::optional<Program<State>>(std::in_place, calls);
    };
    return detail::input_of(std::move(name.text), name.site, std::move(draws));
}

} // namespace drawn
} // namespace vppart
