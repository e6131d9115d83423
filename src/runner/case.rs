//! One test while it runs, and what came of it.

use std::{fmt, mem};

use super::{
    Judgement, Verdict,
    test::{Example, Origin, Test, hash_of_input},
};
use crate::{
    Result, Value,
    draws::{Drawer, Mode, Record, State, Written},
    memory,
    wire::{Reader, Writer},
};

/// A longer label is cut, and so is a longer text of an input.
const MAX_LABEL_BYTES: usize = 256;
const MAX_TEXT_BYTES: usize = 1 << 20;
/// A test keeps so many labels, and a run tells so many apart.
pub(super) const MAX_LABELS: usize = 1000;

/// Knows the inputs that a run has tried, by their hashes.
pub(crate) trait InputsRun {
    fn has_run(&self, hash: u64) -> bool;
}

/// Runs one test. It can also give up, which ends the run with its error.
pub(crate) type PropertyFn<'a> = dyn FnMut(&mut Case, &dyn InputsRun) -> Result<Judgement> + 'a;
pub(crate) type SharedPropertyFn<'a> =
    dyn Fn(&mut Case, &dyn InputsRun) -> Result<Judgement> + Sync + 'a;

/// What a property says of a test besides its outcome.
#[derive(Default)]
pub(crate) struct Notes {
    pub score: Option<f64>,
    pub labels: Vec<String>,
}

impl Notes {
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

    pub(super) fn write(&self, out: &mut Writer<'_>) -> Result<()> {
        out.numbers([self.score.is_some().into()].into_iter().chain(self.score.map(f64::to_bits)))?;
        out.number(self.labels.len() as u64)?;
        self.labels.iter().try_for_each(|label| out.bytes(label))
    }

    pub(super) fn read(from: &mut Reader<'_>) -> Result<Self> {
        let score =
            from.one_of(&[false, true])?.then(|| from.number().map(f64::from_bits)).transpose()?;
        let mut notes = Self { score, labels: Vec::new() };
        (0..from.number::<usize>()?).try_for_each(|_| notes.add_label(from.text()?)).map(|()| notes)
    }
}

/// A test that a [`Runner`](super::Runner) has handed out, and the ticket for its outcome. It may
/// be run on any thread.
pub struct Case {
    pub(crate) test: Test,
    pub(super) ticket: u64,
    pub(crate) drawer: Drawer,
    pub(crate) notes: Notes,
    /// It counts whatever the property returns.
    pub(crate) failure: Option<Judgement>,
    /// For C: the values as it sees them, and room for a cause.
    pub(crate) bits: Vec<u64>,
    pub(crate) cause: Vec<u8>,
}

impl Case {
    pub(crate) fn new() -> Self {
        let (test, drawer, notes) = Default::default();
        Self { test, ticket: 0, drawer, notes, failure: None, bits: Vec::new(), cause: Vec::new() }
    }

    /// The test: a value for each axis.
    pub fn values(&self) -> &[Value] {
        &self.test.values
    }

    /// Says how near the test came to failing, as [`target`](crate::target) does.
    pub fn target(&mut self, score: f64) {
        self.notes.add_score(score);
    }

    /// Gives the test a label, as [`label`](crate::label) does.
    pub fn label(&mut self, label: &str) {
        if let Err(error) = self.notes.add_label(label) {
            self.drawer.fail(error);
        }
    }

    /// A case of its own for a test that no runner has handed out.
    pub(super) fn of(test: Test, drawn_inputs: usize) -> Result<Self> {
        let mut case = Self { test: Test { wants_text: false, ..test }, ..Self::new() };
        case.begin(drawn_inputs).map(|()| case)
    }

    /// Makes it ready to run its test.
    #[inline]
    pub(super) fn begin(&mut self, drawn_inputs: usize) -> Result<()> {
        let test = &self.test;
        // Room for one more, so that C gets a real address even without axes.
        memory::reserve(&mut self.bits, test.values.len() + 1)?;
        self.bits.clear();
        self.bits.extend(test.values.iter().map(|value| value.to_bits()));
        (self.failure, self.notes.score) = (None, None);
        self.notes.labels.clear();
        self.drawer.start(drawn_inputs, test.mode, &test.script, &test.values);
        Ok(())
    }

