//! The experiments. Each has options, from which it plans cells, and a row type for its results.

mod agreement;
mod budget;
mod grid;
mod programs;
mod simulation;
mod sweep;
mod timing;

use std::marker::PhantomData;

use anyhow::Result;
use clap::{Parser, Subcommand};

use crate::{
    cell::{Cell, CellTask},
    lists::distinct,
    summary::{Rows, Summary},
    variant::Variant,
};

#[derive(Subcommand)]
pub enum Experiment {
    /// F-ratios on simulated failure regions
    Simulate(simulation::SimulationOptions),
    /// vpp's F-ratio for each fanout (ε) and leaf capacity (λ)
    Sweep(sweep::SweepOptions),
    /// The time that it takes to generate tests
    Time(timing::TimingOptions),
    /// F-measure and F-time on the subject programs
    Subjects(programs::ProgramOptions),
    /// The same on real faults in the libraries installed here
    Faults(programs::ProgramOptions),
    /// P-measure and E-measure for a fixed number of tests
    Budget(budget::BudgetOptions),
}

pub const SUMMARIES: [&dyn Summary; 5] = [
    &Rows::<simulation::SimulationRow>(PhantomData),
    &Rows::<sweep::SweepRow>(PhantomData),
    &Rows::<timing::TimingRow>(PhantomData),
    &Rows::<programs::ProgramRow>(PhantomData),
    &Rows::<budget::BudgetRow>(PhantomData),
];

impl Experiment {
    pub fn plan(&self, design: &Design) -> Result<Plan> {
        match self {
            Self::Simulate(options) => Ok(options.plan(design)),
            Self::Sweep(options) => Ok(options.plan(design)),
            Self::Time(options) => options.plan(design),
            Self::Subjects(options) => options.plan_subjects(design),
            Self::Faults(options) => options.plan_faults(design),
            Self::Budget(options) => Ok(options.plan(design)),
        }
    }
}

/// Every experiment, with its default options.
pub fn plan_all(design: &Design) -> Result<Plan> {
    #[derive(Parser)]
    struct Alone {
        #[command(subcommand)]
        experiment: Experiment,
    }
    let mut plan = Plan::new();
    for command in Experiment::augment_subcommands(clap::Command::new("")).get_subcommands() {
        plan.extend(Alone::try_parse_from(["", command.get_name()])?.experiment.plan(design)?);
    }
    Ok(plan)
}

/// Cells, each with the number of runs that it should have.
pub type Plan = Vec<(Cell, usize)>;

/// The choices that all experiments share.
#[derive(Clone)]
pub struct Design {
    pub variants: Vec<Variant>,
    /// If unset, each experiment takes what is quick.
    pub runs: Option<usize>,
    /// Whether grids default to the paper's, not to a quick part of them.
    pub full: bool,
    pub seed: u64,
}

impl Design {
    /// Every strategy on every task.
    fn cells(&self, tasks: impl IntoIterator<Item = CellTask>, quick_runs: usize) -> Plan {
        let cells = tasks.into_iter().flat_map(|task| {
            let cell = move |&variant| Cell { task: task.clone(), variant, seed: self.seed };
            self.variants.iter().map(cell)
        });
        cells.map(|cell| (cell, self.runs.unwrap_or(quick_runs))).collect()
    }

    /// The values of one side of a grid.
    fn choose<T: Copy + PartialEq>(&self, given: &[T], quick: &[T], full: &[T]) -> Vec<T> {
        let default = if self.full { full } else { quick };
        distinct(if given.is_empty() { default } else { given }.iter().copied())
    }
}

/// The caption of a table of [`rank_test`] entries.
fn rank_test_caption(baseline: Option<&str>, cheaper: &str) -> String {
    format!(
        "The chance that `{}` {cheaper} (Vargha-Delaney), and the two-tailed Mann-Whitney p-value.",
        baseline.unwrap_or_default()
    )
}

fn rank_test(effect_size: f64, p_value: f64) -> String {
    format!("{effect_size:.3}, p = {p_value:.4}")
}
