// What every kind of axis has in common.
#pragma once

#include <cmath>
#include <cstdint>
#include <limits>
#include <string>
#include <type_traits>

#include "convert.hpp"
#include "error.hpp"

namespace vppart::detail {

// A longer label is cut.
constexpr std::size_t max_label_bytes = 200;

// A place in the caller's source. Its file is null if it is not known.
struct Site {
    static Site here(const char *file = __builtin_FILE(), int line = __builtin_LINE()) {
        return {file, line};
    }

    const char *file;
    int line;
};

// A name and the place of its use, for a function that has no last parameter to take a Site.
struct NameAt {
    NameAt(std::string name, Site where = Site::here()) : text(std::move(name)), site(where) {}
    NameAt(const char *name, Site where = Site::here()) : text(name), site(where) {}

    std::string text;
    Site site;
};

// Whether converting the number `value` to a To keeps it. For an integer, so are all nearer to 0.
template <class To, class From>
bool fits(From value) {
    using Limits = std::numeric_limits<To>;
    if constexpr (std::is_floating_point_v<From>) {
        return !std::isfinite(value) ||
               (std::fabs(value) <= (Limits::max)() && static_cast<To>(value) == value);
    } else {
        static_assert(sizeof(From) <= sizeof(std::uint64_t), "an integer has at most 64 bits");
        const auto bits = static_cast<std::uint64_t>(value);
        const bool negative = std::is_signed_v<From> && static_cast<std::int64_t>(bits) < 0;
        const std::uint64_t size = negative ? ~bits + 1 : bits;
        if constexpr (Limits::digits >= 64) {
            return Limits::is_signed || !negative;
        } else {
            constexpr std::uint64_t power = std::uint64_t{1} << Limits::digits;
            return negative || !Limits::is_integer ? Limits::is_signed && size <= power
                                                   : size < power;
        }
    }
}

// Whether the library is sure to take a name or a label as it is: short, ASCII and without NULs.
inline bool is_plain_text(const std::string &text) {
    for (const char c : text) {
        if (c == 0 || static_cast<unsigned char>(c) >= 0x80) {
            return false;
        }
    }
    return text.size() <= max_label_bytes;
}

// An axis has a `value_type`, which it can `decode` from the C interface and `encode` for it.
// `add_to<Parameter>` adds it to a config, and refuses if a value would not fit that type.
// A drawn::Input counts as one, but is drawn instead of decoded.
class Axis {
public:
    Site site() const { return site_; }
    friend const std::string &name_of(const Axis &axis) { return axis.name_; }

protected:
    Axis(std::string name, Site where) : name_(std::move(name)), site_(where) {}

    const char *name() const { return name_.c_str(); }

    [[noreturn]] void refuse(const std::string &reason) const {
        throw_error(VPPART_INVALID_ARGUMENT, "axis \"" + name_ + "\": " + reason);
    }

    template <class To>
    [[noreturn]] void refuse_misfit(const std::string &value, const std::string &holder) const {
        const char *kind = std::is_floating_point_v<To> ? "-bit real"
                           : std::is_signed_v<To>       ? "-bit signed integer"
                                                        : "-bit unsigned integer";
        const std::size_t bits = std::is_same_v<To, bool> ? 1 : 8 * sizeof(To);
        refuse(value + " does not fit " + holder + " (" + std::to_string(bits) + kind + ")");
    }

private:
    std::string name_;
    Site site_;
};

template <class T>
constexpr bool is_axis = std::is_base_of_v<Axis, T>;

template <class Part>
using ValueOf = std::enable_if_t<is_axis<Part>, typename Part::value_type>;

// A config of this one axis. It throws what is wrong with the axis.
template <class Part>
Handle<vppart_config> config_of(const Part &axis) {
    Handle<vppart_config> config = new_config();
    axis.template add_to<typename Part::value_type>(config.get(), 0);
    return config;
}

// A config costs far more than a draw. So an axis may overload this, to draw without one where that
// gives the same value and the config would not be refused. It returns whether it has drawn.
inline bool draw_directly(const Axis &, vppart_case *, vppart_value &) {
    return false;
}

// Each of these gives a drawn::Input, which shrinks as its source does. See drawn/input.hpp.
template <class Derived>
class Combinable : public Axis {
public:
    // What `function` makes of each value.
    template <class Function>
    [[nodiscard]] auto map(Function function) const {
        return map_input(static_cast<const Derived &>(*this), std::move(function));
    }

    // The values that `accepts` is true of. To accept next to none is an Error.
    template <class Predicate>
    [[nodiscard]] auto filter(Predicate accepts) const {
        return filter_input(static_cast<const Derived &>(*this), std::move(accepts));
    }

    // A value of the axis or input that `function` makes of each value.
    template <class Function>
    [[nodiscard]] auto flat_map(Function function) const {
        return flat_map_input(static_cast<const Derived &>(*this), std::move(function));
    }

protected:
    using Axis::Axis;
};

template <class Given, class Otherwise>
using GivenOr = std::conditional_t<std::is_void_v<Given>, Otherwise, Given>;

} // namespace vppart::detail
