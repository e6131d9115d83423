//! The special values of an interval of reals.

use std::f64::consts::FRAC_PI_2;

use super::{
    family::{Family, is_negative, power},
    integers::LIMITS,
    quantile::Quantile,
};
use crate::{
    Result, Value,
    domain::{Reals, decimal::Decimal, portable_math::power_of_two},
    random::unit,
};

/// Stretches of magnitude, as powers of two.
type Octaves = (i32, i32);
const EVERYDAY: Octaves = (-4, 10);
/// From the atom to the galaxy, and all that integers can count.
const PHYSICAL: Octaves = (-64, 64);
const ALL: Octaves = (-1074, 1024);

/// The constants of a floating-point type.
struct Precision {
    least: f64,
    least_normal: f64,
    epsilon: f64,
    subnormal: Octaves,
    /// Where doubling or scaling a little overflows.
    huge: Octaves,
}

impl Precision {
    fn of(range: &Reals) -> &'static Self {
        if range.single { &SINGLE } else { &DOUBLE }
    }
}

const DOUBLE: Precision = Precision {
    least: f64::from_bits(1),
    least_normal: f64::MIN_POSITIVE,
    epsilon: f64::EPSILON,
    subnormal: (-1074, -1022),
    huge: (1016, 1024),
};
const SINGLE: Precision = Precision {
    least: f32::from_bits(1) as f64,
    least_normal: f32::MIN_POSITIVE as f64,
    epsilon: f32::EPSILON as f64,
    subnormal: (-149, -126),
    huge: (120, 128),
};

/// `x` in the precision of the range, if it is in it. An axis has -0 only if it reaches below 0.
pub(super) fn on_axis(range: &Reals, x: f64) -> Option<f64> {
    let x = if range.single { f64::from(x as f32) } else { x };
    (range.min..=range.max).contains(&x).then_some(if range.min < 0.0 { x } else { x + 0.0 })
}

/// The landmarks, the first powers of ten, and the limits of the common types, in that order.
pub(super) fn constants(range: &Reals, add: &mut dyn FnMut(Value) -> Result<()>) -> Result<()> {
    let Reals { min, max, .. } = *range;
    let Precision { least, least_normal, epsilon, .. } = *Precision::of(range);
    let mut add_all = |all: &[f64]| {
        all.iter().try_for_each(|&x| on_axis(range, x).map_or(Ok(()), |x| add(Value::Real(x))))
    };
    add_all(&[0.0_f64.clamp(min, max), max, min, 1.0, -1.0, -0.0, least, 0.5, 2.0])?;
    add_all(&[0.1, 10.0, 100.0, 1000.0])?;
    add_all(&[power_of_two(31), power_of_two(53), power_of_two(63)])?;
    add_all(&[-0.5, -least, least_normal, epsilon, range.next(1.0, false), min / 2.0 + max / 2.0])
}

/// A value of `family`, unless the one that was chosen is out of range.
// Inlined, its branches are hoisted above the test for a real range, and Valgrind reports them.
#[inline(never)]
pub(super) fn special(family: Family, range: &Reals, quantile: &mut Quantile) -> Option<Value> {
    let Reals { min, max, .. } = *range;
    let x = match family {
        Family::Landmark => {
            let Precision { least, least_normal, epsilon, .. } = *Precision::of(range);
            let landmarks = [
                (0.0_f64.clamp(min, max), 10),
                (max, 8),
                (min, 6),
                (1.0, 5),
                (-1.0, 4),
                (-0.0, if min < 0.0 { 4 } else { 0 }),
                (least, 4),
                (-least, 1),
                (least_normal, 1),
                (epsilon, 1),
                (0.5, 2),
                (-0.5, 1),
                (2.0, 1),
                (range.next(max, false), 1),
                (range.next(min, true), 1),
            ];
            quantile.among(&landmarks, |x| on_axis(range, x).is_some())
        }
        Family::Beside => beside(range, quantile),
        _ => on_a_side(range, quantile, |side, quantile| side.size(family, quantile)),
    };
    on_axis(range, x?).map(Value::Real)
}

