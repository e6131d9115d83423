//! The search for a failure, and its budgets.

mod guides;
mod rejections;
mod scopes;
mod source;
mod tally;

use std::{collections::VecDeque, time::Instant};

pub(crate) use guides::Reach;
use guides::{Guides, Observation, lead};
use rejections::Rejections;
use source::TestSource;
use tally::Tally;

use crate::{
    ErrorKind, Result,
    case::{Feedback, Origin, Plan, Test, Verdict},
    config::Shard,
    draws::{Record, State},
    error::bail,
    memory,
    strategy::Coverage,
};

/// Discards are judged as if this many more tests had passed, so that a bad start is forgiven.
const GRACE_TESTS: u64 = 100;
/// After so many drawn inputs in a row that have run before, there are taken to be no others.
const MAX_REPEATS: u64 = 2000;

/// Why a search ended.
#[derive(Clone, Copy, PartialEq)]
pub(crate) enum Ending {
    Tests,
    Time,
    Exhausted,
    Repeats,
}

pub(crate) struct Search {
    source: TestSource,
    pub guides: Guides,
    /// The test in hand, and those made ahead. The others are kept for their room.
    queue: VecDeque<Test>,
    spare: Vec<Test>,
    /// How many tests have been generated, and how many of those have had their turn.
    made: u64,
    done: u64,
    /// The generated tests that have yet to pass.
    pub remaining: u64,
    repeats: u64,
    rejections: Rejections,
    pub started: Option<Instant>,
    /// The tests that have had their turn, whatever came of them.
    pub taken: u64,
    /// Those that passed or failed.
    pub tests: u64,
    pub discards: u64,
    /// The number of the first example that the property discarded.
    pub discarded_example: Option<u64>,
    pub ending: Option<Ending>,
    /// Under `hunt` and `auto`, what the tests that passed have covered. The generator's own count includes
    /// discards, and the tests of other shards.
    pub coverage: Option<Coverage>,
    pub tally: Tally,
}

impl Search {
    /// `first` are run before any others, on top of the budget.
    pub fn new(plan: &Plan, first: Vec<Test>) -> Result<Self> {
        let Shard { index, count } = plan.generator.shard;
        let tests = if plan.only_test.is_some() { 0 } else { plan.budget.tests };
        let covers = plan.strategy.hunts() && !plan.axes().is_empty();
        let mut queue = VecDeque::from(first);
        for (test, number) in queue.iter_mut().zip(0..) {
            (test.number, test.is_traced) = (number, plan.traces_code);
            test.wants_draws = plan.learns_from_draws();
        }
        Ok(Self {
            source: TestSource::new(plan)?,
            guides: Guides::default(),
            queue,
            spare: Vec::new(),
            made: 0,
            done: 0,
            remaining: tests.saturating_sub(index.into()).div_ceil(count.into()),
            repeats: 0,
            rejections: Rejections::default(),
            started: None,
            taken: 0,
            tests: 0,
            discards: 0,
            discarded_example: None,
            ending: None,
            coverage: covers.then(|| Coverage::new(plan.axes())).transpose()?,
            tally: Tally::default(),
        })
    }

    #[inline]
    pub fn test(&self) -> &Test {
        &self.queue[0]
    }

    /// The test in hand, and those made ahead.
    pub fn waiting(&self) -> impl Iterator<Item = &Test> {
        self.queue.iter()
    }

    /// Takes the next test in hand, or returns false if there is none. It does not end while any
    /// that were made ahead are left, since those may have failed.
    #[inline]
    pub fn advance(&mut self, plan: &Plan) -> Result<bool> {
        if self.queue.front().is_some_and(|test| !test.origin.is_generated()) {
            return Ok(true);
        }
        self.check_discards(plan, GRACE_TESTS)?;
        if !self.queue.is_empty() {
            return Ok(true);
        }
        let ending = match () {
            () if self.remaining == 0 => Ending::Tests,
            () if self.repeats >= MAX_REPEATS => Ending::Repeats,
            () if self.is_out_of_time(plan) => Ending::Time,
            () => match self.make(plan) {
                Err(error) if error.kind() == ErrorKind::Exhausted => Ending::Exhausted,
                result => return result.map(|()| true),
            },
        };
        self.end(plan, ending)
    }

    /// The test that will have its turn after `position` others, if it can be made already.
    pub fn peek(&mut self, position: u64, plan: &Plan) -> Result<Option<&Test>> {
        let place = (position - self.taken) as usize;
        while self.queue.len() <= place && self.may_make_ahead(plan) {
            // A failed draw leaves no trace, and fails again when its turn comes.
            if self.make(plan).is_err() {
                break;
            }
        }
        Ok(self.queue.get(place))
    }

