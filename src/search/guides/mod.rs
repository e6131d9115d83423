//! Guides: they learn from the outcomes of tests, and make some of the next in the strategy's place.
//!
//! With several workers, an outcome may or may not be there when a later test is made. So a guide is
//! told of a test only once `lag` more have been made, and the run does not depend on timing.

mod climb;
mod fit;

use std::collections::VecDeque;

use super::source::TestSource;
use crate::{
    Result, Value,
    case::{Hashes, Origin, Plan, Test, hash_of_input},
    draws::{Mode, Token},
    memory,
};

/// In the order in which they are offered a turn.
const GUIDES: [GuideKind; 1] = [climb::CLIMBER];
/// So many inputs are remembered, to keep a guide and the strategy from making the same one.
const MAX_INPUTS: usize = 400_000;

/// A generated test that has had its turn.
#[derive(Clone, Copy)]
pub(super) struct Observation<'a> {
    pub test: &'a Test,
    pub draws: &'a [Token],
    /// Only a test that passed, on a new input, has one.
    pub score: Option<f64>,
}

/// An observation that is kept.
struct PastTest {
    number: u64,
    origin: Origin,
    values: Vec<Value>,
    draws: Vec<Token>,
    mode: Mode,
    score: Option<f64>,
}

/// Whether the filter accepts a test, and it is new.
type Admit<'a> = dyn FnMut(&Test) -> Result<bool> + 'a;

trait Guide: Send {
    fn learn(&mut self, plan: &Plan, past: PastTest) -> Result<()>;

    /// Makes `test`, which has its number, into one that `admit` is true of. It returns false to
    /// leave the turn to others. Of the tests before, `by_strategy` were the strategy's.
    fn propose(
        &mut self,
        plan: &Plan,
        by_strategy: u64,
        test: &mut Test,
        admit: &mut Admit<'_>,
    ) -> Result<bool>;
}

struct GuideKind {
    /// Whether it learns from a test. The guide starts at the first such, and costs nothing before.
    has_use_for: fn(Observation<'_>) -> bool,
    new: fn(&Plan) -> Result<Box<dyn Guide>>,
}

struct StartedGuide {
    guide: Box<dyn Guide>,
    /// The first test that it may make.
    first_turn: u64,
    /// The tests that are too recent for it to be told of.
    pending: VecDeque<PastTest>,
}

#[derive(Default)]
pub(super) struct Guides {
    started: [Option<StartedGuide>; GUIDES.len()],
    proposed: u64,
    inputs: Hashes,
}

impl Guides {
    /// Whether the test of that number may depend on the outcomes of earlier ones.
    #[inline]
    pub fn may_make(&self, number: u64) -> bool {
        self.started.iter().flatten().any(|started| number >= started.first_turn)
    }

    /// A guide that starts now has its `first_turn`, and keeps away from the tests in `queue`.
    #[inline]
    pub fn observe(
        &mut self,
        plan: &Plan,
        observation: Observation<'_>,
        first_turn: u64,
        queue: &VecDeque<Test>,
    ) -> Result<()> {
        for (kind, started) in GUIDES.iter().zip(&mut self.started) {
            if !(kind.has_use_for)(observation) {
                continue;
            }
            let StartedGuide { pending, .. } = match started {
                Some(started) => started,
                None => {
                    queue
                        .iter()
                        .try_for_each(|test| add_if_new(&mut self.inputs, plan, test).map(drop))?;
                    let guide = (kind.new)(plan)?;
                    started.insert(StartedGuide { guide, first_turn, pending: VecDeque::new() })
                }
            };
            let Observation { test: &Test { number, origin, mode, ref values, .. }, draws, score } =
                observation;
            let (values, draws) = (memory::copy(values)?, memory::copy(draws)?);
            pending.try_reserve(1)?;
            pending.push_back(PastTest { number, origin, values, draws, mode, score });
        }
        Ok(())
    }

    /// Makes `test`, which has its number: by a guide if one takes the turn, or else by the strategy.
    #[inline]
    pub fn make(&mut self, plan: &Plan, source: &mut TestSource, test: &mut Test) -> Result<()> {
        if self.started.iter().all(Option::is_none) {
            return source.next(plan, test);
        }
        if self.propose(plan, test)? {
            return Ok(());
        }
        loop {
            source.next(plan, test)?;
            if add_if_new(&mut self.inputs, plan, test)? || !self.may_make(test.number) {
                return Ok(());
            }
        }
    }

    fn propose(&mut self, plan: &Plan, test: &mut Test) -> Result<bool> {
        let (number, inputs) = (test.number, &mut self.inputs);
        let admit = &mut |test: &Test| {
            Ok(plan.parameters().accepts(&test.values)? && add_if_new(inputs, plan, test)?)
        };
        let started = self.started.iter_mut().flatten();
        for StartedGuide { guide, pending, .. } in
            started.filter(|started| number >= started.first_turn)
        {
            while let Some(past) = pending.pop_front_if(|past| past.number + plan.lag <= number) {
                guide.learn(plan, past)?;
            }
            if guide.propose(plan, number - self.proposed, test, admit)? {
                self.proposed += 1;
                return Ok(true);
            }
        }
        Ok(false)
    }
}

/// Drawn inputs always count as new, since the run itself sees to it that they do not repeat.
fn add_if_new(inputs: &mut Hashes, plan: &Plan, test: &Test) -> Result<bool> {
    Ok(plan.has_draws() || inputs.add(hash_of_input(&test.values, 0), MAX_INPUTS)?)
}
