//! Distances between positions, and the choice of the fastest kernel for this CPU and dimension.
//!
//! Kernels return a **score**: a float that is never negative and grows with the distance. For
//! positions it is the squared distance, which needs no square root.

#[cfg(all(target_arch = "x86_64", not(unoptimised)))]
#[allow(unsafe_code)]
mod avx2;
pub(crate) mod callback;
mod dispatched;
mod euclidean;
mod lanes;
#[cfg(test)]
mod portable_tests;
mod sketch;
#[allow(unsafe_code)]
mod words;

use euclidean::Euclidean;
use lanes::Portable;
pub(crate) use lanes::{Columns, LANES, Lanes, lesser};
pub(crate) use sketch::{Estimates, Sketcher, sketch_width};
pub(crate) use words::{CacheLine, LANE_NUMBERS, LINE_WORDS, Rows, Words};

pub(crate) use crate::domain::padded;
use crate::{Result, domain::Scale, memory};

/// The greatest dimension of a narrow kernel.
pub(crate) const MAX_NARROW: usize = 10;
/// More axes than any domain has.
const MAX_DIMS: usize = 1 << 16;

/// A build has narrow and wide kernels for one kind of lanes, and otherwise only the general kernel.
/// So few x86-64 CPUs lack AVX2 that portable ones would not repay their build time there, but the
/// unit tests take those, for other machines' sake. Without optimisation no kernel would gain.
const TUNED_FOR_AVX2: bool = cfg!(all(target_arch = "x86_64", not(test)));
const TUNED_FOR_PORTABLE: bool = !TUNED_FOR_AVX2 && !cfg!(unoptimised);

pub(crate) trait Distance: Copy {
    /// Whether the dimension is known to be up to [`MAX_NARROW`]. A tree's leaves are then columns.
    const NARROW: bool = false;
    /// Whether it is known to be above that. A tree's leaves then refer to rows.
    const WIDE: bool = false;
    /// Whether it is either, and not the general kernel.
    const IN_LANES: bool = Self::NARROW || Self::WIDE;
    /// Whether a point is known to be shorter than a vector. Eight pairs of such points are measured
    /// as columns, and of longer ones as rows.
    const SHORT: bool = false;
    /// Whether the points may have sketches.
    const SKETCHED: bool = false;
    /// Whether the dimension is known to be small enough for loops over it to be unrolled.
    const BOUNDED: bool = false;

    fn dims(self) -> usize;

    /// At least the dimension, within the same padded width. It is a constant if that width is.
    #[inline(always)]
    fn most_dims(self) -> usize {
        self.dims()
    }

    /// Whether some axes are categorical or weigh less than others.
    fn is_weighted(self) -> bool {
        unreachable!("the points are not positions")
    }

    /// The words of a padded point.
    #[inline(always)]
    fn width(self) -> usize {
        padded(self.most_dims())
    }

    /// The words of a point's sketch.
    fn sketch_width(self) -> usize {
        unreachable!("the points are not positions")
    }

    /// The score between two padded points.
    fn between(self, a: &[u32], b: &[u32]) -> f32;

    /// The least score from `query` to the first `len` points of a block stored axis by axis, with
    /// `stride ≥ LANES` slots an axis. Unused slots must repeat a point of the block.
    fn nearest(self, query: &[u32], columns: &[u32], stride: usize, len: usize) -> f32;

    /// The vector operations that this kernel runs on.
    #[inline(always)]
    fn lanes(self) -> impl Lanes {
        Portable
    }

    /// The bits of the scores from `query` to the first eight slots of such a block.
    fn first_scores(self, _query: &[u32], _columns: &[u32], _stride: usize) -> Words {
        unreachable!("the points are not positions")
    }

    /// The bits of the scores between eight pairs of points, stored axis by axis.
    fn between_columns(self, _a: &[Words], _b: &[Words]) -> Words {
        unreachable!("the points are not positions")
    }

    /// The same for points stored in rows of whole vectors.
    fn between_rows(self, _a: Rows<'_>, _b: Rows<'_>) -> Words {
        unreachable!("the points are not positions")
    }

    /// The distance that a score stands for.
    fn length(score: f32) -> f64;

    /// The score nearest to a distance.
    fn score(length: f64) -> f32;
}

/// A piece of work that is compiled once for each kernel. `run`, and all that it calls with the
/// kernel, must be `#[inline(always)]` to be compiled with the kernel's instructions.
pub(crate) trait Task {
    type Output;

    fn run<D: Distance>(self, distance: D) -> Self::Output;
}

/// A difference of category counts as the largest gap on any other axis: (2^31)².
const CATEGORY_WEIGHT: f32 = (1u64 << 62) as f32;
/// Keeps the scores of a very narrow axis clear of the subnormal floats, which are slow.
const MIN_WEIGHT: f32 = 1e-30;

pub(crate) struct Metric {
    dims: usize,
    caps: Vec<f32>,
    weights: Vec<f32>,
    weighted: bool,
    /// Whether gaps do not wrap around, and two categories always differ in their top 16 bits.
    top_bits_suffice: bool,
    #[cfg(all(target_arch = "x86_64", not(unoptimised)))]
    avx2: Option<avx2::Avx2>,
}

