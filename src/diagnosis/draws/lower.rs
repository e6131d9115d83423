//! The passes that make values simpler.

use super::{
    Halt, PassStep,
    order::{can_fall, origin, simplest},
    remove::is_integer,
};
use crate::{
    Value,
    case::Verdict,
    diagnosis::{
        ranking::Ranking,
        shrink::{Effort, shrink},
    },
    draws::{LANDMARK_RANKS, Tag, Token},
    memory,
};

/// How many later values one is paired with.
const MAX_PARTNERS: usize = 4;
/// Every alternative up to this is tried, since they have no order.
const MAX_ALTERNATIVES: i128 = 16;
/// The offsets below this are tried one by one.
const SMALL: i128 = 3;
/// Two integers are neighbours if they lie this close, and are four times as large.
const MAX_GAP: i128 = 16;
const MIN_AT_ONCE: usize = 3;

/// Whether the test still fails with an integer.
type Try<'a> = dyn FnMut(i128) -> Result<bool, Halt> + 'a;

fn integer_of(token: Token) -> i128 {
    token.value().to_integer().unwrap_or(0)
}

fn clamped(token: Token, n: i128) -> Token {
    let range = token.integers();
    token.with_bits(n.clamp(range.min, range.max) as u64)
}

/// Many failures need only a shape. Once all numbers and characters are alike, most ways to delete
/// some give the same input, and so take one call.
pub(super) fn all_at_once(step: &mut PassStep<'_>) -> Result<(), Halt> {
    let is_lowered = |token: &Token| token.tag != Tag::Choice && can_fall(token);
    if step.at == 0
        && step.base.iter().filter(|token| is_lowered(token)).nth(MIN_AT_ONCE - 1).is_some()
    {
        step.attempt_edit(|tokens| {
            tokens
                .iter_mut()
                .filter(|token| is_lowered(token))
                .for_each(|token| *token = simplest(*token))
        })?;
    }
    Ok(())
}

/// Most failures need only that values be equal or distinct, or else be in some order. So all
/// integers, or all characters, are replaced at once by the simplest that keep to that.
pub(super) fn renumber(step: &mut PassStep<'_>) -> Result<(), Halt> {
    let kinds: [fn(&Token) -> bool; 2] =
        [is_integer, |token| matches!(token.tag, Tag::Character | Tag::Byte)];
    if step.at > 0 {
        return Ok(());
    }
    for is_of_kind in kinds {
        let places = (0..step.base.len()).filter(|&place| is_of_kind(&step.base[place]));
        let mut firsts =
            memory::collect(places.map(|place| Ok((integer_of(step.base[place]), place))))?;
        firsts.sort_unstable();
        firsts.dedup_by_key(|&mut (value, _)| value);
        let mut order = memory::collect(firsts.iter().map(|&(_, place)| Ok(place)))?;
        order.sort_unstable();
        for by_size in [false, true] {
            let renumbered = |token: Token| {
                let rank = firsts.partition_point(|&(value, _)| value < integer_of(token));
                let turn = order.partition_point(|&place| place < firsts[rank].1) as i128;
                let offset = match token.integers() {
                    _ if by_size => rank as i128,
                    range if range.max <= 0 => -turn,
                    range if range.min >= 0 => turn,
                    _ => (turn + 1) / 2 * if turn % 2 == 0 { -1 } else { 1 },
                };
                clamped(token, origin(token) + offset)
            };
            let edit = |tokens: &mut [Token]| {
                tokens
                    .iter_mut()
                    .filter(|token| is_of_kind(token))
                    .for_each(|token| *token = renumbered(*token))
            };
            if firsts.len() > 1 && step.attempt_edit(edit)? {
                return Ok(());
            }
        }
    }
    Ok(())
}

/// Lowers a value together with all that equal it.
pub(super) fn equals(step: &mut PassStep<'_>) -> Result<(), Halt> {
    let PassStep { base, at, .. } = *step;
    let token = base[at];
    let is_equal = |other: &Token| {
        let is_alike = other.tag == token.tag && (token.tag != Tag::Choice || other.hi == token.hi)
            || is_integer(other) && is_integer(&token);
        is_alike
            && other.value().to_integer() == token.value().to_integer()
            && other.bits == token.bits
    };
    if !can_fall(&token)
        || base[..at].iter().rev().any(is_equal)
        || !base[at + 1..].iter().any(is_equal)
    {
        return Ok(());
    }
    lower(step, Effort::Quick, |tokens, value| {
        let others = tokens.iter_mut().filter(|other| is_equal(other));
        others.for_each(|other| *other = other.with_bits(other.range().nearest(value).to_bits()));
    })
}

