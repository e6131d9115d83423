//! How one number follows another that moves.

use super::{Ranking, Value};

/// What two numbers keep while they move.
#[derive(Clone, Copy, PartialEq)]
pub(crate) enum Relation {
    /// As in `a == b`, or `a > b + 10`.
    Difference,
    /// As in `a + b > 100`.
    Sum,
    /// As in `a == 3 * b`.
    Ratio,
}

/// A number that may be beyond any range.
#[derive(Clone, Copy)]
pub(crate) enum Unbounded {
    Integer(i128),
    Real(f64),
}

impl Unbounded {
    pub fn nearest_in(self, ranking: Ranking<'_>) -> Value {
        match self {
            Self::Integer(n) => ranking.at(n),
            Self::Real(x) if x.is_nan() => ranking.at(ranking.origin),
            Self::Real(x) => ranking.near(x),
        }
    }
}

impl Relation {
    /// Where `follower` has to go when the other number moves `from` one value `to` another.
    pub fn follow(self, follower: Value, from: Value, to: Value) -> Unbounded {
        let values = [follower, from, to];
        match (self, values.map(Value::to_integer), values.map(Value::to_f64)) {
            (_, _, [x, old, _]) if !(x.is_finite() && old.is_finite()) => Unbounded::Real(x),
            (Self::Difference, [Some(n), Some(old), Some(new)], _) => {
                Unbounded::Integer(n - old + new)
            }
            (Self::Sum, [Some(n), Some(old), Some(new)], _) => Unbounded::Integer(n + old - new),
            // In this order, equal and opposite values stay exactly so.
            (Self::Difference, _, [x, old, new]) => Unbounded::Real(x - old + new),
            (Self::Sum, _, [x, old, new]) => Unbounded::Real(x + old - new),
            (Self::Ratio, _, [x, 0.0, _]) => Unbounded::Real(x),
            (Self::Ratio, [Some(n), Some(old), Some(new)], _)
                if n.checked_mul(new).is_some_and(|product| product % old == 0) =>
            {
                Unbounded::Integer(n * new / old)
            }
            (Self::Ratio, _, [x, old, new]) => Unbounded::Real(x / old * new),
        }
    }

    /// Whether the pairs `[a, b]` and `[c, d]` have the very same difference, sum or ratio.
    pub fn is_kept(self, values: [Value; 4]) -> bool {
        match (self, values.map(Value::to_integer), values.map(Value::to_f64)) {
            (Self::Ratio, _, [a, b, c, d]) => {
                a * b != 0.0 && a * d == b * c && (a * d).abs() < 1e15
            }
            (Self::Sum, [Some(a), Some(b), Some(c), Some(d)], _) => a + b == c + d,
            (Self::Difference, [Some(a), Some(b), Some(c), Some(d)], _) => a - b == c - d,
            (Self::Sum, _, [a, b, c, d]) => a + b == c + d,
            (Self::Difference, _, [a, b, c, d]) => a - b == c - d,
        }
    }
}
