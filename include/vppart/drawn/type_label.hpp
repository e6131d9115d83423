// The label of an alternative of an inferred variant. Failure files store it, so it must last.
#pragma once

#include <climits>

#include "../enum_name.hpp"
#include "traits.hpp"

namespace vppart::detail {

// The last word of an integer type, where GCC has "long int" and Clang has "long".
template <class T>
const char *other_compilers_word() {
#ifdef __clang__
    return sizeof(T) == 1 ? "char" : "int";
#else
    using Signed = std::make_signed_t<T>;
    return sizeof(T) == 1                  ? "char"
           : std::is_same_v<Signed, short> ? "short"
           : std::is_same_v<Signed, int>   ? "int"
                                           : "long";
#endif
}

// Compilers and libraries spell some types differently. The label of such a type has three
// spellings, each after a '\x1f': what 1.1 wrote under this compiler, a portable one, and what 1.1
// wrote under the other compiler.
template <class Qualified>
std::string type_label() {
    using T = std::remove_cv_t<Qualified>;
    const std::string own = type_name<Qualified>();
    [[maybe_unused]] const auto spellings = [&](const std::string &ours, const std::string &other) {
        return '\x1f' + own + '\x1f' + ours + '\x1f' + other;
    };
    if constexpr (std::is_integral_v<T> && !std::is_same_v<T, bool>) {
        if (own == "wchar_t" || own == "char8_t" || own == "char16_t" || own == "char32_t" ||
            std::is_same_v<T, char>) {
            return own;
        }
        const std::string bits = std::to_string(sizeof(T) * CHAR_BIT);
        return spellings((std::is_signed_v<T> ? "i" : "u") + bits, other_compilers_word<T>());
    } else if constexpr (is_a<std::basic_string, T>) {
        return spellings("string", "basic_string");
    } else if constexpr (is_a<std::basic_string_view, T>) {
        return spellings("string_view", "basic_string_view");
    } else if constexpr (std::is_pointer_v<T>) {
        return spellings("pointer", "pointer");
    } else {
        return own;
    }
}

} // namespace vppart::detail
