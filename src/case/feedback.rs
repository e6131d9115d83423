//! What a property says of a test besides its outcome.

use crate::{
    Result,
    coverage::Behaviour,
    memory,
    wire::{Reader, Writer},
};

/// A longer label, or name of a command, is cut.
const MAX_LABEL_BYTES: usize = 256;
const MAX_NOTICE_BYTES: usize = 1024;
/// A test keeps so many labels, and a run tells so many apart.
pub(crate) const MAX_LABELS: usize = 1000;
/// The same for notices, and for commands.
pub(crate) const MAX_NOTICES: usize = 20;
pub(crate) const MAX_COMMANDS: usize = 10_000;

#[derive(Default)]
pub(crate) struct Feedback {
    pub score: Option<f64>,
    pub labels: Vec<String>,
    pub notices: Vec<String>,
    pub commands: Vec<CallCount>,
    /// Boxed, since most runs have none.
    behaviour: Option<Box<Behaviour>>,
}

/// The calls of one command of a stateful test.
pub(crate) struct CallCount {
    pub name: String,
    /// Its place in its program, since names may be shared.
    pub place: u64,
    pub made: u64,
    /// Those whose precondition was false.
    pub skipped: u64,
}

impl Feedback {
    #[inline]
    pub fn clear(&mut self) {
        self.score = None;
        self.labels.clear();
        self.notices.clear();
        self.commands.clear();
        self.behaviour.iter_mut().for_each(|behaviour| behaviour.clear());
    }

    #[inline]
    pub fn behaviour(&self) -> Option<&Behaviour> {
        self.behaviour.as_deref().filter(|behaviour| !behaviour.is_empty())
    }

    pub fn behaviour_mut(&mut self) -> Result<&mut Behaviour> {
        Ok(match &mut self.behaviour {
            Some(behaviour) => behaviour,
            none => none.insert(memory::boxed(Behaviour::default())?),
        })
    }

    pub fn add_feature(&mut self, name: &str, value: f64) -> Result<()> {
        self.behaviour_mut()?.add_output(name, value)
    }

    pub fn add_score(&mut self, score: f64) {
        if !score.is_nan() {
            self.score = Some(self.score.map_or(score, |earlier| earlier.max(score)));
        }
    }

    pub fn add_label(&mut self, label: &str) -> Result<()> {
        add_distinct(&mut self.labels, cut(label, MAX_LABEL_BYTES), MAX_LABELS)
    }

    pub fn add_notice(&mut self, notice: &str) -> Result<()> {
        add_distinct(&mut self.notices, cut(notice, MAX_NOTICE_BYTES), MAX_NOTICES)
    }

    pub fn add_calls(&mut self, name: &str, place: u64, made: u64, skipped: u64) -> Result<()> {
        if self.commands.len() >= MAX_COMMANDS {
            return Ok(());
        }
        let name = memory::string(cut(name, MAX_LABEL_BYTES))?;
        memory::push(&mut self.commands, CallCount { name, place, made, skipped })
    }

    pub fn write(&self, out: &mut Writer<'_>) -> Result<()> {
        out.numbers([self.score.is_some().into()].into_iter().chain(self.score.map(f64::to_bits)))?;
        for texts in [&self.labels, &self.notices] {
            out.number(texts.len() as u64)?;
            texts.iter().try_for_each(|text| out.bytes(text))?;
        }
        out.number(self.commands.len() as u64)?;
        self.commands.iter().try_for_each(|CallCount { name, place, made, skipped }| {
            out.bytes(name).and_then(|()| out.numbers([*place, *made, *skipped]))
        })?;
        out.number(self.behaviour().is_some().into())?;
        self.behaviour().map_or(Ok(()), |behaviour| behaviour.write(out))
    }

    pub fn read(from: &mut Reader<'_>) -> Result<Self> {
        let score =
            from.one_of(&[false, true])?.then(|| from.number().map(f64::from_bits)).transpose()?;
        let mut feedback = Self { score, ..Self::default() };
        (0..from.number::<usize>()?).try_for_each(|_| feedback.add_label(from.text()?))?;
        // In a journal of release 1.1 it ends here.
        if from.0.is_empty() {
            return Ok(feedback);
        }
        (0..from.number::<usize>()?).try_for_each(|_| feedback.add_notice(from.text()?))?;
        for _ in 0..from.number::<usize>()? {
            feedback.add_calls(from.text()?, from.number()?, from.number()?, from.number()?)?;
        }
        if from.one_of(&[false, true])? {
            feedback.behaviour = Some(memory::boxed(Behaviour::read(from)?)?);
        }
        Ok(feedback)
    }
}

/// Adds `text` unless it is there, or there are `most` already.
pub(crate) fn add_distinct(texts: &mut Vec<String>, text: &str, most: usize) -> Result<()> {
    let is_new = texts.len() < most && texts.iter().all(|known| known != text);
    if is_new { memory::push(texts, memory::string(text)?) } else { Ok(()) }
}

fn cut(text: &str, bytes: usize) -> &str {
    &text[..text.floor_char_boundary(bytes)]
}
