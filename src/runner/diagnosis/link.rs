//! How other axes follow the one that is being shrunk, for failures that tie axes together.
//!
//! Only later axes follow. So an input gets simpler in dictionary order, and shrinking ends.

use super::line::Line;
use crate::{Axis, Value};

/// An axis is paired with this many of the later ones that are not yet at their origin.
const MAX_PARTNERS: usize = 8;

#[derive(Clone, Copy, PartialEq)]
pub(super) enum Link {
    Alone,
    /// Every axis with the same value keeps it: `a == b && b == c`.
    Equals,
    /// Every axis keeps its proportion to this one: a shape at any size.
    Zoom,
    /// One axis keeps the difference: `a > b + 10`.
    Difference(usize),
    /// One axis keeps the sum: `a + b > 100`.
    Sum(usize),
    /// One axis keeps the ratio: `a == 3 * b`.
    Ratio(usize),
}

impl Link {
    /// The links worth trying for `leader`.
    pub fn all(axes: &[Axis], input: &[Value], leader: usize) -> impl Iterator<Item = Self> {
        let partners = (leader + 1..axes.len()).filter(|&axis| {
            let line = Line::new(&axes[axis]);
            let rank = line.rank(input[axis]);
            line.contains(rank) && rank != line.origin
        });
        let together = partners.clone().next().map(|_| [Self::Equals, Self::Zoom]);
        let pairs = partners.take(MAX_PARTNERS);
        let pairs =
            pairs.flat_map(|axis| [Self::Difference(axis), Self::Sum(axis), Self::Ratio(axis)]);
        together.into_iter().flatten().chain(pairs)
    }

    /// Sets `leader` to `to`, and moves its followers as far as their ranges let them.
    pub fn apply(self, axes: &[Axis], test: &mut [Value], leader: usize, to: Value) {
        let from = std::mem::replace(&mut test[leader], to);
        let followers = match self {
            Self::Alone => return,
            Self::Equals | Self::Zoom => leader + 1..axes.len(),
            Self::Difference(axis) | Self::Sum(axis) | Self::Ratio(axis) => axis..axis + 1,
        };
        for axis in followers {
            test[axis] = self.follow(&Line::new(&axes[axis]), test[axis], from, to);
        }
    }

    fn follow(self, line: &Line<'_>, value: Value, from: Value, to: Value) -> Value {
        let (x, old, new) = (value.to_f64(), from.to_f64(), to.to_f64());
        let shifted = |sign: i8| match [value, from, to].map(Value::to_integer) {
            [Some(n), Some(from), Some(to)] => line.at(n + i128::from(sign) * (to - from)),
            // In this order, equal and opposite values stay exactly so.
            _ => line.near(x - f64::from(sign) * old + f64::from(sign) * new),
        };
        match self {
            _ if !(x.is_finite() && old.is_finite()) => value,
            Self::Equals if x == old => shifted(1),
            Self::Difference(_) => shifted(1),
            Self::Sum(_) => shifted(-1),
            Self::Zoom | Self::Ratio(_) if old != 0.0 => line.near(x / old * new),
            _ => value,
        }
    }
}
