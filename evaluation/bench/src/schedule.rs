//! Which measurements to take, and in what order.

use std::{env, path::Path, process::Command};

use anyhow::{Result, ensure};

use crate::{Options, measure::Cell, peers};

/// The contenders that also run the larger sizes, and have their slowest call measured.
pub const MAIN: [&str; 5] = ["vpp", "spread", "textbook", "kiddo", "nanoflann"];
/// A cell gets no further round once it has taken this many seconds.
const ENOUGH: f64 = 2.5;

pub struct Figures {
    pub cell: Cell,
    /// Seconds a test, in the median round. For a capped run it is a lower bound.
    pub time: f64,
    /// The same in the quickest round, which others on the machine disturbed least.
    pub best_time: f64,
    /// The median of its time over the baseline library's, in the same round.
    pub over_baseline: Option<f64>,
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
    let mut entries: Vec<(Cell, Rounds)> =
        cells.into_iter().map(|cell| (cell, Rounds::default())).collect();
    for seed in 0..options.rounds {
        entries.retain_mut(|(cell, rounds)| {
            rounds.runs.iter().map(|[_, seconds, _]| seconds).sum::<f64>() >= ENOUGH
                || rounds
                    .add(options, cell, seed)
                    .inspect_err(|why| eprint!("  left out: {why}"))
                    .is_ok()
        });
    }
    entries.into_iter().map(|(cell, rounds)| summarise(options, cell, rounds)).collect()
}

#[derive(Default)]
struct Rounds {
    /// What [`Cell::run`] gave.
    runs: Vec<[f64; 3]>,
    over_baseline: Vec<f64>,
}

impl Rounds {
    fn add(&mut self, options: &Options, cell: &Cell, seed: u64) -> Result<()> {
        let run = |library: &Path| in_child(options, library, cell, &format!("--run-seed={seed}"));
        let is_ours = !peers::NAMES.contains(&cell.name.as_str());
        let Some(baseline) = options.baseline.as_ref().filter(|_| is_ours) else {
            self.runs.push(run(&options.library)?);
            return Ok(());
        };
        // Each goes first in every second round.
        let (new, old) = if seed.is_multiple_of(2) {
            (run(&options.library)?, run(baseline)?)
        } else {
            let old = run(baseline)?;
            (run(&options.library)?, old)
        };
        self.runs.push(new);
        self.over_baseline.push((new[1] / new[0]) / (old[1] / old[0]));
        Ok(())
    }
}

fn summarise(options: &Options, cell: Cell, rounds: Rounds) -> Result<Figures> {
    let Rounds { mut runs, over_baseline: mut ratios } = rounds;
    ratios.sort_by(f64::total_cmp);
    let over_baseline = ratios.get(ratios.len() / 2).copied();
    runs.sort_by(|a, b| f64::total_cmp(&(a[1] / a[0]), &(b[1] / b[0])));
    let [drawn, seconds, bytes] = runs[runs.len() / 2];
    let capped = drawn < cell.tests as f64;
    let mut worst_call = None;
    if !options.times_only && !capped && MAIN.contains(&cell.name.as_str()) {
        let task = if seconds < 1.0 { "--worst-of=3" } else { "--worst-of=2" };
        [worst_call] = in_child(options, &options.library, &cell, task)?.map(Some);
    }
    let (time, best_time) = (seconds / drawn, runs[0][1] / runs[0][0]);
    Ok(Figures { cell, time, best_time, over_baseline, capped, bytes: bytes / drawn, worst_call })
}

fn in_child<const N: usize>(
    options: &Options,
    library: &Path,
    cell: &Cell,
    task: &str,
) -> Result<[f64; N]> {
    let output = Command::new(env::current_exe()?)
        .arg(library)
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
