//! Asks what comes of an input when one of its axes takes other values.

use super::{
    answers::{Answers, DiagnosisContext, Halt, unless_waiting},
    coupling::Coupling,
};
use crate::{
    Result, Value,
    case::{Verdict, hash_of_input},
    memory,
};

/// Gives the verdict on the input with one axis set to a value. An input that the filter rejects
/// counts as discarded, and one that fails in another way as passed.
pub(super) type Ask<'a> = dyn FnMut(Value) -> Result<Verdict, Halt> + 'a;

pub(super) struct AxisExperiment {
    /// The input that is varied, and the answers so far.
    base: Vec<Value>,
    answers: Answers<Verdict>,
    /// The hash of the kind of failure that counts, or `None` if any does.
    pub kind: Option<u64>,
    pub test: Vec<Value>,
    /// The hash of the draws that go with the values.
    pub draws: u64,
}

impl AxisExperiment {
    pub fn new(input: &[Value]) -> Result<Self> {
        let (base, test) = (memory::copy(input)?, memory::copy(input)?);
        Ok(Self { base, answers: Answers::default(), kind: None, test, draws: 0 })
    }

    pub fn try_clone(&self) -> Result<Self> {
        let (base, test) = (memory::copy(&self.base)?, memory::copy(&self.test)?);
        Ok(Self { base, answers: self.answers.try_clone()?, test, ..*self })
    }

    /// Begins the next experiment, on another input.
    pub fn reset(&mut self, base: &[Value]) {
        self.base.copy_from_slice(base);
        self.restart();
    }

    /// Begins the next experiment, on the same input.
    pub fn restart(&mut self) {
        self.answers.clear();
    }

    pub fn base(&self) -> &[Value] {
        &self.base
    }

    /// Runs `body` on `axis` as far as the answers reach.
    /// `on_failure` sees each input that is newly answered with a failure.
    pub fn run<T>(
        &mut self,
        context: DiagnosisContext<'_>,
        (axis, coupling): (usize, Coupling),
        mut on_failure: impl FnMut(&[Value]),
        body: impl FnOnce(Value, &mut Ask<'_>) -> Result<T, Halt>,
    ) -> Result<Option<T>> {
        let Self { base, answers, kind, test, draws } = self;
        answers.rewind();
        unless_waiting(body(base[axis], &mut |value| {
            answers.next(|| {
                test.copy_from_slice(base);
                coupling.apply(context.axes(), test, axis, value);
                let verdict = match context.known.get(hash_of_input(test, *draws)) {
                    Some(seen) => seen.verdict_on(*kind),
                    None if context.plan.parameters().accepts(test)? => return Err(Halt::Waiting),
                    None => Verdict::Discarded,
                };
                if verdict == Verdict::Failed {
                    on_failure(test);
                }
                Ok(verdict)
            })
        }))
    }

    /// Answers for the test that is waiting, to see what would be asked next.
    pub fn assume(&mut self, verdict: Verdict) -> Result<()> {
        self.answers.push(verdict)
    }
}
