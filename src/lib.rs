//! Chooses test inputs so that faults turn up in fewer tests.
//!
//! Inputs that fail tend to lie together, so a test far from all earlier ones is the likeliest to
//! find something new. [`forall`] checks a property on typed [`input`]s, and shrinks its failure.
//!
//! ```
//! use vppart::{forall, input::any};
//!
//! forall(any::<String>("s"), |s| s.chars().count() <= s.len());
//! ```
//!
//! For tests without a property, describe the inputs with [`Axis`] values in a [`Config`], then draw
//! from a [`Generator`].
//!
//! ```
//! use vppart::{Axis, Config, Generator};
//!
//! let mut config = Config::new();
//! config.add_axis(Axis::real("x", 0.0, 1.0)?)?;
//! config.add_axis(Axis::int("n", -100, 100)?)?;
//! config.set_seed(42);
//!
//! let mut generator = Generator::new(&config)?;
//! let mut test = [0.0; 2];
//! for _ in 0..1000 {
//!     generator.next_test(&mut test)?;
//!     assert!(test[0] < 1.0 && test[1].abs() <= 100.0);
//! }
//! # Ok::<(), vppart::Error>(())
//! ```
//!
//! A seed gives the same tests under `auto` within one release, and under any other strategy in every
//! release. [`Config::set_strategy`] says which runs if you name none. The tests that a [`target`]
//! leads to, and those of shrinking, may change, and a wrong result will be corrected: see
//! `docs/stability.md#seeds`.
//!
//! The same library serves C and C++ through `include/vppart.h`.

#![deny(unsafe_code)]

mod case;
mod config;
mod coverage;
mod diagnosis;
mod domain;
mod draws;
mod error;
mod execute;
mod explain;
#[allow(unsafe_code)]
#[doc(hidden)]
pub mod ffi;
mod formats;
mod generator;
mod index;
pub mod input;
mod memory;
mod metric;
mod picker;
mod property;
mod random;
mod report;
mod runner;
mod search;
mod shrink;
mod sort;
mod strategy;
mod weak;
mod wire;

pub use case::{Case, Outcome};
pub use config::Config;
pub use domain::{Axis, Number, Value};
pub use error::{Error, ErrorKind, Result};
pub use execute::check;
pub use explain::Extent;
pub use generator::Generator;
pub use input::{
    random_bits::rng,
    running::{draw, note, returned},
};
pub use picker::Picker;
pub use property::{assume, feature, forall, label, target};
pub use report::{Failure, Report};
pub use runner::Runner;
pub use strategy::{Forget, Strategy};
