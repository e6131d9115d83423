//! How the time and the memory of a large input grow with its size. Each row has a process of its own.

use std::{env, fs, process::Command, time::Instant};

use tempfile::TempDir;
use vppart::{Config, input::*};

const PASSING_TESTS: u32 = 20;
const IMAGE: usize = 512 * 512 * 4;

fn milliseconds<T>(run: impl FnOnce() -> T) -> (f64, T) {
    let (start, result) = (Instant::now(), run());
    (1e3 * start.elapsed().as_secs_f64(), result)
}

/// It fails on one value in the second half, so neither a short input nor the simplest will do.
fn measure<T: std::fmt::Debug + PartialOrd + From<u8>>(input: &Input<Vec<T>>) {
    let (folder, mut config, mut calls) = (TempDir::new().unwrap(), Config::new(), 0);
    config.set_repeatable(true).set_max_tests(PASSING_TESTS.into()).unwrap();
    let (drawing, _) = milliseconds(|| config.check("", input, drop).unwrap());
    config.set_max_tests(1000).unwrap().set_failure_folder(folder.path()).unwrap();
    let holds = |all: Vec<T>| all[all.len() / 2..].iter().all(|value| *value < T::from(200));
    let (shrinking, report) = milliseconds(|| {
        let counted = |all| {
            calls += 1;
            holds(all)
        };
        config.check("", input, counted).unwrap()
    });
    let shrunk = report.failures()[0].values(input).unwrap();
    assert_eq!(shrunk.iter().filter(|&value| *value != T::from(0)).count(), 1, "{report}");
    drop(shrunk);
    let (replaying, again) =
        milliseconds(|| config.set_max_shrink_calls(0).check("", input, holds).unwrap());
    assert!(again.text().contains("on a past failure"), "{again}");
    let status = fs::read_to_string("/proc/self/status").unwrap_or_default();
    let peak =
        status.lines().find_map(|line| line.strip_prefix("VmHWM:")?.split_whitespace().next());
    let peak = peak.and_then(|kib| kib.parse::<f64>().ok()).unwrap_or(f64::NAN) / 1024.0;
    let drawing = drawing / f64::from(PASSING_TESTS);
    println!("{drawing:.1} | {shrinking:.0} | {calls} | {replaying:.0} | {peak:.0} |");
}

fn main() {
    let arguments: Vec<String> = env::args().collect();
    if let [_, kind, len] = &arguments[..]
        && let Ok(len) = len.parse::<usize>()
    {
        return match kind.as_str() {
            "bytes" => measure(&bytes("data", len..=len)),
            _ => measure(&vec_of("data", real("x", 0.0..1000.0_f32), len..=len)),
        };
    }
    println!(
        "| Input | Elements | ms a passing test | ms to find and shrink | Calls | ms to replay | Peak MiB |"
    );
    println!("|---|--:|--:|--:|--:|--:|--:|");
    for (kind, len) in [("bytes", IMAGE), ("bytes", 16 << 20), ("floats", IMAGE)] {
        for len in [len, 10 * len] {
            let row = Command::new(env::current_exe().unwrap())
                .args([kind, &len.to_string()])
                .output()
                .unwrap();
            assert!(row.status.success(), "{}", String::from_utf8_lossy(&row.stderr));
            print!("| {kind} | {len} | {}", String::from_utf8_lossy(&row.stdout));
        }
    }
}
