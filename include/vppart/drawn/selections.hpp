// Some or all of a list of values, none twice.
#pragma once

#include "../label.hpp"
#include "shapes.hpp"

namespace vppart {
namespace detail {

template <class T>
Input<std::vector<T>> selection(std::string name, std::vector<T> values, std::size_t min,
                                std::size_t max, bool shuffled, Site site) {
    std::vector<std::string> names;
    for (const auto &value : values) {
        names.push_back(label<T>(value, names.size()));
    }
    auto draws = [values = std::move(values), labels = Labels(std::move(names)), min, max,
                  shuffled](vppart_case *test) {
        std::size_t size = 0;
        const vppart_value *places =
            vppart_draw_selection(test, labels.data(), labels.size(), min, max, shuffled, &size);
        std::optional<std::vector<T>> chosen(std::in_place);
        for (std::size_t index = 0; index < size; ++index) {
            chosen->push_back(values[static_cast<std::size_t>(places[index].u64)]);
        }
        return chosen;
    };
    return input_of(std::move(name), site, std::move(draws));
}

} // namespace detail

namespace drawn {

// All the values, in any order. A failure shrinks toward the given order.
template <class T>
Input<std::vector<T>> permutation(std::string name, std::vector<T> values,
                                  detail::Site site = detail::Site::here()) {
    const std::size_t size = values.size();
    return detail::selection(std::move(name), std::move(values), size, size, true, site);
}

template <class T>
Input<std::vector<T>> permutation(std::string name, std::initializer_list<T> values,
                                  detail::Site site = detail::Site::here()) {
    return drawn::permutation(std::move(name), std::vector<T>(values), site);
}

// From `min` to `max` of the values, in their given order.
template <class T>
Input<std::vector<T>> subset(std::string name, std::vector<T> values, std::size_t min = 0,
                             std::size_t max = detail::unlimited,
                             detail::Site site = detail::Site::here()) {
    return detail::selection(std::move(name), std::move(values), min, max, false, site);
}

template <class T>
Input<std::vector<T>> subset(std::string name, std::initializer_list<T> values, std::size_t min = 0,
                             std::size_t max = detail::unlimited,
                             detail::Site site = detail::Site::here()) {
    return drawn::subset(std::move(name), std::vector<T>(values), min, max, site);
}

} // namespace drawn
} // namespace vppart
