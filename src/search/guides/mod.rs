//! Guides: they learn from the outcomes of tests, and make some of the next in the strategy's place.
//!
//! With several workers, an outcome may or may not be there when a later test is made. So a guide is
//! told of a test only once `lag` more have been made, and the run does not depend on timing.

mod alternatives;
mod climb;
mod edits;
mod explore;
mod fit;
mod valid;

use std::{any::Any, collections::VecDeque};

use super::source::TestSource;
use crate::{
    Result, Value,
    case::{Hashes, Origin, Plan, RecordedInput, Test, Verdict, hash_of_input},
    coverage::Behaviour,
    draws::{Mode, Record, Token, hash_of_tokens},
    memory,
};
use explore::Explorer;
pub(crate) use explore::Reach;

/// In the order in which they are offered a turn. `Guides` expects the explorer first.
const GUIDES: [GuideKind; 3] = [explore::EXPLORER, climb::CLIMBER, valid::VALID_INPUTS];
/// So many inputs are remembered, to keep a guide and the strategy from making the same one.
const MAX_INPUTS: usize = 400_000;

/// The most tests for each worker that may be made ahead of one that has not finished.
const MAX_LEAD: u64 = 128;

/// How many tests may be made ahead, once so many are `done`. At first they are few, since a guide
/// would change them.
pub(super) fn lead(done: u64, lag: u64) -> u64 {
    done.clamp(lag, MAX_LEAD * lag)
}

/// A test that has had its turn.
#[derive(Clone, Copy)]
pub(super) struct Observation<'a> {
    pub test: &'a Test,
    pub draws: &'a Record,
    /// `None` if the property was not called on a new input.
    pub verdict: Option<Verdict>,
    /// Only a test that passed, on a new input, has one.
    pub score: Option<f64>,
    pub behaviour: Option<&'a Behaviour>,
    /// How many have passed or failed, with this one.
    pub tests: u64,
}

/// An observation that is kept.
#[derive(Default)]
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
    /// The rest is for a guide that learns from behaviour. The labels are those of the choices.
    behaviour: Behaviour,
    labels: String,
    tests: u64,
}

impl PastTest {
    /// It keeps the room that it has.
    fn assign(
        &mut self,
        seen: Observation<'_>,
        with_draws: bool,
        with_behaviour: bool,
    ) -> Result<()> {
        let Observation { test, draws, verdict, score, behaviour, tests } = seen;
        (self.number, self.origin, self.mode) = (test.number, test.origin, test.mode);
        (self.size, self.verdict, self.score, self.tests) = (draws.size(), verdict, score, tests);
        memory::assign(&mut self.values, &test.values)?;
        memory::assign(&mut self.draws, if with_draws { &draws.tokens } else { &[] })?;
        self.behaviour.clear();
        self.labels.clear();
        if with_behaviour {
            memory::append(&mut self.labels, &draws.labels)?;
            behaviour.map_or(Ok(()), |behaviour| self.behaviour.assign(behaviour))?;
        }
        Ok(())
    }
}

/// The other guides share with the strategy the turns that the explorer has left.
#[derive(Clone, Copy)]
struct Turn {
    /// How many such turns there have been, and how many of them the strategy took.
    number: u64,
    by_strategy: u64,
}

/// Whether the filter accepts a test, and it is new.
type Admit<'a> = dyn FnMut(&Test) -> Result<bool> + 'a;

trait Guide: Any + Send {
    /// It may take what it wants to keep.
    fn learn(&mut self, plan: &Plan, past: &mut PastTest) -> Result<()>;

    /// Makes `test`, which has its number, into one that `admit` is true of. It returns false to
    /// leave the turn to others.
    fn propose(
        &mut self,
        plan: &Plan,
        turn: Turn,
        test: &mut Test,
        admit: &mut Admit<'_>,
    ) -> Result<bool>;
}

