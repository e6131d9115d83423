//! The command line.

use std::{num::NonZero, path::PathBuf};

use anyhow::Result;
use clap::{Args, Parser, Subcommand};
use vppart::Strategy;

use crate::{
    experiments::{Design, Experiment},
    lists::distinct,
    paper,
    share::Share,
    variant::{OPTIONS, Variant},
};

/// Measures vppart's strategies, and reproduces the experiments of the VPP-ART paper.
///
/// An experiment prints its tables as Markdown and keeps its runs in --dir, so a command that was
/// interrupted goes on from where it stopped.
#[derive(Parser)]
#[command(name = "study")]
pub struct Cli {
    #[command(subcommand)]
    pub command: StudyCommand,
    #[command(flatten)]
    pub settings: CommonOptions,
}

#[derive(Subcommand)]
pub enum StudyCommand {
    /// Run every experiment and write the report
    All,
    #[command(flatten)]
    Experiment(Experiment),
    /// Write report.md and its plots from the CSV files
    Report {
        /// Where the CSV files are [default: --dir]
        #[arg(long, value_name = "DIR")]
        from: Option<PathBuf>,
    },
    /// Add the runs in other studies' folders to this one, and rewrite its CSV files
    Merge {
        #[arg(required = true, value_name = "DIR")]
        others: Vec<PathBuf>,
    },
    /// Print every single run as CSV
    Export,
    /// Print an SVG picture of each strategy's first tests in the unit square
    Points {
        #[arg(long, default_value_t = 300, value_parser = clap::value_parser!(u16).range(1..))]
        tests: u16,
    },
}

#[derive(Args)]
#[command(next_help_heading = "Options of every command")]
pub struct CommonOptions {
    /// The study's folder, for its runs, CSV files and report
    #[arg(long, global = true, default_value = "build/study")]
    pub dir: PathBuf,

    #[arg(long, short, global = true, value_delimiter = ',', value_parser = strategies)]
    #[arg(help = format!(
        "Such as vpp,vpp+wrap; `paper` is the paper's five [default: all]\n\
         After a +: {OPTIONS}"
    ))]
    strategies: Vec<Strategies>,

    /// Runs of each cell [default: few enough for a quick look]
    #[arg(long, short = 'n', global = true, value_parser = clap::value_parser!(u32).range(1..=10_000_000))]
    runs: Option<u32>,

    /// Default to the paper's design: its five algorithms, its full grids and 3,000 runs a cell
    #[arg(long, global = true)]
    paper: bool,

    /// Run only the I-th of N shares of the cells
    #[arg(long, global = true, value_name = "I/N")]
    pub share: Option<Share>,

    /// The results do not depend on it [default: one for each core]
    #[arg(long, short = 'j', global = true)]
    pub threads: Option<NonZero<usize>>,

    /// Another seed gives an independent replication
    #[arg(long, global = true, default_value_t = 0)]
    pub seed: u64,

    /// The strategy against which the others are tested
    #[arg(long, global = true, default_value = "vpp")]
    pub baseline: Variant,
}

impl CommonOptions {
    pub fn design(&self) -> Result<Design> {
        let chosen = self.strategies.iter().flat_map(|group| group.0.iter().copied());
        let variants = match distinct(chosen) {
            none if none.is_empty() => strategies(if self.paper { "paper" } else { "all" })?.0,
            chosen => chosen,
        };
        let runs = self.runs.map(|runs| runs as usize).or(self.paper.then_some(paper::RUNS));
        Ok(Design { variants, runs, full: self.paper, seed: self.seed })
    }
}

#[derive(Clone)]
struct Strategies(Vec<Variant>);

fn strategies(word: &str) -> Result<Strategies> {
    Ok(Strategies(match word {
        "all" => Strategy::all().map(Variant::plain).collect(),
        "paper" => paper::ALGORITHMS.iter().map(|name| name.parse()).collect::<Result<_>>()?,
        _ => vec![word.parse()?],
    }))
}
