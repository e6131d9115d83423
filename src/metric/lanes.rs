//! Eight numbers at a time: the operations that the kernels are written in.
//!
//! Every implementation must round exactly as [`Portable`] does.

use std::hint::select_unpredictable;

use super::words::{RowCheck, Rows, Words};
pub(crate) use crate::domain::LANES;

/// The most words of a row that [`Lanes::gather`] reads.
pub(crate) const MAX_GATHERED: usize = 12;
pub(crate) type Columns = [Words; MAX_GATHERED];

/// `array::from_fn` written out, which compiles sooner, and runs sooner when it is not optimised.
macro_rules! each_lane {
    (|$lane:ident| $value:expr) => {
        each_lane!($lane, $value, 0 1 2 3 4 5 6 7)
    };
    ($lane:ident, $value:expr, $($number:literal)+) => {
        [$({
            let $lane: usize = $number;
            $value
        }),+]
    };
}

pub(crate) trait Lanes: Copy + RowCheck {
    type Floats: Copy;
    /// Whether sketches have been seen to pay with these operations.
    const SUIT_SKETCHES: bool;

    /// Runs `work` in a function of its own, which may use these operations throughout. `work`, and
    /// all that it calls with them, must be `#[inline(always)]` to be compiled with their instructions.
    /// An `unoptimised` build has only portable lanes, so it need not inline the larger functions.
    fn run<R>(self, work: impl FnOnce() -> R) -> R;

    fn load(self, floats: [f32; LANES]) -> Self::Floats;
    /// [`gap`], lane by lane.
    fn gaps(self, a: [u32; LANES], b: [u32; LANES]) -> Self::Floats;
    fn add(self, a: Self::Floats, b: Self::Floats) -> Self::Floats;
    fn mul(self, a: Self::Floats, b: Self::Floats) -> Self::Floats;
    fn min(self, a: Self::Floats, b: Self::Floats) -> Self::Floats;
    /// The lanes added in the order of [`fold`].
    fn sum(self, a: Self::Floats) -> f32;
    /// The [`Lanes::sum`] of each.
    fn sums(self, each: [Self::Floats; LANES]) -> Self::Floats;
    fn least(self, a: Self::Floats) -> f32;
    /// The least of each.
    fn leasts(self, each: [Self::Floats; LANES]) -> Self::Floats;
    /// The sum of four squared gaps: half a vector is quicker for short points.
    fn squared_gaps4(self, a: [u32; 4], b: [u32; 4]) -> f32;

    fn sqrt(self, a: Self::Floats) -> Self::Floats;
    /// Adds to each lane of `sums` the squared gaps between the 16-bit halves of `a` and `b`. In the
    /// halves that `categories` masks, any gap but 0 counts as the one that it gives.
    fn add_squared_halves(
        self,
        sums: Words,
        a: Words,
        b: Words,
        categories: Option<[Words; 2]>,
    ) -> Words;

