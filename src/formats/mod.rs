//! What a run stores and reads back. docs/formats.md describes each format.

#[allow(unsafe_code)]
mod file_lock;
pub(crate) mod fuzzer_input;
mod journal;
mod literal;
pub(crate) mod notation;
pub(crate) mod replay;
mod store;

pub(crate) use journal::{Heading, Journal};
pub(crate) use literal::{literal, literal_of};
pub(crate) use store::{Corpus, Store, parse_example};
