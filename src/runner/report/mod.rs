//! The result of a run.

mod json;
mod text;

use std::fmt;

use super::{Extent, Runner, replay};
use crate::{Result, Value, memory};

/// What a run came to. It prints as [`Report::text`].
#[derive(Clone, Debug)]
#[must_use = "a property that fails is not an error: look at `passed`"]
pub struct Report {
    tests: u64,
    discards: u64,
    seed: u64,
    text: String,
    json: String,
    finding: Option<Finding>,
}

#[derive(Clone, Debug)]
struct Finding {
    input: Vec<Value>,
    extents: Vec<Extent>,
    cause: String,
    replay: String,
    flaky: bool,
}

impl Report {
    pub(super) fn new(run: &Runner) -> Result<Self> {
        let finding = run.diagnosis.as_ref().map(|diagnosis| -> Result<_> {
            let line = replay::line(&run.name, run.axes(), diagnosis.input());
            Ok(Finding {
                input: memory::copy(diagnosis.input())?,
                extents: memory::copy(&diagnosis.extents)?,
                cause: memory::string(&diagnosis.failure().message)?,
                replay: memory::format(format_args!("{line}"))?,
                flaky: diagnosis.flaky,
            })
        });
        Ok(Self {
            tests: run.search.tests,
            discards: run.search.discards,
            seed: run.search.seed(),
            text: memory::format(format_args!("{}", fmt::from_fn(|f| text::write(f, run))))?,
            json: memory::format(format_args!("{}", fmt::from_fn(|f| json::write(f, run))))?,
            finding: finding.transpose()?,
        })
    }

    /// Whether no test failed. A flaky failure is not a pass.
    pub fn passed(&self) -> bool {
        self.finding.is_none()
    }

    /// Whether a test failed, but not every time that it was run.
    pub fn flaky(&self) -> bool {
        self.finding.as_ref().is_some_and(|finding| finding.flaky)
    }

    /// The tests run, up to and including the first failure. Discards do not count.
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

    /// The simplest input found to fail.
    pub fn input(&self) -> Option<&[Value]> {
        self.finding.as_ref().map(|finding| finding.input.as_slice())
    }

    /// How the failure depends on an axis. There is none for a flaky or a replayed failure, nor
    /// where the budget for shrinking ran out first.
    pub fn extent(&self, axis: usize) -> Option<Extent> {
        self.finding.as_ref()?.extents.get(axis).copied()
    }

    /// What the property said of the failing input, which may be nothing.
    pub fn cause(&self) -> Option<&str> {
        self.finding.as_ref().map(|finding| finding.cause.as_str())
    }

    /// The line `VPPART_REPLAY=...`, which makes this property run the failing input alone.
    pub fn replay(&self) -> Option<&str> {
        self.finding.as_ref().map(|finding| finding.replay.as_str())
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
