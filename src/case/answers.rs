//! Lets shrinking and explaining be written as plain functions, though they cannot call the property.
//!
//! Such a function asks about one input after another. At the first question without an answer it is
//! halted, and the test goes out to the runner's caller. Then it runs again from its start, and is
//! given the answers so far. These functions are short, so the repetition costs little.

use super::Verdict;
use crate::{Error, Result, Value, memory};

/// Gives the verdict on the input with one number set to a value. An input that the filter rejects
/// counts as discarded, and one that fails in another way as passed.
pub(crate) type Ask<'a> = dyn FnMut(Value) -> Result<Verdict, Halt> + 'a;

pub(crate) enum Halt {
    /// A test has to be run.
    Waiting,
    Error(Error),
}

impl<E: Into<Error>> From<E> for Halt {
    fn from(error: E) -> Self {
        Self::Error(error.into())
    }
}

/// What a function came to, or `None` if it is waiting for a test.
pub(crate) fn unless_waiting<T>(result: Result<T, Halt>) -> Result<Option<T>> {
    match result {
        Ok(conclusion) => Ok(Some(conclusion)),
        Err(Halt::Waiting) => Ok(None),
        Err(Halt::Error(error)) => Err(error),
    }
}

/// The answers so far. The function must ask the same questions each time that it runs.
pub(crate) struct Answers<T> {
    given: Vec<T>,
    asked: usize,
}

impl<T> Default for Answers<T> {
    fn default() -> Self {
        Self { given: Vec::new(), asked: 0 }
    }
}

impl<T: Copy> Answers<T> {
    pub fn try_clone(&self) -> Result<Self> {
        Ok(Self { given: memory::copy(&self.given)?, asked: self.asked })
    }

    pub fn last(&self) -> Option<T> {
        self.given.last().copied()
    }

    /// For the next function.
    pub fn clear(&mut self) {
        self.given.clear();
    }

    /// For another run of the same function.
    pub fn rewind(&mut self) {
        self.asked = 0;
    }

    /// Answers the question that the function was halted at.
    pub fn push(&mut self, answer: T) -> Result<()> {
        memory::push(&mut self.given, answer)
    }

    /// The answer to the next question. Only a new one is put to `find`.
    pub fn next(&mut self, find: impl FnOnce() -> Result<T, Halt>) -> Result<T, Halt> {
        if self.asked == self.given.len() {
            self.push(find()?)?;
        }
        self.asked += 1;
        Ok(self.given[self.asked - 1])
    }
}