struct GuideKind {
    /// The guide starts at the first such test, and costs nothing before.
    starts_at: fn(&Plan, Observation<'_>) -> bool,
    /// Whether it learns from a test once it has started, and if so whether from its draws.
    needs_draws: fn(Observation<'_>) -> Option<bool>,
    /// Such a guide also learns from the tests that were not generated.
    learns_from_behaviour: bool,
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
    /// One that it has been told of, for its room.
    spare: PastTest,
}

#[derive(Default)]
pub(crate) struct Guides {
    started: [Option<StartedGuide>; GUIDES.len()],
    /// How many tests the guides have made, and how many of those the explorer.
    proposed: u64,
    explored: u64,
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
    pub(super) fn observe(
        &mut self,
        plan: &Plan,
        observation: Observation<'_>,
        done: u64,
        queue: &VecDeque<Test>,
    ) -> Result<()> {
        // No guide starts at a plain pass.
        let is_plain = observation.score.is_none()
            && observation.verdict != Some(Verdict::Discarded)
            && observation.behaviour.is_none()
            && observation.test.origin != Origin::Corpus
            && plan.constants.is_empty();
        if is_plain && self.started.iter().all(Option::is_none) {
            return Ok(());
        }
        for (kind, started) in GUIDES.iter().zip(&mut self.started) {
            let is_generated = observation.test.origin.is_generated();
            if !is_generated && !kind.learns_from_behaviour {
                continue;
            }
            let StartedGuide { guide, pending, spare, .. } = match started {
                Some(started) => started,
                None if (kind.starts_at)(plan, observation) => {
                    for test in queue {
                        add_if_new(&mut self.inputs, plan, test)?;
                    }
                    let (guide, lag) = ((kind.new)(plan)?, plan.lag.max(kind.least_lag));
                    let first_turn = done + lead(done, lag);
                    started.insert(StartedGuide {
                        guide,
                        first_turn,
                        lag,
                        pending: VecDeque::new(),
                        spare: PastTest::default(),
                    })
                }
                None => continue,
            };
            let Some(needs_draws) = (kind.needs_draws)(observation) else { continue };
            spare.assign(observation, needs_draws, kind.learns_from_behaviour)?;
            if is_generated {
                pending.try_reserve(1)?;
                pending.push_back(std::mem::take(spare));
            } else {
                // These all come before the first that a guide may make.
                guide.learn(plan, spare)?;
            }
        }
        Ok(())
    }

    /// Makes `test`, which has its number: by a guide if one takes the turn, or else by the strategy.
    #[inline]
    pub(super) fn make(
        &mut self,
        plan: &Plan,
        source: &mut TestSource,
        test: &mut Test,
    ) -> Result<()> {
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
        for started in started.filter(|started| number >= started.first_turn) {
            started.learn_before(plan, (number + 1).saturating_sub(started.lag))?;
            let turn = Turn { number: number - self.explored, by_strategy: number - self.proposed };
            if started.guide.propose(plan, turn, test, admit)? {
                self.explored += u64::from(test.origin == Origin::Exploration);
                self.proposed += 1;
                return Ok(true);
            }
        }
        Ok(false)
    }

    /// At the end of a run, so that what it has reached is complete.
    pub fn catch_up(&mut self, plan: &Plan) -> Result<()> {
        self.started[0].as_mut().map_or(Ok(()), |explorer| explorer.learn_before(plan, u64::MAX))
    }

    fn explorer(&self) -> Option<&Explorer> {
        (&*self.started[0].as_ref()?.guide as &dyn Any).downcast_ref()
    }

    pub fn reach(&self) -> Reach {
        self.explorer().map(Explorer::reach).unwrap_or_default()
    }

    /// The inputs that a corpus is to keep.
    pub fn discoveries(&self) -> impl Iterator<Item = Result<RecordedInput>> {
        self.explorer().into_iter().flat_map(Explorer::discoveries)
    }
}

impl StartedGuide {
    fn learn_before(&mut self, plan: &Plan, number: u64) -> Result<()> {
        while let Some(mut past) = self.pending.pop_front_if(|past| past.number < number) {
            self.guide.learn(plan, &mut past)?;
            self.spare = past;
        }
        Ok(())
    }
}

/// The run itself sees to it that a drawn input is not called twice, but a turn would be lost. That
/// matters only for the explorer, whose edits of a short text often give the same.
fn add_if_new(inputs: &mut Hashes, plan: &Plan, test: &Test) -> Result<bool> {
    let draws = match test.origin {
        _ if !plan.has_draws() => 0,
        Origin::Exploration => hash_of_tokens(&test.script),
        _ => return Ok(true),
    };
    inputs.add(hash_of_input(&test.values, draws), MAX_INPUTS)
}
