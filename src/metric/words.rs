//! What the lanes take from memory: a word each, or a row of words each.

use bytemuck::{Pod, Zeroable};

use crate::domain::LANES;

/// One word in each lane. As a mask, a lane is set if its top bit is.
pub(crate) type Words = [u32; LANES];
pub(crate) const LANE_NUMBERS: Words = [0, 1, 2, 3, 4, 5, 6, 7];

pub(crate) const LINE_WORDS: usize = 16;

#[derive(Clone, Copy)]
#[repr(C, align(64))]
pub(crate) struct CacheLine([u32; LINE_WORDS]);

// Deriving these two would have every dependent build `syn`.
// SAFETY: any bits are valid words.
unsafe impl Zeroable for CacheLine {}
// SAFETY: the same, and the words fill the alignment, so there is no padding.
unsafe impl Pod for CacheLine {}
const _: () = assert!(size_of::<CacheLine>() == size_of::<[u32; LINE_WORDS]>());

/// Eight rows that lie anywhere in one slice.
#[derive(Clone, Copy)]
pub(crate) struct Rows<'a> {
    pub words: &'a [u32],
    /// Row number n starts at word n × `stride`.
    pub stride: usize,
    pub numbers: &'a Words,
}

impl<'a> Rows<'a> {
    /// The first eight rows. With a `stride` of 0, every lane has the same.
    #[inline(always)]
    pub fn first(words: &'a [u32], stride: usize, len: usize) -> Self {
        Self { words: &words[..(LANES - 1) * stride + len], stride, numbers: &LANE_NUMBERS }
    }

    /// The first `len` words of the row in `lane`.
    #[inline(always)]
    pub fn row(self, lane: usize, len: usize) -> &'a [u32] {
        let start = self.numbers[lane % LANES] as usize * self.stride;
        // This one comparison lets the compiler drop the two of slicing.
        assert!(start <= self.words[len..].len(), "a row is out of bounds");
        // SAFETY: as just checked.
        unsafe { self.words.get_unchecked(start..start + len) }
    }
}