/// Off a landmark or a round number by any number of digits, from the last to the second.
fn beside(range: &Reals, quantile: &mut Quantile) -> Option<f64> {
    let Reals { min, max, .. } = *range;
    let is_stated = max < 1e15 && min > -1e15;
    let marks = [
        (Some(1.0), 5),
        (Some(0.0), 3),
        (Some(-1.0), 2),
        (Some(0.5), 1),
        (Some(max), 5 * u32::from(is_stated)),
        (Some(min), 3 * u32::from(is_stated && min != 0.0)),
        (None, 12),
    ];
    let in_range = |mark: Option<f64>| mark.is_none_or(|x| (min..=max).contains(&x));
    let anchor = match quantile.among(&marks, in_range)? {
        Some(mark) => mark,
        None => on_a_side(range, quantile, |side, quantile| side.round_number(quantile))?,
    };
    let is_up =
        anchor == min || anchor < max && quantile.pick(&[(anchor < 0.0, 3), (anchor >= 0.0, 2)]);
    let size = if anchor == 0.0 { max.max(-min).min(1.0) } else { anchor.abs() };
    let gap = size * quantile.log_uniform(2.0 * Precision::of(range).epsilon, 1e-2);
    Some(if is_up { anchor + gap } else { anchor - gap })
}

/// A value of a size that people measure in, if the range has any.
pub(super) fn everyday(range: &Reals, quantile: &mut Quantile) -> Option<Value> {
    let x =
        on_a_side(range, quantile, |side, quantile| side.log_uniform(&[(EVERYDAY, 1)], quantile));
    on_axis(range, x?).map(Value::Real)
}

fn on_a_side(
    range: &Reals,
    quantile: &mut Quantile,
    size: impl FnOnce(Side<'_>, &mut Quantile) -> Option<f64>,
) -> Option<f64> {
    let negative = is_negative(range.min, range.max, quantile);
    let (least, most) = if negative { (-range.max, -range.min) } else { (range.min, range.max) };
    let size = size(Side { least: least.max(Precision::of(range).least), most, range }, quantile)?;
    Some(if negative { -size } else { size })
}

/// The magnitudes of the values on one side of zero.
struct Side<'a> {
    least: f64,
    most: f64,
    range: &'a Reals,
}

