//! The C interface, from which `include/vppart.h` is generated. The header's opening comment
//! states the contract that every function here relies on and keeps.

// The names and the comments are the header's, written for C programmers.
#![allow(non_camel_case_types, clippy::missing_safety_doc, rustdoc::broken_intra_doc_links)]

mod boundary;
mod float_mode;
mod pointers;

mod status;
mod value;

mod config;

mod axes;

mod generator;

mod run_options;

mod case;

mod draws;

mod notations;

#[cfg(feature = "regex")]
mod patterns;

mod programs;

mod report;

mod check;

mod runner;

mod isolated;

mod picker;

pub use axes::*;
pub use case::*;
pub use check::*;
pub use config::*;
pub use draws::*;
pub use generator::*;
pub use isolated::*;
pub use notations::*;
#[cfg(feature = "regex")]
pub use patterns::*;
pub use picker::*;
pub use programs::*;
pub use report::*;
pub use run_options::*;
pub use runner::*;
pub use status::*;
pub use value::*;
