//! Dates, times of day and durations: each is a count of some unit, and is written as ISO 8601 has it,
//! or for a duration as `1h30m`.

use std::fmt;

use super::Date;
use crate::{Result, error::bail};

pub(crate) const SECOND: i128 = 1_000_000_000;
pub(crate) const MINUTE: i128 = 60 * SECOND;
pub(crate) const HOUR: i128 = 60 * MINUTE;
pub(crate) const DAY: i128 = 24 * HOUR;
/// In nanoseconds. Tokens hold their places.
const UNITS: [(&str, i128); 7] = [
    ("ns", 1),
    ("us", 1000),
    ("ms", 1_000_000),
    ("s", SECOND),
    ("m", MINUTE),
    ("h", HOUR),
    ("d", DAY),
];
/// A moment is at most a million years from 1970.
const MAX_DAYS: i128 = 366_000_000;

#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) enum TimeKind {
    /// Since the start of 1970, with no time zone. In days, it is a date.
    Moment,
    /// Since midnight.
    Clock,
    Duration,
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) struct TimeScale {
    pub kind: TimeKind,
    unit: u8,
}

impl TimeKind {
    pub const ALL: [Self; 3] = [Self::Moment, Self::Clock, Self::Duration];
}

impl TimeScale {
    /// For counts from `lo` to `hi` of a unit of so many nanoseconds.
    pub fn new(kind: TimeKind, unit: i64, lo: i64, hi: i64) -> Result<Self> {
        let Some(place) = UNITS.iter().position(|&(_, known)| known == unit.into()) else {
            bail!(
                InvalidArgument,
                "a unit of time is {unit} ns; it must be a nanosecond, microsecond, millisecond, second, minute, hour or day"
            );
        };
        let scale = Self { kind, unit: place as u8 };
        let allowed = match kind {
            TimeKind::Moment => -MAX_DAYS * DAY..MAX_DAYS * DAY,
            TimeKind::Clock => 0..DAY,
            TimeKind::Duration => i128::MIN..i128::MAX,
        };
        if !allowed.contains(&scale.nanoseconds(lo)) || !allowed.contains(&scale.nanoseconds(hi)) {
            bail!(
                InvalidArgument,
                "a time has lo = {lo} and hi = {hi}; a time of day must lie within one day, and a date within a million years of 1970"
            );
        } else if lo > hi {
            bail!(
                InvalidArgument,
                "a time has lo = {} and hi = {}; lo must not exceed hi",
                scale.text(lo),
                scale.text(hi)
            );
        }
        Ok(scale)
    }

    pub fn to_number(self) -> u32 {
        self.kind as u32 * 8 + u32::from(self.unit)
    }

    pub fn of_number(number: u32) -> Option<Self> {
        let unit = Some(number as u8 % 8).filter(|&unit| usize::from(unit) < UNITS.len())?;
        Some(Self { kind: *TimeKind::ALL.get(number as usize / 8)?, unit })
    }

    /// In nanoseconds.
    pub fn unit(self) -> i128 {
        UNITS[usize::from(self.unit)].1
    }

    pub fn nanoseconds(self, count: i64) -> i128 {
        i128::from(count) * self.unit()
    }

    /// The count that a text stands for, if that is a whole one.
    pub fn parse(self, text: &str) -> Option<i64> {
        let nanoseconds = self.kind.parse(text).filter(|all| all % self.unit() == 0)?;
        (nanoseconds / self.unit()).try_into().ok()
    }

    pub fn text(self, count: i64) -> impl fmt::Display {
        let nanoseconds = self.nanoseconds(count);
        fmt::from_fn(move |f| match self.kind {
            TimeKind::Moment => {
                let Date { year, month, day } =
                    Date::of(nanoseconds.div_euclid(DAY).clamp(-MAX_DAYS, MAX_DAYS) as i64);
                write!(
                    f,
                    "{}{:04}-{month:02}-{day:02}",
                    if year < 0 { "-" } else { "" },
                    year.abs()
                )?;
                if self.unit() == DAY {
                    Ok(())
                } else {
                    write!(f, "T{}", clock(nanoseconds.rem_euclid(DAY)))
                }
            }
            TimeKind::Clock => write!(f, "{}", clock(nanoseconds)),
            TimeKind::Duration if count == 0 => f.write_str("0s"),
            TimeKind::Duration => {
                let mut rest = nanoseconds.abs();
                f.write_str(if count < 0 { "-" } else { "" })?;
                UNITS.iter().rev().try_for_each(|&(name, unit)| {
                    let whole = rest / unit;
                    rest %= unit;
                    if whole == 0 { Ok(()) } else { write!(f, "{whole}{name}") }
                })
            }
        })
    }
}

