//! What the lanes take from memory: a word each, or a row of words each.

use bytemuck::{Pod, Zeroable};

use crate::domain::LANES;

/// One word in each lane. As a mask, a lane is set if its top bit is.
pub(crate) type Words = [u32; LANES];
pub(crate) const LANE_NUMBERS: Words = [0, 1, 2, 3, 4, 5, 6, 7];

/// So many pairs of rows are worked on together: their latencies overlap, and they stay in registers.
pub(super) const TOGETHER: usize = LANES / 2;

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

/// The comparison that the safety of [`Rows`] rests on.
pub(crate) trait RowCheck {
    /// Whether none of the numbers is above `most`.
    fn all_up_to(self, numbers: &Words, most: u32) -> bool;
}

/// Eight rows of `len` words that lie anywhere in one slice.
///
/// Their bounds are checked once and together. A check for each read would be a third of a kernel.
#[derive(Clone, Copy)]
pub(crate) struct Rows<'a> {
    words: &'a [u32],
    /// Row number n starts at word n × `stride`.
    stride: usize,
    numbers: &'a Words,
    len: usize,
}

impl<'a> Rows<'a> {
    #[cfg_attr(not(unoptimised), inline(always))]
    pub fn numbered(
        lanes: impl RowCheck,
        words: &'a [u32],
        stride: usize,
        len: usize,
        numbers: &'a Words,
    ) -> Self {
        let last = (words[len..].len() / stride.max(1)).min(u32::MAX as usize) as u32;
        assert!(lanes.all_up_to(numbers, last), "a row is out of bounds");
        Self { words, stride, numbers, len }
    }

    /// The first eight rows. With a `stride` of 0, every lane has the same.
    #[inline(always)]
    pub fn first(words: &'a [u32], stride: usize, len: usize) -> Self {
        let end = stride.saturating_mul(LANES - 1).saturating_add(len);
        Self { words: &words[..end], stride, numbers: &LANE_NUMBERS, len }
    }

    /// The rows without their first `skipped` words.
    #[inline(always)]
    pub fn after(self, skipped: usize) -> Self {
        let len = self.len.checked_sub(skipped).expect("the rows are longer");
        // SAFETY: `words` holds a row, which has at least that many.
        Self { words: unsafe { self.words.get_unchecked(skipped..) }, len, ..self }
    }

    /// The first `len` words of several rows, from lane `first` on, as whole vectors.
    #[inline(always)]
    pub(super) fn together(self, first: usize, len: usize) -> [&'a [Words]; TOGETHER] {
        [
            self.row(first, len).as_chunks().0,
            self.row(first + 1, len).as_chunks().0,
            self.row(first + 2, len).as_chunks().0,
            self.row(first + 3, len).as_chunks().0,
        ]
    }

    /// The first `len` words of the row in `lane`.
    #[cfg_attr(not(unoptimised), inline(always))]
    pub fn row(self, lane: usize, len: usize) -> &'a [u32] {
        assert!(len <= self.len, "the rows are shorter");
        let start = self.numbers[lane % LANES] as usize * self.stride;
        // SAFETY: each constructor has checked that all of the row is within `words`.
        unsafe { self.words.get_unchecked(start..start + len) }
    }
}

#[cfg(test)]
mod tests {
    use std::panic::catch_unwind;

    use super::*;
    use crate::{
        domain::Scale,
        metric::{Distance, Metric, MetricOptions, Task},
    };

    /// The last word of the row in a lane, among 30 words in rows of 6 that lie 8 apart.
    struct LastWord(Words, usize);

    impl Task for LastWord {
        type Output = u32;

        fn run<D: Distance>(self, distance: D) -> u32 {
            let words: Vec<_> = (0..30).collect();
            Rows::numbered(distance.lanes(), &words, 8, 6, &self.0).after(2).row(self.1, 4)[3]
        }
    }

    #[test]
    fn a_row_out_of_bounds_is_refused_in_any_lane() {
        for portable in [false, true] {
            let options = MetricOptions { portable, ..MetricOptions::default() };
            let metric = Metric::new([Scale::UNIT_INTERVAL].into_iter(), options).unwrap();
            for lane in 0..LANES {
                let read = |number| {
                    let mut numbers = [0; LANES];
                    numbers[lane] = number;
                    catch_unwind(|| metric.run_general(LastWord(numbers, lane))).ok()
                };
                assert_eq!([3, 4, 1 << 31, u32::MAX].map(read), [Some(29), None, None, None]);
            }
        }
    }
}
