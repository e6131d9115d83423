//! One test while it runs.

use std::{fmt, sync::Arc};

use super::{
    DetailedOutcome, Feedback, InputsRun, Origin, RecordedInput, Test, Verdict, hash_of_input,
};
use crate::{
    Result, Value,
    coverage::Tracer,
    draws::{Drawer, Mode, NoteKind, Record, State},
    memory,
};

/// A longer text of an input is cut.
pub(crate) const MAX_TEXT_BYTES: usize = 1 << 20;

/// A test that a [`Runner`](crate::Runner) has handed out, and the ticket for its outcome. It may
/// be run on any thread.
pub struct Case {
    pub(crate) test: Test,
    pub(crate) ticket: u64,
    /// The mark of the runner whose `ask_case` gave it, since tickets repeat from run to run.
    pub(crate) runner: Option<Arc<()>>,
    pub(crate) drawer: Drawer,
    pub(crate) feedback: Feedback,
    tracer: Tracer,
    declared_inputs: usize,
    /// For a case of a report, which does not run: the hash of the input that it stands for.
    recorded_hash: Option<u64>,
    /// A failure that the property has noted. It counts whatever the property returns.
    pub(crate) failure: Option<DetailedOutcome>,
    /// For C: the values as it sees them, and room for a cause.
    pub(crate) bits: Vec<u64>,
    pub(crate) cause: Vec<u8>,
}

impl Case {
    pub(crate) fn new() -> Self {
        let (test, drawer, feedback, tracer) = Default::default();
        Self {
            test,
            ticket: 0,
            runner: None,
            drawer,
            feedback,
            tracer,
            declared_inputs: 0,
            recorded_hash: None,
            failure: None,
            bits: Vec::new(),
            cause: Vec::new(),
        }
    }

    /// The test: a value for each axis.
    pub fn values(&self) -> &[Value] {
        &self.test.values
    }

    /// Says how near the test came to failing, as [`target`](crate::target) does.
    pub fn target(&mut self, score: f64) {
        self.feedback.add_score(score);
    }

    /// Gives the test a label, as [`label`](crate::label) does.
    pub fn label(&mut self, label: &str) {
        if let Err(error) = self.feedback.add_label(label) {
            self.drawer.fail(error);
        }
    }

    /// Reports a feature of the test, as [`feature`](crate::feature) does.
    pub fn feature(&mut self, name: &str, value: f64) {
        if let Err(error) = self.feedback.add_feature(name, value) {
            self.drawer.fail(error);
        }
    }

    /// From now on, what this thread runs counts as the test's behaviour.
    #[inline]
    pub(crate) fn start_trace(&mut self) {
        if self.test.is_traced
            && let Err(error) = self.tracer.start(self.hash() ^ self.test.seed())
        {
            self.drawer.fail(error);
        }
    }

    #[inline]
    pub(crate) fn finish_trace(&mut self) {
        if self.tracer.is_running() {
            let behaviour = self.feedback.behaviour_mut();
            if let Err(error) = behaviour.and_then(|behaviour| self.tracer.finish(behaviour)) {
                self.drawer.fail(error);
            }
        }
    }

    /// A case of its own for a test that no runner has handed out.
    pub(crate) fn of(test: Test, drawn_inputs: usize) -> Result<Self> {
        let mut case = Self { test: Test { wants_text: false, ..test }, ..Self::new() };
        case.begin(drawn_inputs).map(|()| case)
    }

    /// Makes it ready to run its test.
    #[inline]
    pub(crate) fn begin(&mut self, drawn_inputs: usize) -> Result<()> {
        let test = &self.test;
        // Room for one more, so that C gets a real address even without axes.
        memory::reserve(&mut self.bits, test.values.len() + 1)?;
        self.bits.clear();
        self.bits.extend(test.values.iter().map(|value| value.to_bits()));
        (self.failure, self.declared_inputs) = (None, drawn_inputs);
        self.feedback.clear();
        self.drawer.start(
            drawn_inputs,
            test.draws_late,
            test.mode,
            test.scope,
            &test.script,
            &test.values,
        );
        Ok(())
    }

