//! The search for a failure, and its budgets.

mod climb;
mod fit;
mod rejections;
mod source;
mod tally;

use std::{collections::VecDeque, time::Instant};

use climb::Climber;
use rejections::Rejections;
use source::TestSource;
pub(super) use tally::Tally;

use super::{
    Notes, Verdict,
    test::{Origin, Test},
};
use crate::{
    Config, ErrorKind, Result, Strategy,
    config::{RunOptions, Shard},
    draws::{Record, State},
    error::bail,
    memory,
    strategy::Coverage,
};

/// Discards are judged as if this many more tests had passed, so that a bad start is forgiven.
const GRACE_TESTS: u64 = 100;
/// After so many drawn inputs in a row that have run before, there are taken to be no others.
const MAX_REPEATS: u64 = 2000;
/// The most tests for each worker that may be made ahead of one that has not finished.
const MAX_LEAD: u64 = 128;

/// Why a search ended.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Ending {
    Tests,
    Time,
    Exhausted,
    Repeats,
}

pub(super) struct Search {
    source: TestSource,
    /// There is one from the first score on.
    climber: Option<Climber>,
    options: RunOptions,
    sharded: bool,
    /// A test is made without the scores of so many before it, which may be running beside it.
    lag: u64,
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
    /// Where the test came from that is run in place of all others.
    pub alone: Option<Origin>,
    pub ending: Option<Ending>,
    /// Under `hunt`, what the tests that passed have covered. The generator's own count includes
    /// discards, and the tests of other shards.
    pub coverage: Option<Coverage>,
    pub tally: Tally,
}

impl Search {
    /// The lag is the number of workers, unless one is given.
    pub fn new(config: &Config, lag: Option<u64>) -> Result<Self> {
        let (index, count) = (u64::from(config.shard.index), u64::from(config.shard.count));
        let covers = config.strategy == Some(Strategy::Hunt) && !config.axes().is_empty();
        Ok(Self {
            source: TestSource::new(config)?,
            climber: None,
            options: config.run,
            sharded: config.shard != Shard::WHOLE,
            lag: lag.unwrap_or(config.run.workers as u64),
            queue: VecDeque::new(),
            spare: Vec::new(),
            made: 0,
            done: 0,
            remaining: config.run.max_tests().saturating_sub(index).div_ceil(count),
            repeats: 0,
            rejections: Rejections::default(),
            started: None,
            taken: 0,
            tests: 0,
            discards: 0,
            alone: None,
            ending: None,
            coverage: covers.then(|| Coverage::new(config.axes())).transpose()?,
            tally: Tally::default(),
        })
    }

    /// Runs past failures first, on top of the budget.
    pub fn begin_with(&mut self, tests: Vec<Test>) -> Result<()> {
        self.queue.try_reserve(tests.len())?;
        self.queue.extend(tests.into_iter().zip(0..).map(|(test, number)| Test { number, ..test }));
        Ok(())
    }

    /// Runs `test` and nothing else.
    pub fn run_alone(&mut self, test: Test) -> Result<()> {
        (self.alone, self.remaining) = (Some(test.origin), 0);
        self.begin_with(memory::collect([Ok(test)])?)
    }

    pub fn seed(&self) -> u64 {
        self.source.seed
    }

    pub fn strategy(&self) -> Strategy {
        self.source.strategy
    }

    #[inline]
    pub fn test(&self) -> &Test {
        &self.queue[0]
    }

    /// Takes the next test in hand, or returns false if there is none. It does not end while any
    /// that were made ahead are left, since those may have failed.
    #[inline]
    pub fn advance(&mut self, config: &Config) -> Result<bool> {
        if self.queue.front().is_some_and(|test| !test.origin.is_generated()) {
            return Ok(true);
        }
        self.check_discards(GRACE_TESTS)?;
        if !self.queue.is_empty() {
            return Ok(true);
        }
        let ending = match () {
            () if self.remaining == 0 => Ending::Tests,
            () if self.repeats >= MAX_REPEATS => Ending::Repeats,
            () if self.is_out_of_time() => Ending::Time,
            () => match self.make(config) {
                Err(error) if error.kind() == ErrorKind::Exhausted => Ending::Exhausted,
                result => return result.map(|()| true),
            },
        };
        self.end(ending)
    }

    /// The test that will have its turn after `position` others, if it can be made already.
    pub fn peek(&mut self, position: u64, config: &Config) -> Result<Option<&Test>> {
        let place = (position - self.taken) as usize;
        while self.queue.len() <= place && self.may_make_ahead() {
            // A failed draw leaves no trace, and fails again when its turn comes.
            if self.make(config).is_err() {
                break;
            }
        }
        Ok(self.queue.get(place))
    }

