//! Each tuned path picks exactly what its plain version picks.

mod support;

use proptest::prelude::*;
use support::{
    cases, config, draw, draw_reals, mixed_axes,
    plain::{Candidates, Parameters, PlainVpp, Point, nearest},
    unit_cube,
};
use vppart::{Axis, Config, Generator, Strategy, Value};

/// Half of the cases have the paper's tree, which has kernels of its own.
fn parameters() -> impl proptest::strategy::Strategy<Value = Parameters> {
    use proptest::strategy::Strategy;
    let any_shape = (1..40usize).prop_flat_map(|leaf| (2..=(leaf + 1).min(9), Just(leaf)));
    (
        prop_oneof![4 => 1..=10usize, 2 => 11..80usize],
        1..16usize,
        prop_oneof![Just((3, 10)), any_shape],
    )
        .prop_map(|(dims, candidates, (fanout, leaf_capacity))| Parameters {
            dims,
            candidates,
            fanout,
            leaf_capacity,
        })
}

fn configure(strategy: Strategy, parameters: Parameters, seed: u64) -> Config {
    let mut config = unit_cube(strategy, seed, parameters.dims);
    config.set_candidates(parameters.candidates).unwrap();
    config.set_fanout(parameters.fanout).unwrap();
    config.set_leaf_capacity(parameters.leaf_capacity).unwrap();
    config
}

fn points(config: &Config, tests: usize) -> impl Iterator<Item = Point> {
    let fixed = |test: Vec<f64>| test.iter().map(|x| (x * 2f64.powi(31)) as u32).collect();
    draw_reals(config, tests).into_iter().map(fixed)
}

proptest! {
    #![proptest_config(cases(96))]

    #[test]
    fn vpp_is_the_papers_algorithm(parameters in parameters(), seed: u64) {
        let mut plain = PlainVpp::new(parameters, seed);
        for (number, test) in points(&configure(Strategy::Vpp, parameters, seed), 1000).enumerate() {
            prop_assert_eq!(test, plain.next_test(), "test {}", number);
        }
    }

    #[test]
    fn fscs_is_brute_force(parameters in parameters(), seed: u64) {
        let (mut candidates, mut executed) = (Candidates::new(parameters, seed), Vec::new());
        for test in points(&configure(Strategy::Fscs, parameters, seed), 300) {
            prop_assert_eq!(&test, &candidates.farthest(|candidate| nearest(&executed, candidate)));
            executed.push(test);
        }
    }

    #[test]
    fn vector_and_portable_kernels_agree(
        parameters in parameters(), seed: u64, mixed: bool, raw: bool, wrap_around: bool,
    ) {
        for strategy in [Strategy::Vpp, Strategy::Fscs, Strategy::Spread] {
            let mut config = configure(strategy, parameters, seed);
            config.set_raw_distance(raw).set_wrap_around(wrap_around);
            for axis in mixed_axes().into_iter().filter(|_| mixed) {
                config.add_axis(axis.unwrap()).unwrap();
            }
            let vector = draw(&config, 400);
            prop_assert_eq!(vector, draw(config.set_portable_kernels(true), 400));
        }
    }
}

/// Only a large tree lets `vpp` search all its rounds ahead.
#[test]
fn vpp_is_still_the_papers_algorithm_in_a_large_tree() {
    for dims in [1, 2, 5, 10, 11, 24, 33, 64, 100] {
        let parameters = Parameters { dims, candidates: 10, fanout: 3, leaf_capacity: 10 };
        let mut plain = PlainVpp::new(parameters, 0);
        for (number, test) in points(&configure(Strategy::Vpp, parameters, 0), 6000).enumerate() {
            assert_eq!(test, plain.next_test(), "test {number} at d = {dims}");
        }
    }
}

/// Among small integers many distances are equal, and tags must decide.
#[test]
fn vector_and_portable_kernels_agree_among_ties() {
    for (dims, most) in [(1, 9999), (2, 99), (3, 19), (6, 4), (10, 2), (20, 1), (40, 1)] {
        for strategy in [Strategy::Vpp, Strategy::Spread] {
            let mut config = config(strategy, 0, (0..dims).map(|_| Axis::int("", 0, most)));
            let vector = draw(&config, 3000);
            assert!(vector == draw(config.set_portable_kernels(true), 3000), "{strategy}, {dims}");
        }
    }
}

/// The plain transcription has no weights. But a filter stops `vpp` from searching ahead, and the
/// portable kernels use no sketches.
#[test]
fn searching_ahead_and_sketches_change_no_test_on_any_kind_of_axes() {
    let kinds: [fn(usize) -> vppart::Result<Axis>; 6] = [
        |_| Axis::real("", 0.0, 1.0),
        |at| Axis::real("", 0.0, 3f64.powi(at as i32 % 9)),
        |at| if at == 0 { Axis::category("", 2) } else { Axis::real("", 0.0, 1.0) },
        |at| if at % 2 == 0 { Axis::category("", 2 + at % 7) } else { Axis::int("", 0, 3) },
        |at| {
            if at % 3 == 0 {
                Axis::category("", 1 << (14 + at % 4))
            } else {
                Axis::real("", 0.0, 1.0)
            }
        },
        |at| Axis::category("", 2 + at % 3),
    ];
    for (dims, (seed, kind)) in [3, 9, 12, 40, 70]
        .into_iter()
        .flat_map(|dims| (0..).zip(kinds).map(move |kind| (dims, kind)))
    {
        for raw in [false, true] {
            let mut config = config(Strategy::Vpp, seed, (0..dims).map(kind));
            let fast = draw_and_observe(config.set_raw_distance(raw));
            let plain = draw_and_observe(config.set_portable_kernels(true).set_filter(|_| true));
            assert!(fast == plain, "kind {seed} at d = {dims}, raw: {raw}");
        }
    }
}

/// Tests from elsewhere come in the middle of the rounds that were searched, singly and then in bulk.
fn draw_and_observe(config: &Config) -> Vec<Vec<Value>> {
    let mut generator = Generator::new(config).unwrap();
    let mut elsewhere =
        Generator::new(config.clone().set_strategy(Strategy::Random).set_seed(99)).unwrap();
    let mut tests = Vec::new();
    for (drawn, observed) in [(300, 1), (77, 500), (400, 3), (723, 0)] {
        tests.extend((0..drawn).map(|_| generator.next_values().unwrap().to_vec()));
        (0..observed)
            .for_each(|_| generator.observe_values(elsewhere.next_values().unwrap()).unwrap());
    }
    tests
}
