//! F-ratios on simulated failure regions.

use clap::Args;
use serde::{Deserialize, Serialize};

use super::{
    Design, Plan,
    agreement::{self, Comparison},
    grid::{self, GridOptions},
    rank_test, rank_test_caption,
};
use crate::{
    cell::CellTask,
    figure::{Figure, Guide, PlotMark, TickSpacing},
    lists::distinct,
    markdown::{Table, and_the_papers, at_least, beside, runs_a_cell, with_margin},
    paper::{self, Agreement},
    pattern::{FailurePattern, Scenario},
    results::Results,
    stats::{Mean, rounded},
    summary::CsvRow,
};

const QUICK_RATES: [f64; 3] = [0.01, 0.005, 0.002];
const QUICK_RUNS: usize = 100;

#[derive(Args)]
pub struct SimulationOptions {
    #[command(flatten)]
    grid: GridOptions,
}

impl SimulationOptions {
    pub fn plan(&self, design: &Design) -> Plan {
        let scenarios = self.grid.scenarios(design, &QUICK_RATES);
        design.cells(scenarios.into_iter().map(CellTask::Simulation), QUICK_RUNS)
    }
}

#[derive(Serialize, Deserialize)]
pub struct SimulationRow {
    pattern: FailurePattern,
    dimension: usize,
    rate: f64,
    strategy: String,
    runs: usize,
    gave_up: usize,
    f_ratio: f64,
    deviation: f64,
    low: f64,
    high: f64,
    baseline: String,
    p_value: Option<f64>,
    effect_size: Option<f64>,
}

impl SimulationRow {
    fn scenario(&self) -> Scenario {
        Scenario { pattern: self.pattern, dimension: self.dimension, rate: self.rate }
    }

    fn published(&self) -> Option<f64> {
        paper::f_ratio(self.scenario(), &self.strategy)
    }

    /// Sets this cell against the paper's for `algorithm`.
    fn comparison(&self, algorithm: &str) -> Option<Comparison> {
        let ours = Mean { value: self.f_ratio, deviation: self.deviation, count: self.runs };
        Some(Comparison {
            strategy: if algorithm == self.strategy {
                algorithm.to_owned()
            } else {
                format!("{algorithm}, run as {}", self.strategy)
            },
            cell: format!("{}, d = {}, θ = {}", self.pattern, self.dimension, self.rate),
            agreement: Agreement { ours, published: paper::f_ratio(self.scenario(), algorithm)? },
        })
    }

    fn mark(&self, series: String, x: f64) -> PlotMark {
        let (value, interval) = (self.f_ratio, Some((self.low, self.high)));
        PlotMark { panel: self.pattern.to_string(), series, x, value, interval, published: None }
    }
}

impl CsvRow for SimulationRow {
    const FILE: &str = "simulations.csv";
    const TITLE: &str = "Simulations";

    fn summarise(results: &Results) -> Vec<Self> {
        let rows = results.samples.iter().filter_map(|sample| {
            let CellTask::Simulation(Scenario { pattern, dimension, rate }) = sample.cell.task
            else {
                return None;
            };
            let mean = Mean::of(&sample.values(|run| run.count as f64 * rate));
            let (low, high) = mean.interval();
            let (p_value, effect_size) = results.against_baseline(sample, |run| run.count as f64);
            Some(Self {
                pattern,
                dimension,
                rate,
                strategy: sample.cell.variant.to_string(),
                runs: mean.count,
                gave_up: sample.gave_up(),
                f_ratio: rounded(mean.value),
                deviation: rounded(mean.deviation),
                low: rounded(low),
                high: rounded(high),
                baseline: results.baseline.to_string(),
                p_value,
                effect_size,
            })
        });
        rows.collect()
    }

    fn tables(rows: &[Self]) -> String {
        let mut ratios = Table::labelled(&grid::HEADINGS);
        let mut tests = Table::labelled(&grid::HEADINGS);
        for row in rows {
            let labels = grid::labels(row.scenario());
            let ratio = at_least(row.gave_up, with_margin(row.f_ratio, (row.low, row.high), 3));
            ratios.set(&labels, &row.strategy, beside(ratio, row.published(), 3));
            if let Some((effect_size, p_value)) = row.effect_size.zip(row.p_value) {
                tests.set(&labels, &row.strategy, rank_test(effect_size, p_value));
            }
        }
        let runs = runs_a_cell(rows.iter().map(|row| row.runs));
        let baseline = rows.first().map(|row| row.baseline.as_str());
        let and_theirs = and_the_papers(rows.iter().map(Self::published));
        ratios.under(&format!("F-ratios with 95% intervals{and_theirs}, {runs}."))
            + &tests.under(&rank_test_caption(baseline, "needs fewer tests"))
            + &agreement::tables(&comparisons(rows))
    }