impl Side<'_> {
    fn size(&self, family: Family, quantile: &mut Quantile) -> Option<f64> {
        match family {
            Family::Limit => {
                // Those of the integers and of floats, and where a square overflows or underflows.
                let of_reals = [(128, 2), (-126, 1), (-149, 1), (512, 2), (-537, 2)];
                let at = |place: usize| {
                    let (bits, weight) = match place.checked_sub(LIMITS.len()) {
                        Some(place) => of_reals[place],
                        None => LIMITS[place],
                    };
                    let limit = power_of_two(bits);
                    (limit, weight * u32::from((self.least..=self.most).contains(&limit)))
                };
                let limit =
                    at(quantile.place(LIMITS.len() + of_reals.len(), |place| at(place).1)?).0;
                let (below, one_less) = (self.range.next(limit, false), limit - limit.min(1.0));
                let at = quantile.pick(&[
                    (Some(limit), 3),
                    (Some(below), 1),
                    (Some(one_less), 1),
                    (None, 3),
                ]);
                Some(at.unwrap_or_else(|| limit * quantile.log_uniform(1.0, 2.0)))
            }
            Family::Power => {
                let (least, most) =
                    self.stretch(&[((-10, 20), 3), (PHYSICAL, 2), (ALL, 1)], quantile)?;
                let power = match power(least, most, quantile)? {
                    (2, exponent) => power_of_two(exponent),
                    (_, exponent) => Decimal::positive(1, exponent).to_f64(self.range.single),
                };
                Some(self.at_or_near(power, 3, quantile))
            }
            Family::Decimal => {
                // A last digit of 5 is a tie for whoever rounds it off.
                let (digits, tie) =
                    (quantile.pick(&[(1, 2), (2, 2), (3, 2), (4, 1)]), quantile.below(3) == 0);
                let decimal = Decimal::new(self.any_size(quantile)?, false);
                let rounded = decimal.round(decimal.first_place() + 1 - digits, false);
                Some(if tie { rounded.ending_in_five() } else { rounded }.to_f64(self.range.single))
            }
            Family::Multiple => {
                let units = [
                    (1.0, 8),
                    (0.5, 3),
                    (0.25, 1),
                    (10.0, 1),
                    (60.0, 1),
                    (90.0, 1),
                    (FRAC_PI_2, 1),
                ];
                let unit = quantile.among(&units, |unit| unit <= self.most)?;
                let multiple = (self.any_size(quantile)? / unit).round().max(1.0) * unit;
                Some(self.at_or_near(multiple, 12, quantile))
            }
            _ => {
                let Precision { subnormal, huge, .. } = *Precision::of(self.range);
                self.log_uniform(
                    &[(EVERYDAY, 5), (PHYSICAL, 5), (ALL, 2), (subnormal, 1), (huge, 1)],
                    quantile,
                )
            }
        }
    }

    /// A power of ten, a whole number, a half or a right angle.
    fn round_number(&self, quantile: &mut Quantile) -> Option<f64> {
        let units =
            [(None, 4), (Some(1.0), 4), (Some(0.5), 3), (Some(90.0), 1), (Some(FRAC_PI_2), 1)];
        match quantile.among(&units, |unit| unit.is_none_or(|unit| unit <= self.most))? {
            Some(unit) => Some(
                (quantile.log_uniform(1.0, (self.most / unit).clamp(2.0, 64.0))).floor() * unit,
            ),
            None => {
                let (least, most) = self.stretch(&[((-4, 32), 1)], quantile)?;
                let [first, last] =
                    [least, most].map(|size| Decimal::new(size, false).first_place());
                Some(Decimal::positive(1, quantile.integer(first, last)?).to_f64(self.range.single))
            }
        }
    }

    /// `x`, with that weight, or a value that rounding could take for it.
    fn at_or_near(&self, x: f64, weight: u32, quantile: &mut Quantile) -> f64 {
        match quantile.pick(&[(None, weight), (Some(false), 4), (Some(true), 1)]) {
            None => x,
            Some(up) if quantile.below(2) == 0 => self.range.next(x, up),
            Some(up) => x * (1.0 + quantile.log_uniform(1e-9, 1e-2) * if up { 1.0 } else { -1.0 }),
        }
    }

    /// Mostly of a moderate magnitude; or uniform, where the range has been given with thought.
    fn any_size(&self, quantile: &mut Quantile) -> Option<f64> {
        if self.most < 1e15 && quantile.below(2) == 0 {
            return Some(self.least + unit(quantile.rest()) * (self.most - self.least));
        }
        self.log_uniform(&[(EVERYDAY, 6), ((-20, 40), 3), (ALL, 1)], quantile)
    }

    fn log_uniform(&self, stretches: &[(Octaves, u32)], quantile: &mut Quantile) -> Option<f64> {
        let (least, most) = self.stretch(stretches, quantile)?;
        Some(quantile.log_uniform(least, most))
    }

    /// What this side has of one of the stretches.
    fn stretch(&self, stretches: &[(Octaves, u32)], quantile: &mut Quantile) -> Option<(f64, f64)> {
        let part = |place: usize| {
            let ((lo, hi), weight) = stretches[place];
            let least = power_of_two(lo).max(self.least);
            let most = power_of_two(hi).min(self.most);
            ((least, most), if least < most { weight } else { 0 })
        };
        Some(part(quantile.place(stretches.len(), |place| part(place).1)?).0)
    }
}
