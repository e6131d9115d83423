//! The report for people.

use std::fmt::{self, Display, Formatter};

use super::{
    FirstFailure, RunState, explanation,
    input::{
        counted, in_one_line, write_cause, write_failed_input, write_input, write_lines,
        write_replay,
    },
    notices::{Notice, NoticeKind, notices},
};
use crate::{
    case::Origin,
    diagnosis::Diagnosis,
    explain::Explanation,
    formats::{
        notation::{joined, plain, quoted},
        replay,
    },
    search::{Ending, Reach},
    strategy::Coverage,
};

/// The others are in the report for programs.
const MAX_LABELS: usize = 20;

pub(super) fn write(f: &mut Formatter<'_>, run: RunState<'_>) -> fmt::Result {
    f.write_str("Property")?;
    if !run.plan.name().is_empty() {
        write!(f, " {}", quoted(run.plan.name()))?;
    }
    match run.diagnosis {
        Some(diagnosis) => write_failure(f, run, diagnosis)?,
        None => write_pass(f, run)?,
    }
    write_reach(f, run)?;
    write_labels(f, run)?;
    write_notices_and_files(f, run)?;
    let Some(diagnosis) = run.diagnosis else { return Ok(()) };
    write_replay(f, run, &diagnosis.findings[0].failure().input)?;
    for finding in &diagnosis.findings[1..] {
        let flaky = if finding.flaky { ", but not when tried again" } else { "" };
        writeln!(f, "It also failed in another way{flaky}:")?;
        write_failed_input(f, run.plan.parameters(), &finding.failure().input)?;
        write_cause(f, &finding.failure().cause)?;
        write_replay(f, run, &finding.failure().input)?;
    }
    Ok(())
}

fn write_pass(f: &mut Formatter<'_>, run: RunState<'_>) -> fmt::Result {
    match run.plan.origin_of_only_test() {
        Some(Origin::Replay) => {
            return writeln!(f, " passed on the input in {}; nothing else ran.", replay::VARIABLE);
        }
        Some(_) => return writeln!(f, " passed on the fuzzer's input; nothing else ran."),
        None => {}
    }
    let reason = match run.search.ending {
        Some(Ending::Exhausted) => ", which exhausted its inputs",
        Some(Ending::Repeats) => ", after which no new input turned up",
        Some(Ending::Time) => " in the time allowed",
        _ => "",
    };
    writeln!(f, " passed {}{reason} ({}).", counted(run.search.tests, "test"), circumstances(run))?;
    if let Some(coverage) = run.search.coverage.as_ref().filter(|c| !c.tables.is_empty()) {
        write_coverage(f, coverage, run.plan.parameters().filter.is_some())?;
    }
    if let Some((score, input)) = &run.search.tally.highest {
        writeln!(f, "The highest score was {score:?}, at")?;
        write_input(f, run.plan.parameters(), input)?;
        write_replay(f, run, input)?;
    }
    Ok(())
}

fn write_reach(f: &mut Formatter<'_>, run: RunState<'_>) -> fmt::Result {
    let Reach { branches, comparisons, last_new_branch, .. } = run.search.guides.reach();
    if branches > 0 {
        let (plural, comparisons) =
            (if branches == 1 { "" } else { "es" }, counted(comparisons, "comparison"));
        writeln!(
            f,
            "Reached {branches} branch{plural} and {comparisons}; the last new branch came with test {last_new_branch}."
        )?;
    }
    match run.corpus.filter(|corpus| corpus.added > 0) {
        Some(corpus) => {
            writeln!(f, "Added {} to the corpus {:?}.", counted(corpus.added, "input"), corpus.root)
        }
        None => Ok(()),
    }
}

fn write_labels(f: &mut Formatter<'_>, run: RunState<'_>) -> fmt::Result {
    let labels = run.search.tally.labels().map_err(|_| fmt::Error)?;
    f.write_str(if labels.is_empty() { "" } else { "Labels:\n" })?;
    for &(label, tests) in labels.iter().take(MAX_LABELS) {
        writeln!(
            f,
            "  {:5.1}%  {} ({tests})",
            100.0 * tests as f64 / run.search.tests as f64,
            plain(label)
        )?;
    }
    match labels.len().checked_sub(MAX_LABELS + 1) {
        Some(more) => writeln!(f, "  and {} more", more + 1),
        None => Ok(()),
    }
}