/// How to measure.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub(crate) struct MetricOptions {
    /// Whether to weigh each axis by its width.
    pub raw: bool,
    pub wrap_around: bool,
    /// Whether to leave the CPU's wider vectors unused.
    pub portable: bool,
}

/// Runs a task with the kernel for the first range that has the metric's dimension. The last kernel
/// serves all from its dimension on.
macro_rules! choose_kernel {
    ($metric:ident, $task:ident, $($fewest:literal..=$most:literal,)+ else $rest:literal) => {
        match $metric.dims {
            $($fewest..=$most => $metric.run_with::<_, $fewest, $most>($task),)+
            _ => $metric.run_with::<_, $rest, MAX_DIMS>($task),
        }
    };
}

impl Metric {
    pub fn new(
        scales: impl Iterator<Item = Scale> + Clone,
        options: MetricOptions,
    ) -> Result<Self> {
        let dims = scales.clone().count();
        assert!((1..=MAX_DIMS).contains(&dims), "no kernel has {dims} dimensions");
        let widest = scales.clone().map(|scale| scale.half_width).fold(f64::MIN_POSITIVE, f64::max);
        let top_bits_suffice = !options.wrap_around
            && scales.clone().all(|scale| !scale.categorical || scale.levels <= 1 << 16);
        let mut caps = memory::filled(f32::INFINITY, padded(dims))?;
        let mut weights = memory::filled(1.0, padded(dims))?;
        for ((scale, cap), weight) in scales.zip(&mut caps).zip(&mut weights) {
            if options.raw {
                let relative = scale.half_width / widest;
                *weight = ((relative * relative) as f32).max(MIN_WEIGHT);
            }
            if scale.categorical {
                *cap = 1.0;
                // Wrapped positions are twice as large, and so is a raw unit among them.
                let doubled = options.raw && options.wrap_around;
                *weight *= CATEGORY_WEIGHT * if doubled { 4.0 } else { 1.0 };
            }
        }
        let weighted =
            caps.iter().any(|cap| cap.is_finite()) || weights.iter().any(|&weight| weight != 1.0);
        Ok(Self {
            dims,
            caps,
            weights,
            weighted,
            top_bits_suffice,
            #[cfg(all(target_arch = "x86_64", not(unoptimised)))]
            avx2: avx2::Avx2::detect().filter(|_| !options.portable),
        })
    }

    pub fn dims(&self) -> usize {
        self.dims
    }

    /// Runs `task` with a narrow kernel if the axes are few, and else with the general one.
    #[inline(always)]
    pub fn run<T: Task>(&self, task: T) -> T::Output {
        choose_kernel!(self, task, 1..=1, 2..=2, 3..=4, 5..=8, 9..=10, else 1)
    }

    /// Runs `task` with a narrow or a wide kernel. Each has one width of its points or their sketches.
    #[inline(always)]
    pub fn run_in_lanes<T: Task>(&self, task: T) -> T::Output {
        choose_kernel!(self, task, 1..=1, 2..=2, 3..=4, 5..=8, 9..=10, 11..=16, 17..=24, 25..=32, 33..=48, 49..=64, else 65)
    }

    /// The same, but each narrow kernel has one dimension. Only a short, hot loop repays that.
    #[inline(always)]
    pub fn run_fitted<T: Task>(&self, task: T) -> T::Output {
        choose_kernel!(
            self, task, 1..=1, 2..=2, 3..=3, 4..=4, 5..=5, 6..=6, 7..=7, 8..=8, 9..=9, 10..=10,
            11..=16, 17..=24, 25..=32, 33..=48, 49..=64, else 65
        )
    }

    #[inline(always)]
    pub fn run_general<T: Task>(&self, task: T) -> T::Output {
        self.run_with::<T, 1, MAX_DIMS>(task)
    }

    #[inline(always)]
    fn run_with<T: Task, const FEWEST: usize, const MOST: usize>(&self, task: T) -> T::Output {
        #[cfg(all(target_arch = "x86_64", not(unoptimised)))]
        if let Some(avx2) = self.avx2 {
            return if TUNED_FOR_AVX2 {
                self.run_on::<T, _, FEWEST, MOST>(avx2, task)
            } else {
                self.run_on::<T, _, 1, MAX_DIMS>(avx2, task)
            };
        }
        if TUNED_FOR_PORTABLE {
            self.run_on::<T, _, FEWEST, MOST>(Portable, task)
        } else {
            self.run_on::<T, _, 1, MAX_DIMS>(Portable, task)
        }
    }

    #[inline(always)]
    fn run_on<T: Task, L: Lanes, const FEWEST: usize, const MOST: usize>(
        &self,
        lanes: L,
        task: T,
    ) -> T::Output {
        lanes.run(
            #[inline(always)]
            move || task.run(self.kernel::<L, FEWEST, MOST>(lanes)),
        )
    }

    #[inline(always)]
    fn kernel<L: Lanes, const FEWEST: usize, const MOST: usize>(
        &self,
        lanes: L,
    ) -> Euclidean<'_, L, FEWEST, MOST> {
        let Self { dims, weighted, ref caps, ref weights, .. } = *self;
        Euclidean { lanes, dims, weighted, caps, weights }
    }
}
