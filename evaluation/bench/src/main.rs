//! Times vppart's shared library beside other ways to do adaptive random testing.
//! docs/performance.md has the method and the results.

mod library;
mod measure;
mod peers;
#[path = "../../../tests/support/plain.rs"]
mod plain;
mod plot;
mod schedule;
mod tables;
mod variant;

use std::{path::PathBuf, time::Duration};

use anyhow::Result;
use clap::Parser;

use library::Library;
use measure::Cell;

#[derive(Parser)]
#[command(about)]
pub struct Options {
    /// The path of libvppart.so
    library: PathBuf,
    /// Another build of it, which takes turns with the first in each cell of a strategy
    #[arg(long)]
    baseline: Option<PathBuf>,
    /// The most rounds for one cell
    #[arg(long, default_value_t = 15, value_parser = clap::value_parser!(u64).range(1..))]
    rounds: u64,
    /// Peers, and strategies with or without one of +boolean, +categories, +options, +raw, +shard and +load
    #[arg(
        long,
        value_delimiter = ',',
        default_value = "vpp,spread,hunt,auto,textbook,kiddo,nanoflann,plain,kiddo-pruned,nanoflann-pruned,\
                         random,sobol,fscs,kdfc-naive,kdfc-semibal,kdfc-limbal,forgetting,df-fscs,\
                         art-dc,mart,dmart"
    )]
    contenders: Vec<String>,
    /// Dimensions
    #[arg(long, value_delimiter = ',', default_values_t = peers::DIMENSIONS)]
    dims: Vec<usize>,
    /// Numbers of tests, in ascending order
    #[arg(long, value_delimiter = ',', default_values_t = [20_000, 200_000, 2_000_000])]
    tests: Vec<usize>,
    /// The most seconds for one run
    #[arg(long, default_value_t = 15.0)]
    cap: f64,
    /// Leave out the slowest call, memory and creation
    #[arg(long)]
    times_only: bool,
    /// Where to write a plot of the times, as SVG
    #[arg(long)]
    plot: Option<PathBuf>,
    /// Times one run from this seed, for the parent process
    #[arg(long, hide = true)]
    run_seed: Option<u64>,
    /// Finds the slowest call over this many runs, for the parent process
    #[arg(long, hide = true)]
    worst_of: Option<usize>,
}

fn main() -> Result<()> {
    let options = Options::parse();
    let (library, cap) =
        (Library::open(&options.library)?, Duration::try_from_secs_f64(options.cap)?);
    let Options { contenders, dims, tests, .. } = &options;
    let cell = Cell { name: contenders[0].clone(), dims: dims[0], tests: tests[0] };
    if let Some(seed) = options.run_seed {
        cell.run(library, seed, cap)?.iter().for_each(|number| println!("{number}"));
        return Ok(());
    }
    if let Some(runs) = options.worst_of {
        println!("{}", cell.worst_call(library, runs)?);
        return Ok(());
    }
    let figures = schedule::measure_all(&options)?;
    tables::print(&options, &figures, library);
    options.plot.as_ref().map_or(Ok(()), |path| plot::draw(path, &options, &figures))
}
