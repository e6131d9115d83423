use std::{
    sync::{
        Barrier,
        atomic::{AtomicUsize, Ordering::Relaxed},
    },
    time::Duration,
};

use vppart::{Axis, Case, Config, ErrorKind, Runner, assume, input::*, label};

use crate::{assert_says, seeded};

/// At any number of threads and of processes.
#[track_caller]
pub fn assert_same_report<I: Inputs + Sync>(
    base: &Config,
    inputs: I,
    property: impl Fn(I::Values) -> bool + Sync,
) {
    let alone = base.check("", &inputs, &property).unwrap();
    for (workers, is_isolated) in [(2, false), (7, false), (1, cfg!(unix)), (3, cfg!(unix))] {
        let mut config = base.clone();
        config
            .set_workers(workers)
            .unwrap()
            .set_isolation(is_isolated.then_some(Duration::from_secs(60)))
            .unwrap();
        let report = config.check_parallel("", &inputs, &property).unwrap();
        assert_eq!(
            (report.text(), report.json()),
            (alone.text(), alone.json()),
            "{workers} workers"
        );
    }
}

#[test]
fn a_seed_gives_one_report_at_any_number_of_workers() {
    for seed in 1..=3 {
        assert_same_report(
            &seeded(seed),
            (integer("a", 0..10_000), real("x", 0.0..1.0)),
            |(a, x)| {
                assume(a % 5 != 0);
                !((4242..5000).contains(&a) && x > 0.7)
            },
        );
        assert_same_report(&seeded(seed), (any::<Vec<i32>>("xs"), any::<u8>("n")), |(xs, n)| {
            label(format!("{}", xs.len() / 10));
            xs.iter().filter(|&&x| x > i32::from(n)).count() < 20 || n < 3
        });
    }
    // Many edits of so small a set come to one input.
    for seed in 1..=6 {
        let inputs = (set_of("keys", integer("key", 0..10), 2..=5), any::<Vec<Option<u8>>>("xs"));
        assert_same_report(&seeded(seed), inputs, |(_, xs)| xs.len() <= 6);
    }
    assert_same_report(&seeded(1), any::<Option<bool>>("b"), |_| true);
    assert_same_report(&seeded(1), text("s", ..), |_| true);
    assert_same_report(seeded(1).set_max_failures(3).unwrap(), any::<Vec<u8>>("xs"), |xs| {
        assert!(!xs.contains(&200));
        xs.len() < 100
    });
}

#[test]
fn all_workers_run_at_once() {
    let (meeting, calls) = (Barrier::new(5), AtomicUsize::new(0));
    let report = seeded(1).set_workers(5).unwrap().set_max_tests(50).unwrap().check_parallel(
        "",
        any::<u32>("n"),
        |_| {
            calls.fetch_add(1, Relaxed);
            meeting.wait();
        },
    );
    assert_eq!((report.unwrap().tests(), calls.into_inner()), (50, 50));
}

/// Runs all that is in flight together, and tells it last to first. Returns the rounds too.
fn in_rounds(workers: usize) -> (String, usize) {
    let mut config = seeded(1);
    for name in ["a", "b", "c"] {
        config.add_axis(Axis::int(name, 0, 10_000).unwrap()).unwrap();
    }
    let mut runner = Runner::new(config.set_workers(workers).unwrap(), "").unwrap();
    for rounds in 0.. {
        let cases: Vec<Case> = std::iter::from_fn(|| runner.ask_case().unwrap()).collect();
        assert!(cases.len() <= workers);
        if cases.is_empty() {
            return (runner.report().unwrap().text().into(), rounds);
        }
        for case in cases.into_iter().rev() {
            let holds = case.values()[1].to_f64() < 9000.0;
            runner.tell_case(case, holds).unwrap();
        }
    }
    unreachable!()
}

#[test]
fn shrinking_and_explaining_use_the_workers_and_outcomes_come_in_any_order() {
    let (alone, together) = (in_rounds(1), in_rounds(8));
    assert_eq!(together.0, alone.0);
    assert!(together.1 * 3 < alone.1, "{} rounds against {}", together.1, alone.1);
}

#[test]
fn a_failure_that_waits_for_an_earlier_test_is_not_lost() {
    let mut config = seeded(1);
    config.add_axis(Axis::int("n", 0, 10_000).unwrap()).unwrap().set_workers(4).unwrap();
    let mut runner =
        Runner::new(config.set_max_time(Duration::from_millis(300)).unwrap(), "").unwrap();
    let [first, second] = [(); 2].map(|()| runner.ask_case().unwrap().unwrap());
    runner.tell_case(second, Err::<(), _>("too late")).unwrap();
    assert_says(&runner, "Meanwhile a later test failed");
    assert!(runner.ask_case().unwrap().is_none(), "no test after a failure is worth running");
    std::thread::sleep(Duration::from_millis(300));
    runner.tell_case(first, true).unwrap();
    assert_eq!(runner.report().unwrap().cause(), Some("too late"));
}

#[test]
fn a_closure_that_threads_cannot_share_is_refused() {
    let error = seeded(1).set_workers(2).unwrap().check("", boolean("b"), |_| true).unwrap_err();
    assert_says(&error, "check_parallel");
    assert_eq!(error.kind(), ErrorKind::InvalidArgument);
}

#[test]
fn a_runner_refuses_the_case_of_another() {
    let mut config = seeded(1);
    config.add_axis(Axis::int("n", 0, 99).unwrap()).unwrap();
    let [mut one, mut other] = [(); 2].map(|()| Runner::new(&config, "").unwrap());
    let (own, foreign) = (one.ask_case().unwrap().unwrap(), other.ask_case().unwrap().unwrap());
    assert_says(one.tell_case(foreign, true).unwrap_err(), "not one that this runner has");
    one.tell_case(own, true).unwrap();
}
