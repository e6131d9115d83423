// Axes of numbers.
#pragma once

#include <vector>

#include "axis.hpp"

namespace vppart {
namespace detail {

template <class T>
struct NumberDecoder {
    static T decode(vppart_value value) {
        if constexpr (std::is_floating_point_v<T>) {
            return convert<T>(value.real);
        } else if constexpr (std::is_signed_v<T>) {
            return static_cast<T>(value.i64);
        } else {
            return static_cast<T>(value.u64);
        }
    }
};

template <class Derived, class T>
class Numbers : public Combinable<Derived>, public NumberDecoder<T> {
public:
    using value_type = T;

    // The same axis, with values to try early and often. They must be in range, except that reals
    // may be NaN or infinite, which they never are otherwise.
    [[nodiscard]] Derived including(const std::vector<T> &values) const {
        Derived axis = static_cast<const Derived &>(*this);
        for (const T value : values) {
            axis.interests_.push_back(encode(value));
        }
        return axis;
    }

    static vppart_value encode(T number) {
        vppart_value value;
        if constexpr (std::is_floating_point_v<T>) {
            value.real = convert<double>(number);
        } else if constexpr (std::is_signed_v<T>) {
            value.i64 = number;
        } else {
            value.u64 = number;
        }
        return value;
    }

protected:
    using Combinable<Derived>::Combinable;

    bool is_bare_range() const { return interests_.empty() && is_plain_text(name_of(*this)); }

    void add_interests(vppart_config *config, std::size_t index) const {
        if (!interests_.empty()) {
            require(
                vppart_config_add_interests(config, index, interests_.data(), interests_.size()));
        }
    }

private:
    std::vector<vppart_value> interests_;
};

template <class T>
class Integers : public Numbers<Integers<T>, T> {
    static_assert(std::is_integral_v<T>, "an integer axis needs an integer type and bounds");

public:
    template <class Lo, class Hi>
    Integers(std::string name, Lo lo, Hi hi, Site where)
        : Numbers<Integers, T>(std::move(name), where), lo_(static_cast<T>(lo)),
          hi_(static_cast<T>(hi)) {
        static_assert(std::is_integral_v<Lo> && std::is_integral_v<Hi>, "bounds must be integers");
        require_fit<T>(lo, "the axis's type");
        require_fit<T>(hi, "the axis's type");
    }

    template <class Parameter>
    void add_to(vppart_config *config, std::size_t index) const {
        require_fit<Parameter>(lo_, "its parameter");
        require_fit<Parameter>(hi_, "its parameter");
        if constexpr (std::is_signed_v<T>) {
            require(vppart_config_add_int(config, this->name(), lo_, hi_));
        } else {
            require(vppart_config_add_uint(config, this->name(), lo_, hi_));
        }
        this->add_interests(config, index);
    }

    friend bool draw_directly(const Integers &axis, vppart_case *test, vppart_value &value) {
        if (axis.lo_ > axis.hi_ || !axis.is_bare_range()) {
            return false;
        }
        if constexpr (std::is_signed_v<T>) {
            value.i64 = vppart_draw_int(test, axis.lo_, axis.hi_);
        } else {
            value.u64 = vppart_draw_uint(test, axis.lo_, axis.hi_);
        }
        return true;
    }

private:
    template <class To, class From>
    void require_fit(From bound, const char *holder) const {
        if (!fits<To>(bound)) {
            this->template refuse_misfit<To>(std::to_string(bound), holder);
        }
    }

    T lo_;
    T hi_;
};

enum class Spacing { linear, log, any };

constexpr std::int64_t bits_of_infinity = 0x7FF0'0000'0000'0000;

// Whether both are finite, and in order. It goes by their bits, which no mode of the processor or
// flag of the compiler changes.
inline bool is_finite_range(double lo, double hi) {
    const auto rank = [](double x) {
        const auto bits = with_bits_of<std::int64_t>(x);
        return bits < 0 ? -(bits & INT64_MAX) : bits;
    };
    return -bits_of_infinity < rank(lo) && rank(lo) <= rank(hi) && rank(hi) < bits_of_infinity;
}

template <class T>
class Reals : public Numbers<Reals<T>, T> {
    static_assert(std::is_floating_point_v<T>, "a real axis needs a floating-point type");

public:
    template <class Lo, class Hi>
    Reals(std::string name, Lo lo, Hi hi, Spacing spacing, Site where)
        : Numbers<Reals, T>(std::move(name), where), lo_(convert<double>(lo)),
          hi_(convert<double>(hi)), spacing_(spacing) {}

