//! Passing tests a second beside proptest, and how the cost of a list grows with its length.

use std::{cell::Cell, hint::black_box, time::Instant};

use proptest::{
    collection::vec,
    strategy::Strategy,
    test_runner::{self, TestRunner},
};
use vppart::{Config, input::*};

const TESTS: u32 = 50_000;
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
    config.set_seed(1).set_max_tests(tests.into()).unwrap();
    pace(|count| assert!(config.check("", input, |value| count(size(value))).unwrap().passed()))
}

fn theirs<S: Strategy>(strategy: S, size: fn(S::Value) -> usize) -> Pace {
    let config =
        test_runner::Config { cases: TESTS, failure_persistence: None, ..Default::default() };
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
        |mean| theirs(vec(proptest::num::i32::ANY, sizes(mean)), |xs| xs.len()),
    );
    // Quicker than proptest's own strings, which come from a regular expression.
    let strings = |mean| vec(proptest::char::any(), sizes(mean)).prop_map(String::from_iter);
    compare(
        "`String`",
        || ours(&texts, TESTS, |s| s.chars().count()),
        |mean| theirs(strings(mean), |s| s.chars().count()),
    );

    println!(
        "\n| Elements | µs a passing test | ms to shrink a failure | Calls |\n|--:|--:|--:|--:|"
    );
    for len in [1000, 10_000] {
        let xs = vec_of("xs", any::<i32>("x"), len..=len);
        let best = (0..ROUNDS).map(|_| ours(&xs, 200, |xs| xs.len()).0).fold(0.0, f64::max);
        let (mut calls, mut config) = (0, Config::new());
        let shrink = |_| {
            let start = Instant::now();
            calls = 0;
            let report = config.set_seed(1).check("", &xs, |xs| {
                calls += 1;
                xs[len / 2..].iter().all(|&x| x < 1000)
            });
            assert!(!report.unwrap().passed());
            start.elapsed()
        };
        let quickest = (0..ROUNDS).map(shrink).min().unwrap();
        println!("| {len} | {:.0} | {:.1} | {calls} |", 1e6 / best, 1e3 * quickest.as_secs_f64());
    }
}