    fn figures(rows: &[Self]) -> Vec<Figure> {
        let mut figures = vec![agreement::figure(&comparisons(rows)), by_dimension(rows)];
        let strategies = distinct(rows.iter().map(|row| row.strategy.as_str()));
        figures.extend(strategies.into_iter().map(|strategy| by_rate(rows, strategy)));
        figures
    }
}

/// Each of the paper's cells that was run, or for which an equivalent algorithm was.
fn comparisons(rows: &[SimulationRow]) -> Vec<Comparison> {
    let scenarios = distinct(rows.iter().map(SimulationRow::scenario));
    let compare = |algorithm: &str, scenario: Scenario| {
        let run =
            |name: &str| rows.iter().find(|row| row.scenario() == scenario && row.strategy == name);
        let equivalent = || paper::equivalents(algorithm).iter().find_map(|name| run(name));
        run(algorithm).or_else(equivalent)?.comparison(algorithm)
    };
    let cells = paper::ALGORITHMS.iter().flat_map(|name| scenarios.iter().map(move |&s| (name, s)));
    cells.filter_map(|(algorithm, scenario)| compare(algorithm, scenario)).collect()
}

/// Every strategy, at the lowest of the rates that have the most cells.
fn by_dimension(rows: &[SimulationRow]) -> Figure {
    let cells_at = |rate: f64| rows.iter().filter(|row| row.rate == rate).count();
    let rates = distinct(rows.iter().map(|row| row.rate)).into_iter();
    let rate = rates.max_by(|&a, &b| cells_at(a).cmp(&cells_at(b)).then(b.total_cmp(&a)));
    let at_rate = rows.iter().filter(|row| Some(row.rate) == rate);
    Figure {
        name: "f-ratio".to_owned(),
        title: format!("F-ratios at θ = {}; random testing is 1", rate.unwrap_or_default()),
        x: ("dimension", TickSpacing::Log),
        value: ("F-ratio", TickSpacing::Log),
        guide: Guide::AtOne,
        marks: at_rate.map(|row| row.mark(row.strategy.clone(), row.dimension as f64)).collect(),
        ..Figure::default()
    }
}

fn by_rate(rows: &[SimulationRow], strategy: &str) -> Figure {
    let marks = rows.iter().filter(|row| row.strategy == strategy).map(|row| PlotMark {
        published: row.published(),
        ..row.mark(format!("d = {}", row.dimension), row.rate)
    });
    Figure {
        name: format!("f-ratio-{strategy}"),
        title: format!("F-ratios of {strategy}; random testing is 1"),
        x: ("failure rate θ", TickSpacing::Log),
        value: ("F-ratio", TickSpacing::Log),
        guide: Guide::AtOne,
        marks: marks.collect(),
        ..Figure::default()
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::{
        cell::{Cell, RunResult},
        results::Sample,
    };

    #[test]
    fn an_exact_search_stands_in_for_those_that_were_not_run() {
        let scenario = Scenario { pattern: FailurePattern::Block, dimension: 2, rate: 0.01 };
        let cells = ["fscs", "kdfc-semibal", "vpp+wrap"].map(|name| Cell {
            task: CellTask::Simulation(scenario),
            variant: name.parse().unwrap(),
            seed: 0,
        });
        let runs = [50, 90].map(|count| RunResult { count, ..RunResult::default() });
        let samples = cells.iter().map(|cell| Sample { cell, runs: runs.iter().collect() });
        let results = Results { samples: samples.collect(), baseline: "vpp".parse().unwrap() };
        let comparisons = comparisons(&SimulationRow::summarise(&results));
        let names: Vec<_> = comparisons.iter().map(|each| each.strategy.as_str()).collect();
        assert_eq!(names, ["fscs", "kdfc-naive, run as fscs", "kdfc-semibal"]);
        assert_eq!(
            Some(comparisons[1].agreement.published),
            paper::f_ratio(scenario, "kdfc-naive")
        );
    }
}
