//! How much faster workers make a run, of a property that waits and of one that computes.

use std::{
    hint::black_box,
    thread,
    time::{Duration, Instant},
};

use vppart::{Config, input::any};

fn seconds(workers: usize, is_isolated: bool, work: fn()) -> f64 {
    let mut config = Config::new();
    config.set_seed(1).set_max_tests(200).unwrap().set_workers(workers).unwrap();
    config.set_isolation(is_isolated.then_some(Duration::from_secs(60))).unwrap();
    let start = Instant::now();
    assert!(config.check_parallel("", any::<f64>("x"), |_| work()).unwrap().passed());
    start.elapsed().as_secs_f64()
}

fn main() {
    let cores = thread::available_parallelism().map_or(1, usize::from);
    let wait: fn() = || thread::sleep(Duration::from_millis(10));
    let compute: fn() = || _ = black_box((0..3_000_000_u64).fold(0, |sum, n| black_box(sum ^ n)));
    println!("| A test | Workers | Threads | Processes |\n|---|--:|--:|--:|");
    for (what, work, workers) in [("waits 10 ms", wait, 8), ("computes", compute, cores)] {
        let best = |workers, is_isolated| {
            (0..3).map(|_| seconds(workers, is_isolated, work)).fold(f64::MAX, f64::min)
        };
        let [threads, processes] = [false, cfg!(unix)]
            .map(|is_isolated| best(1, is_isolated) / best(workers, is_isolated));
        println!("| {what} | {workers} | {threads:.2} | {processes:.2} |");
    }
}
