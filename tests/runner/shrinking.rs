//! What a failure shrinks to, from wherever it is first found.

use std::time::Duration;

use proptest::{prop_assert, prop_assert_eq, proptest};

use super::*;

const SEEDS: u64 = 10;

/// Runs with several seeds, and without probes too, since they often land on the answer.
#[track_caller]
fn assert_shrinks(mut config: Config, fails: impl Fn(&[f64]) -> bool, simplest: &[f64]) {
    config.set_max_tests(100_000).unwrap().set_capacity(0).unwrap();
    for seed in 0..SEEDS {
        config.set_seed(seed).set_probes(seed % 2 == 0);
        let report = report(&config, |test| !fails(&numbers(test)));
        assert_eq!(report.input().map(numbers).as_deref(), Some(simplest), "{report}");
    }
}

fn ints(count: usize, lo: i64, hi: i64) -> Config {
    config(0, (0..count).map(|_| Axis::int("", lo, hi)))
}

fn reals(count: usize, lo: f64, hi: f64) -> Config {
    config(0, (0..count).map(|_| Axis::real("", lo, hi)))
}

#[test]
fn values_go_to_zero_or_the_nearer_bound() {
    let axes = [
        Axis::int("", -9, 9),
        Axis::int("", 5, 90),
        Axis::int("", -90, -5),
        Axis::real("", -1.0, 1.0),
        Axis::real("", 0.125, 9.0),
        Axis::real("", -9.0, -2.5),
        Axis::log("", 1e-6, 1e6),
        Axis::category("", 7),
    ];
    assert_shrinks(config(0, axes), |_| true, &[0.0, 5.0, -5.0, 0.0, 0.125, -3.0, 1e-6, 0.0]);
}

#[test]
fn the_positive_of_two_equally_simple_values_wins() {
    assert_shrinks(ints(1, -1000, 1000), |x| x[0].abs() >= 77.0, &[77.0]);
    assert_shrinks(ints(1, -1000, 1000), |x| x[0] <= -77.0, &[-77.0]);
}

#[test]
fn reals_become_short_decimals() {
    assert_shrinks(reals(1, 0.0, 1.0), |x| x[0] > 0.637, &[0.7]);
    assert_shrinks(reals(1, 0.0, 1.0), |x| (0.6371..0.6389).contains(&x[0]), &[0.638]);
    assert_shrinks(reals(1, -1e5, 1e5), |x| x[0] >= 4242.0, &[4242.0]);
    assert_shrinks(reals(1, -f64::MAX, f64::MAX), |x| (x[0] * x[0]).is_infinite(), &[2e154]);
    assert_shrinks(config(0, [Axis::log("", 1e-30, 1.0)]), |x| x[0] > 3.3e-12, &[4e-12]);
}

#[test]
fn periodic_failures_reach_their_first_period() {
    assert_shrinks(ints(1, 0, 1_000_000), |x| x[0] % 7.0 == 3.0, &[3.0]);
    assert_shrinks(ints(1, 0, 1_000_000), |x| x[0] % 100.0 == 99.0, &[99.0]);
}

#[test]
fn tied_axes_shrink_together() {
    assert_shrinks(ints(2, 0, 200), |x| x[0] == x[1] && x[0] >= 10.0, &[10.0, 10.0]);
    assert_shrinks(ints(2, 0, 1000), |x| x[0] + x[1] > 1500.0, &[501.0, 1000.0]);
    assert_shrinks(ints(2, 0, 200), |x| x[0] - x[1] == 17.0, &[17.0, 0.0]);
}

#[test]
fn the_filter_holds_for_every_call() {
    let valid = |test: &[Value]| test[0].to_f64() % 5.0 == 0.0 && test[1].to_f64() > 0.25;
    for seed in 0..SEEDS {
        let mut config = config(seed, [Axis::int("n", 0, 10_000), Axis::real("x", 0.0, 1.0)]);
        let (report, calls) = run(config.set_filter(valid), is_small).unwrap();
        assert!(calls.iter().all(|test| valid(test)));
        assert_eq!(numbers(report.input().unwrap()), [4245.0, 0.3]);
    }
}

