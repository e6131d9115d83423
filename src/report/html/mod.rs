//! The report as one page, which has no script and loads nothing.

mod plot;

use std::{
    fmt::{self, Display, Formatter, Write},
    fs,
};

use plot::{PlotArea, PlotScale, write_points};

use super::{RunState, Trace, input::counted, text};
use crate::{
    Result, Value,
    domain::Range,
    error::error,
    formats::notation::{shown, visible},
    memory,
};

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
        Column::Axis(axis) => f64::from(row[axis]) / 4_294_967_296.0,
        Column::Size(most) => f64::from(row[axes.len()]) / f64::from(most.max(1)),
        Column::Turn => turn as f64 / count.max(2).saturating_sub(1) as f64,
    };
    f.write_str("<div class=\"plots\">\n")?;
    for (place, x) in columns.clone().enumerate() {
        for y in columns.clone().skip(place + 1) {
            let area = PlotArea::SQUARE;
            area.open(f, &scale(run, x, count)?, &scale(run, y, count)?)?;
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

fn scale(run: RunState<'_>, column: Column, count: usize) -> Result<PlotScale<'_>, fmt::Error> {
    match column {
        Column::Axis(axis) => {
            let axis = &run.plan.axes()[axis];
            let ends = match axis.range() {
                Range::Reals(reals) => [reals.lo, reals.hi].map(Value::Real),
                range => range.ends(),
            };
            PlotScale::new(axis.name(), ends.map(|end| shown(axis, end)))
        }
        Column::Size(most) => PlotScale::new("values drawn", [0, most]),
        Column::Turn => PlotScale::new("call", [1, count]),
    }
}

fn write_scores(f: &mut Formatter<'_>, scores: &[f64]) -> fmt::Result {
    let finite = scores.iter().copied().filter(|score| score.is_finite());
    let (Some(least), Some(most)) = (finite.clone().reduce(f64::min), finite.reduce(f64::max))
    else {
        return Ok(());
    };
    let (area, last) = (PlotArea::WIDE, (scores.len() - 1).max(1) as f64);
    let at = |turn: usize, score: f64| {
        [
            turn as f64 / last,
            if least < most {
                (score / 2.0 - least / 2.0) / (most / 2.0 - least / 2.0)
            } else {
                0.5
            },
        ]
    };
    f.write_str("<h2>Score</h2>\n")?;
    let ends = [least, most].map(|score| fmt::from_fn(move |f| write!(f, "{score:.3e}")));
    area.open(f, &PlotScale::new("test", [1, scores.len()])?, &PlotScale::new("score", ends)?)?;
    write_points(
        f,
        area,
        "pass",
        scores.len(),
        scores.iter().enumerate().map(|(turn, &score)| at(turn, score)),
    )?;
    let mut top = area.place(at(0, scores[0]));
    write!(f, "<path class=\"highest\" d=\"M{} {}", top[0], top[1])?;
    for place in scores.iter().enumerate().map(|(turn, &score)| area.place(at(turn, score))) {
        if place[1] < top[1] {
            top = place;
            write!(f, "H{}V{}", top[0], top[1])?;
        }
    }
    writeln!(f, "H{}\"/>\n</svg>", area.place([1.0, 0.0])[0])
}
