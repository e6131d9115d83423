//! The passes that take parts away.

use std::{iter::once, ops::Range};

use super::{
    Halt, PassStep,
    order::{can_fall, origin, simplest},
};
use crate::{
    draws::{Tag, Token},
    memory,
};

/// How many spans within a span are tried in its place.
const MAX_DESCENDANTS: usize = 32;
/// A run of at least so many elements that cannot go is tried with its simplest values.
const MIN_CLEARED: usize = 4;
const MAX_INDEXED_ELEMENTS: usize = 32;

/// Its tokens, and whether its values have been made the simplest.
type KeptElement = (Range<usize>, bool);

pub(super) fn parts(step: &mut PassStep<'_>) -> Result<(), Halt> {
    match step.token().tag {
        tag if tag.is_collection() => elements(step),
        Tag::Variant | Tag::Group => descendants(step),
        Tag::Int | Tag::Uint if step.at >= step.axes => counted_draws(step),
        Tag::Choice if step.at >= step.axes => turn_of_a_loop(step),
        _ => Ok(()),
    }
}

/// Replaces a span by the simplest of its kind, or by one of its kind from within it.
fn descendants(step: &mut PassStep<'_>) -> Result<(), Halt> {
    let PassStep { base, outline, at, .. } = *step;
    let (token, inside) = (base[at], outline.inside(at));
    if token.tag == Tag::Variant
        && inside.len() > 1
        && can_fall(&base[inside.start])
        && step.attempt_replacing(inside.clone(), [])?
    {
        return Ok(());
    }
    let parts = |span: usize| outline.nodes(outline.inside(span)).count();
    let is_like = |&span: &usize| {
        base[span].tag == token.tag
            && base[span].lo == token.lo
            && (token.tag == Tag::Variant || parts(span) == parts(at))
    };
    // A leaf has been tried, as the simplest.
    let is_leaf = |&span: &usize| token.tag == Tag::Variant && base[span + 1].bits == 0;
    let branches = inside.clone().filter(is_like).filter(|span| !is_leaf(span));
    for span in branches
        .take(MAX_DESCENDANTS)
        .chain(inside.filter(is_like).filter(is_leaf).take(MAX_DESCENDANTS))
    {
        if step.attempt_replacing(outline.node(at), once(outline.node(span)))? {
            break;
        }
    }
    Ok(())
}

fn elements(step: &mut PassStep<'_>) -> Result<(), Halt> {
    let PassStep { base, outline, at, .. } = *step;
    // A least size that was drawn has to fall along with the size.
    let least = base[at].lo;
    let is_size = |&place: &usize| {
        is_integer(&base[place]) && base[place].bits == least && can_fall(&base[place])
    };
    let size = (0..if least > 0 { at } else { 0 }).rev().find(is_size);
    let least = size.map_or(least as usize, |size| origin(base[size]) as usize);
    thin_out(step, outline.inside(at), &outline.children(at)?, least, size)
}

/// A count, and then so many draws that are no list.
fn counted_draws(step: &mut PassStep<'_>) -> Result<(), Halt> {
    let PassStep { base, outline, at, .. } = *step;
    let (count, least) = (base[at].bits as usize, origin(base[at]));
    if !can_fall(&base[at]) || least < 0 || count > base.len() {
        return Ok(());
    }
    let draws = memory::collect(
        outline
            .nodes(at + 1..base.len())
            .take_while(|node| base[node.start].tag != Tag::Close)
            .map(Ok),
    )?;
    if draws.len() < count {
        return Ok(());
    }
    let turns = draws.chunks(draws.len() / count).take(count);
    let turns = memory::collect(turns.map(|turn| Ok(turn[0].start..turn[turn.len() - 1].end)))?;
    thin_out(step, at + 1..turns[count - 1].end, &turns, least as usize, Some(at))
}

/// What lies between one choice of whether to go on and the next.
fn turn_of_a_loop(step: &mut PassStep<'_>) -> Result<(), Halt> {
    let PassStep { base, outline, at, .. } = *step;
    let later = outline
        .nodes(at + 1..base.len())
        .map(|node| node.start)
        .take_while(|&place| base[place].tag != Tag::Close);
    let mut next = later
        .take(8)
        .filter(|&place| (base[place].tag, base[place].hi) == (Tag::Choice, base[at].hi));
    match next.next().filter(|_| can_fall(&base[at]) && base[at - 1].tag != Tag::Variant) {
        Some(next) => step.attempt_replacing(at..next, []).map(drop),
        None => Ok(()),
    }
}

