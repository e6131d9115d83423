//! Draws and notes that are made while the property runs, once its inputs have ended.
//!
//! Those of a program's call go with that call. All others make up one more input, the *late* one.

use std::ops::Range;

use super::Drawer;
use crate::{
    draws::{NoteKind, State},
    memory,
};

/// A draw that is to be noted once it has ended.
pub(super) struct NamedDraw {
    name: String,
    depth: usize,
    start: usize,
}

impl Drawer {
    /// Makes sure that there is a span to draw in.
    pub fn begin_late(&mut self) {
        self.has_run_on = true;
        if !self.is_valid() || self.begin_patch() || !self.frames.is_empty() {
            return;
        }
        if self.record.has_late_input { self.begin_input() } else { self.abandon(State::Unplanned) }
    }

    pub fn begin_named(&mut self, name: &str) {
        self.begin_late();
        let (depth, start) = (self.frames.len(), self.record.tokens.len());
        let pushed = memory::string(name)
            .and_then(|name| memory::push(&mut self.named, NamedDraw { name, depth, start }));
        self.note(pushed);
    }

    /// The tokens of the named draw that is open, if one is.
    #[inline]
    pub fn named_draw(&self) -> Option<Range<usize>> {
        self.named
            .last()
            .map(|named| named.start.min(self.record.tokens.len())..self.record.tokens.len())
    }

    /// It is noted unless `text` is empty.
    pub fn end_named(&mut self, text: &str) {
        let Some(NamedDraw { name, depth, .. }) = self.named.pop() else { return };
        if self.is_valid() && self.frames.len() > depth {
            self.refuse_open_span();
        } else if !text.is_empty() {
            self.add_note(NoteKind::Value, &name, text);
        }
    }

    pub fn add_note(&mut self, kind: NoteKind, name: &str, text: &str) {
        self.has_run_on = true;
        let added = self.record.notes.add(kind, name, text);
        self.note(added);
        self.publish();
    }
}
