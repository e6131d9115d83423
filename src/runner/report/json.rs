//! The report for programs. docs/formats.md describes it.

use std::fmt::{self, Display, Formatter};

use super::input::text_of;
use crate::{
    Config, Value,
    config::Slot,
    runner::{
        Extent, Run,
        diagnosis::Finding,
        literal::literal,
        notation::{DRAWN, joined, kind, quoted},
        replay,
        search::Ending,
        test::{Example, Origin},
    },
    strategy::Coverage,
};

/// Many readers of JSON round an integer beyond this.
const MAX_EXACT_INTEGER: i128 = 1 << 53;

pub(super) fn write(f: &mut Formatter<'_>, run: &Run) -> fmt::Result {
    let search = &run.search;
    let result = match run.findings().first() {
        None => "passed",
        Some(finding) if finding.flaky => "flaky",
        Some(_) => "failed",
    };
    let ended_by = match search.ending {
        _ if search.alone == Some(Origin::Replay) => "replay",
        _ if search.alone.is_some() => "fuzzer_input",
        Some(Ending::Repeats) => "repetition",
        Some(Ending::Tests) => "tests",
        Some(Ending::Time) => "time",
        Some(Ending::Exhausted) => "exhaustion",
        None if matches!(run.first_failure, Some((Origin::Folder, _))) => "past_failure",
        None => "failure",
    };
    // In version 2 an input may be a drawn one.
    let version = 1 + u32::from(run.config.has_draws());
    write!(f, r#"{{"version":{version},"property":{},"#, quoted(&run.name))?;
    write!(f, r#""result":"{result}","ended_by":"{ended_by}","#)?;
    write!(f, r#""tests":{},"discards":{},"#, search.tests, search.discards)?;
    write!(f, r#""strategy":"{}","seed":"{}","#, search.strategy(), search.seed())?;
    write!(f, r#""coverage":{},"#, or_null(search.coverage.as_ref().map(coverage)))?;
    let labels = search.tally.labels().map_err(|_| fmt::Error)?;
    let labels = labels.iter().map(|(label, tests)| {
        fmt::from_fn(move |f| write!(f, r#"{{"label":{},"tests":{tests}}}"#, quoted(label)))
    });
    let highest = search.tally.highest.as_ref().map(|(score, example)| {
        let (score, input) =
            (number(Value::Real(*score)), input(&run.config, example, example, &[]));
        fmt::from_fn(move |f| write!(f, r#"{{"score":{score},"input":{input}}}"#))
    });
    write!(f, r#""labels":[{}],"highest":{},"#, joined(",", labels), or_null(highest))?;
    let Some(diagnosis) = &run.diagnosis else {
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

fn failure(run: &Run, finding: &Finding, extents: &[Extent], calls: u64) -> impl Display {
    fmt::from_fn(move |f| {
        let failure = finding.failure();
        let input = input(&run.config, &failure.input, &finding.first.input, extents);
        write!(f, r#"{{"input":{input},"cause":{},"#, quoted(&failure.cause))?;
        write!(f, r#""kind":{},"flaky":{},"#, quoted(&failure.kind), finding.flaky)?;
        write!(f, r#""shrink_calls":{calls},"fully_shrunk":{},"#, finding.fully_shrunk)?;
        write!(f, r#""replay":"{}"}}"#, replay::line(&run.name, &run.config, &failure.input))
    })
}

fn input<'a>(
    config: &'a Config,
    now: &'a Example,
    first: &'a Example,
    extents: &'a [Extent],
) -> impl Display {
    let entries = config.slots().map(move |slot| {
        fmt::from_fn(move |f| match slot {
            Slot::Axis(axis) => of_axis(config, axis, [now, first], extents).fmt(f),
            Slot::Drawn(drawn) => {
                let draws = literal(&now.draws, drawn).map_err(|_| fmt::Error)?;
                write!(f, r#"{{"name":{},"kind":"{DRAWN}","#, quoted(config.name_of(slot)))?;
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
    config: &Config,
    index: usize,
    inputs: [&Example; 2],
    extents: &[Extent],
) -> impl Display {
    fmt::from_fn(move |f| {
        let (axis, [value, first]) =
            (&config.axes()[index], inputs.map(|input| input.values[index]));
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