/// Lowers a large integer along with the next, if that is close to it. Alone, each would only leap
/// over the other.
pub(super) fn neighbours(step: &mut PassStep<'_>) -> Result<(), Halt> {
    let PassStep { base, at, .. } = *step;
    let is_large =
        is_integer(&base[at]) && (integer_of(base[at]) - origin(base[at])).abs() > 4 * MAX_GAP;
    let next =
        (at + 1..if is_large { base.len() } else { at }).find(|&place| is_integer(&base[place]));
    match next.filter(|&next| (integer_of(base[next]) - integer_of(base[at])).abs() <= MAX_GAP) {
        Some(next) => integers_in_pairs(step, next, 1).map(drop),
        None => Ok(()),
    }
}

pub(super) fn alone(step: &mut PassStep<'_>) -> Result<(), Halt> {
    let at = step.at;
    lower(step, Effort::Quick, |tokens, value| tokens[at] = tokens[at].with_bits(value.to_bits()))
}

/// Looks for periods, round numbers and other failing stretches, at many calls for each value.
pub(super) fn thoroughly(step: &mut PassStep<'_>) -> Result<(), Halt> {
    let (at, token) = (step.at, step.token());
    if at < step.axes || !can_fall(&token) {
        return Ok(());
    }
    if token.tag == Tag::Choice && step.base[at - 1].tag == Tag::Variant {
        // Another alternative can seldom use the draws of this one.
        let rest = step.outline.node(at - 1).end - 1;
        for index in 0..integer_of(token).min(MAX_ALTERNATIVES) {
            let is_done = step.attempt(|base, out| {
                out.extend(base[..at].iter().chain([&clamped(token, index)]).chain(&base[rest..]))
            })?;
            if is_done {
                break;
            }
        }
        return Ok(());
    }
    lower(step, Effort::Thorough, |tokens, value| {
        tokens[at] = tokens[at].with_bits(value.to_bits())
    })
}

/// Lowers the value at the step's token, which `set` puts into the input.
fn lower(
    step: &mut PassStep<'_>,
    effort: Effort,
    set: impl Fn(&mut [Token], Value),
) -> Result<(), Halt> {
    let token = step.token();
    if !can_fall(&token) {
        return Ok(());
    }
    let mut attempt = |value: Value| step.attempt_edit(|tokens| set(tokens, value));
    if token.tag.is_real() || token.tag == Tag::Flags {
        let ask = &mut |value| Ok(if attempt(value)? { Verdict::Failed } else { Verdict::Passed });
        return shrink(Ranking::of(&token.range()), token.value(), effort, ask);
    }
    let (range, origin) = (token.integers(), origin(token));
    let attempt = &mut |offset: i128| {
        Ok(range.contains(origin + offset) && attempt(range.value(origin + offset))?)
    };
    let offset = integer_of(token) - origin;
    match (token.tag, effort) {
        (Tag::Choice, _) => {
            let first = (0..offset.min(MAX_ALTERNATIVES))
                .find_map(|index| attempt(index).map(|fails| fails.then_some(())).transpose());
            if first.transpose()?.is_none() && offset > MAX_ALTERNATIVES {
                descend(offset, attempt).map(drop)
            } else {
                Ok(())
            }
        }
        (_, Effort::Thorough) => stride(offset, attempt),
        (Tag::Character, _) => {
            lower_integer(offset, LANDMARK_RANKS.into_iter().map(i128::from), attempt)
        }
        _ => lower_integer(offset, [], attempt),
    }
}

/// Tries the values next to the origin, then the `landmarks`, then the other sign, and descends.
fn lower_integer(
    mut offset: i128,
    landmarks: impl IntoIterator<Item = i128>,
    attempt: &mut Try<'_>,
) -> Result<(), Halt> {
    let is_simpler = |a: i128, b: i128| (a.abs(), a < 0) < (b.abs(), b < 0);
    for smaller in [0, 1, -1, 2, -2].into_iter().chain(landmarks).chain([-offset]) {
        if is_simpler(smaller, offset) && attempt(smaller)? {
            offset = smaller;
            break;
        }
    }
    if offset.abs() >= SMALL {
        offset = descend(offset, attempt)?;
        attempt(if offset > 0 { 1 - offset } else { -offset })?;
    }
    Ok(())
}

