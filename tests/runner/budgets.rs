//! How a run ends, and the protocol of ask and tell.

use std::{thread, time::Duration};

use super::*;

fn reals() -> Config {
    config(1, [Axis::real("x", 0.0, 1.0)])
}

#[test]
fn a_property_that_holds_is_run_on_the_generators_first_thousand_tests() {
    let (report, calls) = run(&reals(), |_| true).unwrap();
    assert_eq!(calls, support::draw(&reals(), 1000));
    assert!(report.passed() && report.input().is_none() && report.replay().is_none());
    assert_eq!((report.tests(), report.seed()), (1000, 1));
}

#[test]
fn a_small_domain_ends_the_run_early() {
    let report = report(&config(1, [Axis::int("n", 1, 10), Axis::category("c", 3)]), |_| true);
    assert_eq!((report.passed(), report.tests()), (true, 30));
    assert_eq!(json(&report)["ended_by"], "exhaustion");
}

#[test]
fn no_test_starts_after_the_time_limit() {
    let limit = Duration::from_millis(1);
    let report = report(reals().set_max_time(limit).unwrap(), |_| thread::sleep(limit));
    assert_eq!((report.passed(), report.tests()), (true, 1));
    assert_eq!(json(&report)["ended_by"], "time");
}

#[test]
fn a_time_limit_lifts_the_default_number_of_tests() {
    let mut runner = runner(reals().set_max_time(Duration::MAX).unwrap(), NAME, &[]).unwrap();
    for _ in 0..2000 {
        assert!(runner.ask().unwrap().is_some());
        runner.tell(true).unwrap();
    }
}

#[test]
fn shards_divide_the_tests() {
    let mut config = reals();
    config.set_max_tests(10).unwrap();
    let whole = run(&config, |_| true).unwrap().1;
    for (index, count) in [(0, 3), (1, 3), (2, 3), (15, 16)] {
        let share = run(config.set_shard(index, count).unwrap(), |_| true).unwrap().1;
        assert!(share.iter().eq(whole.iter().skip(index as usize).step_by(count as usize)));
    }
}

#[test]
fn discards_do_not_count_as_tests() {
    let half = |test: &[Value]| match test[0].to_f64() {
        ..0.5 => Outcome::Discarded,
        _ => Outcome::Passed,
    };
    let (report, calls) = run(&reals(), half).unwrap();
    let discarded = calls.iter().filter(|test| half(test) == Outcome::Discarded).count();
    assert_eq!((report.tests(), report.discards()), (1000, discarded as u64));
    assert_eq!(calls.len(), 1000 + discarded);
}

#[test]
fn discarding_everything_is_an_error_however_the_run_ends() {
    let mut timed = reals();
    timed.set_max_time(Duration::from_nanos(1)).unwrap();
    for config in [reals(), config(1, [Axis::int("n", 0, 9)]), timed] {
        let result = run(&config, |_| Outcome::Discarded);
        assert_error(result, ErrorKind::TooManyRejections, "discarded");
    }
}

#[test]
fn a_rare_precondition_works_once_the_ratio_is_raised() {
    let mut calls = 0;
    let mut rare = |_: &[Value]| {
        calls += 1;
        if calls % 500 == 0 { Outcome::Passed } else { Outcome::Discarded }
    };
    let mut config = reals();
    config.set_max_tests(50).unwrap();
    assert_error(run(&config, &mut rare), ErrorKind::TooManyRejections, "max_discard_ratio");
    assert_eq!(report(config.set_max_discard_ratio(500), rare).tests(), 50);
}

#[test]
fn a_filter_that_accepts_nothing_is_an_error() {
    for mut config in [reals(), config(1, [Axis::int("n", 0, 9)])] {
        let result = run(config.set_filter(|_| false), |_| true);
        assert_error(result, ErrorKind::TooManyRejections, "filter");
    }
}

#[test]
fn calls_out_of_turn_are_refused_and_disturb_nothing() {
    let mut runner = runner(&one_integer(), NAME, &[]).unwrap();
    assert_error(runner.tell(true), ErrorKind::InvalidArgument, "ask");
    assert_error(runner.report(), ErrorKind::InvalidArgument, "no report yet");
    let first = runner.ask().unwrap().unwrap().to_vec();
    assert_eq!(runner.ask().unwrap(), Some(&first[..]));
    assert_eq!(drive(runner, is_small).unwrap().1, run(&one_integer(), is_small).unwrap().1);
}

#[test]
fn a_run_that_is_interrupted_while_shrinking_reports_its_failure() {
    let mut runner = runner(&one_integer(), NAME, &[]).unwrap();
    let first = runner.ask().unwrap().unwrap().to_vec();
    runner.tell(false).unwrap();
    assert_eq!(runner.report().unwrap().input(), Some(&first[..]));
}

#[test]
fn zero_budgets_are_refused() {
    assert_error(reals().set_max_tests(0), ErrorKind::InvalidArgument, "max_tests is 0");
    assert_error(reals().set_max_time(Duration::ZERO), ErrorKind::InvalidArgument, "time limit");
}
