//! What follows a failure: repeating it, shrinking it, explaining it, and repeating it once more.
//!
//! Shrinking keeps to one kind of failure, so that it does not slide from one bug to another. Each
//! other kind that it meets becomes a finding of its own, which is shrunk afterwards.

mod answers;
mod axes;
mod coupling;
mod draws;
mod evidence;
mod experiment;
mod explain;
mod explanation;
mod finding;
mod flags;
mod ranking;
mod relation;
mod shrink;

use std::time::{Duration, Instant};

use answers::DiagnosisContext;
use axes::AxisShrinker;
pub(crate) use coupling::Coupling;
use draws::{DrawShrinker, is_simpler};
pub(crate) use evidence::Evidence;
use experiment::AxisExperiment;
pub use explain::Extent;
pub(crate) use explanation::Explanation;
pub(crate) use finding::Finding;
use finding::{FailedTest, is_same_kind};
pub(crate) use relation::AxisRelation;

use crate::{
    Result, Value,
    case::{
        DetailedOutcome, KnownInputs, KnownVerdict, Origin, Plan, Test, Verdict, hash_of_input,
        hash_of_kind,
    },
    draws::{Record, State, Token, hash_of_tokens},
    memory,
};

/// How often the first and the final input must fail again. A slow test is repeated only once.
const REPEATS: u64 = 4;
/// The same for drawn inputs, whose whole shrinking often takes only a dozen calls.
const REPEATS_OF_DRAWS: [u64; 2] = [1, 3];
const MAX_REPEAT_TIME: Duration = Duration::from_secs(1);
/// Shrinking leaves one part in this many of the calls and the time for the explanation.
const EXPLANATION_SHARE: u32 = 4;
/// Unless the user asks for a number.
const MAX_FINDINGS: usize = 5;

#[derive(Clone, Copy)]
enum Stage {
    /// Repeats the input in hand: the first, or the `last`.
    Repeat {
        last: bool,
        done: u64,
        since: Instant,
    },
    /// Shrinks the draws, and the axes' values along with them.
    ShrinkDraws,
    /// Shrinks the axes' values alone, which it does more thoroughly. It has the hash of the input
    /// that it began with.
    ShrinkAxes(AxisShrinker, u64),
    Explain,
    Done,
}

impl Stage {
    fn repeat(last: bool) -> Self {
        Self::Repeat { last, done: 0, since: Instant::now() }
    }
}

pub(crate) struct Diagnosis {
    /// In the order in which they were met. Only the first is explained.
    pub findings: Vec<Finding>,
    pub explanation: Explanation,
    pub calls: u64,
    /// The test in hand.
    pub test: Test,
    /// The finding that `stage` is of.
    current: usize,
    stage: Stage,
    /// When the budget runs out, and when it began.
    max_calls: u64,
    started: Instant,
    calls_before: u64,
    experiment: AxisExperiment,
    shrinker: DrawShrinker,
    evidence: Evidence,
}

impl Diagnosis {
    /// Takes over `evidence`, unless it fails.
    pub fn new(
        plan: &Plan,
        values: &[Value],
        draws: &Record,
        outcome: &DetailedOutcome,
        evidence: &mut Evidence,
    ) -> Result<Self> {
        let mut experiment = AxisExperiment::new(values)?;
        experiment.kind = Some(hash_of_kind(&outcome.kind));
        Ok(Self {
            findings: memory::collect([Finding::new(values, draws, outcome)])?,
            explanation: Explanation::default(),
            calls: 0,
            test: Test { origin: Origin::Diagnosis, wants_text: true, ..Test::default() },
            current: 0,
            stage: Stage::repeat(false),
            max_calls: plan.budget.shrink_calls,
            started: Instant::now(),
            calls_before: 0,
            experiment,
            shrinker: DrawShrinker::default(),
            evidence: std::mem::take(evidence),
        })
    }

    /// Takes a later failure of the search. One of a new kind gets a budget of its own, and true.
    pub fn add(
        &mut self,
        plan: &Plan,
        values: &[Value],
        draws: &Record,
        outcome: &DetailedOutcome,
    ) -> Result<bool> {
        let is_new = self.add_if_new(plan, values, draws, outcome)?;
        if is_new {
            (self.calls_before, self.started) = (self.calls, Instant::now());
            self.take_up(self.findings.len() - 1);
            self.stage = Stage::repeat(false);
        }
        Ok(is_new)
    }

    fn add_if_new(
        &mut self,
        plan: &Plan,
        values: &[Value],
        draws: &Record,
        outcome: &DetailedOutcome,
    ) -> Result<bool> {
        let is_other =
            |known: &Finding| known.best.kind != outcome.kind && known.first.kind != outcome.kind;
        let is_new = self.findings.len() < plan.budget.failures.unwrap_or(MAX_FINDINGS)
            && self.findings.iter().all(is_other);
        if is_new {
            memory::push(&mut self.findings, Finding::new(values, draws, outcome)?)?;
        }
        Ok(is_new)
    }

