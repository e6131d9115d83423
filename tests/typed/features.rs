//! Features, constants and the corpus. `cpp_tests/guided` has the tests of branches and comparisons.

use std::{collections::HashSet, fs, path::Path};

use tempfile::TempDir;
use vppart::{Config, Report, Strategy, feature, input::*};

use crate::{assert_says, auto, failure, report};

/// It tells how much of a word it was given, and fails on all of it.
fn lock(text: &str) -> bool {
    let shared = text.bytes().zip(*b"open!").take_while(|(a, b)| a == b).count();
    feature("shared", shared as f64);
    shared < 5
}

fn with_corpus(seed: u64, folder: &Path, tests: u64) -> Config {
    let mut config = auto(seed);
    config.set_corpus(folder).unwrap().set_max_tests(tests).unwrap();
    config
}

#[test]
fn features_lead_to_what_chance_does_not_find() {
    let input = text("text", ..=8);
    for seed in 0..3 {
        let mut config = auto(seed);
        config.set_max_tests(100_000).unwrap();
        assert_eq!(failure(&report(&config, &input, |text| lock(&text)), &input), "open!");
        assert!(report(&config, &input, |text| !text.starts_with("open!")).passed());
    }
}

#[test]
fn tests_spread_over_outputs_that_are_skewed() {
    let cells = |seed, is_guided: bool| {
        let (mut cells, unit) = (HashSet::new(), |name| real(name, 0.0..1.0));
        let _ = report(
            &auto(seed),
            &(unit("a"), unit("b"), unit("c")),
            |(a, b, c): (f64, f64, f64)| {
                let outputs = [("x", (a * b * c).powi(3)), ("y", (c * (1.0 - a) * b).powi(3))];
                outputs
                    .iter()
                    .filter(|_| is_guided)
                    .for_each(|&(name, value)| feature(name, value));
                cells.insert(outputs.map(|(_, value)| (40.0 * value) as u8));
            },
        );
        cells.len() as f64
    };
    let gains: Vec<f64> = (0..16).map(|seed| cells(seed, true) - cells(seed, false)).collect();
    let mean = gains.iter().sum::<f64>() / 16.0;
    let variance = gains.iter().map(|gain| (gain - mean).powi(2)).sum::<f64>() / 15.0;
    assert!(mean > 4.0 * (variance / 16.0).sqrt(), "{gains:?}");
}

#[test]
fn misleading_features_cost_less_than_twice_the_tests() {
    let inputs = (real("x", 0.0..1.0), real("y", 0.0..1.0));
    for seed in 0..8 {
        let [plain, misled] = [false, true].map(|has_features| {
            let mut config = auto(seed);
            report(config.set_max_tests(1 << 20).unwrap(), &inputs, |(x, y): (f64, f64)| {
                if has_features {
                    feature("noise", if x < 0.1 { (y * 1e6).sin() } else { 0.0 });
                }
                (x - 0.71).abs() > 0.01 || (y - 0.37).abs() > 0.01
            })
            .tests()
        });
        assert!(misled <= 2 * plain, "{misled} against {plain}");
    }
}

#[test]
fn any_value_may_be_a_feature() {
    let values = [f64::NAN, f64::INFINITY, f64::MAX, f64::MIN, 5e-324, -0.0];
    let report = report(&auto(1), &any::<Vec<f64>>("xs"), |xs| {
        xs.iter().chain(&values).for_each(|&x| feature("x", x));
        xs.iter().for_each(|x| feature(&x.to_string(), 1.0));
    });
    assert_eq!(report.tests(), 1000);
}

#[test]
fn workers_and_a_journal_change_no_test() {
    let (folder, input) = (TempDir::new().unwrap(), text("text", ..=8));
    let run = |workers, journal: &Path| -> Report {
        let mut config = auto(4);
        config.set_max_tests(3000).unwrap().set_workers(workers).unwrap();
        let property = |text: String| lock(&format!("op{text}!")) || text.len() < 3;
        config.set_journal(journal).unwrap().check_parallel("lock", &input, property).unwrap()
    };
    let (plain, journal) = (run(1, Path::new("")), folder.path().join("journal"));
    assert_eq!(run(4, Path::new("")).json(), plain.json());
    assert_eq!(run(1, &journal).json(), plain.json());
    let bytes = fs::read(&journal).unwrap();
    fs::write(&journal, &bytes[..bytes.len() / 2]).unwrap();
    assert_eq!(run(1, &journal).json(), plain.json());
}

#[test]
fn an_older_strategy_keeps_its_tests_and_says_that_it_ignores_features() {
    let run = |has_features: bool| {
        let (mut config, mut texts) = (auto(1), Vec::new());
        config
            .set_strategy(Strategy::Hunt)
            .add_constant(if has_features { "open!" } else { "" })
            .unwrap();
        let report = report(&config, &text("text", ..), |text| {
            texts.push(text.clone());
            !has_features || lock(&text)
        });
        (texts, report)
    };
    assert_eq!(run(true).0, run(false).0);
    assert_says(run(true).1, "no use of its features");
}

