//! What the integration tests share.

#![allow(dead_code, reason = "each test binary uses its own part")]

pub mod plain;

use proptest::test_runner::{Config as Cases, RngSeed};
use vppart::{Axis, Config, Generator, Result, Strategy, Value};

/// A seeded run of a property test.
pub fn cases(cases: u32) -> Cases {
    Cases { cases, rng_seed: RngSeed::Fixed(0), failure_persistence: None, ..Cases::default() }
}

pub fn config(
    strategy: Strategy,
    seed: u64,
    axes: impl IntoIterator<Item = Result<Axis>>,
) -> Config {
    let mut config = Config::new();
    config.set_strategy(strategy).set_seed(seed);
    for axis in axes {
        config.add_axis(axis.unwrap()).unwrap();
    }
    config
}

/// The strategies whose tests, with probes off, are all uniform. Half of `hunt`'s are `spread`'s.
pub fn without_special_values() -> impl Iterator<Item = Strategy> {
    Strategy::all().filter(|&strategy| !matches!(strategy, Strategy::Hunt | Strategy::Auto))
}

pub fn unit_cube(strategy: Strategy, seed: u64, dims: usize) -> Config {
    config(strategy, seed, (0..dims).map(|_| Axis::real("", 0.0, 1.0)))
}

/// One axis of every kind.
pub fn mixed_axes() -> [Result<Axis>; 5] {
    [
        Axis::real("real", -3.0, 7.0),
        Axis::log("log", 1e-6, 1e6),
        Axis::int("int", -50, 50),
        Axis::uint("uint", 0, 1 << 40),
        Axis::category("category", 5),
    ]
}

pub fn take(generator: &mut Generator, tests: usize) -> Vec<Vec<Value>> {
    (0..tests).map(|_| generator.next_values().unwrap().to_vec()).collect()
}

pub fn draw(config: &Config, tests: usize) -> Vec<Vec<Value>> {
    take(&mut Generator::new(config).unwrap(), tests)
}

pub fn draw_reals(config: &Config, tests: usize) -> Vec<Vec<f64>> {
    let reals = |test: Vec<Value>| test.into_iter().map(Value::to_f64).collect();
    draw(config, tests).into_iter().map(reals).collect()
}
