//! What a test made the code do: its branches, its comparisons, and the features that it reported.
//!
//! The compiler's hooks are in a module of their own, `bindings/coverage`, so that the library links
//! beside a fuzzer's. They write a trace for each thread, which is read here into a [`Behaviour`].

mod behaviour;
#[allow(unsafe_code)]
mod segments;
#[allow(unsafe_code)]
mod trace;

pub(crate) use behaviour::{Behaviour, Comparison, Operands};
pub(crate) use trace::{Tracer, is_linked};
