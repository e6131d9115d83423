//! How many of our cells agree with the paper's, and which do not.

use crate::{
    figure::{Figure, FigureLayout, Guide, PlotMark, TickSpacing},
    lists::distinct,
    markdown::Table,
    paper::Agreement,
};

pub struct Comparison {
    pub strategy: String,
    pub cell: String,
    pub agreement: Agreement,
}

pub fn tables(comparisons: &[Comparison]) -> String {
    // One run has no deviation to judge by.
    let judged = || comparisons.iter().filter(|each| each.agreement.ours.count > 1);
    let mut counts = Table::labelled(&["strategy"]);
    let strategies = distinct(judged().map(|each| each.strategy.as_str()));
    for &strategy in &strategies {
        let own = judged().filter(|each| each.strategy == strategy);
        count(&mut counts, strategy, own.map(|each| each.agreement).collect());
    }
    if strategies.len() > 1 {
        count(&mut counts, "all", judged().map(|each| each.agreement).collect());
    }

    let mut outside = Table::labelled(&["strategy", "cell"]);
    for Comparison { strategy, cell, agreement } in judged().filter(|each| !each.agreement.holds())
    {
        let labels = [strategy.clone(), cell.clone()];
        outside.set(&labels, "runs", agreement.ours.count);
        outside.set(&labels, "ours", format_args!("{:.3}", agreement.ours.value));
        outside.set(&labels, "paper", format_args!("{:.3}", agreement.published));
        outside.set(&labels, "z", format_args!("{:+.1}", agreement.z()));
    }

    counts.under(
        "Cells that agree with the paper, within the two estimates' combined 99% interval. The \
         tolerance is that interval's median half-width. z is ours less the paper's, in standard \
         errors: if the experiments are the same, its mean is near 0 and its RMS near 1.",
    ) + &outside.under("Cells that do not agree.")
}

fn count(table: &mut Table, strategy: &str, agreements: Vec<Agreement>) {
    let labels = [strategy.to_owned()];
    let cells = agreements.len();
    let agreeing = agreements.iter().filter(|each| each.holds()).count();
    let mean =
        |of: fn(f64) -> f64| agreements.iter().map(|each| of(each.z())).sum::<f64>() / cells as f64;
    let mut tolerances: Vec<f64> =
        agreements.iter().map(|each| each.tolerance() / each.published).collect();
    tolerances.sort_by(f64::total_cmp);

    table.set(&labels, "cells", cells);
    table.set(&labels, "agree", agreeing);
    table.set(&labels, "share", format_args!("{:.1}%", 100.0 * agreeing as f64 / cells as f64));
    table.set(&labels, "tolerance", format_args!("{:.1}%", 100.0 * tolerances[cells / 2]));
    table.set(&labels, "mean z", format_args!("{:+.2}", mean(|z| z)));
    table.set(&labels, "RMS z", format_args!("{:.2}", mean(|z| z * z).sqrt()));
}

pub fn figure(comparisons: &[Comparison]) -> Figure {
    let mut marks: Vec<PlotMark> = comparisons
        .iter()
        .map(|Comparison { strategy, agreement, .. }| PlotMark {
            panel: strategy.clone(),
            series: if agreement.holds() { "agrees" } else { "does not agree" }.to_owned(),
            x: agreement.published,
            value: agreement.ours.value,
            ..PlotMark::default()
        })
        .collect();
    // The first series is drawn first, under the other.
    marks.sort_by(|a, b| a.series.cmp(&b.series));
    Figure {
        name: "agreement".to_owned(),
        title: "Our F-ratios against the paper's, one mark for each cell".to_owned(),
        x: ("the paper's", TickSpacing::Log),
        value: ("ours", TickSpacing::Log),
        layout: FigureLayout::Scatter,
        guide: Guide::Diagonal,
        marks,
    }
}
