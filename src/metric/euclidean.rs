//! The squared Euclidean distance between positions.
//!
//! Every path gives the same bits: axis `j` is added to partial sum `j mod 8`, in order, and the
//! partial sums are combined by [`fold`].

use super::{
    Distance,
    lanes::{LANES, Lanes, Words, fold, gap, lesser},
    padded,
};

/// Unlike 0, adding -0 changes nothing, so the compiler drops the sums that short points leave
/// unused.
const NOTHING: f32 = -0.0;

/// `DIMS` is 0 where the dimension is known only at run time.
#[derive(Clone, Copy)]
pub(crate) struct Euclidean<'a, L, const DIMS: usize, const WEIGHTED: bool> {
    pub(super) lanes: L,
    pub(super) dims: usize,
    /// An axis's squared gap is cut to its cap, then multiplied by its weight.
    pub(super) caps: &'a [f32],
    pub(super) weights: &'a [f32],
}

#[inline(always)]
fn array<T: Copy, const N: usize>(items: &[T], start: usize) -> [T; N] {
    *items[start..].first_chunk().expect("rows are padded to whole vectors")
}

impl<L: Lanes, const DIMS: usize, const WEIGHTED: bool> Euclidean<'_, L, DIMS, WEIGHTED> {
    /// What one axis adds to a score.
    #[inline(always)]
    fn term(self, axis: usize, a: &[u32], b: &[u32]) -> f32 {
        let squared = gap(a[axis], b[axis]) * gap(a[axis], b[axis]);
        if WEIGHTED { lesser(squared, self.caps[axis]) * self.weights[axis] } else { squared }
    }

    /// Eight scores, given the two sets of eight coordinates on each axis.
    #[inline(always)]
    fn scores(self, coordinates: impl Fn(usize) -> (Words, Words)) -> L::Floats {
        let lanes = self.lanes;
        let mut sums = [lanes.load([NOTHING; LANES]); LANES];
        for vector in 0..self.dims().div_ceil(LANES) {
            #[expect(clippy::needless_range_loop, reason = "only a plain loop is unrolled")]
            for offset in 0..LANES {
                let axis = vector * LANES + offset;
                if axis < self.dims() {
                    let (a, b) = coordinates(axis);
                    let gaps = lanes.gaps(a, b);
                    let mut terms = lanes.mul(gaps, gaps);
                    if WEIGHTED {
                        terms = lanes.min(terms, lanes.load([self.caps[axis]; LANES]));
                        terms = lanes.mul(terms, lanes.load([self.weights[axis]; LANES]));
                    }
                    sums[offset] = lanes.add(sums[offset], terms);
                }
            }
        }
        fold(
            sums,
            #[inline(always)]
            |a, b| lanes.add(a, b),
        )
    }
}

impl<L: Lanes, const DIMS: usize, const WEIGHTED: bool> Distance
    for Euclidean<'_, L, DIMS, WEIGHTED>
{
    const SPECIALISED: bool = DIMS != 0;

    #[inline(always)]
    fn dims(self) -> usize {
        if Self::SPECIALISED { DIMS } else { self.dims }
    }

    #[inline(always)]
    fn between(self, a: &[u32], b: &[u32]) -> f32 {
        let lanes = self.lanes;
        match padded(self.dims()) {
            1 => self.term(0, a, b),
            2 => self.term(0, a, b) + self.term(1, a, b),
            4 if WEIGHTED => {
                (self.term(0, a, b) + self.term(2, a, b))
                    + (self.term(1, a, b) + self.term(3, a, b))
            }
            4 => lanes.squared_gaps4(array(a, 0), array(b, 0)),
            width => {
                let mut sums = lanes.load([NOTHING; LANES]);
                let (a, b) = (&a[..width], &b[..width]);
                for vector in 0..width / LANES {
                    let first = vector * LANES;
                    let gaps = lanes.gaps(array(a, first), array(b, first));
                    let mut terms = lanes.mul(gaps, gaps);
                    if WEIGHTED {
                        terms = lanes.min(terms, lanes.load(array(self.caps, first)));
                        terms = lanes.mul(terms, lanes.load(array(self.weights, first)));
                    }
                    sums = lanes.add(sums, terms);
                }
                lanes.sum(sums)
            }
        }
    }

    #[inline(always)]
    fn nearest(self, query: &[u32], columns: &[u32], stride: usize, len: usize) -> f32 {
        let mut least = self.lanes.load([f32::INFINITY; LANES]);
        for vector in 0..len.div_ceil(LANES) {
            // The last vector overlaps the one before it instead of running off the column.
            let slot = (vector * LANES).min(stride - LANES);
            let scores = self.scores(
                #[inline(always)]
                |axis| ([query[axis]; LANES], array(columns, axis * stride + slot)),
            );
            least = self.lanes.min(least, scores);
        }
        self.lanes.least(least)
    }

    #[inline(always)]
    fn lanes(self) -> impl Lanes {
        self.lanes
    }

    #[inline(always)]
    fn across(self, a: &[Words], b: &[Words]) -> Words {
        self.lanes.to_bits(self.scores(
            #[inline(always)]
            |axis| (a[axis], b[axis]),
        ))
    }

    #[inline(always)]
    fn length(score: f32) -> f64 {
        f64::from(score).sqrt()
    }

    #[inline(always)]
    fn score(length: f64) -> f32 {
        (length * length) as f32
    }
}
