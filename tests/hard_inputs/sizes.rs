//! Histories that make a naive index deep or slow.
//!
//! Nothing here is timed. A quadratic cost would be some 10^11 steps for each strategy, which no
//! test run sits through, and recursion as deep as the history would overflow the small stack.

use std::{collections::HashSet, thread};

use vppart::{Axis, ErrorKind, Generator, Strategy};

use crate::support::{config, draw, take, unit_cube};

const MILLION: u32 = 1_000_000;

fn on_a_small_stack(test: impl Fn(Strategy) + Sync) {
    for strategy in Strategy::all() {
        let builder = thread::Builder::new().name(strategy.to_string()).stack_size(64 << 10);
        thread::scope(|scope| drop(builder.spawn_scoped(scope, || test(strategy)).unwrap()));
    }
}

#[test]
fn two_booleans_can_be_drawn_for_ever() {
    on_a_small_stack(|strategy| {
        let config = config(strategy, 1, [Axis::int("", 0, 1), Axis::category("", 2)]);
        let (mut generator, mut tally) = (Generator::new(&config).unwrap(), [0; 4]);
        for _ in 0..MILLION {
            match generator.next_values() {
                Ok(test) => tally[(2.0 * test[0].to_f64() + test[1].to_f64()) as usize] += 1,
                Err(error) => assert_eq!(error.kind(), ErrorKind::Exhausted),
            }
        }
        if matches!(strategy, Strategy::Spread | Strategy::Hunt | Strategy::Auto) {
            return assert_eq!(tally, [1; 4]);
        }
        let (mean, deviation) =
            (f64::from(MILLION) / 4.0, (f64::from(MILLION) * 3.0 / 16.0).sqrt());
        assert!(tally.iter().all(|&n| (f64::from(n) - mean).abs() < 4.0 * deviation), "{tally:?}");
    });
}

/// These compare a candidate with the whole history, by definition.
fn scans_everything(strategy: Strategy) -> bool {
    matches!(strategy, Strategy::Fscs | Strategy::Mart)
}

/// Draws a test after every `interval` observed ones, and many more at the end. None may repeat.
fn observe_a_million(strategy: Strategy, interval: u32, value: impl Fn(u32) -> f64) {
    let mut generator = Generator::new(&unit_cube(strategy, 1, 1)).unwrap();
    let mut drawn = HashSet::new();
    for number in 1..=MILLION {
        generator.observe(&[value(number)]).unwrap();
        if number % interval == 0 {
            drawn.insert(generator.next_values().unwrap()[0].to_f64().to_bits());
        }
    }
    let more = if scans_everything(strategy) { 100 } else { 50_000 };
    drawn.extend(take(&mut generator, more).iter().map(|test| test[0].to_f64().to_bits()));
    assert_eq!(drawn.len(), (MILLION / interval) as usize + more);
}

fn ascending(number: u32) -> f64 {
    f64::from(number) / f64::from(MILLION + 1)
}

#[test]
fn a_million_observed_tests_in_ascending_order() {
    on_a_small_stack(|strategy| observe_a_million(strategy, MILLION, ascending));
}

#[test]
fn a_million_observed_tests_all_the_same() {
    on_a_small_stack(|strategy| observe_a_million(strategy, MILLION, |_| 0.25));
}

/// The draws keep an index from loading the suite in one go.
#[test]
fn a_million_observed_tests_in_ascending_order_between_draws() {
    on_a_small_stack(|strategy| {
        let interval = if scans_everything(strategy) { 10_000 } else { 20 };
        observe_a_million(strategy, interval, ascending);
    });
}

#[test]
fn every_setting_works_at_its_limits() {
    on_a_small_stack(|strategy| {
        let most_axes = if strategy == Strategy::DfFscs { 8 } else { 1024 };
        let limits = [
            (most_axes, 10, 3, 10, 100),
            (2, 4096, 3, 10, 30),
            (2, 1, 2, 1, 1500),
            (2, 10, 2, 1024, 1500),
            (2, 10, 1025, 1024, 1500),
        ];
        for (axes, candidates, fanout, leaf_capacity, tests) in limits {
            let mut config = unit_cube(strategy, 1, axes);
            config.set_candidates(candidates).unwrap().set_capacity(0).unwrap();
            config.set_fanout(fanout).unwrap().set_leaf_capacity(leaf_capacity).unwrap();
            let tests = draw(&config, tests);
            assert!(tests.iter().flatten().all(|value| (0.0..1.0).contains(&value.to_f64())));
            assert!(tests.windows(2).all(|pair| pair[0] != pair[1]));
        }
    });
}
