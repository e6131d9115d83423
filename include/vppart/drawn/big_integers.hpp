// Integers past 64 bits.
#pragma once

#include "shapes.hpp"

namespace vppart {
namespace detail {

template <class T>
constexpr bool is_wide_integer = false;

#ifdef __SIZEOF_INT128__
template <>
inline constexpr bool is_wide_integer<__int128_t> = true;
template <>
inline constexpr bool is_wide_integer<__uint128_t> = true;

template <class T>
T draw_wide_integer(vppart_case *test) {
    const char *text =
        std::is_same_v<T, __uint128_t>
            ? vppart_draw_big_integer(test, "0", "340282366920938463463374607431768211455")
            : vppart_draw_big_integer(test, "-170141183460469231731687303715884105728",
                                      "170141183460469231731687303715884105727");
    const bool is_negative = *text == '-';
    __uint128_t size = 0;
    for (text += is_negative; *text; ++text) {
        size = size * 10 + static_cast<unsigned>(*text - '0');
    }
    return static_cast<T>(is_negative ? 0 - size : size);
}
#else
template <class T>
T draw_wide_integer(vppart_case *test);
#endif

} // namespace detail

namespace drawn {

// An integer in [lo, hi] as decimal digits, which every library of big numbers reads. A bound has
// up to 4,096 bits, or is "" for none.
template <class = void>
auto big_integer(std::string name, std::string lo = "", std::string hi = "",
                 detail::Site site = detail::Site::here()) {
    return detail::input_of(std::move(name), site, [lo, hi](vppart_case *test) {
        const auto bound = [](const std::string &text) {
            return text.empty() ? nullptr : text.c_str();
        };
        return detail::some(std::string(vppart_draw_big_integer(test, bound(lo), bound(hi))));
    });
}

} // namespace drawn
} // namespace vppart
