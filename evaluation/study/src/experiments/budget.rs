//! What a fixed number of tests finds: the P-measure and the E-measure.

use clap::Args;
use serde::{Deserialize, Serialize};

use super::{
    Design, Plan,
    grid::{self, GridOptions},
};
use crate::{
    cell::CellTask,
    figure::{Figure, PlotMark, TickSpacing},
    markdown::{Table, runs_a_cell, with_interval, with_margin},
    pattern::{FailurePattern, Scenario},
    results::Results,
    stats::{Mean, proportion_interval, rounded},
    summary::CsvRow,
};

const QUICK_RATES: [f64; 1] = [0.005];
const QUICK_RUNS: usize = 200;

#[derive(Args)]
pub struct BudgetOptions {
    #[command(flatten)]
    grid: GridOptions,
    /// Tests in each run [default: one over the failure rate]
    #[arg(long, value_parser = clap::value_parser!(u64).range(1..))]
    tests: Option<u64>,
}

impl BudgetOptions {
    pub fn plan(&self, design: &Design) -> Plan {
        let tasks = self.grid.scenarios(design, &QUICK_RATES).into_iter().map(|scenario| {
            CellTask::Budget {
                scenario,
                tests: self.tests.unwrap_or(scenario.rate.recip().round() as u64),
            }
        });
        design.cells(tasks, QUICK_RUNS)
    }
}

#[derive(Serialize, Deserialize)]
pub struct BudgetRow {
    pattern: FailurePattern,
    dimension: usize,
    rate: f64,
    tests: u64,
    strategy: String,
    runs: usize,
    p_measure: f64,
    p_low: f64,
    p_high: f64,
    e_measure: f64,
    e_low: f64,
    e_high: f64,
}

impl CsvRow for BudgetRow {
    const FILE: &str = "budget.csv";
    const TITLE: &str = "A fixed budget";

    fn summarise(results: &Results) -> Vec<Self> {
        let rows = results.samples.iter().filter_map(|sample| {
            let CellTask::Budget { scenario, tests } = sample.cell.task else { return None };
            let failures = Mean::of(&sample.values(|run| run.count as f64));
            let finds = sample.runs.iter().filter(|run| run.count > 0).count();
            let (p_low, p_high) = proportion_interval(finds, failures.count);
            let (e_low, e_high) = failures.interval();
            Some(Self {
                pattern: scenario.pattern,
                dimension: scenario.dimension,
                rate: scenario.rate,
                tests,
                strategy: sample.cell.variant.to_string(),
                runs: failures.count,
                p_measure: rounded(finds as f64 / failures.count as f64),
                p_low: rounded(p_low),
                p_high: rounded(p_high),
                e_measure: rounded(failures.value),
                e_low: rounded(e_low),
                e_high: rounded(e_high),
            })
        });
        rows.collect()
    }

    fn tables(rows: &[Self]) -> String {
        let headings = [&grid::HEADINGS[..], &["tests"]].concat();
        let (mut chances, mut failures) = (Table::labelled(&headings), Table::labelled(&headings));
        for row in rows {
            let &Self { pattern, dimension, rate, tests, .. } = row;
            let mut labels = grid::labels(Scenario { pattern, dimension, rate });
            labels.push(tests.to_string());
            let random_chance = 1.0 - (1.0 - rate).powf(tests as f64);
            chances.set(&labels, "random, in theory", format_args!("{random_chance:.3}"));
            chances.set(
                &labels,
                &row.strategy,
                with_interval(row.p_measure, (row.p_low, row.p_high)),
            );
            failures.set(&labels, "random, in theory", format_args!("{:.2}", rate * tests as f64));
            failures.set(
                &labels,
                &row.strategy,
                with_margin(row.e_measure, (row.e_low, row.e_high), 2),
            );
        }
        let runs = runs_a_cell(rows.iter().map(|row| row.runs));
        chances.under(&format!("P-measure, the chance of any failure, with 95% intervals, {runs}."))
            + &failures.under("E-measure, the mean number of failures.")
    }

    fn figures(rows: &[Self]) -> Vec<Figure> {
        let figure = |measure: &'static str, meaning: &str, of: fn(&Self) -> [f64; 3]| {
            let marks = rows.iter().map(|row| {
                let [value, low, high] = of(row);
                PlotMark {
                    panel: format!("{}, θ = {}, {} tests", row.pattern, row.rate, row.tests),
                    series: row.strategy.clone(),
                    x: row.dimension as f64,
                    value,
                    interval: Some((low, high)),
                    published: None,
                }
            });
            Figure {
                name: measure.to_lowercase(),
                title: format!("{measure}: {meaning}; higher is better"),
                x: ("dimension", TickSpacing::Log),
                value: (measure, TickSpacing::Linear),
                marks: marks.collect(),
                ..Figure::default()
            }
        };
        vec![
            figure("P-measure", "the chance of any failure", |r| [r.p_measure, r.p_low, r.p_high]),
            figure("E-measure", "the mean number of failures", |r| {
                [r.e_measure, r.e_low, r.e_high]
            }),
        ]
    }
}
