// Dates, times and durations of <chrono>. They come often at the edges of the calendar and of the
// clock. Bounds are included, and a unit is one from nanoseconds to days.
#pragma once

#include <chrono>

#include "shapes.hpp"

namespace vppart {
namespace detail {

using Days = std::chrono::duration<std::int64_t, std::ratio<86400>>;

template <class Duration>
using Moment = std::chrono::time_point<std::chrono::system_clock, Duration>;

// The first and the last day of the years 1 to 9999.
constexpr Days first_day(-719'162), last_day(2'932'896);

template <class T, class Duration>
Input<T> times(std::string name, std::uint32_t kind, Duration lo, Duration hi, Site site) {
    using Count = typename Duration::rep;
    static_assert(std::is_integral_v<Count>, "a drawn time must count whole units");
    return input_of(std::move(name), site, [=](vppart_case *test) {
        const std::int64_t unit = std::chrono::nanoseconds(Duration(1)).count();
        const std::int64_t count = vppart_draw_time(test, kind, unit, lo.count(), hi.count());
        return detail::some(T(Duration(static_cast<Count>(count))));
    });
}

} // namespace detail

namespace drawn {

// A time point that counts days, which converts to and from C++20's sys_days.
template <class = void>
auto date(std::string name,
          detail::Moment<detail::Days> lo = detail::Moment<detail::Days>(detail::first_day),
          detail::Moment<detail::Days> hi = detail::Moment<detail::Days>(detail::last_day),
          detail::Site site = detail::Site::here()) {
    return detail::times<decltype(lo)>(std::move(name), VPPART_TIME_MOMENT, lo.time_since_epoch(),
                                       hi.time_since_epoch(), site);
}

template <class Lo, class Hi, class Duration = std::common_type_t<Lo, Hi>>
Input<detail::Moment<Duration>> date_time(std::string name, detail::Moment<Lo> lo,
                                          detail::Moment<Hi> hi,
                                          detail::Site site = detail::Site::here()) {
    return detail::times<detail::Moment<Duration>, Duration>(
        std::move(name), VPPART_TIME_MOMENT, lo.time_since_epoch(), hi.time_since_epoch(), site);
}

// Any of the years 1 to 9999 that a Duration can count to.
template <class Duration = std::chrono::system_clock::duration>
Input<detail::Moment<Duration>> date_time(std::string name,
                                          detail::Site site = detail::Site::here()) {
    const bool has_all =
        std::chrono::duration_cast<detail::Days>((Duration::max)()) > detail::last_day;
    const Duration lo = has_all ? Duration(detail::first_day) : (Duration::min)();
    const Duration hi =
        has_all ? Duration(detail::last_day + detail::Days(1)) - Duration(1) : (Duration::max)();
    return detail::times<detail::Moment<Duration>>(std::move(name), VPPART_TIME_MOMENT, lo, hi,
                                                   site);
}

// The time since midnight.
template <class Duration = std::chrono::nanoseconds>
Input<Duration> time_of_day(std::string name, detail::Site site = detail::Site::here()) {
    const Duration last = Duration(std::chrono::hours(24)) - Duration(1);
    return detail::times<Duration>(std::move(name), VPPART_TIME_OF_DAY, Duration(0), last, site);
}

template <class Lo, class Hi, class Duration = std::common_type_t<Lo, Hi>>
Input<Duration> duration(std::string name, Lo lo, Hi hi, detail::Site site = detail::Site::here()) {
    return detail::times<Duration, Duration>(std::move(name), VPPART_TIME_DURATION, lo, hi, site);
}

} // namespace drawn
} // namespace vppart
