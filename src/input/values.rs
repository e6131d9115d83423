//! Numbers and choices. Each is an axis by itself, except for constants and integers of 128 bits.

use std::{
    fmt::Debug,
    ops::{Bound, RangeBounds},
};

use super::{Input, InputKind};
use crate::{
    Axis, Number, Result, Value,
    domain::BigInteger,
    error::{bail, error},
};

/// The integers in `range`, such as `0..=9_u8` or `1..`.
pub fn integer<T: Number + Ord>(name: &str, range: impl RangeBounds<T>) -> Input<T> {
    let axis = || {
        let [min, max] = T::axis(name)?.range().ends();
        let at = |value: Value| value.to_integer().unwrap_or(0);
        let end = |bound: Bound<&T>, inward: i128, otherwise: Value| match bound {
            Bound::Included(n) => at(n.to_value()),
            Bound::Excluded(n) => at(n.to_value()) + inward,
            Bound::Unbounded => at(otherwise),
        };
        match (end(range.start_bound(), 1, min), end(range.end_bound(), -1, max), min) {
            (lo, hi, _) if lo > hi => bail!(InvalidArgument, "the range of {name:?} is empty"),
            (lo, hi, Value::Int(_)) => Axis::int(name, lo as i64, hi as i64),
            (lo, hi, _) => Axis::uint(name, lo as u64, hi as u64),
        }
    };
    Input::of_axis(name, axis(), T::from_value)
}

/// The reals in `range`: `lo..hi`, or `lo..=hi`. [`any`](super::any) has all finite ones.
pub fn real<T: Number + From<f32>>(name: &str, range: impl RangeBounds<T>) -> Input<T> {
    reals(name, range, Axis::real)
}

/// Like [`real`], with a positive start and each order of magnitude as likely as any other.
pub fn log_real<T: Number + From<f32>>(name: &str, range: impl RangeBounds<T>) -> Input<T> {
    reals(name, range, Axis::log)
}

fn reals<T: Number>(
    name: &str,
    range: impl RangeBounds<T>,
    make: fn(&str, f64, f64) -> Result<Axis>,
) -> Input<T> {
    let axis = || {
        let (Bound::Included(lo), Bound::Included(hi) | Bound::Excluded(hi)) =
            (range.start_bound(), range.end_bound())
        else {
            bail!(InvalidArgument, "the range of {name:?} must be written `lo..hi` or `lo..=hi`");
        };
        let mut axis = make(name, lo.to_value().to_f64(), hi.to_value().to_f64())?;
        if matches!(range.end_bound(), Bound::Included(_)) {
            axis.set_closed()?;
        }
        if size_of::<T>() == size_of::<f32>() {
            axis.set_single_precision()?;
        }
        Ok(axis)
    };
    Input::of_axis(name, axis(), T::from_value)
}

/// `false` and `true`.
#[inline]
pub fn boolean(name: &str) -> Input<bool> {
    choice(name, [false, true])
}

/// One of `values`, all equally far apart. A failure shrinks toward the first.
pub fn choice<T: Clone + Debug + Send + Sync + 'static>(
    name: &str,
    values: impl IntoIterator<Item = T>,
) -> Input<T> {
    let values: Vec<T> = values.into_iter().collect();
    let labels: Vec<String> = values.iter().map(|value| label_of(value)).collect();
    Input::of_axis(name, Axis::labelled(name, &labels), move |index| {
        values[index.to_bits() as usize].clone()
    })
}

pub(super) fn label_of(value: &dyn Debug) -> String {
    const MAX_LABEL_BYTES: usize = 200;
    let text = format!("{value:?}");
    let text = text.strip_prefix('"').and_then(|text| text.strip_suffix('"')).unwrap_or(&text);
    text[..text.floor_char_boundary(MAX_LABEL_BYTES)].to_owned()
}

/// Always `value`.
pub fn just<T: Clone + Send + Sync + 'static>(name: &str, value: T) -> Input<T> {
    Input::checked(name, Ok(value), |value, _| value.clone())
}

/// The types that [`big_integer`] takes: `i128` and `u128`. Only this crate can implement it.
pub trait WideInteger: wide::Sealed {}

mod wide {
    pub trait Sealed: Copy + ToString + 'static {
        const ENDS: [Self; 2];

        fn of_bits(bits: u128) -> Self;
    }
}

macro_rules! wide_integers {
    ($($type:ty),+) => {$(
        impl WideInteger for $type {}

        impl wide::Sealed for $type {
            const ENDS: [Self; 2] = [Self::MIN, Self::MAX];

            fn of_bits(bits: u128) -> Self {
                bits as Self
            }
        }
    )+};
}

wide_integers!(i128, u128);

/// Like [`integer`], for `i128` and `u128`.
pub fn big_integer<T: WideInteger>(name: &str, range: impl RangeBounds<T>) -> Input<T> {
    let end = |bound: Bound<&T>, inward: i128, open: T| match bound {
        Bound::Included(n) => BigInteger::parse(&n.to_string()),
        Bound::Excluded(n) => Ok(BigInteger::parse(&n.to_string())? + BigInteger::of(inward)),
        Bound::Unbounded => BigInteger::parse(&open.to_string()),
    };
    let ends = || match (
        end(range.start_bound(), 1, T::ENDS[0])?,
        end(range.end_bound(), -1, T::ENDS[1])?,
    ) {
        (lo, hi) if lo > hi => bail!(InvalidArgument, "the range of {name:?} is empty"),
        ends => Ok(ends),
    };
    Input::checked(name, ends(), |&(lo, hi), drawer| {
        T::of_bits(drawer.big_integer(lo, hi).wrapped())
    })
}

impl<T: Number + From<f32>> Input<T> {
    /// The same reals, and also NaN and both infinities.
    pub fn non_finite(self) -> Self {
        self.including([f32::INFINITY, f32::NEG_INFINITY, f32::NAN].map(T::from))
    }
}

impl<T: Number> Input<T> {
    /// The same numbers, with values to try early and often. They must be in range, except that
    /// reals may be NaN or infinite, which they never are otherwise.
    pub fn including(self, values: impl IntoIterator<Item = T>) -> Self {
        let axis = self.kind.and_then(|kind| {
            let InputKind::Axis(axis, _) = kind else {
                return Err(error!(
                    InvalidArgument,
                    "`including` must come before `map` and `filter`, in {:?}", self.name
                ));
            };
            let mut axis = axis.try_clone()?;
            values
                .into_iter()
                .try_for_each(|value| axis.add_interest(value.to_value()).map(drop))
                .map(|()| axis)
        });
        Self::of_axis(&self.name, axis, T::from_value)
    }
}
