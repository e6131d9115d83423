//! What one call of a property comes to.

use std::fmt;

use crate::memory;

/// A longer message is cut. With its NUL it fills the buffer that C properties write to.
pub(crate) const MAX_MESSAGE_BYTES: usize = 16_383;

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

impl Outcome {
    /// Bytes of `message` that are not UTF-8 are shown as escapes.
    pub(crate) fn from_parts(verdict: Verdict, message: &[u8]) -> Self {
        match verdict {
            Verdict::Passed => Self::Passed,
            Verdict::Discarded => Self::Discarded,
            Verdict::Failed => Self::failed(fmt::from_fn(|f| {
                message.utf8_chunks().try_for_each(|chunk| {
                    write!(f, "{}{}", chunk.valid(), chunk.invalid().escape_ascii())
                })
            })),
        }
    }

    pub(super) fn into_parts(self) -> (Verdict, String) {
        match self {
            Self::Passed => (Verdict::Passed, String::new()),
            Self::Discarded => (Verdict::Discarded, String::new()),
            Self::Failed(mut message) => {
                message.truncate(message.floor_char_boundary(MAX_MESSAGE_BYTES));
                (Verdict::Failed, message)
            }
        }
    }

    /// A failure is still one when there is no memory for its message.
    pub(super) fn failed(message: impl fmt::Display) -> Self {
        Self::Failed(memory::format(format_args!("{message}")).unwrap_or_default())
    }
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
        result.map_or_else(Self::failed, Into::into)
    }
}
