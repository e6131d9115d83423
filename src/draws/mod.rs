//! Structured inputs, which a property draws piece by piece.
//!
//! Each draw is recorded as a token, and spans group the tokens into a tree:
//!
//! ```text
//! [7, "ab"]    List  Item 7 Close  Item Text 'a' 'b' Close Close  Close
//! ```
//!
//! A draw takes its value from a *script* of such tokens as far as that reaches, and otherwise as
//! the test's [`Mode`] says. So replaying, shrinking and varying an input all come to editing its
//! tokens and running the property's own drawing code again.
//!
//! | File | Has |
//! |---|---|
//! | `token`, `run`, `outline`, `record`, `hash` | a draw, many as one, the tree, all that one test drew, and its hash |
//! | `drawer/` | the draws themselves |
//! | `scope`, `profile`, `sampler`, `sizes`, `integer_lists`, `symbols`, `characters` | the kind of input that a random test has, and its values |
//! | `mutation` | random edits of tokens |
//! | `notes`, `patches` | what a test shows of its run, and what its calls draw meanwhile |
//! | `pattern/`, `big_integers`, `times` | text that matches a regular expression, and the random values of two more kinds |
//! | `fuzzer` | values from a fuzzer's bytes |

mod big_integers;
mod characters;
mod drawer;
mod fuzzer;
mod hash;
mod integer_lists;
mod mutation;
mod notes;
mod outline;
mod patches;
#[cfg(feature = "regex")]
mod pattern;
mod profile;
mod record;
mod run;
mod sampler;
mod scope;
mod sizes;
mod symbols;
mod times;
mod token;

pub(crate) use big_integers::big_integer_of;
pub(crate) use characters::{ALPHANUMERIC_RANKS, LANDMARK_RANKS, LAST_RANK, character_token};
pub(crate) use drawer::{Drawer, Labels, Mode, check_weights, is_plain_integer, script_of_sample};
pub(crate) use fuzzer::split_fuzzer_input;
pub(crate) use hash::hash_of_tokens;
pub(crate) use mutation::mutate;
pub(crate) use notes::{Note, NoteKind};
pub(crate) use outline::Outline;
#[cfg(feature = "regex")]
pub(crate) use pattern::Pattern;
pub(crate) use profile::{PROFILE_DIMS, ProfilePoint};
pub(crate) use record::{Filtering, Record, State, Written};
pub(crate) use run::{MAX_LITERAL, MAX_SHORT_RUN, Run, elements_in, expanded_len, has_runs};
pub(crate) use sampler::{shifted, within_window};
pub(crate) use scope::Scope;
pub(crate) use token::{Notation, Tag, Token};

/// The most tokens of one test. A number takes one, and a span two.
pub(crate) const MAX_TOKENS: usize = 1 << 22;
/// The most spans within one another.
pub(crate) const MAX_DEPTH: usize = 256;
/// The most bytes that the runs of one test stand for. A number counts as eight.
pub(crate) const MAX_BULK: usize = 1 << 30;