    fn take_up(&mut self, finding: usize) {
        self.current = finding;
        self.experiment.kind = Some(hash_of_kind(&self.findings[finding].best.kind));
    }

    /// Takes the next test in hand, or returns false if there is no more to learn.
    pub fn advance(&mut self, plan: &Plan, known: &KnownInputs) -> Result<bool> {
        let context = DiagnosisContext { plan, known };
        loop {
            let Self { findings, experiment, explanation, shrinker, evidence, test, stage, .. } =
                self;
            let Finding { first, best, fully_shrunk, .. } = &mut findings[self.current];
            let (best, spent) = (&mut best.input, self.calls - self.calls_before);
            let is_explained = self.current == 0 && !plan.axes().is_empty();
            // The last repeats come on top of the time, but not of the calls.
            let has_budget = |shares: u32| {
                let calls = self.max_calls.saturating_sub(REPEATS) / u64::from(EXPLANATION_SHARE);
                let time = plan.budget.shrink_time / EXPLANATION_SHARE;
                spent < calls * u64::from(shares)
                    && self.started.elapsed() < time.saturating_mul(shares)
            };
            let may_shrink = || has_budget(EXPLANATION_SHARE - u32::from(is_explained));
            let after_shrinking = if is_explained { Stage::Explain } else { Stage::repeat(true) };
            let next = match stage {
                &mut Stage::Repeat { last, done, since } => {
                    let repeats = if plan.has_draws() {
                        REPEATS_OF_DRAWS[usize::from(last)]
                    } else {
                        REPEATS
                    };
                    let wanted = done == 0 || done < repeats && since.elapsed() < MAX_REPEAT_TIME;
                    if wanted && spent < self.max_calls {
                        let number = 1
                            + done
                            + u64::from(last) * REPEATS
                            + self.current as u64 * 2 * REPEATS;
                        return set(test, &best.values, &best.draws.tokens, number, false);
                    }
                    if last || self.max_calls == 0 { Stage::Done } else { Stage::ShrinkDraws }
                }
                Stage::ShrinkDraws => match plan.has_draws() && shrinker.advance(context, best)? {
                    true if may_shrink() => {
                        return set(test, &shrinker.values, shrinker.script(), 0, true);
                    }
                    true => after_shrinking,
                    false => Stage::ShrinkAxes(AxisShrinker::START, best.hash()),
                },
                Stage::ShrinkAxes(axes, before) => {
                    match axes.advance(context, experiment, &mut best.values)? {
                        true if may_shrink() => {
                            return set(test, &experiment.test, &best.draws.tokens, 0, false);
                        }
                        true => after_shrinking,
                        false if plan.has_draws() && best.hash() != *before => Stage::ShrinkDraws,
                        false => {
                            *fully_shrunk = true;
                            after_shrinking
                        }
                    }
                }
                Stage::Explain => {
                    match explanation.advance(context, experiment, evidence, &first.input.values)? {
                        true if has_budget(EXPLANATION_SHARE) => {
                            return set(test, &experiment.test, &best.draws.tokens, 0, false);
                        }
                        _ => Stage::repeat(true),
                    }
                }
                Stage::Done
                    if self.current + 1 < findings.len() && has_budget(EXPLANATION_SHARE) =>
                {
                    self.take_up(self.current + 1);
                    Stage::ShrinkDraws
                }
                Stage::Done => return Ok(false),
            };
            let best = &self.findings[self.current].best.input;
            self.experiment.reset(&best.values);
            self.experiment.draws = best.draws.hash;
            self.shrinker.restart();
            self.stage = next;
        }
    }

