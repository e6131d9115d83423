//! Sketches: positions cut down to 16 bits an axis, whose distances cost under half as much.
//!
//! A sketch's distance is within a known margin of the true one. That decides most comparisons, and
//! the rest are made again exactly, so no choice depends on a sketch.

use super::{Distance, LANES, Lanes, Metric, Rows, Task, Words, padded, words::TOGETHER};
use crate::{Result, memory};

/// Shorter positions are no slower to measure exactly.
pub(super) const MIN_SKETCHED_WIDTH: usize = 40;
/// A unit of a sketch, in those of a position. Gaps are then under 2^14 ...
const UNIT: f32 = (1 << 17) as f32;
const MAX_GAP: u32 = (1 << 14) - 1;
/// ... and the squares of this many vectors of them add up within an `i32`.
const VECTORS_A_SUM: usize = 4;
/// The most units by which a gap is wrong: 1 for cutting bits off, ¾ more for rounding a weight,
/// and ¼ that covers all the rounding of floats.
const PLAIN_ERROR: f32 = 1.25;
const WEIGHTED_ERROR: f32 = 2.0;

/// The words of a sketch. Each vector of it holds two of the position, in its low and high halves.
#[inline(always)]
pub(crate) const fn sketch_width(width: usize) -> usize {
    width.div_ceil(2 * LANES) * LANES
}

pub(crate) struct Sketcher {
    /// For each axis, what its top 16 bits are multiplied by, over 2^16.
    factors: Vec<u32>,
    /// Laid out as a sketch: the mask of the categorical axes, and the gap between two categories.
    categories: Vec<[Words; 2]>,
    /// The most by which a distance is wrong.
    margin: f32,
    weighted: bool,
}

/// Bounds on eight scores, as bits.
pub(crate) struct Estimates {
    pub low: Words,
    pub high: Words,
}

struct ReadsSketches;

impl Task for ReadsSketches {
    type Output = bool;

    #[inline(always)]
    fn run<D: Distance>(self, _: D) -> bool {
        D::SKETCHED
    }
}

impl Sketcher {
    /// A sketcher for `metric`, if sketches can serve it and have been seen to pay on its kind of CPU.
    pub fn new(metric: &Metric) -> Result<Option<Self>> {
        let serves = metric.top_bits_suffice && metric.run_in_lanes(ReadsSketches);
        serves.then(|| Self::for_any_cpu(metric)).transpose()
    }

    fn for_any_cpu(metric: &Metric) -> Result<Self> {
        let width = padded(metric.dims);
        let mut factors = memory::filled(0, 2 * sketch_width(width))?;
        let mut categories = memory::filled([[0; LANES]; 2], sketch_width(width) / LANES)?;
        for (axis, (cap, &weight)) in metric.caps.iter().zip(&metric.weights).enumerate() {
            let root = f64::from(weight).sqrt();
            if cap.is_infinite() {
                factors[axis] = (root * f64::from(MAX_GAP + 1)).round() as u32;
                continue;
            }
            let gap = ((root / f64::from(UNIT)).round() as u32).min(MAX_GAP);
            let ([mask, gaps], shift) =
                (&mut categories[axis / (2 * LANES)], axis / LANES % 2 * 16);
            factors[axis] = 1 << 16;
            mask[axis % LANES] |= 0xFFFF << shift;
            gaps[axis % LANES] |= gap << shift;
        }
        let error = if metric.weighted { WEIGHTED_ERROR } else { PLAIN_ERROR };
        Ok(Self {
            factors,
            categories,
            weighted: metric.weighted,
            margin: error * UNIT * (metric.dims as f32).sqrt(),
        })
    }

    /// Writes the sketch of a padded position.
    #[inline(always)]
    pub fn sketch(&self, position: &[u32], sketch: &mut [u32]) {
        let (vectors, factors) =
            (position.as_chunks::<LANES>().0, self.factors.as_chunks::<LANES>().0);
        let factors = &factors[..vectors.len()];
        if self.weighted {
            pack(
                vectors,
                sketch,
                #[inline(always)]
                |word, vector, lane| (word >> 15).wrapping_mul(factors[vector][lane]) >> 16,
            );
        } else {
            pack(
                vectors,
                sketch,
                #[inline(always)]
                |word, _, _| word >> 17,
            );
        }
    }

