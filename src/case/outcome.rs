//! What one call of a property comes to.

use std::fmt;

use crate::{
    Result, memory,
    wire::{Reader, Writer, damaged},
};

/// A longer message is cut. With its NUL it fills the buffer that C properties write to.
pub(crate) const MAX_MESSAGE_BYTES: usize = 16_383;

/// A longer kind of failure is cut.
pub(crate) const MAX_KIND_BYTES: usize = 1024;

/// What one test came to. `bool`, `()` and a `Result` with a printable error convert into it.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Outcome {
    /// The property holds.
    Passed,
    /// It does not. The text, which may be empty, says why; the report keeps its first 16 KiB.
    Failed(String),
    /// The input is not one that the property speaks of.
    Discarded,
}

/// An outcome without its message. The numbers are those of the C interface.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Verdict {
    Failed = 0,
    Passed = 1,
    Discarded = 2,
}

impl Verdict {
    pub fn from_id(id: i32) -> Option<Self> {
        [Self::Failed, Self::Passed, Self::Discarded].into_iter().find(|&known| known as i32 == id)
    }
}

/// An outcome with the kind of its failure.
pub(crate) struct DetailedOutcome {
    pub verdict: Verdict,
    /// What all failures of one bug share, such as an exception's type and place. It may be empty.
    pub kind: String,
    pub cause: String,
}

impl DetailedOutcome {
    pub fn of(verdict: Verdict) -> Self {
        Self { verdict, kind: String::new(), cause: String::new() }
    }

    pub fn try_clone(&self) -> Result<Self> {
        Ok(Self {
            verdict: self.verdict,
            kind: memory::string(&self.kind)?,
            cause: memory::string(&self.cause)?,
        })
    }

    pub fn write(&self, out: &mut Writer<'_>) -> Result<()> {
        out.number(self.verdict as u64)?;
        out.bytes(&self.kind).and_then(|()| out.bytes(&self.cause))
    }

    pub fn read(from: &mut Reader<'_>) -> Result<Self> {
        let verdict = Verdict::from_id(from.number()?).ok_or_else(damaged)?;
        Ok(Self::from_bytes(verdict, from.bytes()?, from.bytes()?))
    }

    /// Bytes that are not UTF-8 are shown as escapes. Only a failure has a kind and a cause.
    pub fn from_bytes(verdict: Verdict, kind: &[u8], cause: &[u8]) -> Self {
        match verdict {
            Verdict::Failed => Self::failed(escaped(kind), escaped(cause)),
            _ => Self::of(verdict),
        }
    }

    pub fn failed(kind: impl fmt::Display, cause: impl fmt::Display) -> Self {
        let (kind, cause) =
            (cut(text_of(kind), MAX_KIND_BYTES), cut(text_of(cause), MAX_MESSAGE_BYTES));
        Self { verdict: Verdict::Failed, kind, cause }
    }
}

impl From<Outcome> for DetailedOutcome {
    fn from(outcome: Outcome) -> Self {
        let (verdict, cause) = match outcome {
            Outcome::Passed => (Verdict::Passed, String::new()),
            Outcome::Discarded => (Verdict::Discarded, String::new()),
            Outcome::Failed(cause) => (Verdict::Failed, cut(cause, MAX_MESSAGE_BYTES)),
        };
        Self { verdict, kind: String::new(), cause }
    }
}

pub(crate) fn escaped(bytes: &[u8]) -> impl fmt::Display {
    fmt::from_fn(|f| {
        bytes
            .utf8_chunks()
            .try_for_each(|chunk| write!(f, "{}{}", chunk.valid(), chunk.invalid().escape_ascii()))
    })
}

/// A failure is still one when there is no memory for its message.
fn text_of(message: impl fmt::Display) -> String {
    memory::string(message).unwrap_or_default()
}

fn cut(mut text: String, bytes: usize) -> String {
    text.truncate(text.floor_char_boundary(bytes));
    text
}

impl From<bool> for Outcome {
    fn from(holds: bool) -> Self {
        if holds { Self::Passed } else { Self::Failed(String::new()) }
    }
}

impl From<()> for Outcome {
    fn from((): ()) -> Self {
        Self::Passed
    }
}

impl<T: Into<Self>, E: fmt::Display> From<Result<T, E>> for Outcome {
    fn from(result: Result<T, E>) -> Self {
        result.map_or_else(|error| Self::Failed(text_of(error)), Into::into)
    }
}
