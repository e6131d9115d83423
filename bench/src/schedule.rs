//! Which measurements to take, and in what order.

use std::{env, process::Command};

use anyhow::{Result, ensure};

use crate::{Options, measure::Cell};

/// The contenders that also run the larger sizes, and have their slowest call measured.
pub const MAIN: [&str; 5] = ["vpp", "spread", "textbook", "kiddo", "nanoflann"];
const MAX_ROUNDS: usize = 9;
/// A cell gets no further round once it has taken this many seconds.
const ENOUGH: f64 = 2.5;

pub struct Figures {
    pub cell: Cell,
    /// Seconds a test, in the fastest round. For a capped run it is a lower bound.
    pub time: f64,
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
                step == 0 || MAIN.contains(&name.as_str()) && smaller.is_some_and(in_time)
            };
            let names = options.contenders.iter().filter(worth_running);
            let cells = names.map(|name| Cell { name: name.clone(), dims, tests }).collect();
            all.extend(race(options, cells)?);
        }
    }
    Ok(all)
}

/// The contenders take turns, so that a slow spell of the machine falls on all of them.
fn race(options: &Options, cells: Vec<Cell>) -> Result<Vec<Figures>> {
    let unmeasured =
        |cell| Figures { cell, time: f64::INFINITY, capped: false, bytes: 0.0, worst_call: None };
    let mut field: Vec<_> = cells.into_iter().map(|cell| (unmeasured(cell), 0.0)).collect();
    for _ in 0..MAX_ROUNDS {
        field.retain_mut(|(figures, spent)| {
            if *spent >= ENOUGH {
                return true;
            }
            let run = in_child(options, &figures.cell, 0);
            let Ok([drawn, seconds, bytes]) = run.inspect_err(|why| eprint!("  left out: {why}"))
            else {
                return false;
            };
            figures.capped = drawn < figures.cell.tests as f64;
            (figures.time, figures.bytes) = (figures.time.min(seconds / drawn), bytes / drawn);
            *spent += seconds;
            true
        });
    }
    for (figures, _) in &mut field {
        if !options.times_only && !figures.capped && MAIN.contains(&figures.cell.name.as_str()) {
            let runs = if figures.time * (figures.cell.tests as f64) < 1.0 { 3 } else { 2 };
            let [seconds] = in_child(options, &figures.cell, runs)?;
            figures.worst_call = Some(seconds);
        }
    }
    Ok(field.into_iter().map(|(figures, _)| figures).collect())
}

fn in_child<const N: usize>(options: &Options, cell: &Cell, worst_of: usize) -> Result<[f64; N]> {
    let output = Command::new(env::current_exe()?)
        .arg(&options.library)
        .args([format!("--contenders={}", cell.name), format!("--cap={}", options.cap)])
        .args([format!("--dims={}", cell.dims), format!("--tests={}", cell.tests)])
        .arg(format!("--child={worst_of}"))
        .env("RUST_LIB_BACKTRACE", "0")
        .output()?;
    ensure!(output.status.success(), "{}: {}", cell.name, String::from_utf8_lossy(&output.stderr));
    let text = String::from_utf8(output.stdout)?;
    let numbers = text.split_whitespace().map(str::parse).collect::<Result<Vec<f64>, _>>()?;
    Ok(numbers.as_slice().try_into()?)
}
