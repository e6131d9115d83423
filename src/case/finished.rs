//! What came of a test whose turn has not yet come.

use std::mem;

use super::{Case, DetailedOutcome, Feedback, Origin, Verdict};
use crate::{
    Result,
    draws::{Record, State, Written},
    wire::{Reader, Writer},
};

/// A guide does without the draws of a longer test.
pub(crate) const MAX_WANTED_TOKENS: usize = 2048;
/// The limit where the test has a behaviour, or is from the corpus.
pub(crate) const MAX_GUIDED_TOKENS: usize = 1 << 17;

pub(crate) fn most_wanted_tokens(origin: Origin, has_behaviour: bool) -> usize {
    if has_behaviour || origin == Origin::Corpus { MAX_GUIDED_TOKENS } else { MAX_WANTED_TOKENS }
}

pub(crate) struct FinishedTest {
    pub outcome: DetailedOutcome,
    pub draws: Record,
    pub feedback: Feedback,
    /// Whether it ended its inputs, and so could have been skipped.
    pub has_ended_inputs: bool,
}

impl FinishedTest {
    /// It takes the case's feedback, and keeps only a summary of draws that nothing will read.
    pub fn of(case: &mut Case, outcome: DetailedOutcome) -> Result<Self> {
        let (test, record) = (&case.test, &case.drawer.record);
        let most_tokens = most_wanted_tokens(test.origin, case.feedback.behaviour().is_some());
        let is_needed = may_be_reported(&outcome, &case.feedback)
            || test.origin == Origin::Diagnosis && (!test.may_skip || test.is_kept_to_draws())
            || test.wants_draws && record.tokens.len() <= most_tokens;
        let draws = if is_needed { record.try_clone()? } else { record.summary()? };
        let has_ended_inputs =
            !record.tokens.is_empty() && case.drawer.is_complete() && !record.has_late_draws();
        Ok(Self { outcome, draws, feedback: mem::take(&mut case.feedback), has_ended_inputs })
    }

    /// Makes it what it would have been, had it known that its input had run.
    pub fn skip(&mut self) {
        (self.outcome, self.draws.state) =
            (DetailedOutcome::of(Verdict::Discarded), State::Skipped);
        self.feedback.clear();
    }

    pub fn write(&self, out: &mut Writer<'_>) -> Result<()> {
        self.outcome.write(out)?;
        self.draws.write(&mut Written::default(), out)?;
        self.feedback.write(out)
    }

    pub fn read(from: &mut Reader<'_>, drawn_inputs: usize) -> Result<Self> {
        let (outcome, mut draws) = (DetailedOutcome::read(from)?, Record::default());
        draws.read(from)?;
        let feedback = Feedback::read(from)?;
        if may_be_reported(&outcome, &feedback) || !draws.tokens.is_empty() {
            Record::check_shape(&draws.tokens, drawn_inputs)?;
        }
        Ok(Self { outcome, draws, feedback, has_ended_inputs: false })
    }
}

/// Whether a report may show the input of a test, wherever that came from.
fn may_be_reported(outcome: &DetailedOutcome, feedback: &Feedback) -> bool {
    outcome.verdict == Verdict::Failed || feedback.score.is_some()
}
