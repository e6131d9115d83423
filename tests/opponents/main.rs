//! The strategies that the paper compares with pick exactly what their plain versions pick.

mod partitions;
mod plain;
mod plain_partitions;
#[path = "../support/mod.rs"]
mod support;

use plain::{DfFscs, LimBal, below};
use proptest::prelude::*;
use support::{
    cases, config, draw, draw_reals, mixed_axes,
    plain::{Candidates, Parameters, Point, nearest, stream},
    take, unit_cube,
};
use vppart::{Axis, Config, ErrorKind, Forget, Generator, Strategy};

fn setup(strategy: Strategy, seed: u64, dims: usize, candidates: usize) -> (Config, Candidates) {
    let mut config = unit_cube(strategy, seed, dims);
    config.set_candidates(candidates).unwrap();
    (config, Candidates::new(Parameters { dims, candidates, fanout: 3, leaf_capacity: 10 }, seed))
}

fn point(test: &[f64]) -> Point {
    test.iter().map(|x| (x * 2f64.powi(31)) as u32).collect()
}

fn points(config: &Config, tests: usize) -> impl Iterator<Item = Point> {
    draw_reals(config, tests).into_iter().map(|test| point(&test))
}

proptest! {
    #![proptest_config(cases(64))]

    #[test]
    fn the_exact_searches_give_identical_tests(
        seed: u64, reals in 0..13usize, kinds in 0..32u32, candidates in 1..16usize,
        raw: bool, wrap_around: bool, observing: bool,
    ) {
        let mixed = mixed_axes().into_iter().enumerate().filter(|(kind, _)| kinds >> kind & 1 == 1);
        let mut config = unit_cube(Strategy::Random, seed, if kinds % 2 == 0 { reals } else { 0 });
        for axis in mixed.map(|(_, axis)| axis).chain([Axis::int("", 0, 3)]) {
            config.add_axis(axis.unwrap()).unwrap();
        }
        config.set_raw_distance(raw).set_wrap_around(wrap_around);
        config.set_candidates(candidates).unwrap();
        let suite = draw(config.clone().set_seed(!seed), if observing { 120 } else { 0 });
        let mut run = |strategy| {
            let mut generator = Generator::new(config.set_strategy(strategy)).unwrap();
            let mut tests = Vec::new();
            for batch in suite.chunks(30) {
                batch.iter().for_each(|test| generator.observe_values(test).unwrap());
                tests.extend(take(&mut generator, 30));
            }
            [tests, take(&mut generator, 400)]
        };
        let fscs = run(Strategy::Fscs);
        prop_assert_eq!(&run(Strategy::KdfcNaive), &fscs);
        prop_assert_eq!(&run(Strategy::KdfcSemibal), &fscs);
    }

    #[test]
    fn the_exact_searches_agree_in_the_unit_cube(seed: u64, dims in 1..=11usize, wrap_around: bool) {
        let run = |strategy| draw(unit_cube(strategy, seed, dims).set_wrap_around(wrap_around), 500);
        let fscs = run(Strategy::Fscs);
        prop_assert_eq!(&run(Strategy::KdfcNaive), &fscs);
        prop_assert_eq!(&run(Strategy::KdfcSemibal), &fscs);
    }

    #[test]
    fn limbal_is_the_published_search(seed: u64, dims in 1..=12usize, k in 1..12usize) {
        let (config, mut candidates) = setup(Strategy::KdfcLimbal, seed, dims, k);
        let mut plain = LimBal::default();
        for test in points(&config, 500) {
            prop_assert_eq!(&test, &candidates.farthest(|candidate| plain.min_distance(candidate)));
            plain.insert(test);
        }
    }

    #[test]
    fn forgetting_is_brute_force_over_what_remains(
        seed: u64, dims in 1..=12usize, k in 1..12usize, memory in 1..110usize, random: bool,
    ) {
        let (mut config, mut candidates) = setup(Strategy::Forgetting, seed, dims, k);
        config.set_forgetting(memory, if random { Forget::Random } else { Forget::Oldest }).unwrap();
        let (mut remembered, mut choices) = (Vec::new(), stream(seed, 2));
        for (earlier, test) in points(&config, 300).enumerate() {
            prop_assert_eq!(&test, &candidates.farthest(|candidate| nearest(&remembered, candidate)));
            remembered.push(test);
            if earlier >= memory && random {
                remembered.swap_remove(below(&mut choices, earlier + 1).min(memory));
            } else if earlier >= memory {
                remembered.remove(0);
            }
        }
    }

    #[test]
    fn df_fscs_is_brute_force_over_what_is_in_sight(
        seed: u64, dims in prop_oneof![1..=3usize, 1..=8usize], k in 1..12usize, crowd in 0..60u32,
    ) {
        let (config, mut candidates) = setup(Strategy::DfFscs, seed, dims, k);
        let (mut generator, mut plain) = (Generator::new(&config).unwrap(), DfFscs::new(stream(seed, 2)));
        let mut test = vec![0.0; dims];
        for step in 0..crowd {
            test.fill(0.5 + f64::from(step) / 512.0);
            generator.observe(&test).unwrap();
            plain.insert(point(&test));
        }
        for _ in 0..300 {
            generator.next_test(&mut test).unwrap();
            prop_assert_eq!(point(&test), candidates.farthest(|candidate| plain.min_distance(candidate)));
            plain.insert(point(&test));
        }
    }

    /// Every cell of the first grid is then adjacent to every other.
    #[test]
    fn df_fscs_sees_across_the_ends_when_distances_wrap(seed: u64, dims in 2..=5usize) {
        let tests = 3usize.pow(dims as u32);
        let run = |strategy| draw(unit_cube(strategy, seed, dims).set_wrap_around(true), tests);
        prop_assert_eq!(run(Strategy::DfFscs), run(Strategy::Fscs));
    }

    #[test]
    fn vector_and_portable_kernels_agree(seed: u64, dims in 1..=8usize, mixed: bool, raw: bool) {
        use Strategy::{ArtDc, DfFscs, Dmart, Forgetting, KdfcLimbal, KdfcNaive, Mart};
        for strategy in [KdfcNaive, KdfcLimbal, Forgetting, DfFscs, ArtDc, Mart, Dmart] {
            let mut config =
                if mixed { config(strategy, seed, mixed_axes()) } else { unit_cube(strategy, seed, dims) };
            let vector = draw(config.set_raw_distance(raw), 200);
            prop_assert_eq!(vector, draw(config.set_portable_kernels(true), 200));
        }
    }
}