/// As in "Covered all pairs, 82% of triples of 13 options." A share is rounded down.
fn write_coverage(f: &mut Formatter<'_>, coverage: &Coverage, filtered: bool) -> fmt::Result {
    let tables = &coverage.tables;
    let values_are_implied = tables.len() > 1 && tables[0].pending == 0;
    let shares = tables.iter().skip(values_are_implied.into()).map(|table| {
        let tuples = ["values", "pairs", "triples"][table.strength - 1];
        fmt::from_fn(move |f| match table.pending {
            0 => write!(f, "all {tuples}"),
            pending => write!(f, "{}% of {tuples}", 100 * (table.total - pending) / table.total),
        })
    });
    let options = counted(coverage.factors.len() as u64, "option");
    write!(f, "Covered {} of {options}", joined(", ", shares))?;
    let short = coverage.strength_in_progress().is_some();
    writeln!(
        f,
        "{}.",
        if filtered && short { ", counting those that the filter rules out" } else { "" }
    )
}

fn write_failure(f: &mut Formatter<'_>, run: RunState<'_>, diagnosis: &Diagnosis) -> fmt::Result {
    let (finding, Explanation { extents, relation, .. }) =
        (&diagnosis.findings[0], &diagnosis.explanation);
    f.write_str(if finding.flaky { " is flaky: it failed" } else { " failed" })?;
    let FirstFailure { origin, number, tests } = run.first_failure.unwrap_or_default();
    match origin {
        Origin::Replay => write!(f, " on the input in {}", replay::VARIABLE)?,
        Origin::Fuzzer => f.write_str(" on the fuzzer's input")?,
        Origin::Example => write!(f, " on example {}", number + 1)?,
        Origin::Folder => f.write_str(" on a past failure")?,
        Origin::Corpus if let Some(corpus) = run.corpus => {
            write!(f, " on {:?}, of the corpus", corpus.file_of(number))?
        }
        _ => write!(f, " after {} ({})", counted(tests, "test"), circumstances(run))?,
    }
    writeln!(f, "{}", if finding.flaky { ", but not when tried again." } else { "." })?;

    let (axes, input, first) = (run.plan.axes(), &finding.failure().input, &finding.first.input);
    write_lines(f, run.plan.parameters(), input, true, &|f, axis| match extents.get(axis) {
        Some(extent) => write!(f, "  ({})", explanation::of_extent(&axes[axis], extent, diagnosis)),
        None => Ok(()),
    })?;
    if let Some(relation) = *relation {
        writeln!(f, "{}", explanation::of_relation(axes, &input.values, relation))?;
    }
    write_cause(f, &finding.failure().cause)?;
    if finding.has_changed_kind() {
        writeln!(f, "One input failed in several ways, so any counted. This was the first:")?;
        write_cause(f, &finding.first.cause)?;
    }
    if input.hash() != first.hash() {
        writeln!(
            f,
            "Shrunk in {} from {}.",
            counted(diagnosis.calls, "call"),
            in_one_line(run.plan.parameters(), first)
        )?;
    }
    if run.search.tests > tests {
        writeln!(f, "The search went on, to {} in all.", counted(run.search.tests, "test"))?;
    }
    let finished = finding.fully_shrunk && extents.len() == axes.len();
    if !(finished || finding.flaky || diagnosis.calls == 0) {
        let stage = if finding.fully_shrunk { "The explanation" } else { "Shrinking" };
        writeln!(f, "{stage} was cut short.")?;
    }
    Ok(())
}

fn write_notices_and_files(f: &mut Formatter<'_>, run: RunState<'_>) -> fmt::Result {
    for Notice { kind, text } in notices(run).map_err(|_| fmt::Error)? {
        // The first line has said so.
        if !matches!(kind, NoticeKind::Replay | NoticeKind::FuzzerInput) {
            writeln!(f, "{text}")?;
        }
    }
    if let Some(trace) = run.trace.filter(|trace| matches!(trace.written, Some(Ok(())))) {
        writeln!(f, "Plotted in {:?}.", trace.path)?;
    }
    let mut files = run.store.iter().flat_map(|store| store.files());
    files.try_for_each(|file| writeln!(f, "Kept in {file:?}."))
}

fn circumstances(run: RunState<'_>) -> impl Display {
    fmt::from_fn(move |f| {
        if run.search.discards > 0 {
            write!(f, "{}, ", counted(run.search.discards, "discard"))?;
        }
        write!(f, "strategy {}, seed {}", run.plan.strategy, run.plan.seed)
    })
}
