//! Writes the text of one past failure, and names its file. docs/formats.md describes both.

use std::fmt::{self, Display};

use crate::{
    Axis, Result, Value,
    case::RecordedInput,
    config::{Parameters, Slot},
    draws::has_runs,
    formats::{
        literal,
        notation::{by_labels, plain, quoted, visible},
    },
    random::{absorb, absorb_text},
};

pub(super) const HEADING: &str = "vppart failure";
/// Version 1 has every value as a number. Version 2 has labels, which outlast a change of order,
/// and draws. Version 3 has runs.
pub(super) const VERSIONS: std::ops::RangeInclusive<u32> = 1..=3;

pub(super) fn contents(name: &str, parameters: &Parameters, input: &RecordedInput) -> impl Display {
    fmt::from_fn(move |f| {
        let has_labels = parameters.axes.iter().any(|axis| !axis.labels().is_empty());
        writeln!(
            f,
            "{HEADING} {}\n# {}",
            1 + u32::from(has_labels || parameters.has_draws())
                + u32::from(has_runs(&input.draws.tokens)),
            quoted(name)
        )?;
        let is_needed =
            |&slot: &Slot| !parameters.is_late(slot) || !input.draws.is_last_input_empty();
        parameters.slots().filter(is_needed).try_for_each(|slot| {
            write!(f, "{} = ", plain(parameters.name_of(slot)))?;
            match slot {
                Slot::Axis(axis) => {
                    writeln!(f, "{}", written(&parameters.axes[axis], input.values[axis]))
                }
                Slot::Drawn(drawn) => write_draws(f, input, drawn),
            }
        })
    })
}

/// Draws are not always the value that is made of them, so a comment has that, unless it is huge.
fn write_draws(f: &mut fmt::Formatter<'_>, input: &RecordedInput, drawn: usize) -> fmt::Result {
    let draws = literal(&input.draws, drawn).map_err(|_| fmt::Error)?;
    writeln!(f, "{draws}")?;
    if has_runs(&input.draws.tokens) {
        return Ok(());
    }
    let is_quote = |c: &char| matches!(c, '"' | '\'');
    let differs = |text: &&str| {
        text.chars().filter(|c| !is_quote(c)).ne(draws.chars().filter(|c| !is_quote(c)))
    };
    for line in input.draws.text(drawn).filter(differs).into_iter().flat_map(str::lines) {
        f.write_str("#   ")?;
        line.chars().try_for_each(|c| visible(c).fmt(f))?;
        writeln!(f)?;
    }
    Ok(())
}

/// What names the file: the same for the same labels, wherever they stand.
pub(super) fn hash(parameters: &Parameters, input: &RecordedInput) -> Result<u64> {
    (0..parameters.drawn.len()).try_fold(
        hash_of_values(&parameters.axes, &input.values),
        |hash, drawn| {
            let draws = literal(&input.draws, drawn)?;
            Ok(absorb_text(
                absorb_text(hash, &draws),
                input.draws.text(drawn).map_or("", |_| "shown"),
            ))
        },
    )
}

fn hash_of_values(axes: &[Axis], input: &[Value]) -> u64 {
    axes.iter().zip(input).fold(0, |hash, (axis, &value)| match axis.labels() {
        [] => absorb(hash, value.to_bits()),
        labels => absorb(
            hash,
            axis.places_in(value).fold(0, |sum: u64, place| {
                let shared = if axis.is_label_shared(place) { place as u64 + 1 } else { 0 };
                sum.wrapping_add(absorb_text(shared, &labels[place]))
            }),
        ),
    })
}

fn written(axis: &Axis, value: Value) -> impl Display {
    by_labels(axis, value, |f, axis, place| match axis.is_label_shared(place) {
        true => write!(f, "choice {place}"),
        false => quoted(&axis.labels()[place]).fmt(f),
    })
}
