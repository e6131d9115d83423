//! What the fuzz targets share.

use std::{ffi::OsString, os::unix::ffi::OsStringExt};

use arbitrary::Arbitrary;
use vppart::{Axis, Config, Report, Result, Runner, Strategy, Value};

/// An axis of every kind, with awkward names and values of interest, and a filter.
pub fn config() -> Config {
    let build = || -> Result<Config> {
        let mut config = Config::new();
        config
            .add_axis(Axis::int("n", -50, 50)?)?
            .add_axis(Axis::real("x = \"y\"\n", -3.0, 7.0)?.add_interest(NAN)?.clone())?
            .add_axis(Axis::log("# größe", 1e-6, 1e6)?.set_single_precision()?.clone())?
            .add_axis(Axis::uint("", 0, u64::MAX)?)?
            .add_axis(Axis::labelled("colour", &["red", "green"])?)?
            .set_filter(|test| test[0] != REJECTED)
            .set_strategy(Strategy::Random)
            .set_seed(SEED)
            .set_max_shrink_calls(0)
            .set_capacity(200)?;
        Ok(config)
    };
    build().unwrap()
}

pub const SEED: u64 = 0x5EED_0123_4567_89AB;
/// The value of the first axis that the filter rejects.
pub const REJECTED: Value = Value::Int(13);
const NAN: Value = Value::Real(f64::NAN);

/// Checks that `test` is one of [`config`]'s.
pub fn check_valid(test: &[Value]) {
    use Value::{Int, Real, Uint};
    let [Int(-50..=12 | 14..=50), Real(x), Real(size), Uint(_), Uint(0 | 1)] = *test else {
        panic!("{test:?} is outside the domain");
    };
    assert!(x.is_nan() || (-3.0..7.0).contains(&x), "{test:?}");
    assert!((1e-6..1e6).contains(&size) && f64::from(size as f32) == size, "{test:?}");
}

/// Starts a run in an environment of at most one variable.
pub fn start(config: &Config, setting: Option<(&str, &[u8])>) -> Result<Runner> {
    let lookup = |variable: &str| {
        let (_, value) = setting.filter(|&(name, _)| name == variable)?;
        Some(OsString::from_vec(value.to_vec()))
    };
    Runner::with_environment(config, "property", &lookup)
}

/// Ends a run in which every test fails.
pub fn fail(mut runner: Runner) -> Report {
    while let Some(test) = runner.ask().unwrap() {
        check_valid(test);
        runner.tell(false).unwrap();
    }
    runner.report().unwrap()
}

/// An edit. Starting from a real text gets the fuzzer past the keys and the names.
#[derive(Arbitrary, Debug)]
pub struct Splice {
    at: u8,
    removed: u8,
    inserted: Vec<u8>,
}

pub fn edited(text: &[u8], splices: &[Splice]) -> Vec<u8> {
    let mut text = text.to_vec();
    for Splice { at, removed, inserted } in splices {
        let start = usize::from(*at).min(text.len());
        let end = (start + usize::from(*removed)).min(text.len());
        text.splice(start..end, inserted.iter().copied());
    }
    text
}
