//! The passes that take parts away.

use super::{
    Step, alternatives,
    order::{can_fall, is_integer},
    sizes,
};
use crate::{
    case::Halt,
    draws::{Tag, Token},
};

/// Longer collections are left to the deletion of runs.
const MAX_INDEXED_ELEMENTS: usize = 32;
const MAX_PAIRED_ELEMENTS: usize = 64;

pub(super) fn parts(step: &mut Step<'_>) -> Result<(), Halt> {
    match step.token().tag {
        tag if tag.is_collection() => sizes::with_dependents(step)?.thin_out(step),
        Tag::Variant | Tag::Group => alternatives::child(step),
        Tag::Int | Tag::Uint => sizes::counted(step),
        Tag::Choice => turn_of_a_loop(step),
        _ => Ok(()),
    }
}

/// What lies between one choice of whether to go on and the next.
fn turn_of_a_loop(step: &mut Step<'_>) -> Result<(), Halt> {
    let Step { base, outline, at, .. } = *step;
    let Some(span) = step.ancestors(at).next() else { return Ok(()) };
    let later = outline.nodes(at + 1..outline.inside(span).end).map(|node| node.start);
    let mut next = later
        .take(8)
        .filter(|&place| (base[place].tag, base[place].hi) == (Tag::Choice, base[at].hi));
    match next.next().filter(|_| can_fall(&base[at]) && !step.is_alternative(at)) {
        Some(next) => step.attempt_replacing(at..next, []).map(drop),
        None => Ok(()),
    }
}

/// Deletes two neighbours, or the first and the last, of which one may undo the other.
pub(super) fn two_elements(step: &mut Step<'_>) -> Result<(), Halt> {
    let Step { base, outline, at, .. } = *step;
    if !base[at].tag.is_collection() {
        return Ok(());
    }
    let (inside, elements) = (outline.inside(at), outline.children(at)?);
    if !(2 + base[at].lo.max(2) as usize..=MAX_PAIRED_ELEMENTS).contains(&elements.len()) {
        return Ok(());
    }
    for pair in elements.windows(2) {
        if step.attempt_replacing(pair[0].start..pair[1].end, [])? {
            return Ok(());
        }
    }
    let middle = elements[0].end..elements[elements.len() - 1].start;
    step.attempt_replacing(inside, [middle]).map(drop)
}

/// Adds an integer that is an element to the next one, and deletes it. If the sum does not fit, it
/// goes around the range's ends, or else the next takes as much as it can.
pub(super) fn into_the_next(step: &mut Step<'_>) -> Result<(), Halt> {
    let Step { base, at, .. } = *step;
    let is_summand = |place: usize| {
        is_integer(&base[place]) && base[place].bits != 0 && step.is_whole_element(place)
    };
    if !is_summand(at) {
        return Ok(());
    }
    let end = |token: Token| if base[at].value().to_f64() > 0.0 { token.hi } else { token.lo };
    let has_room = |&place: &usize| is_summand(place) && base[place].bits != end(base[place]);
    let Some(next) = (at + 1..base.len()).find(has_room) else { return Ok(()) };
    let ([x, y], range) = (
        [at, next].map(|place| base[place].value().to_integer().unwrap_or(0)),
        base[next].integers(),
    );
    let wrapped = range.min + (x + y - range.min).rem_euclid(range.count() as i128);
    let full = (x + y).clamp(range.min, range.max);
    let mut attempt = |sum: i128| {
        step.attempt(|base, out| {
            out.extend(base[..at - 1].iter().chain(&base[at + 2..]));
            out[next - 3].bits = sum as u64;
        })
    };
    if !attempt(wrapped)? && full != wrapped && !attempt(full)? {
        step.attempt_edit(|tokens| {
            (tokens[at].bits, tokens[next].bits) = ((x + y - full) as u64, full as u64)
        })?;
    }
    Ok(())
}

/// Deletes an element, and lowers the integers that may be places after it: those within its list,
/// or those outside.
pub(super) fn with_indexes(step: &mut Step<'_>) -> Result<(), Halt> {
    let Step { base, outline, at, .. } = *step;
    if !base[at].tag.is_collection() {
        return Ok(());
    }
    let (list, elements) = (outline.node(at), outline.children(at)?);
    for (index, element) in elements.iter().enumerate().take(MAX_INDEXED_ELEMENTS) {
        for within in [true, false] {
            let is_later = |place: usize, token: &Token| {
                let is_place = is_integer(token)
                    && can_fall(token)
                    && (index as u64 + 1..=elements.len() as u64).contains(&token.bits);
                is_place && list.contains(&place) == within
            };
            let rest = || base.iter().enumerate().filter(|(place, _)| !element.contains(place));
            let lowered = rest().map(|(place, token)| {
                token.with_bits(token.bits - u64::from(is_later(place, token)))
            });
            let is_done = step.attempt(|_, out| {
                if rest().any(|(place, token)| is_later(place, token)) {
                    out.extend(lowered);
                }
            })?;
            if is_done {
                return Ok(());
            }
        }
    }
    Ok(())
}
