//! Saving a generator, and sharing a run among workers.

mod support;

use proptest::prelude::*;
use support::{cases, config, draw, mixed_axes, take, unit_cube};
use vppart::{Axis, Config, ErrorKind, Generator, Strategy, Value};

fn any_strategy() -> impl proptest::strategy::Strategy<Value = Strategy> {
    proptest::sample::select(Strategy::all().collect::<Vec<_>>())
}

fn valid(test: &[Value]) -> bool {
    test[0].to_f64() < 4.0
}

fn mixed(strategy: Strategy, seed: u64, filtered: bool) -> Config {
    let mut config = config(strategy, seed, mixed_axes());
    if filtered {
        config.set_filter(valid);
    }
    config
}

proptest! {
    #![proptest_config(cases(128))]

    #[test]
    fn a_loaded_generator_goes_on_where_it_stopped(
        strategy in any_strategy(), seed: u64, filtered: bool, probes: bool, raw: bool,
        shards in 1..4u32, history in prop::collection::vec((0..60usize, 0..30usize), 0..4),
    ) {
        let mut config = mixed(strategy, seed, filtered);
        config.set_probes(probes).set_raw_distance(raw).set_shard(shards - 1, shards).unwrap();
        config.set_candidates(7).unwrap().set_leaf_capacity(6).unwrap();
        let mut original = Generator::new(&config).unwrap();
        let mut elsewhere = Generator::new(&mixed(Strategy::Random, !seed, false)).unwrap();
        for (drawn, observed) in history {
            take(&mut original, drawn);
            for test in take(&mut elsewhere, observed) {
                original.observe_values(&test).unwrap();
            }
        }
        let bytes = original.save().unwrap();
        let mut loaded = Generator::load(&mixed(Strategy::Random, 0, filtered), &bytes).unwrap();
        prop_assert_eq!(loaded.save().unwrap(), bytes);
        prop_assert_eq!(take(&mut loaded, 100), take(&mut original, 100));
    }

    #[test]
    fn shards_together_are_the_single_run(
        strategy in any_strategy(), seed: u64, filtered: bool, count in 1..6u32,
    ) {
        let mut config = mixed(strategy, seed, filtered);
        let whole = draw(&config, 40 * count as usize);
        for index in 0..count {
            let share = whole.iter().skip(index as usize).step_by(count as usize);
            prop_assert!(share.eq(&draw(config.set_shard(index, count).unwrap(), 40)));
        }
    }
}

#[test]
fn shards_of_a_finite_domain_run_each_test_once() {
    let mut config = config(Strategy::Spread, 1, [Axis::int("", 0, 99)]);
    let mut tests = Vec::new();
    for index in 0..7 {
        let mut generator = Generator::new(config.set_shard(index, 7).unwrap()).unwrap();
        while let Ok(test) = generator.next_values() {
            tests.push(test[0].to_f64() as i64);
        }
    }
    tests.sort_unstable();
    assert!(tests.into_iter().eq(0..100));
}

#[test]
fn shards_need_a_seed() {
    let mut config = Config::new();
    config.add_axis(Axis::int("", 0, 9).unwrap()).unwrap().set_shard(0, 2).unwrap();
    assert!(Generator::new(&config).unwrap_err().to_string().contains("seed"));
}

fn saved(config: &Config) -> Vec<u8> {
    let mut generator = Generator::new(config).unwrap();
    take(&mut generator, 50);
    generator.observe(&[0.25, 0.5]).unwrap();
    generator.save().unwrap()
}

fn refusal(config: &Config, bytes: &[u8]) -> String {
    let error = Generator::load(config, bytes).unwrap_err();
    assert_eq!(error.kind(), ErrorKind::BadData, "{error}");
    error.to_string()
}

#[test]
fn any_damage_is_refused() {
    let config = unit_cube(Strategy::Spread, 1, 2);
    let bytes = saved(&config);
    for at in 0..bytes.len() {
        refusal(&config, &bytes[..at]);
        let mut damaged = bytes.clone();
        damaged[at] ^= 1 << (at % 8);
        let reason = if at < 8 { "not a saved generator" } else { "checksum" };
        assert!(refusal(&config, &damaged).contains(reason));
    }
}

#[test]
fn another_domain_or_filter_is_refused_with_the_reason() {
    let square = || unit_cube(Strategy::Spread, 1, 2);
    let with_second = |axis| config(Strategy::Spread, 1, [Axis::real("", 0.0, 1.0), axis]);
    let bytes = saved(&square());
    assert!(refusal(&unit_cube(Strategy::Spread, 1, 3), &bytes).contains("has 2 axes"));
    assert!(refusal(&with_second(Axis::int("n", 0, 1)), &bytes).contains("another kind"));
    assert!(refusal(&with_second(Axis::real("y", 0.0, 2.0)), &bytes).contains("from 0.0 to 1.0"));
    assert!(refusal(square().set_filter(|_| true), &bytes).contains("no filter"));
    assert!(refusal(square().set_shard(1, 2).unwrap(), &bytes).contains("shard 0 of 1"));
    Generator::load(&with_second(Axis::real("renamed", 0.0, 1.0)), &bytes).unwrap();

    let bytes = saved(square().set_filter(|test| test[0].to_f64() < 0.5));
    assert!(refusal(&square(), &bytes).contains("had a filter"));
    assert!(refusal(square().set_filter(|_| true), &bytes).contains("other tests"));
}

#[test]
fn a_run_that_the_filter_stopped_goes_on_once_the_limit_is_raised() {
    for strategy in Strategy::all() {
        let mut config = unit_cube(strategy, 1, 2);
        config.set_filter(|test| (test[0].to_f64() * 1e9).fract() < 0.1);
        let mut stopped = Generator::new(config.set_max_attempts(50).unwrap()).unwrap();
        let drawn = (0..10_000).position(|_| stopped.next_values().is_err()).unwrap();
        config.set_max_attempts(10_000).unwrap();
        let mut resumed = Generator::load(&config, &stopped.save().unwrap()).unwrap();
        assert_eq!(take(&mut resumed, 50), draw(&config, drawn + 50)[drawn..], "{strategy}");
    }
}

/// Far enough for `random` to jump where it otherwise steps, and past several doublings of capacity.
#[test]
fn passing_over_tests_comes_to_where_drawing_them_does() {
    const TESTS: u32 = 30_000;
    for strategy in [Strategy::Random, Strategy::Sobol, Strategy::Spread, Strategy::Vpp] {
        for probes in [false, true] {
            let mut config = unit_cube(strategy, 1, 5);
            config.set_probes(probes).set_capacity(100).unwrap();
            let mut whole = Generator::new(&config).unwrap();
            take(&mut whole, TESTS as usize);
            let mut loaded = Generator::load(&config, &whole.save().unwrap()).unwrap();
            let expected = take(&mut whole, 100);
            assert_eq!(take(&mut loaded, 100), expected, "{strategy}");
            let mut shard = Generator::new(config.set_shard(0, TESTS).unwrap()).unwrap();
            assert_eq!(take(&mut shard, 2)[1], expected[0], "{strategy}");
        }
    }
}
