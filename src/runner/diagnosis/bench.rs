//! Lets an experiment be written as a plain function, though it cannot call the property.
//!
//! An experiment asks about one value after another. At the first question without an answer it is
//! halted, and the test goes out to the runner's caller. Then it runs again from its start, and is
//! given the answers so far. Experiments are short, so the repetition costs little.

use std::{
    collections::HashMap,
    hash::{BuildHasherDefault, DefaultHasher},
};

use super::link::Link;
use crate::{
    Config, Error, Result, Value, memory,
    random::absorb,
    runner::{Verdict, is_valid},
};

/// Gives the verdict on the input with one axis set to a value. An input that the filter rejects
/// counts as discarded.
pub(super) type Ask<'a> = dyn FnMut(Value) -> Result<Verdict, Halt> + 'a;

pub(super) enum Halt {
    /// [`Bench::test`] has to be run.
    Waiting,
    Error(Error),
}

impl<E: Into<Error>> From<E> for Halt {
    fn from(error: E) -> Self {
        Self::Error(error.into())
    }
}

pub(super) struct Bench {
    /// The input that the current experiment varies, and the answers it has had.
    base: Vec<Value>,
    answers: Vec<Verdict>,
    pub test: Vec<Value>,
    /// The verdict on every input so far, by its hash, so that none runs twice.
    known: HashMap<u64, Verdict, BuildHasherDefault<DefaultHasher>>,
}

impl Bench {
    pub fn new(input: &[Value]) -> Result<Self> {
        let (base, test) = (memory::copy(input)?, memory::copy(input)?);
        Ok(Self { base, answers: Vec::new(), test, known: HashMap::default() })
    }

    /// Clears the bench for the next experiment.
    pub fn reset(&mut self, base: &[Value]) {
        self.base.copy_from_slice(base);
        self.answers.clear();
    }

    pub fn base(&self) -> &[Value] {
        &self.base
    }

    /// Runs `experiment` on `axis` as far as the answers reach. It must ask the same questions each
    /// time. `on_failure` sees each input that is newly answered with a failure.
    pub fn run<T>(
        &mut self,
        config: &Config,
        (axis, link): (usize, Link),
        mut on_failure: impl FnMut(&[Value]),
        experiment: impl FnOnce(Value, &mut Ask<'_>) -> Result<T, Halt>,
    ) -> Result<Option<T>> {
        let mut asked = 0;
        let result = experiment(self.base[axis], &mut |value| {
            if asked == self.answers.len() {
                self.test.copy_from_slice(&self.base);
                link.apply(config.axes(), &mut self.test, axis, value);
                let verdict = self.judge(config)?;
                memory::push(&mut self.answers, verdict)?;
                if verdict == Verdict::Failed {
                    on_failure(&self.test);
                }
            }
            asked += 1;
            Ok(self.answers[asked - 1])
        });
        match result {
            Ok(conclusion) => Ok(Some(conclusion)),
            Err(Halt::Waiting) => Ok(None),
            Err(Halt::Error(error)) => Err(error),
        }
    }

    /// Notes the verdict on the test that was waiting. Room for it is already reserved.
    pub fn record(&mut self, verdict: Verdict) {
        self.known.insert(self.hash(), verdict);
    }

    fn judge(&mut self, config: &Config) -> Result<Verdict, Halt> {
        if let Some(&verdict) = self.known.get(&self.hash()) {
            return Ok(verdict);
        }
        if !is_valid(config, &self.test)? {
            return Ok(Verdict::Discarded);
        }
        self.known.try_reserve(1)?;
        Err(Halt::Waiting)
    }

    fn hash(&self) -> u64 {
        self.test.iter().map(|value| value.to_bits()).fold(0, absorb)
    }
}
