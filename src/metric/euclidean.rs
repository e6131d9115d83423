//! The squared Euclidean distance between positions.
//!
//! Every path gives the same bits: axis `j` is added to partial sum `j mod 8`, in order, and the
//! partial sums are combined by [`fold`].

use super::{
    Distance, MAX_DIMS, MAX_NARROW, Rows, Words,
    lanes::{LANES, Lanes, fold, gap, lesser},
    padded,
    sketch::MIN_SKETCHED_WIDTH,
    sketch_width,
    words::TOGETHER,
};

/// Unlike 0, adding -0 changes nothing, so the compiler drops the sums that short points leave
/// unused.
const NOTHING: f32 = -0.0;

/// A kernel for the dimensions from `FEWEST` to `MOST`.
///
/// Which of them it has, and whether they have weights, it finds out by branches that always go the
/// same way. Those cost little, and a kernel for each case would double the build's time.
#[derive(Clone, Copy)]
pub(crate) struct Euclidean<'a, L, const FEWEST: usize, const MOST: usize> {
    pub(super) lanes: L,
    pub(super) dims: usize,
    pub(super) weighted: bool,
    /// An axis's squared gap is cut to its cap, then multiplied by its weight.
    pub(super) caps: &'a [f32],
    pub(super) weights: &'a [f32],
}

/// The kernel for any dimension.
pub(super) type General<'a, L> = Euclidean<'a, L, 1, MAX_DIMS>;

#[inline(always)]
fn array<T: Copy, const N: usize>(items: &[T], start: usize) -> [T; N] {
    *items[start..].first_chunk().expect("rows are padded to whole vectors")
}

impl<L: Lanes> General<'_, L> {
    #[cfg_attr(not(unoptimised), inline(always))]
    fn shared_weighted_score(self, a: &[u32], b: &[u32]) -> f32 {
        self.lanes.run(
            #[inline(always)]
            move || self.pair_score::<true>(a, b),
        )
    }

    #[inline(always)]
    fn shared_nearest<const WEIGHTED: bool>(
        self,
        query: &[u32],
        columns: &[u32],
        stride: usize,
        len: usize,
    ) -> f32 {
        self.lanes.run(
            #[inline(always)]
            move || self.least_score::<WEIGHTED>(query, columns, stride, len),
        )
    }

    #[inline(always)]
    fn shared_row_scores<const WEIGHTED: bool>(self, a: Rows<'_>, b: Rows<'_>) -> Words {
        self.lanes.run(
            #[inline(always)]
            move || self.row_scores::<WEIGHTED>(a, b),
        )
    }
}

