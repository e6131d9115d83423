//! A half-open interval of reals, on a linear or a logarithmic scale.

use std::f64::consts::LN_2;

use super::portable_math::{log2_ratio, times_exp2};

#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) struct Reals {
    /// The bounds as the user gave them.
    pub lo: f64,
    pub hi: f64,
    /// The least and the greatest value that can be drawn.
    pub min: f64,
    pub max: f64,
    pub log: bool,
    /// Whether every value must fit an `f32` exactly.
    pub single: bool,
    /// The width: in octaves on a log scale, otherwise in units of `unit`.
    span: f64,
    /// 2 where the width would overflow, otherwise 1.
    unit: f64,
    /// Linear, in double precision and with a unit of 1: the case that is kept quick.
    ordinary: bool,
}

impl Reals {
    /// The bounds are finite and in order, and positive on a log scale.
    pub fn new(lo: f64, hi: f64, log: bool) -> Self {
        // Adding zero turns -0 into 0, so that equal intervals have equal bits.
        let (lo, hi) = (lo + 0.0, hi + 0.0);
        let unit = if (hi - lo).is_finite() { 1.0 } else { 2.0 };
        let span = if log { log2_ratio(hi, lo) } else { hi / unit - lo / unit };
        let max = if lo < hi { hi.next_down() } else { lo };
        Self { lo, hi, min: lo, max, log, single: false, span, unit, ordinary: !log && unit == 1.0 }
    }

    /// The same interval, keeping only its `f32` values, if it has some and is within their range.
    pub fn single_precision(self) -> Option<Self> {
        let (mut min, mut max) = (self.min as f32, self.max as f32);
        if !(min.is_finite() && max.is_finite()) {
            return None;
        }
        if f64::from(min) < self.min {
            min = min.next_up();
        }
        if f64::from(max) > self.max {
            max = max.next_down();
        }
        let (min, max) = (f64::from(min), f64::from(max));
        (min <= max).then_some(Self { min, max, single: true, ordinary: false, ..self })
    }

    pub fn contains(&self, x: f64) -> bool {
        self.lo <= x && (x < self.hi || x == self.lo)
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
        let along = (fraction >> 11) as f64 * (f64::EPSILON / 2.0) * self.span;
        if self.ordinary { self.clamped(self.lo + along) } else { self.at_on_any_scale(along) }
    }

    #[inline(never)]
    fn at_on_any_scale(&self, along: f64) -> f64 {
        let linear = || (self.lo / self.unit + along) * self.unit;
        self.nearest(if self.log { times_exp2(self.lo, along) } else { linear() })
    }

    /// How far along `x` lies, in 2^32 parts. NaN and the infinities count as the ends.
    pub fn fraction_of(&self, x: f64) -> u32 {
        let x = self.nearest(x);
        let along =
            if self.log { log2_ratio(x, self.lo) } else { x / self.unit - self.lo / self.unit };
        (along / self.span * 4_294_967_296.0) as u32
    }

    /// Half the width, which cannot overflow; on a log scale, that of the natural logarithm.
    pub fn half_width(&self) -> f64 {
        self.span * if self.log { LN_2 / 2.0 } else { self.unit / 2.0 }
    }
}
