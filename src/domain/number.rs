//! Rust's own types of number, as axes.

use crate::{Axis, Result, Value};

/// An integer type of up to 64 bits, `f32` or `f64`. Only this crate implements it.
pub trait Number: Sealed {}

pub trait Sealed: Copy + 'static {
    fn axis(name: &str) -> Result<Axis>;
    fn from_value(value: Value) -> Self;
    fn to_value(self) -> Value;
}

impl Axis {
    /// Any value of an integer type, or any finite `f32` or `f64`, as in `Axis::any::<i16>("n")`.
    ///
    /// Reals are spread over their orders of magnitude, with most weight on those near 1.
    pub fn any<T: Number>(name: &str) -> Result<Self> {
        T::axis(name)
    }
}

macro_rules! integers {
    ($($integer:ty),+) => {$(
        impl Number for $integer {}

        impl Sealed for $integer {
            fn axis(name: &str) -> Result<Axis> {
                Axis::any_integer(name, Self::BITS, Self::MIN != 0)
            }

            fn from_value(value: Value) -> Self {
                value.to_bits() as Self
            }

            fn to_value(self) -> Value {
                if Self::MIN == 0 { Value::Uint(self as u64) } else { Value::Int(self as i64) }
            }
        }
    )+};
}

integers!(i8, i16, i32, i64, isize, u8, u16, u32, u64, usize);

impl Number for f64 {}

impl Sealed for f64 {
    fn axis(name: &str) -> Result<Axis> {
        Axis::any_real(name)
    }

    fn from_value(value: Value) -> Self {
        value.to_f64()
    }

    fn to_value(self) -> Value {
        Value::Real(self)
    }
}

impl Number for f32 {}

impl Sealed for f32 {
    fn axis(name: &str) -> Result<Axis> {
        let mut axis = Axis::any_real(name)?;
        axis.set_single_precision()?;
        Ok(axis)
    }

    fn from_value(value: Value) -> Self {
        value.to_f64() as Self
    }

    fn to_value(self) -> Value {
        Value::Real(self.into())
    }
}