    /// The bits of the squared distances between eight pairs of sketches.
    #[inline(always)]
    pub fn between<D: Distance>(&self, distance: D, a: Rows<'_>, b: Rows<'_>) -> Words {
        let (lanes, width) = (distance.lanes(), distance.sketch_width());
        match distance.is_weighted() {
            true if const { D::BOUNDED } => self.squares::<_, true>(lanes, a, b, width),
            false if const { D::BOUNDED } => self.squares::<_, false>(lanes, a, b, width),
            true => self.shared_squares::<_, true>(lanes, a, b, width),
            false => self.shared_squares::<_, false>(lanes, a, b, width),
        }
    }

    /// Bounds the scores between positions, given what [`Sketcher::between`] gives for their sketches.
    #[inline(always)]
    pub fn estimate(&self, lanes: impl Lanes, squares: Words) -> Estimates {
        let lengths = lanes
            .mul(lanes.sqrt(lanes.load(bytemuck::must_cast(squares))), lanes.load([UNIT; LANES]));
        let longest = lanes.add(lengths, lanes.load([self.margin; LANES]));
        let shortest = lanes.add(lengths, lanes.load([-self.margin; LANES]));
        let low = lanes.select(
            lanes.to_bits(shortest),
            [0; LANES],
            lanes.to_bits(lanes.mul(shortest, shortest)),
        );
        Estimates { low, high: lanes.to_bits(lanes.mul(longest, longest)) }
    }

    /// The upper estimate for one squared distance between sketches.
    #[inline(always)]
    pub fn high_for(&self, square: f32) -> f32 {
        let longest = square.sqrt() * UNIT + self.margin;
        longest * longest
    }

    /// The least score that can have `high` as its upper estimate. Both are bits.
    #[inline]
    pub fn low_for(&self, high: u32) -> u32 {
        (f32::from_bits(high).sqrt() - 2.0 * self.margin).max(0.0).powi(2).to_bits()
    }

    /// A loop of unknown length, which the kernels therefore share.
    #[inline(always)]
    fn shared_squares<L: Lanes, const WEIGHTED: bool>(
        &self,
        lanes: L,
        a: Rows<'_>,
        b: Rows<'_>,
        width: usize,
    ) -> Words {
        lanes.run(
            #[inline(always)]
            move || self.squares::<L, WEIGHTED>(lanes, a, b, width),
        )
    }

    #[inline(always)]
    fn squares<L: Lanes, const WEIGHTED: bool>(
        &self,
        lanes: L,
        a: Rows<'_>,
        b: Rows<'_>,
        width: usize,
    ) -> Words {
        let [s0, s1, s2, s3] = self.partial_sums::<L, WEIGHTED>(lanes, a, b, 0, width);
        let [s4, s5, s6, s7] = self.partial_sums::<L, WEIGHTED>(lanes, a, b, TOGETHER, width);
        lanes.to_bits(lanes.sums([s0, s1, s2, s3, s4, s5, s6, s7]))
    }

    #[inline(always)]
    fn partial_sums<L: Lanes, const WEIGHTED: bool>(
        &self,
        lanes: L,
        a: Rows<'_>,
        b: Rows<'_>,
        first_lane: usize,
        width: usize,
    ) -> [L::Floats; TOGETHER] {
        let (a, b) = (a.together(first_lane, width), b.together(first_lane, width));
        let mut sums = self.part::<L, WEIGHTED>(lanes, a, b, 0);
        let mut first = VECTORS_A_SUM;
        while first < width / LANES {
            let part = self.part::<L, WEIGHTED>(lanes, a, b, first);
            for at in 0..TOGETHER {
                sums[at] = lanes.add(sums[at], part[at]);
            }
            first += VECTORS_A_SUM;
        }
        sums
    }

    /// What up to [`VECTORS_A_SUM`] vectors add, from `first` on.
    #[inline(always)]
    fn part<L: Lanes, const WEIGHTED: bool>(
        &self,
        lanes: L,
        a: [&[Words]; TOGETHER],
        b: [&[Words]; TOGETHER],
        first: usize,
    ) -> [L::Floats; TOGETHER] {
        let (vectors, mut squares) = (a[0].len(), [[0; LANES]; TOGETHER]);
        for vector in first..vectors.min(first + VECTORS_A_SUM) {
            let categories = if WEIGHTED { Some(self.categories[..vectors][vector]) } else { None };
            for at in 0..TOGETHER {
                squares[at] =
                    lanes.add_squared_halves(squares[at], a[at][vector], b[at][vector], categories);
            }
        }
        let [s0, s1, s2, s3] = squares;
        let zero = [0; LANES];
        [lanes.gaps(s0, zero), lanes.gaps(s1, zero), lanes.gaps(s2, zero), lanes.gaps(s3, zero)]
    }
}

