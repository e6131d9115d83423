//! What is written along a side of a plot.

use std::fmt::{self, Display};

use crate::{
    Axis, Result, Value,
    domain::{Integers, Range, Reals, Spacing},
    formats::notation::shown,
    memory,
};

/// So many lines of text fit along a side.
const MAX_ROWS: u128 = 24;
const MAX_POWERS: i32 = 6;
/// A power of ten that is nearer than this to an end would be written over the end's own mark.
const CLEARANCE: f64 = 0.12;

pub(super) struct Mark {
    /// From 0 to 1.
    pub along: f64,
    pub text: String,
}

pub(super) struct PlotScale {
    pub name: String,
    /// In order, and at least one.
    pub marks: Vec<Mark>,
}

/// Where a fraction in 2^32 parts lies, from 0 to 1.
pub(super) fn along(fraction: u32) -> f64 {
    f64::from(fraction) / 4_294_967_296.0
}

impl PlotScale {
    pub fn between(name: &str, [least, most]: [impl Display; 2]) -> Result<Self> {
        Self::named(name)?.with(0.0, least)?.with(1.0, most)
    }

    pub fn named(name: impl Display) -> Result<Self> {
        Ok(Self { name: memory::string(name)?, marks: Vec::new() })
    }

    pub fn with(mut self, along: f64, text: impl Display) -> Result<Self> {
        memory::push(&mut self.marks, Mark { along, text: memory::string(text)? })?;
        Ok(self)
    }

    pub fn of_axis(axis: &Axis) -> Result<Self> {
        match axis.range() {
            Range::Reals(reals) => Self::of_reals(axis, reals),
            Range::Integers(integers) => Self::of_integers(axis, integers),
        }
    }

    /// Each value is marked where its tests lie. Of many categories some are, and of many numbers
    /// the ends.
    fn of_integers(axis: &Axis, integers: &Integers) -> Result<Self> {
        let count = integers.count();
        if integers.is_ordered() && count > MAX_ROWS / 2 {
            return Self::between(axis.name(), axis.range().ends().map(|end| shown(axis, end)));
        }
        let step = count.div_ceil(MAX_ROWS);
        (0..count.div_ceil(step)).try_fold(Self::named(axis.name())?, |scale, row| {
            let value = integers.value(integers.min + (row * step) as i128);
            scale.with(along(integers.fraction_of(value)), shown(axis, value))
        })
    }

    fn of_reals(axis: &Axis, reals: &Reals) -> Result<Self> {
        let [lo, hi] = [reals.lo, reals.hi].map(|end| shown(axis, Value::Real(end)));
        let place = |x: f64| along(reals.fraction_of(x));
        match reals.spacing {
            Spacing::Linear => Self::between(axis.name(), [lo, hi]),
            Spacing::Log => {
                let [first, last] = [reals.lo, reals.hi].map(|end| end.log10().ceil() as i32);
                (first..last)
                    .filter(|power| power % ((last - first) / MAX_POWERS + 1) == 0)
                    .map(|power| 10f64.powi(power))
                    .filter(|&x| (CLEARANCE..1.0 - CLEARANCE).contains(&place(x)))
                    .try_fold(
                        Self::named(format_args!("{} (log scale)", axis.name()))?.with(0.0, lo)?,
                        |scale, x| scale.with(place(x), rounded(x)),
                    )?
                    .with(1.0, hi)
            }
            Spacing::Magnitudes => [reals.lo, -1.0, 0.0, 1.0, reals.hi].into_iter().try_fold(
                Self::named(format_args!("{} (by magnitude)", axis.name()))?,
                |scale, x| scale.with(place(x), rounded(x)),
            ),
        }
    }
}

/// To four digits.
pub(super) fn rounded(x: f64) -> impl Display {
    fmt::from_fn(move |f| {
        let digits = memory::string(format_args!("{x:.3e}")).map_err(|_| fmt::Error)?;
        let (mantissa, exponent) = digits.split_once('e').ok_or(fmt::Error)?;
        if x == 0.0 || (1e-3..1e6).contains(&x.abs()) {
            write!(f, "{}", digits.parse().unwrap_or(x))
        } else {
            write!(f, "{}e{exponent}", mantissa.trim_end_matches('0').trim_end_matches('.'))
        }
    })
}
