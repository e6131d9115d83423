//! Values that stand in a relation: where a comparison ties, a difference vanishes, or a quotient
//! comes out whole. Independent values of wide ranges never do.

use super::{integers, quantile::Quantile, reals::on_axis};
use crate::{Value, domain::Range};

#[derive(Clone, Copy)]
pub(crate) enum Relation {
    Equal,
    Negated,
    /// The next value above, or else below.
    Next {
        up: bool,
    },
    Near {
        up: bool,
    },
    Multiple,
    /// Of two axes either may lead, but a draw can only follow.
    Divisor,
}

impl Relation {
    pub fn choose(quantile: &mut Quantile) -> Self {
        quantile.pick(&[
            (Self::Equal, 6),
            (Self::Negated, 3),
            (Self::Next { up: true }, 2),
            (Self::Next { up: false }, 2),
            (Self::Near { up: true }, 2),
            (Self::Near { up: false }, 2),
            (Self::Multiple, 2),
        ])
    }

    pub fn choose_for_draws(quantile: &mut Quantile) -> Self {
        quantile
            .pick(&[(None, 6), (Some(Self::Multiple), 1), (Some(Self::Divisor), 2)])
            .unwrap_or_else(|| Self::choose(quantile))
    }

    /// The value of `range` that stands in this relation to `other`, if it has one.
    pub fn partner(self, other: Value, range: &Range, quantile: &mut Quantile) -> Option<Value> {
        let sign = |up| if up { 1_i8 } else { -1 };
        let factor = |quantile: &mut Quantile| integers::log_uniform(2, 10, quantile);
        match range {
            Range::Integers(range) => {
                let n = other.to_integer().unwrap_or((other.to_f64().clamp(-1e30, 1e30)) as i128);
                let n = match self {
                    Self::Equal => n,
                    Self::Negated => -n,
                    Self::Next { up } => n + i128::from(sign(up)),
                    Self::Near { up } => {
                        let reach = ((range.max - range.min) / 16).clamp(2, 1 << 10);
                        n + i128::from(sign(up)) * integers::log_uniform(2, reach, quantile)
                    }
                    Self::Multiple => n * factor(quantile),
                    // One from 2 to 10.
                    Self::Divisor => {
                        let divides = |place: usize| u32::from(n as i64 % (2 + place as i64) == 0);
                        n / (2 + quantile.place(9, divides)? as i128)
                    }
                };
                range.contains(n).then(|| range.value(n))
            }
            Range::Reals(range) => {
                let x = other.to_f64();
                let x = match self {
                    Self::Equal => x,
                    Self::Negated => -x,
                    Self::Next { up } if quantile.below(2) == 0 => range.next(x, up),
                    Self::Next { up } => x + f64::from(sign(up)),
                    Self::Near { up } => {
                        let least = quantile.pick(&[(1e-6, 2), (1e-15, 1)]);
                        x + f64::from(sign(up)) * x.abs() * quantile.log_uniform(least, 0.25)
                    }
                    Self::Multiple => x * factor(quantile) as f64,
                    Self::Divisor => x / factor(quantile) as f64,
                };
                on_axis(range, x).map(Value::Real)
            }
        }
    }
}
