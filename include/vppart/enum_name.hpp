// The names of enumerators and types, from how the compiler prints a template's argument.
#pragma once

#include <string>
#include <string_view>
#include <type_traits>
#include <utility>
#include <vector>

namespace vppart::detail {

struct Enumerator {
    long long number;
    std::string name;
};

#ifdef __GNUC__
// With `auto` for its type, GCC would merge those of two files' private enums of one name.
template <class Enum, Enum value>
const char *signature_with_value() {
    return __PRETTY_FUNCTION__;
}

template <class T>
const char *signature_with_type() {
    return __PRETTY_FUNCTION__;
}

// The last name in a signature such as "f() [with T = media::Codec]". A value without a name is
// printed as a cast number, and gives "".
inline std::string last_name(std::string_view signature) {
    signature.remove_suffix(1);
    const auto name = signature.substr(signature.find_last_of(" :)") + 1);
    return name.find_first_of("-0123456789") == 0 ? "" : std::string(name);
}

// Without its scope, and without the arguments of a template.
template <class T>
std::string type_name() {
    std::string_view signature = signature_with_type<T>();
    signature.remove_suffix(1);
    for (int depth = 0; depth > 0 || signature.back() == '>'; signature.remove_suffix(1)) {
        depth += (signature.back() == '>') - (signature.back() == '<');
    }
    return last_name(std::string(signature) + "]");
}

#pragma GCC diagnostic push
#pragma GCC diagnostic ignored "-Wconversion"

// Not every number is a value of an enum without a fixed type.
template <class Enum, long long number, Enum candidate = static_cast<Enum>(number)>
const char *signature_of_number(int) {
    return signature_with_value<Enum, candidate>();
}

#pragma GCC diagnostic pop

template <class Enum, long long>
const char *signature_of_number(...) {
    return nullptr;
}

// The numbers that are looked for: -8 to 127, and the powers of two up to 2^31.
constexpr long long enum_candidate(int place) {
    return place < 136 ? place - 8 : 1LL << (place - 129);
}

// Those of the candidates that have a name, given the signature of each.
template <class Enum, class List = std::vector<Enumerator>>
List enumerators(std::initializer_list<const char *> signatures) {
    const char *type = signature_with_type<Enum>();
    List named;
    int place = 0;
    for (const char *signature : signatures) {
        const long long number = enum_candidate(place++);
        if (signature && !last_name(signature).empty()) {
            named.push_back({number, last_name(type) + "::" + last_name(signature)});
        }
    }
    return named;
}

template <class Enum, int... place>
const std::vector<Enumerator> &enumerators_of(std::integer_sequence<int, place...>) {
    // Never destroyed, since a check may run while the program exits.
    static const auto &named =
        *new auto(enumerators<Enum>({signature_of_number<Enum, enum_candidate(place)>(0)...}));
    return named;
}

template <class Enum>
const std::vector<Enumerator> &enumerators_of() {
    return enumerators_of<Enum>(std::make_integer_sequence<int, 161>());
}

// Such as "Codec::zstd", or else "Codec(300)".
template <class Enum>
std::string enum_name(Enum value) {
    using Number = std::underlying_type_t<Enum>;
    for (const Enumerator &each : enumerators_of<Enum>()) {
        if (static_cast<Number>(each.number) == static_cast<Number>(value)) {
            return each.name;
        }
    }
    return last_name(signature_with_type<Enum>()) + "(" +
           std::to_string(+static_cast<Number>(value)) + ")";
}
#else
template <class T>
const char *signature_with_type() {
    return __FUNCSIG__;
}

template <class T>
std::string type_name() {
    return "";
}

template <class Enum>
std::vector<Enumerator> enumerators_of() {
    return {};
}

template <class Enum>
std::string enum_name(Enum value) {
    return "enum(" + std::to_string(+static_cast<std::underlying_type_t<Enum>>(value)) + ")";
}
#endif

} // namespace vppart::detail
