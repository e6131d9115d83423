// Axes of sets of flags.
#pragma once

#include "../vppart.hpp"

#ifdef VPPART_HAS_CPP17
#include <initializer_list>
#include <vector>

namespace vppart {
namespace detail {

template <class T>
class Flags : public Combinable<Flags<T>> {
    static_assert(std::is_integral_v<T> || std::is_enum_v<T>, "a flag is an integer or an enum");

public:
    using value_type = T;

    Flags(std::string name, std::vector<T> values, Site where)
        : Combinable<Flags>(std::move(name), where), flags_(std::move(values)) {}

    template <class Parameter>
    void add_to(vppart_config *config, std::size_t) const {
        std::vector<std::string> labels;
        std::uint64_t taken = 0;
        for (const T flag : flags_) {
            labels.push_back(label(flag, labels.size()));
            if ((bits_of(flag) & ~taken) == 0) {
                this->refuse("the flag " + labels.back() + " has no bit of its own");
            }
            taken |= bits_of(flag);
            if constexpr (std::is_integral_v<T>) {
                if (!fits<Parameter>(flag)) {
                    this->template refuse_misfit<Parameter>(labels.back(), "its parameter");
                }
            }
        }
        add_labelled(labels, [&](const char *const *texts, std::size_t count) {
            return vppart_config_add_flags(config, this->name(), texts, count);
        });
    }

    T decode(vppart_value value) const {
        std::uint64_t bits = 0;
        for (std::size_t place = 0; place < flags_.size(); ++place) {
            bits |= value.u64 >> place & 1 ? bits_of(flags_[place]) : 0;
        }
        return static_cast<T>(bits);
    }

    vppart_value encode(T set) const {
        vppart_value value;
        value.u64 = 0;
        for (std::size_t place = 0; place < flags_.size(); ++place) {
            const bool has = (bits_of(flags_[place]) & ~bits_of(set)) == 0;
            value.u64 |= std::uint64_t{has} << place;
        }
        if (decode(value) != set) {
            this->refuse("the value is no combination of its flags");
        }
        return value;
    }

private:
    static std::uint64_t bits_of(T flag) { return static_cast<std::uint64_t>(flag); }

    std::vector<T> flags_;
};

} // namespace detail

// Any of up to 64 flags, joined as by |. A failure shrinks toward none.
template <class T>
auto flags_of(std::string name, std::initializer_list<T> values,
              detail::Site site = detail::Site::here()) {
    return detail::Flags<T>(std::move(name), values, site);
}

} // namespace vppart
#endif