    /// Shows `visit` at most `most` tests that are likely to follow the one in hand, until it
    /// returns true. Most tries at shrinking pass, and most samples of an explanation fail.
    pub fn look_ahead(
        &self,
        plan: &Plan,
        known: &KnownInputs,
        most: usize,
        visit: &mut dyn FnMut(&Test) -> Result<bool>,
    ) -> Result<bool> {
        let (context, Finding { first, best, .. }) =
            (DiagnosisContext { plan, known }, &self.findings[self.current]);
        let (best, mut test) = (&best.input, Test::default());
        test.assign(&self.test)?;
        let (mut stage, mut values) = (self.stage, memory::copy(&best.values)?);
        let (mut experiment, mut explanation) =
            (self.experiment.try_clone()?, self.explanation.try_clone()?);
        let mut shrinker = self.shrinker.try_clone()?;
        for _ in 0..most {
            let is_waiting = match &mut stage {
                Stage::ShrinkDraws => {
                    shrinker.answer(false)?;
                    shrinker.advance(context, best)?
                        && set(&mut test, &shrinker.values, shrinker.script(), 0, true)?
                }
                Stage::ShrinkAxes(axes, _) => {
                    experiment.assume(Verdict::Passed)?;
                    axes.advance(context, &mut experiment, &mut values)?
                        && memory::assign(&mut test.values, &experiment.test).is_ok()
                }
                Stage::Explain => {
                    experiment.assume(Verdict::Failed)?;
                    explanation.advance(
                        context,
                        &mut experiment,
                        &self.evidence,
                        &first.input.values,
                    )? && memory::assign(&mut test.values, &experiment.test).is_ok()
                }
                // How often an input is repeated depends on how long one run of it takes.
                Stage::Repeat { .. } | Stage::Done => false,
            };
            if !is_waiting || visit(&test)? {
                return Ok(is_waiting);
            }
        }
        Ok(false)
    }

    /// Takes what came of the test in hand.
    pub fn record(
        &mut self,
        plan: &Plan,
        known: &mut KnownInputs,
        outcome: DetailedOutcome,
        draws: &Record,
    ) -> Result<()> {
        let seen = KnownVerdict::of(&outcome);
        let counts = seen.verdict_on(self.experiment.kind) == Verdict::Failed;
        if let Stage::Repeat { .. } = self.stage {
            self.findings[self.current].take_texts(draws)?;
            self.record_repeat(outcome, counts);
            self.calls += 1;
            return Ok(());
        }
        let values = memory::copy(&self.test.values)?;
        let script = if plan.has_draws() { hash_of_tokens(&self.test.script) } else { 0 };
        if draws.state == State::Valid {
            known.add(hash_of_input(&values, draws.hash), seen)?;
        }
        known.add(hash_of_input(&values, script), seen)?;
        if !plan.has_draws() || matches!(self.stage, Stage::Explain) {
            self.evidence.add(&values, seen)?;
        }
        let is_simpler_than = |finding: &Finding| {
            is_simpler(plan.axes(), (&values, &draws.tokens), &finding.best.input)
        };
        let improves = match self.stage {
            Stage::ShrinkDraws => counts && is_simpler_than(&self.findings[self.current]),
            stage => counts && matches!(stage, Stage::ShrinkAxes(..)),
        };
        // An input runs only once, so a kind that is still to be shrunk takes its chance now.
        let waiting = self
            .findings
            .iter()
            .enumerate()
            .skip(self.current + 1)
            .filter(|_| plan.has_draws() && seen.verdict == Verdict::Failed);
        let other = { waiting }
            .find(|(_, finding)| finding.best.kind == outcome.kind && is_simpler_than(finding))
            .map(|(place, _)| place);
        match improves.then_some(self.current).or(other) {
            Some(place) => self.findings[place].best = FailedTest::new(&values, draws, &outcome)?,
            None if seen.verdict == Verdict::Failed && !counts => {
                _ = self.add_if_new(plan, &values, draws, &outcome)?
            }
            None => {}
        }
        match self.stage {
            Stage::ShrinkDraws => self.shrinker.answer(improves)?,
            // The draws may depend on the values.
            _ if improves => self.experiment.draws = draws.hash,
            _ => {}
        }
        self.calls += u64::from(draws.state != State::Repeated);
        Ok(())
    }

    fn record_repeat(&mut self, outcome: DetailedOutcome, counts: bool) {
        let (finding, Stage::Repeat { last, done, .. }) =
            (&mut self.findings[self.current], &mut self.stage)
        else {
            return;
        };
        if outcome.verdict != Verdict::Failed {
            (finding.flaky, finding.fully_shrunk, self.stage) = (true, false, Stage::Done);
            if self.current == 0 {
                self.explanation = Explanation::default();
            }
            return;
        }
        if !(counts || *last) {
            // Where one input fails in several ways, as corrupt memory does, any will do.
            let detailed = *done == 0 && is_same_kind(&finding.best.kind, &outcome.kind);
            self.experiment.kind = detailed.then(|| hash_of_kind(&outcome.kind));
        }
        *done += 1;
        (finding.best.kind, finding.best.cause) = (outcome.kind, outcome.cause);
    }
}

/// Makes `test` the one in hand, and returns true.
fn set(
    test: &mut Test,
    values: &[Value],
    script: &[Token],
    number: u64,
    may_skip: bool,
) -> Result<bool> {
    (test.number, test.may_skip) = (number, may_skip);
    memory::assign(&mut test.values, values)?;
    memory::assign(&mut test.script, script).map(|()| true)
}
