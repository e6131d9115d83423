//! Golden drawn inputs through Rust: each kind of input, and each strategy under several settings.

use std::{
    collections::{BTreeMap, BTreeSet, VecDeque},
    fmt::Debug,
};

use vppart::{Config, Result, Strategy, input::*};

use crate::golden;

/// Enough for the profiles to start afresh.
const LONG: usize = 5000;
const SHORT: usize = 300;

fn seeded(seed: u64) -> Config {
    let mut config = Config::new();
    config.set_seed(seed);
    config
}

/// The tests must hold no real and no text beyond ASCII, which Rust may come to show in other ways.
fn fingerprint(tests: &[impl Debug]) -> String {
    format!("{} {:016x}", tests.len(), golden::hash(format!("{tests:?}").bytes()))
}

fn tests_of<I: Inputs>(config: &Config, inputs: I, count: usize) -> Vec<I::Values> {
    config.tests(inputs).unwrap().take(count).map(Result::unwrap).collect()
}

fn nested() -> String {
    let tree = recursive("tree", any::<u8>("leaf").map(|n| format!("{n}")), |tree| {
        vec_of("node", tree, ..).map(|all| all.concat())
    });
    let map = any::<BTreeMap<String, Option<f64>>>("map").map(|map| {
        Vec::from_iter(map.into_iter().map(|(key, x)| (key.into_bytes(), x.map(f64::to_bits))))
    });
    let word = text_of("t", "xyz", 1..).filter(|t| t.len() != 2);
    fingerprint(&tests_of(&seeded(1), (map, bytes("b", ..), tree, boolean("flag"), word), LONG))
}

fn kinds() -> Vec<(&'static str, String)> {
    fn of<T: Debug + 'static>(input: Input<T>) -> String {
        fingerprint(&tests_of(&seeded(42), input, 1000))
    }
    fn of_lists<T: Debug + 'static>(element: Input<T>) -> String {
        of(vec_of("list", element, ..))
    }
    let digit = || integer("digit", 0..10_u8);
    let dependent = composite("pair", |draw| {
        let lo = draw.take(&integer("lo", -100..100))?;
        Some((lo, draw.take(&integer("hi", lo..=100))?))
    });
    let push = command("push", digit(), |log: &mut Vec<u8>, digit| log.push(digit));
    let mark = command("mark", (), |log: &mut Vec<u8>, ()| log.push(u8::MAX));
    let logs = program("calls", [push, mark]).map(|calls| {
        let mut log = Vec::new();
        calls.run(&mut log, |_| ());
        log
    });
    vec![
        ("nested", nested()),
        ("integers", of_lists(any::<(i8, u16, i32, i64, u64)>("n"))),
        ("ranges", of_lists(integer("n", -7..=100_000).including([4242]))),
        ("reals", of_lists(real("x", -3.0..7.0).including([f64::INFINITY]).map(f64::to_bits))),
        ("closed-floats", of_lists(real("x", 0.0..=1.0).map(f32::to_bits))),
        ("any-floats", of_lists(any("x").map(f32::to_bits))),
        ("log-reals", of_lists(log_real("x", 1e-6..1e6).map(f64::to_bits))),
        ("choices", of_lists(choice("c", ['a', 'b', 'c']))),
        ("characters", of_lists(any::<char>("c").map(u32::from))),
        ("text", of(text("s", ..).map(String::into_bytes))),
        ("alphabet", of(text_of("s", "ab€", 2..=9).map(String::into_bytes))),
        ("bytes", of(bytes("b", 1..=40))),
        ("sets", of(set_of("set", digit(), 3..))),
        ("maps", of(map_of("map", digit(), optional("o", boolean("b")), ..6))),
        ("alternatives", of_lists(one_of("x", [digit(), integer("large", 100..=255)]))),
        ("dependent", of_lists(dependent)),
        ("inferred", of(any::<(VecDeque<bool>, BTreeSet<i16>, Result<[u8; 2], Box<i8>>)>("x"))),
        ("programs", of(logs)),
    ]
}

type Setting = fn(&mut Config) -> Result<&mut Config>;

const SETTINGS: &[(&str, Setting)] = &[
    ("plain", |config| Ok(config)),
    ("probes-off", |config| Ok(config.set_probes(false))),
    ("shard", |config| config.set_shard(1, 2)),
    ("tuned", |config| config.set_wrap_around(true).set_raw_distance(true).set_candidates(4)),
];

/// The axes are few enough to be exhausted, and to start again.
fn beside_axes() -> (Input<i32>, Input<Vec<i16>>, Input<bool>) {
    (integer("n", -20..=20), any("list"), boolean("flag"))
}

#[test]
fn a_seed_gives_its_golden_drawn_inputs() {
    let mut lines = Vec::from_iter(kinds().iter().map(|(name, tests)| format!("{name} {tests}")));
    for strategy in Strategy::all().filter(|&strategy| strategy != Strategy::Auto) {
        for (name, set) in SETTINGS {
            let mut config = seeded(42);
            let tests = tests_of(set(config.set_strategy(strategy)).unwrap(), beside_axes(), SHORT);
            lines.push(format!("{strategy} {name} {}", fingerprint(&tests)));
        }
    }
    golden::assert_matches("draws.txt", lines);
}

#[test]
fn a_check_runs_those_inputs_at_any_capacity_and_with_any_kernels() {
    let (mut config, mut checked) = (seeded(42), Vec::new());
    config.set_portable_kernels(true).set_capacity(1).unwrap().set_max_tests(SHORT as u64).unwrap();
    assert!(config.check("", beside_axes(), |test| checked.push(test)).unwrap().passed());
    assert_eq!(checked, tests_of(&seeded(42), beside_axes(), SHORT));
}
