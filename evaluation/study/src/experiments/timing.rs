//! The time that it takes to generate tests.

use std::num::NonZero;

use anyhow::{Result, ensure};
use clap::Args;
use serde::{Deserialize, Serialize};

use super::{Design, Plan, grid};
use crate::{
    cell::CellTask,
    figure::{Figure, PlotMark, TickSpacing},
    markdown::{Table, runs_a_cell, with_margin},
    results::Results,
    stats::{Mean, rounded},
    summary::CsvRow,
};

const MOST_STEPS: usize = 10_000;
const QUICK_RUNS: usize = 1;

#[derive(Args)]
pub struct TimingOptions {
    /// [default: 1,2,3,4,5,8,10]
    #[arg(long, short, value_delimiter = ',', value_parser = grid::dimension())]
    dimensions: Vec<usize>,
    /// Tests in each run
    #[arg(long, default_value = "20000")]
    tests: NonZero<usize>,
    /// Tests between readings of the clock
    #[arg(long, default_value = "500")]
    step: NonZero<usize>,
}

impl TimingOptions {
    pub fn plan(&self, design: &Design) -> Result<Plan> {
        let (tests, step) = (self.tests.get(), self.step.get());
        let steps = tests / step;
        ensure!(
            tests % step == 0 && steps <= MOST_STEPS,
            "--tests is {tests}; it must be a multiple of --step, {step}, and at most {MOST_STEPS} \
             times it"
        );
        let dimensions = grid::dimensions(&self.dimensions, design).into_iter();
        let tasks = dimensions.map(|dimension| CellTask::Timing { dimension, step, steps });
        Ok(design.cells(tasks, QUICK_RUNS))
    }
}

/// One reading of the clock.
#[derive(Serialize, Deserialize)]
pub struct TimingRow {
    dimension: usize,
    strategy: String,
    runs: usize,
    tests: usize,
    ms: f64,
    low: f64,
    high: f64,
}

impl CsvRow for TimingRow {
    const FILE: &str = "generation-time.csv";
    const TITLE: &str = "Generation time";

    fn summarise(results: &Results) -> Vec<Self> {
        let mut rows = Vec::new();
        for sample in &results.samples {
            let CellTask::Timing { dimension, step, steps } = sample.cell.task else { continue };
            rows.extend((0..steps).map(|reading| {
                let ms = |seconds: &f32| 1e3 * f64::from(*seconds);
                let mean =
                    Mean::of(&sample.values(|run| run.seconds.get(reading).map_or(f64::NAN, ms)));
                let (low, high) = mean.interval();
                Self {
                    dimension,
                    strategy: sample.cell.variant.to_string(),
                    runs: mean.count,
                    tests: (reading + 1) * step,
                    ms: rounded(mean.value),
                    low: rounded(low),
                    high: rounded(high),
                }
            }));
        }
        rows
    }

    fn tables(rows: &[Self]) -> String {
        let mut table = Table::labelled(&["d", "tests"]);
        let curves = rows.chunk_by(|a, b| {
            (a.dimension, &a.strategy) == (b.dimension, &b.strategy) && a.tests < b.tests
        });
        for row in curves.filter_map(<[Self]>::last) {
            let labels = [row.dimension.to_string(), row.tests.to_string()];
            table.set(&labels, &row.strategy, with_margin(row.ms, (row.low, row.high), 1));
        }
        let runs = runs_a_cell(rows.iter().map(|row| row.runs));
        table.under(&format!("Milliseconds of CPU time to generate the tests, {runs}."))
    }

    fn figures(rows: &[Self]) -> Vec<Figure> {
        let marks = rows.iter().map(|row| PlotMark {
            panel: format!("d = {}", row.dimension),
            series: row.strategy.clone(),
            x: row.tests as f64,
            value: row.ms,
            ..PlotMark::default()
        });
        vec![Figure {
            name: "generation-time".to_owned(),
            title: "CPU time to generate tests".to_owned(),
            x: ("tests", TickSpacing::Linear),
            value: ("milliseconds", TickSpacing::Log),
            marks: marks.collect(),
            ..Figure::default()
        }]
    }
}
