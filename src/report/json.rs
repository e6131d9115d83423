//! The report for programs. docs/formats.md describes it.

use std::fmt::{self, Display, Formatter};

use super::{
    RunState,
    input::text_of,
    notes,
    notices::{Notice, NoticeKind, notices},
};
use crate::{
    Extent, Value,
    case::{Origin, RecordedInput},
    config::{Parameters, Slot},
    diagnosis::Finding,
    formats::{
        literal,
        notation::{DRAWN, joined, kind, quoted},
        replay,
    },
    search::{Ending, Reach},
    strategy::Coverage,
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
    write!(f, r#""coverage":{},"#, or_null(search.coverage.as_ref().map(coverage)))?;
    write!(
        f,
        r#""reach":{},"#,
        or_null(run.plan.traces_code.then(|| reach(search.guides.reach())))
    )?;
    let labels = search.tally.labels().map_err(|_| fmt::Error)?;
    let labels = labels.iter().map(|(label, tests)| {
        fmt::from_fn(move |f| write!(f, r#"{{"label":{},"tests":{tests}}}"#, quoted(label)))
    });
    let highest = search.tally.highest.as_ref().map(|(score, best)| {
        let (score, input) =
            (number(Value::Real(*score)), input(run.plan.parameters(), best, best, &[]));
        fmt::from_fn(move |f| write!(f, r#"{{"score":{score},"input":{input}}}"#))
    });
    write!(f, r#""labels":[{}],"highest":{},"#, joined(",", labels), or_null(highest))?;
    let notices = notices(run).map_err(|_| fmt::Error)?;
    // A resumed run has the same report as one that was left alone.
    let notices = notices.iter().filter(|notice| notice.kind != NoticeKind::Journal);
    let notices = notices.map(|Notice { kind, text }| {
        fmt::from_fn(move |f| write!(f, r#"{{"kind":"{}","text":{}}}"#, kind.name(), quoted(text)))
    });
    write!(f, r#""notices":[{}],"#, joined(",", notices))?;
    let Some(diagnosis) = run.diagnosis else {
        return f.write_str(r#""failure":null,"other_failures":[]}"#);
    };
    let [first, others @ ..] = &diagnosis.findings[..] else { return Err(fmt::Error) };
    write!(
        f,
        r#""failure":{},"#,
        failure(run, first, &diagnosis.explanation.extents, diagnosis.calls)
    )?;
    let others = others.iter().map(|finding| failure(run, finding, &[], diagnosis.calls));
    write!(f, r#""other_failures":[{}]}}"#, joined(",", others))
}

fn coverage(coverage: &Coverage) -> impl Display {
    let tables = coverage.tables.iter().map(|table| {
        let (size, total, covered) = (table.strength, table.total, table.total - table.pending);
        fmt::from_fn(move |f| write!(f, r#"{{"size":{size},"covered":{covered},"total":{total}}}"#))
    });
    fmt::from_fn(move |f| write!(f, "[{}]", joined(",", tables.clone())))
}

fn reach(Reach { branches, comparisons, last_new_branch, .. }: Reach) -> impl Display {
    fmt::from_fn(move |f| {
        write!(f, r#"{{"branches":{branches},"comparisons":{comparisons},"#)?;
        write!(f, r#""last_new_branch":{last_new_branch}}}"#)
    })
}

fn failure(run: RunState<'_>, finding: &Finding, extents: &[Extent], calls: u64) -> impl Display {
    fmt::from_fn(move |f| {
        let failure = finding.failure();
        let input = input(run.plan.parameters(), &failure.input, &finding.first.input, extents);
        write!(f, r#"{{"input":{input},"cause":{},"#, quoted(&failure.cause))?;
        let notes = notes::lines(&failure.input.draws, true).map_err(|_| fmt::Error)?;
        write!(f, r#""notes":[{}],"#, joined(",", notes.iter().map(|line| quoted(&line.text))))?;
        write!(f, r#""kind":{},"flaky":{},"#, quoted(&failure.kind), finding.flaky)?;
        write!(f, r#""shrink_calls":{calls},"fully_shrunk":{},"#, finding.fully_shrunk)?;
        write!(f, r#""replay":"{}"}}"#, replay::line(&run.plan.signature, &failure.input))
    })
}

fn input<'a>(
    parameters: &'a Parameters,
    now: &'a RecordedInput,
    first: &'a RecordedInput,
    extents: &'a [Extent],
) -> impl Display {
    // The values of the host's own example are among its notes.
    let entries = parameters.slots().filter(|_| now.draws.example.is_none()).map(move |slot| {
        fmt::from_fn(move |f| match slot {
            Slot::Axis(axis) => of_axis(parameters, axis, [now, first], extents).fmt(f),
            Slot::Drawn(drawn) => {
                let draws = literal(&now.draws, drawn).map_err(|_| fmt::Error)?;
                write!(f, r#"{{"name":{},"kind":"{DRAWN}","#, quoted(parameters.name_of(slot)))?;
                write!(
                    f,
                    r#""value":{},"draws":{},"label":null,"#,
                    quoted(&text_of(now, drawn)?),
                    quoted(&draws)
                )?;
                write!(f, r#""first_value":{},"extent":null}}"#, quoted(&text_of(first, drawn)?))
            }
        })
    });
    fmt::from_fn(move |f| write!(f, "[{}]", joined(",", entries.clone())))
}

fn of_axis(
    parameters: &Parameters,
    index: usize,
    inputs: [&RecordedInput; 2],
    extents: &[Extent],
) -> impl Display {
    fmt::from_fn(move |f| {
        let (axis, [value, first]) =
            (&parameters.axes[index], inputs.map(|input| input.values[index]));
        write!(f, r#"{{"name":{},"kind":"{}","#, quoted(axis.name()), kind(axis))?;
        write!(
            f,
            r#""value":{},"label":{},"#,
            number(value),
            or_null(axis.label(value).map(quoted))
        )?;
        let extent = or_null(extents.get(index).map(extent));
        write!(f, r#""first_value":{},"extent":{extent}}}"#, number(first))
    })
}

fn extent(&Extent { matters, lo, hi, elsewhere }: &Extent) -> impl Display {
    let (lo, hi) = (number(lo), number(hi));
    fmt::from_fn(move |f| {
        write!(f, r#"{{"matters":{matters},"lo":{lo},"hi":{hi},"elsewhere":{elsewhere}}}"#)
    })
}

/// A number if every reader gets it exactly, and otherwise a string.
fn number(value: Value) -> impl Display {
    let exact =
        value.to_integer().map_or(value.to_f64().is_finite(), |n| n.abs() <= MAX_EXACT_INTEGER);
    fmt::from_fn(move |f| if exact { write!(f, "{value}") } else { write!(f, "\"{value}\"") })
}

fn or_null(item: Option<impl Display>) -> impl Display {
    fmt::from_fn(move |f| match &item {
        Some(item) => item.fmt(f),
        None => f.write_str("null"),
    })
}