fn clock(nanoseconds: i128) -> impl fmt::Display {
    fmt::from_fn(move |f| {
        let [hours, minutes, seconds] = [HOUR, MINUTE, SECOND].map(|unit| nanoseconds / unit % 60);
        write!(f, "{hours:02}:{minutes:02}:{seconds:02}")?;
        match nanoseconds % SECOND {
            0 => Ok(()),
            part if part % 1_000_000 == 0 => write!(f, ".{:03}", part / 1_000_000),
            part if part % 1000 == 0 => write!(f, ".{:06}", part / 1000),
            part => write!(f, ".{part:09}"),
        }
    })
}

impl TimeKind {
    /// In nanoseconds.
    pub fn parse(self, text: &str) -> Option<i128> {
        let (sign, rest) = text.strip_prefix(['-', '−']).map_or((1, text), |rest| (-1, rest));
        match self {
            Self::Clock => parse_clock(text),
            Self::Duration => parse_duration(rest).map(|size| i128::from(sign) * size),
            Self::Moment => {
                let rest = rest.strip_suffix(['Z', 'z']).unwrap_or(rest);
                let (date, time) = rest.split_once(['T', 't', ' ']).unwrap_or((rest, "0:0"));
                let mut parts = date
                    .split('-')
                    .map(|part| whole(part).filter(|&n| n <= 2_000_000).map(|n| n as i64));
                let date = Date {
                    year: sign * parts.next()??,
                    month: parts.next()??,
                    day: parts.next()??,
                };
                (parts.next().is_none() && date.exists())
                    .then_some(i128::from(date.days()) * DAY + parse_clock(time)?)
            }
        }
    }
}

fn whole(digits: &str) -> Option<i128> {
    digits.parse::<u64>().ok().filter(|_| !digits.starts_with('+')).map(i128::from)
}

/// So many of `unit`, which may have a fraction.
fn times(number: &str, unit: i128) -> Option<i128> {
    let (integer, fraction) = number.split_once('.').unwrap_or((number, "0"));
    let (part, scale) =
        (whole(fraction)? * unit, 10_i128.checked_pow(fraction.len().try_into().ok()?)?);
    (part % scale == 0).then_some(whole(integer)? * unit + part / scale)
}

fn parse_clock(text: &str) -> Option<i128> {
    let mut parts = text.splitn(3, ':');
    let (hours, minutes) = (whole(parts.next()?)?, whole(parts.next()?)?);
    let seconds = parts.next().map_or(Some(0), |seconds| times(seconds, SECOND))?;
    (hours < 24 && minutes < 60 && seconds < MINUTE)
        .then_some(hours * HOUR + minutes * MINUTE + seconds)
}

fn parse_duration(mut text: &str) -> Option<i128> {
    let mut sum: i128 = 0;
    loop {
        let (number, rest) = text.split_at(text.find(char::is_alphabetic)?);
        let name;
        (name, text) = rest.split_at(rest.find(|c: char| !c.is_alphabetic()).unwrap_or(rest.len()));
        let name = match name {
            "µs" | "μs" => "us",
            "min" => "m",
            name => name,
        };
        let unit = UNITS.iter().find(|(known, _)| known.eq_ignore_ascii_case(name))?.1;
        sum = sum.checked_add(times(number.trim(), unit)?)?;
        if text.is_empty() {
            return Some(sum);
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::random::SplitMix;

    #[test]
    fn every_text_reads_back() {
        let mut random = SplitMix(1);
        for _ in 0..20_000 {
            let (kind, unit) = (random.pick(&TimeKind::ALL), random.pick(&UNITS).1 as i64);
            let count = random.bits() as i64 >> random.below(64);
            if let Ok(scale) = TimeScale::new(kind, unit, count, count) {
                assert_eq!(
                    scale.parse(&scale.text(count).to_string()),
                    Some(count),
                    "{}",
                    scale.text(count)
                );
            }
        }
    }

    #[test]
    fn what_people_write_is_read_and_nonsense_is_not() {
        assert_eq!(TimeKind::Duration.parse("1.5h 30s"), Some(90 * MINUTE + 30 * SECOND));
        assert_eq!(TimeKind::Moment.parse("1970-1-2 0:01Z"), Some(DAY + MINUTE));
        for text in [
            "2023-02-29",
            "2024-13-01",
            "2024-01-01-01",
            "2024-01-01T24:00",
            "5",
            "1x",
            "1.5ns",
            "",
        ] {
            assert!(TimeKind::ALL.iter().all(|kind| kind.parse(text).is_none()), "{text}");
        }
    }
}