    fn may_make_ahead(&mut self) -> bool {
        let is_climbing = self.climber.as_ref().is_some_and(|climber| self.made >= climber.start);
        let lead = if is_climbing { self.lag } else { self.lead() };
        self.made - self.done
            < lead.min(self.remaining).min(MAX_REPEATS.saturating_sub(self.repeats))
            && !self.is_out_of_time()
    }

    /// How many tests may be made ahead. At first they are few, since a score would change them.
    fn lead(&self) -> u64 {
        self.done.clamp(self.lag, MAX_LEAD * self.lag)
    }

    #[inline]
    fn make(&mut self, config: &Config) -> Result<()> {
        self.queue.try_reserve(1)?;
        memory::reserve(&mut self.spare, self.queue.capacity())?;
        let mut test = self.spare.pop().unwrap_or_default();
        (test.number, test.may_skip) = (self.made, true);
        match self.climber.as_mut().filter(|climber| self.made >= climber.start) {
            Some(climber) => {
                climber.next(config, self.lag, &mut test, |test| self.source.next(config, test))?;
                test.wants_text = true;
            }
            None => {
                self.source.next(config, &mut test)?;
                self.climber
                    .iter_mut()
                    .try_for_each(|climber| climber.is_new(config, &test.values).map(drop))?;
                test.wants_text = self.made < self.lag || config.run.max_shrink_calls(0) == 0;
            }
        }
        self.queue.push_back(test);
        self.made += 1;
        self.started.get_or_insert_with(Instant::now);
        Ok(())
    }

    /// Takes what came of the test in hand. `is_new` unless its input has run before.
    #[inline]
    pub fn record(
        &mut self,
        config: &Config,
        verdict: Verdict,
        is_new: bool,
        draws: &Record,
        notes: &Notes,
    ) -> Result<()> {
        let (test, is_valid) = (&self.queue[0], draws.state == State::Valid);
        let (counts, is_generated) =
            (is_valid && is_new && verdict != Verdict::Discarded, test.origin.is_generated());
        if counts {
            self.tally.add(test, verdict, draws, notes)?;
        }
        if is_generated {
            let score = notes.score.filter(|_| counts && verdict == Verdict::Passed);
            if score.is_some() && self.climber.is_none() {
                let start = self.done + self.lead();
                let climber = self.climber.insert(Climber::new(self.source.seed, start));
                self.queue
                    .iter()
                    .try_for_each(|test| climber.is_new(config, &test.values).map(drop))?;
            }
            self.climber.iter_mut().try_for_each(|climber| climber.record(test, draws, score))?;
            self.rejections.add(draws)?;
            self.repeats = if is_valid && is_new { 0 } else { self.repeats + 1 };
            self.remaining -= u64::from(counts);
            self.done += 1;
        }
        if let (Some(coverage), Verdict::Passed) = (&mut self.coverage, verdict) {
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
    fn is_out_of_time(&self) -> bool {
        self.options
            .max_time
            .zip(self.started)
            .is_some_and(|(limit, started)| started.elapsed() >= limit)
    }

    #[inline]
    fn check_discards(&self, grace: u64) -> Result<()> {
        let (tests, discards, ratio) = (self.tests, self.discards, self.options.max_discard_ratio);
        if discards > ratio.saturating_mul(tests + grace) {
            bail!(
                TooManyRejections,
                "the property discarded {discards} inputs and passed {tests}, where {ratio} \
                 discards are allowed for each pass; narrow the axes or raise max_discard_ratio"
            );
        }
        self.rejections.check(tests, grace, ratio)
    }

    fn end(&mut self, ending: Ending) -> Result<bool> {
        if ending == Ending::Repeats && self.tests > 0 {
            self.rejections.count_distinct();
        }
        if matches!(ending, Ending::Time | Ending::Repeats) {
            self.check_discards(0)?;
        }
        match (self.tests, self.discards) {
            // More shards than tests leave some with nothing to do.
            (0, 0) if self.sharded && self.made == 0 => {}
            (0, 0) => bail!(TooManyRejections, "no test ran: the filter rejected every input"),
            (0, discards) => bail!(
                TooManyRejections,
                "no test ran: the property discarded every input, {discards} in all"
            ),
            _ => {}
        }
        self.ending = Some(ending);
        Ok(false)
    }
}
