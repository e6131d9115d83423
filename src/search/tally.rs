//! The labels and the scores of the search's tests.

use crate::{
    Result,
    case::{Feedback, MAX_LABELS, RecordedInput, Test, Verdict},
    draws::Record,
    memory,
};

/// What stands for the labels past the limit.
const OTHERS: &str = "(others)";

#[derive(Default)]
pub(crate) struct Tally {
    /// In the order of their texts.
    labels: Vec<(String, u64)>,
    /// The test that passed with the highest score.
    pub highest: Option<(f64, RecordedInput)>,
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
        if let Some(score) =
            feedback.score.filter(is_highest).filter(|_| verdict == Verdict::Passed)
        {
            self.highest = Some((score, RecordedInput::new(&test.values, draws)?));
        }
        let mut has_others = false;
        for label in &feedback.labels {
            has_others |= !self.count(label, MAX_LABELS)?;
        }
        if has_others { self.count(OTHERS, usize::MAX).map(drop) } else { Ok(()) }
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
        labels.sort_unstable_by_key(|&(label, count)| (u64::MAX - count, label));
        Ok(labels)
    }
}
