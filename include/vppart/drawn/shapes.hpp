// The draws that make each shape of value, whether its parts were given or inferred. A part is
// anything that is called as a DrawFunction is.
#pragma once

#include <tuple>
#include <vector>

#include "input.hpp"
#include "traits.hpp"

namespace vppart::drawn {

using detail::Input;

} // namespace vppart::drawn

namespace vppart::detail {

constexpr std::size_t unlimited = SIZE_MAX;

inline std::string draw_string(vppart_case *test, const std::string *alphabet, std::size_t min,
                               std::size_t max) {
    std::size_t size = 0;
    const char *text = vppart_draw_text(test, alphabet ? alphabet->data() : nullptr,
                                        alphabet ? alphabet->size() : 0, min, max, &size);
    return std::string(text, size);
}

template <class Bytes>
Bytes draw_bytes(vppart_case *test, std::size_t min, std::size_t max) {
    std::size_t size = 0;
    const std::uint8_t *bytes = vppart_draw_bytes(test, min, max, &size);
    return Bytes(bytes, bytes + size);
}

// A sequence of values of the one axis of `config`, all at once. A test that is not valid has none.
template <class Sequence, class Decoder>
std::optional<Sequence> draw_values(vppart_case *test, const vppart_config *config,
                                    const Decoder &axis, std::size_t min, std::size_t max) {
    std::size_t size = 0;
    const vppart_value *values = vppart_draw_values(test, config, 0, min, max, &size);
    if constexpr (is_a<std::vector, Sequence> &&
                  std::is_arithmetic_v<typename Sequence::value_type>) {
        std::optional<Sequence> numbers(std::in_place, size);
        for (auto &&number : *numbers) {
            number = axis.decode(*values++);
        }
        return numbers;
    } else {
        std::optional<Sequence> sequence(std::in_place);
        for (std::size_t index = 0; index < size; ++index) {
            sequence->push_back(axis.decode(values[index]));
        }
        return sequence;
    }
}

// A sequence or a set, one element at a time.
template <class Collection, class Part>
std::optional<Collection> draw_collection(vppart_case *test, const Part &element, std::size_t min,
                                          std::size_t max) {
    std::optional<Collection> collection(std::in_place);
    vppart_draw_list(test, min, max);
    while (vppart_draw_more(test)) {
        auto value = element(test);
        if (!value) {
            break;
        }
        if constexpr (has<Keys, Collection>) {
            const auto size = collection->size();
            collection->insert(std::move(*value));
            if (collection->size() == size) {
                vppart_draw_reject(test);
            }
        } else {
            collection->push_back(std::move(*value));
        }
    }
    return collection;
}

template <class Map, class KeyPart, class ValuePart>
std::optional<Map> draw_map(vppart_case *test, const KeyPart &keys, const ValuePart &values,
                            std::size_t min, std::size_t max) {
    std::optional<Map> map(std::in_place);
    vppart_draw_dict(test, min, max);
    while (vppart_draw_more(test)) {
        auto key = keys(test);
        auto value = values(test);
        if (!key || !value) {
            break;
        }
        const auto size = map->size();
        map->emplace(std::move(*key), std::move(*value));
        if (map->size() == size) {
            vppart_draw_reject(test);
        }
    }
    return map;
}

template <class Array, class List, std::size_t... index>
Array array_of([[maybe_unused]] List &elements, std::index_sequence<index...>) {
    return {{std::move(elements[index])...}};
}

// Only a valid test has as many elements as it asked for.
template <class Array, class T = typename Array::value_type>
std::optional<Array> as_array(vppart_case *test, std::optional<std::vector<T>> elements) {
    if (!vppart_case_is_valid(test)) {
        return std::nullopt;
    }
    // A long array would be slow to compile in the second way.
    if constexpr (std::is_default_constructible_v<T> && std::is_move_assignable_v<T>) {
        std::optional<Array> array(std::in_place);
        std::move(elements->begin(), elements->end(), array->begin());
        return array;
    } else {
        return detail::some(
            array_of<Array>(*elements, std::make_index_sequence<std::tuple_size_v<Array>>()));
    }
}

template <class T, class Part>
std::optional<std::optional<T>> draw_optional(vppart_case *test, const Part &element) {
    auto value = vppart_draw_optional(test) ? element(test) : std::nullopt;
    vppart_draw_end(test);
    return detail::some(std::move(value));
}

// Makes a T of one value from each part, without a span of their own.
template <class T, class... Parts>
std::optional<T> draw_fields(vppart_case *test, const Parts &...parts) {
    // Braces keep the draws in order.
    std::tuple<decltype(parts(test))...> values{parts(test)...};
    if (!vppart_case_is_valid(test)) {
        return std::nullopt;
    }
    const auto make = [](auto &...value) {
        if constexpr (std::is_aggregate_v<T>) {
            return detail::some(T{std::move(*value)...});
        } else {
            return std::optional<T>(std::in_place, std::move(*value)...);
        }
    };
    return std::apply(make, values);
}

template <class T, class... Parts>
std::optional<T> draw_group(vppart_case *test, const Parts &...parts) {
    vppart_draw_group(test);
    std::optional<T> value = draw_fields<T>(test, parts...);
    vppart_draw_end(test);
    return value;
}

// The names of some alternatives, as the C interface takes them. They point into this.
class Labels {
public:
    explicit Labels(std::vector<std::string> names) : names_(std::move(names)) {
        for (const std::string &name : names_) {
            texts_.push_back(name.c_str());
        }
    }
    Labels(Labels &&) = default;

    const char *const *data() const { return texts_.data(); }
    std::size_t size() const { return texts_.size(); }

    // Begins the span of one, and returns its index.
    std::size_t draw(vppart_case *test) const { return vppart_draw_variant(test, data(), size()); }

    std::size_t draw_program(vppart_case *test) const {
        return vppart_draw_program(test, data(), size(), 0, unlimited);
    }

private:
    std::vector<std::string> names_;
    std::vector<const char *> texts_;
};

// Draws alternative `chosen` of a std::variant, and ends its span.
template <class Variant, std::size_t index = 0, class Part, class... Later>
std::optional<Variant> draw_alternative(vppart_case *test, [[maybe_unused]] std::size_t chosen,
                                        const Part &part, const Later &...later) {
    if constexpr (sizeof...(Later) > 0) {
        if (chosen > index) {
            return draw_alternative<Variant, index + 1>(test, chosen, later...);
        }
    }
    auto value = part(test);
    vppart_draw_end(test);
    if (!value) {
        return std::nullopt;
    }
    return std::optional<Variant>(std::in_place, std::in_place_index<index>, std::move(*value));
}

} // namespace vppart::detail
