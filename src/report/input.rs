//! An input, and the other texts of a property, as people are shown them.

use std::fmt::{self, Display, Formatter, Write};

use super::{
    RunState,
    notes::{self, Line},
};
use crate::{
    case::RecordedInput,
    config::{Parameters, Slot},
    draws::{NoteKind, has_runs},
    formats::{
        literal,
        notation::{joined, plain, shown, visible},
        replay,
    },
    memory,
};

/// A longer value is cut: in its own lines, and where it is only mentioned.
const MAX_CHARACTERS: usize = 4000;
const MAX_MENTIONED_CHARACTERS: usize = 120;
const MAX_NOTES: usize = 500;
/// Linux takes no longer variable than 128 KiB, and nobody copies one of this length.
const MAX_REPLAY_BYTES: usize = 20_000;

/// The property's own text of a drawn input, or else the literal of its draws. The literal is also
/// taken where the text would be cut, and runs make the literal short enough.
pub(super) fn text_of(input: &RecordedInput, drawn: usize) -> Result<String, fmt::Error> {
    match input.draws.text(drawn) {
        Some(text) if text.len() > MAX_CHARACTERS && has_runs(&input.draws.tokens) => {
            literal(&input.draws, drawn).and_then(|draws| {
                if draws.len() <= MAX_CHARACTERS { Ok(draws) } else { memory::string(text) }
            })
        }
        Some(text) => memory::string(text),
        None => literal(&input.draws, drawn),
    }
    .map_err(|_| fmt::Error)
}

/// As in `n = 1`. Every further line of a value starts with `line_break`.
fn assignment<'a>(
    parameters: &'a Parameters,
    input: &'a RecordedInput,
    slot: Slot,
    most: usize,
    line_break: &'a str,
) -> impl Display {
    fmt::from_fn(move |f| {
        write!(f, "{} =", plain(parameters.name_of(slot)))?;
        let text = match slot {
            Slot::Axis(axis) => {
                return write!(f, " {}", shown(&parameters.axes[axis], input.values[axis]));
            }
            Slot::Drawn(drawn) => text_of(input, drawn)?,
        };
        let text = text.trim_matches('\n');
        f.write_str(if text.contains('\n') && line_break.contains('\n') {
            line_break
        } else {
            " "
        })?;
        write_cut(f, text, most, line_break)
    })
}

fn write_cut(f: &mut Formatter<'_>, text: &str, most: usize, line_break: &str) -> fmt::Result {
    let mut characters = text.chars();
    characters
        .by_ref()
        .take(most)
        .try_for_each(|c| if c == '\n' { f.write_str(line_break) } else { visible(c).fmt(f) })?;
    match characters.count() {
        0 => Ok(()),
        more => write!(f, "... ({more} more characters)"),
    }
}

/// If there are too many, it keeps the last, which led to the failure.
fn write_notes<'a>(
    f: &mut Formatter<'_>,
    indent: &str,
    lines: impl Iterator<Item = &'a Line> + Clone,
) -> fmt::Result {
    let earlier = lines.clone().count().saturating_sub(MAX_NOTES);
    if earlier > 0 {
        writeln!(f, "{indent}({})", counted(earlier as u64, "earlier line"))?;
    }
    lines.skip(earlier).try_for_each(|line| {
        f.write_str(indent)?;
        write_cut(f, &line.text, MAX_CHARACTERS, "\n      ").and_then(|()| f.write_char('\n'))
    })
}

/// A line for each input, and after that of an axis whatever `remark` writes. Then what the test
/// noted while it ran. A program that ran is shown by its calls.
pub(super) fn write_lines(
    f: &mut Formatter<'_>,
    parameters: &Parameters,
    input: &RecordedInput,
    has_failed: bool,
    remark: &dyn Fn(&mut Formatter<'_>, usize) -> fmt::Result,
) -> fmt::Result {
    let notes = notes::lines(&input.draws, has_failed).map_err(|_| fmt::Error)?;
    let of = |input: Option<usize>| notes.iter().filter(move |line| line.input == input);
    if input.draws.example.is_some() {
        return write_notes(f, "  ", notes.iter());
    }
    let has_values = input.draws.notes.list.iter().any(|note| note.kind == NoteKind::Value);
    for slot in parameters.slots() {
        match slot {
            _ if parameters.is_late(slot) && (has_values || input.draws.is_last_input_empty()) => {
                continue;
            }
            Slot::Drawn(drawn) if of(Some(drawn)).next().is_some() => {
                writeln!(f, "  {} =", plain(parameters.name_of(slot)))?;
                write_notes(f, "    ", of(Some(drawn)))?;
                continue;
            }
            _ => write!(f, "  {}", assignment(parameters, input, slot, MAX_CHARACTERS, "\n    "))?,
        }
        if let Slot::Axis(axis) = slot {
            remark(f, axis)?;
        }
        f.write_char('\n')?;
    }
    f.write_str(if of(None).next().is_some() { "While it ran:\n" } else { "" })?;
    write_notes(f, "  ", of(None))
}

/// For a test that has not failed, or not yet.
pub(super) fn write_input(
    f: &mut Formatter<'_>,
    parameters: &Parameters,
    input: &RecordedInput,
) -> fmt::Result {
    write_lines(f, parameters, input, false, &|_, _| Ok(()))
}

pub(super) fn write_failed_input(
    f: &mut Formatter<'_>,
    parameters: &Parameters,
    input: &RecordedInput,
) -> fmt::Result {
    write_lines(f, parameters, input, true, &|_, _| Ok(()))
}

pub(super) fn in_one_line<'a>(
    parameters: &'a Parameters,
    input: &'a RecordedInput,
) -> impl Display {
    joined(
        ", ",
        parameters
            .slots()
            .filter(|&slot| !(parameters.is_late(slot) && input.draws.is_last_input_empty()))
            .map(|slot| assignment(parameters, input, slot, MAX_MENTIONED_CHARACTERS, "; ")),
    )
}

pub(super) fn write_replay(
    f: &mut Formatter<'_>,
    run: RunState<'_>,
    input: &RecordedInput,
) -> fmt::Result {
    let line = memory::string(replay::line(&run.plan.signature, input)).map_err(|_| fmt::Error)?;
    if line.is_empty() {
        return Ok(());
    } else if run.plan.has_draws() && line.len() > MAX_REPLAY_BYTES {
        return writeln!(
            f,
            "To run this input alone, keep it in a failure folder: it is too long to show."
        );
    }
    writeln!(f, "To run this input alone, set\n  {line}")
}

/// Indents every line, so that none can pass for a line of the report.
pub(super) fn write_cause(f: &mut Formatter<'_>, message: &str) -> fmt::Result {
    for (number, line) in message.trim_end().lines().enumerate() {
        f.write_str(if number == 0 { "Cause: " } else { "       " })?;
        for c in line.chars() {
            if c == '\t' { f.write_str("\t")? } else { visible(c).fmt(f)? }
        }
        writeln!(f)?;
    }
    Ok(())
}

pub(super) fn counted(count: u64, noun: &str) -> impl Display {
    fmt::from_fn(move |f| write!(f, "{count} {noun}{}", if count == 1 { "" } else { "s" }))
}
