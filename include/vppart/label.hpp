// How the value of a choice is shown in reports. Nothing here depends on the locale.
#pragma once

#include <charconv>
#include <limits>
#include <locale>
#include <sstream>
#include <string>
#include <type_traits>
#include <vector>

#include "axis.hpp"
#include "enum_name.hpp"
#include "own_text.hpp"

namespace vppart::detail {

template <class T, class = void>
constexpr bool is_printable = false;

template <class T>
constexpr bool
    is_printable<T, std::void_t<decltype(std::declval<std::ostream &>() << std::declval<T>())>> =
        true;

// An unscoped enum prints as the number that it converts to. This operator is a better match than
// that, and a worse one than the user's own.
namespace enum_printing {

struct Unnamed {};

template <class Enum, class = std::enable_if_t<std::is_enum_v<Enum>>>
Unnamed operator<<(std::ostream &, const Enum &);

template <class T, class = void>
constexpr bool has_own_operator = is_printable<const T &>;

template <class T>
constexpr bool has_own_operator<
    T, std::enable_if_t<std::is_same_v<
           decltype(std::declval<std::ostream &>() << std::declval<const T &>()), Unnamed>>> =
    false;

} // namespace enum_printing

template <class T>
std::string real_text(T value) {
#ifdef __cpp_lib_to_chars
    char text[64];
    return {text,
            static_cast<std::size_t>(std::to_chars(text, text + sizeof text, value).ptr - text)};
#else
    // The same text, since failure files have it: the fewest digits that read back as the value, in
    // the shorter notation.
    const auto in_notation = [&](std::ios::fmtflags notation, int decimals) {
        std::ostringstream text;
        text.imbue(std::locale::classic());
        text.setf(notation, std::ios::floatfield);
        text.precision(decimals);
        text << value;
        return text.str();
    };
    const auto reads_back = [&](const std::string &digits) {
        std::istringstream text(digits);
        text.imbue(std::locale::classic());
        T read = 0;
        text >> read;
        return read == value;
    };
    int decimals = 0;
    while (decimals + 1 < std::numeric_limits<T>::max_digits10 &&
           !reads_back(in_notation(std::ios::scientific, decimals))) {
        ++decimals;
    }
    const std::string scientific = in_notation(std::ios::scientific, decimals);
    const std::size_t mark = scientific.find('e');
    decimals -= mark == std::string::npos ? 0 : std::stoi(scientific.substr(mark + 1));
    const std::string fixed = in_notation(std::ios::fixed, decimals < 0 ? 0 : decimals);
    return fixed.size() <= scientific.size() ? fixed : scientific;
#endif
}

template <class T>
std::string streamed(const T &value) {
    std::ostringstream out;
    out.imbue(std::locale::classic());
    out << value;
    return out.str();
}

// A value that cannot be printed is shown by its place in the choice. A stream is the last resort,
// since a choice within a composite is labelled at every draw.
template <class T>
std::string label(const T &value, [[maybe_unused]] std::size_t place) {
    if constexpr (std::is_floating_point_v<T>) {
        return detail::real_text(value);
    } else if constexpr (std::is_same_v<T, bool>) {
        return value ? "true" : "false";
    } else if constexpr (std::is_same_v<T, char>) {
        return std::string(1, value);
    } else if constexpr (std::is_integral_v<T>) {
        return std::to_string(+value);
    } else if constexpr (std::is_convertible_v<T, const char *>) {
        const char *text = value;
        return text ? text : "nullptr";
    } else if constexpr (std::is_same_v<T, std::string> || std::is_same_v<T, std::string_view>) {
        return std::string(value);
    } else if constexpr (std::is_enum_v<T>) {
        if constexpr (enum_printing::has_own_operator<T>) {
            return detail::streamed(value);
        } else {
            return enum_name(value);
        }
    } else if constexpr (is_printable<const T &> && !std::is_pointer_v<T>) {
        return detail::streamed(value);
    } else {
        // Seeds and older failure files depend on the opening "choice N".
        const auto text = own_text(value);
        return "choice " + std::to_string(place) + (text ? ": " + *text : "");
    }
}

// The start of `text`, with NULs escaped, and all that is not ASCII too if it is not `utf8`.
inline std::string c_text(const std::string &text, bool utf8) {
    std::string escaped;
    for (const char c : text) {
        const auto byte = static_cast<unsigned char>(c);
        const bool mid_character = utf8 && (byte & 0xC0) == 0x80;
        if (escaped.size() >= max_label_bytes && !mid_character) {
            return escaped + "...";
        }
        if (byte == 0 || (byte >= 0x80 && !utf8)) {
            const char *digits = "0123456789abcdef";
            escaped += {'\\', 'x', digits[byte / 16], digits[byte % 16]};
        } else {
            escaped += c;
        }
    }
    return escaped;
}

// Calls `add` with labels as the C interface takes them. The library knows UTF-8 when it sees it,
// and a failed call changes nothing.
template <class Add>
void add_labelled(const std::vector<std::string> &labels, Add add) {
    const auto attempt = [&](bool utf8) {
        std::vector<std::string> escaped;
        std::vector<const char *> texts;
        escaped.reserve(labels.size());
        for (const std::string &text : labels) {
            texts.push_back(escaped.emplace_back(c_text(text, utf8)).c_str());
        }
        return add(texts.data(), texts.size());
    };
    if (attempt(true) != VPPART_OK) {
        require(attempt(false));
    }
}

} // namespace vppart::detail