    /// Returns whether the property is still to be run.
    pub(crate) fn end_input(&mut self, text: &str, inputs_run: Option<&dyn InputsRun>) -> bool {
        self.drawer.end_input(&text[..text.floor_char_boundary(MAX_TEXT_BYTES)]);
        let may_skip = self.test.may_skip && self.drawer.is_valid() && self.drawer.is_complete();
        if may_skip && inputs_run.is_some_and(|inputs| inputs.has_run(self.hash())) {
            self.drawer.abandon(State::Repeated);
        }
        self.drawer.is_valid()
    }

    pub(crate) fn hash(&self) -> u64 {
        hash_of_input(&self.test.values, self.drawer.record.hash)
    }

    /// A failure that the property has noted counts even if it then gave up.
    #[inline]
    pub(super) fn or_noted_failure(&mut self, returned: Result<Judgement>) -> Result<Judgement> {
        self.failure.take().map_or(returned, Ok)
    }

    /// The outcome that counts, given what the property returned.
    #[inline]
    pub(crate) fn conclude(
        &mut self,
        returned: Judgement,
        drawn_inputs: usize,
    ) -> Result<Judgement> {
        if let Some(error) = &self.drawer.error {
            return Err(error.try_clone());
        }
        self.drawer.record.seal(drawn_inputs)?;
        let (judgement, record) = (self.or_noted_failure(Ok(returned))?, &mut self.drawer.record);
        // A property that ran though it need not have may still have seen a failure.
        if record.state == State::Repeated && judgement.verdict == Verdict::Failed {
            record.state = State::Valid;
        }
        Ok(if record.state == State::Valid { judgement } else { Judgement::of(Verdict::Discarded) })
    }
}

impl fmt::Debug for Case {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Case").field("values", &self.values()).finish_non_exhaustive()
    }
}

impl Example {
    /// A case that draws it again, unless its test was still drawing when it ended.
    pub fn case(&self) -> Result<Option<Case>> {
        let (values, script) = (memory::copy(&self.values)?, memory::copy(&self.draws.tokens)?);
        let test = Test { mode: Mode::Simplest, ..Test::given(Origin::Replay, values, script) };
        let inputs = self.draws.inputs()?.len();
        (self.draws.ended_inputs() == inputs).then(|| Case::of(test, inputs)).transpose()
    }
}

/// What came of a test whose turn has not yet come.
pub(super) struct Response {
    pub judgement: Judgement,
    pub draws: Record,
    pub notes: Notes,
}

impl Response {
    /// It takes the case's notes, and keeps only a summary of draws that nothing will read.
    pub fn of(case: &mut Case, judgement: Judgement) -> Result<Self> {
        let (test, record) = (&case.test, &case.drawer.record);
        let is_needed = may_be_reported(&judgement, &case.notes)
            || test.origin == Origin::Diagnosis && !test.may_skip;
        let draws = if is_needed { record.try_clone()? } else { record.summary() };
        Ok(Self { judgement, draws, notes: mem::take(&mut case.notes) })
    }

    pub fn write(&self, out: &mut Writer<'_>) -> Result<()> {
        self.judgement.write(out)?;
        self.draws.write(&mut Written::default(), out)?;
        self.notes.write(out)
    }

    pub fn read(from: &mut Reader<'_>, drawn_inputs: usize) -> Result<Self> {
        let (judgement, mut draws) = (Judgement::read(from)?, Record::default());
        draws.read(from)?;
        let notes = Notes::read(from)?;
        if may_be_reported(&judgement, &notes) || !draws.tokens.is_empty() {
            Record::check_shape(&draws.tokens, drawn_inputs)?;
        }
        Ok(Self { judgement, draws, notes })
    }
}

/// Whether a report may show the input of a test, wherever that came from.
fn may_be_reported(judgement: &Judgement, notes: &Notes) -> bool {
    judgement.verdict == Verdict::Failed || notes.score.is_some()
}