    /// Returns whether the property is still to be run.
    pub(crate) fn end_input(&mut self, text: &str, inputs_run: Option<&dyn InputsRun>) -> bool {
        let text = &text[..text.floor_char_boundary(MAX_TEXT_BYTES)];
        if self.drawer.named_draw().is_some() {
            self.drawer.end_named(text);
            return self.drawer.is_valid();
        }
        self.drawer.end_input(text);
        let may_skip = self.test.may_skip && self.drawer.is_valid() && self.drawer.is_complete();
        let is_too_long = self
            .test
            .max_tokens
            .is_some_and(|most| self.drawer.record.tokens.len() > most as usize);
        if may_skip && (is_too_long || inputs_run.is_some_and(|inputs| inputs.has_run(self.hash())))
        {
            self.drawer.abandon(State::Skipped);
        }
        // The code that drew the inputs is not under test.
        if self.tracer.is_running() && self.drawer.is_complete() {
            self.start_trace();
        }
        self.drawer.is_valid()
    }

    pub(crate) fn hash(&self) -> u64 {
        hash_of_input(&self.test.values, self.drawer.record.hash)
    }

    /// The hash of its whole input, with what it has drawn while it ran.
    pub(crate) fn final_hash(&self) -> Result<u64> {
        let record = &self.drawer.record;
        if self.recorded_hash.is_some() || !record.has_late_draws() {
            return Ok(self.recorded_hash.unwrap_or_else(|| self.hash()));
        }
        let mut input = RecordedInput::new(self.values(), record)?;
        input.draws.seal(self.declared_inputs).map(|()| input.hash())
    }

    /// Adds a line that the report shows if this test is its failure, as [`note`](crate::note) does.
    pub fn note(&mut self, text: &str) {
        self.drawer.add_note(NoteKind::Text, "", text);
    }

    pub(crate) fn next_call(&mut self, program: usize) -> Option<usize> {
        self.drawer.next_call(program, self.test.wants_text)
    }

    pub(crate) fn skip_call(&mut self, may_give_way: bool) -> bool {
        self.drawer.skip_call(may_give_way, self.test.wants_text)
    }

    pub(crate) fn note_result(&mut self, text: &str) {
        if self.test.wants_text {
            self.drawer.add_note(NoteKind::Returned, "", text);
        }
    }

    /// A failure that the property has noted counts even if it then gave up.
    #[inline]
    pub(crate) fn or_noted_failure(
        &mut self,
        returned: Result<DetailedOutcome>,
    ) -> Result<DetailedOutcome> {
        self.failure.take().map_or(returned, Ok)
    }

    /// The outcome that counts, given what the property returned.
    #[inline]
    pub(crate) fn conclude(&mut self, returned: DetailedOutcome) -> Result<DetailedOutcome> {
        let outcome = self.or_noted_failure(Ok(returned))?;
        if self.drawer.has_run_on() {
            self.drawer.end_programs(
                outcome.verdict == Verdict::Failed,
                |name, place, [made, skipped]| self.feedback.add_calls(name, place, made, skipped),
            )?;
        }
        if let Some(error) = &self.drawer.error {
            return Err(error.try_clone());
        }
        let record = &mut self.drawer.record;
        record.seal(self.declared_inputs)?;
        // A property that ran though it need not have may still have seen a failure.
        if record.state == State::Skipped && outcome.verdict == Verdict::Failed {
            record.state = State::Valid;
        }
        Ok(if record.state == State::Valid {
            outcome
        } else {
            DetailedOutcome::of(Verdict::Discarded)
        })
    }
}

impl fmt::Debug for Case {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Case").field("values", &self.values()).finish_non_exhaustive()
    }
}

impl RecordedInput {
    /// A case that draws it again, unless its test was still drawing when it ended.
    pub fn case(&self) -> Result<Option<Case>> {
        let (values, script) = (memory::copy(&self.values)?, memory::copy(&self.draws.tokens)?);
        let Record { example, has_late_input, .. } = self.draws;
        let mode = example.map_or(Mode::Simplest, Mode::Example);
        let test = Test {
            mode,
            draws_late: has_late_input,
            ..Test::given(Origin::Replay, values, script)
        };
        let inputs = self.draws.inputs()?.len() - usize::from(has_late_input);
        if example.is_none() && self.draws.ended_inputs() < inputs {
            return Ok(None);
        }
        Case::of(test, inputs).map(|case| Some(Case { recorded_hash: Some(self.hash()), ..case }))
    }
}
