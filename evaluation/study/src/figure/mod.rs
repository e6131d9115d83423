//! Draws marks as SVG: a grid of panels that share their axes and a legend.

mod scale;

use std::iter::once;

use anyhow::Result;
use plotters::{
    coord::{Shift, ranged1d::Ranged},
    element::DashedPathElement,
    prelude::*,
    style::text_anchor::{HPos, Pos, VPos},
};

use crate::lists::distinct;
use scale::FigureScale;
pub use scale::TickSpacing;

/// Paul Tol's "vibrant" and "muted" colours, which stay distinct to colour-blind readers.
const PALETTE: [u32; 14] = [
    0x0077BB, 0xEE7733, 0x009988, 0xCC3311, 0x33BBEE, 0xEE3377, 0x332288, 0x999933, 0x882255,
    0x117733, 0x888888, 0x000000, 0xDDCC77, 0xAA4499,
];
const GRID: RGBColor = RGBColor(232, 232, 232);
const GUIDE: RGBColor = RGBColor(120, 120, 120);
const FONT: &str = "sans-serif";
const WIDTH: u32 = 1200;
const LINE_HEIGHT: i32 = 20;

type Area<'a> = DrawingArea<SVGBackend<'a>, Shift>;

#[derive(Clone, Default)]
pub struct PlotMark {
    pub panel: String,
    /// Marks of one series have one colour. An empty name stays out of the legend.
    pub series: String,
    pub x: f64,
    pub value: f64,
    pub interval: Option<(f64, f64)>,
    /// The paper's value at the same `x`.
    pub published: Option<f64>,
}

#[derive(Clone, Copy, Default, PartialEq)]
pub enum FigureLayout {
    /// The marks of a series are joined by a line.
    #[default]
    Lines,
    /// Marks alone, in square panels.
    Scatter,
    /// `x` runs down the page and values across it.
    Rows,
}

#[derive(Clone, Copy, Default)]
pub enum Guide {
    #[default]
    None,
    /// A line where the value is one.
    AtOne,
    /// A line where the value equals `x`.
    Diagonal,
}

