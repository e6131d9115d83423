//! Examples, notes, and draws that are made while a property runs.

use rand::{RngExt, seq::SliceRandom};
use vppart::{Config, Report, assume, draw, input::*, note, returned, rng};

use crate::{assert_says, auto, failure, report, seeded};

fn gap_is_small(config: &Config) -> Report {
    report(config, &integer("n", 0..1000), |n| {
        let below = draw(&integer("below", 0..=n));
        note(format!("the gap is {}", n - below));
        below < 7
    })
}

#[test]
fn a_late_draw_shrinks_and_is_shown_with_the_notes() {
    for config in (1..=5).flat_map(|seed| [seeded(seed), auto(seed)]) {
        let report = gap_is_small(&config);
        assert_says(&report, "  n = 7");
        assert_says(&report, "below = 7\n  the gap is 0\n");
        assert_eq!(report.text().matches("the gap is").count(), 1);
    }
}

#[test]
fn a_late_draw_is_stored_and_journalled() {
    let (folder, mut stores, mut journals) = (tempfile::tempdir().unwrap(), auto(1), auto(1));
    stores.set_failure_folder(folder.path()).unwrap();
    journals.set_journal(folder.path().join("journal")).unwrap();
    let first = gap_is_small(&stores);
    let again = gap_is_small(&stores);
    assert_eq!((again.tests(), again.replay()), (1, first.replay()));
    assert_eq!(gap_is_small(&journals).replay(), first.replay());
    assert_says(gap_is_small(&journals), "below = 7\n");
}

#[test]
fn a_first_late_draw_while_shrinking_leaves_only_that_input_out() {
    let n = integer("n", 0..1_000_000);
    let report = report(&auto(1), &n, |n| n < 101 || n < 103 && draw(&boolean("b")));
    assert_eq!(failure(&report, &n), 103);
    assert_says(report, "n = 103  (fails from 103 to 999999)");
}

#[test]
fn a_run_that_starts_anew_keeps_to_its_number_of_tests() {
    for (tests, workers) in [(1, 1), (20, 1), (1, 4), (20, 4)] {
        for mut config in (1..=4).flat_map(|seed| [seeded(seed), auto(seed)]) {
            config.set_max_tests(tests).unwrap().set_workers(workers).unwrap();
            let property = |_| assume(!draw(&any::<u32>("late")).is_multiple_of(3));
            let report = config.check_parallel("", any::<u32>("n"), property).unwrap();
            assert_eq!(report.tests(), tests, "{report}");
        }
    }
}

#[test]
fn a_generator_of_rand_shrinks() {
    for seed in 1..=5 {
        let late = report(&auto(seed), &boolean("b"), |_| {
            let roll = rng().random_range(0..100u32);
            note(format!("rolled {roll}"));
            roll < 42
        });
        assert_says(late, "rolled 42\n");
        let shuffled = composite("xs", |draw| {
            let mut xs: Vec<u8> = (0..draw.random_range(0..50)).collect();
            xs.shuffle(draw);
            Some(xs)
        });
        assert_eq!(failure(&report(&auto(seed), &shuffled, |xs| xs.len() < 5), &shuffled).len(), 5);
    }
}

#[test]
fn a_report_shows_a_call_that_changed_the_state_before_its_assume() {
    let add = command("add", any::<u8>("n"), |(system, model): &mut (u32, u32), n| {
        *system += 1;
        assume(n != 0);
        *model += 1;
    });
    let report = report(&auto(1), &program("calls", [add]), |calls| {
        calls.run(&mut (0, 0), |(system, model)| assert_eq!(system, model))
    });
    assert_says(report, "add(n = 0) (skipped, but may have changed the state)\n    add(n = 1)  <-");
}

#[test]
fn a_command_draws_from_the_state_and_may_skip_itself() {
    let erase = command("erase", (), |keys: &mut Vec<u8>, ()| {
        assume(!keys.is_empty());
        let key = draw(&choice("key", keys.clone()));
        assert!(!returned(key >= 42));
    });
    let calls = program("calls", [erase, command("insert", any::<u8>("key"), Vec::push)]);
    for config in (1..=5).flat_map(|seed| [seeded(seed), auto(seed)]) {
        let report = report(&config, &calls, |calls| calls.run(&mut Vec::new(), |_| {}));
        assert_says(
            &report,
            "calls =\n    insert(key = 42)\n    erase(key = 42) -> true  <- the test failed here\n",
        );
        assert_eq!(report.discards(), 0);
    }
}

#[test]
fn under_auto_a_refused_call_gives_way_to_an_enabled_one() {
    // Of ten commands, each state allows one.
    let step = |n: u32| {
        command(&format!("step{n}"), (), |count: &mut u32, ()| *count += 1)
            .when(move |count| count % 10 == n)
    };
    let calls = program("calls", (0..10).map(step));
    let report = report(&auto(1), &calls, |calls| calls.run(&mut 0, |&count| assert!(count < 30)));
    assert_eq!(report.text().matches("\n    step").count(), 30, "{report}");
    let mut count = 0;
    failure(&report, &calls).run(&mut count, |_| {});
    assert_eq!(count, 30);
}

#[test]
fn examples_run_first_and_are_reported_as_they_are() {
    let inputs =
        (any::<Vec<u8>>("xs"), integer("n", 0..10)).examples([(vec![], 1), (vec![5, 6], 77)]);
    let report = report(&auto(1), &inputs, |(_, n)| n < 10);
    assert_eq!((report.tests(), failure(&report, &inputs)), (2, (vec![5, 6], 77)));
    assert_says(report, "xs = [5, 6]");
}

#[test]
fn an_example_in_text_is_shrunk_and_a_wrong_one_is_named() {
    let (mut config, xs) = (auto(1), any::<Vec<u32>>("xs"));
    config.add_example("xs = [9, 48611, 9]").unwrap();
    let report = report(&config, &xs, |xs| !xs.contains(&48611));
    assert_eq!((report.tests(), failure(&report, &xs)), (1, vec![48611]));
    for wrong in ["ys = []", "xs = [", "xs = \"text\""] {
        let error = auto(1)
            .add_example(wrong)
            .and_then(|config| config.check("p", &xs, |_| true))
            .unwrap_err();
        assert_says(error, "xample");
    }
}
