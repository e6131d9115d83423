//! One handle of each kind, each beside its model. The `calls` fuzz target runs this too.
//!
//! A model never sees a call that fails, so any trace that such a call leaves in the real handle
//! shows as a difference later on.

#![allow(clippy::undocumented_unsafe_blocks, reason = "every call keeps the header's contract")]

mod arguments;
mod axis;
mod case_config;
pub mod cases;
mod config;
mod generator;
mod picker;
mod runner;

use arbitrary::Arbitrary;
use arguments::{Null, Pointers};
use cases::CasesPair;
use config::ConfigPair;
use generator::GeneratorPair;
use picker::PickerPair;
use runner::RunnerPair;
use vppart::ffi::vppart_status;

#[derive(Arbitrary, Debug)]
pub struct Step {
    pub call: Call,
    pub null: Null,
}

#[derive(Arbitrary, Debug)]
pub enum Call {
    Config(config::Call),
    Generator(generator::Call),
    Picker(picker::Call),
    Runner(runner::Call),
    Cases(cases::Call),
}

/// Gives each step's status, and panics where the library and a model disagree.
pub fn run<'a>(steps: impl IntoIterator<Item = &'a Step>) -> Vec<vppart_status> {
    let mut config = ConfigPair::new();
    let (mut generator, mut picker) = (GeneratorPair::new(), PickerPair::new());
    let (mut runner, mut cases) = (RunnerPair::new(), CasesPair::new());
    let take = |step: &Step| {
        let pointers = &Pointers::new(step.null);
        match &step.call {
            Call::Config(call) => config.call(call, pointers),
            Call::Generator(call) => generator.call(call, &config, pointers),
            Call::Picker(call) => picker.call(call, pointers),
            Call::Runner(call) => runner.call(call, &config, pointers),
            Call::Cases(call) => cases.call(*call, pointers),
        }
    };
    steps.into_iter().map(take).collect()
}