impl<'a, L: Lanes, const FEWEST: usize, const MOST: usize> Euclidean<'a, L, FEWEST, MOST> {
    /// Loops of unknown length are slow to compile, and crowd their caller's registers. So the
    /// longest of them are functions that all kernels share.
    #[inline(always)]
    fn general(self) -> General<'a, L> {
        let Self { lanes, dims, weighted, caps, weights } = self;
        Euclidean { lanes, dims, weighted, caps, weights }
    }

    /// What one axis adds to a score.
    #[cfg_attr(not(unoptimised), inline(always))]
    fn term<const WEIGHTED: bool>(self, axis: usize, a: &[u32], b: &[u32]) -> f32 {
        let squared = gap(a[axis], b[axis]) * gap(a[axis], b[axis]);
        if WEIGHTED { lesser(squared, self.caps[axis]) * self.weights[axis] } else { squared }
    }

    /// What the eight axes of one vector add.
    #[cfg_attr(not(unoptimised), inline(always))]
    fn terms<const WEIGHTED: bool>(self, vector: usize, a: &[Words], b: &[Words]) -> L::Floats {
        let (lanes, width) = (self.lanes, self.width());
        let squares = squared_gaps(lanes, a[vector], b[vector]);
        if !WEIGHTED {
            return squares;
        }
        let (caps, weights) =
            (self.caps[..width].as_chunks().0, self.weights[..width].as_chunks().0);
        weigh(lanes, squares, caps[vector], weights[vector])
    }

    #[cfg_attr(not(unoptimised), inline(always))]
    fn pair_score<const WEIGHTED: bool>(self, a: &[u32], b: &[u32]) -> f32 {
        let (lanes, width) = (self.lanes, self.width());
        if const { FEWEST <= 4 } && width <= 4 {
            let term = Self::term::<WEIGHTED>;
            return match width {
                1 => term(self, 0, a, b),
                2 => term(self, 0, a, b) + term(self, 1, a, b),
                _ if WEIGHTED => {
                    (term(self, 0, a, b) + term(self, 2, a, b))
                        + (term(self, 1, a, b) + term(self, 3, a, b))
                }
                _ => lanes.squared_gaps4(array(a, 0), array(b, 0)),
            };
        }
        let (a, b) = (a[..width].as_chunks().0, b[..width].as_chunks().0);
        let mut sums = lanes.load([NOTHING; LANES]);
        for vector in 0..a.len() {
            sums = lanes.add(sums, self.terms::<WEIGHTED>(vector, a, b));
        }
        lanes.sum(sums)
    }

    #[cfg_attr(not(unoptimised), inline(always))]
    fn partial_sums<const WEIGHTED: bool>(
        self,
        a: Rows<'_>,
        b: Rows<'_>,
        first_lane: usize,
    ) -> [L::Floats; TOGETHER] {
        let (lanes, width) = (self.lanes, self.width() / LANES * LANES);
        let (a, b) = (a.together(first_lane, width), b.together(first_lane, width));
        let mut sums = [lanes.load([NOTHING; LANES]); TOGETHER];
        for vector in 0..width / LANES {
            for at in 0..TOGETHER {
                sums[at] = lanes.add(sums[at], self.terms::<WEIGHTED>(vector, a[at], b[at]));
            }
        }
        sums
    }

    #[inline(always)]
    fn row_scores<const WEIGHTED: bool>(self, a: Rows<'_>, b: Rows<'_>) -> Words {
        let [s0, s1, s2, s3] = self.partial_sums::<WEIGHTED>(a, b, 0);
        let [s4, s5, s6, s7] = self.partial_sums::<WEIGHTED>(a, b, TOGETHER);
        self.lanes.to_bits(self.lanes.sums([s0, s1, s2, s3, s4, s5, s6, s7]))
    }

    #[inline(always)]
    fn least_score<const WEIGHTED: bool>(
        self,
        query: &[u32],
        columns: &[u32],
        stride: usize,
        len: usize,
    ) -> f32 {
        let mut least = self.lanes.load([f32::INFINITY; LANES]);
        for vector in 0..len.div_ceil(LANES) {
            // The last vector overlaps the one before it instead of running off the column.
            let slot = (vector * LANES).min(stride - LANES);
            let scores = self.column_scores::<WEIGHTED>(
                self.dims(),
                #[inline(always)]
                |axis| ([query[axis]; LANES], array(columns, axis * stride + slot)),
            );
            least = self.lanes.min(least, scores);
        }
        self.lanes.least(least)
    }

    /// Eight scores, given the two sets of eight coordinates on each of `dims` axes.
    #[inline(always)]
    fn scores(self, dims: usize, coordinates: impl Fn(usize) -> (Words, Words)) -> L::Floats {
        if self.weighted {
            self.column_scores::<true>(dims, coordinates)
        } else {
            self.column_scores::<false>(dims, coordinates)
        }
    }

    #[inline(always)]
    fn column_scores<const WEIGHTED: bool>(
        self,
        dims: usize,
        coordinates: impl Fn(usize) -> (Words, Words),
    ) -> L::Floats {
        let (lanes, most) = (self.lanes, self.most_dims());
        let factors = if WEIGHTED { most } else { 0 };
        let (caps, weights) = (&self.caps[..factors], &self.weights[..factors]);
        let mut sums = [lanes.load([NOTHING; LANES]); LANES];
        for vector in 0..most.div_ceil(LANES) {
            #[expect(clippy::needless_range_loop, reason = "only a plain loop is unrolled")]
            for offset in 0..LANES {
                let axis = vector * LANES + offset;
                if axis < most && axis < dims {
                    let (a, b) = coordinates(axis);
                    let mut terms = squared_gaps(lanes, a, b);
                    if WEIGHTED {
                        terms = weigh(lanes, terms, [caps[axis]; LANES], [weights[axis]; LANES]);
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

#[cfg_attr(not(unoptimised), inline(always))]
fn squared_gaps<L: Lanes>(lanes: L, a: Words, b: Words) -> L::Floats {
    let gaps = lanes.gaps(a, b);
    lanes.mul(gaps, gaps)
}

#[cfg_attr(not(unoptimised), inline(always))]
fn weigh<L: Lanes>(
    lanes: L,
    squares: L::Floats,
    caps: [f32; LANES],
    weights: [f32; LANES],
) -> L::Floats {
    lanes.mul(lanes.min(squares, lanes.load(caps)), lanes.load(weights))
}

impl<L: Lanes, const FEWEST: usize, const MOST: usize> Distance for Euclidean<'_, L, FEWEST, MOST> {
    const NARROW: bool = MOST <= MAX_NARROW;
    const WIDE: bool = FEWEST > MAX_NARROW;
    const SHORT: bool = MOST < LANES;
    const SKETCHED: bool = L::SUIT_SKETCHES && Self::WIDE && padded(MOST) >= MIN_SKETCHED_WIDTH;
    const BOUNDED: bool = MOST < MAX_DIMS;

    /// The bounds change nothing, but tell the compiler which axes are sure to be there.
    #[inline(always)]
    fn dims(self) -> usize {
        self.dims.clamp(FEWEST, MOST)
    }

    #[inline(always)]
    fn most_dims(self) -> usize {
        if const { padded(FEWEST) == padded(MOST) } { MOST } else { self.dims() }
    }

    #[inline(always)]
    fn sketch_width(self) -> usize {
        sketch_width(if const { sketch_width(FEWEST) == sketch_width(MOST) } {
            MOST
        } else {
            self.dims()
        })
    }

    #[inline(always)]
    fn is_weighted(self) -> bool {
        self.weighted
    }

    #[cfg_attr(not(unoptimised), inline(always))]
    fn between(self, a: &[u32], b: &[u32]) -> f32 {
        match self.weighted {
            true if const { Self::NARROW } => self.pair_score::<true>(a, b),
            true => self.general().shared_weighted_score(a, b),
            false => self.pair_score::<false>(a, b),
        }
    }

    #[cfg_attr(not(unoptimised), inline(always))]
    fn nearest(self, query: &[u32], columns: &[u32], stride: usize, len: usize) -> f32 {
        match self.weighted {
            true if const { Self::NARROW } => self.least_score::<true>(query, columns, stride, len),
            false if const { Self::NARROW } => {
                self.least_score::<false>(query, columns, stride, len)
            }
            true => self.general().shared_nearest::<true>(query, columns, stride, len),
            false => self.general().shared_nearest::<false>(query, columns, stride, len),
        }
    }

    #[inline(always)]
    fn first_scores(self, query: &[u32], columns: &[u32], stride: usize) -> Words {
        self.lanes.to_bits(self.scores(
            self.dims(),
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
            self.most_dims(),
            #[inline(always)]
            |axis| (a[axis], b[axis]),
        ))
    }

    #[cfg_attr(not(unoptimised), inline(always))]
    fn between_rows(self, a: Rows<'_>, b: Rows<'_>) -> Words {
        if const { Self::BOUNDED } {
            if self.weighted {
                self.row_scores::<true>(a, b)
            } else {
                self.row_scores::<false>(a, b)
            }
        } else if self.weighted {
            self.general().shared_row_scores::<true>(a, b)
        } else {
            self.general().shared_row_scores::<false>(a, b)
        }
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
