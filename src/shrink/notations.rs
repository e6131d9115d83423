//! The passes for values that are not simplest by their numbers alone: dates, integers of many limbs,
//! and permutations.

use super::{Step, order::outward};
use crate::{
    Result, Value,
    case::Halt,
    domain::{
        Date, FIRST_YEAR, TimeKind, TimeScale,
        time::{DAY, HOUR, MINUTE, SECOND},
    },
    draws::{Notation, Tag, Token},
    memory,
};

/// Within so many years every day of the year comes on every day of the week.
const YEARS: i128 = 28;
/// An element of a permutation looks so far ahead for those to change places with, and tries so many.
const NEIGHBOURS: usize = 256;
const SWAPS: usize = 4;

pub(super) fn by_notation(step: &mut Step<'_>) -> Result<(), Halt> {
    match step.token().notation() {
        Some(Notation::BigInteger) => borrow(step),
        Some(Notation::Time(scale)) => to_like_time(step, scale),
        None if step.token().tag == Tag::Choice => swap_with_later(step),
        None => Ok(()),
    }
}

/// In a list of distinct choices, one can fall only by taking the value of a later one.
fn swap_with_later(step: &mut Step<'_>) -> Result<(), Halt> {
    let (base, at, own) = (step.base, step.at, step.token().bits);
    let is_element = |place: usize| match base.get(place.wrapping_sub(1)..place + 2) {
        Some([item, choice, end]) => {
            item.tag == Tag::Item && choice.tag == Tag::Choice && end.tag == Tag::Close
        }
        _ => false,
    };
    let mut lower = Vec::new();
    for place in (at..).step_by(Token::PER_ITEM).take(NEIGHBOURS) {
        if !is_element(place) {
            break;
        } else if place > at && base[place].bits == own {
            return Ok(());
        } else if base[place].bits < own {
            memory::push(&mut lower, place)?;
        }
    }
    for _ in 0..SWAPS {
        let Some(&other) = lower.iter().min_by_key(|&&place| base[place].bits) else { break };
        if step.attempt_edit(&|tokens| tokens.swap(at, other))? {
            break;
        }
        lower.retain(|&place| base[place].bits > base[other].bits);
    }
    Ok(())
}

fn to_like_time(step: &mut Step<'_>, scale: TimeScale) -> Result<(), Halt> {
    let (at, token, range) = (step.at, step.token(), step.token().range());
    for &other in &like_times(scale, token.bits as i64, range.origin().to_bits() as i64)? {
        if let Ok(count) = i64::try_from(other / scale.unit())
            && range.admit(Value::Int(count)).is_some()
            && step.attempt_edit(&|tokens| tokens[at].bits = count as u64)?
        {
            break;
        }
    }
    Ok(())
}

/// In nanoseconds: a moment on other days, and then any time without its larger or smaller units.
fn like_times(scale: TimeScale, count: i64, origin: i64) -> Result<Vec<i128>> {
    let (now, origin, mut times) =
        (scale.nanoseconds(count), scale.nanoseconds(origin), Vec::new());
    // A duration may have more days than the calendar can count.
    if scale.kind == TimeKind::Moment {
        for &day in &like_days(now.div_euclid(DAY) as i64, origin.div_euclid(DAY) as i64)? {
            memory::push(&mut times, i128::from(day) * DAY + now.rem_euclid(DAY))?;
        }
    }
    for whole in &[DAY, HOUR, MINUTE, SECOND] {
        memory::extend(&mut times, &[now % whole, now - now % whole])?;
    }
    Ok(times)
}

/// Days near `origin` that have something in common with `day`: nothing, the day of the week, the
/// day of the month counted from either end, the day of the year, and the year of the century.
fn like_days(day: i64, origin: i64) -> Result<Vec<i64>> {
    let (date, first) = (Date::of(day), Date::of(origin));
    let mut days = memory::copy(&[origin, origin + (day - origin) % 7])?;
    let mut add = |date: Date| memory::push(&mut days, date.days());
    let from_the_end = day - Date { month: date.month + 1, day: 0, ..date }.days();
    for turn in 0..=2 * 12 {
        let month = first.month + outward(turn) as i64;
        add(Date { month, day: date.day, ..first })?;
        add(Date { month: month + 1, day: from_the_end, ..first })?;
    }
    for turn in 0..=2 * YEARS {
        add(Date { year: first.year + outward(turn) as i64, ..date })?;
    }
    for turn in 0..=2 * 3 {
        let century = FIRST_YEAR / 100 + outward(turn) as i64;
        add(Date { year: 100 * century + date.year % 100, ..date })?;
    }
    Ok(days)
}

/// Lowers a limb by one, and fills those after it, as a subtraction does. They can then fall in turn.
fn borrow(step: &mut Step<'_>) -> Result<(), Halt> {
    let (base, inside) = (step.base, step.outline.inside(step.at));
    let (limbs, sign) = (inside.start..inside.end - 1, inside.end - 1);
    // With those full, it would only creep down by ones.
    let has_room = |limb: usize| base[limb + 1..sign].iter().any(|token| token.bits < u64::MAX);
    for limb in limbs {
        let is_lower = base[limb].bits > 0
            && has_room(limb)
            && step.attempt_edit(&|tokens| {
                tokens[limb].bits -= 1;
                for token in &mut tokens[limb + 1..sign] {
                    token.bits = u64::MAX;
                }
            })?;
        if is_lower {
            break;
        }
    }
    Ok(())
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_duration_of_any_number_of_days_has_like_ones() {
        let scale = TimeScale::new(TimeKind::Duration, DAY as i64, i64::MIN, i64::MAX).unwrap();
        for days in [i64::MIN, i64::MAX] {
            assert!(like_times(scale, days, 0).unwrap().contains(&0));
        }
    }
}
