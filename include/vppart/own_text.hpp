// The text that a user has given a type for the sake of a test framework, or of Abseil.
#pragma once

#include <locale>
#include <sstream>

#include "drawn/traits.hpp"

namespace vppart::detail {
namespace own_printing {

// This PrintTo is a better match than a function that needs a conversion, and a worse one than the
// user's own for the type.
struct Missing {};

template <class T>
Missing PrintTo(const T &, std::ostream *);

template <class Result>
using UnlessMissing = std::enable_if_t<!std::is_same_v<Result, Missing>>;

// What AbslStringify writes to. Abseil may have a string_view of its own.
struct Sink {
    std::string text;

    void Append(std::size_t count, char c) { text.append(count, c); }
    void Append(const char *part) { text += part; }

    template <class Part>
    auto Append(const Part &part) -> decltype(void(part.data())) {
        text.append(part.data(), part.size());
    }

    template <class Part>
    friend void AbslFormatFlush(Sink *sink, Part part) {
        sink->Append(part);
    }
};

template <class T>
using ByPrintTo =
    UnlessMissing<decltype(PrintTo(std::declval<const T &>(), std::declval<std::ostream *>()))>;

template <class T>
using ByAbseil = decltype(AbslStringify(std::declval<Sink &>(), std::declval<const T &>()));

template <class T>
std::string by_print_to(const T &value) {
    std::ostringstream out;
    out.imbue(std::locale::classic());
    PrintTo(value, static_cast<std::ostream *>(&out));
    return out.str();
}

// An adapter adds `text_by(its tag, value)`, for the types that its framework has been told of.
struct Catch2Tag {};
struct DoctestTag {};

template <class T>
using ByCatch2 = decltype(text_by(Catch2Tag(), std::declval<const T &>()));
template <class T>
using ByDoctest = decltype(text_by(DoctestTag(), std::declval<const T &>()));
template <class T>
using Allocator = typename T::allocator_type;

// The frameworks have their own ways with these, which cannot be told from a user's.
template <class T>
constexpr bool is_standard_container = has<Allocator, T> || is_array<T> || is_tuple<T> ||
                                       is_a<std::optional, T> || is_a<std::variant, T>;

} // namespace own_printing

template <class T>
constexpr bool has_own_text = has<own_printing::ByPrintTo, T> || has<own_printing::ByAbseil, T> ||
                              (!own_printing::is_standard_container<T> &&
                               (has<own_printing::ByCatch2, T> || has<own_printing::ByDoctest, T>));

template <class T>
std::optional<std::string> own_text([[maybe_unused]] const T &value) {
    using namespace own_printing;
    // The frameworks write this for a part that they cannot print.
    [[maybe_unused]] const auto if_whole = [](std::string text) {
        return text.find("{?}") == std::string::npos ? std::optional(std::move(text))
                                                     : std::nullopt;
    };
    if constexpr (has<ByPrintTo, T>) {
        return by_print_to(value);
    } else if constexpr (has<ByAbseil, T>) {
        Sink sink;
        AbslStringify(sink, value);
        return std::move(sink.text);
    } else if constexpr (is_standard_container<T>) {
        return std::nullopt;
    } else if constexpr (has<ByCatch2, T>) {
        return if_whole(text_by(Catch2Tag(), value));
    } else if constexpr (has<ByDoctest, T>) {
        return if_whole(text_by(DoctestTag(), value));
    } else {
        return std::nullopt;
    }
}

} // namespace vppart::detail
