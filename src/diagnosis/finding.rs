//! One kind of failure, with the inputs that show it.

use crate::{
    Result, Value,
    case::{DetailedOutcome, RecordedInput},
    draws::Record,
    memory,
};

pub(crate) struct FailedTest {
    pub input: RecordedInput,
    pub kind: String,
    pub cause: String,
}

impl FailedTest {
    pub(super) fn new(
        values: &[Value],
        draws: &Record,
        DetailedOutcome { kind, cause, .. }: &DetailedOutcome,
    ) -> Result<Self> {
        Ok(Self {
            input: RecordedInput::new(values, draws)?,
            kind: memory::string(kind)?,
            cause: memory::string(cause)?,
        })
    }
}

pub(crate) struct Finding {
    pub first: FailedTest,
    pub(super) best: FailedTest,
    pub flaky: bool,
    /// Whether shrinking ran until it could find nothing simpler.
    pub fully_shrunk: bool,
}

impl Finding {
    pub(super) fn new(values: &[Value], draws: &Record, outcome: &DetailedOutcome) -> Result<Self> {
        let (first, best) =
            (FailedTest::new(values, draws, outcome)?, FailedTest::new(values, draws, outcome)?);
        Ok(Self { first, best, flaky: false, fully_shrunk: false })
    }

    /// The failure to report. What a flaky property said while it was shrunk means nothing.
    pub fn failure(&self) -> &FailedTest {
        if self.flaky { &self.first } else { &self.best }
    }

    /// Whether its input failed in one way, and then in another.
    pub fn has_changed_kind(&self) -> bool {
        !is_same_kind(&self.first.kind, &self.failure().kind)
    }

    /// A test of the search has no texts of its inputs, but its repeat has. The notes are to be those
    /// of a run that failed.
    pub(super) fn take_texts(&mut self, repeat: &Record, has_failed: bool) -> Result<()> {
        for input in [&mut self.first.input, &mut self.best.input] {
            if input.draws.hash == repeat.hash && !repeat.tokens.is_empty() {
                let old = std::mem::replace(&mut input.draws, repeat.try_clone()?);
                input.draws.state = old.state;
                if !has_failed {
                    input.draws.notes = old.notes;
                }
            }
        }
        Ok(())
    }
}

/// A kind may gain a second line, since an isolated test's output is read only from its repeat on.
pub(super) fn is_same_kind(kind: &str, detailed: &str) -> bool {
    detailed.strip_prefix(kind).is_some_and(|rest| rest.is_empty() || rest.starts_with('\n'))
}
