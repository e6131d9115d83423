// How a drawn value is shown in reports: as far as can be, as C++ would have it written.
#pragma once

#include <algorithm>

#include "../label.hpp"
#include "fields.hpp"
#include "quote.hpp"
#include "traits.hpp"

namespace vppart::detail {

class Printer;

template <class T>
using OwnPrinting = decltype(print_own(std::declval<Printer &>(), std::declval<const T &>()));

// Each call returns false if the value has a part that cannot be printed.
class Printer {
public:
    std::string text;
    // Past so many bytes of text, the rest of each string and container is left out.
    std::size_t limit = SIZE_MAX;

    template <class T>
    bool print(const T &value) {
        // Pointers may go round in a circle.
        constexpr int max_depth = 1000;
        const bool printed = ++depth_ < max_depth && print_any(value);
        --depth_;
        return printed;
    }

    template <class... Types>
    bool print_list(const char *opening, const char *closing, const Types &...values) {
        [[maybe_unused]] const char *separator = "";
        return put(opening) && ((put(std::exchange(separator, ", ")) && print(values)) && ...) &&
               put(closing);
    }

    bool put(std::string_view part) {
        text += part;
        return true;
    }

private:
    template <class T>
    bool print_any(const T &value) {
        if constexpr (std::is_enum_v<T> || (std::is_class_v<T> && !has<OwnPrinting, T>)) {
            if (const auto own = own_text(value)) {
                return put(*own);
            }
        }
        if constexpr (std::is_same_v<T, char>) {
            return put_quoted({&value, 1}, '\'');
        } else if constexpr (std::is_same_v<T, bool>) {
            return put(value ? "true" : "false");
        } else if constexpr (std::is_same_v<T, std::byte>) {
            return put_byte(static_cast<unsigned char>(value));
        } else if constexpr (std::is_integral_v<T> && sizeof(T) <= sizeof(long long)) {
            return put(std::to_string(+value));
        } else if constexpr (std::is_floating_point_v<T> || std::is_enum_v<T>) {
            return put(detail::label(value, 0));
        } else if constexpr (std::is_same_v<T, const char *>) {
            return value ? put_quoted(value, '"') : put("nullptr");
        } else if constexpr (std::is_same_v<T, std::string> ||
                             std::is_same_v<T, std::string_view>) {
            return put_quoted(value, '"');
        } else if constexpr (!std::is_class_v<T>) {
            return false;
        } else {
            return print_object(value);
        }
    }

    template <class T>
    bool print_object(const T &value) {
        [[maybe_unused]] const auto in_braces = [this](const auto &...parts) {
            return this->print_list("{", "}", parts...);
        };
        if constexpr (has<OwnPrinting, T>) {
            return print_own(*this, value);
        } else if constexpr (is_a<std::optional, T>) {
            if constexpr (is_a<std::optional, typename T::value_type>) {
                return value ? print_list("optional{", "}", *value) : put("nullopt");
            } else {
                return value ? print(*value) : put("nullopt");
            }
        } else if constexpr (is_a<std::variant, T>) {
            return print_variant(value);
        } else if constexpr (has<Pointee, T>) {
            return value ? put("&") && print(*value) : put("nullptr");
        } else if constexpr (is_printable<const T &>) {
            return put(detail::label(value, 0));
        } else if constexpr (has<Elements, T>) {
            return print_elements(value);
        } else if constexpr (is_tuple<T>) {
            return std::apply(in_braces, value);
        } else if constexpr (is_plain<T>) {
            return put(type_name<T>()) && with_fields(value, in_braces);
        } else {
            return false;
        }
    }

    // With the index of the alternative, unless the printed value shows which it is.
    template <class... Types>
    bool print_variant(const std::variant<Types...> &variant) {
        const auto print_held = [this](const auto &held) { return this->print(held); };
        if (variant.valueless_by_exception()) {
            return false;
        }
        const std::string looks[] = {look_of<std::remove_cv_t<Types>>()...};
        const std::string &own = looks[variant.index()];
        const auto is_alike = [&](const std::string &other) {
            return &other != &own && (other == own || other.empty() || own.empty());
        };
        if (std::none_of(std::begin(looks), std::end(looks), is_alike)) {
            return std::visit(print_held, variant);
        }
        return put("variant{in_place_index<" + std::to_string(variant.index()) + ">, ") &&
               std::visit(print_held, variant) && put("}");
    }

    // What a printed T looks like, or "" for anything. Types with different looks cannot be
    // confused.
    template <class T>
    static std::string look_of() {
        if constexpr (std::is_same_v<T, bool> || std::is_same_v<T, char>) {
            return type_name<T>();
        } else if constexpr (std::is_arithmetic_v<T> || std::is_same_v<T, std::byte>) {
            return "a number";
        } else if constexpr (std::is_same_v<T, std::string> ||
                             std::is_same_v<T, std::string_view>) {
            return "a text";
        } else if constexpr (has_own_text<T> || (!std::is_class_v<T> && !std::is_enum_v<T>)) {
            return "";
        } else if constexpr (std::is_enum_v<T>) {
            return enum_printing::has_own_operator<T> ? "" : type_name<T>();
        } else if constexpr (has<Pointee, T>) {
            return "a pointer";
        } else if constexpr (is_printable<const T &>) {
            return "";
        } else if constexpr (has<Elements, T> || is_tuple<T>) {
            return "a list";
        } else {
            return is_plain<T> ? type_name<T>() : "";
        }
    }

    template <class T>
    bool print_elements(const T &elements) {
        const char *separator = "";
        put("{");
        for (const auto &element : elements) {
            if (text.size() > limit) {
                break;
            }
            put(std::exchange(separator, ", "));
            if constexpr (std::is_same_v<decltype(element), const unsigned char &>) {
                put_byte(element);
            } else if (!print(element)) {
                return false;
            }
        }
        return put("}");
    }

    bool put_byte(unsigned char byte) {
        const char *digits = "0123456789abcdef";
        const char hex[] = {'0', 'x', digits[byte / 16], digits[byte % 16]};
        return put({hex, sizeof hex});
    }

    bool put_quoted(std::string_view part, char mark) {
        // The few bytes more keep the last character before the limit whole.
        const std::size_t room = limit - (std::min)(limit, text.size());
        quote(text, part.size() > room ? part.substr(0, room + 4) : part, mark);
        return true;
    }

    int depth_ = 0;
};

// How a report is to show a value. It is "" if that cannot be printed, or no report will show it.
template <class T>
std::string text_for(vppart_case *test, const T &value) {
    Printer printer;
    printer.limit = std::size_t{1} << 20; // The library keeps no more.
    const bool has_text =
        vppart_case_wants_text(test) && vppart_case_is_valid(test) && printer.print(value);
    // An operator<< may have written a NUL, which would cut the text short.
    const bool is_whole = has_text && printer.text.find('\0') == std::string::npos;
    return is_whole ? std::move(printer.text) : std::string();
}

// Ends the draws of an input, and returns whether the test is to go on.
template <class T>
bool end_input(vppart_case *test, const T &value) {
    const std::string text = text_for(test, value);
    return vppart_case_end_input(test, text.empty() ? nullptr : text.c_str());
}

// Has the report show a value that took no draws just now.
template <class T>
void show(vppart_case *test, const std::string &name, const T &value) {
    const std::string text = text_for(test, value);
    vppart_case_begin_input(test, name.c_str());
    vppart_case_end_input(test, text.empty() ? "..." : text.c_str());
}

} // namespace vppart::detail
