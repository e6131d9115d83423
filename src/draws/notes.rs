//! What a test did while it ran, in order, for the report of a failure.

use crate::{
    Result, memory,
    wire::{Reader, Writer},
};

/// Later notes are left out.
const MAX_BYTES: usize = 1 << 20;
/// What a note counts as, besides its texts.
const OVERHEAD: usize = 16;

/// Journals hold these numbers, so a new one goes last.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) enum NoteKind {
    /// One of the user's.
    Text,
    /// A named value that was drawn, or an argument of a call.
    Value,
    /// A program begins to run. If it is the whole of an input, the name is that input's number.
    Program,
    Call,
    Returned,
    /// The call has not begun.
    Skipped,
    /// The program has made its last call.
    End,
    /// There was no room for more.
    Cut,
    /// The call was skipped, but may have changed the state first.
    BrokenOff,
}

#[derive(Clone, Debug)]
pub(crate) struct Note {
    pub kind: NoteKind,
    pub name: String,
    pub text: String,
}

#[derive(Clone, Debug, Default)]
pub(crate) struct Notes {
    pub list: Vec<Note>,
    bytes: usize,
}

impl Notes {
    #[inline]
    pub fn clear(&mut self) {
        self.list.clear();
        self.bytes = 0;
    }

    pub fn add(&mut self, kind: NoteKind, name: &str, text: &str) -> Result<()> {
        if self.bytes >= MAX_BYTES {
            return Ok(());
        }
        let text = &text[..text.floor_char_boundary(MAX_BYTES)];
        let note = Note { kind, name: memory::string(name)?, text: memory::string(text)? };
        memory::push(&mut self.list, note)?;
        self.bytes += OVERHEAD + name.len() + text.len();
        if self.bytes < MAX_BYTES {
            return Ok(());
        }
        let cut = Note { kind: NoteKind::Cut, name: String::new(), text: String::new() };
        memory::push(&mut self.list, cut)
    }

    pub fn try_clone(&self) -> Result<Self> {
        let mut copy = Self::default();
        self.list.iter().try_for_each(|note| copy.add(note.kind, &note.name, &note.text))?;
        Ok(copy)
    }

    /// Writes all but so many that are `written`.
    pub fn write(&self, written: usize, out: &mut Writer<'_>) -> Result<()> {
        out.number((self.list.len() - written) as u64)?;
        self.list[written..].iter().try_for_each(|Note { kind, name, text }| {
            out.number(*kind as u64).and_then(|()| out.bytes(name)).and_then(|()| out.bytes(text))
        })
    }

    pub fn read(&mut self, from: &mut Reader<'_>) -> Result<()> {
        use NoteKind::*;
        let kinds = [Text, Value, Program, Call, Returned, Skipped, End, Cut, BrokenOff];
        (0..from.number::<usize>()?)
            .try_for_each(|_| self.add(from.one_of(&kinds)?, from.text()?, from.text()?))
    }
}
