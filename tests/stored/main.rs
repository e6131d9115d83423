//! What release 1.2 stores must open, whole, in every later one, and so must the fuzzers' files of 1.1.
//!
//! If one of these tests fails, the code is wrong. Add to tests/samples, but never edit it. No sample
//! holds a test that a strategy chose, so `auto` stays free to change.

#![allow(clippy::undocumented_unsafe_blocks, reason = "every call keeps the header's contract")]

#[path = "../support/c.rs"]
mod c;
mod check;
mod fuzzer_v1;
mod property;

use std::{env, fs, path::Path, process::Command};

use check::{Check, sample};
use property::{FAILING_LEVEL, PLAIN_LEVEL, VALUES};
use serde_json::Value as Json;
use tempfile::TempDir;
use vppart::ffi::*;

/// The folder that the property has within a failure folder or a corpus.
const FOLDER: &str = "74199b992688dd45";

fn failure_file() -> String {
    fs::read_to_string(sample("release-1.2/failure.txt")).unwrap()
}

/// A check whose past failures are the sample's input at each of these levels in turn.
fn with_levels(scratch: &Path, levels: &[i64]) -> Check {
    let folder = scratch.join("failures");
    fs::create_dir_all(folder.join(FOLDER)).unwrap();
    for &level in levels {
        let text = failure_file().replace("level = 7", &format!("level = {level}"));
        let end = text.find("(drawn)").filter(|_| level == PLAIN_LEVEL).unwrap_or(text.len());
        fs::write(folder.join(FOLDER).join(format!("{level}.txt")), &text[..end]).unwrap();
    }
    property::check().with(vppart_config_set_failure_folder, &folder)
}

const LEVELS: [i64; 3] = [1, 2, FAILING_LEVEL];

#[test]
fn the_failure_file_gives_its_values() {
    let scratch = TempDir::new().unwrap();
    let (report, tests) = with_levels(scratch.path(), &[FAILING_LEVEL]).run();
    assert_eq!((report["ended_by"].as_str(), &*tests[0]), (Some("past_failure"), VALUES));
}

#[test]
fn the_corpus_gives_its_values() {
    let scratch = TempDir::new().unwrap();
    fs::create_dir(scratch.path().join(FOLDER)).unwrap();
    for file in fs::read_dir(sample("release-1.2/corpus").join(FOLDER)).unwrap().map(Result::unwrap)
    {
        fs::copy(file.path(), scratch.path().join(FOLDER).join(file.file_name())).unwrap();
    }
    let (_, tests) = property::check().with(vppart_config_set_corpus, scratch.path()).run();
    assert_eq!(tests[0], VALUES.replace("level 7", "level 2"));
}

#[test]
#[ignore = "the next test runs it"]
fn replays() {
    let (report, tests) = property::check().run();
    assert_eq!((report["ended_by"].as_str(), &*tests[0]), (Some("replay"), VALUES));
}

#[test]
fn the_replay_line_gives_its_values() {
    let line = fs::read_to_string(sample("release-1.2/replay.txt")).unwrap();
    let mut command = Command::new(env::current_exe().unwrap());
    command.args(["--ignored", "--exact", "replays"]).env("VPPART_REPLAY", line);
    let output = String::from_utf8(command.output().unwrap().stdout).unwrap();
    assert!(output.contains("1 passed"), "{output}");
}

#[test]
fn the_json_report_keeps_every_field() {
    let (scratch, stored) = (TempDir::new().unwrap(), sample("release-1.2/report.json"));
    let stored = serde_json::from_slice(&fs::read(stored).unwrap()).unwrap();
    assert_keeps(&with_levels(scratch.path(), &LEVELS).run().0, &stored, "");
}

/// Fields may be added.
fn assert_keeps(today: &Json, stored: &Json, field: &str) {
    match (today, stored) {
        (Json::Object(today), Json::Object(stored)) => {
            stored.iter().for_each(|(name, value)| assert_keeps(&today[name], value, name));
        }
        (Json::Array(today), Json::Array(stored)) if today.len() == stored.len() => {
            today.iter().zip(stored).for_each(|(today, stored)| assert_keeps(today, stored, field));
        }
        _ => assert_eq!(today, stored, "{field}"),
    }
}

/// The tests that ran in spite of the journal. The report must be that of a run with none.
fn resumed(journal: &str, levels: &[i64]) -> Vec<String> {
    let [scratch, other] = [(); 2].map(|()| TempDir::new().unwrap());
    let copy = scratch.path().join("journal");
    fs::copy(sample("release-1.2").join(journal), &copy).unwrap();
    let (report, tests) =
        with_levels(scratch.path(), levels).with(vppart_config_set_journal, &copy).run();
    assert_eq!(report, with_levels(other.path(), levels).run().0);
    tests
}

#[test]
fn the_journal_gives_its_outcomes_with_their_late_draws_and_notes() {
    // The first test with a notice is never kept.
    assert_eq!(resumed("journal.bin", &LEVELS), [VALUES.replace("level 7", "level 1")]);
}

#[test]
fn the_journal_with_a_fingerprint_knows_its_draws() {
    assert_eq!(resumed("journal-fingerprint.bin", &[PLAIN_LEVEL]), [""; 0]);
}

#[test]
fn the_fuzzers_file_gives_its_values() {
    let file = sample("release-1.2/fuzzer.bin");
    let (_, tests) = property::check().with(vppart_config_set_fuzzer_input, &file).run();
    assert_eq!(tests[0], property::FUZZERS_VALUES);
}

/// Writes to target/tmp/samples. The failure files are in its folder `scratch`.
#[test]
#[ignore = "it makes new samples, for a release that changes a format"]
fn writes_samples() {
    let out = Path::new(env!("CARGO_TARGET_TMPDIR")).join("samples");
    _ = fs::remove_dir_all(&out);
    let check = |name, levels| with_levels(&out.join("scratch").join(name), levels);
    let journalled =
        |name, levels| check(name, levels).with(vppart_config_set_journal, &out.join(name));
    let (json, _) = journalled("journal.bin", &LEVELS).run_for_text();
    let report: Json = serde_json::from_str(&json).unwrap();
    fs::write(out.join("report.json"), json + "\n").unwrap();
    let line = report["failure"]["replay"].as_str().unwrap();
    fs::write(out.join("replay.txt"), format!("{line}\n")).unwrap();
    journalled("journal-fingerprint.bin", &[PLAIN_LEVEL]).run();
    check("corpus", &LEVELS[1..]).with(vppart_config_set_corpus, &out.join("corpus")).run();
}
