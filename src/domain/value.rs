//! One input of a test.

use std::fmt;

/// The value of one axis in a test.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Value {
    /// From a real or log axis.
    Real(f64),
    /// From a signed integer axis.
    Int(i64),
    /// From an unsigned integer axis, the index of a category, or a set of flags.
    Uint(u64),
}

impl Value {
    /// The value of the same kind that has these bits.
    #[inline]
    pub(crate) fn with_bits(self, bits: u64) -> Self {
        match self {
            Self::Real(_) => Self::Real(f64::from_bits(bits)),
            Self::Int(_) => Self::Int(bits as i64),
            Self::Uint(_) => Self::Uint(bits),
        }
    }

    /// The nearest `f64`: exact, except for integers beyond ±2^53.
    #[inline]
    pub fn to_f64(self) -> f64 {
        match self {
            Self::Real(value) => value,
            Self::Int(value) => value as f64,
            Self::Uint(value) => value as f64,
        }
    }

    /// The value of either kind of integer.
    pub(crate) fn to_integer(self) -> Option<i128> {
        match self {
            Self::Real(_) => None,
            Self::Int(value) => Some(value.into()),
            Self::Uint(value) => Some(value.into()),
        }
    }

    /// The value as it is stored and as C sees it. `Axis::value_from_bits` is the way back.
    #[inline]
    pub(crate) fn to_bits(self) -> u64 {
        match self {
            Self::Real(value) => value.to_bits(),
            Self::Int(value) => value as u64,
            Self::Uint(value) => value,
        }
    }
}

/// Writes the shortest text that parses back to the same value.
impl fmt::Display for Value {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Real(value) => fmt::Debug::fmt(value, f),
            Self::Int(value) => value.fmt(f),
            Self::Uint(value) => value.fmt(f),
        }
    }
}
