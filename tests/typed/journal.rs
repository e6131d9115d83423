use std::{fs, path::Path};

use tempfile::TempDir;
use vppart::{Config, ErrorKind, Report, Result, input::*, label, target};

use crate::{assert_says, seeded};

/// The report, and how many calls it took.
fn run(mut config: Config, journal: &Path) -> Result<(Report, usize)> {
    let mut calls = 0;
    let report = config.set_journal(journal)?.check(
        "property",
        &(any::<Vec<u8>>("xs"), real("x", 0.0..1.0)),
        |(xs, x): (Vec<u8>, f64)| {
            calls += 1;
            label(if xs.is_empty() { "empty" } else { "not empty" });
            target(-(x - 0.3).abs());
            xs.len() < 3 || (x - 0.3).abs() > 1e-3
        },
    )?;
    Ok((report, calls))
}

#[test]
fn a_run_goes_on_from_wherever_its_journal_was_cut() {
    let folder = TempDir::new().unwrap();
    let file = folder.path().join("new/journal");
    let (whole, all_calls) = run(seeded(7), &file).unwrap();
    let (bytes, mut calls_before) = (fs::read(&file).unwrap(), all_calls);
    assert!(!whole.passed());
    for len in (0..60).chain((60..bytes.len()).step_by(bytes.len() / 60)).chain([bytes.len()]) {
        // After a power cut the rest may be zeros.
        fs::write(
            &file,
            [&bytes[..len], &[0; 99][..if len > 60 { len % 2 * 99 } else { 0 }]].concat(),
        )
        .unwrap();
        let (report, calls) = run(seeded(7), &file).unwrap();
        assert_eq!(report.json(), whole.json());
        assert!(calls <= calls_before && fs::read(&file).unwrap() == bytes, "cut at {len}");
        calls_before = calls;
    }
    assert_eq!(calls_before, 0);
}

#[test]
fn the_sample_still_opens_and_gives_its_seed() {
    let folder = TempDir::new().unwrap();
    let file = folder.path().join("journal");
    fs::copy("tests/samples/journal-v1.bin", &file).unwrap();
    let mut config = Config::new();
    config.set_max_shrink_calls(0);
    let (report, calls) = run(config, &file).unwrap();
    assert_eq!((report.seed(), report.passed(), calls), (7, false, 0));
    assert_says(&report, "outcomes from the journal");
}

#[test]
fn a_file_that_is_not_this_runs_journal_is_refused_and_left_alone() {
    let folder = TempDir::new().unwrap();
    let file = folder.path().join("journal");
    assert!(run(seeded(7), &file).is_ok());
    let mut damaged = fs::read(&file).unwrap();
    let refuses = |result: Result<Report>, words| {
        let error = result.unwrap_err();
        assert_says(&error, words);
        assert_eq!(error.kind(), ErrorKind::BadData);
    };
    refuses(run(seeded(8), &file).map(|(report, _)| report), "seed 7");
    refuses(
        seeded(7).set_journal(&file).unwrap().check("other", boolean("b"), |_| true),
        "another property",
    );
    assert_eq!(fs::read(&file).unwrap(), damaged);
    damaged[200] ^= 1;
    for (bytes, words) in
        [(&damaged[..], "damaged before its end"), (b"my notes", "some other file")]
    {
        fs::write(&file, bytes).unwrap();
        refuses(run(seeded(7), &file).map(|(report, _)| report), words);
        assert_eq!(fs::read(&file).unwrap(), bytes);
    }
}

#[test]
fn a_journal_of_other_inputs_is_refused_and_left_alone() {
    fn assert_refused<I: Inputs>(before: I, after: I) {
        let folder = TempDir::new().unwrap();
        let (file, mut config) = (folder.path().join("journal"), seeded(1));
        config.set_journal(&file).unwrap().set_max_tests(50).unwrap();
        assert!(config.check("", &before, |_| true).unwrap().passed());
        let bytes = fs::read(&file).unwrap();
        let error = config.check("", after, |_| true).unwrap_err();
        assert_says(&error, "inputs have changed");
        assert_eq!((error.kind(), fs::read(&file).unwrap()), (ErrorKind::BadData, bytes));
        assert_says(config.check("", &before, |_| false).unwrap(), "never called");
    }

    let list = |hi, most| vec_of("xs", integer("x", 0..hi), ..most);
    assert_refused(list(10, 20), list(100, 20));
    assert_refused(list(10, 2000), list(10, 3000));
    assert_refused(text_of("s", "ab", ..), text_of("s", "xy", ..));
    let modes = |last| choice("mode", ["read", last]);
    assert_refused(modes("write"), modes("erase"));
    assert_refused(vec_of("modes", modes("write"), ..), vec_of("modes", modes("erase"), ..));
}

#[cfg(target_os = "linux")]
#[test]
fn a_journal_in_use_is_refused_in_the_same_process_too() {
    let folder = TempDir::new().unwrap();
    let (file, mut config) = (folder.path().join("journal"), seeded(1));
    config.set_journal(&file).unwrap().set_max_tests(2).unwrap();
    let second = || config.check("", boolean("b"), |_| true);
    let first = config.check("", boolean("b"), |_| {
        // To close any descriptor of a file drops the lock of the process.
        fs::read(&file).unwrap();
        assert_says(second().unwrap_err(), "in use by another run");
    });
    assert!(first.unwrap().passed() && second().is_ok());
}
