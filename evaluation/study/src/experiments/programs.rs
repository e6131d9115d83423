//! F-measure and F-time on the subject programs and on real faults.

use anyhow::{Context, Result};
use clap::Args;
use serde::{Deserialize, Serialize};
use vppart::Strategy;

use super::{Design, Plan, rank_test, rank_test_caption};
use crate::{
    cell::{CellTask, RunResult},
    figure::{Figure, FigureLayout, Guide, PlotMark, TickSpacing},
    lists::distinct,
    markdown::{Table, and_the_papers, at_least, beside, runs_a_cell, with_interval, with_margin},
    paper,
    programs::{self, ProgramKind, TestedProgram},
    results::Results,
    stats::{Mean, Ratio, rounded},
    summary::CsvRow,
    variant::Variant,
};

const QUICK_SUBJECT_RUNS: usize = 10;
const QUICK_FAULT_RUNS: usize = 2;

/// An F-ratio significantly above this is a real loss to random testing.
const LOSS: f64 = 1.1;

/// Each kind of program, with its name in file names and in text.
const KINDS: [(ProgramKind, &str, &str); 3] = [
    (ProgramKind::Subject, "subjects", "the subjects"),
    (ProgramKind::Fault, "faults", "real faults"),
    (ProgramKind::WidenedFault, "widened-faults", "real faults in widened boxes"),
];

#[derive(Args)]
pub struct ProgramOptions {
    /// [default: all]
    #[arg(long, short, value_delimiter = ',')]
    programs: Vec<String>,
}

impl ProgramOptions {
    pub fn plan_subjects(&self, design: &Design) -> Result<Plan> {
        self.plan(design, |kind| kind == ProgramKind::Subject, QUICK_SUBJECT_RUNS)
    }

    pub fn plan_faults(&self, design: &Design) -> Result<Plan> {
        self.plan(design, |kind| kind != ProgramKind::Subject, QUICK_FAULT_RUNS)
    }

    fn plan(
        &self,
        design: &Design,
        wanted: fn(ProgramKind) -> bool,
        quick_runs: usize,
    ) -> Result<Plan> {
        let available: Vec<&TestedProgram> =
            programs::all().iter().filter(|p| wanted(p.kind)).collect();
        if available.is_empty() {
            eprintln!("note: this build has none of these programs, as their libraries are absent");
        }
        let mut tasks = Vec::new();
        for program in self.choose(&available)? {
            if program.seems_fixed()? {
                eprintln!("note: skipping {}, which does not fail here", program.name);
            } else {
                tasks.push(CellTask::Program(program.name.clone()));
            }
        }
        // F-ratios are measured against random testing, since a program's rate is not known.
        let variants = design.variants.iter().copied().chain([Variant::plain(Strategy::Random)]);
        Ok(Design { variants: distinct(variants), ..*design }.cells(distinct(tasks), quick_runs))
    }

    fn choose<'a>(&self, available: &[&'a TestedProgram]) -> Result<Vec<&'a TestedProgram>> {
        if self.programs.is_empty() {
            return Ok(available.to_vec());
        }
        let find = |name: &String| {
            let found = available.iter().find(|p| p.name.eq_ignore_ascii_case(name.trim()));
            found.copied().with_context(|| {
                let names: Vec<&str> = available.iter().map(|p| p.name.as_str()).collect();
                format!("`{name}` is not among this build's programs: {}", names.join(", "))
            })
        };
        self.programs.iter().map(find).collect()
    }
}

#[derive(Serialize, Deserialize)]
pub struct ProgramRow {
    kind: ProgramKind,
    program: String,
    dimension: usize,
    strategy: String,
    runs: usize,
    gave_up: usize,
    f_measure: f64,
    deviation: f64,
    low: f64,
    high: f64,
    f_time_ms: f64,
    time_low: f64,
    time_high: f64,
    baseline: String,
    p_value: Option<f64>,
    effect_size: Option<f64>,
    time_p_value: Option<f64>,
    time_effect_size: Option<f64>,
}

impl ProgramRow {
    fn f_ratio(&self, rows: &[&Self]) -> Option<Ratio> {
        let mean =
            |row: &Self| Mean { value: row.f_measure, deviation: row.deviation, count: row.runs };
        let is_random = |row: &Self| row.strategy == Strategy::Random.name();
        let random = rows.iter().find(|row| row.program == self.program && is_random(row))?;
        (!is_random(self)).then(|| Ratio::of(mean(self), mean(random)))
    }

