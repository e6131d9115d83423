//! Group testing, for a failure at scattered values of an element, such as the characters `<>&`.
//!
//! Such a failure most often stays when more elements stand beside it. Then one call can try many
//! values: the collection is written once for each, end to end.

use super::{
    Step,
    order::{offset, origin, outward},
    step::Aim,
};
use crate::{
    case::{Halt, Verdict},
    draws::Tag,
    memory,
};

/// No more than the search itself makes, so that a slow property is not taken by surprise.
const MAX_ELEMENTS: usize = 256;
const MAX_GROUPS: usize = 16;
/// Smaller groups would not pay for the controls.
const MIN_GROUP: usize = 4;
const MAX_COPIED_TOKENS: usize = 64;
/// So few values are tried one by one.
const MIN_SIZE: i128 = 6;

/// Lowers the step's integer to the simplest value that fails. It returns false if it cannot tell,
/// as where the property looks only at the first element. The two simplest must be known to pass.
pub(super) fn screen(step: &mut Step<'_>) -> Result<bool, Halt> {
    let Step { base, outline, at, .. } = *step;
    let token = base[at];
    let collection = step.ancestor(at, Tag::is_collection);
    let Some(span) = collection.filter(|&span| outline.inside(span).len() <= MAX_COPIED_TOKENS)
    else {
        return Ok(false);
    };
    let (inside, own) = (outline.inside(span), offset(token));
    let group = base[span].hi.min(MAX_ELEMENTS as u64) as usize / outline.count(inside.clone());
    if group < MIN_GROUP || own.abs() < MIN_SIZE || base[span].tag == Tag::Dict {
        return Ok(false);
    }
    // Characters have their oddities far out. Numbers are better served by a look for periods.
    let most = if token.tag == Tag::Character {
        MAX_GROUPS * group
    } else {
        MAX_ELEMENTS.min(MAX_GROUPS * group)
    };
    let (mut simpler, mut turn) = (Vec::new(), 0);
    while outward(turn) != own && simpler.len() <= most {
        if token.integers().contains(origin(token) + outward(turn)) {
            memory::push(&mut simpler, outward(turn))?;
        }
        turn += 1;
    }
    let (is_all, simpler) = (simpler.len() <= most, &simpler[..simpler.len().min(most)]);

    let mut verdict_on = |offsets: &[i128]| {
        let answer =
            step.ask(Aim::Verdict { extra: offsets.len() * inside.len() }, &|base, out| {
                out.extend_from_slice(&base[..inside.start]);
                for offset in offsets {
                    out.extend_from_slice(&base[inside.start..at]);
                    out.push(token.with_bits((origin(token) + offset) as u64));
                    out.extend_from_slice(&base[at + 1..inside.end]);
                }
                out.extend_from_slice(&base[inside.end..]);
            });
        answer.map(|answer| answer.verdict())
    };
    // The controls: the failure must show within a group, and a group must not fail by itself.
    let (first, second) = (simpler[0], simpler[1]);
    if verdict_on(&[first, own, second])? != Verdict::Failed {
        return Ok(false);
    }
    for mut suspects in simpler.chunks(group) {
        match verdict_on(suspects)? {
            Verdict::Passed => continue,
            Verdict::Failed if verdict_on(&[first, second, first])? == Verdict::Passed => {}
            _ => return Ok(false),
        }
        while suspects.len() > 1 {
            let (lower, upper) = suspects.split_at(suspects.len() / 2);
            suspects = if verdict_on(lower)? == Verdict::Failed { lower } else { upper };
        }
        return Ok(verdict_on(suspects)? == Verdict::Failed);
    }
    Ok(is_all)
}
