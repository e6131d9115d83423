// Conversions between the C interface's numbers and a property's.
#pragma once

#include <cstdint>
#include <string>
#include <type_traits>
#include <utility>

namespace vppart::detail {

template <class To, class From>
To with_bits_of(From value) {
    To result;
    // For memcpy, <cstring> would take global names such as `index` from the program.
    std::char_traits<char>::copy(reinterpret_cast<char *>(&result),
                                 reinterpret_cast<const char *>(&value), sizeof result);
    return result;
}

// A static_cast of a value that fits. Subnormal floats go by their bits: the processor may have
// been told to take them for zero, or to trap on them.
template <class To, class From>
To convert(From value) {
    constexpr int double_bias = 1023, least_float = -149, least_normal_float = -126;
    if constexpr (std::is_same_v<From, double> && std::is_same_v<To, float>) {
        const auto bits = with_bits_of<std::uint64_t>(value);
        const int exponent = static_cast<int>(bits >> 52 & 0x7FF) - double_bias;
        if (exponent >= least_float && exponent < least_normal_float) {
            const std::uint64_t mantissa = (bits << 11 | std::uint64_t{1} << 63);
            const std::uint64_t size = mantissa >> (63 - (exponent - least_float));
            return with_bits_of<float>(static_cast<std::uint32_t>(bits >> 63 << 31 | size));
        }
    } else if constexpr (std::is_same_v<From, float> && std::is_same_v<To, double>) {
        const auto bits = with_bits_of<std::uint32_t>(value);
        if ((bits & 0x7F800000) == 0 && (bits & 0x7FFFFF) != 0) {
            return (bits & 0x7FFFFF) * (bits >> 31 ? -0x1p-149 : 0x1p-149);
        }
    }
    return static_cast<To>(std::move(value));
}

} // namespace vppart::detail
