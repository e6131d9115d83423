//! A special or an ordinary value of any range.

use super::{ablation::weigh, family::Family, integers, quantile::Quantile, reals};
use crate::{Value, domain::Range};

/// A family whose values lie out of range so often in a row is taken to have none in it.
const MAX_ATTEMPTS: usize = 4;

impl Family {
    /// A value of this family, or failing that of another.
    pub fn value(mut self, range: &Range, quantile: &mut Quantile) -> Value {
        // Among a few dozen values, magnitudes and digits mean little, and the ends much.
        if matches!(range, Range::Integers(range) if range.count() <= 64) && self != Self::Landmark
        {
            self = quantile.pick(&weigh([(self, 2), (Self::Landmark, 1)]));
        }
        for attempt in 1..=4 * MAX_ATTEMPTS {
            let value = match range {
                Range::Integers(range) => integers::special(self, range, quantile),
                Range::Reals(range) => reals::special(self, range, quantile),
            };
            if let Some(value) = value {
                return value;
            }
            quantile.redraw();
            if attempt % MAX_ATTEMPTS == 0 {
                self = Self::choose(quantile);
            }
        }
        range.along(quantile.rest())
    }
}

/// Whether an even sample of it has no everyday values.
pub(super) fn is_vast(range: &Range) -> bool {
    let [min, max] = range.ends().map(Value::to_f64);
    let is_log = matches!(range, Range::Reals(reals) if reals.is_log());
    max - min > (1 << 20) as f64 && range.is_numeric() && !is_log
}

/// An unremarkable value, to go with a special one on another axis.
pub(crate) fn ordinary(range: &Range, quantile: &mut Quantile) -> Value {
    let everyday = (is_vast(range) && quantile.below(2) == 0).then(|| match range {
        Range::Integers(range) => integers::everyday(range, quantile),
        Range::Reals(range) => reals::everyday(range, quantile),
    });
    everyday.flatten().unwrap_or_else(|| range.along(quantile.rest()))
}
