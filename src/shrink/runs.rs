//! The pass for a long collection that is recorded as runs.
//!
//! It works on places, whatever pieces they lie in, so its calls grow with the logarithm of the size.
//! What it leaves is short, or mostly the simplest; the other passes take it from there.

use std::ops::Range;

use super::{
    Step,
    number::{self, Effort},
    order::can_fall,
    step::{Aim, Answer},
};
use crate::{
    case::{Halt, Verdict},
    draws::{Outline, Run, Tag, Token, elements_in, has_runs},
    memory,
};

/// What is not the simplest is tried in up to so many parts.
const MAX_PARTS: usize = 16;
/// An edit cuts runs in at most two places, and adds one.
const MORE_TOKENS: usize = 4;
/// Few sizes are computed from more numbers.
const MAX_COUNTERS: usize = 8;

#[derive(Clone, Copy)]
enum Fill {
    Nothing,
    Simplest,
    Constant(u64),
}

/// The collection at a step's token.
struct Collection<'a> {
    base: &'a [Token],
    outline: &'a Outline,
    inside: Range<usize>,
    kind: Tag,
    len: usize,
    min: usize,
}

pub(super) fn long_collection(step: &mut Step<'_>) -> Result<(), Halt> {
    let Some(collection) = Collection::at(step) else { return Ok(()) };
    let searches = [shorten, lower_its_counters, clear_the_ends, clear_parts, make_constant];
    for search in &searches {
        if !step.has_gained() {
            search(step, &collection)?;
        }
    }
    Ok(())
}

/// Finds the shortest start that fails, or else the shortest end.
fn shorten(step: &mut Step<'_>, all: &Collection<'_>) -> Result<(), Halt> {
    for keeps_start in [true, false] {
        least_that_fails(all.min, all.len, &mut |kept| {
            let cut = if keeps_start { kept..all.len } else { 0..all.len - kept };
            all.attempt(step, cut, Fill::Nothing)
        })?;
        if step.has_gained() {
            return Ok(());
        }
    }
    // A failure at whole blocks comes again at a size with the same remainder.
    for exponent in 0..all.len.max(1).ilog2() {
        let size = (1 << exponent) + all.len % (1 << exponent);
        if size >= all.min && all.attempt(step, size..all.len, Fill::Nothing)? {
            break;
        }
    }
    Ok(())
}

/// Lowers the integers that a forced size may be computed from. The collection then loses its end,
/// so it is tried without what is the simplest at its start too.
fn lower_its_counters(step: &mut Step<'_>, all: &Collection<'_>) -> Result<(), Halt> {
    let Step { base, at, .. } = *step;
    let counters =
        (0..at).rev().filter(|&place| base[place].tag.is_integer() && can_fall(&base[place]));
    let cuts = [all.notable().start, 0];
    for counter in counters.take(if all.len == all.min { MAX_COUNTERS } else { 0 }) {
        for cut in &cuts[usize::from(cuts[0] == 0)..] {
            number::lower(base[counter], Effort::Quick, &mut |value| {
                let answer = step.ask(Aim::Verdict { extra: MORE_TOKENS }, &|_, out| {
                    all.write(0..*cut, Fill::Nothing, out);
                    out[counter] = out[counter].with_bits(value.to_bits());
                });
                answer.map(Answer::verdict)
            })?;
            if step.has_gained() {
                return Ok(());
            }
        }
    }
    Ok(())
}

/// Makes as much as it can the simplest from the end, or else from the start.
fn clear_the_ends(step: &mut Step<'_>, all: &Collection<'_>) -> Result<(), Halt> {
    let Range { start, end } = all.notable();
    for keeps_start in [true, false] {
        least_that_fails(0, end - start, &mut |kept| {
            let cleared = if keeps_start { start + kept..end } else { start..end - kept };
            all.attempt(step, cleared, Fill::Simplest)
        })?;
        if step.has_gained() {
            break;
        }
    }
    Ok(())
}

/// Deletes or clears as much as it can around the middle of each part that has a run in it.
fn clear_parts(step: &mut Step<'_>, all: &Collection<'_>) -> Result<(), Halt> {
    for (Range { start, end }, run) in all.first_runs(|_| true)? {
        for &(fill, is_of_use) in
            &[(Fill::Nothing, all.len > all.min), (Fill::Simplest, !run.is_simplest)]
        {
            if !is_of_use {
                continue;
            }
            let spare = if matches!(fill, Fill::Nothing) { all.len - all.min } else { run.len };
            let (least, middle) = (run.len.saturating_sub(spare), start + run.len / 2);
            // What the failure needs is at its ends, if the ends of the whole have been cleared.
            least_that_fails(least, run.len, &mut |kept| {
                let first = (start + kept / 2).min(middle);
                all.attempt(step, first..end - (kept - kept / 2), fill)
            })?;
            if step.has_gained() {
                return Ok(());
            }
        }
    }
    Ok(())
}

