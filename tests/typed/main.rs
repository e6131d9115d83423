//! Typed properties: structured inputs, and long runs.

mod discards;
mod failures;
mod features;
mod first_test;
mod generating;
#[cfg(unix)]
mod isolation;
mod journal;
mod large;
mod limits;
mod notations;
mod notices;
#[cfg(feature = "regex")]
mod patterns;
mod programs;
mod running;
mod scores;
mod shrinking;
mod shrinking_numbers;
mod sizes;
mod storing;
mod workers;

use std::process::{Command, Output};

use vppart::{Config, Outcome, Report, Strategy, input::Inputs};

fn seeded(seed: u64) -> Config {
    let mut config = Config::new();
    config.set_seed(seed);
    config
}

fn auto(seed: u64) -> Config {
    let mut config = seeded(seed);
    config.set_strategy(Strategy::Auto);
    config
}

fn report<I: Inputs, O: Into<Outcome>>(
    config: &Config,
    inputs: &I,
    property: impl FnMut(I::Values) -> O,
) -> Report {
    config.check("property", inputs, property).unwrap()
}

/// The shrunk input.
fn failure<I: Inputs>(report: &Report, inputs: &I) -> I::Values {
    report.failures().first().unwrap_or_else(|| panic!("{report}")).values(inputs).unwrap()
}

fn sample<I: Inputs>(inputs: I, count: usize) -> Vec<I::Values> {
    seeded(1).tests(inputs).unwrap().take(count).map(Result::unwrap).collect()
}

/// Runs an ignored test of this program, in a process with these variables.
fn run_ignored(test: &str, variables: &[(&str, &str)]) -> Output {
    let mut command = Command::new(std::env::current_exe().unwrap());
    command.args(["--ignored", "--exact", test, "--nocapture"]).env("RUST_BACKTRACE", "0");
    command.envs(variables.iter().copied()).output().unwrap()
}

fn text_of(bytes: Vec<u8>) -> String {
    String::from_utf8(bytes).unwrap()
}

#[track_caller]
fn assert_says(text: impl ToString, part: &str) {
    let text = text.to_string();
    assert!(text.contains(part), "{part:?} is not in:\n{text}");
}
