//! Probes beyond a failing value, to tell what kind of failure it is, and so where others may lie.

use super::{Lowering, MAX_SKIPPED, gcd};
use crate::{
    case::{Halt, Verdict},
    draws::Tag,
};

/// How far out a threshold is probed, as shares of the value.
const FAR_SHARE: f64 = 0.618;
const NEAR_SHARE: f64 = 0.236;
/// Fewer failures in a row may be chance.
const MIN_WIDTH: i128 = 4;

impl Lowering<'_, '_> {
    /// Whether the test also fails well beyond the best value, as past a threshold.
    pub fn is_open_ended(&mut self) -> Result<bool, Halt> {
        let (ranking, room, side) = (self.ranking, self.room(), self.offset().signum());
        if room == 0 || side == 0 || self.token.tag == Tag::Choice {
            return Ok(false);
        }
        let rank = ranking.rank(self.best);
        let steps = if self.token.tag.is_real() {
            let (x, end) = (self.best.to_f64(), ranking.at(rank + side * room).to_f64());
            let reach = x.abs().min((end - x).abs()).copysign(end - x);
            let step = |share: f64| (ranking.rank(ranking.near(x + share * reach)) - rank).abs();
            [step(FAR_SHARE), step(NEAR_SHARE)]
        } else {
            let step = |share: f64| (share * self.offset().abs().min(room) as f64) as i128;
            // No short period divides the second step, and no period at all divides both.
            let (far, near) = (step(FAR_SHARE) + 2, step(NEAR_SHARE));
            [far, (near..).find(|&step| gcd(step, 210 * far) == 1).unwrap_or(1)]
        };
        for &step in &steps {
            if !self.fails_beyond(step.clamp(1, room))? {
                return Ok(false);
            }
        }
        Ok(true)
    }

    /// How many integers from the best on fail at least, if they are a few but not all.
    pub fn width_of_stretch(&mut self) -> Result<Option<i128>, Halt> {
        if self.token.tag.is_real() || self.token.tag == Tag::Choice || self.is_any_character() {
            return Ok(None);
        }
        let reach = self.room().min(self.offset().abs());
        let mut width = 1;
        // Each step is odd, or else every multiple of a power of two would pass for a stretch.
        while width < reach && self.fails_beyond((2 * width - 1).min(reach))? {
            width *= if width < 16 { 2 } else { 8 };
        }
        Ok((width >= MIN_WIDTH).then_some(if width > 16 { width / 4 } else { width }))
    }

    /// Whether the first valid value from so many steps outward fails.
    fn fails_beyond(&mut self, steps: i128) -> Result<bool, Halt> {
        let (rank, side) = (self.ranking.rank(self.best), self.offset().signum());
        let most = if self.token.tag.is_real() { 1 } else { MAX_SKIPPED };
        for steps in steps..=self.room().min(steps + most - 1) {
            match self.probe(self.ranking.at(rank + side * steps))? {
                Verdict::Discarded => {}
                verdict => return Ok(verdict == Verdict::Failed),
            }
        }
        Ok(false)
    }
}