/// Tries one value for all of a random run, and the least value for a constant one.
fn make_constant(step: &mut Step<'_>, all: &Collection<'_>) -> Result<(), Halt> {
    for (places, run) in all.first_runs(|run| !run.is_simplest)? {
        if run.is_constant() {
            // The range is not recorded. The draw brings back what is out of it.
            let [lo, hi] = match run.ends()[0].to_f64() < 0.0 {
                true => [run.least, 0],
                false => [0, run.least],
            };
            let value = Token::new(run.kind, run.least, lo, hi);
            number::lower(value, Effort::Quick, &mut |value| {
                let is_simpler =
                    all.attempt(step, places.clone(), Fill::Constant(value.to_bits()))?;
                Ok(if is_simpler { Verdict::Failed } else { Verdict::Passed })
            })?;
        } else {
            for &bits in &[run.least, run.greatest, run.at(0), run.at(run.len - 1)] {
                if all.attempt(step, places.clone(), Fill::Constant(bits))? {
                    break;
                }
            }
        }
        if step.has_gained() {
            break;
        }
    }
    Ok(())
}

/// Looks for the least size from `least` on that `fails`, as `most` is known to.
fn least_that_fails(
    least: usize,
    most: usize,
    fails: &mut dyn FnMut(usize) -> Result<bool, Halt>,
) -> Result<(), Halt> {
    // In a later round the size has most often been found already.
    if least >= most || fails(least)? || !fails(most - 1)? {
        return Ok(());
    }
    let (mut passing, mut failing) = (least, most - 1);
    while failing - passing > 1 {
        // Most failures need only a few elements, so it looks for the magnitude first.
        let is_wide = failing / 4 > passing;
        let middle = if is_wide {
            (passing.max(1) as u64 * failing as u64).isqrt() as usize
        } else {
            passing.midpoint(failing)
        };
        *(if fails(middle)? { &mut failing } else { &mut passing }) = middle;
    }
    Ok(())
}

impl<'a> Collection<'a> {
    fn at(step: &Step<'a>) -> Option<Self> {
        let Step { base, outline, at, .. } = *step;
        let inside = base[at].tag.is_collection().then(|| outline.inside(at))?;
        has_runs(&base[inside.clone()]).then_some(())?;
        let (mut first_run, mut len) = (None, 0);
        for node in outline.nodes(inside.clone()) {
            first_run = first_run.or(Run::of(&base[node.start]));
            len += elements_in(&base[node.start]);
        }
        let kind = first_run?.kind;
        Some(Self { base, outline, inside, kind, len, min: base[at].lo as usize })
    }

    /// Each run and each element by itself: its places, and its tokens.
    fn pieces(&self) -> impl Iterator<Item = (Range<usize>, &'a [Token])> {
        let (base, mut end) = (self.base, 0);
        self.outline.nodes(self.inside.clone()).map(move |node| {
            let start = end;
            end += elements_in(&base[node.start]);
            (start..end, &base[node])
        })
    }

    /// The first few runs that are wanted, with their places.
    fn first_runs(&self, is_wanted: fn(&Run) -> bool) -> Result<Vec<(Range<usize>, Run)>, Halt> {
        let mut runs = Vec::new();
        for (places, tokens) in self.pieces() {
            match Run::of(&tokens[0]) {
                _ if runs.len() == MAX_PARTS => break,
                Some(run) if is_wanted(&run) => memory::push(&mut runs, (places, run))?,
                _ => {}
            }
        }
        Ok(runs)
    }

    /// From the first element that is not the simplest to the last.
    fn notable(&self) -> Range<usize> {
        let is_notable =
            |token: &Token| Run::of(token).map_or(can_fall(token), |run| !run.is_simplest);
        let (mut start, mut end) = (None, 0);
        for (places, tokens) in self.pieces() {
            if tokens.iter().any(is_notable) {
                (start, end) = (start.or(Some(places.start)), places.end);
            }
        }
        start.unwrap_or(0)..end
    }

    /// Whether it still fails with `fill` in some places.
    fn attempt(&self, step: &mut Step<'_>, places: Range<usize>, fill: Fill) -> Result<bool, Halt> {
        let answer = step.ask(Aim::Verdict { extra: MORE_TOKENS }, &|_, out| {
            self.write(places.clone(), fill, out)
        })?;
        Ok(answer.verdict() == Verdict::Failed)
    }

    fn write(&self, places: Range<usize>, fill: Fill, out: &mut Vec<Token>) {
        let write_within = |kept: Range<usize>, out: &mut Vec<Token>| {
            for (own, tokens) in self.pieces() {
                let (start, end) = (own.start.max(kept.start), own.end.min(kept.end));
                match Run::of(&tokens[0]) {
                    _ if start >= end => {}
                    Some(run) => out.push(run.part(start - own.start, end - start).token()),
                    None => out.extend_from_slice(tokens),
                }
            }
        };
        out.extend_from_slice(&self.base[..self.inside.start]);
        write_within(0..places.start, out);
        let constant = |bits| Run::constant(self.kind, bits, places.len()).token();
        match fill {
            Fill::Nothing => {}
            // The draw brings zero into its range.
            Fill::Simplest => out.push(constant(0)),
            Fill::Constant(bits) => out.push(constant(bits)),
        }
        write_within(places.end..self.len, out);
        out.extend_from_slice(&self.base[self.inside.end..]);
    }
}
