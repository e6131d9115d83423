//! Which measurements to take, and in what order.

use std::{env, process::Command};

use anyhow::{Result, ensure};

use crate::{Options, measure::Cell};

/// The contenders that also run the larger sizes, and have their slowest call measured.
pub const MAIN: [&str; 5] = ["vpp", "spread", "textbook", "kiddo", "nanoflann"];
const MAX_ROUNDS: u64 = 15;
/// A cell gets no further round once it has taken this many seconds.
const ENOUGH: f64 = 2.5;

pub struct Figures {
    pub cell: Cell,
    /// Seconds a test, in the median round. For a capped run it is a lower bound.
    pub time: f64,
    /// The same in the quickest round, which others on the machine disturbed least.
    pub best_time: f64,
    pub capped: bool,
    pub bytes: f64,
    pub worst_call: Option<f64>,
}

pub fn measure_all(options: &Options) -> Result<Vec<Figures>> {
    let mut all: Vec<Figures> = Vec::new();
    for (step, &tests) in options.tests.iter().enumerate() {
        for &dims in &options.dims {
            eprintln!("{tests} tests at d = {dims}");
            let worth_running = |name: &&String| {
                let smaller = all.iter().rfind(|f| f.cell.name == **name && f.cell.dims == dims);
                let in_time = |f: &Figures| !f.capped && f.time * tests as f64 <= options.cap;
                let grows = MAIN.contains(&name.as_str()) || name.contains('+');
                step == 0 || grows && smaller.is_some_and(in_time)
            };
            let names = options.contenders.iter().filter(worth_running);
            let cells = names.map(|name| Cell { name: name.clone(), dims, tests }).collect();
            all.extend(take_turns(options, cells)?);
        }
    }
    Ok(all)
}

/// The contenders take turns, so that a slow spell of the machine falls on all of them. Each round
/// has its own seed, because the shape of a VP-tree is a matter of luck.
fn take_turns(options: &Options, cells: Vec<Cell>) -> Result<Vec<Figures>> {
    let mut entries: Vec<(Cell, Vec<[f64; 3]>)> =
        cells.into_iter().map(|cell| (cell, Vec::new())).collect();
    for seed in 0..MAX_ROUNDS {
        entries.retain_mut(|(cell, runs)| {
            runs.iter().map(|[_, seconds, _]| seconds).sum::<f64>() >= ENOUGH
                || in_child(options, cell, &format!("--run-seed={seed}"))
                    .map(|run| runs.push(run))
                    .inspect_err(|why| eprint!("  left out: {why}"))
                    .is_ok()
        });
    }
    entries.into_iter().map(|(cell, runs)| summarise(options, cell, runs)).collect()
}

fn summarise(options: &Options, cell: Cell, mut runs: Vec<[f64; 3]>) -> Result<Figures> {
    runs.sort_by(|a, b| f64::total_cmp(&(a[1] / a[0]), &(b[1] / b[0])));
    let [drawn, seconds, bytes] = runs[runs.len() / 2];
    let capped = drawn < cell.tests as f64;
    let mut worst_call = None;
    if !options.times_only && !capped && MAIN.contains(&cell.name.as_str()) {
        let task = if seconds < 1.0 { "--worst-of=3" } else { "--worst-of=2" };
        [worst_call] = in_child(options, &cell, task)?.map(Some);
    }
    let (time, best_time) = (seconds / drawn, runs[0][1] / runs[0][0]);
    Ok(Figures { cell, time, best_time, capped, bytes: bytes / drawn, worst_call })
}

fn in_child<const N: usize>(options: &Options, cell: &Cell, task: &str) -> Result<[f64; N]> {
    let output = Command::new(env::current_exe()?)
        .arg(&options.library)
        .args([format!("--contenders={}", cell.name), format!("--cap={}", options.cap)])
        .args([format!("--dims={}", cell.dims), format!("--tests={}", cell.tests)])
        .arg(task)
        .env("RUST_LIB_BACKTRACE", "0")
        .output()?;
    ensure!(output.status.success(), "{}: {}", cell.name, String::from_utf8_lossy(&output.stderr));
    let text = String::from_utf8(output.stdout)?;
    let numbers = text.split_whitespace().map(str::parse).collect::<Result<Vec<f64>, _>>()?;
    Ok(numbers.as_slice().try_into()?)
}
