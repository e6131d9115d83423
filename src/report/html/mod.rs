//! The report as one page, which has no script and loads nothing.

mod plot;
mod scale;
mod scores;

use std::{
    fmt::{self, Display, Formatter, Write},
    fs,
};

use plot::{PlotArea, write_points};
use scale::PlotScale;
use scores::write_scores;

use super::{RunState, Trace, input::counted, text};
use crate::{Result, error::error, formats::notation::visible, memory};

/// Each pair of so many axes is plotted.
const MAX_AXES: usize = 4;

pub(crate) fn write_page(run: RunState<'_>, trace: &Trace) -> Result<()> {
    let page = memory::string(fmt::from_fn(|f| write(f, run, trace)))?;
    let written = trace
        .path
        .parent()
        .map_or(Ok(()), fs::create_dir_all)
        .and_then(|()| fs::write(&trace.path, page));
    written.map_err(|cause| error!(System, "cannot write {:?}: {cause}", trace.path))
}

/// `content` as text, whatever markup it holds.
fn escaped(content: impl Display) -> impl Display {
    struct Escaping<'a, 'b>(&'a mut Formatter<'b>);

    impl Write for Escaping<'_, '_> {
        fn write_str(&mut self, text: &str) -> fmt::Result {
            text.chars().try_for_each(|c| match c {
                '<' | '>' | '&' | '"' | '\'' => write!(self.0, "&#{};", u32::from(c)),
                '\n' | '\t' => self.0.write_char(c),
                _ => visible(c).fmt(self.0),
            })
        }
    }

    fmt::from_fn(move |f| write!(Escaping(f), "{content}"))
}

fn write(f: &mut Formatter<'_>, run: RunState<'_>, trace: &Trace) -> fmt::Result {
    let (name, verdict) =
        (escaped(run.plan.name()), if run.diagnosis.is_some() { "failed" } else { "passed" });
    f.write_str("<!doctype html>\n<html lang=\"en\">\n<meta charset=\"utf-8\">\n")?;
    f.write_str("<meta http-equiv=\"Content-Security-Policy\" content=\"default-src 'none'; style-src 'unsafe-inline'\">\n")?;
    f.write_str("<meta name=\"viewport\" content=\"width=device-width, initial-scale=1\">\n")?;
    writeln!(f, "<title>{name}: {verdict}</title>\n<style>\n{}</style>", include_str!("page.css"))?;
    writeln!(f, "<h1>{name} <span class=\"{verdict}\">{verdict}</span></h1>")?;
    write_tests(f, run, trace)?;
    write_scores(f, &trace.scores)?;
    let labels = run.search.tally.labels().map_err(|_| fmt::Error)?;
    if !labels.is_empty() {
        writeln!(f, "<h2>Labels</h2>\n<table>")?;
        for (label, tests) in labels {
            let (label, share) = (escaped(label), 100.0 * tests as f64 / run.search.tests as f64);
            writeln!(
                f,
                "<tr><th>{label}<td>{tests}<td>{share:.1}%<td><div style=\"width:{:.0}px\"></div>",
                2.0 * share
            )?;
        }
        writeln!(f, "</table>")?;
    }
    writeln!(
        f,
        "<h2>Report</h2>\n<pre>{}</pre>\n</html>",
        escaped(fmt::from_fn(|f| text::write(f, run)))
    )
}

/// What a plot can have along a side.
#[derive(Clone, Copy)]
enum Column {
    Axis(usize),
    /// The size of the draws, of which this is the greatest.
    Size(u32),
    /// The order in which the tests ran.
    Turn,
}

fn write_tests(f: &mut Formatter<'_>, run: RunState<'_>, trace: &Trace) -> fmt::Result {
    let (axes, count) = (run.plan.axes(), trace.failed.len());
    let failures = trace.failed.iter().filter(|&&failed| failed).count() as u64;
    write!(
        f,
        "<p class=\"legend\"><span class=\"pass\">●</span> {} passed",
        counted(count as u64 - failures, "call")
    )?;
    if failures > 0 {
        write!(
            f,
            " <span class=\"fail\">●</span> {failures} failed, those of shrinking included <span>◯</span> shrunk"
        )?;
    }
    writeln!(f, "{}</p>", if trace.is_cut { " (later ones are not shown)" } else { "" })?;

    let rows = trace.coordinates.chunks(axes.len() + 1);
    let extents = run.diagnosis.map_or(&[][..], |diagnosis| &diagnosis.explanation.extents);
    let matters = |&axis: &usize| extents.get(axis).is_some_and(|extent| extent.matters);
    let varying = (0..axes.len()).filter(|&axis| axes[axis].count() != Some(1));
    let size = run
        .plan
        .has_draws()
        .then(|| Column::Size(rows.clone().map(|row| row[axes.len()]).max().unwrap_or(0)));
    let columns = varying.clone().filter(matters).map(Column::Axis).chain(size);
    let wanted = if varying.clone().any(|axis| matters(&axis)) {
        columns.clone().count().clamp(2, MAX_AXES)
    } else {
        MAX_AXES
    };
    let columns =
        columns.chain(varying.filter(|axis| !matters(axis)).map(Column::Axis)).take(wanted);
    let columns = (columns.clone().count() < 2).then_some(Column::Turn).into_iter().chain(columns);

    let along = |column, turn: usize, row: &[u32]| match column {
        Column::Axis(axis) => scale::along(row[axis]),
        Column::Size(most) => f64::from(row[axes.len()]) / f64::from(most.max(1)),
        Column::Turn => turn as f64 / count.max(2).saturating_sub(1) as f64,
    };
    f.write_str("<div class=\"plots\">\n")?;
    for (place, x) in columns.clone().enumerate() {
        for y in columns.clone().skip(place + 1) {
            let area = PlotArea::SQUARE;
            area.open(f, &scale_of(run, x, count)?, &scale_of(run, y, count)?)?;
            for (class, failed) in [("pass", false), ("fail", true)] {
                let rows =
                    rows.clone().enumerate().filter(|&(turn, _)| trace.failed[turn] == failed);
                write_points(
                    f,
                    area,
                    class,
                    count,
                    rows.map(|(turn, row)| [along(x, turn, row), along(y, turn, row)]),
                )?;
            }
            for input in run.findings().iter().map(|finding| &finding.failure().input) {
                let row = axes
                    .iter()
                    .zip(&input.values)
                    .map(|(axis, &value)| axis.range().fraction_of(value));
                let row = memory::collect(row.chain([input.draws.size() as u32]).map(Ok))
                    .map_err(|_| fmt::Error)?;
                let [x, y] =
                    area.place([x, y].map(|column| along(column, count.saturating_sub(1), &row)));
                writeln!(f, "<circle cx=\"{x}\" cy=\"{y}\" r=\"8\"/>")?;
            }
            f.write_str("</svg>\n")?;
        }
    }
    f.write_str("</div>\n")
}

fn scale_of(run: RunState<'_>, column: Column, count: usize) -> Result<PlotScale, fmt::Error> {
    let scale = match column {
        Column::Axis(axis) => PlotScale::of_axis(&run.plan.axes()[axis]),
        Column::Size(most) => PlotScale::between("values drawn", [0, most.max(1)]),
        Column::Turn => PlotScale::between("call", [1, count.max(2)]),
    };
    scale.map_err(|_| fmt::Error)
}
