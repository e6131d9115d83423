//! Eight numbers at a time: the operations that the kernels are written in.
//!
//! Every implementation must round exactly as [`Portable`] does.

use std::{array::from_fn, hint::select_unpredictable};

pub(crate) const LANES: usize = 8;

/// One word in each lane. As a mask, a lane is set if its top bit is.
pub(crate) type Words = [u32; LANES];
pub(crate) const LANE_NUMBERS: Words = [0, 1, 2, 3, 4, 5, 6, 7];
/// The most words of a row that [`Lanes::gather`] reads.
pub(crate) const MAX_GATHERED: usize = 20;
pub(crate) type Columns = [Words; MAX_GATHERED];

pub(crate) trait Lanes: Copy {
    type Floats: Copy;

    fn load(self, floats: [f32; LANES]) -> Self::Floats;
    /// [`gap`], lane by lane.
    fn gaps(self, a: [u32; LANES], b: [u32; LANES]) -> Self::Floats;
    fn add(self, a: Self::Floats, b: Self::Floats) -> Self::Floats;
    fn mul(self, a: Self::Floats, b: Self::Floats) -> Self::Floats;
    fn min(self, a: Self::Floats, b: Self::Floats) -> Self::Floats;
    /// The lanes added in the order of [`fold`].
    fn sum(self, a: Self::Floats) -> f32;
    fn least(self, a: Self::Floats) -> f32;
    /// The sum of four squared gaps: half a vector is quicker for short points.
    fn squared_gaps4(self, a: [u32; 4], b: [u32; 4]) -> f32;

    fn to_bits(self, a: Self::Floats) -> Words;
    /// The mask of where `a > b`, as signed numbers.
    fn greater(self, a: Words, b: Words) -> Words;
    fn equal(self, a: Words, b: Words) -> Words;
    fn select(self, mask: Words, if_set: Words, if_clear: Words) -> Words;
    /// Overwrites the lanes that the mask does not `keep`.
    #[inline(always)]
    fn update(self, words: &mut Words, keep: Words, others: Words) {
        *words = self.select(keep, *words, others);
    }
    fn and(self, a: Words, b: Words) -> Words;
    fn or(self, a: Words, b: Words) -> Words;
    /// The lanes that `wanted` has a bit for, moved to the front. The rest may hold anything.
    fn compress(self, words: Words, wanted: u8) -> Words;
    /// For each lane, the word that its number, modulo 8, picks.
    fn pick(self, words: Words, numbers: Words) -> Words;
    /// The mask of the first `count` lanes.
    #[inline(always)]
    fn first(self, count: usize) -> Words {
        self.greater([count as u32; LANES], LANE_NUMBERS)
    }
    /// One bit for each lane of the mask.
    fn bits_of(self, mask: Words) -> u32;
    /// Hints that `word`, which need not be valid, will be read soon.
    #[inline(always)]
    fn prefetch(self, _word: *const u32) {}
    /// The first `len` words of one row for each lane, as columns. Rows start `stride` words apart,
    /// in under 2^32 words. Reads are rounded up to four words, and a number too high for that
    /// stands for the highest that is not.
    fn gather(self, rows: &[u32], stride: usize, numbers: Words, len: usize) -> Columns;
}

/// The signed difference of two coordinates, the short way round.
#[inline(always)]
pub(crate) fn gap(a: u32, b: u32) -> f32 {
    a.wrapping_sub(b) as i32 as f32
}

/// The one order in which eight partial sums are combined.
#[inline(always)]
pub(crate) fn fold<T: Copy>(s: [T; LANES], op: impl Fn(T, T) -> T) -> T {
    op(op(op(s[0], s[4]), op(s[2], s[6])), op(op(s[1], s[5]), op(s[3], s[7])))
}

/// The highest row that [`Lanes::gather`] reads.
#[inline(always)]
pub(super) fn last_row(rows: &[u32], stride: usize, len: usize) -> u32 {
    let words = u32::try_from(rows.len()).expect("rows have under 2^32 words");
    words.checked_sub(len.next_multiple_of(4) as u32).expect("there is a row") / stride as u32
}

