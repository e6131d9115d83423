//! Distances between positions, and the choice of the fastest kernel for this CPU and dimension.
//!
//! Kernels return a **score**: a float that is never negative and grows with the distance. For
//! positions it is the squared distance, which needs no square root.

#[cfg(target_arch = "x86_64")]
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

use euclidean::{ANY, ANY_WIDE, Euclidean};
use lanes::Portable;
pub(crate) use lanes::{Columns, LANES, Lanes, lesser};
pub(crate) use sketch::{Estimates, MIN_SKETCHED_WIDTH, Sketcher, sketch_width};
pub(crate) use words::{CacheLine, LANE_NUMBERS, LINE_WORDS, Rows, Words};

pub(crate) use crate::domain::padded;
use crate::{Result, domain::Scale, memory};

/// The greatest dimension that has a kernel of its own.
pub(crate) const MAX_NARROW: usize = 10;

pub(crate) trait Distance: Copy {
    /// Whether the dimension is a compile-time constant, up to [`MAX_NARROW`]. Such a kernel gives
    /// each lane of a vector a point.
    const NARROW: bool = false;
    /// Whether the dimension is known to be above that. Such a kernel gives each lane an axis.
    const WIDE: bool = false;
    /// Whether some axes are categorical or weigh less than others.
    const WEIGHTED: bool = false;
    /// Whether it is either, and not the general kernel.
    const IN_LANES: bool = Self::NARROW || Self::WIDE;

    fn dims(self) -> usize;

    /// The words of a padded point.
    #[inline(always)]
    fn width(self) -> usize {
        padded(self.dims())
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
    #[cfg(target_arch = "x86_64")]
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

impl Metric {
    pub fn new(
        scales: impl Iterator<Item = Scale> + Clone,
        options: MetricOptions,
    ) -> Result<Self> {
        let dims = scales.clone().count();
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
            #[cfg(target_arch = "x86_64")]
            avx2: avx2::Avx2::detect().filter(|_| !options.portable),
        })
    }

    pub fn dims(&self) -> usize {
        self.dims
    }

    fn has_wide_vectors(&self) -> bool {
        #[cfg(target_arch = "x86_64")]
        return self.avx2.is_some();
        #[cfg(not(target_arch = "x86_64"))]
        false
    }

    /// Runs `task` with a narrow or a wide kernel. That compiles it 36 times, which only the search
    /// of a VP-tree repays.
    #[inline(always)]
    pub fn run_in_lanes<T: Task>(&self, task: T) -> T::Output {
        match (self.dims <= MAX_NARROW, self.weighted) {
            (true, false) => self.run_narrow::<T, false>(task),
            (true, true) => self.run_narrow::<T, true>(task),
            (false, false) => self.run_wide::<T, false>(task),
            (false, true) => self.run_wide::<T, true>(task),
        }
    }

    /// Runs `task` with a narrow kernel if the axes are few and weigh the same.
    #[inline(always)]
    pub fn run<T: Task>(&self, task: T) -> T::Output {
        if self.dims <= MAX_NARROW && !self.weighted {
            self.run_narrow::<T, false>(task)
        } else {
            self.run_general(task)
        }
    }

    #[inline(always)]
    pub fn run_general<T: Task>(&self, task: T) -> T::Output {
        if self.weighted {
            self.run_with::<T, ANY, true>(task)
        } else {
            self.run_with::<T, ANY, false>(task)
        }
    }

    #[inline(always)]
    fn run_wide<T: Task, const WEIGHTED: bool>(&self, task: T) -> T::Output {
        match padded(self.dims) {
            16 => self.run_with::<T, 16, WEIGHTED>(task),
            24 => self.run_with::<T, 24, WEIGHTED>(task),
            32 => self.run_with::<T, 32, WEIGHTED>(task),
            40 => self.run_with::<T, 40, WEIGHTED>(task),
            48 => self.run_with::<T, 48, WEIGHTED>(task),
            56 => self.run_with::<T, 56, WEIGHTED>(task),
            64 => self.run_with::<T, 64, WEIGHTED>(task),
            _ => self.run_with::<T, ANY_WIDE, WEIGHTED>(task),
        }
    }

    #[inline(always)]
    fn run_narrow<T: Task, const WEIGHTED: bool>(&self, task: T) -> T::Output {
        match self.dims {
            1 => self.run_with::<T, 1, WEIGHTED>(task),
            2 => self.run_with::<T, 2, WEIGHTED>(task),
            3 => self.run_with::<T, 3, WEIGHTED>(task),
            4 => self.run_with::<T, 4, WEIGHTED>(task),
            5 => self.run_with::<T, 5, WEIGHTED>(task),
            6 => self.run_with::<T, 6, WEIGHTED>(task),
            7 => self.run_with::<T, 7, WEIGHTED>(task),
            8 => self.run_with::<T, 8, WEIGHTED>(task),
            9 => self.run_with::<T, 9, WEIGHTED>(task),
            _ => self.run_with::<T, MAX_NARROW, WEIGHTED>(task),
        }
    }

    #[inline(always)]
    fn run_with<T: Task, const DIMS: usize, const WEIGHTED: bool>(&self, task: T) -> T::Output {
        #[inline(never)]
        fn out_of_line<T: Task>(task: T, distance: impl Distance) -> T::Output {
            task.run(distance)
        }

        #[cfg(target_arch = "x86_64")]
        return match self.avx2 {
            Some(avx2) => avx2.run(task, self.kernel::<_, DIMS, WEIGHTED>(avx2)),
            // So few of these CPUs lack AVX2 that more kernels would not repay their build time.
            // Every other architecture has them all, and the unit tests some of each kind.
            None => {
                if const {
                    DIMS <= 2 && !WEIGHTED
                        || cfg!(test) && (DIMS <= MAX_NARROW || DIMS == 16 || DIMS == ANY_WIDE)
                } {
                    out_of_line(task, self.kernel::<_, DIMS, WEIGHTED>(Portable))
                } else {
                    out_of_line(task, self.kernel::<_, ANY, WEIGHTED>(Portable))
                }
            }
        };
        #[cfg(not(target_arch = "x86_64"))]
        out_of_line(task, self.kernel::<_, DIMS, WEIGHTED>(Portable))
    }

    #[inline(always)]
    fn kernel<L: Lanes, const DIMS: usize, const WEIGHTED: bool>(
        &self,
        lanes: L,
    ) -> Euclidean<'_, L, DIMS, WEIGHTED> {
        Euclidean { lanes, dims: self.dims, caps: &self.caps, weights: &self.weights }
    }
}
