//! Random dates, times and durations. Their faults lie at the edges of the calendar and the clock,
//! which are no edges of the count.

use super::{Scope, sampler::Sampler};
use crate::{
    Value,
    domain::{
        Date, Integers, Range, TimeKind, TimeScale,
        time::{DAY, HOUR, MINUTE, SECOND},
    },
    random::SplitMix,
};

/// Where a calendar, an epoch or a number of digits begins or ends, and centuries with and without a
/// leap day.
const YEARS: [i64; 16] =
    [1, 99, 100, 999, 1000, 1582, 1600, 1899, 1900, 1969, 1970, 1999, 2000, 2038, 2100, 9999];
/// Where counts of seconds and of nanoseconds overflow.
const OVERFLOWS: [i128; 5] =
    [SECOND << 31, -(SECOND << 31), SECOND << 32, 1 << 63, 1_000_000_000 * SECOND];
const ROUND_DURATIONS: [i128; 9] =
    [1000, 1_000_000, SECOND, SECOND, MINUTE, HOUR, DAY, 7 * DAY, 365 * DAY];

impl Sampler {
    /// A count in `range`. Some are as the profile has any integers: even, or near one another.
    pub fn time(&mut self, scale: TimeScale, range: &Integers) -> Value {
        let is_small = matches!(self.scope, Scope::Small(_)) && self.random.chance(0.25);
        for _ in 0..if is_small || self.random.chance(0.25) { 0 } else { 8 } {
            let random = &mut self.random;
            let any =
                scale.nanoseconds(range.at(random.bits() as u32, random.bits()).to_bits() as i64);
            let nanoseconds = match scale.kind {
                TimeKind::Moment if random.chance(0.03) => random.pick(&OVERFLOWS),
                TimeKind::Moment => {
                    i128::from(day(any.div_euclid(DAY) as i64, random)) * DAY + time_of_day(random)
                }
                TimeKind::Clock => time_of_day(random),
                TimeKind::Duration => duration(random),
            };
            let step = if scale.unit() == DAY && scale.kind == TimeKind::Moment {
                0
            } else {
                random.pick(&[0, 0, 0, 0, 1, -1, -1])
            };
            let count = nanoseconds.div_euclid(scale.unit()) + step;
            if range.contains(count) {
                return range.value(count);
            }
        }
        self.number(&Range::Integers(*range), &[])
    }
}

/// One near the day `any`, or in a year of note.
fn day(any: i64, random: &mut SplitMix) -> i64 {
    let near = Date::of(any);
    let year = match random.below(4) {
        0 => random.pick(&YEARS),
        1 => 1990 + random.below(50) as i64,
        _ => near.year,
    };
    let (month, day) = match random.below(8) {
        0 | 1 => {
            return Date {
                year: year - year % 4,
                month: 2,
                day: random.pick(&[28, 29, 29, 29, 30]),
            }
            .days();
        }
        // Weeks of the year begin and end within these days.
        2 => (1, random.pick(&[-2, -1, 0, 0, 0, 1, 1, 2, 3, 4])),
        3 | 4 => (near.month + 1, random.pick(&[0, 0, 1, -1])),
        // Clocks change on the Sundays of these months.
        5 => {
            let day =
                Date { year, month: random.pick(&[3, 10, 11]), day: random.pick(&[7, 14, 31]) }
                    .days();
            return day - (day + 4).rem_euclid(7);
        }
        _ => (near.month, near.day),
    };
    Date { year, month, day }.days()
}

fn time_of_day(random: &mut SplitMix) -> i128 {
    let any = (random.bits() as i128 * DAY) >> 64;
    match random.below(8) {
        0 | 1 => 0,
        2 => random.pick(&[12 * HOUR, 12 * HOUR, 2 * HOUR + 30 * MINUTE, DAY - SECOND]),
        3 => DAY - 1,
        4..7 => any - any % random.pick(&[HOUR, MINUTE, SECOND, SECOND / 2]),
        _ => any,
    }
}

fn duration(random: &mut SplitMix) -> i128 {
    let size = match random.below(8) {
        0 => 0,
        1 => random.pick(&ROUND_DURATIONS) << random.pick(&[31, 32]),
        2..6 => random.pick(&ROUND_DURATIONS) * random.log_uniform(1.0, 100.0) as i128,
        _ => random.log_uniform(1.0, 1e19) as i128,
    };
    if random.chance(0.25) { -size } else { size }
}
