//! Finds where the failures of an integer begin. A *size* is a distance from the origin.

use super::{Lowering, MAX_SKIPPED, SMALL};
use crate::case::{Halt, Verdict};

/// In a narrower gap, round numbers save no calls.
const MIN_ROUND_GAP: i128 = 8;

impl Lowering<'_, '_> {
    pub fn descend(&mut self) -> Result<(), Halt> {
        let (size, side) = (self.offset().abs(), self.offset().signum());
        for stride in 1..=MAX_SKIPPED.min(size - SMALL) {
            match self.attempt(self.ranking.at(self.ranking.origin + side * (size - stride)))? {
                Some(Verdict::Failed) if stride == 1 => return self.bisect(SMALL - 1, 1, 1),
                Some(Verdict::Failed) => return self.descend_in_strides(stride),
                Some(Verdict::Passed) => break,
                _ => {}
            }
        }
        Ok(())
    }

    /// Descends in strides if one succeeds, and returns whether it did.
    pub fn try_stride(&mut self, stride: i128) -> Result<bool, Halt> {
        let offset = self.offset();
        let gives = stride <= offset.abs() && self.improves(offset - offset.signum() * stride)?;
        if gives {
            self.descend_in_strides(stride)?;
        }
        Ok(gives)
    }

    /// Takes as many strides toward the origin as keep the test failing.
    pub fn descend_in_strides(&mut self, stride: i128) -> Result<(), Halt> {
        let rest = self.offset() % stride;
        if self.improves(rest)? || self.offset() == rest {
            Ok(())
        } else {
            self.bisect(rest.abs(), stride, 1)
        }
    }

    /// Bisects between a size that passes and the best, which are whole strides apart. A size counts
    /// as failing if any of `window` from it inward does.
    pub fn bisect(&mut self, mut passes: i128, stride: i128, window: i128) -> Result<(), Halt> {
        let (side, origin) = (self.offset().signum(), self.ranking.origin.abs());
        let mut may_skip = true;
        loop {
            let fails = self.offset().abs();
            let strides = (fails - passes) / stride;
            let middle = match strides {
                ..=1 => return Ok(()),
                MIN_ROUND_GAP.. if (stride, window) == (1, 1) => {
                    likely_middle(origin + passes, origin + fails) - origin
                }
                _ if fails / passes.max(stride) >= 4 => {
                    passes
                        + stride
                            * (strides.isqrt() * (passes / stride).max(1).isqrt())
                                .clamp(1, strides - 1)
                }
                _ => passes + stride * (strides / 2),
            };
            let (mut judged, mut skipped) = (0, 0);
            let mut size = middle;
            while size > passes && judged < window {
                match self.attempt(self.ranking.at(self.ranking.origin + side * size))? {
                    Some(Verdict::Failed) => break,
                    Some(Verdict::Discarded) if may_skip => skipped += 1,
                    _ => judged += 1,
                }
                // A whole stretch may be invalid, and would take as many calls at every step.
                may_skip &= skipped < MAX_SKIPPED;
                size -= stride;
            }
            if self.offset().abs() == fails {
                passes = middle;
            }
        }
    }
}

/// Where to cut the gap between two numbers. A threshold most often lies at a round number, or just
/// past one.
fn likely_middle(lo: i128, hi: i128) -> i128 {
    let place = |n: i128| ROUND_NUMBERS.partition_point(|&round| round < n);
    let between = &ROUND_NUMBERS[place(lo + 1)..place(hi)];
    match between.get(between.len().saturating_sub(1) / 2) {
        Some(&round) => round,
        None if ROUND_NUMBERS.binary_search(&hi).is_ok() => hi - 1,
        None if ROUND_NUMBERS.binary_search(&lo).is_ok() => lo + 1,
        None => lo.midpoint(hi),
    }
}

/// Those with one significant digit and the powers of two, in order, up to beyond any range.
const ROUND_NUMBERS: [i128; 233] = {
    let (mut rounds, mut count) = ([0; 233], 0);
    let (mut decimal, mut binary) = (1_i128, 16);
    while count < rounds.len() {
        if decimal < binary {
            rounds[count] = decimal;
            decimal += 10_i128.pow(decimal.ilog10());
        } else {
            rounds[count] = binary;
            binary *= 2;
        }
        count += 1;
    }
    rounds
};