    fn published_f_ratio(&self) -> Option<f64> {
        let published = |strategy| paper::f_measure(&self.program, strategy);
        Some(published(&self.strategy)? / published(Strategy::Random.name())?)
    }
}

impl CsvRow for ProgramRow {
    const FILE: &str = "programs.csv";
    const TITLE: &str = "Programs";

    fn summarise(results: &Results) -> Vec<Self> {
        let tests = |run: &RunResult| run.count as f64;
        let ms = |run: &RunResult| run.seconds.last().map_or(f64::NAN, |&s| 1e3 * f64::from(s));
        let rows = results.samples.iter().filter_map(|sample| {
            let CellTask::Program(name) = &sample.cell.task else { return None };
            let program = programs::named(name).ok()?;
            let (f_measure, f_time) =
                (Mean::of(&sample.values(tests)), Mean::of(&sample.values(ms)));
            let (p_value, effect_size) = results.against_baseline(sample, tests);
            let (time_p_value, time_effect_size) = results.against_baseline(sample, ms);
            Some(Self {
                kind: program.kind,
                program: name.clone(),
                dimension: program.dimension,
                strategy: sample.cell.variant.to_string(),
                runs: f_measure.count,
                gave_up: sample.gave_up(),
                f_measure: rounded(f_measure.value),
                deviation: rounded(f_measure.deviation),
                low: rounded(f_measure.interval().0),
                high: rounded(f_measure.interval().1),
                f_time_ms: rounded(f_time.value),
                time_low: rounded(f_time.interval().0),
                time_high: rounded(f_time.interval().1),
                baseline: results.baseline.to_string(),
                p_value,
                effect_size,
                time_p_value,
                time_effect_size,
            })
        });
        let mut rows: Vec<Self> = rows.collect();
        rows.sort_by_key(|row| row.dimension);
        rows
    }

    fn tables(rows: &[Self]) -> String {
        let tables = KINDS.map(|(kind, _, title)| {
            let rows = of_kind(rows, kind);
            f_ratio_tables(&rows, title) + &measure_tables(&rows, title)
        });
        tables.concat()
    }

    fn figures(rows: &[Self]) -> Vec<Figure> {
        KINDS
            .iter()
            .flat_map(|&(kind, name, title)| figures(&of_kind(rows, kind), name, title))
            .collect()
    }
}

fn of_kind(rows: &[ProgramRow], kind: ProgramKind) -> Vec<&ProgramRow> {
    rows.iter().filter(|row| row.kind == kind).collect()
}

fn f_ratio_tables(rows: &[&ProgramRow], title: &str) -> String {
    let mut each = Table::labelled(&["program", "d"]);
    let mut overall = Table::labelled(&["strategy"]);
    for strategy in distinct(rows.iter().map(|row| &row.strategy)) {
        let (mut ratios, mut published, mut gave_up) = (Vec::new(), Vec::new(), 0);
        let mut losses = Vec::new();
        for row in rows.iter().filter(|row| row.strategy == *strategy) {
            let Some(ratio) = row.f_ratio(rows) else { continue };
            let text = at_least(row.gave_up, with_interval(ratio.value(), ratio.interval()));
            each.set(&[row.program.clone(), row.dimension.to_string()], strategy, text);
            ratios.push(ratio);
            published.push(row.published_f_ratio().map(f64::ln));
            gave_up += row.gave_up;
            if ratio.exceeds(LOSS) {
                losses.push(row.program.as_str());
            }
        }
        if ratios.len() > 1 {
            let (labels, mean) = ([strategy.clone()], Ratio::geometric_mean(&ratios));
            let text = at_least(gave_up, with_interval(mean.value(), mean.interval()));
            overall.set(&labels, "programs", ratios.len());
            overall.set(&labels, "geometric mean", text);
            let losses = if losses.is_empty() { "none".to_owned() } else { losses.join(", ") };
            overall.set(&labels, &format!("significantly above {LOSS}"), losses);
            if let Some(logs) = published.into_iter().sum::<Option<f64>>() {
                let mean = (logs / ratios.len() as f64).exp();
                overall.set(&labels, "the paper's", format_args!("{mean:.3}"));
            }
        }
    }
    let runs = runs_a_cell(rows.iter().map(|row| row.runs));
    each.under(&format!("F-ratios on {title}, with 95% intervals, {runs}."))
        + &overall.under(&format!("The geometric mean of the F-ratios on {title}."))
}

