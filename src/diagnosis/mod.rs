//! What follows a failure: repeating it, shrinking it, explaining it, and repeating it once more.
//!
//! Shrinking keeps to one kind of failure, so that it does not slide from one bug to another. Each
//! other kind that it meets becomes a finding of its own, which is shrunk afterwards.

mod finding;

use std::time::{Duration, Instant};

pub(crate) use finding::Finding;
use finding::{FailedTest, is_same_kind};

use crate::{
    Result, Value,
    case::{
        DetailedOutcome, Hindsight, KnownInputs, KnownVerdict, Origin, Plan, Test, Verdict,
        hash_of_input, hash_of_kind,
    },
    draws::{Record, State, Token, expanded_len, hash_of_tokens},
    explain::{Evidence, Explanation},
    memory,
    shrink::{Answer, Shrinker, is_simpler},
};

/// How often the first and the final input must fail again. A slow test is repeated only once.
const REPEATS: u64 = 4;
/// The same for drawn inputs, whose whole shrinking often takes only a dozen calls.
const REPEATS_OF_DRAWS: [u64; 2] = [1, 3];
const MAX_REPEAT_TIME: Duration = Duration::from_secs(1);
/// Of so many shares of the calls and the time, shrinking leaves one for the explanation.
const SHARES: u32 = 4;
const MAX_DESCRIBED_TOKENS: usize = 4096;
/// The kinds of failure that are kept, unless the user asks for a number.
const MAX_FINDINGS: usize = 5;

#[derive(Clone, Copy)]
enum Stage {
    /// Repeats the input in hand: the first, or the `last`.
    Repeat {
        last: bool,
        done: u64,
        since: Instant,
    },
    /// Draws the input once more for its texts, where there is no budget for a repeat.
    Describe,
    Shrink,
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
    /// When its budget began.
    started: Instant,
    calls_before: u64,
    /// The hash of the kind of failure that counts, or `None` if any does.
    kind: Option<u64>,
    shrinker: Shrinker,
    evidence: Evidence,
}

impl Diagnosis {
    /// Takes over `evidence`, unless it fails.
    pub fn new(
        values: &[Value],
        draws: &Record,
        outcome: &DetailedOutcome,
        evidence: &mut Evidence,
    ) -> Result<Self> {
        Ok(Self {
            findings: memory::collect([Finding::new(values, draws, outcome)])?,
            explanation: Explanation::default(),
            calls: 0,
            test: Test { origin: Origin::Diagnosis, wants_text: true, ..Test::default() },
            current: 0,
            stage: Stage::repeat(false),
            started: Instant::now(),
            calls_before: 0,
            kind: Some(hash_of_kind(&outcome.kind)),
            shrinker: Shrinker::default(),
            evidence: std::mem::take(evidence),
        })
    }

