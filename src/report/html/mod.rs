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

use super::{RunState, Trace, input::counted, text, trace::add_row};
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
    let count = trace.failed.len();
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

    let columns = columns(run, trace).map_err(|_| fmt::Error)?;
    f.write_str("<div class=\"plots\">\n")?;
    for place in 0..columns.len() {
        for &y in &columns[place + 1..] {
            write_plot(f, run, trace, [columns[place], y])?;
        }
    }
    f.write_str("</div>\n")
}

/// The axes that matter to a failure come first, then the size of the draws, then the other axes.
fn columns(run: RunState<'_>, trace: &Trace) -> Result<Vec<Column>> {
    let axes = run.plan.axes();
    let extents = run.diagnosis.map_or(&[][..], |diagnosis| &diagnosis.explanation.extents);
    let (mut columns, mut others) = (Vec::new(), Vec::new());
    for (index, axis) in axes.iter().enumerate() {
        if axis.count() != Some(1) {
            let matters = index < extents.len() && extents[index].matters;
            memory::push(if matters { &mut columns } else { &mut others }, Column::Axis(index))?;
        }
    }
    let any_matters = !columns.is_empty();
    if run.plan.has_draws() {
        let mut most = 0;
        for row in trace.coordinates.chunks(axes.len() + 1) {
            most = most.max(row[axes.len()]);
        }
        memory::push(&mut columns, Column::Size(most))?;
    }
    let wanted = if any_matters { columns.len().clamp(2, MAX_AXES) } else { MAX_AXES };
    memory::extend(&mut columns, &others)?;
    columns.truncate(wanted);
    if columns.len() < 2 {
        memory::push(&mut columns, Column::Turn)?;
        columns.reverse();
    }
    Ok(columns)
}

fn write_plot(
    f: &mut Formatter<'_>,
    run: RunState<'_>,
    trace: &Trace,
    [x, y]: [Column; 2],
) -> fmt::Result {
    let (axes, count, area) = (run.plan.axes(), trace.failed.len(), PlotArea::SQUARE);
    let along = |column, turn: usize, row: &[u32]| match column {
        Column::Axis(axis) => scale::along(row[axis]),
        Column::Size(most) => f64::from(row[axes.len()]) / f64::from(most.max(1)),
        Column::Turn => turn as f64 / (count.max(2) - 1) as f64,
    };
    let point = |turn: usize, row: &[u32]| [along(x, turn, row), along(y, turn, row)];
    area.open(f, &scale_of(run, x, count)?, &scale_of(run, y, count)?)?;
    for failed in [false, true] {
        write_points(f, area, failed, count, &|turn| {
            let row = &trace.coordinates[turn * (axes.len() + 1)..];
            if trace.failed[turn] == failed { Some(point(turn, row)) } else { None }
        })?;
    }
    for finding in run.findings() {
        let (input, mut row) = (&finding.failure().input, Vec::new());
        add_row(&mut row, axes, &input.values, &input.draws).map_err(|_| fmt::Error)?;
        let [x, y] = area.place(point(count.saturating_sub(1), &row));
        writeln!(f, "<circle cx=\"{x}\" cy=\"{y}\" r=\"8\"/>")?;
    }
    f.write_str("</svg>\n")
}

fn scale_of(run: RunState<'_>, column: Column, count: usize) -> Result<PlotScale, fmt::Error> {
    let scale = match column {
        Column::Axis(axis) => PlotScale::of_axis(&run.plan.axes()[axis]),
        Column::Size(most) => PlotScale::between("values drawn", [0, most.max(1)]),
        Column::Turn => PlotScale::between("call", [1, count.max(2)]),
    };
    scale.map_err(|_| fmt::Error)
}
