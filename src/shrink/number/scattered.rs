//! Looks for simpler failures where no bisection leads.

use std::ops::RangeInclusive;

use super::{
    Lowering, SMALL,
    periods::{MAX_PERIOD, Pattern},
};
use crate::{
    case::{Halt, Verdict},
    draws::{ALPHANUMERIC_RANKS, Tag},
    random::GOLDEN,
};

/// So many integers on each side of the origin are tried one by one: before anything else, if the
/// failure seems to be a lone one, and at most.
const FIRST_SWEEP: i128 = 8;
const LONE_SWEEP: i128 = 100;
const FULL_SWEEP: i128 = 256;
/// A failure at the end of its range is most often about that end, and gets a shorter search.
const MAX_PERIOD_AT_END: i128 = 100;
/// Irregular failures, such as at primes, are taken to lie no farther apart than this.
const WINDOW: i128 = 32;
/// A share of the size is tried as the width of a hole if it is more than this.
const MAX_NARROW_HOLE: i128 = 6;
/// The other widths that are tried: the narrow ones, and those just past a power of two.
const HOLES: [i128; 13] = [3, 4, 5, 6, 9, 17, 33, 65, 129, 257, 513, 1025, 2049];
const MAX_STRETCHES: i128 = 32;
const SCATTERED_TRIES: u64 = 32;
const MAX_TRIES_BELOW_THRESHOLD: u32 = 16;
/// Where the narrow types end.
const TYPE_BITS: [u32; 6] = [7, 8, 15, 16, 31, 32];
const SMALL_PRIMES: [i128; 6] = [2, 3, 5, 7, 11, 13];

impl Lowering<'_, '_> {
    /// Tries the integers of these sizes, the simplest first, and returns whether one failed.
    pub fn sweep(&mut self, sizes: RangeInclusive<i128>) -> Result<bool, Halt> {
        for size in sizes {
            if size > self.offset().abs() {
                break;
            } else if self.improves(size)? || self.improves(-size)? {
                return Ok(true);
            }
        }
        Ok(false)
    }

    /// A bisection may have ended at a hole among the failures. Where those are known to have holes,
    /// this looks across more widths of one.
    pub fn look_across_hole(&mut self, has_holes: bool) -> Result<(), Halt> {
        let (size, side) = (self.offset().abs(), self.offset().signum());
        let mut crosses =
            |width: i128| Ok::<_, Halt>(width < size && self.improves(side * (size - width))?);
        for &width in &[2, (size / 200) | 1, (size / 12) | 1] {
            if (width == 2 || width > MAX_NARROW_HOLE) && crosses(width)? {
                return Ok(());
            }
        }
        for &width in &HOLES {
            if !has_holes || crosses(width)? {
                break;
            }
        }
        Ok(())
    }

    /// A few tries for another failing stretch: the more, the larger the value.
    pub fn look_below_threshold(&mut self) -> Result<(), Halt> {
        let reach = self.best.to_f64() - self.ranking.at(self.ranking.origin).to_f64();
        let tries =
            ((reach.abs() as u64).max(1).ilog2().saturating_sub(7)).min(MAX_TRIES_BELOW_THRESHOLD);
        let tries = if self.token.tag.is_symbol() { 0 } else { tries };
        if !self.token.tag.is_real() && self.offset().abs() <= FIRST_SWEEP / 2 {
            self.try_simplest()?;
        }
        // A stretch that starts at a round number may have one like it, a digit shorter.
        if !self.token.tag.is_real() && self.offset() % 100 == 0 {
            self.improves(self.offset() / 10)?;
        }
        for turn in 1..=u64::from(tries) {
            self.try_scattered(turn, turn % 2 == 0)?;
        }
        Ok(())
    }

    /// Another stretch of failures is likely to be as wide as this one, and so takes fewer tries.
    pub fn look_for_stretches(&mut self, width: i128) -> Result<(), Halt> {
        let (size, side) = (self.offset().abs(), self.offset().signum());
        self.clear_bits()?;
        if self.offset().abs() < size {
            return Ok(());
        }
        for count in 1..=MAX_STRETCHES {
            let offset = side * (count * width - 1);
            if self.improves(offset)? || self.improves(-offset)? {
                return Ok(());
            }
        }
        if size <= MAX_STRETCHES * width {
            return Ok(());
        }
        for count in 1..=MAX_STRETCHES {
            if self.improves(side * (size - count * width))? {
                return Ok(());
            }
        }
        if !self.sweep(1..=LONE_SWEEP)? {
            self.scatter()?;
        }
        Ok(())
    }

