//! The special values of one axis.

use crate::{
    Axis, Value,
    domain::{Range, portable_math::times_exp2},
    random::{GOLDEN, mix},
};

/// A short random stream that costs nothing to start.
pub(super) struct Dice(pub u64);

impl Dice {
    pub fn bits(&mut self) -> u64 {
        self.0 = self.0.wrapping_add(GOLDEN);
        mix(self.0)
    }

    pub fn unit(&mut self) -> f64 {
        (self.bits() >> 11) as f64 * (f64::EPSILON / 2.0)
    }

    fn pick<T: Copy>(&mut self, items: &[T]) -> T {
        items[(self.unit() * items.len() as f64) as usize]
    }
}

pub(super) fn value(axis: &Axis, boundaries: bool, dice: &mut Dice) -> Value {
    if !axis.interests().is_empty() && (!boundaries || dice.unit() < 0.5) {
        return dice.pick(axis.interests());
    }
    let share = times_exp2(dice.pick(&[0.5, 0.5, 1e-300]), -16.0 * dice.unit());
    let sign = dice.pick(&[-1.0, 1.0]);
    match axis.range() {
        Range::Reals(reals) => {
            let anchor = dice.pick(&[reals.min, reals.max, 0.0, 0.0, 1.0, -1.0]);
            Value::Real(reals.nearest(reals.nearest(anchor) + sign * share * reals.half_width()))
        }
        Range::Integers(range) => {
            let anchor = dice.pick(&[range.min, range.max, 0]).clamp(range.min, range.max);
            let offset = (sign * share * range.count() as f64) as i128;
            range.value((anchor + offset).clamp(range.min, range.max))
        }
    }
}
