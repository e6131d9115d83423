// Stateful tests: a drawn list of calls, to run against a system and a model of it.
#pragma once

#include "../assertions/framework.hpp"
#include "../signature.hpp"
#include "call_counter.hpp"
#include "printer.hpp"
#include "shapes.hpp"

namespace vppart {
namespace detail {

// A command with its arguments.
template <class State>
class Call {
public:
    virtual ~Call() = default;

    // That of its command in the program.
    std::size_t place = 0;

    virtual const std::string &name() const = 0;
    virtual bool is_allowed(const State &state) const = 0;
    virtual bool run(State &state) const = 0;
    virtual bool print_arguments(Printer &printer) const = 0;
};

template <class State>
using Calls = std::vector<std::shared_ptr<const Call<State>>>;

// Whether a function that returns nothing or a condition has held.
template <class Function, class... Arguments>
bool holds(Function &function, Arguments &&...arguments) {
    if constexpr (std::is_void_v<decltype(function(arguments...))>) {
        function(arguments...);
        return true;
    } else {
        return static_cast<bool>(function(arguments...));
    }
}

// The type of a function's parameter, or `Otherwise` if that is not known.
template <class Function, std::size_t index, class Otherwise, class = void>
struct ParameterOf {
    using type = Otherwise;
};

template <class Returned, class... Parameters, std::size_t index, class Otherwise>
struct ParameterOf<std::function<Returned(Parameters...)>, index, Otherwise,
                   std::enable_if_t<(index < sizeof...(Parameters))>> {
    using type = std::decay_t<std::tuple_element_t<index, std::tuple<Parameters...>>>;
};

// As for a property, an integer that does not fit its parameter is refused: at once if it is of an
// axis, and otherwise when it is drawn.
template <class Parameter, class Part>
DrawFunction<ValueOf<Part>> draw_argument(const Part &part) {
    using Value = ValueOf<Part>;
    if constexpr (std::is_floating_point_v<Value> && std::is_integral_v<Parameter>) {
        throw_error(VPPART_INVALID_ARGUMENT,
                    "the reals of \"" + name_of(part) + "\" do not fit an integer parameter");
    } else if constexpr (!std::is_integral_v<Value> || !std::is_arithmetic_v<Parameter> ||
                         std::is_same_v<Value, Parameter>) {
        return draw_function_of(part);
    } else if constexpr (is_drawn<Part>) {
        return DrawFunction<Value>::of([part](vppart_case *test) {
            const auto number = part.template draw_as<Parameter>(test);
            return number ? detail::some(static_cast<Value>(*number)) : std::nullopt;
        });
    } else {
        part.template add_to<Parameter>(new_config().get(), 0);
        return draw_function_of(part);
    }
}

template <class State, class... Arguments>
class Command {
public:
    using Action = std::function<bool(State &, const Arguments &...)>;

    Command(std::string name, Action action, DrawFunction<Arguments>... draw_parts)
        : parts_(new Parts{std::move(name), std::move(action), {}, {std::move(draw_parts)...}}) {}

    // The same command, skipped unless `precondition` holds. That takes the state, and then all the
    // arguments or none.
    template <class Precondition>
    [[nodiscard]] Command when(Precondition precondition) const {
        const auto parts = std::make_shared<Parts>(*parts_);
        parts->preconditions.push_back(
            [precondition](const State &state, [[maybe_unused]] const Arguments &...arguments) {
                if constexpr (std::is_invocable_v<const Precondition &, const State &>) {
                    return static_cast<bool>(precondition(state));
                } else {
                    return static_cast<bool>(precondition(state, arguments...));
                }
            });
        Command narrower = *this;
        narrower.parts_ = parts;
        return narrower;
    }

    friend const std::string &name_of(const Command &command) { return command.parts_->name; }

    // The arguments lie directly in the span of the choice among commands.
    friend auto calls_of(const Command &command) {
        using Drawn = std::shared_ptr<Call<State>>;
        return DrawFunction<Drawn>::of([parts = command.parts_](vppart_case *test) {
            const auto draw = [&](const auto &...draw_part) {
                return draw_fields<std::tuple<Arguments...>>(test, draw_part...);
            };
            auto arguments = std::apply(draw, parts->draw_parts);
            return arguments ? detail::some(Drawn(new Bound(parts, std::move(*arguments))))
                             : std::nullopt;
        });
    }

private:
    struct Parts {
        std::string name;
        Action action;
        std::vector<std::function<bool(const State &, const Arguments &...)>> preconditions;
        std::tuple<DrawFunction<Arguments>...> draw_parts;
    };

    class Bound final : public Call<State> {
    public:
        Bound(std::shared_ptr<const Parts> parts, std::tuple<Arguments...> arguments)
            : parts_(std::move(parts)), arguments_(std::move(arguments)) {}

        const std::string &name() const override { return parts_->name; }