    /// Returns whether the result can be trusted to be the least.
    pub fn look_everywhere(&mut self) -> Result<bool, Halt> {
        if self.token.tag.is_real() {
            self.try_round_numbers()?;
            return self.scatter().map(|()| false);
        }
        if self.is_any_character() {
            return self.sweep_characters();
        }
        let (start, is_at_end) =
            (self.offset().abs(), self.room() == 0 && self.token.tag != Tag::Choice);
        if self.sweep(1..=FIRST_SWEEP)? || start <= FIRST_SWEEP {
            return Ok(true);
        }
        if start <= FULL_SWEEP && !is_at_end {
            return self.sweep(SMALL..=FULL_SWEEP).map(|_| true);
        }
        self.try_round_numbers()?;
        self.clear_bits()?;
        if self.offset().abs() < start {
            return Ok(false);
        }
        match self.find_period(if is_at_end { MAX_PERIOD_AT_END } else { MAX_PERIOD })? {
            Pattern::Periodic(period) if period <= MAX_PERIOD => {
                // One period may hold several failures.
                let (size, side) = (self.offset().abs(), self.offset().signum());
                if size <= FULL_SWEEP {
                    return self.sweep(SMALL..=FULL_SWEEP).map(|_| true);
                }
                for smaller in size - period + 1..size {
                    self.improves(side * smaller)?;
                }
                self.look_below_threshold()?;
                Ok(self.offset().abs() == size)
            }
            Pattern::Periodic(_) if self.offset().abs() < start => Ok(false),
            Pattern::Lone if is_at_end => Ok(false),
            Pattern::Lone => Ok(self.sweep(SMALL..=LONE_SWEEP)? || self.scatter().map(|()| false)?),
            Pattern::Periodic(_) | Pattern::Irregular => Ok(self.sweep(SMALL..=FULL_SWEEP)?
                || self.bisect(FULL_SWEEP, 1, WINDOW).map(|()| false)?),
        }
    }

    /// One letter or digit is much like another, so they wait for a sign that they matter.
    fn sweep_characters(&mut self) -> Result<bool, Halt> {
        let others = i128::from(ALPHANUMERIC_RANKS);
        if self.offset() < others || self.sweep(others..=FULL_SWEEP)? {
            self.sweep(SMALL..=others)?;
        }
        Ok(true)
    }

    /// For a failure that needs only some of the bits.
    fn clear_bits(&mut self) -> Result<(), Halt> {
        let Some(start) = self.best.to_integer().filter(|&n| n > 0) else { return Ok(()) };
        let mut n = start;
        // A mask that needs most of its bits is no mask, so this ends after a few in vain.
        let mut spare = 4;
        for place in (0..64).rev() {
            let bit = 1 << place;
            if start & bit == 0 {
                continue;
            } else if self.improves(n - bit - self.ranking.origin)? {
                (n, spare) = (n - bit, spare + 1);
            } else if spare == 0 {
                break;
            } else {
                spare -= 1;
            }
        }
        Ok(())
    }

    /// A failure at one round number often comes again at a smaller one: at another power of the
    /// base, or the value next to it, or a divisor.
    fn try_round_numbers(&mut self) -> Result<(), Halt> {
        let (ranking, x) = (self.ranking, self.best.to_f64());
        if !(x.abs() >= 2.0 && x.abs() < 2e19) {
            return Ok(());
        }
        let sign = x.signum() as i128;
        let size = self.best.to_integer().unwrap_or(x as i128).abs();
        let mut fails = |size: i128| {
            let value = match ranking.reals() {
                Some(_) => ranking.near((sign * size) as f64),
                None => ranking.at(sign * size),
            };
            self.attempt(value).map(|verdict| verdict == Some(Verdict::Failed))
        };
        for &base in &[2_i128, 10] {
            let beside = |&exponent: &u32| (size - base.pow(exponent)).abs() <= 2;
            let Some(own) = (2..=size.ilog(base) + 1).rev().find(beside) else { continue };
            let at = |exponent: u32| base.pow(exponent) + size - base.pow(own);
            let comes_again = fails(at(own - 1))?;
            for exponent in 1..own {
                if comes_again || base == 10 || TYPE_BITS.contains(&exponent) {
                    fails(at(exponent))?;
                }
            }
        }
        let mut smooth = 1;
        for prime in &SMALL_PRIMES {
            while size % (smooth * prime) == 0 {
                smooth *= prime;
            }
        }
        fails(smooth)?;
        for prime in &SMALL_PRIMES {
            if size % prime == 0 {
                fails(size / prime)?;
            }
        }
        Ok(())
    }

    /// Tries values on both sides of the origin, and over the whole range.
    fn scatter(&mut self) -> Result<(), Halt> {
        let ranking = self.ranking;
        for turn in 1..=SCATTERED_TRIES {
            self.try_scattered(turn, false)?;
            self.try_scattered(turn, true)?;
            let anywhere = ranking.range.along(turn.wrapping_mul(GOLDEN));
            self.attempt(ranking.shorten(anywhere, self.complexity.0, true))?;
        }
        Ok(())
    }

    /// One of a series of values nearer to the origin: evenly spread, or at halving distances.
    fn try_scattered(&mut self, turn: u64, is_halving: bool) -> Result<(), Halt> {
        let ranking = self.ranking;
        let (origin, best) = (ranking.at(ranking.origin).to_f64(), self.best.to_f64());
        let reach = if best.is_finite() { best - origin } else { 0.0 };
        let share = turn.wrapping_mul(GOLDEN) as f64 / 2.0_f64.powi(64);
        let share = if is_halving { (1.0 + share) / (2_u64 << (turn / 2)) as f64 } else { share };
        let has_two_sides = ranking.min < ranking.origin && ranking.origin < ranking.max;
        let side = if has_two_sides && turn.is_multiple_of(5) { -1.0 } else { 1.0 };
        let value = match ranking.reals() {
            Some(_) => ranking.near(origin + side * share * reach),
            // A real has too few digits to make a large integer odd.
            None => {
                ranking.at(ranking.origin + ((side * share * reach) as i128 ^ i128::from(turn % 8)))
            }
        };
        self.attempt(ranking.shorten(value, self.complexity.0, true)).map(drop)
    }
}
