//! One number that makes a series of choices.
//!
//! Each choice takes the leading digits and leaves the rest to the next, as an arithmetic decoder
//! does. So if the numbers are spread evenly, every series of choices comes up in proportion to its
//! chance and with little luck involved: before one is repeated, all that are as likely have run.

use crate::{
    domain::portable_math::{log2_ratio, times_exp2},
    random::{SplitMix, unit},
};

pub(crate) struct Quantile {
    /// In 2^64 parts.
    fraction: u64,
    /// For what needs no spreading, such as the last digits of a value.
    pub random: SplitMix,
}

impl Quantile {
    /// With these 32 bits first, and random ones after.
    pub fn new(high: u32, mut random: SplitMix) -> Self {
        Self { fraction: u64::from(high) << 32 | random.bits() >> 32, random }
    }

    pub(super) fn from_fraction(fraction: u64, random: SplitMix) -> Self {
        Self { fraction, random }
    }

    /// Starts again at random, after choices that led nowhere.
    pub fn redraw(&mut self) {
        self.fraction = self.random.bits();
    }

    /// All that is left, in 2^64 parts. Later choices are random.
    pub fn rest(&mut self) -> u64 {
        let rest = self.fraction;
        self.redraw();
        rest
    }

    /// A number in `0..bound`.
    pub fn below(&mut self, bound: u64) -> u64 {
        let scaled = u128::from(self.fraction) * u128::from(bound);
        self.fraction = scaled as u64;
        (scaled >> 64) as u64
    }

    /// An integer in `lo..=hi`, if there is one.
    pub fn integer(&mut self, lo: i32, hi: i32) -> Option<i32> {
        (lo <= hi).then(|| lo + self.below((hi - lo + 1) as u64) as i32)
    }

    /// One of the first `count` places, by their weights, if any has weight.
    pub fn place(&mut self, count: usize, weight_at: impl Fn(usize) -> u32) -> Option<usize> {
        let mut total = 0;
        for place in 0..count {
            total += u64::from(weight_at(place));
        }
        let mut rest = self.below(total);
        for place in 0..count {
            let weight = u64::from(weight_at(place));
            if rest < weight {
                let within = u128::from(rest) << 64 | u128::from(self.fraction);
                self.fraction = (within / u128::from(weight)) as u64;
                return Some(place);
            }
            rest -= weight;
        }
        None
    }

    /// One of the items that are allowed, by their weights, if any has weight.
    pub fn among<T: Copy>(&mut self, items: &[(T, u32)], allows: impl Fn(T) -> bool) -> Option<T> {
        let weight_at = |place: usize| if allows(items[place].0) { items[place].1 } else { 0 };
        Some(items[self.place(items.len(), weight_at)?].0)
    }

    /// One of the items, by their weights.
    pub fn pick<T: Copy>(&mut self, items: &[(T, u32)]) -> T {
        items[self.place(items.len(), |place| items[place].1).unwrap_or(0)].0
    }

    /// Like [`Quantile::pick`], but quicker, since it leaves nothing for later choices.
    #[inline]
    pub fn pick_last<T: Copy, const N: usize>(mut self, items: &[(T, u32); N]) -> T {
        let (mut total, mut end, mut passed) = (0, 0, 0);
        for &(_, weight) in items {
            total += u64::from(weight);
        }
        let chosen = self.below(total);
        for &(_, weight) in items {
            end += u64::from(weight);
            passed += usize::from(end <= chosen);
        }
        items[passed].0
    }

    /// A real between two positive ones, each order of magnitude as likely as any other.
    pub fn log_uniform(&mut self, lo: f64, hi: f64) -> f64 {
        times_exp2(lo, unit(self.rest()) * log2_ratio(hi, lo)).min(f64::MAX)
    }
}
