//! Draws of the runs that stand for long lists of numbers, and for long bytes.

use super::{Drawer, Mode};
use crate::{
    Value,
    domain::{IntegerKind, Integers, Range, Spacing},
    draws::{MAX_BULK, MAX_LITERAL, MAX_SHORT_RUN, Run, State, Tag, Token, elements_in, has_runs},
};

/// The greatest least size of release 1.1. Its strategies have runs only past that.
const MAX_FROZEN_MIN: usize = 1_000_000;
/// Now and then a collection of up to this size is drawn one by one, with all that a profile has.
const MAX_RICH: usize = 16_384;
const MAX_RUNS: usize = 5;

/// What a collection with runs is made of.
pub(super) struct Elements<'a> {
    pub range: &'a Range,
    pub kind: Tag,
    /// Draws and records one, by the script or else by the mode.
    pub draw: &'a mut dyn FnMut(&mut Drawer),
}

impl Elements<'_> {
    pub const BYTES: Range =
        Range::Integers(Integers { min: 0, max: 255, kind: IntegerKind::Unsigned });
}

impl Drawer {
    /// Draws all elements of the innermost collection, if it is one for runs.
    #[inline]
    pub(super) fn draw_as_runs(&mut self, elements: &mut Elements<'_>) -> bool {
        self.is_valid()
            && (self.frame().script.is_some() || self.frame().goal > MAX_LITERAL)
            && self.draw_as_runs_if_long(elements)
    }

    fn draw_as_runs_if_long(&mut self, elements: &mut Elements<'_>) -> bool {
        let start = self.record.tokens.len();
        let (script, min, goal) =
            (self.frame().script.clone(), self.frame().min, self.frame().goal);
        let is_allowed = self.mode != Mode::Fuzzer && (!self.is_frozen() || min > MAX_FROZEN_MIN);
        let nodes = self.outline.nodes(script.clone().unwrap_or_default());
        let given =
            nodes.map(|node| elements_in(&self.script[node.start])).fold(0, usize::saturating_add);
        match script {
            None if is_allowed && self.is_random() => {
                if goal <= MAX_RICH && self.sampler.random.chance(0.25) {
                    return false;
                }
                self.random_runs(elements, goal);
            }
            Some(script) if has_runs(&self.script[script.clone()]) => {
                self.scripted_runs(elements, given)
            }
            _ if is_allowed && min.saturating_sub(given) > MAX_LITERAL => {
                self.scripted_runs(elements, given)
            }
            _ => return false,
        }
        if self.is_valid() {
            self.merge_constants(start, elements.kind.tokens_as_element());
        }
        true
    }

    /// Headers and trailers are drawn one by one, and so are a few elements between runs.
    fn random_runs(&mut self, elements: &mut Elements<'_>, len: usize) {
        let runs = if self.sampler.random.chance(0.4) {
            1
        } else {
            1 + self.sampler.random.below(MAX_RUNS)
        };
        let is_bare = self.sampler.random.chance(0.5);
        let (mut left, mut earlier) = (len, None);
        for later_runs in (0..runs).rev() {
            let random = &mut self.sampler.random;
            let [before, after] = [true, later_runs == 0].map(|is_wanted| {
                if is_wanted && !is_bare { random.below(MAX_SHORT_RUN) } else { 0 }
            });
            let before = before.min(left);
            let after = after.min(left - before);
            let rest = left - before - after;
            let len = if later_runs == 0 { rest } else { random.below(rest + 1) };
            (0..before).for_each(|_| self.draw_one(elements));
            // What comes twice is what a compressor or a cache looks for.
            let run = earlier.filter(|_| self.sampler.random.chance(0.25));
            let run = *earlier.insert(run.unwrap_or_else(|| self.random_run(elements)));
            self.push_run(elements, Run { len, ..run }, false);
            (0..after).for_each(|_| self.draw_one(elements));
            left -= before + len + after;
        }
    }

    fn random_run(&mut self, Elements { range, kind, .. }: &Elements<'_>) -> Run {
        let mut value = || range.admit(self.sampler.number(range, &[])).unwrap_or(range.origin());
        let (one, other) = (value(), value());
        let is_even = !matches!(range, Range::Reals(reals) if reals.spacing != Spacing::Linear);
        let ends = match self.sampler.random.below(8) {
            0 => [range.origin(); 2],
            1 | 2 => [one; 2],
            3 if *kind == Tag::Byte => [b' ', b'~'].map(|byte| Value::Uint(byte.into())),
            5.. if is_even => range.ends(),
            _ if is_in_order([one, other]) => [one, other],
            _ => [other, one],
        };
        let [least, greatest] = ends.map(Value::to_bits);
        Run {
            least,
            greatest,
            start: self.sampler.random.bits() >> 32,
            ..Run::constant(*kind, 0, 0)
        }
    }

