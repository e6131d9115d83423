//! Shrinks an input by editing its tokens.
//!
//! A pass is tried at every token in turn, and each such step is a function over [`Answers`]. The
//! axes' values stand before the draws as tokens of their own, so that a list and an index into it
//! shrink together.

mod lower;
mod order;
mod rearrange;
mod remove;

use std::{iter::once, ops::Range};

pub(super) use order::is_simpler;

use super::answers::{Answers, DiagnosisContext, Halt, unless_waiting};
use crate::{
    Result, Value,
    case::{InputsRun, RecordedInput, hash_of_input},
    draws::{Outline, Token, hash_of_tokens},
    memory,
};

type Pass = fn(&mut PassStep<'_>) -> Result<(), Halt>;

/// The cheap ones, and those that leave less for the others, come first. Each says whether it may
/// get further at the same token after a success.
const PASSES: [(Pass, bool); 12] = [
    (lower::all_at_once, false),
    (remove::parts, true),
    (lower::renumber, false),
    (remove::into_the_next, true),
    (lower::equals, false),
    (lower::neighbours, false),
    (lower::alone, false),
    (rearrange::merge, true),
    (rearrange::sort, true),
    (lower::in_pairs, false),
    (remove::with_indexes, true),
    (lower::thoroughly, false),
];
const REMOVING_PASS: usize = 1;
/// From this pass on, a round starts again as soon as the input has got shorter.
const FIRST_COSTLY_PASS: usize = 7;

#[derive(Default)]
pub(super) struct DrawShrinker {
    /// The input that the current step began with. It is empty between steps that have changed it.
    base: Vec<Token>,
    outline: Outline,
    pass: usize,
    at: usize,
    /// For each edit of this step so far, whether it gave a simpler failure.
    answers: Answers<bool>,
    /// Whether this round has made the input simpler, and its length after the removing pass.
    progress: bool,
    len: usize,
    lowered_at: usize,
    /// The test that has to be run.
    pub values: Vec<Value>,
    candidate: Vec<Token>,
}

impl DrawShrinker {
    pub fn restart(&mut self) {
        self.base.clear();
        self.answers.clear();
        (self.pass, self.at, self.progress) = (0, 0, false);
    }

    /// Without the test that has to be run.
    pub fn try_clone(&self) -> Result<Self> {
        let (base, answers) = (memory::copy(&self.base)?, self.answers.try_clone()?);
        Ok(Self {
            outline: Outline::of(&base)?,
            base,
            answers,
            values: Vec::new(),
            candidate: Vec::new(),
            ..*self
        })
    }

    pub fn script(&self) -> &[Token] {
        &self.candidate[self.values.len()..]
    }

    pub fn answer(&mut self, improved: bool) -> Result<()> {
        self.answers.push(improved)
    }

    /// Goes on until a test has to be run, and returns whether one has.
    pub fn advance(&mut self, context: DiagnosisContext<'_>, best: &RecordedInput) -> Result<bool> {
        let axes = context.axes();
        loop {
            if self.base.is_empty() {
                memory::reserve(&mut self.base, axes.len() + best.draws.tokens.len())?;
                self.base.extend(order::tokens_of(axes, &best.values, &best.draws.tokens));
                self.outline.clear();
                self.outline.extend(&self.base).inspect_err(|_| self.base.clear())?;
            }
            if self.at >= self.base.len() && !self.next_pass() {
                return Ok(false);
            }
            memory::reserve(&mut self.candidate, self.base.len())?;
            memory::reserve(&mut self.values, axes.len())?;
            let Self { base, outline, at, answers, values, candidate, .. } = self;
            let must_run = &mut |candidate: &[Token]| {
                values.clear();
                values.extend(candidate[..axes.len()].iter().map(Token::value));
                let hash = hash_of_input(values, hash_of_tokens(&candidate[axes.len()..]));
                Ok(!context.known.has_run(hash) && context.plan.parameters().accepts(values)?)
            };
            let (pass, may_go_on) = PASSES[self.pass];
            answers.rewind();
            let step = &mut PassStep {
                base,
                outline,
                at: *at,
                axes: axes.len(),
                answers,
                candidate,
                must_run,
            };
            if unless_waiting(pass(step))?.is_none() {
                return Ok(true);
            }
            let improved = self.answers.all().contains(&true);
            self.answers.clear();
            if improved {
                self.base.clear();
            }
            self.progress |= improved;
            self.at += usize::from(!(improved && may_go_on));
        }
    }

    /// False once a whole round has changed nothing.
    fn next_pass(&mut self) -> bool {
        if self.pass == REMOVING_PASS {
            self.len = self.base.len();
        }
        (self.pass, self.at) = (self.pass + 1, 0);
        let is_shorter = self.pass >= FIRST_COSTLY_PASS && self.base.len() < self.len;
        // Values that have been lowered often let more be removed.
        let has_much = self.pass == FIRST_COSTLY_PASS && self.base.len() > 64;
        if self.progress
            && (is_shorter || self.pass >= PASSES.len() - 1 || has_much && self.is_first_lowering())
        {
            (self.pass, self.progress) = (0, false);
        }
        self.pass < PASSES.len()
    }

    /// It is true once for each length, so that values which only creep down get to move in pairs.
    fn is_first_lowering(&mut self) -> bool {
        std::mem::replace(&mut self.lowered_at, self.base.len()) != self.base.len()
    }
}

/// One pass at one token.
struct PassStep<'a> {
    base: &'a [Token],
    outline: &'a Outline,
    at: usize,
    /// So many tokens are the axes' values.
    axes: usize,
    answers: &'a mut Answers<bool>,
    candidate: &'a mut Vec<Token>,
    must_run: &'a mut dyn FnMut(&[Token]) -> Result<bool>,
}

impl PassStep<'_> {
    fn token(&self) -> Token {
        self.base[self.at]
    }

    /// Whether the input that `build` writes is a simpler failure. It must be no longer than the
    /// base, and `build` may write nothing to pass it over.
    fn attempt(&mut self, build: impl FnOnce(&[Token], &mut Vec<Token>)) -> Result<bool, Halt> {
        self.answers.next(|| {
            self.candidate.clear();
            build(self.base, self.candidate);
            let by_tokens =
                || order::compare(self.candidate.iter().copied(), self.base.iter().copied());
            let is_simpler =
                self.candidate.len().cmp(&self.base.len()).then_with(by_tokens).is_lt();
            if !self.candidate.is_empty() && is_simpler && (self.must_run)(self.candidate)? {
                return Err(Halt::Waiting);
            }
            Ok(false)
        })
    }

    /// Tries the base with some values changed.
    fn attempt_edit(&mut self, edit: impl FnOnce(&mut [Token])) -> Result<bool, Halt> {
        self.attempt(|base, out| {
            out.extend_from_slice(base);
            edit(out);
        })
    }

    /// Tries the base with some of its own `parts` in place of `old`.
    fn attempt_replacing(
        &mut self,
        old: Range<usize>,
        parts: impl IntoIterator<Item = Range<usize>>,
    ) -> Result<bool, Halt> {
        self.attempt(|base, out| {
            let all = once(0..old.start).chain(parts).chain(once(old.end..base.len()));
            all.for_each(|part| out.extend_from_slice(&base[part]));
        })
    }
}
