//! Finds that a failure comes again and again, as with `n % 97 == 50`.
//!
//! A stride that is a multiple of the period lands on another failure. So one call tries all the
//! periods that divide its stride, and the wider the range, the more it tries.

use super::Lowering;
use crate::case::{Halt, Verdict};

/// The longer periods that are common besides the powers of 2 and 10: those of angles and of time.
const UNITS: [i128; 4] = [360, 1440, 3600, 86_400];
/// Every period up to this is looked for.
pub(super) const MAX_PERIOD: i128 = 256;
/// These come first, since they are the likeliest.
const MAX_COMMON_PERIOD: i128 = 16;

/// How many more of its multiples a period is tried at.
const CONFIRMATIONS: usize = 3;

pub(super) enum Pattern {
    /// No other failure was seen.
    Lone,
    /// Another was, but by chance.
    Irregular,
    /// The value has been lowered by this period as far as it goes.
    Periodic(i128),
}

impl Lowering<'_, '_> {
    pub fn find_period(&mut self, most: i128) -> Result<Pattern, Halt> {
        let (start, side) = (self.offset(), self.offset().signum());
        // Half the size, so as to stay above a threshold. Outward there is none to cross.
        let (reach, direction) = match start.abs().min(self.room()) {
            room if room > start.abs() / 2 => (room, side),
            _ => (start.abs() / 2, -side),
        };
        let fails_at = |number: &mut Self, stride: i128| {
            // A period too long for that may still fit inward.
            let direction = if stride <= reach { direction } else { -side };
            let rank = number.ranking.origin + start + direction * stride;
            Ok::<_, Halt>(
                number.ranking.contains(rank)
                    && number.probe(number.ranking.at(rank))? == Verdict::Failed,
            )
        };
        let most = most.min(start.abs());
        let longest = |base: i128| base.pow(reach.max(1).ilog(base));
        let long = UNITS
            .into_iter()
            .chain([longest(10), longest(2)])
            .filter(|&period| most < period && period <= start.abs());
        // Any shorter period divides one in the upper half.
        let upper_half = |most: i128| most / 2 + 1..=most;
        let mut periods = upper_half(most.min(MAX_COMMON_PERIOD))
            .chain(long.clone())
            .chain(upper_half(most).filter(|_| most > MAX_COMMON_PERIOD))
            .peekable();
        while let Some(mut stride) = periods.next() {
            while let Some(multiple) = periods
                .peek()
                .and_then(|&period| (stride / gcd(stride, period)).checked_mul(period))
                .filter(|&multiple| multiple <= reach)
            {
                (stride, _) = (multiple, periods.next());
            }
            if !fails_at(self, stride)? {
                continue;
            }
            let mut period = stride;
            for divisor in
                (2..=most).chain(long).filter(|divisor| stride % divisor == 0 && *divisor < stride)
            {
                if fails_at(self, divisor)? {
                    period = divisor;
                    break;
                }
            }
            let mut others = [2, 3, 5, 7]
                .into_iter()
                .map(|times| times * period)
                .filter(|&other| other != stride && other <= reach.max(start.abs()))
                .take(CONFIRMATIONS)
                .peekable();
            let is_regular = others.peek().is_some()
                && others.try_fold(true, |so_far, other| {
                    Ok::<_, Halt>(so_far && fails_at(self, other)?)
                })?;
            self.descend_in_strides(period)?;
            self.improves(self.offset() - side * period)?;
            return Ok(if is_regular { Pattern::Periodic(period) } else { Pattern::Irregular });
        }
        Ok(Pattern::Lone)
    }
}

pub(in crate::shrink) fn gcd(a: i128, b: i128) -> i128 {
    if b == 0 { a } else { gcd(b, a % b) }
}
