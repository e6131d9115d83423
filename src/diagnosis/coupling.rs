//! How other axes follow the one that is being shrunk, for failures that tie axes together.
//!
//! Only later axes follow. So an input gets simpler in dictionary order, and shrinking ends.

use super::ranking::Ranking;
use crate::{Axis, Value};

/// An axis is paired with this many of the later ones that are not yet at their origin.
const MAX_PARTNERS: usize = 8;
const MAX_JUMPING_PARTNERS: usize = 3;

#[derive(Clone, Copy, PartialEq)]
pub(crate) enum Coupling {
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
    /// One axis jumps to so many steps from its origin: `a == b + 1`, found where 1 is lost in
    /// rounding.
    Jump(usize, i8),
}

impl Coupling {
    /// The couplings worth trying for `leader`.
    pub(super) fn all(axes: &[Axis], input: &[Value], leader: usize) -> impl Iterator<Item = Self> {
        let partners = partners(axes, input, leader);
        let together = partners.clone().next().map(|_| [Self::Equals, Self::Zoom]);
        let pairs = partners.take(MAX_PARTNERS);
        let pairs =
            pairs.flat_map(|axis| [Self::Difference(axis), Self::Sum(axis), Self::Ratio(axis)]);
        together.into_iter().flatten().chain(pairs)
    }

    pub(super) fn jumps(
        axes: &[Axis],
        input: &[Value],
        leader: usize,
    ) -> impl Iterator<Item = Self> {
        let partners = partners(axes, input, leader).take(MAX_JUMPING_PARTNERS);
        partners.flat_map(|axis| [0, 1, -1, 2].map(|steps| Self::Jump(axis, steps)))
    }

    /// The axes that move with `leader` from `input`.
    pub fn followers(self, input: &[Value], leader: usize) -> impl Iterator<Item = usize> + Clone {
        let span = self.span(leader, input.len());
        span.filter(move |&axis| {
            self != Self::Equals || input[axis].to_f64() == input[leader].to_f64()
        })
    }

    /// Whether there are followers, and their ranges let them keep the relation exactly when
    /// `leader` moves from `input` to `to`.
    pub(super) fn is_kept(self, axes: &[Axis], input: &[Value], leader: usize, to: Value) -> bool {
        let from = input[leader];
        let is_kept = |axis: usize| {
            let values = [
                from,
                input[axis],
                to,
                self.follow(&Ranking::new(&axes[axis]), input[axis], from, to),
            ];
            match (self, values.map(Value::to_integer), values.map(Value::to_f64)) {
                (Self::Ratio(_), _, [a, b, c, d]) => {
                    a * b != 0.0 && a * d == b * c && (a * d).abs() < 1e15
                }
                (Self::Sum(_), [Some(a), Some(b), Some(c), Some(d)], _) => a + b == c + d,
                (_, [Some(a), Some(b), Some(c), Some(d)], _) => a - b == c - d,
                (Self::Sum(_), _, [a, b, c, d]) => a + b == c + d,
                (_, _, [a, b, c, d]) => a - b == c - d,
            }
        };
        let followers = self.followers(input, leader);
        followers.clone().next().is_some() && { followers }.all(is_kept)
    }

    /// Sets `leader` to `to`, and moves its followers as far as their ranges let them.
    pub(super) fn apply(self, axes: &[Axis], test: &mut [Value], leader: usize, to: Value) {
        let from = std::mem::replace(&mut test[leader], to);
        for axis in self.span(leader, axes.len()) {
            test[axis] = self.follow(&Ranking::new(&axes[axis]), test[axis], from, to);
        }
    }

    fn span(self, leader: usize, axes: usize) -> std::ops::Range<usize> {
        match self {
            Self::Alone => 0..0,
            Self::Equals | Self::Zoom => leader + 1..axes,
            Self::Difference(axis) | Self::Sum(axis) | Self::Ratio(axis) | Self::Jump(axis, _) => {
                axis..axis + 1
            }
        }
    }

    fn follow(self, ranking: &Ranking<'_>, value: Value, from: Value, to: Value) -> Value {
        let (x, old, new) = (value.to_f64(), from.to_f64(), to.to_f64());
        let shifted = |sign: i8| match [value, from, to].map(Value::to_integer) {
            [Some(n), Some(from), Some(to)] => ranking.at(n + i128::from(sign) * (to - from)),
            // In this order, equal and opposite values stay exactly so.
            _ => ranking.near(x - f64::from(sign) * old + f64::from(sign) * new),
        };
        let scaled = || match [value, from, to].map(Value::to_integer) {
            [Some(n), Some(from), Some(to)] if n.checked_mul(to).is_some_and(|p| p % from == 0) => {
                ranking.at(n * to / from)
            }
            _ => ranking.near(x / old * new),
        };
        match self {
            Self::Jump(_, steps) => ranking.beside_origin(steps.into()),
            _ if !(x.is_finite() && old.is_finite()) => value,
            Self::Equals if x == old => shifted(1),
            Self::Difference(_) => shifted(1),
            Self::Sum(_) => shifted(-1),
            Self::Zoom | Self::Ratio(_) if old != 0.0 => scaled(),
            _ => value,
        }
    }
}

fn partners(axes: &[Axis], input: &[Value], leader: usize) -> impl Iterator<Item = usize> + Clone {
    (leader + 1..axes.len()).filter(|&axis| {
        let ranking = Ranking::new(&axes[axis]);
        let rank = ranking.rank(input[axis]);
        ranking.contains(rank) && rank != ranking.origin
    })
}
