//! The special values of a range of integers.

use super::{
    family::{Family, is_negative, power},
    quantile::Quantile,
};
use crate::{Result, Value, domain::Integers};

/// The bits of the integer types, signed and unsigned, and of the mantissas of floats and doubles.
pub(super) const LIMITS: [(i32, u32); 10] =
    [(7, 1), (8, 2), (15, 1), (16, 2), (24, 1), (31, 4), (32, 4), (53, 2), (63, 1), (64, 1)];
/// Units of counting, of time and angle, and of memory.
const UNITS: [(i128, u32); 14] = [
    (10, 2),
    (100, 2),
    (1000, 2),
    (7, 1),
    (12, 1),
    (24, 1),
    (60, 2),
    (360, 1),
    (3600, 2),
    (86_400, 2),
    (8, 1),
    (64, 1),
    (1024, 2),
    (4096, 1),
];
const MAX_EVERYDAY: i128 = 128;

/// The landmarks, the first power of each base, and the limits of the common types, in that order.
pub(super) fn constants(range: &Integers, add: &mut dyn FnMut(Value) -> Result<()>) -> Result<()> {
    let Integers { min, max, .. } = *range;
    let mut add_all = |all: &[i128]| {
        all.iter().try_for_each(|&n| if range.contains(n) { add(range.value(n)) } else { Ok(()) })
    };
    add_all(&[0.clamp(min, max), max, min, 1, -1, 2])?;
    add_all(&[10, 100, 1000, 1024, 1_000_000])?;
    for bits in &[31, 32, 8, 16, 7, 15] {
        add_all(&[1 << bits, (1 << bits) - 1])?;
    }
    add_all(&[-(1 << 31), -(1 << 31) - 1, (1 << 53) + 1, max - 1, min + 1, (min + max + 1) / 2])
}

/// A value of `family`, unless the one that was chosen is out of range.
pub(super) fn special(family: Family, range: &Integers, quantile: &mut Quantile) -> Option<Value> {
    let Integers { min, max, .. } = *range;
    let n = match family {
        Family::Landmark => {
            let landmarks = [
                (0.clamp(min, max), 5),
                (max, 5),
                (min, 4),
                (1, 3),
                (-1, 3),
                (2, 1),
                (max - 1, 1),
                (min + 1, 1),
            ];
            quantile.among(&landmarks, |n| range.contains(n))
        }
        Family::Beside => Some(beside(range, quantile)),
        _ => {
            on_a_side(range, quantile, |least, most, quantile| size(family, least, most, quantile))
        }
    };
    n.filter(|&n| range.contains(n)).map(|n| range.value(n))
}

/// Most often a few steps off the limit of a type, on either side of it and of zero.
fn beside(range: &Integers, quantile: &mut Quantile) -> i128 {
    let inside =
        |limit: i128, weight| (limit, weight * u32::from(range.min < limit && limit < range.max));
    let anchor = quantile.pick(&[
        inside(1 << 7, 4),
        inside(-1 << 7, 4),
        inside(1 << 8, 6),
        inside(1 << 15, 6),
        inside(-1 << 15, 6),
        inside(1 << 16, 6),
        inside(1 << 24, 2),
        inside(1 << 31, 8),
        inside(-1 << 31, 8),
        inside(1 << 32, 8),
        inside(1 << 53, 2),
        inside(1 << 63, 4),
        inside(-1 << 63, 4),
        (range.max, 4),
        (range.min, 2),
    ]);
    let is_up = anchor == range.min
        || anchor < range.max && quantile.pick(&[(anchor < 0, 3), (anchor > 0, 2)]);
    let reach = (anchor.abs() / 4).clamp(8, 1 << 16);
    let (least, most) =
        quantile.pick(&[((2, reach.min(64)), 3), ((reach.min(64), reach), u32::from(reach > 64))]);
    anchor + log_uniform(least, most, quantile) * if is_up { 1 } else { -1 }
}

