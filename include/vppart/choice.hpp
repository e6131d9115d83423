// Axes of listed values.
#pragma once

#include <algorithm>
#include <initializer_list>
#include <iterator>
#include <vector>

#include "axis.hpp"
#include "label.hpp"

namespace vppart {
namespace detail {

template <class T>
class Choice : public Combinable<Choice<T>> {
public:
    using value_type = T;

    Choice(std::string name, std::vector<T> values, Site where)
        : Combinable<Choice>(std::move(name), where), values_(std::move(values)) {}

    template <class Parameter>
    void add_to(vppart_config *config, std::size_t) const {
        std::vector<std::string> labels;
        for (const auto &value : values_) {
            labels.push_back(label<T>(value, labels.size()));
            if constexpr (std::is_arithmetic_v<T>) {
                if (!fits<Parameter, T>(value)) {
                    this->template refuse_misfit<Parameter>(labels.back(), "its parameter");
                }
            }
        }
        add_labelled(labels, [&](const char *const *texts, std::size_t count) {
            return vppart_config_add_category(config, this->name(), texts, count);
        });
    }

    T decode(vppart_value value) const { return values_[static_cast<std::size_t>(value.u64)]; }

    vppart_value encode(const T &chosen) const {
        const auto found = std::find(values_.begin(), values_.end(), chosen);
        if (found == values_.end()) {
            this->refuse("the value is not among its choices");
        }
        vppart_value value;
        value.u64 = static_cast<std::uint64_t>(found - values_.begin());
        return value;
    }

    friend bool draw_directly(const Choice &axis, vppart_case *test, vppart_value &value) {
        constexpr std::size_t few = 8, most = std::size_t{1} << 20;
        const std::size_t count = axis.values_.size();
        if (count == 0 || count > most || !is_plain_text(name_of(axis))) {
            return false;
        } else if (count <= few) {
            std::string labels[few];
            const char *texts[few];
            return axis.draw_by_labels(test, labels, texts, value);
        }
        std::vector<std::string> labels(count);
        std::vector<const char *> texts(count);
        return axis.draw_by_labels(test, labels.data(), texts.data(), value);
    }

private:
    // `labels` and `texts` are room for one of each value.
    bool draw_by_labels(vppart_case *test, std::string *labels, const char **texts,
                        vppart_value &value) const {
        for (std::size_t place = 0; place < values_.size(); ++place) {
            labels[place] = label<T>(values_[place], place);
            texts[place] = labels[place].c_str();
            if (!is_plain_text(labels[place])) {
                return false;
            }
        }
        value.u64 = vppart_draw_choice(test, texts, values_.size());
        return true;
    }

    std::vector<T> values_;
};

} // namespace detail

// One of `values`, all equally far apart. A failure shrinks toward the first. Reports show a value
// through its operator<<, if it has one.
template <class T>
auto choice(std::string name, std::initializer_list<T> values,
            detail::Site site = detail::Site::here()) {
    return detail::Choice<T>(std::move(name), values, site);
}

// The same, with the values copied from a container or an array.
template <class Range>
auto choice(std::string name, const Range &values, detail::Site site = detail::Site::here()) {
    using T = typename std::iterator_traits<decltype(std::begin(values))>::value_type;
    return detail::Choice<T>(std::move(name), std::vector<T>(std::begin(values), std::end(values)),
                             site);
}

inline auto boolean(std::string name, detail::Site site = detail::Site::here()) {
    return choice(std::move(name), {false, true}, site);
}

} // namespace vppart
