// Strings and containers. Sizes run from `min` to `max`, and shrink toward `min`. An element is any
// axis or input.
#pragma once

#include <array>
#include <map>
#include <set>

#include "../axes.hpp"
#include "shapes.hpp"

namespace vppart::detail {

// What draws a std::vector of an element, in bulk if that is an axis or an inferred number.
template <class T, class Element>
auto vector_draws(const Element &element, std::size_t min, std::size_t max) {
    using Vector = std::vector<T>;
    if constexpr (is_drawn<Element> || !std::is_same_v<T, ValueOf<Element>>) {
        return [element = Input<ValueOf<Element>>(element), min, max](vppart_case *test) {
            using Value = ValueOf<Element>;
            if constexpr (std::is_arithmetic_v<T> && std::is_same_v<T, Value>) {
                if (const vppart_config *numbers = numbers_of(element)) {
                    return draw_values<Vector>(test, numbers, NumberDecoder<T>(), min, max);
                }
            }
            const auto part = [&](vppart_case *) { return element.template draw_as<Value>(test); };
            return detail::draw_collection<Vector>(test, part, min, max);
        };
    } else {
        return [element, config = config_of(element), min, max](vppart_case *test) {
            return detail::draw_values<Vector>(test, config.get(), element, min, max);
        };
    }
}

} // namespace vppart::detail

namespace vppart::drawn {

// Any Unicode as UTF-8, NULs included. Its size counts characters, not bytes.
template <class = void>
auto string(std::string name, std::size_t min = 0, std::size_t max = detail::unlimited,
            detail::Site site = detail::Site::here()) {
    return detail::input_of(std::move(name), site, [min, max](vppart_case *test) {
        return detail::some(detail::draw_string(test, nullptr, min, max));
    });
}

// The characters of `alphabet`, which is UTF-8. They shrink toward its first.
template <class = void>
auto string(std::string name, std::string alphabet, std::size_t min = 0,
            std::size_t max = detail::unlimited, detail::Site site = detail::Site::here()) {
    return detail::input_of(std::move(name), site, [alphabet, min, max](vppart_case *test) {
        return detail::some(detail::draw_string(test, &alphabet, min, max));
    });
}

// UTF-8 that matches the whole of a regular expression, in the syntax of Rust's crate `regex`.
template <class = void>
auto matching(std::string name, const std::string &expression,
              detail::Site site = detail::Site::here()) {
    vppart_pattern *made = nullptr;
    detail::require(vppart_pattern_new(expression.data(), expression.size(), &made));
    const std::shared_ptr<vppart_pattern> pattern(made, vppart_pattern_free);
    return detail::input_of(std::move(name), site, [pattern](vppart_case *test) {
        std::size_t size = 0;
        const char *text = vppart_draw_matching(test, pattern.get(), &size);
        return detail::some(std::string(text, size));
    });
}

// A std::vector<std::uint8_t>, or another container: bytes<std::string> need not be UTF-8.
template <class Bytes = std::vector<std::uint8_t>>
Input<Bytes> bytes(std::string name, std::size_t min = 0, std::size_t max = detail::unlimited,
                   detail::Site site = detail::Site::here()) {
    return detail::input_of(std::move(name), site, [min, max](vppart_case *test) {
        return detail::some(detail::draw_bytes<Bytes>(test, min, max));
    });
}

template <class Element, class T = detail::ValueOf<Element>>
Input<std::vector<T>> vector(std::string name, const Element &element, std::size_t min = 0,
                             std::size_t max = detail::unlimited,
                             detail::Site site = detail::Site::here()) {
    return detail::input_of(std::move(name), site, detail::vector_draws<T>(element, min, max));
}

template <std::size_t size, class Element, class T = detail::ValueOf<Element>>
Input<std::array<T, size>> array(std::string name, const Element &element,
                                 detail::Site site = detail::Site::here()) {
    auto draws = [elements = detail::vector_draws<T>(element, size, size)](vppart_case *test) {
        return detail::as_array<std::array<T, size>>(test, elements(test));
    };
    return detail::input_of(std::move(name), site, std::move(draws));
}

// A std::set, or another kind as in set<std::unordered_set>(...).
template <template <class...> class Set, class Element, class T = detail::ValueOf<Element>>
Input<Set<T>> set(std::string name, const Element &element, std::size_t min = 0,
                  std::size_t max = detail::unlimited, detail::Site site = detail::Site::here()) {
    auto draws = [draw_part = detail::draw_function_of(element), min, max](vppart_case *test) {
        return detail::draw_collection<Set<T>>(test, draw_part, min, max);
    };
    return detail::input_of(std::move(name), site, std::move(draws));
}

template <class Element, class T = detail::ValueOf<Element>>
Input<std::set<T>> set(std::string name, const Element &element, std::size_t min = 0,
                       std::size_t max = detail::unlimited,
                       detail::Site site = detail::Site::here()) {
    return drawn::set<std::set, Element, T>(std::move(name), element, min, max, site);
}

// A std::map, or another kind as in map<std::unordered_map>(...).
template <class Key, class Value,
          class Map = std::map<detail::ValueOf<Key>, detail::ValueOf<Value>>>
Input<Map> map(std::string name, const Key &key, const Value &value, std::size_t min = 0,
               std::size_t max = detail::unlimited, detail::Site site = detail::Site::here()) {
    auto draws = [keys = detail::draw_function_of(key), values = detail::draw_function_of(value),
                  min, max](vppart_case *test) {
        return detail::draw_map<Map>(test, keys, values, min, max);
    };
    return detail::input_of(std::move(name), site, std::move(draws));
}

template <template <class...> class Map, class Key, class Value>
auto map(std::string name, const Key &key, const Value &value, std::size_t min = 0,
         std::size_t max = detail::unlimited, detail::Site site = detail::Site::here()) {
    using Chosen = Map<detail::ValueOf<Key>, detail::ValueOf<Value>>;
    return drawn::map<Key, Value, Chosen>(std::move(name), key, value, min, max, site);
}

} // namespace vppart::drawn
