//! The kernels' operations in AVX2.

use std::arch::x86_64::*;

use bytemuck::cast;

use super::{
    Distance, Task,
    lanes::{LANES, Lanes},
};

/// Proof that this CPU has AVX2: only [`Avx2::detect`] makes one.
#[derive(Clone, Copy)]
pub(crate) struct Avx2(());

impl Avx2 {
    pub fn detect() -> Option<Self> {
        is_x86_feature_detected!("avx2").then_some(Self(()))
    }

    /// Runs `task` in a function that may use AVX2 throughout.
    #[inline(always)]
    pub fn run<T: Task>(self, task: T, distance: impl Distance) -> T::Output {
        #[target_feature(enable = "avx2")]
        fn enabled<T: Task>(task: T, distance: impl Distance) -> T::Output {
            task.run(distance)
        }
        // SAFETY: `self` proves that the CPU has AVX2.
        unsafe { enabled(task, distance) }
    }

    #[inline(always)]
    fn sum4(self, a: __m128) -> f32 {
        // SAFETY: `self` proves that the CPU has AVX2.
        unsafe {
            let pairs = _mm_add_ps(a, _mm_movehl_ps(a, a));
            _mm_cvtss_f32(_mm_add_ss(pairs, _mm_movehdup_ps(pairs)))
        }
    }
}

impl Lanes for Avx2 {
    type Floats = __m256;

    #[inline(always)]
    fn load(self, floats: [f32; LANES]) -> __m256 {
        cast(floats)
    }

    #[inline(always)]
    fn gaps(self, a: [u32; LANES], b: [u32; LANES]) -> __m256 {
        // SAFETY: `self` proves that the CPU has AVX2.
        unsafe { _mm256_cvtepi32_ps(_mm256_sub_epi32(cast(a), cast(b))) }
    }

    #[inline(always)]
    fn add(self, a: __m256, b: __m256) -> __m256 {
        // SAFETY: `self` proves that the CPU has AVX2.
        unsafe { _mm256_add_ps(a, b) }
    }

    #[inline(always)]
    fn mul(self, a: __m256, b: __m256) -> __m256 {
        // SAFETY: `self` proves that the CPU has AVX2.
        unsafe { _mm256_mul_ps(a, b) }
    }

    #[inline(always)]
    fn min(self, a: __m256, b: __m256) -> __m256 {
        // SAFETY: `self` proves that the CPU has AVX2.
        unsafe { _mm256_min_ps(a, b) }
    }

    #[inline(always)]
    fn sum(self, a: __m256) -> f32 {
        // SAFETY: `self` proves that the CPU has AVX2.
        self.sum4(unsafe { _mm_add_ps(_mm256_castps256_ps128(a), _mm256_extractf128_ps::<1>(a)) })
    }

    #[inline(always)]
    fn least(self, a: __m256) -> f32 {
        // SAFETY: `self` proves that the CPU has AVX2.
        unsafe {
            let half = _mm_min_ps(_mm256_castps256_ps128(a), _mm256_extractf128_ps::<1>(a));
            let pairs = _mm_min_ps(half, _mm_movehl_ps(half, half));
            _mm_cvtss_f32(_mm_min_ss(pairs, _mm_movehdup_ps(pairs)))
        }
    }

    #[inline(always)]
    fn squared_gaps4(self, a: [u32; 4], b: [u32; 4]) -> f32 {
        // SAFETY: `self` proves that the CPU has AVX2.
        self.sum4(unsafe {
            let gaps = _mm_cvtepi32_ps(_mm_sub_epi32(cast(a), cast(b)));
            _mm_mul_ps(gaps, gaps)
        })
    }
}
