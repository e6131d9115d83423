//! Filters that accept little or nothing.

use std::sync::{
    Arc,
    atomic::{AtomicBool, AtomicU64, Ordering::Relaxed},
};

use vppart::{Axis, ErrorKind, Generator, Strategy, Value};

use crate::support::{config, draw, unit_cube};

#[test]
fn a_filter_that_accepts_nothing_is_reported_after_one_round_of_attempts() {
    for strategy in Strategy::all() {
        for axis in [Axis::real("", 0.0, 1.0), Axis::uint("", 0, u64::MAX), Axis::int("", 0, 1)] {
            let calls = Arc::new(AtomicU64::new(0));
            let counter = Arc::clone(&calls);
            let mut config = config(strategy, 1, [axis]);
            config.set_filter(move |_| {
                counter.fetch_add(1, Relaxed);
                false
            });
            let error = Generator::new(&config).unwrap().next_values().unwrap_err();
            assert_eq!(error.kind(), ErrorKind::TooManyRejections, "{strategy}: {error}");
            assert!(
                error.to_string().contains("acceptance rate of 0.0000% (0 of 10000)"),
                "{error}"
            );
            // These first try special tests, or the emptiest cell.
            let aimed = match strategy {
                Strategy::Hunt | Strategy::Auto => 16,
                Strategy::ArtDc | Strategy::Dmart => 32,
                _ => 0,
            };
            assert_eq!(calls.load(Relaxed), 10_000 + aimed, "{strategy}");
        }
    }
}

#[test]
fn a_filter_that_accepts_one_in_ten_thousand_works_once_the_limit_is_raised() {
    let rare = |test: &[Value]| (test[0].to_f64() * 1e12) as u64 % 10_000 == 1;
    for strategy in Strategy::all() {
        let mut config = unit_cube(strategy, 1, 2);
        let mut generator = Generator::new(config.set_filter(rare)).unwrap();
        let error = (0..100).find_map(|_| generator.next_values().err()).unwrap();
        assert_eq!(error.kind(), ErrorKind::TooManyRejections, "{strategy}: {error}");
        assert!(error.to_string().contains("raise max_attempts"), "{error}");

        config.set_max_attempts(1_000_000).unwrap();
        assert!(draw(&config, 10).iter().all(|test| rare(test)), "{strategy}");
    }
}

#[test]
fn a_draw_that_the_filter_fails_does_not_disturb_the_sequence() {
    for strategy in Strategy::all() {
        let closed = Arc::new(AtomicBool::new(false));
        let gate = Arc::clone(&closed);
        let mut config = unit_cube(strategy, 1, 2);
        config.set_probes(false).set_max_attempts(100).unwrap();
        config.set_filter(move |test| !gate.load(Relaxed) && test[0].to_f64() < 0.5);

        let (mut generator, mut tests) = (Generator::new(&config).unwrap(), Vec::new());
        let mut failures = 0;
        for _ in 0..200 {
            closed.store(true, Relaxed);
            // A strategy may still hold candidates that were accepted earlier.
            let early = generator.next_values().map(<[_]>::to_vec);
            closed.store(false, Relaxed);
            failures += usize::from(early.is_err());
            tests.push(early.unwrap_or_else(|_| generator.next_values().unwrap().to_vec()));
        }
        assert!(failures > 0, "{strategy}");
        assert_eq!(tests, draw(&config, 200), "{strategy}");
    }
}
