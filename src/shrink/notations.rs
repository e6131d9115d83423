//! The passes for values that are not simplest by their numbers alone: dates, integers of many limbs,
//! and permutations.

use super::Step;
use crate::{
    Value,
    case::Halt,
    domain::{
        Date, FIRST_YEAR, TimeKind,
        time::{DAY, HOUR, MINUTE, SECOND},
    },
    draws::{Notation, Tag},
};

/// Within so many years every day of the year comes on every day of the week.
const YEARS: i64 = 28;
/// An element of a permutation looks so far ahead for those to change places with, and tries so many.
const NEIGHBOURS: usize = 256;
const SWAPS: usize = 4;

pub(super) fn by_notation(step: &mut Step<'_>) -> Result<(), Halt> {
    match step.token().notation() {
        Some(Notation::BigInteger) => borrow(step),
        Some(Notation::Time(scale)) => {
            let (token, unit) = (step.token(), scale.unit());
            let [now, origin] = [token.value(), token.range().origin()]
                .map(|value| scale.nanoseconds(value.to_bits() as i64));
            let rounded = [DAY, HOUR, MINUTE, SECOND]
                .into_iter()
                .flat_map(|whole| [now % whole, now - now % whole]);
            let on_other_days =
                like_days(now.div_euclid(DAY) as i64, origin.div_euclid(DAY) as i64)
                    .filter(|_| scale.kind == TimeKind::Moment)
                    .map(|day| i128::from(day) * DAY + now.rem_euclid(DAY));
            for count in
                on_other_days.chain(rounded).filter_map(|other| i64::try_from(other / unit).ok())
            {
                let (at, other) = (step.at, token.range().admit(Value::Int(count)));
                if other.is_some() && step.attempt_edit(|tokens| tokens[at].bits = count as u64)? {
                    break;
                }
            }
            Ok(())
        }
        None if step.token().tag == Tag::Choice => swap_with_later(step),
        None => Ok(()),
    }
}

/// In a list of distinct choices, one can fall only by taking the value of a later one.
fn swap_with_later(step: &mut Step<'_>) -> Result<(), Halt> {
    let (base, at, own) = (step.base, step.at, step.token().bits);
    let is_element = |&place: &usize| {
        let tags = base
            .get(place.wrapping_sub(1)..place + 2)
            .unwrap_or_default()
            .iter()
            .map(|token| token.tag);
        tags.eq([Tag::Item, Tag::Choice, Tag::Close])
    };
    let later = (at..).step_by(3).take(NEIGHBOURS).take_while(is_element).skip(1);
    if later.clone().any(|place| base[place].bits == own) {
        return Ok(());
    }
    let mut least = 0;
    for _ in 0..SWAPS {
        let lower = later.clone().filter(|&place| (least..own).contains(&base[place].bits));
        let Some(other) = lower.min_by_key(|&place| base[place].bits) else { break };
        if step.attempt_edit(|tokens| tokens.swap(at, other))? {
            break;
        }
        least = base[other].bits + 1;
    }
    Ok(())
}

/// Days near `origin` that have something in common with `day`: the time of day alone or the day of
/// the week, the day of the month counted from either end, and the day of the year.
fn like_days(day: i64, origin: i64) -> impl Iterator<Item = i64> {
    let outward =
        |most: i64| (0..=2 * most).map(|turn| (turn + 1) / 2 * if turn % 2 == 0 { -1 } else { 1 });
    let (date, first) = (Date::of(day), Date::of(origin));
    let from_the_end = day - Date { month: date.month + 1, day: 0, ..date }.days();
    let in_months = outward(12).flat_map(move |months| {
        let month = first.month + months;
        [
            Date { month, day: date.day, ..first },
            Date { month: month + 1, day: from_the_end, ..first },
        ]
    });
    let in_years = outward(YEARS).map(move |years| Date { year: first.year + years, ..date });
    let in_centuries = [1, -1, 2, -2, 3, -3].map(|centuries| Date {
        year: FIRST_YEAR / 100 * 100 + 100 * centuries + date.year % 100,
        ..date
    });
    let dates = in_months
        .chain(in_years)
        .chain([Date { year: 1900 + date.year % 100, ..date }])
        .chain(in_centuries);
    [origin, origin + (day - origin) % 7].into_iter().chain(dates.map(Date::days))
}

/// Lowers a limb by one, and fills those after it, as a subtraction does. They can then fall in turn.
fn borrow(step: &mut Step<'_>) -> Result<(), Halt> {
    let (base, inside) = (step.base, step.outline.inside(step.at));
    let (limbs, sign) = (inside.start..inside.end - 1, inside.end - 1);
    // With those full, it would only creep down by ones.
    let has_room = |limb: usize| base[limb + 1..sign].iter().any(|token| token.bits < u64::MAX);
    for limb in limbs.filter(|&limb| base[limb].bits > 0 && has_room(limb)) {
        let is_lower = step.attempt_edit(|tokens| {
            tokens[limb].bits -= 1;
            tokens[limb + 1..sign].iter_mut().for_each(|token| token.bits = u64::MAX);
        })?;
        if is_lower {
            break;
        }
    }
    Ok(())
}