/// The least offset that is found to fail, on the side of `offset`. One that cannot fall at all
/// costs three calls, and a small one few, since the number of digits is bisected first.
fn descend(offset: i128, attempt: &mut Try<'_>) -> Result<i128, Halt> {
    let (sign, size) = (offset.signum(), offset.abs());
    let (mut passes, mut fails) = (0, size);
    for smaller in [size / 2, size - 1, size - 2].into_iter().filter(|&smaller| smaller > 0) {
        if attempt(sign * smaller)? {
            fails = smaller;
            break;
        }
        passes = if smaller == size / 2 { smaller } else { passes };
    }
    while fails < size && fails - passes > 1 {
        let middle = match fails / passes.max(1) {
            4.. => (passes.max(1) << ((fails / passes.max(1)).ilog2() / 2)).max(passes + 1),
            _ => fails.midpoint(passes),
        };
        if attempt(sign * middle)? { fails = middle } else { passes = middle }
    }
    Ok(sign * fails)
}

/// For a failure that comes again and again, as with `n % 7 == 3`.
fn stride(offset: i128, attempt: &mut Try<'_>) -> Result<(), Halt> {
    let (sign, size) = (offset.signum(), offset.abs());
    for period in (SMALL..=12)
        .chain([16, 60, 100, 256, 1000, 1 << 16, 1 << 32])
        .take_while(|&period| period < size)
    {
        if attempt(sign * (size - period))? {
            let rest = size % period;
            let attempt = &mut |periods: i128| attempt(sign * (rest + periods * period));
            return if attempt(0)? {
                Ok(())
            } else {
                descend(size / period - 1, attempt).map(drop)
            };
        }
    }
    Ok(())
}

/// Lowers a number while a later one keeps their sum, or their difference.
pub(super) fn in_pairs(step: &mut PassStep<'_>) -> Result<(), Halt> {
    let PassStep { base, at, .. } = *step;
    let token = base[at];
    let is_partner = |&place: &usize| {
        let other = &base[place];
        let is_alike = other.tag == token.tag
            || is_integer(other) && is_integer(&token)
            || other.tag.is_real() && token.tag.is_real();
        is_alike && can_fall(other)
    };
    // Characters have no sum, but a letter and its capital keep their distance.
    let signs: &[i128] = match token.tag {
        _ if !can_fall(&token) => return Ok(()),
        Tag::Choice | Tag::Flags => return Ok(()),
        Tag::Character => &[1],
        _ => &[-1, 1],
    };
    let is_small = !token.tag.is_real() && (integer_of(token) - origin(token)).abs() < SMALL;
    for place in
        (at + 1..base.len()).filter(is_partner).take(if is_small { 1 } else { MAX_PARTNERS })
    {
        for &sign in signs {
            let has_fallen = match token.tag.is_real() {
                true => reals_in_pairs(step, place, sign as f64)?,
                false => integers_in_pairs(step, place, sign)?,
            };
            if has_fallen {
                return Ok(());
            }
        }
    }
    Ok(())
}

fn reals_in_pairs(step: &mut PassStep<'_>, partner: usize, sign: f64) -> Result<bool, Halt> {
    let (at, token, other) = (step.at, step.token(), step.base[partner]);
    let (x, y) = (token.value().to_f64(), other.value().to_f64());
    for to in [simplest(token).value(), token.range().nearest(Value::Real(x.trunc()))] {
        let follows = other.range().nearest(Value::Real(y - sign * x + sign * to.to_f64()));
        if step.attempt_edit(|tokens| {
            (tokens[at].bits, tokens[partner].bits) = (to.to_bits(), follows.to_bits())
        })? {
            return Ok(true);
        }
    }
    Ok(false)
}

/// The partner moves by `sign` times as much: as far as its range allows, or else around its ends,
/// as a sum that overflows does.
fn integers_in_pairs(step: &mut PassStep<'_>, partner: usize, sign: i128) -> Result<bool, Halt> {
    let (at, token, other) = (step.at, step.token(), step.base[partner]);
    let (offset, y, range) =
        (integer_of(token) - origin(token), integer_of(other), other.integers());
    let attempt = &mut |to: i128| {
        let follows =
            range.min + (y + sign * (to - offset) - range.min).rem_euclid(range.count() as i128);
        step.attempt_edit(|tokens| {
            (tokens[at], tokens[partner]) =
                (clamped(token, origin(token) + to), clamped(other, follows))
        })
    };
    let farthest = offset + sign * ((y - sign * offset).clamp(range.min, range.max) - y);
    if attempt(0)? || farthest != 0 && farthest != offset && attempt(farthest)? {
        return Ok(true);
    }
    let next = offset - offset.signum();
    let falls = next != 0 && attempt(next)?;
    if falls {
        descend(next, attempt)?;
    }
    Ok(falls)
}
