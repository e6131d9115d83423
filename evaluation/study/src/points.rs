//! A picture of where each strategy puts its first tests.

use anyhow::Result;

use crate::{
    experiments::Design,
    figure::{Figure, FigureLayout, PlotMark, TickSpacing},
};

pub fn draw(design: &Design, count: usize) -> Result<String> {
    let mut marks = Vec::new();
    for variant in &design.variants {
        let mut tests = vec![0.0; 2 * count];
        variant.in_unit_cube(2, design.seed)?.fill(&mut tests)?;
        marks.extend(tests.chunks(2).map(|test| PlotMark {
            panel: variant.to_string(),
            x: test[0],
            value: test[1],
            ..PlotMark::default()
        }));
    }
    let figure = Figure {
        title: format!("The first {count} tests in the unit square"),
        x: ("", TickSpacing::Unit),
        value: ("", TickSpacing::Unit),
        layout: FigureLayout::Scatter,
        marks,
        ..Figure::default()
    };
    figure.to_svg()
}
