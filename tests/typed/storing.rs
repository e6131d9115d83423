use std::{
    collections::BTreeMap,
    fs,
    path::{Path, PathBuf},
    process::Command as Process,
};

use tempfile::TempDir;
use vppart::{Config, ErrorKind, Report, Result, input::*};

use crate::{assert_says, failure, report, sample, seeded};

type Row = (&'static str, Option<i64>, f32);
type Values = (Vec<Row>, u8, BTreeMap<String, Vec<u8>>);

fn inputs(modes: [&'static str; 2]) -> impl Inputs<Values = Values> {
    let row = tuple_of("row", (choice("mode", modes), any("id"), any("weight")));
    (
        vec_of("rows", row, ..),
        any("level"),
        map_of("files", text("name", ..), bytes("data", ..), ..),
    )
}

const MODES: [&str; 2] = ["read", "read and write"];

fn holds((rows, level, files): Values) -> bool {
    !(rows.iter().any(|row| row.0 != "read" && row.1 < Some(-2) && row.1.is_some())
        && level > 0
        && files.iter().any(|(name, data)| !name.is_empty() && !data.is_ascii()))
}

fn keeping(folder: &Path) -> Config {
    let mut config = seeded(1);
    config.set_failure_folder(folder).unwrap();
    config
}

fn only_file(folder: &Path) -> PathBuf {
    let entries = |folder: &Path| {
        fs::read_dir(folder).unwrap().map(|entry| entry.unwrap().path()).collect::<Vec<_>>()
    };
    let [file] = &entries(&entries(folder)[0])[..] else { panic!("there is not exactly one file") };
    file.clone()
}

/// The report of a run that finds `text` as a past failure, and its first input.
fn run_on<I: Inputs>(inputs: &I, text: &str) -> Result<(Report, I::Values)> {
    let (folder, mut first) = (TempDir::new().unwrap(), None);
    assert!(!report(keeping(folder.path()).set_max_shrink_calls(0), inputs, |_| false).passed());
    fs::write(only_file(folder.path()), text).unwrap();
    let report = keeping(folder.path())
        .set_max_tests(1)?
        .check("property", inputs, |values| _ = first.get_or_insert(values))?;
    Ok((report, first.unwrap()))
}

const FILE: &str = include_str!("../samples/failures-v2/drawn.txt");

fn shrunk() -> Values {
    (vec![("read and write", Some(-3), 0.0)], 1, [("a".into(), vec![128])].into())
}

#[test]
fn a_file_has_the_input_as_a_person_would_write_it() {
    let folder = TempDir::new().unwrap();
    assert_eq!(
        failure(&report(&keeping(folder.path()), &inputs(MODES), holds), &inputs(MODES)),
        shrunk()
    );
    assert_eq!(fs::read_to_string(only_file(folder.path())).unwrap(), FILE);
    assert_says(report(&keeping(folder.path()), &inputs(MODES), holds), "failed on a past failure");
    only_file(folder.path());
}

#[test]
fn a_file_follows_labels_and_opens_as_people_edit_it() {
    assert_eq!(run_on(&inputs(["read and write", "read"]), FILE).unwrap().1, shrunk());
    let edited = "\u{feff}VPPART failure 2\r\nFILES = {'\\u{61}' : b'\\x80',}  # mine\r\nlevel=1\r\nrows = [\r\n  # the row\r\n  (“Read And\u{a0}Write”, some(−3), 0),\r\n]\u{1a}";
    assert_eq!(run_on(&inputs(MODES), edited).unwrap().1, shrunk());
}

#[test]
fn every_input_comes_back_from_its_file() {
    let tree = || {
        recursive(
            "tree",
            one_of(
                "leaf",
                [
                    text("text", ..),
                    any::<Option<Option<bool>>>("none").map(|x| format!("{x:?}")),
                    choice("n", [2, 1, 0]).map(|n| n.to_string()),
                ],
            ),
            |tree| {
                map_of("a map", any::<i64>("key"), tree, ..)
                    .map(|map| map.iter().map(|(key, tree)| format!("<{key}:{tree}>")).collect())
            },
        )
    };
    let inputs = || (tree(), any::<(Vec<f64>, Vec<f32>, u64)>("numbers"), bytes("b", ..));
    for (place, expected) in sample(inputs(), 150).into_iter().enumerate() {
        let (folder, mut calls) = (TempDir::new().unwrap(), 0..);
        assert!(
            !report(keeping(folder.path()).set_max_shrink_calls(0), &inputs(), |_| calls.next()
                != Some(place))
            .passed()
        );
        let again = report(keeping(folder.path()).set_max_shrink_calls(0), &inputs(), |_| false);
        assert_says(&again, "on a past failure");
        assert_eq!(format!("{:?}", failure(&again, &inputs())), format!("{expected:?}"));
    }
}

#[test]
fn a_file_that_no_longer_fits_is_skipped_and_a_damaged_one_is_an_error() {
    let xs = vec_of("xs", integer("x", 0..10), 1..3);
    for stale in ["[10]", "[]", "[1, 2, 3]", "\"a\"", "[1.5]", "[[1]]"] {
        assert_says(
            run_on(&xs, &format!("vppart failure 2\nxs = {stale}")).unwrap().0,
            "Skipped 1 past failure",
        );
    }
    let deep = "[".repeat(100_000);
    for (damaged, words) in [
        ("[1", "is missing"),
        ("[1]]", "\"]\" is not"),
        ("\"\\q\"", "is not understood"),
        ("", "is missing"),
        (&deep, "256 spans deep"),
    ] {
        let error = run_on(&xs, &format!("vppart failure 2\nxs = {damaged}")).unwrap_err();
        assert_says(&error, words);
        assert_eq!(error.kind(), ErrorKind::BadData);
    }
}

#[test]
fn the_report_for_programs_has_each_value_and_its_draws() {
    let report = report(&seeded(1), &inputs(MODES), holds);
    let json: serde_json::Value = serde_json::from_str(report.json()).unwrap();
    let sample: serde_json::Value =
        serde_json::from_str(include_str!("../samples/report-v2.json")).unwrap();
    assert_eq!(
        (&json["version"], &json["failure"]["replay"]),
        (&sample["version"], &sample["failure"]["replay"]),
        "{}",
        report.json()
    );
    for (input, field) in (0..3)
        .flat_map(|input| ["name", "kind", "value", "draws", "extent"].map(|field| (input, field)))
    {
        assert_eq!(
            json["failure"]["input"][input][field],
            sample["failure"]["input"][input][field]
        );
    }
}

#[test]
#[ignore = "the next test runs it"]
fn prints_its_report() {
    match seeded(2).check("property", inputs(MODES), holds) {
        Ok(report) => println!("{report}"),
        Err(error) => println!("{error}"),
    }
}

#[test]
fn a_replay_line_runs_its_input_alone() {
    let replay = |line: &str| {
        let arguments = ["--ignored", "--exact", "storing::prints_its_report", "--nocapture"];
        let output = Process::new(std::env::current_exe().unwrap())
            .args(arguments)
            .env("VPPART_REPLAY", line)
            .output();
        String::from_utf8(output.unwrap().stdout).unwrap()
    };
    let line = include_str!("../samples/replay-v2.txt").trim();
    assert_says(
        replay(line),
        "failed on the input in VPPART_REPLAY.\n  rows = [(\"read and write\", Some(-3), 0.0)]\n  level = 1\n  files = {\"a\": [128]}\n",
    );
    assert_says(replay(&line[..line.len() - 3]), "damaged or cut short");
}
