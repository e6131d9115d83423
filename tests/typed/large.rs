//! Inputs that are recorded as runs: how they shrink, and how they are stored.

use std::{fs, time::Duration};

use tempfile::TempDir;
use vppart::{ErrorKind, input::*};

use crate::{
    assert_says, auto, failure, report, run_ignored,
    storing::{only_file, run_on},
    text_of,
};

/// The places and the values of all that is not zero.
fn marks<T: Copy + Default + PartialEq>(all: &[T]) -> Vec<(usize, T)> {
    all.iter().copied().enumerate().filter(|&(_, value)| value != T::default()).collect()
}

#[test]
fn a_size_shrinks_to_the_least_that_fails() {
    let data = bytes("data", ..=300_000);
    type Fault = (fn(usize) -> bool, usize);
    let faults: [Fault; 3] = [
        (|len| len > 65_535, 65_536),
        (|len| (1024..2048).contains(&len), 1024),
        (|len| len > 0 && len % 4096 == 0, 4096),
    ];
    for (seed, (fails, least)) in (1..=6).zip(faults.into_iter().cycle()) {
        let report = report(&auto(seed), &data, |data| !fails(data.len()));
        assert!(failure(&report, &data) == vec![0; least], "{report}");
    }
}

#[test]
fn a_large_input_shrinks_to_the_one_value_that_matters() {
    let (data, numbers) =
        (bytes("data", 200_000..=200_000), vec_of("xs", any::<i32>("x"), 5000..=9000));
    for seed in 1..=4 {
        let mut calls = 0;
        let shrunk = report(&auto(seed), &data, |data| {
            calls += 1;
            data[150_000] < 7
        });
        assert_eq!(marks(&failure(&shrunk, &data)), [(150_000, 7)]);
        assert!(calls < 200, "{calls}");
        let shrunk =
            failure(&report(&auto(seed), &numbers, |xs| xs[10] <= 0 || xs[4000] > -3), &numbers);
        assert_eq!((shrunk.len(), marks(&shrunk)), (5000, vec![(10, 1), (4000, -3)]));
    }
}

#[test]
fn an_image_shrinks_with_its_sides() {
    let image = composite("image", |draw| {
        let [w, h] = [draw.take(&integer("w", 1..=512))?, draw.take(&integer("h", 1..=512))?];
        Some((w, h, draw.take(&bytes("samples", 4 * w * h..=4 * w * h))?))
    });
    for seed in 1..=4 {
        let report = report(&auto(seed), &image, |(w, h, samples)| {
            w < 30 || h < 20 || !samples.contains(&200)
        });
        let (w, h, samples) = failure(&report, &image);
        assert_eq!((w, h, marks(&samples).len()), (30, 20, 1), "{report}");
    }
}

#[test]
fn every_large_input_comes_back_from_its_file_even_from_another_process() {
    let inputs = (
        bytes("data", 2000..40_000),
        vec_of("xs", any::<i64>("x"), 1100..3000),
        vec_of("ys", real("y", -1.0..9.0_f32), 1100..3000),
    );
    for expected in auto(1).tests(&inputs).unwrap().take(20).map(Result::unwrap) {
        let (folder, mut config) = (TempDir::new().unwrap(), auto(1));
        config.set_failure_folder(folder.path()).unwrap().set_max_shrink_calls(0);
        config.set_isolation(cfg!(unix).then_some(Duration::from_secs(60))).unwrap();
        assert!(!report(&config, &inputs, |input| input != expected).passed());
        assert_says(report(&config, &inputs, |input| input != expected), "on a past failure");
    }
}

fn sample_inputs() -> (Input<Vec<u8>>, Input<Vec<i32>>) {
    (bytes("data", 2000..), vec_of("xs", any("x"), 2000..))
}

const FILE: &str = include_str!("../samples/failures-v3/runs.txt");

/// The formula of docs/formats.md.
fn word(place: u64) -> u64 {
    let z = 0x9E37_79B9_7F4A_7C15 ^ place;
    let z = (z ^ z >> 30).wrapping_mul(0xBF58_476D_1CE4_E5B9);
    let z = (z ^ z >> 27).wrapping_mul(0x94D0_49BB_1331_11EB);
    z ^ z >> 31
}

fn sample_values() -> (Vec<u8>, Vec<i32>) {
    let letters =
        (5..105).map(|place| 97 + (((word(place / 8) >> (place % 8 * 8) & 255) * 26) >> 8) as u8);
    let numbers = (9..1009).map(|place| -500 + ((u128::from(word(place)) * 1001) >> 64) as i32);
    let data = b"ID".iter().copied().chain([0; 3000]).chain(letters).collect();
    (data, [7; 1000].into_iter().chain([-1]).chain(numbers).collect())
}

#[test]
fn the_sample_file_opens_and_is_written_again_as_it_is() {
    assert!(run_on(&sample_inputs(), FILE).unwrap().1 == sample_values());
    let (folder, mut config) = (TempDir::new().unwrap(), auto(1));
    config.set_failure_folder(folder.path()).unwrap().set_max_shrink_calls(0);
    assert!(!report(&config, &sample_inputs(), |_| false).passed());
    let file = only_file(folder.path());
    fs::write(&file, FILE).unwrap();
    let again = report(&config, &sample_inputs(), |_| false);
    assert_eq!(again.replay(), Some(include_str!("../samples/replay-v3.txt").trim()));
    fs::remove_file(file).unwrap();
    assert_eq!(fs::read_to_string(only_file(folder.path())).unwrap(), FILE);
}

#[test]
#[ignore = "the next test runs it"]
fn prints_its_report() {
    println!("{}", report(&auto(1), &sample_inputs(), |input| input != sample_values()));
}

#[test]
fn the_sample_replay_line_gives_its_values() {
    let line = include_str!("../samples/replay-v3.txt").trim();
    let output = run_ignored("large::prints_its_report", &[("VPPART_REPLAY", line)]);
    assert_says(
        text_of(output.stdout),
        "failed on the input in VPPART_REPLAY.\n  data = b\"ID\" + b\"\\x00\" * 3000 + random(97, 122, 5) * 100\n",
    );
}

#[test]
fn runs_open_as_people_write_them() {
    let xs = vec_of("xs", integer("x", -9..10), ..=5000);
    let file = |text: &str| format!("vppart failure 3\nxs = {text}");
    assert_eq!(run_on(&xs, &file("[1,2*3, -4 * 0x2,\n]")).unwrap().1, [1, 2, 2, 2, -4, -4]);
    for stale in ["[1 * 5001]", "[10 * 3]", "[0.5 * 3]", "[random(3, 1, 0) * 9]", "b\"a\" * 3"] {
        assert_says(run_on(&xs, &file(stale)).unwrap().0, "Skipped 1 past failure");
    }
    for (damaged, words) in [
        ("[1 * 1e10]", "up to 1073741824"),
        ("[1 * -2]", "whole number"),
        ("[[1] * 2]", "one number"),
        ("b\"ab\" * 2", "one byte"),
        ("b\"\" + random(0, 1, 2)", "is missing"),
    ] {
        let error = run_on(&xs, &file(damaged)).unwrap_err();
        assert_says(&error, words);
        assert_eq!(error.kind(), ErrorKind::BadData);
    }
}
