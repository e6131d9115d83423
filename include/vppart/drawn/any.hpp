// Inputs that are inferred from their types.
#pragma once

#include "../axes.hpp"
#include "../choice.hpp"
#include "../signature.hpp"
#include "big_integers.hpp"
#include "enumerators.hpp"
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
constexpr bool is_inferred_number =
    !has<OwnInput, T> && !std::is_same_v<T, bool> && !is_wide_integer<T> &&
    (std::is_arithmetic_v<T> || std::is_same_v<T, std::byte>);

// A config whose one axis is every value of such a type.
template <class T>
const vppart_config *every_number() {
    using Limits = std::numeric_limits<std::conditional_t<std::is_enum_v<T>, std::uint8_t, T>>;
    // Never freed, since a check may run while the program exits.
    static const vppart_config *const lasting = [] {
        Handle<vppart_config> config = new_config();
        if constexpr (std::is_floating_point_v<T>) {
            real<T>("x").template add_to<T>(config.get(), 0);
        } else if constexpr (std::is_signed_v<T>) {
            require(vppart_config_add_int(config.get(), "n", (Limits::min)(), (Limits::max)()));
        } else {
            require(vppart_config_add_uint(config.get(), "n", 0, (Limits::max)()));
        }
        return config.release();
    }();
    return lasting;
}

template <class Pointer>
std::optional<Pointer> draw_any_pointer(vppart_case *test) {
    using T = std::remove_const_t<typename Pointer::element_type>;
    auto pointee = draw_optional<T>(test, AnyPart<T>());
    return detail::some(*pointee ? Pointer(new T(std::move(**pointee))) : Pointer());
}

template <class Sequence>
std::optional<Sequence> draw_any_sequence(vppart_case *test, std::size_t min, std::size_t max) {
    using T = typename Sequence::value_type;
    if constexpr (is_inferred_number<T>) {
        return draw_values<Sequence>(test, every_number<T>(), NumberDecoder<T>(), min, max);
    } else {
        return draw_collection<Sequence>(test, AnyPart<T>(), min, max);
    }
}

template <class T>
std::optional<T> draw_any(vppart_case *test) {
    if constexpr (has<OwnInput, T>) {
        static const DrawFunction<T> draw_part = draw_function_of(drawn::Arbitrary<T>::input());
        return draw_part(test);
    } else if constexpr (std::is_same_v<T, bool>) {
        const char *const labels[] = {"false", "true"};
        return vppart_draw_choice(test, labels, 2) == 1;
    } else if constexpr (is_inferred_number<T>) {
        vppart_value value;
        vppart_draw_axis(test, every_number<T>(), 0, &value);
        return NumberDecoder<T>::decode(value);
    } else if constexpr (is_wide_integer<T>) {
        return draw_wide_integer<T>(test);
    } else if constexpr (std::is_enum_v<T>) {
        static const DrawFunction<T> draw_part = draw_function_of(every_enumerator<T>("e", {}));
        return draw_part(test);
    } else if constexpr (is_a<std::unique_ptr, T> || is_a<std::shared_ptr, T>) {
        return draw_any_pointer<T>(test);
    } else if constexpr (std::is_same_v<T, std::string>) {
        return draw_string(test, nullptr, 0, unlimited);
    } else if constexpr (std::is_same_v<T, std::vector<std::uint8_t>>) {
        return draw_bytes<T>(test, 0, unlimited);
    } else if constexpr (has<Mapped, T>) {
        return draw_map<T>(test, AnyPart<Keys<T>>(), AnyPart<Mapped<T>>(), 0, unlimited);
    } else if constexpr (has<Keys, T>) {
        return draw_collection<T>(test, AnyPart<typename T::value_type>(), 0, unlimited);
    } else if constexpr (has<PushBack, T>) {
        return draw_any_sequence<T>(test, 0, unlimited);
    } else if constexpr (is_array<T>) {
        using List = std::vector<typename T::value_type>;
        constexpr std::size_t size = std::tuple_size_v<T>;
        return as_array<T>(test, draw_any_sequence<List>(test, size, size));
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

// Any value of a number, an enum, a string, a container, an optional, a smart pointer, a variant, a
// tuple, a plain aggregate of those, or a type with an Arbitrary. An enum gives its enumerators
// from -128 to 1023, the thousands up to 64,000, and the powers of two.
template <class T>
Input<T> any(std::string name, detail::Site site = detail::Site::here()) {
    const auto draw = [](const void *, vppart_case *test) { return detail::draw_any<T>(test); };
    const vppart_config *numbers = nullptr;
    if constexpr (detail::is_inferred_number<T>) {
        numbers = detail::every_number<T>();
    }
    return Input<T>(std::move(name), {draw, nullptr}, site, numbers);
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
    } else if constexpr (!has<OwnInput, T> && std::is_enum_v<T> && !is_inferred_number<T>) {
        return every_enumerator<T>(std::move(name), site);
    } else if constexpr (has<OwnInput, T> || !std::is_arithmetic_v<T> || is_wide_integer<T>) {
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
