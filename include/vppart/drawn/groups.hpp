// Inputs that are made of several others.
#pragma once

#include "../judge.hpp"
#include "random_bits.hpp"
#include "shapes.hpp"

namespace vppart {

#ifdef VPPART_HAS_EXCEPTIONS
namespace detail {

class Draw : public RandomBits {
public:
    using RandomBits::RandomBits;
    using RandomBits::operator();

    template <class Part>
    ValueOf<Part> operator()(const Part &part) const {
        std::optional<ValueOf<Part>> value = detail::draw_once(test_, part);
        assume(value.has_value());
        return std::move(*value);
    }
};

} // namespace detail
#endif

namespace drawn {

// A T made from one value of each part: the fields of an aggregate, or else the arguments of a
// constructor.
template <class T, class... Parts>
Input<T> object(detail::NameAt name, const Parts &...parts) {
    auto draws = [draw_parts =
                      std::make_tuple(detail::draw_function_of(parts)...)](vppart_case *test) {
        const auto draw = [&](const auto &...each) { return detail::draw_group<T>(test, each...); };
        return std::apply(draw, draw_parts);
    };
    return detail::input_of(std::move(name.text), name.site, std::move(draws));
}

template <class... Parts>
auto tuple(detail::NameAt name, const Parts &...parts) {
    return drawn::object<std::tuple<detail::ValueOf<Parts>...>>(std::move(name), parts...);
}

#ifdef VPPART_HAS_EXCEPTIONS
// What `function` returns. It takes `auto &draw`, and draw(input) gives a value of any axis or
// input, which may depend on those before. `draw` is also a uniform random bit generator.
template <class Function>
auto composite(std::string name, Function function, detail::Site site = detail::Site::here()) {
    auto draws = [function = std::move(function)](vppart_case *test) {
        detail::Draw draw(test);
        vppart_draw_group(test);
        auto value = detail::some(function(draw));
        vppart_draw_end(test);
        return value;
    };
    return detail::input_of(std::move(name), site, std::move(draws));
}
#else
template <class Function>
void composite(const std::string &, Function) {
    static_assert(sizeof(Function) == 0, "composite needs exceptions; use flat_map without them");
}
#endif

} // namespace drawn
} // namespace vppart