/// On an x86-64 the portable kernel is the general one, which is all that an unoptimised build has.
#[test]
fn every_tuned_kernel_gives_the_tests_of_the_general_one() {
    let strategies = |dims| Strategy::all().filter(move |&s| s != Strategy::DfFscs || dims <= 8);
    for dims in (1..=11).chain([16, 17, 24, 25, 32, 33, 48, 49, 64, 65]) {
        for strategy in strategies(dims) {
            for last in [Axis::int("", 0, 999), Axis::category("", 1000)] {
                let mut config = unit_cube(strategy, 0, dims - 1);
                let tuned = draw(config.add_axis(last.unwrap()).unwrap(), 200);
                let general = draw(config.set_portable_kernels(true), 200);
                assert!(tuned == general, "{strategy}, d = {dims}");
            }
        }
    }
}

#[test]
fn df_fscs_refuses_more_varying_axes_than_its_grid_serves() {
    let mut config = unit_cube(Strategy::DfFscs, 1, 8);
    config.add_axis(Axis::int("constant", 7, 7).unwrap()).unwrap();
    assert!(Generator::new(&config).is_ok());

    config.add_axis(Axis::int("ninth", 0, 1).unwrap()).unwrap();
    let error = Generator::new(&config).unwrap_err();
    assert_eq!(error.kind(), ErrorKind::InvalidArgument);
    assert!(error.to_string().contains("at most 8 axes that vary, and there are 9"), "{error}");
}
