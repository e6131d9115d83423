// Strings and containers. Sizes run from `min` to `max`, and shrink toward `min`. An element is any
// axis or input.
#pragma once

#include <array>
#include <map>
#include <set>

#include "shapes.hpp"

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

// A std::vector<std::uint8_t>, or another container of bytes such as a std::string.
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
    auto draws = [draw_part = detail::draw_function_of(element), min, max](vppart_case *test) {
        return detail::draw_collection<std::vector<T>>(test, draw_part, min, max);
    };
    return detail::input_of(std::move(name), site, std::move(draws));
}

template <std::size_t size, class Element, class T = detail::ValueOf<Element>>
Input<std::array<T, size>> array(std::string name, const Element &element,
                                 detail::Site site = detail::Site::here()) {
    auto draws = [draw_part = detail::draw_function_of(element)](vppart_case *test) {
        return detail::draw_array<std::array<T, size>>(test, draw_part);
    };
    return detail::input_of(std::move(name), site, std::move(draws));
}

template <class Element, class T = detail::ValueOf<Element>>
Input<std::set<T>> set(std::string name, const Element &element, std::size_t min = 0,
                       std::size_t max = detail::unlimited,
                       detail::Site site = detail::Site::here()) {
    auto draws = [draw_part = detail::draw_function_of(element), min, max](vppart_case *test) {
        return detail::draw_collection<std::set<T>>(test, draw_part, min, max);
    };
    return detail::input_of(std::move(name), site, std::move(draws));
}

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

} // namespace vppart::drawn
