// The values of an inferred enum. C++ cannot list its enumerators, so likely numbers are tried.
#pragma once

#include "../choice.hpp"
#include "../running_test.hpp"

namespace vppart::detail {

// The numbers that are tried beyond those of `enum_candidate`: the rest of -128 to 1023, the
// thousands up to 64,000, and the powers of two from 2^32. Their labels stay numbers, as in 1.1.
constexpr long long further_candidate(int place) {
    return place < 120    ? place - 128
           : place < 1016 ? place + 8
           : place < 1079 ? (place - 1014) * 1000
                          : static_cast<long long>(1ULL << (place - 1047));
}

#ifdef __GNUC__
// One function for a whole block of numbers compiles far quicker than one for each.
template <class Enum, Enum... values>
const char *signature_with_values() {
    return __PRETTY_FUNCTION__;
}

#pragma GCC diagnostic push
#pragma GCC diagnostic ignored "-Wconversion"

template <class Enum, int first, int... offset>
auto signature_of_block(std::integer_sequence<int, offset...>)
    -> decltype(signature_with_values<Enum,
                                      static_cast<Enum>(further_candidate(first + offset))...>()) {
    return signature_with_values<Enum, static_cast<Enum>(further_candidate(first + offset))...>();
}

#pragma GCC diagnostic pop

// A compiler may refuse a number that needs more bits than any enumerator of a plain enum.
template <class Enum, int first>
const char *signature_of_block(...) {
    return "";
}

// Adds the candidates from `first` to before `end` that have a name.
template <class Enum, int first, int end, class Numbers>
void add_named(Numbers &numbers) {
    // It ends as "{Code::ok, (Code)201}]" does, and the name of the enum may have commas too.
    const std::string_view text =
        signature_of_block<Enum, first>(std::make_integer_sequence<int, end - first>());
    Numbers named;
    int place = end, depth = 0;
    for (std::size_t at = text.empty() ? 0 : text.size() - 2, last = at; at > 0 && depth >= 0;) {
        const char c = text[--at];
        depth += (c == ')' || c == '>' || c == '}') - (c == '(' || c == '<' || c == '{');
        if (depth < 0 || (depth == 0 && c == ',')) {
            const std::string value(text.substr(at + 1, last - at - 1));
            if (--place >= first && !last_name(value + "]").empty()) {
                named.push_back(further_candidate(place));
            }
            last = at;
        }
    }
    // A text that was misread must not give values that are no enumerators.
    if (place == first) {
        numbers.insert(numbers.end(), named.begin(), named.end());
    }
}
#else
template <class Enum, int first, int end, class Numbers>
void add_named(Numbers &) {}
#endif

// A choice that gives the run a notice if it probably lacks some enumerators.
template <class Enum>
class Enumerators : public Choice<Enum> {
public:
    Enumerators(Choice<Enum> found, bool seems_to_lack_some)
        : Choice<Enum>(std::move(found)), seems_to_lack_some_(seems_to_lack_some) {}

    Enum decode(vppart_value value) const {
        if (seems_to_lack_some_) {
            const std::string text = "Some enumerators of " + type_name<Enum>() +
                                     " may be untested, since few past 1023 can be found. List "
                                     "them with vppart::choice.";
            vppart_case_notice(RunningTest::get(), text.c_str());
        }
        return Choice<Enum>::decode(value);
    }

private:
    bool seems_to_lack_some_;
};

template <class Enum, class Numbers = std::vector<long long>>
Enumerators<Enum> every_enumerator(std::string name, Site site) {
    std::vector<Enum> values;
    const auto add = [&](long long number) {
        const auto value = static_cast<Enum>(static_cast<std::underlying_type_t<Enum>>(number));
        const bool is_new = std::find(values.begin(), values.end(), value) == values.end();
        if (is_new) {
            values.push_back(value);
        }
        return is_new;
    };
    for (const Enumerator &each : enumerators_of<Enum>()) {
        add(each.number);
    }
    // The numbers of a dense block need the same bits, so a compiler takes all of them or none.
    Numbers further;
    add_named<Enum, 0, 120>(further);
    add_named<Enum, 120, 248>(further);
    add_named<Enum, 248, 504>(further);
    add_named<Enum, 504, 1016>(further);
    add_named<Enum, 1016, 1079>(further);
    add_named<Enum, 1079, 1111>(further);
    const std::size_t common = values.size();
    bool counts_in_thousands = false;
    for (const long long number : further) {
        counts_in_thousands |= add(number) && number >= 1000 && number <= 64000;
    }
    if (values.empty()) {
        throw_error(VPPART_INVALID_ARGUMENT, "no enumerator of " + type_name<Enum>() +
                                                 " was found; list them with vppart::choice");
    } else if (values.size() > common) {
        std::sort(values.begin(), values.end(), [](Enum left, Enum right) {
            using Number = std::underlying_type_t<Enum>;
            return static_cast<Number>(left) < static_cast<Number>(right);
        });
    }
    return {{std::move(name), std::move(values), site}, counts_in_thousands};
}

} // namespace vppart::detail
