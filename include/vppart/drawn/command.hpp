// One kind of call in a stateful test.
#pragma once

#include "../signature.hpp"
#include "printer.hpp"
#include "shapes.hpp"

namespace vppart {
namespace detail {

// A command with its arguments.
template <class State>
class Call {
public:
    virtual ~Call() = default;

    virtual const std::string &name() const = 0;
    virtual bool is_allowed(const State &state) const = 0;
    virtual bool run(State &state) const = 0;
    virtual bool print_arguments(Printer &printer) const = 0;
    virtual void show_arguments(vppart_case *test) const = 0;
};

template <class State>
using CallPointer = std::shared_ptr<const Call<State>>;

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

    Command(std::string name, Action action, std::vector<std::string> argument_names,
            DrawFunction<Arguments>... draw_parts)
        : parts_(new Parts{std::move(name),
                           std::move(action),
                           std::move(argument_names),
                           {},
                           {std::move(draw_parts)...}}) {}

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
        using Drawn = CallPointer<State>;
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
        std::vector<std::string> argument_names;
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

        void show_arguments(vppart_case *test) const override {
            const std::string *names = parts_->argument_names.data();
            std::apply([&](auto &...each) { (detail::show(test, *names++, each), ...); },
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
        std::move(name), action, std::vector<std::string>{name_of(parts)...},
        draw_argument<ArgumentOf<Function, index, Parts>>(parts)...);
}

} // namespace detail

namespace drawn {

// One kind of call. `function` takes a State& and a value of each of `arguments`, and returns
// nothing or a condition. An `assume` that is false skips the rest of the call.
template <class State, class Function, class... Arguments>
auto command(std::string name, Function function, const Arguments &...arguments) {
    return detail::command_of<State>(std::move(name), std::move(function),
                                     std::index_sequence_for<Arguments...>(), arguments...);
}

} // namespace drawn
} // namespace vppart
