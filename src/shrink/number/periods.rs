//! Finds that a failure comes again and again, as with `n % 97 == 50`.
//!
//! A stride that is a multiple of the period lands on another failure. So one call tries all the
//! periods that divide its stride, and the wider the range, the more it tries.

use super::Lowering;
use crate::{
    Result,
    case::{Halt, Verdict},
    memory,
};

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
        let mut long = memory::copy(&UNITS)?;
        memory::extend(&mut long, &[longest(10), longest(2)])?;
        long.retain(|&period| most < period && period <= start.abs());
        for &stride in &strides(most, &long, reach)? {
            if !fails_at(self, stride)? {
                continue;
            }
            let mut period = stride;
            for divisor in (2..=most).chain(long.iter().copied()) {
                if stride % divisor == 0 && divisor < stride && fails_at(self, divisor)? {
                    period = divisor;
                    break;
                }
            }
            let (mut is_regular, mut confirmations) = (false, 0);
            for times in &[2, 3, 5, 7] {
                let other = times * period;
                if other != stride && other <= reach.max(start.abs()) {
                    (is_regular, confirmations) = (fails_at(self, other)?, confirmations + 1);
                    if !is_regular || confirmations == CONFIRMATIONS {
                        break;
                    }
                }
            }
            self.descend_in_strides(period)?;
            self.improves(self.offset() - side * period)?;
            return Ok(if is_regular { Pattern::Periodic(period) } else { Pattern::Irregular });
        }
        Ok(Pattern::Lone)
    }
}

/// Strides that between them are multiples of every period up to `most`, and of the `long` ones.
/// Each takes in as many periods as keep it within `reach`.
fn strides(most: i128, long: &[i128], reach: i128) -> Result<Vec<i128>> {
    let mut strides: Vec<i128> = Vec::new();
    let mut add = |period: i128| {
        if let Some(stride) = strides.last_mut()
            && let Some(multiple) = (*stride / gcd(*stride, period)).checked_mul(period)
            && multiple <= reach
        {
            *stride = multiple;
            return Ok(());
        }
        memory::push(&mut strides, period)
    };
    // Any shorter period divides one in the upper half.
    let upper_half = |most: i128| most / 2 + 1..=most;
    for period in upper_half(most.min(MAX_COMMON_PERIOD)) {
        add(period)?;
    }
    for &period in long {
        add(period)?;
    }
    if most > MAX_COMMON_PERIOD {
        for period in upper_half(most) {
            add(period)?;
        }
    }
    Ok(strides)
}

pub(in crate::shrink) fn gcd(a: i128, b: i128) -> i128 {
    if b == 0 { a } else { gcd(b, a % b) }
}
