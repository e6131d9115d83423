//! Guides: they learn from the outcomes of tests, and make some of the next in the strategy's place.
//!
//! With several workers, an outcome may or may not be there when a later test is made. So a guide is
//! told of a test only once `lag` more have been made, and the run does not depend on timing.

mod alternatives;
mod climb;
mod edits;
mod fit;
mod valid;

use std::collections::VecDeque;

use super::source::TestSource;
use crate::{
    Result, Value,
    case::{Hashes, Origin, Plan, Test, Verdict, hash_of_input},
    draws::{Mode, Record, Token},
    memory,
};

/// In the order in which they are offered a turn.
const GUIDES: [GuideKind; 2] = [climb::CLIMBER, valid::VALID_INPUTS];
/// So many inputs are remembered, to keep a guide and the strategy from making the same one.
const MAX_INPUTS: usize = 400_000;

/// The most tests for each worker that may be made ahead of one that has not finished.
const MAX_LEAD: u64 = 128;

/// How many tests may be made ahead, once so many are `done`. At first they are few, since a guide
/// would change them.
pub(super) fn lead(done: u64, lag: u64) -> u64 {
    done.clamp(lag, MAX_LEAD * lag)
}

/// A generated test that has had its turn.
#[derive(Clone, Copy)]
pub(super) struct Observation<'a> {
    pub test: &'a Test,
    pub draws: &'a Record,
    /// `None` if the property was not called on a new input.
    pub verdict: Option<Verdict>,
    /// Only a test that passed, on a new input, has one.
    pub score: Option<f64>,
}

/// An observation that is kept.
struct PastTest {
    number: u64,
    origin: Origin,
    values: Vec<Value>,
    /// They are left out where the guide has no use for them.
    draws: Vec<Token>,
    /// How many values they had.
    size: usize,
    mode: Mode,
    verdict: Option<Verdict>,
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
    /// The guide starts at the first such test, and costs nothing before.
    starts_at: fn(&Plan, Observation<'_>) -> bool,
    /// Whether it learns from a test once it has started, and if so whether from its draws.
    needs_draws: fn(Observation<'_>) -> Option<bool>,
    /// Up to so many workers, it makes the same tests as with one.
    least_lag: u64,
    new: fn(&Plan) -> Result<Box<dyn Guide>>,
}

struct StartedGuide {
    guide: Box<dyn Guide>,
    /// The first test that it may make.
    first_turn: u64,
    lag: u64,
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
    /// If the test of that number may depend on earlier outcomes: how many before it do not count.
    #[inline]
    pub fn lag_at(&self, number: u64) -> Option<u64> {
        let started = self.started.iter().flatten();
        started.filter(|started| number >= started.first_turn).map(|started| started.lag).min()
    }

    /// So many tests were `done` before. A guide that starts now keeps away from those in `queue`.
    #[inline]
    pub fn observe(
        &mut self,
        plan: &Plan,
        observation: Observation<'_>,
        done: u64,
        queue: &VecDeque<Test>,
    ) -> Result<()> {
        // No guide starts at a plain pass.
        let is_plain =
            observation.score.is_none() && observation.verdict != Some(Verdict::Discarded);
        if is_plain && self.started.iter().all(Option::is_none) {
            return Ok(());
        }
        for (kind, started) in GUIDES.iter().zip(&mut self.started) {
            let StartedGuide { pending, .. } = match started {
                Some(started) => started,
                None if (kind.starts_at)(plan, observation) => {
                    queue
                        .iter()
                        .try_for_each(|test| add_if_new(&mut self.inputs, plan, test).map(drop))?;
                    let (guide, lag) = ((kind.new)(plan)?, plan.lag.max(kind.least_lag));
                    let first_turn = done + lead(done, lag);
                    started.insert(StartedGuide {
                        guide,
                        first_turn,
                        lag,
                        pending: VecDeque::new(),
                    })
                }
                None => continue,
            };
            let Some(needs_draws) = (kind.needs_draws)(observation) else { continue };
            let Observation {
                test: &Test { number, origin, mode, ref values, .. },
                draws,
                verdict,
                score,
            } = observation;
            let (values, size) = (memory::copy(values)?, draws.size());
            let draws = memory::copy(if needs_draws { &draws.tokens } else { &[] })?;
            pending.try_reserve(1)?;
            pending.push_back(PastTest {
                number,
                origin,
                values,
                draws,
                size,
                mode,
                verdict,
                score,
            });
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
            if add_if_new(&mut self.inputs, plan, test)? || self.lag_at(test.number).is_none() {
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
        for StartedGuide { guide, pending, lag, .. } in
            started.filter(|started| number >= started.first_turn)
        {
            while let Some(past) = pending.pop_front_if(|past| past.number + *lag <= number) {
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
