//! Measures vppart's strategies and reproduces the VPP-ART paper; see `docs/study.md`.

mod cell;
mod cli;
mod experiments;
mod figure;
mod fingerprint;
mod lists;
mod markdown;
mod paper;
mod pattern;
mod points;
mod programs;
mod progress;
mod report;
mod results;
mod schedule;
mod seed;
mod share;
mod stats;
mod store;
mod study;
mod summary;
mod variant;

use std::{
    io::{self, ErrorKind, Write},
    process::ExitCode,
};

use anyhow::Result;
use clap::Parser;

use cli::{Cli, StudyCommand};
use study::Study;

fn main() -> ExitCode {
    let printed =
        run(Cli::parse()).and_then(|text| match io::stdout().write_all(text.as_bytes()) {
            Err(error) if error.kind() == ErrorKind::BrokenPipe => Ok(()),
            written => Ok(written?),
        });
    if let Err(error) = printed {
        eprintln!("error: {error:#}");
        return ExitCode::FAILURE;
    }
    ExitCode::SUCCESS
}

/// Returns what to print.
fn run(Cli { command, settings }: Cli) -> Result<String> {
    let dir = &settings.dir;
    match command {
        StudyCommand::All => {
            Study::open(&settings)?.run(experiments::plan_all(&settings.design()?)?)?;
            report::write(dir, dir)
        }
        StudyCommand::Experiment(experiment) => {
            Study::open(&settings)?.run(experiment.plan(&settings.design()?)?)
        }
        StudyCommand::Report { from } => report::write(from.as_ref().unwrap_or(dir), dir),
        StudyCommand::Merge { others } => Study::open(&settings)?.merge(&others),
        StudyCommand::Export => Study::open(&settings)?.export(),
        StudyCommand::Points { tests } => points::draw(&settings.design()?, tests.into()),
    }
}