/// For each set of lanes, their numbers in order.
pub(super) static LANES_OF: [[u8; LANES]; 256] = {
    let (mut table, mut set) = ([[0; LANES]; 256], 0);
    while set < table.len() {
        let (mut rest, mut at) = (set, 0);
        while rest != 0 {
            table[set][at] = rest.trailing_zeros() as u8;
            (rest, at) = (rest & (rest - 1), at + 1);
        }
        set += 1;
    }
    table
};

/// `f32::min` without its care for NaN, which no score can be.
#[inline(always)]
pub(crate) fn lesser(a: f32, b: f32) -> f32 {
    if a < b { a } else { b }
}

/// Plain arrays, which the compiler turns into SSE2 or NEON.
#[derive(Clone, Copy)]
pub(crate) struct Portable;

impl Lanes for Portable {
    type Floats = [f32; LANES];

    #[inline(always)]
    fn load(self, floats: [f32; LANES]) -> Self::Floats {
        floats
    }

    #[inline(always)]
    fn gaps(self, a: [u32; LANES], b: [u32; LANES]) -> Self::Floats {
        from_fn(|lane| gap(a[lane], b[lane]))
    }

    #[inline(always)]
    fn add(self, a: Self::Floats, b: Self::Floats) -> Self::Floats {
        from_fn(|lane| a[lane] + b[lane])
    }

    #[inline(always)]
    fn mul(self, a: Self::Floats, b: Self::Floats) -> Self::Floats {
        from_fn(|lane| a[lane] * b[lane])
    }

    #[inline(always)]
    fn min(self, a: Self::Floats, b: Self::Floats) -> Self::Floats {
        from_fn(|lane| lesser(a[lane], b[lane]))
    }

    #[inline(always)]
    fn sum(self, a: Self::Floats) -> f32 {
        fold(a, |x, y| x + y)
    }

    #[inline(always)]
    fn least(self, a: Self::Floats) -> f32 {
        fold(a, lesser)
    }

    #[inline(always)]
    fn squared_gaps4(self, a: [u32; 4], b: [u32; 4]) -> f32 {
        let s: [f32; 4] = from_fn(|lane| gap(a[lane], b[lane]) * gap(a[lane], b[lane]));
        (s[0] + s[2]) + (s[1] + s[3])
    }

    #[inline(always)]
    fn to_bits(self, a: Self::Floats) -> Words {
        bytemuck::cast(a)
    }

    #[inline(always)]
    fn greater(self, a: Words, b: Words) -> Words {
        from_fn(|lane| u32::from(a[lane] as i32 > b[lane] as i32).wrapping_neg())
    }

    #[inline(always)]
    fn equal(self, a: Words, b: Words) -> Words {
        from_fn(|lane| u32::from(a[lane] == b[lane]).wrapping_neg())
    }

    #[inline(always)]
    fn select(self, mask: Words, if_set: Words, if_clear: Words) -> Words {
        from_fn(|lane| select_unpredictable((mask[lane] as i32) < 0, if_set[lane], if_clear[lane]))
    }

    #[inline(always)]
    fn bits_of(self, mask: Words) -> u32 {
        (0..LANES).map(|lane| mask[lane] >> 31 << lane).sum()
    }

    #[inline(always)]
    fn and(self, a: Words, b: Words) -> Words {
        from_fn(|lane| a[lane] & b[lane])
    }

    #[inline(always)]
    fn compress(self, words: Words, wanted: u8) -> Words {
        LANES_OF[usize::from(wanted)].map(|lane| words[usize::from(lane) % LANES])
    }

    #[inline(always)]
    fn pick(self, words: Words, numbers: Words) -> Words {
        from_fn(|lane| words[numbers[lane] as usize % LANES])
    }

    #[inline(always)]
    fn or(self, a: Words, b: Words) -> Words {
        from_fn(|lane| a[lane] | b[lane])
    }

    #[inline(always)]
    fn gather(self, rows: &[u32], stride: usize, numbers: Words, len: usize) -> Columns {
        let mut columns = [[0; LANES]; MAX_GATHERED];
        for lane in 0..LANES {
            let number = (numbers[lane] as usize).min(last_row(rows, stride, len) as usize);
            for (column, &word) in columns.iter_mut().zip(&rows[number * stride..][..len]) {
                column[lane] = word;
            }
        }
        columns
    }
}
