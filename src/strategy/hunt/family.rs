//! The kinds of special value, and how often each is tried.

use super::{
    ablation::{keeps, weigh},
    quantile::Quantile,
};
use crate::domain::portable_math::log2_ratio;

#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) enum Family {
    /// Zero, one, the ends and their neighbours: the cases that code must treat apart.
    Landmark,
    /// Any order of magnitude, and most often an everyday one, which an even sample of a wide range
    /// never has: overflow, underflow, lost precision, and changes of method.
    Magnitude,
    /// At or just past the limit of a narrower machine type, which a conversion will meet.
    Limit,
    /// At or next to a power of 2 or 10, where a number gains a digit or changes its unit.
    Power,
    /// Few digits: the thresholds that programmers write, and the ties of decimal rounding.
    Decimal,
    /// A multiple of a unit, where a remainder is zero and a carry is due.
    Multiple,
    /// A little off a landmark or a limit, where a header is added, a size is rounded up or a
    /// difference cancels. Only `auto` has it.
    Beside,
}

impl Family {
    pub fn choose(quantile: &mut Quantile) -> Self {
        quantile.pick(&weigh([
            (Self::Landmark, 3),
            (Self::Magnitude, 6),
            (Self::Limit, 3),
            (Self::Power, 5),
            (Self::Decimal, 2),
            (Self::Multiple, 3),
        ]))
    }

    pub fn choose_for_auto(quantile: &mut Quantile) -> Self {
        if quantile.below(4) == 0 && keeps(Self::Beside) {
            Self::Beside
        } else {
            Self::choose(quantile)
        }
    }
}

/// The side of zero to take a value from, where the range has both: true for the negative one.
pub(super) fn is_negative(min: f64, max: f64, quantile: &mut Quantile) -> bool {
    quantile.pick(&[(false, 2 * u32::from(max > 0.0)), (true, u32::from(min < 0.0))])
}

/// The base and the exponent of a power within `least..=most`. Powers of 1,000 and 1,024 are units.
pub(super) fn power(least: f64, most: f64, quantile: &mut Quantile) -> Option<(u32, i32)> {
    let (base, step) = quantile.pick(&[((10, 3), 3), ((10, 1), 3), ((2, 10), 1), ((2, 1), 3)]);
    let octaves = log2_ratio(f64::from(base), 1.0) * f64::from(step);
    let [lo, hi] = [least, most].map(|size| log2_ratio(size, 1.0) / octaves);
    let exponent = quantile.integer((lo - 1e-9).ceil() as i32, (hi + 1e-9).floor() as i32)?;
    Some((base, exponent * step))
}
