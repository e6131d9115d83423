//! What a property says of a test besides its outcome.

use crate::{
    Result, memory,
    wire::{Reader, Writer},
};

/// A longer label is cut.
const MAX_LABEL_BYTES: usize = 256;
/// A test keeps so many labels, and a run tells so many apart.
pub(crate) const MAX_LABELS: usize = 1000;

#[derive(Default)]
pub(crate) struct Feedback {
    pub score: Option<f64>,
    pub labels: Vec<String>,
}

impl Feedback {
    pub fn add_score(&mut self, score: f64) {
        if !score.is_nan() {
            self.score = Some(self.score.map_or(score, |earlier| earlier.max(score)));
        }
    }

    pub fn add_label(&mut self, label: &str) -> Result<()> {
        let label = &label[..label.floor_char_boundary(MAX_LABEL_BYTES)];
        let is_new =
            self.labels.len() < MAX_LABELS && self.labels.iter().all(|known| known != label);
        if is_new { memory::push(&mut self.labels, memory::string(label)?) } else { Ok(()) }
    }

    pub fn write(&self, out: &mut Writer<'_>) -> Result<()> {
        out.numbers([self.score.is_some().into()].into_iter().chain(self.score.map(f64::to_bits)))?;
        out.number(self.labels.len() as u64)?;
        self.labels.iter().try_for_each(|label| out.bytes(label))
    }

    pub fn read(from: &mut Reader<'_>) -> Result<Self> {
        let score =
            from.one_of(&[false, true])?.then(|| from.number().map(f64::from_bits)).transpose()?;
        let mut feedback = Self { score, labels: Vec::new() };
        (0..from.number::<usize>()?)
            .try_for_each(|_| feedback.add_label(from.text()?))
            .map(|()| feedback)
    }
}