#[test]
fn constants_are_tried_together_in_every_kind_of_input() {
    let inputs =
        (text("verb", ..), any::<Vec<u8>>("body"), any::<Vec<i64>>("ports"), real("x", 0.0..1e3));
    let mut config = auto(2);
    for constant in [&b"PROPFIND"[..], b"\xFE\xFF\x01\x9A", b"8443123", b"273.15"] {
        config.add_constant(constant).unwrap();
    }
    config.set_max_tests(50_000).unwrap();
    let report =
        report(&config, &inputs, |(verb, body, ports, x): (String, Vec<u8>, Vec<i64>, f64)| {
            !(verb == "PROPFIND"
                && body.starts_with(b"\xFE\xFF\x01\x9A")
                && ports.contains(&8_443_123)
                && x == 273.15)
        });
    let expected = ("PROPFIND".into(), b"\xFE\xFF\x01\x9A".to_vec(), vec![8_443_123], 273.15);
    assert_eq!(failure(&report, &inputs), expected);
    assert_says(config.add_constant([0; 4097]).unwrap_err(), "4096");
}

#[test]
fn a_run_starts_from_what_the_last_one_reached() {
    let (folder, input) = (TempDir::new().unwrap(), text("text", ..=8));
    let first = report(&with_corpus(1, folder.path(), 100_000), &input, |text| lock(&text));
    assert_says(&first, "to the corpus");
    let mut texts = Vec::new();
    let second = report(&with_corpus(2, folder.path(), 1), &input, |text| {
        texts.push(text.clone());
        lock(&text)
    });
    assert!(texts.iter().any(|text| text.starts_with("open")), "{texts:?}");
    assert!(second.passed() && !second.text().contains("Added"), "{second}");
}

#[test]
fn a_sample_is_taken_as_it_is_and_then_edited() {
    let folder = TempDir::new().unwrap();
    let sample: Vec<u8> = (0..5000_u32).map(|n| (n * 7) as u8).collect();
    fs::write(folder.path().join("image.bin"), &sample).unwrap();
    let (inputs, mut seen) = ((text("name", ..), bytes("file", ..)), Vec::new());
    let _ = report(&with_corpus(1, folder.path(), 200), &inputs, |(_, file)| seen.push(file));
    assert!(sample.contains(&0xFE) && seen[0] == sample);
    assert!(
        seen[1..]
            .iter()
            .any(|file| *file != sample && file.windows(999).any(|part| part == &sample[..999]))
    );

    let report = report(&with_corpus(1, folder.path(), 1), &inputs, |(_, file)| file != sample);
    assert_says(&report, "image.bin\", of the corpus");
}

#[test]
fn a_text_keeps_every_byte_of_its_sample() {
    for sample in ["", "\u{feff}a = \"é\"\r\n\0😀", "1234567", "12345678", "123456789"] {
        let (folder, mut seen) = (TempDir::new().unwrap(), Vec::new());
        fs::write(folder.path().join("sample"), sample).unwrap();
        let _ =
            report(&with_corpus(1, folder.path(), 1), &text("text", ..), |text| seen.push(text));
        assert_eq!(seen[0], sample);
    }
}

#[test]
fn files_that_cannot_run_are_named_and_left_alone() {
    let (folder, input) = (TempDir::new().unwrap(), text("text", ..=8));
    let _ = report(&with_corpus(1, folder.path(), 50), &input, |text| lock(&text));
    let kept = fs::read_dir(folder.path()).unwrap().next().unwrap().unwrap().path();
    let files = [
        (folder.path().join("long"), &b"more than eight"[..]),
        (folder.path().join("latin-1"), b"caf\xE9"),
        (kept.join("damaged.txt"), b"?"),
    ];
    files.iter().for_each(|(path, bytes)| fs::write(path, bytes).unwrap());
    let report = report(&with_corpus(1, folder.path(), 50), &input, |text| lock(&text));
    assert_says(&report, "Skipped 3 files of the corpus");
    for (path, bytes) in files {
        assert_says(&report, path.to_str().unwrap());
        assert_eq!(fs::read(path).unwrap(), bytes);
    }
}

#[cfg(unix)]
#[test]
fn samples_and_features_pass_through_isolation() {
    let (folder, input) = (TempDir::new().unwrap(), text("text", ..=8));
    fs::write(folder.path().join("sample"), "open?").unwrap();
    let mut config = with_corpus(1, folder.path(), 20_000);
    config.set_isolation(Some(std::time::Duration::from_secs(60))).unwrap();
    assert_eq!(failure(&report(&config, &input, |text| lock(&text)), &input), "open!");
}
