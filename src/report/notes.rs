//! The notes of a test as lines: its late draws, the calls of its programs, and the user's own.

use std::fmt::{self, Write};

use crate::{
    Result,
    draws::{Note, NoteKind, Record},
    memory,
};

const FAILED: &str = "  <- the test failed here";

pub(super) struct Line {
    /// The input to show it under: set for the first run of a program that is a whole input.
    pub input: Option<usize>,
    pub text: String,
}

/// If the test `has_failed`, a call that its program did not get past is marked.
pub(super) fn lines(record: &Record, has_failed: bool) -> Result<Vec<Line>> {
    let (mut lines, mut input) = (Vec::<Line>::new(), None);
    let (notes, mut latest_call) = (&record.notes.list, None);
    let opens_part = |note: &Note| {
        matches!(note.kind, NoteKind::Program | NoteKind::Call | NoteKind::End | NoteKind::Cut)
    };
    for part in notes.chunk_by(|_, next| !opens_part(next)) {
        let (first, mut indent) = (&part[0], "");
        match first.kind {
            NoteKind::Program => {
                let number = first.name.parse().ok();
                (input, latest_call) =
                    (number.filter(|_| lines.iter().all(|line| line.input != number)), None);
            }
            NoteKind::End | NoteKind::Cut => (input, latest_call) = (None, None),
            NoteKind::Call if part.iter().any(|note| note.kind == NoteKind::Skipped) => continue,
            NoteKind::Call => {
                (latest_call, indent) = (Some(lines.len()), "  ");
                memory::push(&mut lines, Line { input, text: memory::string(call(part))? })?;
            }
            _ => {}
        }
        for Note { kind, name, text } in part {
            let text = match kind {
                NoteKind::Text => memory::format(format_args!("{indent}{text}"))?,
                NoteKind::Value if indent.is_empty() => {
                    memory::format(format_args!("{name} = {text}"))?
                }
                NoteKind::Returned if indent.is_empty() => {
                    memory::format(format_args!("-> {text}"))?
                }
                NoteKind::Cut => memory::string("(the later notes were too many to keep)")?,
                _ => continue,
            };
            memory::push(&mut lines, Line { input, text })?;
        }
    }
    if let Some(place) = latest_call.filter(|_| has_failed) {
        memory::append(&mut lines[place].text, FAILED)?;
    }
    Ok(lines)
}

/// As in `erase(key = 42) -> true`.
fn call(notes: &[Note]) -> impl fmt::Display {
    fmt::from_fn(move |f| {
        let of = |kind| notes.iter().filter(move |note| note.kind == kind).zip(0..);
        write!(f, "{}(", notes[0].name)?;
        for (Note { name, text, .. }, place) in of(NoteKind::Value) {
            write!(
                f,
                "{}{name}{}{text}",
                if place > 0 { ", " } else { "" },
                if name.is_empty() { "" } else { " = " }
            )?;
        }
        f.write_char(')')?;
        // What it did before it gave up may be the cause of the failure.
        if of(NoteKind::BrokenOff).next().is_some() {
            f.write_str(" (skipped, but may have changed the state)")?;
        }
        of(NoteKind::Returned).try_for_each(|(note, place)| {
            write!(f, "{}{}", if place > 0 { ", " } else { " -> " }, note.text)
        })
    })
}
