//! The passes that make values simpler: all at once, with their equals, or alone.

use super::{
    Step,
    number::{self, Effort},
    order::{are_equal, can_fall, integer_of, origin, outward, simplest},
    related, screening,
};
use crate::{
    Value,
    case::{Halt, Verdict},
    draws::{Tag, Token},
    memory, sort,
};

const MIN_AT_ONCE: usize = 3;
/// From here on a float has no fraction.
const MIN_ROUNDED: f64 = (1 << 23) as f64;

/// Many failures need only a shape. Once all numbers and characters are alike, most ways to delete
/// some give the same input, and so take one call.
pub(super) fn all_at_once(step: &mut Step<'_>) -> Result<(), Halt> {
    let is_lowered = |token: &Token| token.tag != Tag::Choice && can_fall(token);
    if step.at == 0
        && step.base.iter().filter(|token| is_lowered(token)).nth(MIN_AT_ONCE - 1).is_some()
    {
        step.attempt_edit(&|tokens| {
            for token in tokens {
                if is_lowered(token) {
                    *token = simplest(*token);
                }
            }
        })?;
    }
    Ok(())
}

/// Most failures need only that values be equal or distinct, or else be in some order. So all
/// integers, or all characters, are replaced at once by the simplest that keep to that.
pub(super) fn renumber(step: &mut Step<'_>) -> Result<(), Halt> {
    if step.at == 0 && !renumber_kind(step, Tag::is_integer)? {
        renumber_kind(step, Tag::is_symbol)?;
    }
    Ok(())
}

/// Numbers the distinct values in the order in which they first come, or else by their size. It
/// returns whether that gained.
fn renumber_kind(step: &mut Step<'_>, is_of_kind: fn(Tag) -> bool) -> Result<bool, Halt> {
    // Each distinct value with its first place, by size; and those places in their own order.
    let (mut firsts, mut places) = (Vec::new(), Vec::new());
    for (place, &token) in step.base.iter().enumerate() {
        if is_of_kind(token.tag) {
            memory::push(&mut firsts, (integer_of(token), place))?;
        }
    }
    sort::by(&mut firsts, &Ord::cmp);
    firsts.dedup_by_key(|&mut (value, _)| value);
    for &(_, place) in &firsts {
        memory::push(&mut places, place)?;
    }
    sort::by(&mut places, &Ord::cmp);
    let renumber = |tokens: &mut [Token], by_size: bool| {
        for token in tokens {
            if !is_of_kind(token.tag) {
                continue;
            }
            let rank = firsts.partition_point(|&(value, _)| value < integer_of(*token));
            let turn = places.partition_point(|&place| place < firsts[rank].1) as i128;
            let range = token.integers();
            let offset = match range {
                _ if by_size => rank as i128,
                _ if range.max <= 0 => -turn,
                _ if range.min >= 0 => turn,
                _ => outward(turn),
            };
            *token = token.with_bits((origin(*token) + offset).clamp(range.min, range.max) as u64);
        }
    };
    Ok(firsts.len() > 1
        && (step.attempt_edit(&|tokens| renumber(tokens, false))?
            || step.attempt_edit(&|tokens| renumber(tokens, true))?))
}

/// Reals go first, or an earlier number would come to depend on their last digits.
pub(super) fn real_to_origin(step: &mut Step<'_>) -> Result<(), Halt> {
    if step.token().tag.is_real() { by_itself(step, Effort::Origin) } else { Ok(()) }
}

pub(super) fn equals(step: &mut Step<'_>) -> Result<(), Halt> {
    with_equals(step, Effort::Quick)
}

pub(super) fn alone(step: &mut Step<'_>) -> Result<(), Halt> {
    if step.token().tag.is_symbol() {
        by_itself(step, Effort::Simplest)?;
        if step.has_gained() || screening::screen(step)? {
            return Ok(());
        }
    }
    by_itself(step, Effort::Quick)
}

/// Looks for periods, round numbers and other failing stretches. That takes many calls, so it first
/// asks whether something simpler explains why the value cannot fall.
pub(super) fn thoroughly(step: &mut Step<'_>) -> Result<(), Halt> {
    let token = step.token();
    if !can_fall(&token) || step.is_alternative(step.at) {
        return Ok(());
    }
    let is_symbol = token.tag.is_symbol();
    if is_symbol && screening::screen(step)? {
        return Ok(());
    }
    if token.tag == Tag::Flags || number::is_small(token) {
        return by_itself(step, Effort::Thorough);
    } else if step.is_open_ended(step.at)? {
        by_itself(step, Effort::Thorough)?;
        return if token.tag.is_integer() && !step.has_gained() {
            related::in_strides(step)
        } else {
            Ok(())
        };
    }
    let has_open_equals = are_equals_open_ended(step)?;
    if has_open_equals {
        with_equals(step, Effort::Thorough)?;
    }
    if has_open_equals || related::is_tied(step)? {
        // A real may be tied only because rounding has swallowed a small difference.
        let may_be_rounded = token.tag.is_real() && token.value().to_f64().abs() >= MIN_ROUNDED;
        return if may_be_rounded && !step.has_gained() {
            related::thoroughly(step)
        } else {
            Ok(())
        };
    }
    by_itself(step, Effort::Simplest)?;
    if step.has_gained() || token.tag.is_integer() && screening::screen(step)? {
        return Ok(());
    }
    if !step.has_gained() {
        with_equals(step, Effort::Thorough)?;
    }
    if !step.has_gained() {
        by_itself(step, Effort::Thorough)?;
    }
    if step.has_gained() { Ok(()) } else { related::thoroughly(step) }
}

fn by_itself(step: &mut Step<'_>, effort: Effort) -> Result<(), Halt> {
    number::lower(step.token(), effort, &mut |value| step.verdict_with(step.at, value))
}

/// Lowers a value together with all that equal it, unless an earlier one has led them.
fn with_equals(step: &mut Step<'_>, effort: Effort) -> Result<(), Halt> {
    let Step { base, at, .. } = *step;
    let is_equal = |other: &Token| are_equal(&base[at], other);
    if !can_fall(&base[at])
        || base[..at].iter().rev().any(is_equal)
        || !base[at + 1..].iter().any(is_equal)
    {
        return Ok(());
    }
    number::lower(base[at], effort, &mut |value| verdict_with_equals(step, value))
}

/// Whether a value has equals, and the test goes on failing as they all move away from the origin.
fn are_equals_open_ended(step: &mut Step<'_>) -> Result<bool, Halt> {
    let token = step.token();
    let has_equals = step.base.iter().filter(|other| are_equal(&token, other)).nth(1).is_some();
    Ok(has_equals && number::is_open_ended(token, &mut |value| verdict_with_equals(step, value))?)
}

fn verdict_with_equals(step: &mut Step<'_>, value: Value) -> Result<Verdict, Halt> {
    let token = step.token();
    step.verdict_on(&|tokens| {
        for other in tokens {
            if are_equal(&token, other) {
                *other = other.with_bits(other.range().nearest(value).to_bits());
            }
        }
        true
    })
}
