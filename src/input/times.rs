//! Dates, times and durations. They come often at the edges of the calendar and of the clock.

use std::{
    ops::{Bound, RangeBounds},
    time::{Duration, SystemTime},
};

use super::Input;
use crate::{
    Result,
    domain::{Date, TimeKind, TimeScale, time::DAY},
    draws::Drawer,
    error::{bail, error},
};

const MICROSECOND: i64 = 1000;
/// The first day of the year 1, and the last of 9999.
const ALL_DAYS: [i64; 2] = [-719_162, 2_932_896];

/// Dates in `range`, as a year, a month and a day. An open end is in the year 1, or 9999.
///
/// ```
/// use vppart::{forall, input::date};
///
/// forall(date("day", (2024, 1, 1)..(2025, 1, 1)), |(year, _, day)| year == 2024 && day <= 31);
/// ```
pub fn date(name: &str, range: impl RangeBounds<(i32, u8, u8)>) -> Input<(i32, u8, u8)> {
    let nanoseconds = |&(year, month, day): &(i32, u8, u8)| match (Date {
        year: year.into(),
        month: month.into(),
        day: day.into(),
    }) {
        date if date.exists() => Ok(i128::from(date.days()) * DAY),
        _ => bail!(
            InvalidArgument,
            "a bound of {name:?} is ({year}, {month}, {day}), which is no date"
        ),
    };
    counts(name, TimeKind::Moment, DAY as i64, range, nanoseconds, ALL_DAYS, |days| {
        let Date { year, month, day } = Date::of(days);
        (year as i32, month as u8, day as u8)
    })
}

/// Moments in `range`, to the microsecond. An open end is at the start of 1970, or the end of 9999.
pub fn date_time(name: &str, range: impl RangeBounds<SystemTime>) -> Input<SystemTime> {
    let nanoseconds = |moment: &SystemTime| {
        let since = moment.duration_since(SystemTime::UNIX_EPOCH);
        Ok(since.map_or_else(
            |before| -(before.duration().as_nanos() as i128),
            |after| after.as_nanos() as i128,
        ))
    };
    let last = (ALL_DAYS[1] + 1) * (DAY as i64 / MICROSECOND) - 1;
    counts(name, TimeKind::Moment, MICROSECOND, range, nanoseconds, [0, last], |count| {
        let distance = Duration::from_micros(count.unsigned_abs());
        if count < 0 {
            SystemTime::UNIX_EPOCH - distance
        } else {
            SystemTime::UNIX_EPOCH + distance
        }
    })
}

/// Times of day in `range`, as the time since midnight.
pub fn time_of_day(name: &str, range: impl RangeBounds<Duration>) -> Input<Duration> {
    durations(name, TimeKind::Clock, range, DAY as i64 - 1)
}

/// Durations in `range`, of up to 2^63 nanoseconds, which is 292 years.
pub fn duration(name: &str, range: impl RangeBounds<Duration>) -> Input<Duration> {
    durations(name, TimeKind::Duration, range, i64::MAX)
}

fn durations(
    name: &str,
    kind: TimeKind,
    range: impl RangeBounds<Duration>,
    most: i64,
) -> Input<Duration> {
    let nanoseconds = |duration: &Duration| Ok(duration.as_nanos() as i128);
    counts(name, kind, 1, range, nanoseconds, [0, most], |count| Duration::from_nanos(count as u64))
}

/// Times as counts of a `unit` of nanoseconds. `open` has the counts for ends that `range` lacks.
fn counts<T: 'static>(
    name: &str,
    kind: TimeKind,
    unit: i64,
    range: impl RangeBounds<T>,
    nanoseconds: impl Fn(&T) -> Result<i128>,
    open: [i64; 2],
    value_of: fn(i64) -> T,
) -> Input<T> {
    // `inward` is 1 for the start and -1 for the end, which are both rounded that way.
    let end = |bound: Bound<&T>, inward: i128, open: i64| {
        let at = match bound {
            Bound::Included(at) => nanoseconds(at)?,
            Bound::Excluded(at) => nanoseconds(at)? + inward,
            Bound::Unbounded => return Ok(open),
        };
        let count = -inward * (-inward * at).div_euclid(unit.into());
        count.try_into().map_err(|_| {
            error!(InvalidArgument, "a bound of {name:?} is over 2^63 units of {unit} ns")
        })
    };
    let checked = || {
        let (lo, hi) =
            (end(range.start_bound(), 1, open[0])?, end(range.end_bound(), -1, open[1])?);
        Ok((TimeScale::new(kind, unit, lo, hi)?, lo, hi))
    };
    Input::checked(name, checked(), move |&(scale, lo, hi), drawer: &mut Drawer| {
        value_of(drawer.time(scale, lo, hi))
    })
}
