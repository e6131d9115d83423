//! What a pass says on standard error, and the variables that cause it.

use std::{fs, process, time::Duration};

use tempfile::TempDir;
use vppart::{Config, forall, input::*};

use crate::{assert_says, report, run_ignored, seeded, text_of};

#[test]
#[ignore = "other tests run it"]
fn passes() {
    Config::new().set_max_tests(50).unwrap().forall(integer("n", 0..1000), |_| true);
}

#[test]
fn forall_says_where_it_tested_less_than_it_seems_to() {
    let errors = |variables: &[_]| {
        let output = run_ignored("notices::passes", variables);
        assert!(output.status.success());
        text_of(output.stderr)
    };
    assert_eq!(errors(&[]), "");
    assert_eq!(errors(&[("VPPART_REPEATABLE", "on"), ("VPPART_TESTS", "60")]), "");
    for (variable, value, words) in [
        ("VPPART_FUZZER_INPUT", "Cargo.toml", "Only the fuzzer's input \"Cargo.toml\" ran"),
        ("VPPART_REPLAY", "v1:0000000000000000:1", "is set, but for another property"),
        ("VPPART_TESTS", "3", "allowed 3 tests, where the code asks for 50"),
        ("VPPART_SEED", "1", "the older strategy \"spread\""),
    ] {
        let errors = errors(&[(variable, value)]);
        assert_says(&errors, "vppart: notice for \"typed::notices::passes\": ");
        assert_says(&errors, words);
    }
}

#[test]
fn a_time_limit_that_cuts_a_number_of_tests_short_gets_a_notice() {
    let mut config = Config::new();
    config.set_max_time(Duration::from_nanos(1)).unwrap();
    assert_eq!(report(&config, &any::<u32>("n"), |_| true).notices().count(), 0);
    let cut = report(config.set_max_tests(9).unwrap(), &any::<u32>("n"), |_| true);
    assert!(cut.notices().eq(["The time ran out after 1 of 9 tests."]));
    assert_says(cut.json(), r#""notices":[{"kind":"fewer_tests","text":"The time ran out"#);
}

#[test]
fn a_filter_with_no_axis_to_look_at_is_not_passed_over() {
    let check =
        |filter: fn(&[_]) -> bool| seeded(1).set_filter(filter).check("", text("s", ..), drop);
    assert_says(check(|_| true).unwrap(), "filter had no effect");
    assert_says(check(|_| false).unwrap_err(), "Input::filter");
    assert_says(check(|test| test[0].to_f64() > 0.0).unwrap_err(), "Input::filter");
}

#[test]
fn a_repeatable_check_takes_its_seed_from_its_name() {
    let run = |name| Config::new().set_repeatable(true).check(name, any::<u32>("n"), drop).unwrap();
    let (first, again, other) = (run("one"), run("one"), run("other"));
    assert!(first.text() == again.text() && first.seed() != other.seed());
    // A seed that kept it to an older strategy would have had a notice.
    assert_eq!(first.notices().count(), 0);
    let seeded = seeded(first.seed()).check("one", any::<u32>("n"), drop).unwrap();
    assert_eq!(seeded.text(), first.text());
}

#[test]
#[ignore = "other tests run it"]
fn exits_from_7_on() {
    forall(integer("n", 0..1000), |n| {
        if n >= 7 {
            process::exit(3);
        }
    });
}

#[cfg(unix)]
#[test]
fn the_environment_isolates_a_check_and_keeps_its_failures() {
    let folder = TempDir::new().unwrap();
    let keeping = ("VPPART_FAILURE_FOLDER", folder.path().to_str().unwrap());
    let run = |isolation| {
        run_ignored("notices::exits_from_7_on", &[("VPPART_ISOLATION", isolation), keeping])
    };
    assert_eq!(run("off").status.code(), Some(3));
    assert_says(text_of(run("on").stderr), "n = 7");
    assert_eq!(fs::read_dir(folder.path()).unwrap().count(), 1);
    assert_says(text_of(run("2.5s").stderr), "on a past failure");
    assert_says(text_of(run("sometimes").stderr), "must be on, off, or a timeout");
}

#[cfg(unix)]
#[test]
#[ignore = "the next test runs it"]
fn passes_only_in_its_own_thread() {
    let (host, thread) = (process::id(), std::thread::current().id());
    let mut config = Config::new();
    config.set_isolation(Some(Duration::from_secs(60))).unwrap().set_workers(4).unwrap();
    let is_here = |_| (process::id(), std::thread::current().id()) == (host, thread);
    assert!(config.check_parallel("", any::<u32>("n"), is_here).unwrap().passed());
}

#[cfg(unix)]
#[test]
fn the_environment_brings_an_isolated_check_back_to_its_caller() {
    let run = |variables| run_ignored("notices::passes_only_in_its_own_thread", variables);
    assert!(!run(&[]).status.success());
    let output = run(&[("VPPART_ISOLATION", "off")]);
    assert!(output.status.success());
    assert_says(text_of(output.stderr), "VPPART_ISOLATION is off");
}