/// A value that marks a part of a short range: near an end, at a half, or at a quarter.
pub(super) fn notable(range: &Integers, quantile: &mut Quantile) -> Option<Value> {
    let (Integers { min, max, .. }, count) = (*range, range.count() as i128);
    let marks = [
        (min, 6),
        (max, 5),
        (min + 1, 3),
        (max - 1, 2),
        (min + 2, 1),
        (max - 2, 2),
        (max - 3, 1),
        (min + count / 2, 4),
        (min + count / 4, 1),
        (min + count * 3 / 4, 1),
    ];
    quantile.among(&marks, |n| range.contains(n)).map(|n| range.value(n))
}

/// A value of a size that people count in, or as near to zero as that.
pub(super) fn everyday(range: &Integers, quantile: &mut Quantile) -> Option<Value> {
    on_a_side(range, quantile, everyday_size).map(|n| range.value(n))
}

/// Chooses a side of zero, and gives `size` the least and the greatest magnitude on it.
fn on_a_side(
    range: &Integers,
    quantile: &mut Quantile,
    size: impl FnOnce(i128, i128, &mut Quantile) -> Option<i128>,
) -> Option<i128> {
    if is_negative(range.min as f64, range.max as f64, quantile) {
        Some(-size((-range.max).max(1), -range.min, quantile)?)
    } else {
        size(range.min.max(1), range.max, quantile)
    }
}

fn everyday_size(least: i128, most: i128, quantile: &mut Quantile) -> Option<i128> {
    Some(least - 1 + log_uniform(1, MAX_EVERYDAY.min(most - least + 1), quantile))
}

/// A value of `family` about within `least..=most`, which are positive.
fn size(family: Family, least: i128, most: i128, quantile: &mut Quantile) -> Option<i128> {
    match family {
        Family::Magnitude if quantile.below(3) == 0 => everyday_size(least, most, quantile),
        Family::Limit => {
            let in_range = |bits: i32| (least..=most).contains(&((1 << bits) - 1));
            let limit = 1_i128 << quantile.among(&LIMITS, in_range)?;
            Some(match quantile.pick(&[(Some(0), 3), (Some(-1), 2), (Some(1), 1), (None, 3)]) {
                Some(step) => limit + step,
                None => log_uniform(limit, 2 * limit - 1, quantile),
            })
        }
        Family::Power => {
            let (base, exponent) = power(least.max(2) as f64, most as f64 + 1.0, quantile)?;
            let power = i128::from(base).pow(exponent as u32);
            Some(match quantile.pick(&[(Some(0), 3), (Some(-1), 3), (Some(1), 1), (None, 1)]) {
                Some(step) => power + step,
                None => power - log_uniform(1, (power / 64).max(2), quantile),
            })
        }
        Family::Decimal => {
            let digits = quantile.pick(&[(1, 3), (2, 2), (3, 1)]);
            let n = any_size(least, most, quantile);
            Some(multiple_near(n, 10_i128.pow((n.ilog10() + 1).saturating_sub(digits))))
        }
        Family::Multiple => {
            let unit = quantile.among(&UNITS, |unit| unit <= most)?;
            let step = quantile.pick(&[(0, 6), (-1, 1), (1, 1)]);
            Some(multiple_near(any_size(least.max(unit), most, quantile), unit) + step)
        }
        _ => Some(log_uniform(least, most, quantile)),
    }
}

fn multiple_near(n: i128, unit: i128) -> i128 {
    (n + unit / 2) / unit * unit
}

/// Half the time of any magnitude, and otherwise uniform.
fn any_size(least: i128, most: i128, quantile: &mut Quantile) -> i128 {
    if quantile.below(2) == 0 {
        log_uniform(least, most, quantile)
    } else {
        least + i128::from(quantile.below((most - least + 1) as u64))
    }
}

pub(super) fn log_uniform(least: i128, most: i128, quantile: &mut Quantile) -> i128 {
    let n = quantile.log_uniform(least as f64, (most + 1) as f64) as i128;
    // The double that it came from has no low bits to speak of.
    (n ^ (i128::from(quantile.random.bits()) & n >> 40)).clamp(least, most)
}
