//! The model of an axis: which values it holds.

use vppart::{Value, ffi::vppart_value};

use super::arguments::{Int, Real};

#[derive(Clone, Debug, PartialEq)]
pub enum Range {
    Reals { lo: f64, hi: f64, single: bool },
    Integers { lo: i128, hi: i128, signed: bool },
}

#[derive(Clone, Debug, PartialEq)]
pub struct ModelAxis {
    pub range: Range,
    /// The bits of its values of interest.
    pub interests: Vec<u64>,
}

pub fn bits(value: Value) -> u64 {
    match value {
        Value::Real(x) => x.to_bits(),
        Value::Int(n) => n as u64,
        Value::Uint(n) => n,
    }
}

pub fn to_c(value: Value) -> vppart_value {
    vppart_value { u64: bits(value) }
}

/// The least `f32` that is at least `x`.
fn float_from(x: f64) -> f32 {
    if f64::from(x as f32) < x { (x as f32).next_up() } else { x as f32 }
}

impl ModelAxis {
    pub fn read(&self, bits: u64) -> Value {
        match self.range {
            Range::Reals { .. } => Value::Real(f64::from_bits(bits)),
            Range::Integers { signed: true, .. } => Value::Int(bits as i64),
            Range::Integers { .. } => Value::Uint(bits),
        }
    }

    /// Whichever of the two is of this axis's kind.
    pub fn choose(&self, (Real(x), Int(n)): (Real, Int)) -> Value {
        self.read(if matches!(self.range, Range::Reals { .. }) { x.to_bits() } else { n as u64 })
    }

    pub fn least(&self) -> Value {
        match self.range {
            Range::Reals { lo, .. } => Value::Real(lo),
            Range::Integers { lo, .. } => self.read(lo as u64),
        }
    }

    fn odd_interests(&self) -> impl Iterator<Item = f64> {
        self.interests.iter().map(|&bits| self.read(bits).to_f64()).filter(|x| !x.is_finite())
    }

    pub fn holds(&self, value: Value) -> bool {
        match (&self.range, value) {
            (&Range::Reals { lo, hi, .. }, value) => {
                let x = value.to_f64();
                let same = |y: f64| x == y || x.is_nan() && y.is_nan();
                x == lo || (lo..hi).contains(&x) || self.odd_interests().any(same)
            }
            (&Range::Integers { lo, hi, .. }, Value::Int(n)) => (lo..=hi).contains(&n.into()),
            (&Range::Integers { lo, hi, .. }, Value::Uint(n)) => (lo..=hi).contains(&n.into()),
            (&Range::Integers { lo, hi, .. }, Value::Real(x)) => {
                x.fract() == 0.0 && (lo..=hi).contains(&(x as i128))
            }
        }
    }

    /// Whether the library may give out `value`.
    pub fn may_give(&self, value: Value) -> bool {
        let (x, single) = (value.to_f64(), matches!(self.range, Range::Reals { single: true, .. }));
        self.holds(value) && (!single || x.is_nan() || f64::from(x as f32) == x)
    }

    pub fn fits_a_float(&self) -> bool {
        let Range::Reals { lo, hi, .. } = self.range else { return false };
        let within_floats = [lo, hi.next_down().max(lo)].iter().all(|&x| (x as f32).is_finite());
        within_floats
            && float_from(lo).is_finite()
            && self.holds(Value::Real(float_from(lo).into()))
    }

    pub fn fits_a_double(&self) -> bool {
        !matches!(self.range, Range::Integers { lo, hi, .. } if lo < -(1 << 53) || hi > 1 << 53)
    }

    pub fn varies(&self) -> bool {
        match self.range {
            Range::Reals { lo, hi, single } => {
                let second = if single { float_from(lo).next_up().into() } else { lo.next_up() };
                second < hi || self.odd_interests().next().is_some()
            }
            Range::Integers { lo, hi, .. } => lo < hi,
        }
    }
}