    // The same axis, with its upper bound.
    [[nodiscard]] Reals closed() const {
        Reals axis = *this;
        axis.closed_ = true;
        return axis;
    }

    // The same axis, with both infinities and NaN.
    [[nodiscard]] Reals non_finite() const {
        using Limits = std::numeric_limits<T>;
        return this->including({Limits::infinity(), -Limits::infinity(), Limits::quiet_NaN()});
    }

    template <class Parameter>
    void add_to(vppart_config *config, std::size_t index) const {
        const auto add = spacing_ == Spacing::log ? vppart_config_add_log : vppart_config_add_real;
        require(spacing_ == Spacing::any ? vppart_config_add_any_real(config, this->name())
                                         : add(config, this->name(), lo_, hi_));
        if (closed_) {
            require(vppart_config_include_upper_bound(config, index));
        }
        if constexpr (std::is_same_v<T, float> || std::is_same_v<Parameter, float>) {
            require(vppart_config_set_single_precision(config, index));
        }
        this->add_interests(config, index);
    }

    friend bool draw_directly(const Reals &axis, vppart_case *test, vppart_value &value) {
        if (std::is_same_v<T, float> || axis.closed_ || !axis.is_bare_range()) {
            return false;
        } else if (axis.spacing_ == Spacing::any) {
            const double infinity = with_bits_of<double>(bits_of_infinity);
            value.real = vppart_draw_real(test, -infinity, infinity);
        } else if (axis.spacing_ == Spacing::linear && is_finite_range(axis.lo_, axis.hi_)) {
            value.real = vppart_draw_real(test, axis.lo_, axis.hi_);
        } else {
            return false;
        }
        return true;
    }

private:
    double lo_;
    double hi_;
    Spacing spacing_;
    bool closed_ = false;
};

template <class T, class Lo, class Hi>
using RealsBetween = Reals<GivenOr<
    T, std::conditional_t<std::is_same_v<std::common_type_t<Lo, Hi>, float>, float, double>>>;

} // namespace detail

// The integers in [lo, hi]. Their type is T, or else the common type of the bounds.
template <class T = void, class Lo, class Hi>
auto integer(std::string name, Lo lo, Hi hi, detail::Site site = detail::Site::here()) {
    using Type = detail::GivenOr<T, std::common_type_t<Lo, Hi>>;
    return detail::Integers<Type>(std::move(name), lo, hi, site);
}

// Every value of the integer type T.
template <class T>
auto integer(std::string name, detail::Site site = detail::Site::here()) {
    using Limits = std::numeric_limits<T>;
    return detail::Integers<T>(std::move(name), (Limits::min)(), (Limits::max)(), site);
}

// The reals in [lo, hi), or with .closed() in [lo, hi]. Their type is T, or else float between
// float bounds, or else double.
template <class T = void, class Lo, class Hi>
auto real(std::string name, Lo lo, Hi hi, detail::Site site = detail::Site::here()) {
    return detail::RealsBetween<T, Lo, Hi>(std::move(name), lo, hi, detail::Spacing::linear, site);
}

// Every finite value of T, spread over the orders of magnitude.
template <class T = double>
auto real(std::string name, detail::Site site = detail::Site::here()) {
    return detail::Reals<T>(std::move(name), 0.0, 0.0, detail::Spacing::any, site);
}

// Like `real`, with lo > 0 and each order of magnitude as likely as any other.
template <class T = void, class Lo, class Hi>
auto log_real(std::string name, Lo lo, Hi hi, detail::Site site = detail::Site::here()) {
    return detail::RealsBetween<T, Lo, Hi>(std::move(name), lo, hi, detail::Spacing::log, site);
}

} // namespace vppart
