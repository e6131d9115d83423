//! Passing tests a second beside proptest.

use std::{cell::Cell, hint::black_box, time::Instant};

use proptest::{
    collection::vec,
    strategy::Strategy,
    test_runner::{self, TestRunner},
};
use vppart::{Config, input::*};

const TESTS: u32 = 50_000;
const BLOCK: usize = 1 << 16;
const ROUNDS: usize = 7;

/// Tests a second, and their mean size.
type Pace = (f64, f64);

fn pace(run: impl FnOnce(&dyn Fn(usize))) -> Pace {
    let (start, tests, total) = (Instant::now(), Cell::new(0), Cell::new(0));
    run(&|size| {
        tests.set(tests.get() + 1);
        total.set(total.get() + black_box(size));
    });
    (
        f64::from(tests.get()) / start.elapsed().as_secs_f64(),
        total.get() as f64 / f64::from(tests.get()),
    )
}

fn ours<T: std::fmt::Debug>(input: &Input<T>, tests: u32, size: fn(T) -> usize) -> Pace {
    let mut config = Config::new();
    config.set_repeatable(true).set_max_tests(tests.into()).unwrap();
    pace(|count| assert!(config.check("", input, |value| count(size(value))).unwrap().passed()))
}

fn theirs<S: Strategy>(strategy: S, cases: u32, size: fn(S::Value) -> usize) -> Pace {
    let config = test_runner::Config { cases, failure_persistence: None, ..Default::default() };
    let test = |count: &dyn Fn(usize), value| {
        count(size(value));
        Ok(())
    };
    pace(|count| TestRunner::new(config).run(&strategy, |value| test(count, value)).unwrap())
}

/// The tools take turns, and each counts with its best round. `rival` is given our mean size.
fn compare(what: &str, ours: impl Fn() -> Pace, rival: impl Fn(f64) -> Pace) {
    let rounds: Vec<_> = (0..ROUNDS).map(|_| ours()).map(|ours| [ours, rival(ours.1)]).collect();
    let [ours, rival] = [0, 1].map(|tool| {
        rounds.iter().map(|round| round[tool]).max_by(|a, b| a.0.total_cmp(&b.0)).unwrap()
    });
    println!(
        "| {what} | {:.1}, {:.1} | {:.0} | {:.0} | {:.2} |",
        ours.1,
        rival.1,
        ours.0,
        rival.0,
        ours.0 / rival.0
    );
}

fn main() {
    println!("| Input | Mean sizes | vppart | proptest | Ratio |\n|---|--:|--:|--:|--:|");
    let (numbers, texts) = (any::<Vec<i32>>("xs"), any::<String>("s"));
    let sizes = |mean: f64| 0..=(2.0 * mean).round() as usize;
    compare(
        "`Vec<i32>`",
        || ours(&numbers, TESTS, |xs| xs.len()),
        |mean| theirs(vec(proptest::num::i32::ANY, sizes(mean)), TESTS, |xs| xs.len()),
    );
    // Quicker than proptest's own strings, which come from a regular expression.
    let strings = |mean| vec(proptest::char::any(), sizes(mean)).prop_map(String::from_iter);
    compare(
        "`String`",
        || ours(&texts, TESTS, |s| s.chars().count()),
        |mean| theirs(strings(mean), TESTS, |s| s.chars().count()),
    );
    let block = bytes("block", BLOCK..=BLOCK);
    compare(
        "64 KiB of bytes",
        || ours(&block, 200, |bytes| bytes.len()),
        |_| theirs(vec(proptest::num::u8::ANY, BLOCK), 200, |bytes| bytes.len()),
    );
}