    /// Takes a later failure of the search, and returns whether it is of a new kind. Such a one gets a
    /// budget of its own.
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
        (self.current, self.shrinker) = (finding, Shrinker::default());
        self.kind = Some(hash_of_kind(&self.findings[finding].best.kind));
    }

    /// Takes the next test in hand, or returns false if there is no more to learn.
    pub fn advance(&mut self, plan: &Plan, known: &KnownInputs) -> Result<bool> {
        loop {
            let hindsight = Hindsight { plan, known, kind: self.kind };
            let is_explained = self.current == 0 && !plan.axes().is_empty();
            let best = &self.findings[self.current].best.input;
            self.stage = match self.stage {
                // Only the host has the values of its example.
                Stage::Repeat { .. } if best.draws.example.is_some() => Stage::Done,
                Stage::Repeat { last, done, since } => {
                    let repeats = if plan.has_draws() {
                        REPEATS_OF_DRAWS[usize::from(last)]
                    } else {
                        REPEATS
                    };
                    let wanted = done == 0 || done < repeats && since.elapsed() < MAX_REPEAT_TIME;
                    if wanted && self.calls - self.calls_before < plan.budget.shrink_calls {
                        let number =
                            1 + done + (u64::from(last) + 2 * self.current as u64) * REPEATS;
                        set(&mut self.test, number, &best.values, &best.draws.tokens)?;
                        self.test.is_reported = last && done == 0;
                        return Ok(true);
                    }
                    match plan.budget.shrink_calls {
                        0 => Stage::Describe,
                        _ if last => Stage::Done,
                        _ => Stage::Shrink,
                    }
                }
                Stage::Describe => {
                    // A property that leaves an input open would run again.
                    let has_ended = best.draws.ended_inputs() == plan.parameters().drawn.len();
                    if plan.allows_redraws
                        && plan.has_draws()
                        && has_ended
                        && plan.only_test.is_none()
                    {
                        set(&mut self.test, 0, &best.values, &best.draws.tokens)?;
                        self.test.keep_to_draws();
                        return Ok(true);
                    }
                    Stage::Done
                }
                Stage::Shrink => {
                    let has_more = self.shrinker.advance(hindsight, best)?;
                    if has_more && self.has_budget(plan, SHARES - u32::from(is_explained)) {
                        // The last repeat has the text of a large input, which is slow to write.
                        self.test.wants_text =
                            expanded_len(&best.draws.tokens) <= MAX_DESCRIBED_TOKENS;
                        self.test.is_reported = false;
                        return self.shrinker.write_test(&mut self.test).map(|()| true);
                    }
                    if is_explained {
                        self.explanation = Explanation::of(best)?;
                    }
                    self.findings[self.current].fully_shrunk = !has_more;
                    if is_explained { Stage::Explain } else { Stage::repeat(true) }
                }
                Stage::Explain => {
                    let first = &self.findings[0].first.input.values;
                    if self.explanation.advance(hindsight, &self.evidence, first)?
                        && self.has_budget(plan, SHARES)
                    {
                        return set(&mut self.test, 0, self.explanation.test(), &best.draws.tokens);
                    }
                    Stage::repeat(true)
                }
                Stage::Done
                    if self.current + 1 < self.findings.len() && self.has_budget(plan, SHARES) =>
                {
                    self.take_up(self.current + 1);
                    Stage::Shrink
                }
                Stage::Done => return Ok(false),
            };
        }
    }

    /// Whether less than so many shares are spent. The last repeats come on top of the time, but
    /// not of the calls.
    fn has_budget(&self, plan: &Plan, shares: u32) -> bool {
        let calls = plan.budget.shrink_calls.saturating_sub(REPEATS) / u64::from(SHARES);
        self.calls - self.calls_before < calls * u64::from(shares)
            && self.started.elapsed() < (plan.budget.shrink_time / SHARES).saturating_mul(shares)
    }

    /// Shows `visit` at most `most` tests that are likely to follow the one in hand, until it
    /// returns true.
    pub fn look_ahead(
        &self,
        plan: &Plan,
        known: &KnownInputs,
        most: usize,
        visit: &mut dyn FnMut(&Test) -> Result<bool>,
    ) -> Result<bool> {
        let hindsight = Hindsight { plan, known, kind: self.kind };
        let (Finding { first, best, .. }, mut test) =
            (&self.findings[self.current], self.test.try_clone()?);
        let (mut shrinker, mut explanation) =
            (self.shrinker.try_clone()?, self.explanation.try_clone()?);
        for _ in 0..most {
            let is_waiting = match self.stage {
                // Most tries at shrinking pass.
                Stage::Shrink => {
                    shrinker.answer(Answer::NoSimpler(Verdict::Passed))?;
                    shrinker.advance(hindsight, &best.input)?
                        && shrinker.write_test(&mut test).map(|()| true)?
                }
                Stage::Explain => {
                    explanation.guess()?;
                    explanation.advance(hindsight, &self.evidence, &first.input.values)?
                        && set(&mut test, 0, explanation.test(), &best.input.draws.tokens)?
                }
                // How often an input is repeated depends on how long one run of it takes.
                Stage::Repeat { .. } | Stage::Describe | Stage::Done => false,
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
        if let Stage::Describe = self.stage {
            self.findings[self.current].take_texts(draws, false)?;
            self.stage = Stage::Done;
            return Ok(());
        }
        if let Stage::Repeat { .. } = self.stage {
            self.findings[self.current].take_texts(draws, outcome.verdict == Verdict::Failed)?;
            self.record_repeat(outcome, draws);
            self.calls += 1;
            return Ok(());
        }
        let values = memory::copy(&self.test.values)?;
        let input = hash_of_input(&values, draws.hash);
        let is_drawn = matches!(draws.state, State::Valid | State::Skipped);
        let earlier = known.get(input).filter(|_| is_drawn);
        let is_too_long = draws.state == State::Skipped && earlier.is_none();
        let seen = earlier.unwrap_or(KnownVerdict::of(&outcome, draws));
        if draws.state == State::Valid {
            known.add(input, seen)?;
        } else if draws.state == State::Unplanned && !plan.has_draws() {
            known.add(hash_of_input(&values, 0), seen)?;
        }
        if plan.has_draws() && !is_too_long {
            known.add(hash_of_input(&values, hash_of_tokens(&self.test.script)), seen)?;
        }
        if !plan.has_draws() || matches!(self.stage, Stage::Explain) {
            self.evidence.add(&values, seen)?;
        }
        let improves = outcome.verdict == Verdict::Failed
            && self.record_failure(plan, &values, draws, &outcome)?;
        if let Stage::Shrink = self.stage {
            let verdict = seen.verdict_on(self.kind);
            self.shrinker.answer(if improves {
                Answer::Simpler
            } else {
                Answer::NoSimpler(verdict)
            })?;
        }
        self.calls += u64::from(draws.state != State::Skipped);
        Ok(())
    }

    /// Returns whether the finding that is being shrunk has got simpler.
    fn record_failure(
        &mut self,
        plan: &Plan,
        values: &[Value],
        draws: &Record,
        outcome: &DetailedOutcome,
    ) -> Result<bool> {
        let counts = KnownVerdict::of(outcome, draws).verdict_on(self.kind) == Verdict::Failed;
        let gains = |place: usize| {
            let best = &self.findings[place].best;
            // An input runs only once, so a kind that is still to be shrunk takes its chance now.
            let is_open = match place == self.current {
                true => counts && matches!(self.stage, Stage::Shrink),
                false => best.kind == outcome.kind,
            };
            is_open && is_simpler(plan.axes(), (values, &draws.tokens), &best.input)
        };
        let place = (self.current..self.findings.len()).find(|&place| gains(place));
        match place {
            Some(place) => self.findings[place].best = FailedTest::new(values, draws, outcome)?,
            None if !counts => _ = self.add_if_new(plan, values, draws, outcome)?,
            None => {}
        }
        Ok(place == Some(self.current))
    }

    fn record_repeat(&mut self, outcome: DetailedOutcome, draws: &Record) {
        let counts = KnownVerdict::of(&outcome, draws).verdict_on(self.kind) == Verdict::Failed;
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
            self.kind = detailed.then(|| hash_of_kind(&outcome.kind));
        }
        *done += 1;
        (finding.best.kind, finding.best.cause) = (outcome.kind, outcome.cause);
    }
}

/// Makes `test` the one in hand, and returns true.
fn set(test: &mut Test, number: u64, values: &[Value], script: &[Token]) -> Result<bool> {
    (test.number, test.may_skip, test.max_tokens) = (number, false, None);
    (test.wants_text, test.is_reported) = (true, false);
    memory::assign(&mut test.values, values)?;
    memory::assign(&mut test.script, script).map(|()| true)
}