        bool is_allowed(const State &state) const override {
            for (const auto &precondition : parts_->preconditions) {
                if (!call(precondition, state)) {
                    return false;
                }
            }
            return true;
        }

        bool run(State &state) const override { return call(parts_->action, state); }

        bool print_arguments(Printer &printer) const override {
            return std::apply([&](auto &...each) { return printer.print_list("(", ")", each...); },
                              arguments_);
        }

    private:
        template <class Function, class First>
        bool call(const Function &function, First &first) const {
            return std::apply([&](auto &...each) { return function(first, each...); }, arguments_);
        }

        std::shared_ptr<const Parts> parts_;
        std::tuple<Arguments...> arguments_;
    };

    std::shared_ptr<const Parts> parts_;
};

// `draw_argument` has seen to it that an integer fits.
template <class Parameter, class Value>
decltype(auto) as_argument(const Value &value) {
    if constexpr (std::is_integral_v<Value> && std::is_arithmetic_v<Parameter>) {
        return static_cast<Parameter>(value);
    } else {
        return value;
    }
}

template <class Function, std::size_t index, class Part>
using ArgumentOf = typename ParameterOf<Signature<Function>, index + 1, ValueOf<Part>>::type;

template <class State, class Function, std::size_t... index, class... Parts>
auto command_of(std::string name, Function function, std::index_sequence<index...>,
                const Parts &...parts) {
    const auto action = [function](State &state, const ValueOf<Parts> &...values) {
        return detail::holds(function, state,
                             as_argument<ArgumentOf<Function, index, Parts>>(values)...);
    };
    return Command<State, ValueOf<Parts>...>(
        std::move(name), action, draw_argument<ArgumentOf<Function, index, Parts>>(parts)...);
}

} // namespace detail

namespace drawn {

template <class State>
class Program {
public:
    Program(detail::Calls<State> calls, std::shared_ptr<detail::CallCounter> counter)
        : calls_(std::move(calls)), counter_(std::move(counter)) {}

    // Makes the calls in order, except those whose precondition is false. If one returns false, or
    // `invariant` does before the first or after any, it fails the running test and returns false.
    // It also stops after a failed assertion of a test framework.
    template <class Invariant>
    bool run(State &state, Invariant invariant) const {
        if (!detail::holds(invariant, state)) {
            return fail("the invariant is false", " before the first call");
        }
        for (std::size_t index = 0; index < calls_.size(); ++index) {
            const detail::Call<State> &call = *calls_[index];
            if (detail::Assertions::any_failed()) {
                return false;
            }
            const bool is_made = call.is_allowed(state);
            counter_->add(call.place, is_made);
            if (!is_made) {
                continue;
            } else if (!call.run(state)) {
                return fail(call.name() + " returned false", " in call " + number(index));
            } else if (!detail::Assertions::any_failed() && !detail::holds(invariant, state)) {
                return fail("the invariant is false", " after call " + number(index));
            }
        }
        return !detail::Assertions::any_failed();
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
        bool is_whole = printer.put(program.calls_.empty() ? "no calls" : "");
        const char *separator = "";
        for (const auto &call : program.calls_) {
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

    detail::Calls<State> calls_;
    std::shared_ptr<detail::CallCounter> counter_;
};

// One kind of call. `function` takes a State& and a value of each of `arguments`, and returns
// nothing or a condition.
template <class State, class Function, class... Arguments>
auto command(std::string name, Function function, const Arguments &...arguments) {
    return detail::command_of<State>(std::move(name), std::move(function),
                                     std::index_sequence_for<Arguments...>(), arguments...);
}

// Any list of calls of the commands. It shrinks toward fewer calls, and those of earlier commands.
template <class State, class... Arguments, class... Others>
Input<Program<State>> program(detail::NameAt name,
                              const detail::Command<State, Arguments...> &first,
                              const Others &...others) {
    const detail::CallCounter::Names names(
        new std::vector<std::string>{name_of(first), name_of(others)...});
    auto call = [labels = detail::Labels(*names),
                 draw_parts =
                     std::vector{calls_of(first), calls_of(others)...}](vppart_case *test) {
        const std::size_t place = labels.draw(test);
        auto value = draw_parts[place](test);
        if (value) {
            (*value)->place = place;
        }
        vppart_draw_end(test);
        return value;
    };
    auto draws = [names, call = std::move(call)](vppart_case *test) {
        auto calls =
            detail::draw_collection<detail::Calls<State>>(test, call, 0, detail::unlimited);
        const auto counter = std::make_shared<detail::CallCounter>(names);
        detail::RunningTest::add_epilogue(test, counter);
        return std::optional<Program<State>>(std::in_place, std::move(*calls), counter);
    };
    return detail::input_of(std::move(name.text), name.site, std::move(draws));
}

} // namespace drawn
} // namespace vppart
