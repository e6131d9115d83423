//! Rows of words, all of one width, that start on a cache line.

use std::ops::Range;

use bytemuck::{Zeroable, cast_slice, cast_slice_mut};

use crate::{
    Result, memory,
    metric::{CacheLine, LANES, LINE_WORDS, Lanes, Rows, Words},
};

/// The numbers of eight rows. If they are known to follow one another, they need no arithmetic.
#[derive(Clone, Copy)]
pub(super) enum Members<'a> {
    From(usize),
    Any(&'a Words),
}

impl<'a> Members<'a> {
    /// Their rows, among the `words` of a table of this `width`.
    #[inline(always)]
    pub fn rows(self, lanes: impl Lanes, words: &'a [u32], width: usize) -> Rows<'a> {
        let len = width.next_multiple_of(4);
        match self {
            Self::From(first) => Rows::first(&words[first * width..], width, len),
            Self::Any(numbers) => Rows::numbered(lanes, words, width, len, numbers),
        }
    }

    #[inline(always)]
    pub fn number(self, lane: usize) -> usize {
        match self {
            Self::From(first) => first + lane,
            Self::Any(numbers) => numbers[lane] as usize,
        }
    }
}

/// Whole groups of eight rows may be read, and a vector past them.
pub(crate) struct Table {
    lines: Vec<CacheLine>,
    width: usize,
    len: usize,
}

impl Table {
    pub fn new(width: usize) -> Self {
        Self { lines: Vec::new(), width, len: 0 }
    }

    pub fn reserve(&mut self, rows: usize) -> Result<()> {
        let lines = self.lines_for(rows);
        memory::reserve(&mut self.lines, lines)
    }

    #[inline(always)]
    fn lines_for(&self, rows: usize) -> usize {
        (rows.div_ceil(LANES).saturating_mul(LANES * self.width) / LINE_WORDS).saturating_add(2)
    }

    #[inline(always)]
    pub fn len(&self) -> usize {
        self.len
    }

    pub fn clear(&mut self) {
        self.len = 0;
    }

    /// Gives these rows to write, and adds those that are not there yet. They may hold anything.
    #[inline(always)]
    pub fn write(&mut self, rows: Range<usize>) -> &mut [u32] {
        self.len = self.len.max(rows.end);
        if self.lines.len() * LINE_WORDS < self.len.next_multiple_of(LANES) * self.width + LANES {
            self.grow();
        }
        &mut cast_slice_mut(&mut self.lines)[rows.start * self.width..rows.end * self.width]
    }

    #[inline(never)]
    fn grow(&mut self) {
        let lines = self.lines_for(self.len);
        memory::grow(&mut self.lines, lines, CacheLine::zeroed());
    }

    #[inline(always)]
    pub fn words(&self) -> &[u32] {
        cast_slice(&self.lines)
    }

    #[inline(always)]
    pub fn words_mut(&mut self) -> &mut [u32] {
        cast_slice_mut(&mut self.lines)
    }

    #[inline(always)]
    pub fn row(&self, number: usize) -> &[u32] {
        &self.words()[number * self.width..][..self.width]
    }
}
