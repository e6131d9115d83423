//! The passes that take parts away.

use std::ops::Range;

use super::{
    Step, alternatives,
    order::{can_fall, farthest, integer_of},
    sizes,
};
use crate::{
    case::Halt,
    draws::{Tag, Token},
};

/// Longer collections are left to the deletion of runs.
const MAX_INDEXED_ELEMENTS: usize = 32;
const MAX_PAIRED_ELEMENTS: usize = 64;
const MAX_SUMMED_TOKENS: usize = 16;
/// A group with so many draws like its first, each of so few values, may be a flat recursion.
const MIN_NODES: usize = 8;
const MAX_KINDS_OF_NODE: u64 = 16;
/// Of its branches, so many at the end are each tried as the root. Of the others, only a few are.
const NEAR_THE_END: usize = 32;
/// A turn of a loop is taken to have at most so many draws.
const MAX_TURN: usize = 8;

pub(super) fn parts(step: &mut Step<'_>) -> Result<(), Halt> {
    match step.token().tag {
        tag if tag.is_collection() => sizes::with_dependents(step)?.thin_out(step),
        Tag::Group if subtree_of_a_flat_recursion(step)? => Ok(()),
        Tag::Variant | Tag::Group => alternatives::child(step),
        Tag::Int | Tag::Uint => sizes::counted(step),
        Tag::Choice => turn_of_a_loop(step),
        _ => Ok(()),
    }
}

/// Where the last pick of a recursion is not the simplest, lower picks only make it grow. But the
/// draws from any of its picks on begin with a whole subtree.
fn subtree_of_a_flat_recursion(step: &mut Step<'_>) -> Result<bool, Halt> {
    let Step { base, outline, at, .. } = *step;
    let (first, root) = (at + 1, base[at + 1]);
    let is_pick = root.tag.is_integer() || root.tag == Tag::Choice;
    if !is_pick || root.hi.wrapping_sub(root.lo) >= MAX_KINDS_OF_NODE {
        return Ok(false);
    }
    let mut picks = outline.children(at)?;
    picks.retain(|node| {
        let Token { tag, lo, hi, .. } = base[node.start];
        (tag, lo, hi) == (root.tag, root.lo, root.hi)
    });
    if picks.len() < MIN_NODES || !can_fall(&base[picks[picks.len() - 1].start]) {
        return Ok(false);
    }
    let leaf = base[picks[picks.len() - 1].start].bits;
    let mut later: usize = 0;
    for pick in picks[1..].iter().rev() {
        if base[pick.start].bits == leaf {
            continue;
        }
        let is_tried = later < NEAR_THE_END || later.is_power_of_two();
        if is_tried && step.attempt_replacing(first..pick.start, &[])? {
            return Ok(true);
        }
        later += 1;
    }
    Ok(false)
}

/// What lies between one choice of whether to go on and the next.
fn turn_of_a_loop(step: &mut Step<'_>) -> Result<(), Halt> {
    let Step { base, outline, at, .. } = *step;
    if !can_fall(&base[at]) || step.is_alternative(at) {
        return Ok(());
    }
    for Range { start: next, .. } in outline.nodes(step.rest_of_span()).take(MAX_TURN) {
        if base[next].tag == Tag::Choice && base[next].hi == base[at].hi {
            return step.attempt_replacing(at..next, &[]).map(drop);
        }
    }
    Ok(())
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
        if step.attempt_replacing(pair[0].start..pair[1].end, &[])? {
            return Ok(());
        }
    }
    let middle = elements[0].end..elements[elements.len() - 1].start;
    step.attempt_replacing(inside, &[middle]).map(drop)
}