fn measure_tables(rows: &[&ProgramRow], title: &str) -> String {
    let [mut measures, mut measure_tests, mut times, mut time_tests] =
        [(); 4].map(|()| Table::labelled(&["program", "d"]));
    for row in rows {
        let (program, strategy) = (&row.program, &row.strategy);
        let labels = [program.clone(), row.dimension.to_string()];
        let measure = at_least(row.gave_up, with_margin(row.f_measure, (row.low, row.high), 0));
        measures.set(&labels, strategy, beside(measure, paper::f_measure(program, strategy), 0));
        let time =
            at_least(row.gave_up, with_margin(row.f_time_ms, (row.time_low, row.time_high), 3));
        times.set(&labels, strategy, beside(time, paper::f_time_ms(program, strategy), 2));
        for (table, test) in [
            (&mut measure_tests, row.effect_size.zip(row.p_value)),
            (&mut time_tests, row.time_effect_size.zip(row.time_p_value)),
        ] {
            if let Some((effect_size, p_value)) = test {
                table.set(&labels, strategy, rank_test(effect_size, p_value));
            }
        }
    }
    let baseline = rows.first().map(|row| row.baseline.as_str());
    let and_theirs = |published: fn(&str, &str) -> Option<f64>| {
        and_the_papers(rows.iter().map(|row| published(&row.program, &row.strategy)))
    };
    measures.under(&format!("F-measures on {title}{}.", and_theirs(paper::f_measure)))
        + &measure_tests.under(&rank_test_caption(baseline, "needs fewer tests"))
        + &times.under(&format!("F-times on {title}, in ms{}.", and_theirs(paper::f_time_ms)))
        + &time_tests.under(&rank_test_caption(baseline, "needs less time"))
}

fn figures(rows: &[&ProgramRow], name: &str, title: &str) -> [Figure; 2] {
    let names = distinct(rows.iter().map(|row| row.program.clone()));
    let mark = |row: &ProgramRow, value, interval, published| PlotMark {
        panel: row.strategy.clone(),
        series: String::new(),
        x: names.iter().take_while(|name| **name != row.program).count() as f64,
        value,
        interval: Some(interval),
        published,
    };
    let ratios = rows.iter().filter_map(|row| {
        let ratio = row.f_ratio(rows)?;
        Some(mark(row, ratio.value(), ratio.interval(), row.published_f_ratio()))
    });
    let times = rows.iter().map(|row| {
        let published = paper::f_time_ms(&row.program, &row.strategy);
        mark(row, row.f_time_ms, (row.time_low, row.time_high), published)
    });
    [
        Figure {
            name: name.to_owned(),
            title: format!("F-ratios on {title}; random testing is 1"),
            x: ("", TickSpacing::Names(names.clone())),
            value: ("F-ratio", TickSpacing::Log),
            layout: FigureLayout::Rows,
            guide: Guide::AtOne,
            marks: ratios.collect(),
        },
        Figure {
            name: format!("{name}-time"),
            title: format!("Time to the first failure on {title}"),
            x: ("", TickSpacing::Names(names.clone())),
            value: ("milliseconds", TickSpacing::Log),
            layout: FigureLayout::Rows,
            guide: Guide::None,
            marks: times.collect(),
        },
    ]
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::{cell::Cell, results::Sample};

    #[test]
    fn the_summary_gives_the_geometric_mean_and_names_the_losses() {
        let cells = [
            ("airy", "random", 100),
            ("airy", "sobol", 400),
            ("erfcc", "random", 400),
            ("erfcc", "sobol", 100),
            ("tanh", "random", 100),
            ("tanh", "sobol", 800),
        ]
        .map(|(program, strategy, mean)| {
            let task = CellTask::Program(program.to_owned());
            let runs =
                [mean - 9, mean, mean + 9].map(|count| RunResult { count, ..RunResult::default() });
            (Cell { task, variant: strategy.parse().unwrap(), seed: 0 }, runs)
        });
        let samples = cells.iter().map(|(cell, runs)| Sample { cell, runs: runs.iter().collect() });
        let results = Results { samples: samples.collect(), baseline: "vpp".parse().unwrap() };
        let tables = ProgramRow::tables(&ProgramRow::summarise(&results));
        let summary = tables.lines().find(|line| line.starts_with("| sobol")).unwrap();
        assert!(summary.contains(" 2.000 (") && summary.ends_with(" airy, tanh |"), "{summary}");
    }
}
