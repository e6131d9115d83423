//! Makes a real shorter, and then nearer to the origin.

use super::Lowering;
use crate::case::{Halt, Verdict};

impl Lowering<'_, '_> {
    /// A trial ends early unless the value gives way.
    pub fn shorten_real(&mut self, is_trial: bool) -> Result<(), Halt> {
        let (ranking, start) = (self.ranking, self.best);
        if !start.to_f64().is_finite() {
            return Ok(());
        }
        // A stretch that holds `start` and a shorter real holds one of these roundings.
        let length = ranking.length(start);
        for shorter in length.saturating_sub(f64::DIGITS + 3)..length {
            self.attempt(ranking.shorten(start, shorter, false))?;
            self.attempt(ranking.shorten(start, shorter, true))?;
        }
        if !is_trial {
            self.shrink_whole_part()?;
        }
        let length = ranking.length(self.best);
        let next_in = ranking.at(ranking.rank(self.best) - self.offset().signum());
        let verdict = self.attempt(ranking.shorten(next_in, length, false))?;
        if is_trial && verdict != Some(Verdict::Failed) {
            return Ok(());
        }
        // Most ranks round to a value that has been tried, so this takes far fewer than 64 calls.
        let (mut too_far, mut fails) = (ranking.origin, ranking.rank(self.best));
        while fails.abs_diff(too_far) > 1 {
            let middle = fails.midpoint(too_far);
            match self.attempt(ranking.shorten(ranking.at(middle), length, true))? {
                None | Some(Verdict::Failed) => fails = middle,
                Some(_) => too_far = middle,
            }
        }
        Ok(())
    }

    /// For a failure that needs a certain fraction, such as a half.
    fn shrink_whole_part(&mut self) -> Result<(), Halt> {
        let x = self.best.to_f64();
        let (mut too_far, mut fails) = (-1, if x.fract() == 0.0 { 0 } else { x.abs() as i64 });
        while fails - too_far > 1 {
            let middle = fails.midpoint(too_far);
            match self.attempt(self.ranking.near((middle as f64 + x.fract().abs()).copysign(x)))? {
                None | Some(Verdict::Failed) => fails = middle,
                Some(_) => too_far = middle,
            }
        }
        Ok(())
    }
}
