//! Typed properties: structured inputs, and long runs.

mod failures;
mod first_test;
mod generating;
#[cfg(unix)]
mod isolation;
mod journal;
mod limits;
mod programs;
mod scores;
mod shrinking;
mod shrinking_numbers;
mod storing;
mod workers;

use vppart::{Config, Outcome, Report, input::Inputs};

fn seeded(seed: u64) -> Config {
    let mut config = Config::new();
    config.set_seed(seed);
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

#[track_caller]
fn assert_says(text: impl ToString, part: &str) {
    let text = text.to_string();
    assert!(text.contains(part), "{part:?} is not in:\n{text}");
}