#[test]
fn a_discarded_input_is_never_the_one_reported() {
    let odd_only = |test: &[Value]| match test[0].to_f64() % 2.0 {
        0.0 => Outcome::Discarded,
        _ => is_small(test).into(),
    };
    assert_eq!(report(&one_integer(), odd_only).input(), Some(&[Value::Int(4243)][..]));
}

#[test]
fn nan_is_reported_only_where_it_matters() {
    let with_nan = |name| {
        let mut axis = Axis::real(name, 0.0, 1.0)?;
        axis.add_interest(Value::Real(f64::NAN))?;
        Ok(axis)
    };
    let report = report(&config(1, ["x", "y"].map(with_nan)), |test| !test[0].to_f64().is_nan());
    assert_eq!(format!("{:?}", numbers(report.input().unwrap())), "[NaN, 0.0]");
}

#[test]
fn the_calls_after_a_failure_keep_to_their_limit() {
    for limit in [0, 1, 5, 9, 20, 50] {
        let mut config = config(1, (0..8).map(|_| Axis::int("", 0, 10_000)));
        let (report, calls) = run(config.set_max_shrink_calls(limit), is_small).unwrap();
        assert!(calls.len() as u64 <= report.tests() + limit);
        assert!(!is_small(report.input().unwrap()));
        assert_eq!(report.text().contains("cut short"), limit > 0, "{report}");
    }
}

#[test]
fn shrinking_keeps_to_its_time_limit() {
    let mut config = one_integer();
    let report = report(config.set_max_shrink_time(Duration::from_nanos(1)).unwrap(), is_small);
    assert_says(report.text(), "Shrinking was cut short");
}

#[test]
fn a_failure_that_does_not_repeat_is_flaky_and_is_reported_as_found() {
    // The longest streak outlasts the first repeats, and ends while the input is being shrunk.
    for streak in [1, 2, 7] {
        let mut call = 0;
        let (report, calls) = run(&one_integer(), |_| {
            call += 1;
            !(10..10 + streak).contains(&call)
        })
        .unwrap();
        assert!(report.flaky() && !report.passed() && report.extent(0).is_none());
        assert_eq!(report.input(), Some(&calls[9][..]));
        assert_says(report.text(), "flaky");
    }
}

proptest! {
    #![proptest_config(support::cases(64))]

    #[test]
    fn thresholds_of_wide_integers_are_exact(seed: u64, threshold in i64::MIN / 2..i64::MAX / 2) {
        let config = config(seed, [Axis::int("n", i64::MIN, i64::MAX)]);
        let report = report(&config, |test| match test[0] {
            Value::Int(n) if threshold < 0 => n > threshold,
            Value::Int(n) => n < threshold,
            _ => unreachable!(),
        });
        prop_assert_eq!(report.input(), Some(&[Value::Int(threshold)][..]));
    }

    #[test]
    fn scattered_failures_end_at_a_failing_input_and_stay_in_range(seed: u64, rarity in 2..50_u32) {
        let holds = |test: &[Value]| {
            !crc32fast::hash(format!("{seed}{test:?}").as_bytes()).is_multiple_of(rarity)
        };
        let config = config(seed, support::mixed_axes());
        let (report, calls) = run(&config, holds).unwrap();
        prop_assert!(!holds(report.input().unwrap()) && !report.flaky());
        for test in calls.iter().map(|test| numbers(test)) {
            prop_assert!((-3.0..7.0).contains(&test[0]) && (1e-6..1e6).contains(&test[1]));
            prop_assert!(test[2].abs() <= 50.0 && test[3] <= 2_f64.powi(40) && test[4] < 5.0);
        }
    }
}