/// Deletes an element while the others make up for it: as large as they can be, for a failure that
/// needs a total, or else just different from a collection that is already there.
pub(super) fn and_raise(step: &mut Step<'_>) -> Result<(), Halt> {
    let Step { base, outline, at, .. } = *step;
    if !base[at].tag.is_collection() {
        return Ok(());
    }
    let (inside, elements) = (outline.inside(at), outline.children(at)?);
    let [first, .., last] = &elements[..] else { return Ok(()) };
    if elements.len() as u64 <= base[at].lo {
        return Ok(());
    }
    let is_amount =
        |token: &Token| can_fall(token) && (token.tag.is_number() || token.tag.is_symbol());
    let has_total = base[inside.clone()].iter().filter(|token| is_amount(token)).nth(1).is_some();
    let raise = |base: &[Token], out: &mut Vec<Token>| {
        out.extend_from_slice(&base[..first.start]);
        for token in &base[first.end..inside.end] {
            out.push(if is_amount(token) { farthest(*token) } else { *token });
        }
        out.extend_from_slice(&base[inside.end..]);
    };
    if has_total && elements.len() > 2 && step.attempt(&raise)? {
        return Ok(());
    }
    let shorter = inside.start..last.start;
    let is_taken = |place: usize| {
        base[place].tag == base[at].tag && base[outline.inside(place)] == base[shorter.clone()]
    };
    let value =
        shorter.clone().rfind(|&place| base[place].tag.has_value() && !base[place].tag.is_real());
    if let Some(value) = value.filter(|&value| base[value].bits != base[value].hi) {
        step.attempt(&|base, out| {
            if (0..base.len()).any(is_taken) {
                write_without(base, last, out);
                out[value] = out[value].with_bits(out[value].bits.wrapping_add(1));
            }
        })?;
    }
    Ok(())
}

/// Adds the only integer of an element to that of the next element like it, and deletes the element.
/// If the sum does not fit, it goes around the range's ends, or else the next takes what it can.
pub(super) fn into_the_next(step: &mut Step<'_>) -> Result<(), Halt> {
    let Step { base, outline, at, .. } = *step;
    let element_of_summand = |place: usize| {
        let element = (base[place].tag.is_integer() && base[place].bits != 0)
            .then(|| step.element_around(place))??;
        let mut integers =
            base[outline.node(element)].iter().filter(|token| token.tag.is_integer());
        (outline.node(element).len() <= MAX_SUMMED_TOKENS && integers.nth(1).is_none())
            .then(|| outline.node(element))
    };
    let Some(element) = element_of_summand(at) else { return Ok(()) };
    let is_like = |other: Range<usize>| {
        let are_alike = |(a, b): (&Token, &Token)| {
            a.tag.is_integer() && b.tag.is_integer() || a.tag == b.tag && a.bits == b.bits
        };
        other.len() == element.len()
            && base[other].iter().zip(&base[element.clone()]).all(are_alike)
    };
    let end = |token: Token| if base[at].value().to_f64() > 0.0 { token.hi } else { token.lo };
    let can_take = |&place: &usize| {
        base[place].bits != end(base[place]) && element_of_summand(place).is_some_and(is_like)
    };
    let Some(next) = (element.end..base.len()).find(can_take) else { return Ok(()) };
    let (x, y, range) = (integer_of(base[at]), integer_of(base[next]), base[next].integers());
    let wrapped = range.min + (x + y - range.min).rem_euclid(range.count() as i128);
    let full = (x + y).clamp(range.min, range.max);
    let mut attempt = |sum: i128| {
        step.attempt(&|base, out| {
            write_without(base, &element, out);
            out[next - element.len()].bits = sum as u64;
        })
    };
    let may_wrap = range.count().is_power_of_two() || full == wrapped;
    if !(may_wrap && attempt(wrapped)?) && full != wrapped && !attempt(full)? {
        step.attempt_edit(&|tokens| {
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
                let is_place = token.tag.is_integer()
                    && can_fall(token)
                    && (index as u64 + 1..=elements.len() as u64).contains(&token.bits);
                is_place && list.contains(&place) == within
            };
            let is_done = step.attempt(&|base, out| {
                let mut has_lowered = false;
                for (place, token) in base.iter().enumerate() {
                    if !element.contains(&place) {
                        let falls = is_later(place, token);
                        out.push(token.with_bits(token.bits - u64::from(falls)));
                        has_lowered |= falls;
                    }
                }
                if !has_lowered {
                    out.clear();
                }
            })?;
            if is_done {
                return Ok(());
            }
        }
    }
    Ok(())
}

fn write_without(base: &[Token], part: &Range<usize>, out: &mut Vec<Token>) {
    out.extend_from_slice(&base[..part.start]);
    out.extend_from_slice(&base[part.end..]);
}
