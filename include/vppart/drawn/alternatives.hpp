// Inputs that are one thing or another. Each shrinks toward the first.
#pragma once

#include <variant>

#include "shapes.hpp"

namespace vppart {
namespace detail {

template <class T, class Part>
DrawFunction<T> draw_function_as(const Part &part) {
    if constexpr (std::is_same_v<ValueOf<Part>, T>) {
        return draw_function_of(part);
    } else {
        return draw_function_of(
            part.map([](ValueOf<Part> value) -> T { return T(std::move(value)); }));
    }
}

template <class Given, class... Types>
using GivenOrCommon = typename std::conditional_t<std::is_void_v<Given>, std::common_type<Types...>,
                                                  std::decay<Given>>::type;

// Without weights, the library chooses its own.
template <class T, class... Alternatives>
auto any_of(NameAt name, std::vector<double> weights, const Alternatives &...alternatives) {
    static_assert(sizeof...(Alternatives) > 0, "there must be at least one alternative");
    using Value = GivenOrCommon<T, ValueOf<Alternatives>...>;
    auto draws = [labels = Labels({name_of(alternatives)...}), weights = std::move(weights),
                  draw_parts =
                      std::vector{draw_function_as<Value>(alternatives)...}](vppart_case *test) {
        const std::size_t chosen =
            weights.empty()
                ? labels.draw(test)
                : vppart_draw_weighted(test, labels.data(), weights.data(), labels.size());
        std::optional<Value> value = draw_parts[chosen](test);
        vppart_draw_end(test);
        return value;
    };
    return detail::input_of(std::move(name.text), name.site, std::move(draws));
}

} // namespace detail

namespace drawn {

// Always a copy of `value`.
template <class T>
Input<T> just(std::string name, T value, detail::Site site = detail::Site::here()) {
    return detail::input_of(std::move(name), site,
                            [value](vppart_case *) { return detail::some(value); });
}

template <class Element, class T = detail::ValueOf<Element>>
Input<std::optional<T>> optional(std::string name, const Element &element,
                                 detail::Site site = detail::Site::here()) {
    auto draws = [draw_part = detail::draw_function_of(element)](vppart_case *test) {
        return detail::draw_optional<T>(test, draw_part);
    };
    return detail::input_of(std::move(name), site, std::move(draws));
}

// A value of any of the alternatives, as a T, or else as their common type.
template <class T = void, class... Alternatives>
auto one_of(detail::NameAt name, const Alternatives &...alternatives) {
    return detail::any_of<T>(std::move(name), {}, alternatives...);
}

// The same, with chances in proportion to `weights`, of which each alternative has one.
template <class T = void, std::size_t count, class... Alternatives>
auto weighted(detail::NameAt name, const double (&weights)[count],
              const Alternatives &...alternatives) {
    static_assert(count == sizeof...(Alternatives), "each alternative needs one weight");
    return detail::any_of<T>(std::move(name), {weights, weights + count}, alternatives...);
}

// Like `one_of`, as a std::variant of their types.
template <class... Alternatives>
auto variant(detail::NameAt name, const Alternatives &...alternatives) {
    static_assert(sizeof...(Alternatives) > 0, "there must be at least one alternative");
    using Variant = std::variant<detail::ValueOf<Alternatives>...>;
    auto draws = [labels = detail::Labels({name_of(alternatives)...}),
                  draw_parts = std::make_tuple(detail::draw_function_of(alternatives)...)](
                     vppart_case *test) {
        const auto draw = [&](const auto &...draw_part) {
            return detail::draw_alternative<Variant>(test, labels.draw(test), draw_part...);
        };
        return std::apply(draw, draw_parts);
    };
    return detail::input_of(std::move(name.text), name.site, std::move(draws));
}

// A tree, which is a `leaf` or a branch. `extend` is given the input of a subtree, to be used only
// in what it returns: the input of a branch. Both convert to T, by default the type of a leaf.
template <class T = void, class Leaf, class Extend>
auto recursive(std::string name, const Leaf &leaf, Extend extend,
               detail::Site site = detail::Site::here()) {
    using Value = detail::GivenOr<T, detail::ValueOf<Leaf>>;
    using DrawFunction = detail::DrawFunction<Value>;
    const auto draw = [](const void *state, vppart_case *test) {
        const DrawFunction *kinds = static_cast<const std::vector<DrawFunction> *>(state)->data();
        std::optional<Value> value = kinds[vppart_draw_recursion(test)](test);
        vppart_draw_end(test);
        return value;
    };
    const auto kinds =
        std::make_shared<std::vector<DrawFunction>>(1, detail::draw_function_as<Value>(leaf));
    // If a subtree owned the tree that owns it, neither would be freed.
    const std::shared_ptr<const void> borrowed(std::shared_ptr<const void>(), kinds.get());
    kinds->push_back(
        detail::draw_function_as<Value>(extend(Input<Value>(name, {draw, borrowed}, site))));
    return Input<Value>(std::move(name), {draw, kinds}, site);
}

} // namespace drawn
} // namespace vppart
