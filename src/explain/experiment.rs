//! Asks what comes of an input when one of its axes takes other values.

use super::coupling::Coupling;
use crate::{
    Result, Value,
    case::{Answers, Ask, Halt, Hindsight, RecordedInput, Verdict, unless_waiting},
    memory,
};

#[derive(Default)]
pub(super) struct AxisExperiment {
    /// The input that is varied, and the answers so far.
    base: Vec<Value>,
    answers: Answers<Verdict>,
    pub test: Vec<Value>,
    /// The hash of the draws that go with the values.
    draws: u64,
}

impl AxisExperiment {
    pub fn new(input: &RecordedInput) -> Result<Self> {
        let (base, test) = (memory::copy(&input.values)?, memory::copy(&input.values)?);
        Ok(Self { base, answers: Answers::default(), test, draws: input.draws.hash })
    }

    pub fn try_clone(&self) -> Result<Self> {
        let (base, test) = (memory::copy(&self.base)?, memory::copy(&self.test)?);
        Ok(Self { base, answers: self.answers.try_clone()?, test, ..*self })
    }

    /// Begins the next experiment.
    pub fn restart(&mut self) {
        self.answers.clear();
    }

    pub fn base(&self) -> &[Value] {
        &self.base
    }

    /// Runs `body` on `axis` as far as the answers reach.
    pub fn run<T>(
        &mut self,
        hindsight: Hindsight<'_>,
        (axis, coupling): (usize, Coupling),
        body: impl FnOnce(Value, &mut Ask<'_>) -> Result<T, Halt>,
    ) -> Result<Option<T>> {
        let Self { base, answers, test, draws } = self;
        answers.rewind();
        unless_waiting(body(base[axis], &mut |value| {
            answers.next(|| {
                test.copy_from_slice(base);
                test[axis] = value;
                for follower in coupling.followers(base, axis) {
                    test[follower] =
                        coupling.follow(hindsight.plan.axes(), base, axis, value, follower);
                }
                hindsight.verdict(test, *draws)?.ok_or(Halt::Waiting)
            })
        }))
    }

    /// Samples come in order, so a verdict is most often that of the one before.
    pub fn guess(&mut self) -> Result<()> {
        self.answers.push(self.answers.last().unwrap_or(Verdict::Failed))
    }
}
