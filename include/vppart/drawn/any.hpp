// Inputs that are inferred from their types.
#pragma once

#include "../axes.hpp"
#include "../choice.hpp"
#include "../signature.hpp"
#include "fields.hpp"
#include "shapes.hpp"
#include "type_label.hpp"

namespace vppart {
namespace drawn {

// Specialise it, with a static function input() that returns any axis or input of T, to say how T
// is inferred.
template <class T>
struct Arbitrary {};

} // namespace drawn

namespace detail {

template <class T>
using OwnInput = decltype(drawn::Arbitrary<T>::input());

// A plain function needs no object to be built first, so a type may well contain itself.
template <class T>
std::optional<T> draw_any(vppart_case *test);

template <class T>
struct AnyPart {
    std::optional<T> operator()(vppart_case *test) const { return draw_any<T>(test); }
};

template <class T, class... Fields>
struct AnyFields {
    static std::optional<T> draw(vppart_case *test) {
        return draw_group<T>(test, AnyPart<std::remove_cv_t<Fields>>()...);
    }
};

template <template <class...> class Tuple, class... Types>
auto draw_any_tuple(vppart_case *test, Tuple<Types...> *) {
    return AnyFields<Tuple<Types...>, Types...>::draw(test);
}

template <class... Types>
auto draw_any_variant(vppart_case *test, std::variant<Types...> *) {
    static const Labels labels({type_label<Types>()...});
    return draw_alternative<std::variant<Types...>>(test, labels.draw(test), AnyPart<Types>()...);
}

template <class T>
std::optional<T> draw_any_scalar(vppart_case *test) {
    using Limits = std::numeric_limits<T>;
    if constexpr (std::is_same_v<T, bool>) {
        const char *const labels[] = {"false", "true"};
        return vppart_draw_choice(test, labels, 2) == 1;
    } else if constexpr (std::is_same_v<T, std::byte>) {
        return static_cast<T>(vppart_draw_uint(test, 0, 255));
    } else if constexpr (std::is_floating_point_v<T>) {
        static const DrawFunction<T> draw_part = draw_function_of(real<T>("x"));
        return draw_part(test);
    } else if constexpr (std::is_signed_v<T>) {
        return static_cast<T>(vppart_draw_int(test, (Limits::min)(), (Limits::max)()));
    } else {
        return static_cast<T>(vppart_draw_uint(test, 0, (Limits::max)()));
    }
}

template <class T>
std::optional<T> draw_any(vppart_case *test) {
    if constexpr (has<OwnInput, T>) {
        static const DrawFunction<T> draw_part = draw_function_of(drawn::Arbitrary<T>::input());
        return draw_part(test);
    } else if constexpr (std::is_arithmetic_v<T> || std::is_same_v<T, std::byte>) {
        return draw_any_scalar<T>(test);
    } else if constexpr (std::is_same_v<T, std::string>) {
        return draw_string(test, nullptr, 0, unlimited);
    } else if constexpr (std::is_same_v<T, std::vector<std::uint8_t>>) {
        return draw_bytes<T>(test, 0, unlimited);
    } else if constexpr (has<Mapped, T>) {
        return draw_map<T>(test, AnyPart<Keys<T>>(), AnyPart<Mapped<T>>(), 0, unlimited);
    } else if constexpr (has<Keys, T> || has<PushBack, T>) {
        return draw_collection<T>(test, AnyPart<typename T::value_type>(), 0, unlimited);
    } else if constexpr (is_array<T>) {
        return draw_array<T>(test, AnyPart<typename T::value_type>());
    } else if constexpr (is_a<std::optional, T>) {
        return draw_optional<typename T::value_type>(test, AnyPart<typename T::value_type>());
    } else if constexpr (is_a<std::variant, T>) {
        return draw_any_variant(test, static_cast<T *>(nullptr));
    } else if constexpr (is_tuple<T>) {
        return draw_any_tuple(test, static_cast<T *>(nullptr));
    } else if constexpr (is_plain<T>) {
        const auto types = [](const auto &...fields) {
            return AnyFields<T, std::remove_reference_t<decltype(fields)>...>();
        };
        return decltype(with_fields(std::declval<const T &>(), types))::draw(test);
    } else {
        static_assert(sizeof(T) == 0, "this type cannot be inferred: give the property its inputs, "
                                      "or specialise vppart::drawn::Arbitrary");
        return std::nullopt;
    }
}

} // namespace detail

namespace drawn {

// Any value of a number, a string, a container, an optional, a variant, a tuple, a plain aggregate
// of those, or a type with an Arbitrary.
template <class T>
Input<T> any(std::string name, detail::Site site = detail::Site::here()) {
    const auto draw = [](const void *, vppart_case *test) { return detail::draw_any<T>(test); };
    return Input<T>(std::move(name), {draw, nullptr}, site);
}

} // namespace drawn

namespace detail {

// The input for parameter number `index`. A number is an axis, so that its failure is explained.
template <class Parameter>
auto infer(std::size_t index, Site site) {
    using T = std::decay_t<Parameter>;
    std::string name = "x" + std::to_string(index);
    if constexpr (std::is_same_v<T, std::string_view>) {
        return drawn::any<std::string>(std::move(name), site);
    } else if constexpr (has<OwnInput, T> || !std::is_arithmetic_v<T>) {
        return drawn::any<T>(std::move(name), site);
    } else if constexpr (std::is_same_v<T, bool>) {
        return boolean(std::move(name), site);
    } else if constexpr (std::is_integral_v<T>) {
        return integer<T>(std::move(name), site);
    } else {
        return real<T>(std::move(name), site);
    }
}

template <class First, class... Rest>
struct InferredParameters {
    using Indices = std::index_sequence_for<Rest...>;

    template <std::size_t... index>
    static auto domain(Site site, std::index_sequence<index...>) {
        return domain_of(infer<First>(0, site), infer<Rest>(index + 1, site)...);
    }
};

// See Inference.
template <class Returned, class First, class... Rest>
InferredParameters<First, Rest...>
    include_vppart_drawn_hpp(Signatures<std::function<Returned(First, Rest...)>>);

} // namespace detail
} // namespace vppart
