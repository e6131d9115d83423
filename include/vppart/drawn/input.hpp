// An input that is drawn piece by piece, and those that are made from another.
#pragma once

#include <optional>

#include "../axis.hpp"

namespace vppart::detail {

// Draws a T, or gives nothing if the test is no longer valid. Its spans then need not be ended.
// Copies share one function, which workers call at once. It compiles quicker than a std::function.
template <class T>
class DrawFunction {
public:
    using Function = std::optional<T> (*)(const void *state, vppart_case *test);

    DrawFunction(Function function, std::shared_ptr<const void> state)
        : function_(function), state_(std::move(state)) {}

    template <class Draws>
    static DrawFunction of(Draws draws) {
        const Function call = [](const void *state, vppart_case *test) -> std::optional<T> {
            return (*static_cast<const Draws *>(state))(test);
        };
        void (*const destroy)(const void *) = [](const void *state) {
            delete static_cast<const Draws *>(state);
        };
        return {call, {static_cast<const void *>(new Draws(std::move(draws))), destroy}};
    }

    std::optional<T> operator()(vppart_case *test) const { return function_(state_.get(), test); }

private:
    Function function_;
    std::shared_ptr<const void> state_;
};

// Unlike a conversion, it also wraps a value that is an optional itself.
template <class T>
std::optional<std::decay_t<T>> some(T &&value) {
    return std::optional<std::decay_t<T>>(std::in_place, std::forward<T>(value));
}

template <class Part>
DrawFunction<ValueOf<Part>> draw_function_of(const Part &part);

// What every function of vppart::drawn returns. It can stand wherever an axis can.
template <class T>
class Input : public Combinable<Input<T>> {
public:
    using value_type = T;

    // Any axis of the same type.
    template <class Axis, class = std::enable_if_t<std::is_same_v<ValueOf<Axis>, T>>>
    Input(const Axis &axis) : Input(name_of(axis), draw_function_of(axis), axis.site()) {}

    // `numbers` is null, or a lasting config whose one axis gives the same values as `draw_part`.
    Input(std::string text, DrawFunction<T> draw_part, Site where,
          const vppart_config *numbers = nullptr)
        : Combinable<Input>(std::move(text), where), draw_(std::move(draw_part)),
          numbers_(numbers) {}

    friend const vppart_config *numbers_of(const Input &input) { return input.numbers_; }

    template <class Parameter>
    void add_to(vppart_config *config, std::size_t) const {
        require(vppart_config_add_input(config, this->name()));
    }

    // Only now can it be known whether a number fits its parameter.
    template <class Parameter>
    std::optional<Parameter> draw_as(vppart_case *test) const {
        if constexpr (std::is_same_v<Parameter, T>) {
            return draw_(test);
        } else {
            const std::optional<T> number = draw_(test);
            if (!number || !vppart_case_is_valid(test)) {
                return std::nullopt;
            }
            if (!detail::fits<Parameter>(*number)) {
                this->template refuse_misfit<Parameter>(std::to_string(*number), "its parameter");
            }
            return detail::convert<Parameter>(*number);
        }
    }

private:
    template <class Part>
    friend DrawFunction<ValueOf<Part>> draw_function_of(const Part &part);

    DrawFunction<T> draw_;
    const vppart_config *numbers_;
};

template <class T>
constexpr bool is_drawn = false;

template <class T>
constexpr bool is_drawn<Input<T>> = true;

template <class Part>
DrawFunction<ValueOf<Part>> draw_function_of(const Part &part) {
    if constexpr (is_drawn<Part>) {
        return part.draw_;
    } else {
        return DrawFunction<ValueOf<Part>>::of([part, config = config_of(part)](vppart_case *test) {
            vppart_value value;
            vppart_draw_axis(test, config.get(), 0, &value);
            return detail::some(part.decode(value));
        });
    }
}

// One value of a part that may never be drawn again, so that nothing is worth keeping. As in
// draw_valid, a test that is not valid gets none.
template <class Part>
std::optional<ValueOf<Part>> draw_once(vppart_case *test, const Part &part) {
    if constexpr (is_drawn<Part>) {
        std::optional<ValueOf<Part>> value = part.template draw_as<ValueOf<Part>>(test);
        if (!vppart_case_is_valid(test)) {
            value.reset();
        }
        return value;
    } else {
        vppart_value value;
        if (!draw_directly(part, test, value)) {
            vppart_draw_axis(test, config_of(part).get(), 0, &value);
        }
        return vppart_case_is_valid(test) ? detail::some(part.decode(value)) : std::nullopt;
    }
}

// `draws` takes a case, and returns an optional.
template <class Draws>
auto input_of(std::string name, Site site, Draws draws) {
    using T = typename std::invoke_result_t<const Draws &, vppart_case *>::value_type;
    return Input<T>(std::move(name), DrawFunction<T>::of(std::move(draws)), site);
}

// The draws of a test that is not valid may break their own rules, so no user's code sees them.
template <class T>
std::optional<T> draw_valid(vppart_case *test, const DrawFunction<T> &draw_part) {
    std::optional<T> value = draw_part(test);
    if (!vppart_case_is_valid(test)) {
        value.reset();
    }
    return value;
}

template <class Part, class Function>
auto map_input(const Part &part, Function function) {
    auto draws = [draw_part = draw_function_of(part),
                  function = std::move(function)](vppart_case *test) {
        auto value = draw_valid(test, draw_part);
        return value ? detail::some(function(std::move(*value))) : std::nullopt;
    };
    return input_of(name_of(part), part.site(), std::move(draws));
}

template <class Part, class Predicate>
auto filter_input(const Part &part, Predicate accepts) {
    using Drawn = std::optional<ValueOf<Part>>;
    auto draws = [draw_part = draw_function_of(part),
                  accepts = std::move(accepts)](vppart_case *test) {
        vppart_draw_filter(test);
        do {
            if (Drawn value = draw_valid(test, draw_part);
                value && accepts(std::as_const(*value))) {
                vppart_draw_end(test);
                return value;
            }
        } while (vppart_draw_reject(test));
        return Drawn();
    };
    return input_of(name_of(part), part.site(), std::move(draws));
}

template <class Part, class Function>
auto flat_map_input(const Part &part, Function function) {
    auto draws = [draw_part = draw_function_of(part),
                  function = std::move(function)](vppart_case *test) {
        vppart_draw_group(test);
        auto first = draw_valid(test, draw_part);
        auto second = first ? detail::draw_once(test, function(std::move(*first))) : std::nullopt;
        vppart_draw_end(test);
        return second;
    };
    return input_of(name_of(part), part.site(), std::move(draws));
}

} // namespace vppart::detail
