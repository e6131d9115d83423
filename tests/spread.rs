//! What `spread` and `sobol` promise: evenness, no repeats, filters and steering.

mod support;

use std::collections::HashSet;

use support::{config, draw, draw_reals, take, unit_cube};
use vppart::{Axis, Config, ErrorKind, Generator, Strategy, Value};

/// Draws until the generator is exhausted, and returns the tests as integers.
fn exhaust(generator: &mut Generator) -> Vec<Vec<i64>> {
    let mut tests = Vec::new();
    loop {
        match generator.next_values() {
            Ok(test) => tests.push(test.iter().map(|value| value.to_f64() as i64).collect()),
            Err(error) => {
                assert_eq!(error.kind(), ErrorKind::Exhausted, "{error}");
                return tests;
            }
        }
    }
}

fn distinct(tests: &[Vec<i64>]) -> usize {
    tests.iter().collect::<HashSet<_>>().len()
}

fn finite(seed: u64) -> Config {
    let axes = [
        Axis::int("a", -6, 6),
        Axis::real("constant", 5.0, 5.0),
        Axis::category("c", 3),
        Axis::uint("u", 10, 50),
    ];
    config(Strategy::Spread, seed, axes)
}

#[test]
fn spread_is_the_default() {
    let mut default = Config::new();
    default.set_seed(7).add_axis(Axis::real("", 0.0, 1.0).unwrap()).unwrap();
    assert_eq!(draw(&default, 100), draw(&unit_cube(Strategy::Spread, 7, 1), 100));
}

#[test]
fn a_finite_domain_is_run_exactly_once() {
    for seed in 0..10 {
        let mut generator = Generator::new(finite(seed).set_probes(seed % 2 == 0)).unwrap();
        let tests = exhaust(&mut generator);
        assert_eq!([tests.len(), distinct(&tests)], [13 * 3 * 41; 2]);
        assert!(exhaust(&mut generator).is_empty());
    }
    for size in (1..40).chain([200_000]) {
        let line = config(Strategy::Spread, 1, [Axis::int("", 1, size)]);
        let tests = exhaust(&mut Generator::new(&line).unwrap());
        assert_eq!([tests.len(), distinct(&tests)], [size as usize; 2]);
    }
}

#[test]
fn a_finite_domain_skips_what_is_invalid_or_observed() {
    let mut config = finite(3);
    config.set_filter(|test| test[0].to_f64() < 0.0);
    let mut generator = Generator::new(&config).unwrap();
    for u in 10..=50 {
        generator.observe(&[-1.0, 5.0, 2.0, f64::from(u)]).unwrap();
    }
    let tests = exhaust(&mut generator);
    assert_eq!([tests.len(), distinct(&tests)], [(6 * 3 - 1) * 41; 2]);
    assert!(tests.iter().all(|test| test[0] < 0 && (test[0], test[2]) != (-1, 2)));
}

/// Pearson's statistic over its mean under random testing, for cells that are equally likely.
fn unevenness(cells: impl Iterator<Item = usize>, count: usize) -> f64 {
    let mut tally = vec![0.0; count];
    cells.for_each(|cell| tally[cell] += 1.0);
    let expected = tally.iter().sum::<f64>() / count as f64;
    tally.iter().map(|n| (n - expected).powi(2) / expected).sum::<f64>() / (count - 1) as f64
}

/// Four standard errors below random testing's unevenness.
fn clearly_even(count: usize) -> f64 {
    1.0 - 4.0 * (2.0 / (count - 1) as f64).sqrt()
}

#[test]
fn sobol_puts_one_point_in_every_elementary_box() {
    for seed in 0..4 {
        let tests = draw_reals(&unit_cube(Strategy::Sobol, seed, 40), 1024);
        for axis in 0..40 {
            assert_eq!(unevenness(tests.iter().map(|t| (t[axis] * 1024.0) as usize), 1024), 0.0);
        }
        for across in (0..=10).map(|bits| 1 << bits) {
            let up = 1024 / across;
            let cell =
                |t: &Vec<f64>| (t[0] * across as f64) as usize * up + (t[1] * up as f64) as usize;
            assert_eq!(unevenness(tests.iter().map(cell), 1024), 0.0);
        }
    }
}

#[test]
fn sobol_goes_on_past_sixteen_bits() {
    let tests = draw_reals(&unit_cube(Strategy::Sobol, 0, 3), 1 << 18);
    for axis in 0..3 {
        let cells = tests.iter().map(|test| (test[axis] * f64::from(1 << 18)) as usize);
        assert_eq!(unevenness(cells, 1 << 18), 0.0);
    }
}

#[test]
fn filtered_tests_are_valid_and_even_over_the_valid_region() {
    for strategy in [Strategy::Spread, Strategy::Sobol] {
        let mut config = unit_cube(strategy, 5, 2);
        config.set_probes(false).set_filter(|test| test[0].to_f64() < test[1].to_f64());
        let tests = draw_reals(&config, 3000);
        assert!(tests.iter().all(|test| test[0] < test[1]));
        // The 190 squares of a grid that lie wholly above the diagonal.
        let squares =
            tests.iter().map(|test| ((test[0] * 20.0) as usize, (test[1] * 20.0) as usize));
        let cells = squares.filter(|(x, y)| x < y).map(|(x, y)| y * (y - 1) / 2 + x);
        assert!(unevenness(cells, 190) < clearly_even(190), "{strategy}");
    }
}

#[test]
fn every_strategy_and_its_probes_obey_the_filter() {
    for strategy in Strategy::all() {
        let mut config = unit_cube(strategy, 5, 3);
        let valid = |test: &[Value]| test[0].to_f64() + test[2].to_f64() > 1.2;
        config.set_probes(true).set_filter(valid);
        assert!(draw(&config, 500).iter().all(|test| valid(test)), "{strategy}");
    }
}

#[test]
fn observed_tests_steer_spread_away() {
    for (observed, drawn_first) in [(1000, 0), (1024, 0), (4096, 0), (2000, 100)] {
        let mut generator =
            Generator::new(unit_cube(Strategy::Spread, 9, 2).set_probes(false)).unwrap();
        take(&mut generator, drawn_first);
        for test in draw_reals(&unit_cube(Strategy::Sobol, 1, 2), observed) {
            generator.observe(&[test[0] / 2.0, test[1]]).unwrap();
        }
        let tests = take(&mut generator, observed / 4);
        let covered = tests.iter().filter(|test| test[0].to_f64() < 0.5).count();
        assert!(covered * 20 <= tests.len(), "{covered} of {} in the covered half", tests.len());
    }
}

#[test]
fn wrap_around_removes_the_pull_of_the_boundary() {
    const TESTS: usize = 2000;
    for strategy in [Strategy::Vpp, Strategy::Fscs] {
        let outer_excess = |wrap_around| {
            let tests = draw_reals(unit_cube(strategy, 2, 10).set_wrap_around(wrap_around), TESTS);
            let outer = tests.iter().flatten().filter(|x| !(0.25..0.75).contains(*x)).count();
            let coordinates = (10 * TESTS) as f64;
            (outer as f64 - coordinates / 2.0) / (coordinates / 4.0).sqrt()
        };
        assert!(outer_excess(false) > 4.0 && outer_excess(true).abs() < 4.0, "{strategy}");
    }
}
