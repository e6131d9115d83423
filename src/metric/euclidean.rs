//! The squared Euclidean distance between positions.
//!
//! Every path gives the same bits: axis `j` is added to partial sum `j mod 8`, in order, and the
//! partial sums are combined by [`fold`].

use super::{
    Distance, MAX_NARROW, Rows, Words,
    lanes::{LANES, Lanes, fold, gap, lesser},
    padded,
};

/// Unlike 0, adding -0 changes nothing, so the compiler drops the sums that short points leave
/// unused.
const NOTHING: f32 = -0.0;
/// So many pairs of rows are worked on together: their latencies overlap, and they stay in registers.
const TOGETHER: usize = LANES / 2;

/// In place of `DIMS`: the general kernel, and the wide one for any width.
pub(super) const ANY: usize = 0;
pub(super) const ANY_WIDE: usize = usize::MAX;

/// `DIMS` is the dimension of a narrow kernel, and the padded width of a wide one.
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

    /// The caps and the weights of eight axes.
    #[inline(always)]
    fn factors(self, first: usize, width: usize) -> [[f32; LANES]; 2] {
        if WEIGHTED {
            [array(&self.caps[..width], first), array(&self.weights[..width], first)]
        } else {
            [[0.0; LANES]; 2]
        }
    }

    #[inline(always)]
    fn terms(self, a: Words, b: Words, [caps, weights]: [[f32; LANES]; 2]) -> L::Floats {
        let (lanes, gaps) = (self.lanes, self.lanes.gaps(a, b));
        let squares = lanes.mul(gaps, gaps);
        if WEIGHTED {
            lanes.mul(lanes.min(squares, lanes.load(caps)), lanes.load(weights))
        } else {
            squares
        }
    }

    #[inline(always)]
    #[expect(clippy::needless_range_loop, reason = "only a plain loop is unrolled")]
    fn partial_sums(
        self,
        a: Rows<'_>,
        b: Rows<'_>,
        first_lane: usize,
        width: usize,
    ) -> [L::Floats; TOGETHER] {
        let mut rows = [(&[][..], &[][..]); TOGETHER];
        for at in 0..TOGETHER {
            rows[at] = (a.row(first_lane + at, width), b.row(first_lane + at, width));
        }
        let mut sums = [self.lanes.load([NOTHING; LANES]); TOGETHER];
        for vector in 0..width / LANES {
            let (first, factors) = (vector * LANES, self.factors(vector * LANES, width));
            for at in 0..TOGETHER {
                let terms = self.terms(array(rows[at].0, first), array(rows[at].1, first), factors);
                sums[at] = self.lanes.add(sums[at], terms);
            }
        }
        sums
    }

    /// Eight scores, given the two sets of eight coordinates on each axis.
    #[inline(always)]
    fn scores(self, coordinates: impl Fn(usize) -> (Words, Words)) -> L::Floats {
        let lanes = self.lanes;
        let weighted_dims = if WEIGHTED { self.dims() } else { 0 };
        let (caps, weights) = (&self.caps[..weighted_dims], &self.weights[..weighted_dims]);
        let mut sums = [lanes.load([NOTHING; LANES]); LANES];
        for vector in 0..self.dims().div_ceil(LANES) {
            #[expect(clippy::needless_range_loop, reason = "only a plain loop is unrolled")]
            for offset in 0..LANES {
                let axis = vector * LANES + offset;
                if axis < self.dims() {
                    let (a, b) = coordinates(axis);
                    let factors = if WEIGHTED { [caps[axis], weights[axis]] } else { [0.0; 2] };
                    let terms = self.terms(a, b, [[factors[0]; LANES], [factors[1]; LANES]]);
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
    const NARROW: bool = DIMS != ANY && DIMS <= MAX_NARROW;
    const WEIGHTED: bool = WEIGHTED;
    const WIDE: bool = DIMS > MAX_NARROW;

    #[inline(always)]
    fn dims(self) -> usize {
        if Self::NARROW { DIMS } else { self.dims }
    }

    #[inline(always)]
    fn width(self) -> usize {
        padded(if DIMS == ANY || DIMS == ANY_WIDE { self.dims } else { DIMS })
    }

    #[inline(always)]
    fn between(self, a: &[u32], b: &[u32]) -> f32 {
        let lanes = self.lanes;
        match self.width() {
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
                    let terms =
                        self.terms(array(a, first), array(b, first), self.factors(first, width));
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
    fn first_scores(self, query: &[u32], columns: &[u32], stride: usize) -> Words {
        self.lanes.to_bits(self.scores(
            #[inline(always)]
            |axis| ([query[axis]; LANES], array(columns, axis * stride)),
        ))
    }

    #[inline(always)]
    fn lanes(self) -> impl Lanes {
        self.lanes
    }

    #[inline(always)]
    fn between_columns(self, a: &[Words], b: &[Words]) -> Words {
        self.lanes.to_bits(self.scores(
            #[inline(always)]
            |axis| (a[axis], b[axis]),
        ))
    }

    #[inline(always)]
    fn between_rows(self, a: Rows<'_>, b: Rows<'_>) -> Words {
        let (lanes, width) = (self.lanes, self.width());
        let [s0, s1, s2, s3] = self.partial_sums(a, b, 0, width);
        let [s4, s5, s6, s7] = self.partial_sums(a, b, TOGETHER, width);
        lanes.to_bits(lanes.sums([s0, s1, s2, s3, s4, s5, s6, s7]))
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
