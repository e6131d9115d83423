//! The narrow and the wide portable kernels, which every machine but an x86-64 runs. On that one
//! only the unit tests are built with them, so the other tests cannot reach them. They take the
//! place of the narrow and the wide vector kernels, so the vector kernel here is the general one.

#[path = "../../tests/support/plain.rs"]
mod plain;

use std::any::type_name;

use plain::{Candidates, Parameters, PlainVpp, Point, nearest};

use super::{Distance, MAX_NARROW, Metric, MetricOptions, Portable, Task};
use crate::{Axis, Config, Generator, Strategy, Value, domain::Scale};

fn config(strategy: Strategy, seed: u64, dims: usize, axis: &Axis) -> Config {
    let mut config = Config::new();
    config.set_strategy(strategy).set_seed(seed).set_portable_kernels(true);
    (0..dims).for_each(|_| _ = config.add_axis(axis.clone()).unwrap());
    config
}

fn draw(config: &Config, tests: usize) -> Vec<Vec<Value>> {
    let mut generator = Generator::new(config).unwrap();
    (0..tests).map(|_| generator.next_values().unwrap().to_vec()).collect()
}

fn points(strategy: Strategy, seed: u64, dims: usize, tests: usize) -> impl Iterator<Item = Point> {
    let config = config(strategy, seed, dims, &Axis::real("", 0.0, 1.0).unwrap());
    let fixed = |value: &Value| (value.to_f64() * 2f64.powi(31)) as u32;
    draw(&config, tests).into_iter().map(move |test| test.iter().map(fixed).collect())
}

fn defaults(dims: usize) -> Parameters {
    Parameters { dims, candidates: 10, fanout: 3, leaf_capacity: 10 }
}

/// Both ends of each wide kernel's range.
const WIDE_DIMS: [usize; 12] = [11, 16, 17, 24, 25, 32, 33, 48, 49, 64, 65, 70];

/// The dimension and the type of the kernel that runs it, unless that is the general one.
struct Which;

impl Task for Which {
    type Output = Option<(usize, &'static str)>;

    fn run<D: Distance>(self, distance: D) -> Self::Output {
        D::IN_LANES.then(|| (distance.dims(), type_name::<D>()))
    }
}

fn metric(dims: usize, portable: bool) -> Metric {
    let options = MetricOptions { portable, ..MetricOptions::default() };
    Metric::new((0..dims).map(|_| Scale::UNIT_INTERVAL), options).unwrap()
}

#[test]
fn these_tests_run_a_portable_kernel_for_each_dimension() {
    for dims in 1..=80 {
        let metric = metric(dims, true);
        assert_eq!(metric.run(Which).is_some(), dims <= MAX_NARROW);
        for (served, kernel) in
            [metric.run_in_lanes(Which), metric.run_fitted(Which)].map(Option::unwrap)
        {
            assert!(served == dims && kernel.contains(type_name::<Portable>()), "{dims}: {kernel}");
        }
    }
}

#[test]
#[cfg(unoptimised)]
fn the_tests_reach_the_kernels_of_a_release() {
    panic!("at opt-level 0 the library has only the general kernel; test it at 1 or more");
}

/// Only a large tree lets `vpp` search all its rounds ahead.
#[test]
fn vpp_is_the_papers_algorithm() {
    for dims in (1..=MAX_NARROW).chain([11, 70]) {
        for (seed, tests) in [(0, 6000), (1, 1000), (2, 1000)] {
            let mut plain = PlainVpp::new(defaults(dims), seed);
            for (number, test) in points(Strategy::Vpp, seed, dims, tests).enumerate() {
                assert_eq!(test, plain.next_test(), "test {number} at d = {dims}");
            }
        }
    }
}

#[test]
fn fscs_is_brute_force() {
    for dims in 1..=MAX_NARROW {
        let (mut candidates, mut executed) = (Candidates::new(defaults(dims), 0), Vec::new());
        for test in points(Strategy::Fscs, 0, dims, 300) {
            assert_eq!(test, candidates.farthest(|point| nearest(&executed, point)), "d = {dims}");
            executed.push(test);
        }
    }
}

/// Among integers many distances are equal.
#[test]
fn every_strategy_gives_the_tests_of_the_vector_kernels() {
    for strategy in Strategy::all() {
        for dims in 3..=if strategy == Strategy::DfFscs { 8 } else { MAX_NARROW } {
            for axis in [Axis::real("", 0.0, 1.0), Axis::int("", 0, 9)] {
                let mut config = config(strategy, 0, dims, &axis.unwrap());
                let portable = draw(&config, 500);
                let vector = draw(config.set_portable_kernels(false), 500);
                assert!(portable == vector, "{strategy}, d = {dims}");
            }
        }
    }
}

#[test]
fn every_kernel_gives_the_tests_of_the_general_one_with_and_without_weights() {
    for dims in (1..=MAX_NARROW).chain(WIDE_DIMS) {
        for (strategy, weighted) in
            [Strategy::Vpp, Strategy::Spread].into_iter().flat_map(|s| [(s, false), (s, true)])
        {
            let mut config = config(strategy, 0, dims - 1, &Axis::real("", 0.0, 1.0).unwrap());
            let last = if weighted { Axis::category("", 1000) } else { Axis::int("", 0, 999) };
            let portable = draw(config.add_axis(last.unwrap()).unwrap(), 500);
            let vector = draw(config.set_portable_kernels(false), 500);
            assert!(portable == vector, "{strategy}, d = {dims}, weighted: {weighted}");
        }
    }
}
