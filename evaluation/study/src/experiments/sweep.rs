//! `vpp`'s F-ratio for each fanout and leaf capacity, on the block pattern.

use clap::Args;
use serde::{Deserialize, Serialize};
use vppart::Strategy;

use super::{
    Design, Plan,
    agreement::{self, Comparison},
    grid,
};
use crate::{
    cell::CellTask,
    figure::{Figure, Guide, PlotMark, TickSpacing},
    markdown::{Table, at_least, beside, runs_a_cell, with_margin},
    paper::{self, Agreement},
    pattern::{FailurePattern, Scenario},
    results::Results,
    stats::{Mean, rounded},
    summary::CsvRow,
    variant::Variant,
};

const RATE: f64 = 0.0005;
const FANOUTS: [usize; 4] = [2, 3, 4, 5];
const LEAF_CAPACITIES: [usize; 9] = [10, 15, 20, 25, 30, 35, 40, 45, 50];
const QUICK_LEAF_CAPACITIES: [usize; 3] = [10, 30, 50];
const QUICK_RUNS: usize = 50;

#[derive(Args)]
pub struct SweepOptions {
    /// [default: 2,3,4,5]
    #[arg(long, value_delimiter = ',')]
    fanouts: Vec<usize>,
    /// [default: 10,30,50; with --paper, 10 to 50 in steps of 5]
    #[arg(long, value_delimiter = ',')]
    leaf_capacities: Vec<usize>,
    /// [default: 1,2,3,4,5,8,10]
    #[arg(long, short, value_delimiter = ',', value_parser = grid::dimension())]
    dimensions: Vec<usize>,
}

impl SweepOptions {
    pub fn plan(&self, design: &Design) -> Plan {
        let mut variants = Vec::new();
        for fanout in design.choose(&self.fanouts, &FANOUTS, &FANOUTS) {
            for leaf in
                design.choose(&self.leaf_capacities, &QUICK_LEAF_CAPACITIES, &LEAF_CAPACITIES)
            {
                let mut variant = Variant::plain(Strategy::Vpp);
                (variant.options.fanout, variant.options.leaf_capacity) =
                    (Some(fanout), Some(leaf));
                variants.push(variant);
            }
        }
        let tasks = grid::dimensions(&self.dimensions, design).into_iter().map(|dimension| {
            CellTask::Sweep(Scenario { pattern: FailurePattern::Block, dimension, rate: RATE })
        });
        Design { variants, ..*design }.cells(tasks, QUICK_RUNS)
    }
}

#[derive(Serialize, Deserialize)]
pub struct SweepRow {
    dimension: usize,
    fanout: usize,
    leaf_capacity: usize,
    runs: usize,
    gave_up: usize,
    f_ratio: f64,
    deviation: f64,
    low: f64,
    high: f64,
}

impl SweepRow {
    fn published(&self) -> Option<f64> {
        paper::sweep_f_ratio(self.fanout, self.leaf_capacity, self.dimension)
    }

    fn comparison(&self) -> Option<Comparison> {
        let ours = Mean { value: self.f_ratio, deviation: self.deviation, count: self.runs };
        Some(Comparison {
            strategy: format!("vpp, ε = {}", self.fanout),
            cell: format!("d = {}, λ = {}", self.dimension, self.leaf_capacity),
            agreement: Agreement { ours, published: self.published()? },
        })
    }
}

impl CsvRow for SweepRow {
    const FILE: &str = "sweep.csv";
    const TITLE: &str = "Fanout and leaf capacity";

    fn summarise(results: &Results) -> Vec<Self> {
        let rows = results.samples.iter().filter_map(|sample| {
            let CellTask::Sweep(scenario) = sample.cell.task else { return None };
            let mean = Mean::of(&sample.values(|run| run.count as f64 * scenario.rate));
            let (low, high) = mean.interval();
            Some(Self {
                dimension: scenario.dimension,
                fanout: sample.cell.variant.options.fanout?,
                leaf_capacity: sample.cell.variant.options.leaf_capacity?,
                runs: mean.count,
                gave_up: sample.gave_up(),
                f_ratio: rounded(mean.value),
                deviation: rounded(mean.deviation),
                low: rounded(low),
                high: rounded(high),
            })
        });
        rows.collect()
    }

    fn tables(rows: &[Self]) -> String {
        let mut table = Table::labelled(&["d", "ε"]);
        for row in rows {
            let ratio = at_least(row.gave_up, with_margin(row.f_ratio, (row.low, row.high), 2));
            table.set(
                &[row.dimension.to_string(), row.fanout.to_string()],
                &format!("λ = {}", row.leaf_capacity),
                beside(ratio, row.published(), 2),
            );
        }
        let runs = runs_a_cell(rows.iter().map(|row| row.runs));
        let comparisons: Vec<_> = rows.iter().filter_map(Self::comparison).collect();
        table.under(&format!(
            "F-ratios of `vpp` on blocks at θ = {RATE}, for fanout ε and leaf capacity λ, with 95% \
             intervals (and the paper's), {runs}."
        )) + &agreement::tables(&comparisons)
    }

    fn figures(rows: &[Self]) -> Vec<Figure> {
        let marks = rows.iter().map(|row| PlotMark {
            panel: format!("fanout ε = {}", row.fanout),
            series: format!("d = {}", row.dimension),
            x: row.leaf_capacity as f64,
            value: row.f_ratio,
            interval: Some((row.low, row.high)),
            published: row.published(),
        });
        vec![Figure {
            name: "sweep".to_owned(),
            title: format!("F-ratios of vpp on blocks at θ = {RATE}"),
            x: ("leaf capacity λ", TickSpacing::Linear),
            value: ("F-ratio", TickSpacing::Log),
            guide: Guide::AtOne,
            marks: marks.collect(),
            ..Figure::default()
        }]
    }
}
