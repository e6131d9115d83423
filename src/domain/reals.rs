//! An interval of reals, and the scale on which its values are spaced.

use std::f64::consts::LN_2;

use super::{
    magnitudes,
    portable_math::{log2_ratio, times_exp2},
};

#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) enum Spacing {
    Linear,
    Log,
    /// Every finite real, of either sign and any magnitude.
    Magnitudes,
}

impl Spacing {
    /// Journals store the places in this list.
    pub const ALL: [Self; 3] = [Self::Linear, Self::Log, Self::Magnitudes];
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) struct Reals {
    /// The bounds as the user gave them.
    pub lo: f64,
    pub hi: f64,
    /// The least and the greatest value that can be drawn.
    pub min: f64,
    pub max: f64,
    pub spacing: Spacing,
    /// Whether `hi` is included.
    pub closed: bool,
    /// Whether every value must fit an `f32` exactly.
    pub single: bool,
    /// The width: in octaves on a log scale, in units of `unit` on a linear one, and otherwise 1.
    span: f64,
    /// 2 where the width would overflow, otherwise 1.
    unit: f64,
    /// Linear, in double precision and with a unit of 1: the case that is kept quick.
    ordinary: bool,
}

/// All that it takes to draw ordinary reals.
#[derive(Clone, Copy)]
pub(super) struct Interval {
    lo: f64,
    span: f64,
    max: f64,
}

impl Interval {
    /// The value `fraction / 2^53` of the way along.
    #[inline(always)]
    pub fn at(self, fraction: u64) -> f64 {
        let x = self.lo + fraction as f64 * (f64::EPSILON / 2.0) * self.span;
        if x < self.max { x } else { self.max }
    }
}

impl Reals {
    /// The bounds are finite and in order, and positive on a log scale.
    pub fn new(lo: f64, hi: f64, spacing: Spacing) -> Self {
        // Adding zero turns -0 into 0, so that equal intervals have equal bits.
        let (lo, hi) = (lo + 0.0, hi + 0.0);
        let unit = if (hi - lo).is_finite() { 1.0 } else { 2.0 };
        let span = match spacing {
            Spacing::Linear => hi / unit - lo / unit,
            Spacing::Log => log2_ratio(hi, lo),
            Spacing::Magnitudes => 1.0,
        };
        let max = if lo < hi { hi.next_down() } else { lo };
        let ordinary = spacing == Spacing::Linear && unit == 1.0;
        Self { lo, hi, min: lo, max, spacing, closed: false, single: false, span, unit, ordinary }
    }

    /// Every finite double.
    pub fn any() -> Self {
        Self::new(f64::MIN, f64::MAX, Spacing::Magnitudes).closed()
    }

    /// The same interval, with its upper bound.
    pub fn closed(self) -> Self {
        let max = if self.single { float_at_most(self.hi).min(f32::MAX.into()) } else { self.hi };
        Self { max, closed: true, ..self }
    }

    /// The same interval, keeping only its `f32` values, if it has some and is within their range.
    pub fn single_precision(mut self) -> Option<Self> {
        if self.spacing == Spacing::Magnitudes {
            self = Self::new(f32::MIN.into(), f32::MAX.into(), self.spacing).closed();
        }
        if !((self.min as f32).is_finite() && (self.max as f32).is_finite()) {
            return None;
        }
        let (min, max) = (-float_at_most(-self.min), float_at_most(self.max));
        (min <= max).then_some(Self { min, max, single: true, ordinary: false, ..self })
    }

    pub fn is_log(&self) -> bool {
        self.spacing == Spacing::Log
    }

    pub fn contains(&self, x: f64) -> bool {
        self.lo <= x && (x < self.hi || x == self.lo || self.closed && x == self.hi)
    }

    /// The next value of this precision above or below `x`, which may be out of range.
    pub fn next(&self, x: f64, up: bool) -> f64 {
        match (self.single, up) {
            (true, true) => (x as f32).next_up().into(),
            (true, false) => (x as f32).next_down().into(),
            (false, true) => x.next_up(),
            (false, false) => x.next_down(),
        }
    }

    /// The nearest value that can be drawn.
    #[inline]
    pub fn nearest(&self, x: f64) -> f64 {
        self.clamped(if self.single { f64::from(x as f32) } else { x })
    }

    #[inline(always)]
    fn clamped(&self, x: f64) -> f64 {
        // Not `clamp`, which would check the bounds on every draw.
        let x = if x > self.min { x } else { self.min };
        if x < self.max { x } else { self.max }
    }

    /// The value `fraction / 2^64` of the way along.
    #[inline(always)]
    pub fn at(&self, fraction: u64) -> f64 {
        match self.ordinary() {
            Some(interval) => interval.at(fraction >> 11),
            None => {
                self.at_on_any_scale((fraction >> 11) as f64 * (f64::EPSILON / 2.0) * self.span)
            }
        }
    }

    #[inline(always)]
    pub(super) fn ordinary(&self) -> Option<Interval> {
        self.ordinary.then_some(Interval { lo: self.lo, span: self.span, max: self.max })
    }

    #[inline(never)]
    fn at_on_any_scale(&self, along: f64) -> f64 {
        self.nearest(match self.spacing {
            Spacing::Linear => (self.lo / self.unit + along) * self.unit,
            Spacing::Log => times_exp2(self.lo, along),
            Spacing::Magnitudes => magnitudes::at(along, self.single),
        })
    }

    /// How far along `x` lies, in 2^32 parts. NaN and the infinities count as the ends.
    pub fn fraction_of(&self, x: f64) -> u32 {
        let x = self.nearest(x);
        let along = match self.spacing {
            Spacing::Linear => x / self.unit - self.lo / self.unit,
            Spacing::Log => log2_ratio(x, self.lo),
            Spacing::Magnitudes => magnitudes::along(x, self.single),
        };
        (along / self.span * 4_294_967_296.0) as u32
    }

    /// Half the width, which cannot overflow; but for a linear scale, that of the natural logarithm.
    pub fn half_width(&self) -> f64 {
        match self.spacing {
            Spacing::Linear => self.span * (self.unit / 2.0),
            Spacing::Log => self.span * (LN_2 / 2.0),
            Spacing::Magnitudes => magnitudes::octaves_of_a_side(self.single) * LN_2,
        }
    }
}

fn float_at_most(x: f64) -> f64 {
    let nearest = x as f32;
    (if f64::from(nearest) > x { nearest.next_down() } else { nearest }).into()
}
