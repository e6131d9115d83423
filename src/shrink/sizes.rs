//! Collections whose sizes are tied to a drawn number, or to one another.
//!
//! The record does not say what a size was computed from. So a tie is a guess from the numbers, and
//! a wrong one costs a few calls.

use std::ops::Range;

use super::{
    Step,
    order::{offset, origin},
    rows::Rows,
    step::first_places,
};
use crate::{Result, case::Halt, draws::Token, memory};

/// From this size on, collections side by side are shortened before their values are lowered.
const MIN_LONG: usize = 4;

/// Elements that follow one another: a collection, or what a loop has drawn.
struct Sequence {
    tokens: Range<usize>,
    len: usize,
}

/// Which row an element belongs to, where a sequence has several for each.
#[derive(Clone, Copy)]
enum Layout {
    RowByRow,
    ColumnByColumn,
}

/// Deletes the rows that an integer counts: from every later sequence whose size is that number,
/// a multiple of it, or next to it.
pub(super) fn counted(step: &mut Step<'_>) -> Result<(), Halt> {
    let Step { outline, at, .. } = *step;
    let Some((count, least)) = as_count(step) else { return Ok(()) };
    let mut tied = Vec::new();
    for sequence in forced(step)? {
        if sequence.len.is_multiple_of(count) || sequence.len.abs_diff(count) == 1 {
            memory::push(&mut tied, sequence)?;
        }
    }
    for sequence in loops(step)? {
        if sequence.len.is_multiple_of(count) {
            memory::push(&mut tied, sequence)?;
        }
    }
    let rows = |sequences: &[Sequence], layout| {
        let mut rows = Rows::new(count, least, Some(at));
        for &Sequence { ref tokens, len } in sequences {
            rows.add(outline, tokens, &|place| match layout {
                _ if !len.is_multiple_of(count) => place,
                Layout::RowByRow => place / (len / count),
                Layout::ColumnByColumn => place % count,
            })?;
        }
        Result::<_>::Ok(rows)
    };
    // The turns of a loop may each draw several kinds of value.
    let rest = step.rest_of_span();
    let len = outline.count(rest.clone()) / count * count;
    let turns = [Sequence { tokens: rest, len }];
    let is_mixed_loop = tied.is_empty() && len > 0;
    let guesses = [
        (if is_mixed_loop { &turns[..] } else { &tied[..] }, Layout::RowByRow),
        (&tied[..], Layout::ColumnByColumn),
        (&tied[..tied.len().min(1)], Layout::RowByRow),
    ];
    let mut tried = Vec::new();
    for &(sequences, layout) in &guesses {
        let guess = rows(sequences, layout)?;
        if !step.has_gained() && !tried.contains(&guess) {
            memory::push(&mut tried, guess)?;
            rows(sequences, layout)?.thin_out(step)?;
        }
    }
    Ok(())
}

/// Lowers an integer from which later sizes may be computed in any way. A collection that gets
/// smaller loses its last elements, so the simplest are taken out first.
pub(super) fn computed(step: &mut Step<'_>) -> Result<(), Halt> {
    let Step { base, outline, at, .. } = *step;
    let Some((count, least)) = as_count(step) else { return Ok(()) };
    let forced = forced(step)?;
    let Some(longest) = forced.iter().map(|sequence| sequence.len).max() else { return Ok(()) };
    let mut rows = Rows::new(longest, 0, None);
    let mut done = 0;
    for Sequence { tokens, .. } in &forced {
        if tokens.start >= done {
            done = tokens.end;
            rows.add(outline, tokens, &|place| place)?;
        }
    }
    let notable = rows.notable(base)?;
    let first = notable.iter().position(|&is_notable| is_notable).unwrap_or(0);
    for &(lower, keeps_gaps) in &[(least, false), (count - 1, false), (count - 1, true)] {
        let is_done = step.attempt(&|base, out| {
            rows.write_only(base, &|row| notable[row] || keeps_gaps && row > first, out);
            out[at].bits = lower as u64;
        })?;
        if is_done {
            break;
        }
    }
    Ok(())
}

/// The elements of a collection, with those of later ones that have been forced to its size.
pub(super) fn with_dependents(step: &Step<'_>) -> Result<Rows> {
    let own = sequence(step, step.at);
    let is_free = step.token().lo < own.len as u64;
    let mut dependents = if is_free { forced(step)? } else { Vec::new() };
    dependents.retain(|other| other.len == own.len);
    side_by_side(step, &dependents)
}

