//! The metric along a single axis, which is all that a splitting plane can tell.

use crate::{
    Result,
    index::contest::lesser,
    memory,
    metric::{Distance, Metric, padded},
};

/// An axis's squared gap is cut to its cap, then multiplied by its weight.
#[derive(Clone, Copy)]
struct Term {
    cap: f32,
    weight: f32,
}

pub(super) struct Planes {
    terms: Vec<Term>,
    wrap_around: bool,
}

impl Planes {
    /// Measures steps of 1 and 2 along each axis, so that the terms are the metric's to the bit.
    pub fn new(metric: &Metric, wrap_around: bool) -> Result<Self> {
        let origin = memory::filled(0, padded(metric.dims()))?;
        let mut moved = memory::copy(&origin)?;
        let terms = memory::collect((0..metric.dims()).map(|axis| {
            let [weight, twice_as_far] = [1, 2].map(|step| {
                moved[axis] = step;
                metric.between(&origin, &moved)
            });
            moved[axis] = 0;
            Ok(Term { cap: if twice_as_far == weight { 1.0 } else { f32::INFINITY }, weight })
        }))?;
        Ok(Self { terms, wrap_around })
    }

    /// The greatest coordinate.
    pub fn last(&self) -> u32 {
        u32::MAX >> u32::from(!self.wrap_around)
    }

    /// The score of a gap along one axis.
    #[inline(always)]
    pub fn score(&self, axis: usize, gap: f32) -> f32 {
        let Term { cap, weight } = self.terms[axis];
        lesser(gap * gap, cap) * weight
    }

    /// The least score from `coordinate` to the other side of `split`. Rounding is monotonic, so no
    /// test over there scores less.
    #[inline(always)]
    pub fn score_across(&self, axis: usize, coordinate: u32, split: u32) -> f32 {
        let (x, split) = (i64::from(coordinate), i64::from(split));
        let (direct, around) =
            if x < split { (split - x, x + 1) } else { (x - split + 1, (1 << 32) - x) };
        self.score(axis, if self.wrap_around { direct.min(around) } else { direct } as f32)
    }
}