    /// The script stands for so many elements as are `given`.
    fn scripted_runs(&mut self, elements: &mut Elements<'_>, given: usize) {
        let len = given.clamp(self.frame().min, self.frame().max);
        if len != given && self.frame().script.is_some() {
            self.misfit();
        }
        let (mut left, is_short) = (len, len <= MAX_LITERAL);
        while left > 0 && self.is_valid() {
            let next = self.frame().script.clone().and_then(|mut script| script.next());
            let run = match next.map(|node| Run::of(&self.script[node])) {
                Some(None) => {
                    self.draw_one(elements);
                    left -= 1;
                    continue;
                }
                Some(Some(run)) => {
                    self.next_scripted();
                    self.fit_run(elements, run)
                }
                None if self.is_random() => Run { len: left, ..self.random_run(elements) },
                None => Run::constant(elements.kind, elements.range.origin().to_bits(), left),
            };
            self.push_run(elements, Run { len: run.len.min(left), ..run }, is_short);
            left -= run.len.min(left);
        }
    }

    fn fit_run(&mut self, Elements { range, kind, .. }: &Elements<'_>, run: Run) -> Run {
        let ends = run.ends().map(|end| {
            range.admit(end).unwrap_or_else(|| {
                self.misfit();
                range.nearest(end)
            })
        });
        if !is_in_order(ends) {
            self.misfit();
        }
        let [least, greatest] = [ends[0], ends[usize::from(is_in_order(ends))]].map(Value::to_bits);
        Run { kind: *kind, least, greatest, ..run }
    }

    fn draw_one(&mut self, elements: &mut Elements<'_>) {
        if self.is_valid() {
            (elements.draw)(self);
        }
    }

    /// A run that is short, or in a collection that `is_short`, is recorded as its elements.
    fn push_run(&mut self, Elements { range, kind, .. }: &Elements<'_>, run: Run, is_short: bool) {
        if !is_short && run.len > MAX_SHORT_RUN {
            let bytes = run.len.saturating_mul(if *kind == Tag::Byte { 1 } else { 8 });
            self.bulk = self.bulk.saturating_add(bytes);
            if self.bulk > MAX_BULK {
                return self.abandon(State::TooLarge);
            }
            let is_simplest = run.is_constant() && run.least == range.origin().to_bits();
            return self.push(Run { is_simplest, ..run }.token());
        }
        for index in 0..run.len {
            let value =
                Token { tag: *kind, bits: run.at(index), ..Token::number(range, range.origin()) };
            let item = [Token::bare(Tag::Item, 0), value, Token::CLOSE];
            let tokens = if *kind == Tag::Byte { &item[1..2] } else { &item[..] };
            tokens.iter().for_each(|&token| self.push(token));
        }
    }

    /// Lets each constant run from `start` on take in its equal neighbours, so that one input has
    /// one record. An element by itself takes `width` tokens.
    fn merge_constants(&mut self, start: usize, width: usize) {
        let tokens = &mut self.record.tokens;
        let constant = |token: &Token| Run::of(token).filter(Run::is_constant);
        let (mut read, mut end) = (start, start);
        while read < tokens.len() {
            let len = if tokens[read].tag == Tag::Run { 1 } else { width };
            let (mut run, bits) = (constant(&tokens[read]), tokens[read + len / 2].bits);
            let last = tokens[start..end].last().and_then(constant);
            match (&mut run, last) {
                (None, Some(last)) if tokens[read].tag != Tag::Run && last.least == bits => {
                    tokens[end - 1] = Run { len: last.len + 1, ..last }.token();
                }
                (None, _) => {
                    tokens.copy_within(read..read + len, end);
                    end += len;
                }
                (Some(run), _) => {
                    while let Some(before) = tokens[start..end].last() {
                        let (len, elements) = match Run::of(before) {
                            Some(other) if other.is_constant() && other.least == run.least => {
                                (1, other.len)
                            }
                            None if tokens[end - 1 - width / 2].bits == run.least => (width, 1),
                            _ => break,
                        };
                        (end, run.len) = (end - len, run.len + elements);
                    }
                    tokens[end] = run.token();
                    end += 1;
                }
            }
            read += len;
        }
        tokens.truncate(end);
        self.written.tokens = self.written.tokens.min(start);
    }
}

fn is_in_order([first, second]: [Value; 2]) -> bool {
    match (first.to_integer(), second.to_integer()) {
        (Some(first), Some(second)) => first <= second,
        _ => first.to_f64() <= second.to_f64(),
    }
}