/// Deletes the same elements from collections of one size, as where a property zips them. It also
/// tries the collection alone, in case the others were taken for its dependents.
pub(super) fn parallel(step: &mut Step<'_>) -> Result<(), Halt> {
    let Step { base, outline, at, .. } = *step;
    if !base[at].tag.is_collection() || outline.inside(at).is_empty() {
        return Ok(());
    }
    let len = sequence(step, at).len;
    let is_peer =
        |place: usize| base[place].tag.is_collection() && sequence(step, place).len == len;
    let is_first = !(0..at).rev().any(|place| outline.node(place).end <= at && is_peer(place));
    let (later, mut peers) = (outline.node(at).end..base.len(), Vec::new());
    for place in first_places(later, if is_first { usize::MAX } else { 1 }, &is_peer)? {
        memory::push(&mut peers, sequence(step, place))?;
    }
    for &most in &[usize::MAX, 1, 0] {
        if !step.has_gained() && (most < peers.len() || most == usize::MAX && !peers.is_empty()) {
            side_by_side(step, &peers[..most.min(peers.len())])?.thin_out(step)?;
        }
    }
    Ok(())
}

/// Long ones cannot wait until their values have been lowered, which would take many calls.
pub(super) fn long_parallel(step: &mut Step<'_>) -> Result<(), Halt> {
    let is_long = step.token().tag.is_collection() && sequence(step, step.at).len >= MIN_LONG;
    if is_long { parallel(step) } else { Ok(()) }
}

/// The rows of the step's collection and of `others`.
fn side_by_side(step: &Step<'_>, others: &[Sequence]) -> Result<Rows> {
    let own = sequence(step, step.at);
    let mut rows = Rows::new(own.len, step.token().lo as usize, None);
    rows.add(step.outline, &own.tokens, &|place| place)?;
    for other in others {
        rows.add(step.outline, &other.tokens, &|place| place)?;
    }
    Ok(rows)
}

/// The step's integer and the least that it can be, if it may be a size that can fall.
fn as_count(step: &Step<'_>) -> Option<(usize, usize)> {
    let token = Some(step.token()).filter(|token| token.tag.is_integer() && offset(*token) > 0)?;
    let count = usize::try_from(token.bits).ok().filter(|&count| count <= step.base.len())?;
    Some((count, origin(token).try_into().ok()?))
}

fn sequence(step: &Step<'_>, collection: usize) -> Sequence {
    let tokens = step.outline.inside(collection);
    Sequence { len: step.outline.count(tokens.clone()), tokens }
}

/// The later collections that have just their least size. An element of a list is taken to have no
/// say in the sizes beyond it.
fn forced(step: &Step<'_>) -> Result<Vec<Sequence>> {
    let Step { base, outline, at, .. } = *step;
    let end = step.element_around(at).map_or(base.len(), |element| outline.node(element).end);
    let mut forced = Vec::new();
    for (place, token) in base[..end].iter().enumerate().skip(outline.node(at).end) {
        if has_least_size(token) {
            let sequence = sequence(step, place);
            if sequence.len as u64 == token.lo {
                memory::push(&mut forced, sequence)?;
            }
        }
    }
    Ok(forced)
}

/// The runs of like draws that follow the step's token within its span.
fn loops(step: &Step<'_>) -> Result<Vec<Sequence>> {
    let shape = |place: usize| (step.base[place].tag, step.base[place].lo, step.base[place].hi);
    let mut runs: Vec<Sequence> = Vec::new();
    for node in step.outline.nodes(step.rest_of_span()) {
        match runs.last_mut() {
            Some(run) if shape(run.tokens.start) == shape(node.start) => {
                (run.tokens.end, run.len) = (node.end, run.len + 1);
            }
            _ => memory::push(&mut runs, Sequence { tokens: node, len: 1 })?,
        }
    }
    // Two columns of one kind are no loop: their own elements are what is counted.
    runs.retain(|run| !has_least_size(&step.base[run.tokens.start]));
    Ok(runs)
}

fn has_least_size(token: &Token) -> bool {
    token.tag.is_collection() && token.lo > 0
}
