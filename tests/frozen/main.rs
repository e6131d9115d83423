//! What no release may change: sequences, drawn inputs, and the meaning of a saved generator.
//!
//! If one of these tests fails, the code is wrong. Add to tests/samples, but never edit it.

#[path = "../support/c.rs"]
mod c;
mod c_draws;
mod draws;
mod golden;
mod saved;
mod sequences;
#[path = "../support/mod.rs"]
mod support;

use std::path::PathBuf;

fn sample(name: &str) -> PathBuf {
    [env!("CARGO_MANIFEST_DIR"), "tests", "samples", name].iter().collect()
}
