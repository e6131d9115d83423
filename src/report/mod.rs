//! The result of a run.

pub(crate) mod console;
mod explanation;
mod html;
mod input;
mod json;
mod notes;
mod notices;
mod progress;
mod state;
mod text;
mod trace;
mod unfinished;

use std::fmt;

pub(crate) use html::write_page;
pub(crate) use notices::{Notice, show_notices};
pub(crate) use progress::ProgressLine;
pub(crate) use state::{FirstFailure, RunState};
pub(crate) use trace::Trace;
pub(crate) use unfinished::{write_fuzzed, write_unfinished};

use crate::{Extent, Result, Value, case::RecordedInput, formats::replay, memory};

/// What a run came to. It prints as [`Report::text`].
#[derive(Clone, Debug)]
#[must_use = "a property that fails is not an error: look at `passed`"]
pub struct Report {
    tests: u64,
    discards: u64,
    seed: u64,
    text: String,
    json: String,
    failures: Vec<Failure>,
    extents: Vec<Extent>,
    labels: Vec<(String, u64)>,
    pub(crate) notices: Vec<Notice>,
    pub(crate) highest: Option<(f64, RecordedInput)>,
}

/// One way in which a property failed.
#[derive(Clone, Debug)]
pub struct Failure {
    pub(crate) input: RecordedInput,
    kind: String,
    cause: String,
    replay: String,
    flaky: bool,
}

impl Failure {
    /// The simplest input found to fail in this way: a value for each axis. For typed inputs, see
    /// [`Failure::values`].
    pub fn input(&self) -> &[Value] {
        &self.input.values
    }

    /// What tells it from the others: see [`Runner::tell_failure`](crate::Runner::tell_failure). It may be empty.
    pub fn kind(&self) -> &str {
        &self.kind
    }

    /// What the property said of the input, which may be nothing.
    pub fn cause(&self) -> &str {
        &self.cause
    }

    /// The line `VPPART_REPLAY=...`, which makes the property run this input alone. It is empty for
    /// a typed example.
    pub fn replay(&self) -> &str {
        &self.replay
    }

    /// Whether the input did not fail every time that it was run.
    pub fn flaky(&self) -> bool {
        self.flaky
    }
}

impl Report {
    pub(crate) fn new(run: RunState<'_>) -> Result<Self> {
        let failures = run.findings().iter().map(|finding| {
            let failure = finding.failure();
            let line = replay::line(&run.plan.signature, &failure.input);
            Ok(Failure {
                input: failure.input.try_clone()?,
                kind: memory::string(&failure.kind)?,
                cause: memory::string(&failure.cause)?,
                replay: memory::string(line)?,
                flaky: finding.flaky,
            })
        });
        let extents = run.diagnosis.map(|diagnosis| &diagnosis.explanation.extents[..]);
        Ok(Self {
            tests: run.search.tests,
            discards: run.search.discards,
            seed: run.plan.seed,
            text: memory::string(fmt::from_fn(|f| text::write(f, run)))?,
            json: memory::string(fmt::from_fn(|f| json::write(f, run)))?,
            failures: memory::collect(failures)?,
            extents: memory::copy(extents.unwrap_or_default())?,
            labels: memory::collect(
                run.search
                    .tally
                    .labels()?
                    .into_iter()
                    .map(|(label, tests)| Ok((memory::string(label)?, tests))),
            )?,
            notices: notices::notices(run)?,
            highest: run
                .search
                .tally
                .highest
                .as_ref()
                .map(|(score, input)| input.try_clone().map(|input| (*score, input)))
                .transpose()?,
        })
    }

    /// The first failure, and then those of other kinds that turned up while it was examined. The
    /// other methods speak of the first.
    pub fn failures(&self) -> &[Failure] {
        &self.failures
    }

    /// Whether no test failed. A flaky failure is not a pass.
    pub fn passed(&self) -> bool {
        self.failures.is_empty()
    }

    /// Whether a test failed, but not every time that it was run.
    pub fn flaky(&self) -> bool {
        self.failures.first().is_some_and(Failure::flaky)
    }

    /// The tests run, up to and including the failure that ended the search. Discards do not count.
    pub fn tests(&self) -> u64 {
        self.tests
    }

    /// The inputs discarded before the first failure.
    pub fn discards(&self) -> u64 {
        self.discards
    }

    /// The seed, which gives the same run again.
    pub fn seed(&self) -> u64 {
        self.seed
    }

    /// The simplest input found to fail: a value for each axis. For typed inputs, see
    /// [`Failure::values`].
    pub fn input(&self) -> Option<&[Value]> {
        self.failures.first().map(Failure::input)
    }

    /// How the failure depends on an axis. There is none for a flaky or a replayed failure, nor
    /// where the budget for shrinking ran out first.
    pub fn extent(&self, axis: usize) -> Option<Extent> {
        self.extents.get(axis).copied()
    }

    /// What the property said of the failing input, which may be nothing.
    pub fn cause(&self) -> Option<&str> {
        self.failures.first().map(Failure::cause)
    }

    /// The line `VPPART_REPLAY=...`, which makes this property run the failing input alone.
    pub fn replay(&self) -> Option<&str> {
        self.failures.first().map(Failure::replay).filter(|line| !line.is_empty())
    }

    /// Each [label](crate::label) with the number of tests that had it, the most common first.
    pub fn labels(&self) -> impl Iterator<Item = (&str, u64)> {
        self.labels.iter().map(|(label, tests)| (label.as_str(), *tests))
    }

    /// Where the run tested less, or other things, than it seems to have: a sentence or two for
    /// each. Those of a pass are also written to standard error.
    pub fn notices(&self) -> impl Iterator<Item = &str> {
        self.notices.iter().map(|notice| notice.text.as_str())
    }

    /// The highest [score](crate::target) of a test that passed. The text has its input.
    pub fn highest_score(&self) -> Option<f64> {
        self.highest.as_ref().map(|(score, _)| *score)
    }

    /// The report for people, in whole lines. Its wording may change between releases.
    pub fn text(&self) -> &str {
        &self.text
    }

    /// The report for programs, as one line of JSON.
    pub fn json(&self) -> &str {
        &self.json
    }
}

impl fmt::Display for Report {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&self.text)
    }
}
