//! The terms that the rest of a run is written in.
//!
//! | Name | Is |
//! |---|---|
//! | [`Plan`] | all that is settled before the first test |
//! | [`Test`] | what is to be run: values for the axes, and a script for the draws |
//! | [`Case`] | a test while it runs |
//! | [`RecordedInput`] | the input that a test turned out to have |
//! | [`Verdict`] | passed, failed or discarded |
//! | [`Outcome`] | a verdict with the cause of a failure: what a Rust property returns |
//! | [`DetailedOutcome`] | an outcome with the kind of failure too: what the engine keeps |
//! | [`Feedback`] | the score, the labels, notices, the calls of commands, and the behaviour |
//! | [`FinishedTest`] | the draws, outcome and feedback of a test that waits for its turn |

mod answers;
mod feedback;
mod finished;
mod known;
mod outcome;
mod plan;
mod running;
mod signature;
mod test;

pub(crate) use answers::{Answers, Ask, Halt, unless_waiting};
pub(crate) use feedback::{
    CallCount, Feedback, MAX_COMMANDS, MAX_LABELS, MAX_NOTICES, add_distinct,
};
pub(crate) use finished::{FinishedTest, MAX_GUIDED_TOKENS, MAX_WANTED_TOKENS, most_wanted_tokens};
pub(crate) use known::{
    ByHash, Hashes, Hindsight, InputsRun, KnownInputs, KnownVerdict, hash_of_kind,
};
pub use outcome::Outcome;
pub(crate) use outcome::{DetailedOutcome, MAX_MESSAGE_BYTES, Verdict, escaped};
pub(crate) use plan::{Budget, Caveats, Isolation, Plan};
pub use running::Case;
pub(crate) use running::MAX_TEXT_BYTES;
pub(crate) use signature::Signature;
pub(crate) use test::{Origin, RecordedInput, Test, hash_of_input};
