//! The feedback of the search's tests, added up.

use crate::{
    Result,
    case::{
        CallCount, Feedback, MAX_COMMANDS, MAX_LABELS, MAX_NOTICES, RecordedInput, Test, Verdict,
        add_distinct,
    },
    draws::Record,
    error::bail,
    memory, sort,
};

/// What stands for the labels past the limit.
const OTHERS: &str = "(others)";

#[derive(Default)]
pub(crate) struct Tally {
    /// In the order of their texts.
    labels: Vec<(String, u64)>,
    /// The test that passed with the highest score.
    pub highest: Option<(f64, RecordedInput)>,
    pub notices: Vec<String>,
    pub has_features: bool,
    /// In the order of their places, and then of their names.
    pub commands: Vec<CallCount>,
}

impl Tally {
    #[inline]
    pub fn add(
        &mut self,
        test: &Test,
        verdict: Verdict,
        draws: &Record,
        feedback: &Feedback,
    ) -> Result<()> {
        let is_highest =
            |score: &f64| self.highest.as_ref().is_none_or(|(highest, _)| score > highest);
        if let Some(score) = feedback
            .score
            .filter(is_highest)
            .filter(|_| verdict == Verdict::Passed && draws.example.is_none())
        {
            self.highest = Some((score, RecordedInput::new(&test.values, draws)?));
        }
        self.has_features |= feedback.behaviour().is_some();
        feedback.commands.iter().try_for_each(|calls| self.count_calls(calls))?;
        let mut has_others = false;
        for label in &feedback.labels {
            has_others |= !self.count(label, MAX_LABELS)?;
        }
        if has_others { self.count(OTHERS, usize::MAX).map(drop) } else { Ok(()) }
    }

    /// Unlike the rest, those of a discarded test count too.
    #[inline]
    pub fn add_notices(&mut self, feedback: &Feedback) -> Result<()> {
        let mut notices = feedback.notices.iter();
        notices.try_for_each(|notice| add_distinct(&mut self.notices, notice, MAX_NOTICES))
    }

    fn count_calls(&mut self, calls: &CallCount) -> Result<()> {
        let key = (calls.place, &calls.name);
        match self.commands.binary_search_by(|known| (known.place, &known.name).cmp(&key)) {
            Ok(place) => {
                let total = &mut self.commands[place];
                total.made = total.made.saturating_add(calls.made);
                total.skipped = total.skipped.saturating_add(calls.skipped);
            }
            Err(_) if self.commands.len() >= MAX_COMMANDS => {}
            Err(place) => {
                self.commands.try_reserve(1)?;
                self.commands
                    .insert(place, CallCount { name: memory::string(&calls.name)?, ..*calls });
            }
        }
        Ok(())
    }

    /// Refuses a stateful test whose preconditions let no call through.
    pub fn require_a_call(&self) -> Result<()> {
        let skipped = self.commands.iter().map(|calls| calls.skipped).fold(0, u64::saturating_add);
        if skipped > 0 && self.commands.iter().all(|calls| calls.made == 0) {
            bail!(
                TooManyRejections,
                "no command ever ran: each of {skipped} calls was skipped, since its precondition \
                 was false; let some command run on the initial state"
            );
        }
        Ok(())
    }

    /// Returns false if it is new, and there are `most` already.
    fn count(&mut self, label: &str, most: usize) -> Result<bool> {
        match self.labels.binary_search_by(|(known, _)| known.as_str().cmp(label)) {
            Ok(place) => self.labels[place].1 += 1,
            Err(_) if self.labels.len() >= most => return Ok(false),
            Err(place) => {
                self.labels.try_reserve(1)?;
                self.labels.insert(place, (memory::string(label)?, 1));
            }
        }
        Ok(true)
    }

    /// The most common first.
    pub fn labels(&self) -> Result<Vec<(&str, u64)>> {
        let mut labels =
            memory::collect(self.labels.iter().map(|(label, count)| Ok((label.as_str(), *count))))?;
        sort::by_key(&mut labels, |&(label, count)| (u64::MAX - count, label));
        Ok(labels)
    }
}