    fn to_bits(self, a: Self::Floats) -> Words;
    /// The mask of where `a > b`, as signed numbers.
    fn greater(self, a: Words, b: Words) -> Words;
    /// The same as unsigned numbers.
    #[inline(always)]
    fn above(self, a: Words, b: Words) -> Words {
        self.greater(each_lane!(|lane| a[lane] ^ 1 << 31), each_lane!(|lane| b[lane] ^ 1 << 31))
    }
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
    /// For each lane, the word that its number, modulo 4, picks from its own half.
    fn pick(self, words: Words, numbers: Words) -> Words;
    /// One bit for each lane of the mask.
    fn bits_of(self, mask: Words) -> u32;
    /// Hints that `word`, which need not be valid, will be read soon.
    #[inline(always)]
    fn prefetch(self, _word: *const u32) {}
    /// The first `len` words of the rows, as columns. Reads are rounded up to four words.
    fn gather(self, rows: Rows<'_>, len: usize) -> Columns;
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

impl RowCheck for Portable {
    #[inline(always)]
    fn all_up_to(self, numbers: &Words, most: u32) -> bool {
        fold(*numbers, u32::max) <= most
    }
}

impl Lanes for Portable {
    type Floats = [f32; LANES];
    const SUIT_SKETCHES: bool = false;

    #[inline(never)]
    fn run<R>(self, work: impl FnOnce() -> R) -> R {
        work()
    }

    #[inline(always)]
    fn load(self, floats: [f32; LANES]) -> Self::Floats {
        floats
    }

    #[inline(always)]
    fn gaps(self, a: [u32; LANES], b: [u32; LANES]) -> Self::Floats {
        each_lane!(|lane| gap(a[lane], b[lane]))
    }

    #[cfg_attr(not(unoptimised), inline(always))]
    fn add(self, a: Self::Floats, b: Self::Floats) -> Self::Floats {
        each_lane!(|lane| a[lane] + b[lane])
    }

    #[inline(always)]
    fn mul(self, a: Self::Floats, b: Self::Floats) -> Self::Floats {
        each_lane!(|lane| a[lane] * b[lane])
    }

    #[cfg_attr(not(unoptimised), inline(always))]
    fn min(self, a: Self::Floats, b: Self::Floats) -> Self::Floats {
        each_lane!(|lane| lesser(a[lane], b[lane]))
    }

    #[cfg_attr(not(unoptimised), inline(always))]
    fn sum(self, a: Self::Floats) -> f32 {
        fold(a, |x, y| x + y)
    }

    #[inline(always)]
    fn sums(self, each: [Self::Floats; LANES]) -> Self::Floats {
        each_lane!(|lane| self.sum(each[lane]))
    }

    #[cfg_attr(not(unoptimised), inline(always))]
    fn least(self, a: Self::Floats) -> f32 {
        fold(a, lesser)
    }

    #[inline(always)]
    fn leasts(self, each: [Self::Floats; LANES]) -> Self::Floats {
        each_lane!(|lane| self.least(each[lane]))
    }

    #[inline(always)]
    fn squared_gaps4(self, a: [u32; 4], b: [u32; 4]) -> f32 {
        let s: [f32; 4] = std::array::from_fn(|lane| gap(a[lane], b[lane]) * gap(a[lane], b[lane]));
        (s[0] + s[2]) + (s[1] + s[3])
    }

    #[inline(always)]
    fn sqrt(self, a: Self::Floats) -> Self::Floats {
        a.map(f32::sqrt)
    }

    #[inline(always)]
    fn add_squared_halves(
        self,
        sums: Words,
        a: Words,
        b: Words,
        categories: Option<[Words; 2]>,
    ) -> Words {
        let [masks, gaps] = categories.unwrap_or_default();
        let [a, b, masks, gaps]: [[i16; 2 * LANES]; 4] = bytemuck::must_cast([a, b, masks, gaps]);
        let square = |half: usize| {
            let gap = a[half].wrapping_sub(b[half]);
            u32::from(if gap != 0 && masks[half] != 0 { gaps[half] } else { gap }.unsigned_abs())
                .pow(2)
        };
        each_lane!(|lane| sums[lane] + square(2 * lane) + square(2 * lane + 1))
    }

    #[inline(always)]
    fn to_bits(self, a: Self::Floats) -> Words {
        bytemuck::must_cast(a)
    }

    #[cfg_attr(not(unoptimised), inline(always))]
    fn greater(self, a: Words, b: Words) -> Words {
        each_lane!(|lane| u32::from(a[lane] as i32 > b[lane] as i32).wrapping_neg())
    }

    #[cfg_attr(not(unoptimised), inline(always))]
    fn equal(self, a: Words, b: Words) -> Words {
        each_lane!(|lane| u32::from(a[lane] == b[lane]).wrapping_neg())
    }

    #[cfg_attr(not(unoptimised), inline(always))]
    fn select(self, mask: Words, if_set: Words, if_clear: Words) -> Words {
        each_lane!(|lane| select_unpredictable(
            (mask[lane] as i32) < 0,
            if_set[lane],
            if_clear[lane]
        ))
    }

    #[inline(always)]
    fn bits_of(self, mask: Words) -> u32 {
        fold(each_lane!(|lane| mask[lane] >> 31 << lane), |a, b| a | b)
    }

    #[inline(always)]
    fn and(self, a: Words, b: Words) -> Words {
        each_lane!(|lane| a[lane] & b[lane])
    }

    #[inline(always)]
    fn compress(self, words: Words, wanted: u8) -> Words {
        let sources = &LANES_OF[usize::from(wanted)];
        each_lane!(|lane| words[sources[lane] as usize % LANES])
    }

    #[inline(always)]
    fn pick(self, words: Words, numbers: Words) -> Words {
        each_lane!(|lane| words[lane / 4 * 4 + numbers[lane] as usize % 4])
    }

    #[inline(always)]
    fn or(self, a: Words, b: Words) -> Words {
        each_lane!(|lane| a[lane] | b[lane])
    }

    #[inline(always)]
    fn gather(self, rows: Rows<'_>, len: usize) -> Columns {
        let mut columns = [[0; LANES]; MAX_GATHERED];
        for lane in 0..LANES {
            for (column, &word) in columns.iter_mut().zip(rows.row(lane, len)) {
                column[lane] = word;
            }
        }
        columns
    }
}
