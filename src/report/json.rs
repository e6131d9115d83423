//! The report for programs. docs/formats.md describes it.

use std::fmt::{self, Display, Formatter};

use super::{
    RunState,
    input::text_of,
    notes,
    notices::{NoticeKind, notices},
};
use crate::{
    Extent, Value,
    case::{Origin, RecordedInput},
    config::{Parameters, Slot},
    diagnosis::Finding,
    formats::{
        literal,
        notation::{DRAWN, kind, quoted},
        replay,
    },
    search::{Ending, Reach},
};

/// Many readers of JSON round an integer beyond this.
const MAX_EXACT_INTEGER: i128 = 1 << 53;

pub(super) fn write(f: &mut Formatter<'_>, run: RunState<'_>) -> fmt::Result {
    let search = run.search;
    let result = match run.findings().first() {
        None => "passed",
        Some(finding) if finding.flaky => "flaky",
        Some(_) => "failed",
    };
    let ended_by = match search.ending {
        _ if run.plan.origin_of_only_test() == Some(Origin::Replay) => "replay",
        _ if run.plan.origin_of_only_test().is_some() => "fuzzer_input",
        Some(Ending::Repeats) => "repetition",
        Some(Ending::Tests) => "tests",
        Some(Ending::Time) => "time",
        Some(Ending::Exhausted) => "exhaustion",
        None if run.first_failure.is_some_and(|first| first.origin == Origin::Folder) => {
            "past_failure"
        }
        None => "failure",
    };
    // In version 2 an input may be a drawn one.
    let version = 1 + u32::from(run.plan.has_draws());
    write!(f, r#"{{"version":{version},"property":{},"#, quoted(run.plan.name()))?;
    write!(f, r#""result":"{result}","ended_by":"{ended_by}","#)?;
    write!(f, r#""tests":{},"discards":{},"#, search.tests, search.discards)?;
    write!(f, r#""strategy":"{}","seed":"{}","#, run.plan.strategy, run.plan.seed)?;
    write_reach(f, run)?;
    write_feedback(f, run)?;
    let Some(diagnosis) = run.diagnosis else {
        return f.write_str(r#""failure":null,"other_failures":[]}"#);
    };
    let [first, others @ ..] = &diagnosis.findings[..] else { return Err(fmt::Error) };
    f.write_str(r#""failure":"#)?;
    write_failure(f, run, first, &diagnosis.explanation.extents, diagnosis.calls)?;
    f.write_str(r#","other_failures":"#)?;
    write_array(f, others.len(), &|f, index| {
        write_failure(f, run, &others[index], &[], diagnosis.calls)
    })?;
    f.write_str("}")
}

fn write_array(
    f: &mut Formatter<'_>,
    len: usize,
    write_item: &dyn Fn(&mut Formatter<'_>, usize) -> fmt::Result,
) -> fmt::Result {
    f.write_str("[")?;
    for index in 0..len {
        f.write_str(if index == 0 { "" } else { "," })?;
        write_item(f, index)?;
    }
    f.write_str("]")
}

/// The members `coverage` and `reach`.
fn write_reach(f: &mut Formatter<'_>, run: RunState<'_>) -> fmt::Result {
    f.write_str(r#""coverage":"#)?;
    match &run.search.coverage {
        Some(coverage) => write_array(f, coverage.tables.len(), &|f, index| {
            let table = &coverage.tables[index];
            let (size, total, covered) = (table.strength, table.total, table.total - table.pending);
            write!(f, r#"{{"size":{size},"covered":{covered},"total":{total}}}"#)
        })?,
        None => f.write_str("null")?,
    }
    if !run.plan.traces_code {
        return f.write_str(r#","reach":null,"#);
    }
    let Reach { branches, comparisons, last_new_branch, .. } = run.search.guides.reach();
    write!(f, r#","reach":{{"branches":{branches},"comparisons":{comparisons},"#)?;
    write!(f, r#""last_new_branch":{last_new_branch}}},"#)
}

/// The members `labels`, `highest` and `notices`.
fn write_feedback(f: &mut Formatter<'_>, run: RunState<'_>) -> fmt::Result {
    let labels = run.search.tally.labels().map_err(|_| fmt::Error)?;
    f.write_str(r#""labels":"#)?;
    write_array(f, labels.len(), &|f, index| {
        let (label, tests) = labels[index];
        write!(f, r#"{{"label":{},"tests":{tests}}}"#, quoted(label))
    })?;
    match &run.search.tally.highest {
        Some((score, input)) => {
            write!(f, r#","highest":{{"score":{},"input":"#, number(Value::Real(*score)))?;
            write_input(f, run.plan.parameters(), input, input, &[])?;
            f.write_str("}")?;
        }
        None => f.write_str(r#","highest":null"#)?,
    }
    let mut notices = notices(run).map_err(|_| fmt::Error)?;
    // A resumed run has the same report as one that was left alone.
    notices.retain(|notice| notice.kind != NoticeKind::Journal);
    f.write_str(r#","notices":"#)?;
    write_array(f, notices.len(), &|f, index| {
        let notice = &notices[index];
        write!(f, r#"{{"kind":"{}","text":{}}}"#, notice.kind.name(), quoted(&notice.text))
    })?;
    f.write_str(",")
}

fn write_failure(
    f: &mut Formatter<'_>,
    run: RunState<'_>,
    finding: &Finding,
    extents: &[Extent],
    calls: u64,
) -> fmt::Result {
    let failure = finding.failure();
    f.write_str(r#"{"input":"#)?;
    write_input(f, run.plan.parameters(), &failure.input, &finding.first.input, extents)?;
    write!(f, r#","cause":{},"notes":"#, quoted(&failure.cause))?;
    let notes = notes::lines(&failure.input.draws, true).map_err(|_| fmt::Error)?;
    write_array(f, notes.len(), &|f, index| quoted(&notes[index].text).fmt(f))?;
    write!(f, r#","kind":{},"flaky":{},"#, quoted(&failure.kind), finding.flaky)?;
    write!(f, r#""shrink_calls":{calls},"fully_shrunk":{},"#, finding.fully_shrunk)?;
    write!(f, r#""replay":"{}"}}"#, replay::line(&run.plan.signature, &failure.input))
}

fn write_input(
    f: &mut Formatter<'_>,
    parameters: &Parameters,
    shrunk: &RecordedInput,
    first: &RecordedInput,
    extents: &[Extent],
) -> fmt::Result {
    // The values of an example that the host supplies are among its notes.
    if shrunk.draws.example.is_some() {
        return f.write_str("[]");
    }
    f.write_str("[")?;
    let mut separator = "";
    for slot in parameters.slots() {
        write!(f, r#"{separator}{{"name":{},"#, quoted(parameters.name_of(slot)))?;
        separator = ",";
        match slot {
            Slot::Axis(index) => {
                let (axis, value) = (&parameters.axes[index], shrunk.values[index]);
                write!(f, r#""kind":"{}","value":{},"label":"#, kind(axis), number(value))?;
                match axis.label(value) {
                    Some(label) => quoted(label).fmt(f)?,
                    None => f.write_str("null")?,
                }
                write!(f, r#","first_value":{},"extent":"#, number(first.values[index]))?;
                write_extent(f, extents.get(index))?;
            }
            Slot::Drawn(drawn) => {
                let draws = literal(&shrunk.draws, drawn).map_err(|_| fmt::Error)?;
                write!(f, r#""kind":"{DRAWN}","value":{},"#, quoted(&text_of(shrunk, drawn)?))?;
                write!(f, r#""draws":{},"label":null,"#, quoted(&draws))?;
                write!(f, r#""first_value":{},"extent":null"#, quoted(&text_of(first, drawn)?))?;
            }
        }
        f.write_str("}")?;
    }
    f.write_str("]")
}

fn write_extent(f: &mut Formatter<'_>, extent: Option<&Extent>) -> fmt::Result {
    let Some(&Extent { matters, lo, hi, elsewhere }) = extent else { return f.write_str("null") };
    let (lo, hi) = (number(lo), number(hi));
    write!(f, r#"{{"matters":{matters},"lo":{lo},"hi":{hi},"elsewhere":{elsewhere}}}"#)
}

/// A number if every reader gets it exactly, and otherwise a string.
fn number(value: Value) -> impl Display {
    let exact =
        value.to_integer().map_or(value.to_f64().is_finite(), |n| n.abs() <= MAX_EXACT_INTEGER);
    fmt::from_fn(move |f| if exact { write!(f, "{value}") } else { write!(f, "\"{value}\"") })
}