#[inline(always)]
fn pack(vectors: &[Words], sketch: &mut [u32], shorten: impl Fn(u32, usize, usize) -> u32) {
    let (pairs, odd) = vectors.as_chunks::<2>();
    let (of_pairs, of_odd) = sketch.as_chunks_mut::<LANES>().0.split_at_mut(pairs.len());
    for (at, (words, [low, high])) in of_pairs.iter_mut().zip(pairs).enumerate() {
        let mut packed = [0; LANES];
        for lane in 0..LANES {
            packed[lane] =
                shorten(low[lane], 2 * at, lane) | shorten(high[lane], 2 * at + 1, lane) << 16;
        }
        *words = packed;
    }
    if let [low] = odd {
        let mut packed = [0; LANES];
        for lane in 0..LANES {
            packed[lane] = shorten(low[lane], 2 * pairs.len(), lane);
        }
        of_odd[0] = packed;
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::{domain::Scale, metric::MetricOptions, random::SplitMix};

    /// Checks one pair of positions, and returns how far apart the two estimates' lengths are.
    struct Check<'a>(&'a Sketcher, [&'a [u32]; 2]);

    impl Task for Check<'_> {
        type Output = f64;

        fn run<D: Distance>(self, distance: D) -> f64 {
            let (Self(sketcher, [a, b]), width) = (self, sketch_width(distance.width()));
            let [of_a, of_b] = [a, b].map(|position| {
                let mut sketch = vec![0; width];
                sketcher.sketch(position, &mut sketch);
                sketch
            });
            let squares = sketcher.between(
                distance,
                Rows::first(&of_a, 0, width),
                Rows::first(&of_b, 0, width),
            );
            let Estimates { low: [low, ..], high: [high, ..] } =
                sketcher.estimate(distance.lanes(), squares);
            let score = distance.between(a, b).to_bits();
            assert!(
                low <= score && score < high && sketcher.low_for(high) <= score,
                "{a:?} and {b:?}"
            );
            assert_eq!(sketcher.high_for(f32::from_bits(squares[0])).to_bits(), high);
            D::length(f32::from_bits(high)) - D::length(f32::from_bits(low))
        }
    }

    /// The worst cases are coordinates at either end of what is cut off, all wrong the same way.
    #[test]
    fn a_score_lies_between_its_estimates() {
        let mut random = SplitMix(0);
        for case in 0..3000 {
            let (dims, kind) = (random.pick(&[33, 40, 47, 64, 65, 130, 1024]), case % 4);
            let scales: Vec<_> = (0..dims)
                .map(|_| match kind >= 2 && random.chance(0.5) {
                    true => Scale {
                        half_width: 0.5,
                        categorical: true,
                        levels: random.pick(&[2, 3, 1000, 1 << 16]),
                    },
                    false => {
                        Scale { half_width: random.log_uniform(0.01, 0.7), ..Scale::UNIT_INTERVAL }
                    }
                })
                .collect();
            let options = MetricOptions { raw: kind % 2 == 1, ..MetricOptions::default() };
            let metric = Metric::new(scales.iter().copied(), options).unwrap();
            let sketcher = Sketcher::for_any_cpu(&metric).unwrap();
            let (style, mut pair) =
                (random.below(4), [vec![0; padded(dims)], vec![0; padded(dims)]]);
            for (axis, scale) in scales.iter().enumerate() {
                let (top, step) = (scale.levels as u32 - 1, ((1 << 31) / scale.levels) as u32);
                let [x, y] = [0; 2].map(|_| random.below(top as usize + 1) as u32);
                let cut = if scale.categorical { 0 } else { (1 << 17) - 1 };
                let levels =
                    [[x, y], [0, top], [x.min(y) | cut, x.max(y) & !cut], [x, x.saturating_sub(1)]];
                [pair[0][axis], pair[1][axis]] = levels[style].map(|level| level * step);
            }
            let check = || Check(&sketcher, [&pair[0], &pair[1]]);
            let portable =
                Metric::new(scales.iter().copied(), MetricOptions { portable: true, ..options })
                    .unwrap();
            let span = metric.run_general(check());
            assert_eq!(span, portable.run_general(check()));
            assert!(span < 2.1 * f64::from(sketcher.margin));
        }
    }
}
