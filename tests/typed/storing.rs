use std::{
    collections::BTreeMap,
    fs,
    path::{Path, PathBuf},
};

use tempfile::TempDir;
use vppart::{Axis, Config, ErrorKind, Report, Result, Value, input::*};

use crate::{assert_says, failure, report, run_ignored, sample, seeded, text_of};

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

pub fn only_file(folder: &Path) -> PathBuf {
    let entries = |folder: &Path| {
        fs::read_dir(folder).unwrap().map(|entry| entry.unwrap().path()).collect::<Vec<_>>()
    };
    let [file] = &entries(&entries(folder)[0])[..] else { panic!("there is not exactly one file") };
    file.clone()
}

/// The report of a run that finds `text` as a past failure, and its first input.
pub fn run_on<I: Inputs>(inputs: &I, text: &str) -> Result<(Report, I::Values)> {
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

/// Labels that repeat, or that could pass for something else in a file.
const AWKWARD: [&str; 20] = [
    "x", "x", "choice 0", "01", "+1", "1", "-0", "0", "none", "NONE", "some", "@1", "", "a | b",
    "nan", "1.0", "b", "y", "x", "y",
];

/// Keeps, unshrunk, each input that `inputs` gives, and expects it back.
fn assert_all_come_back<I: Inputs<Values: PartialEq>>(inputs: I, count: usize) {
    for expected in sample(&inputs, count) {
        let folder = TempDir::new().unwrap();
        let mut config = keeping(folder.path());
        // The file of a run that dies at its first failure.
        let mut first = None;
        let _ = report(&config, &inputs, |values| {
            if folder.path().read_dir().unwrap().next().is_some() {
                first.get_or_insert_with(|| fs::read(only_file(folder.path())).unwrap());
            }
            values != expected
        });
        fs::write(only_file(folder.path()), first.unwrap()).unwrap();
        let again = report(config.set_max_shrink_calls(0), &inputs, |_| false);
        assert_says(&again, "on a past failure");
        assert_eq!(failure(&again, &inputs), expected);
    }
}

#[test]
fn awkward_labels_come_back_from_a_file() {
    #[derive(Clone, PartialEq)]
    struct Labelled(usize);

    impl std::fmt::Debug for Labelled {
        fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
            f.write_str(AWKWARD[self.0])
        }
    }

    let label = || choice("label", (0..AWKWARD.len()).map(Labelled));
    assert_all_come_back(label(), AWKWARD.len());
    assert_all_come_back(optional("maybe", label()), AWKWARD.len() + 1);
    let alternative = |(place, name)| integer(name, 0..=0).map(move |_: u8| place);
    assert_all_come_back(one_of("any", (0..).zip(AWKWARD).map(alternative)), AWKWARD.len());
}

#[test]
fn a_flag_called_none_is_not_the_empty_set() {
    for (name, set) in
        ["none", "NONE"].into_iter().flat_map(|name| (0..4).map(move |set| (name, set)))
    {
        let folder = TempDir::new().unwrap();
        let mut config = keeping(folder.path());
        config.add_axis(Axis::flags("flags", &[name, "other"]).unwrap()).unwrap();
        let check = || vppart::check(&config, "", |test| test != [Value::Uint(set)]).unwrap();
        assert!(!check().passed());
        assert_says(check(), "on a past failure");
    }
}

#[test]
fn failures_that_were_kept_for_other_inputs_get_a_notice() {
    let folder = TempDir::new().unwrap();
    let config = keeping(folder.path());
    assert!(!report(&config, &text("s", ..), |s| s.is_empty()).passed());
    let file = format!("{:?}", only_file(folder.path()));
    for later in [
        report(&config, &(text("s", ..), boolean("strict")), |_| true),
        report(&config, &text("renamed", ..), |_| true),
    ] {
        assert!(later.notices().any(|notice| notice.contains(&file)), "{later}");
    }
    let other = config.check("another property", text("s", ..), |_| true).unwrap();
    assert!(other.notices().all(|notice| !notice.contains("past failure")));
}

#[test]
fn a_file_that_no_longer_fits_is_skipped_and_a_damaged_one_is_an_error() {
    let xs = vec_of("xs", integer("x", 0..10), 1..3);
    for stale in
        ["[10]", "[]", "[1, 2, 3]", "\"a\"", "[1.5]", "[[1]]", "[1 2]", "[1] [2]", "[\n1\n2\n]"]
    {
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
        text_of(run_ignored("storing::prints_its_report", &[("VPPART_REPLAY", line)]).stdout)
    };
    let line = include_str!("../samples/replay-v2.txt").trim();
    assert_says(
        replay(line),
        "failed on the input in VPPART_REPLAY.\n  rows = [(\"read and write\", Some(-3), 0.0)]\n  level = 1\n  files = {\"a\": [128]}\n",
    );
    assert_says(replay(&line[..line.len() - 3]), "damaged or cut short");
}
