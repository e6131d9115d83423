//! The times as an SVG plot: one panel for each size.

use std::path::Path;

use anyhow::Result;
use plotters::prelude::*;

use crate::{
    Options,
    schedule::{Figures, MAIN},
};

/// Paul Tol's "vibrant" colours, which stay distinct to colour-blind readers.
const COLOURS: [RGBColor; MAIN.len()] = [
    RGBColor(0, 119, 187),
    RGBColor(0, 153, 136),
    RGBColor(238, 119, 51),
    RGBColor(238, 51, 119),
    RGBColor(120, 120, 120),
];
const FONT: &str = "sans-serif";

pub fn draw(path: &Path, options: &Options, figures: &[Figures]) -> Result<()> {
    let Options { dims, tests, .. } = options;
    let shown = || figures.iter().filter(|f| !f.capped && MAIN.contains(&f.cell.name.as_str()));
    let slowest = shown().map(|f| f.time * 1e6).fold(1.0, f64::max);
    let page = SVGBackend::new(path, (380 * tests.len() as u32, 380)).into_drawing_area();
    page.fill(&WHITE)?;
    for (panel, (area, &size)) in page.split_evenly((1, tests.len())).iter().zip(tests).enumerate()
    {
        let mut chart = ChartBuilder::on(area)
            .caption(format!("{size} tests"), (FONT, 18))
            .margin(12)
            .x_label_area_size(40)
            .y_label_area_size(52)
            .build_cartesian_2d(0..dims.len().max(2) - 1, (0.1..slowest * 1.5).log_scale())?;
        chart
            .configure_mesh()
            .light_line_style(TRANSPARENT)
            .x_label_formatter(&|&column| dims.get(column).map_or(String::new(), usize::to_string))
            .y_label_formatter(&|time| time.to_string())
            .x_desc("dimension")
            .y_desc("µs a test")
            .label_style((FONT, 15))
            .draw()?;
        for (name, colour) in MAIN.into_iter().zip(COLOURS) {
            let line =
                shown().filter(|f| f.cell.name == name && f.cell.tests == size).filter_map(|f| {
                    Some((dims.iter().position(|&dims| dims == f.cell.dims)?, f.time * 1e6))
                });
            let style = colour.filled().stroke_width(2);
            chart
                .draw_series(LineSeries::new(line, style).point_size(3))?
                .label(name)
                .legend(move |(x, y)| PathElement::new([(x, y), (x + 18, y)], style));
        }
        if panel == 0 {
            let mut legend = chart.configure_series_labels();
            legend.position(SeriesLabelPosition::UpperLeft).label_font((FONT, 15));
            legend.background_style(WHITE).draw()?;
        }
    }
    Ok(page.present()?)
}