#[derive(Default)]
pub struct Figure {
    /// The file's name, without `.svg`.
    pub name: String,
    pub title: String,
    pub x: (&'static str, TickSpacing),
    pub value: (&'static str, TickSpacing),
    pub layout: FigureLayout,
    pub guide: Guide,
    pub marks: Vec<PlotMark>,
}

impl Figure {
    pub fn to_svg(&self) -> Result<String> {
        let panels = distinct(self.marks.iter().map(|mark| mark.panel.as_str()));
        let series = distinct(self.marks.iter().map(|mark| mark.series.as_str()));
        let most_columns = if self.layout == FigureLayout::Scatter { 5 } else { 3 };
        let rows = panels.len().div_ceil(most_columns).max(1);
        let columns = panels.len().div_ceil(rows).max(3);
        let panel_height = match (&self.x.1, self.layout) {
            (TickSpacing::Names(names), _) => 16 * names.len() as u32 + 90,
            (_, FigureLayout::Scatter) => WIDTH / columns as u32 + 22,
            _ => 330,
        };

        let legend = self.legend(&series);
        let header_height = legend.last().map_or(14, |entry| entry.at.1) + LINE_HEIGHT;
        let size = (WIDTH, header_height as u32 + rows as u32 * panel_height);
        let mut svg = String::new();
        {
            let page = SVGBackend::with_string(&mut svg, size).into_drawing_area();
            page.fill(&WHITE)?;
            let (header, body) = page.split_vertically(header_height);
            header.draw(&label(&self.title, (12, 18), 20))?;
            legend.iter().try_for_each(|entry| entry.draw(&header))?;
            let scales = self.scales();
            for (panel, area) in panels.iter().zip(body.split_evenly((rows, columns))) {
                self.draw_panel(&area, panel, &series, scales.clone())?;
            }
            page.present()?;
        }
        Ok(svg)
    }

    /// Puts a pair in the order (across, up).
    fn orient<T>(&self, x: T, value: T) -> (T, T) {
        if self.layout == FigureLayout::Rows { (value, x) } else { (x, value) }
    }

    /// Of `x`, and of the values.
    fn scales(&self) -> (FigureScale, FigureScale) {
        let xs = self.marks.iter().map(|mark| mark.x);
        let values = self.marks.iter().flat_map(|mark| {
            // The low end of a wide interval would stretch a logarithmic axis without limit.
            let ends = mark.interval.map(|(low, high)| [low.max(mark.value / 2.0), high]);
            once(mark.value).chain(mark.published).chain(ends.into_iter().flatten())
        });
        match self.guide {
            Guide::None => {
                (FigureScale::around(&self.x.1, xs), FigureScale::around(&self.value.1, values))
            }
            Guide::AtOne => (
                FigureScale::around(&self.x.1, xs),
                FigureScale::around(&self.value.1, values.chain([1.0])),
            ),
            Guide::Diagonal => {
                let both = FigureScale::around(&self.x.1, xs.chain(values));
                (both.clone(), both)
            }
        }
    }

    fn draw_panel(
        &self,
        area: &Area,
        panel: &str,
        series: &[&str],
        (x, value): (FigureScale, FigureScale),
    ) -> Result<()> {
        let ends = [x.range().start, x.range().end];
        let (across, up) = self.orient(x, value);
        let (across_title, up_title) = self.orient(self.x.0, self.value.0);
        let room = |title: &str| if title.is_empty() { 0 } else { 20 };
        let mut chart = ChartBuilder::on(area)
            .caption(panel, (FONT, 17))
            .margin(8)
            .x_label_area_size(2 * room(across_title))
            .y_label_area_size(up.label_width() + room(up_title))
            .build_cartesian_2d(across, up)?;
        chart
            .configure_mesh()
            .bold_line_style(GRID)
            .axis_style(GUIDE)
            .label_style((FONT, 14))
            .x_desc(across_title)
            .y_desc(up_title)
            .draw()?;
        let plot = chart.plotting_area();
        let (xs, ys) = (plot.get_x_range(), plot.get_y_range());
        plot.draw(&Rectangle::new([(xs.start, ys.start), (xs.end, ys.end)], GUIDE))?;
        match self.guide {
            Guide::None => {}
            Guide::AtOne => {
                plot.draw(&PathElement::new(ends.map(|x| self.orient(x, 1.0)), GUIDE))?
            }
            Guide::Diagonal => plot.draw(&PathElement::new(ends.map(|x| (x, x)), GUIDE))?,
        }

        for (index, name) in series.iter().enumerate() {
            let colour = colour(index);
            let mut marks: Vec<&PlotMark> = self
                .marks
                .iter()
                .filter(|mark| mark.panel == panel && mark.series == *name)
                .collect();
            marks.sort_by(|a, b| a.x.total_cmp(&b.x));
            let ours: Vec<_> = marks.iter().map(|mark| self.orient(mark.x, mark.value)).collect();
            let published: Vec<_> = marks
                .iter()
                .filter_map(|mark| Some(self.orient(mark.x, mark.published?)))
                .collect();
            let is_curve = self.layout == FigureLayout::Lines && marks.len() > 20;
            if self.layout == FigureLayout::Lines && !marks.is_empty() {
                plot.draw(&PathElement::new(ours.clone(), colour.stroke_width(2)))?;
                plot.draw(&DashedPathElement::new(published.clone(), 4, 4, colour))?;
            }
            if is_curve {
                continue;
            }
            for mark in marks {
                if let Some((low, high)) = mark.interval.filter(|(low, _)| !low.is_nan()) {
                    let bar = [low, high].map(|end| self.orient(mark.x, end));
                    plot.draw(&PathElement::new(bar, colour))?;
                }
            }
            let radius = if self.layout == FigureLayout::Scatter { 2 } else { 3 };
            ours.iter().try_for_each(|&at| plot.draw(&Circle::new(at, radius, colour.filled())))?;
            published.iter().try_for_each(|&at| plot.draw(&Circle::new(at, 4, colour)))?;
        }
        Ok(())
    }

    fn legend<'a>(&self, series: &[&'a str]) -> Vec<LegendEntry<'a>> {
        let mut entries: Vec<(&str, ShapeStyle)> = series
            .iter()
            .enumerate()
            .map(|(index, &name)| (name, colour(index).filled()))
            .collect();
        entries.retain(|(name, _)| !name.is_empty());
        if self.marks.iter().any(|mark| mark.published.is_some()) {
            entries.extend([("ours", BLACK.filled()), ("the paper's", BLACK.into())]);
        }
        let mut next = (18, 44);
        let place = |(name, style): (&'a str, ShapeStyle)| {
            let width = 7 * name.chars().count() as i32 + 36;
            if next.0 + width > WIDTH as i32 {
                next = (18, next.1 + LINE_HEIGHT);
            }
            let at = next;
            next.0 += width;
            LegendEntry { name, style, at }
        };
        entries.into_iter().map(place).collect()
    }
}

struct LegendEntry<'a> {
    name: &'a str,
    style: ShapeStyle,
    at: (i32, i32),
}

impl LegendEntry<'_> {
    fn draw(&self, area: &Area) -> Result<()> {
        area.draw(&Circle::new(self.at, 4, self.style))?;
        Ok(area.draw(&label(self.name, (self.at.0 + 9, self.at.1), 15))?)
    }
}

fn label(text: &str, at: (i32, i32), size: u32) -> Text<'static, (i32, i32), String> {
    let style = TextStyle::from((FONT, size)).pos(Pos::new(HPos::Left, VPos::Center));
    Text::new(text.to_owned(), at, style)
}

fn colour(series: usize) -> RGBColor {
    let [_, red, green, blue] = PALETTE[series % PALETTE.len()].to_be_bytes();
    RGBColor(red, green, blue)
}