/// Deletes ever shorter runs of the `elements` that fill `tokens`, down to `least` of them. `size`
/// is the token that counts them, if one does.
fn thin_out(
    step: &mut PassStep<'_>,
    tokens: Range<usize>,
    elements: &[Range<usize>],
    least: usize,
    size: Option<usize>,
) -> Result<(), Halt> {
    let mut kept = memory::collect(elements.iter().map(|element| Ok((element.clone(), false))))?;
    let build = |kept: &[KeptElement],
                 run: Range<usize>,
                 clears: bool,
                 base: &[Token],
                 out: &mut Vec<Token>| {
        out.extend_from_slice(&base[..tokens.start]);
        for (place, (element, is_cleared)) in
            kept.iter().enumerate().filter(|(place, _)| clears || !run.contains(place))
        {
            let is_cleared = *is_cleared || run.contains(&place);
            out.extend(base[element.clone()].iter().map(|&token| {
                if is_cleared && can_fall(&token) { simplest(token) } else { token }
            }));
        }
        out.extend_from_slice(&base[tokens.end..]);
        let count = kept.len() - if clears { 0 } else { run.len() };
        size.into_iter().for_each(|size| out[size].bits = out[size].bits.min(count as u64));
    };
    let mut len = kept.len();
    while len > 0 {
        let mut start = 0;
        while start < kept.len() && kept.len() > least {
            let run = start..start + len.min(kept.len() - start).min(kept.len() - least);
            let is_deleted = step.attempt(|base, out| {
                // To delete the like of the run before would give the same input again.
                let is_alike = |(a, b): (&KeptElement, &KeptElement)| {
                    a.1 && b.1 && a.0.len() == b.0.len()
                        || a.1 == b.1 && base[a.0.clone()] == base[b.0.clone()]
                };
                if run.len() < len
                    || start < len
                    || !kept[start - len..].iter().zip(&kept[run.clone()]).all(is_alike)
                {
                    build(&kept, run.clone(), false, base, out);
                }
            })?;
            if is_deleted { drop(kept.drain(run)) } else { start = run.end }
        }
        for start in (0..if len >= MIN_CLEARED { kept.len() } else { 0 }).step_by(len) {
            let run = start..kept.len().min(start + len);
            // While halves can still go, that is the quicker way.
            let is_stuck = kept.len() > 2 * len
                || kept.len() == elements.len() && len < kept.len()
                || kept.len() == least;
            let is_cleared = is_stuck
                && step.attempt(|base, out| {
                    if kept[run.clone()].iter().any(|(element, is_cleared)| {
                        !is_cleared && base[element.clone()].iter().any(can_fall)
                    }) {
                        build(&kept, run.clone(), true, base, out);
                    }
                })?;
            kept[run].iter_mut().for_each(|element| element.1 |= is_cleared);
        }
        len = if len == 1 { 0 } else { len.min(kept.len()).div_ceil(2) };
    }
    Ok(())
}

/// Adds an integer that is an element to the next one, and deletes it. If the sum does not fit, it
/// goes around the range's ends, or else the next takes as much as it can.
pub(super) fn into_the_next(step: &mut PassStep<'_>) -> Result<(), Halt> {
    let PassStep { base, at, .. } = *step;
    let is_summand = |place: usize| {
        is_integer(&base[place])
            && base[place].bits != 0
            && base[place - 1].tag == Tag::Item
            && base[place + 1].tag == Tag::Close
    };
    if at <= step.axes
        || !is_summand(at)
        || step.outline.nodes(0..base.len()).any(|input| input.start == at - 1)
    {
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
pub(super) fn with_indexes(step: &mut PassStep<'_>) -> Result<(), Halt> {
    let PassStep { base, outline, at, .. } = *step;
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

pub(super) fn is_integer(token: &Token) -> bool {
    matches!(token.tag, Tag::Int | Tag::Uint)
}
