//! `vpp` and `fscs` find a block of failures in as many tests as the paper reports.

mod support;

use rand_xoshiro::{
    Xoshiro256PlusPlus,
    rand_core::{Rng, SeedableRng},
};
use support::unit_cube;
use vppart::{Generator, Strategy};

const PAPER: &str = include_str!("../evaluation/study/paper/f-ratio.csv");
const PAPER_RUNS: f64 = 3000.0;
const RUNS: u64 = 1000;
const FAILURE_RATE: f64 = 0.01;
const DIMENSIONS: [usize; 4] = [1, 2, 5, 10];
/// All eight comparisons together stay within this many standard errors 99 times in 100.
const CRITICAL_Z: f64 = 3.23;

fn published(strategy: Strategy, dims: usize) -> f64 {
    let column = PAPER.lines().next().unwrap().split(',').position(|name| name == strategy.name());
    let start = format!("block,{dims},{FAILURE_RATE},");
    let row = PAPER.lines().find(|row| row.starts_with(&start)).unwrap();
    row.split(',').nth(column.unwrap()).unwrap().parse().unwrap()
}

/// The tests up to the first in a random cube, over the number that random testing expects.
fn f_ratio(strategy: Strategy, dims: usize, seed: u64) -> f64 {
    let side = FAILURE_RATE.powf(1.0 / dims as f64);
    let mut random = Xoshiro256PlusPlus::seed_from_u64(seed);
    let corners = (0..dims).map(|_| random.next_u64() as f64 / 2f64.powi(64) * (1.0 - side));
    let block = Vec::from_iter(corners.map(|corner| corner..corner + side));
    let mut config = unit_cube(strategy, seed, dims);
    let mut generator = Generator::new(config.set_capacity(256).unwrap()).unwrap();
    let fails = |_: &u32| {
        let test = generator.next_values().unwrap();
        test.iter().zip(&block).all(|(value, span)| span.contains(&value.to_f64()))
    };
    f64::from((1..).find(fails).unwrap()) * FAILURE_RATE
}

fn agrees_with_the_paper(strategy: Strategy) {
    for dims in DIMENSIONS {
        let ratios = Vec::from_iter((0..RUNS).map(|seed| f_ratio(strategy, dims, seed)));
        let (runs, paper) = (RUNS as f64, published(strategy, dims));
        let mean = ratios.iter().sum::<f64>() / runs;
        let variance = ratios.iter().map(|x| (x - mean).powi(2)).sum::<f64>() / (runs - 1.0);
        // The paper gives no variance, but has ours if the two agree.
        let z = (mean - paper) / (variance / runs + variance / PAPER_RUNS).sqrt();
        println!("{strategy}, d = {dims}: {mean:.3} against the paper's {paper:.3}, z = {z:.2}");
        assert!(z.abs() < CRITICAL_Z);
    }
}

#[test]
fn vpp_agrees_with_the_paper() {
    agrees_with_the_paper(Strategy::Vpp);
}

#[test]
fn fscs_agrees_with_the_paper() {
    agrees_with_the_paper(Strategy::Fscs);
}