    fn may_make_ahead(&self, plan: &Plan) -> bool {
        let lead = self.guides.lag_at(self.made).unwrap_or_else(|| lead(self.done, plan.lag));
        self.made - self.done
            < lead.min(self.remaining).min(MAX_REPEATS.saturating_sub(self.repeats))
            && !self.is_out_of_time(plan)
    }

    #[inline]
    fn make(&mut self, plan: &Plan) -> Result<()> {
        self.queue.try_reserve(1)?;
        memory::reserve(&mut self.spare, self.queue.capacity())?;
        let mut test = self.spare.pop().unwrap_or_default();
        // A spare test may have been an example, and nothing else sets the mode of axes alone.
        (test.number, test.may_skip, test.mode) = (self.made, true, Default::default());
        self.guides.make(plan, &mut self.source, &mut test)?;
        // A report shows the input with the highest score, and a failure that will not be drawn again.
        test.wants_text = self.made < plan.lag
            || self.tally.highest.is_some()
            || plan.budget.shrink_calls == 0
                && (!plan.allows_redraws || plan.parameters().has_late_input());
        (test.wants_draws, test.is_traced) = (plan.learns_from_draws(), plan.traces_code);
        test.is_reported = plan.budget.shrink_calls == 0;
        self.queue.push_back(test);
        self.made += 1;
        self.started.get_or_insert_with(Instant::now);
        Ok(())
    }

    /// Takes what came of the test in hand. `is_new` unless its input has run before.
    #[inline]
    pub fn record(
        &mut self,
        plan: &Plan,
        verdict: Verdict,
        is_new: bool,
        draws: &Record,
        feedback: &Feedback,
    ) -> Result<()> {
        let (test, is_valid) = (&self.queue[0], draws.state == State::Valid);
        let (counts, is_generated) =
            (is_valid && is_new && verdict != Verdict::Discarded, test.origin.is_generated());
        self.tally.add_notices(feedback)?;
        if test.origin == Origin::Example && is_new && !counts {
            self.discarded_example.get_or_insert(test.number);
        }
        // The engine does not have the values of the host's own example.
        let is_known = draws.example.is_none();
        if counts {
            self.tally.add(test, verdict, draws, feedback)?;
        }
        let observation = Observation {
            test,
            draws,
            verdict: (is_valid && is_new && is_known).then_some(verdict),
            score: feedback.score.filter(|_| counts && verdict == Verdict::Passed),
            behaviour: feedback.behaviour(),
            tests: self.tests + u64::from(counts),
        };
        self.guides.observe(plan, observation, self.done, &self.queue)?;
        if is_generated {
            self.rejections.add(draws)?;
            self.repeats = if is_valid && is_new { 0 } else { self.repeats + 1 };
            self.remaining -= u64::from(counts);
            self.done += 1;
        }
        if let (Some(coverage), Verdict::Passed, true) = (&mut self.coverage, verdict, is_known) {
            coverage.record(&test.values);
        }
        self.tests += u64::from(counts);
        self.discards += u64::from(is_valid && is_new && !counts);
        self.taken += 1;
        let test = self.queue.pop_front();
        if self.spare.len() < self.spare.capacity() {
            self.spare.extend(test);
        }
        Ok(())
    }

    /// The clock starts at the first generated test, so that one always runs.
    fn is_out_of_time(&self, plan: &Plan) -> bool {
        plan.budget
            .time
            .zip(self.started)
            .is_some_and(|(limit, started)| started.elapsed() >= limit)
    }

    #[inline]
    fn check_discards(&self, plan: &Plan, grace: u64) -> Result<()> {
        let (tests, discards, ratio) = (self.tests, self.discards, plan.budget.discard_ratio);
        if discards > ratio.saturating_mul(tests + grace) {
            bail!(
                TooManyRejections,
                "the property discarded {discards} inputs and passed {tests}, where {ratio} \
                 discards are allowed for each pass; narrow the axes or raise max_discard_ratio"
            );
        }
        self.rejections.check(tests, grace, ratio)
    }

    fn end(&mut self, plan: &Plan, ending: Ending) -> Result<bool> {
        if ending == Ending::Repeats && self.tests > 0 {
            self.rejections.count_distinct();
        }
        if matches!(ending, Ending::Time | Ending::Repeats) {
            self.check_discards(plan, 0)?;
        }
        match (self.tests, self.discards) {
            // More shards than tests leave some with nothing to do.
            (0, 0) if plan.generator.shard != Shard::WHOLE && self.made == 0 => {}
            (0, 0) => bail!(TooManyRejections, "no test ran: the filter rejected every input"),
            (0, discards) => bail!(
                TooManyRejections,
                "no test ran: the property discarded every input, {discards} in all"
            ),
            _ if plan.only_test.is_some() => {}
            _ => self.tally.require_a_call()?,
        }
        self.ending = Some(ending);
        Ok(false)
    }
}
