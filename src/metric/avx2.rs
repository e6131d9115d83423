//! The kernels' operations in AVX2.

use std::arch::x86_64::*;

use bytemuck::cast;

use super::{
    Distance, Task,
    lanes::{Columns, LANES, LANES_OF, Lanes, MAX_GATHERED, Words, last_row},
};

/// Proof that this CPU has AVX2, and the bit counting that comes with it:
/// only [`Avx2::detect`] makes one.
#[derive(Clone, Copy)]
pub(crate) struct Avx2(());

impl Avx2 {
    pub fn detect() -> Option<Self> {
        let bit_counting = is_x86_feature_detected!("bmi1") && is_x86_feature_detected!("popcnt");
        (bit_counting && is_x86_feature_detected!("avx2")).then_some(Self(()))
    }

    /// Runs `task` in a function that may use AVX2 throughout.
    #[inline(always)]
    pub fn run<T: Task>(self, task: T, distance: impl Distance) -> T::Output {
        #[target_feature(enable = "avx2,bmi1,popcnt")]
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

    #[inline(always)]
    fn to_bits(self, a: __m256) -> Words {
        cast(a)
    }

    #[inline(always)]
    fn greater(self, a: Words, b: Words) -> Words {
        // SAFETY: `self` proves that the CPU has AVX2.
        cast(unsafe { _mm256_cmpgt_epi32(cast(a), cast(b)) })
    }

    #[inline(always)]
    fn equal(self, a: Words, b: Words) -> Words {
        // SAFETY: `self` proves that the CPU has AVX2.
        cast(unsafe { _mm256_cmpeq_epi32(cast(a), cast(b)) })
    }

    #[inline(always)]
    fn select(self, mask: Words, if_set: Words, if_clear: Words) -> Words {
        // SAFETY: `self` proves that the CPU has AVX2.
        cast(unsafe { _mm256_blendv_ps(cast(if_clear), cast(if_set), cast(mask)) })
    }

    #[inline(always)]
    fn update(self, words: &mut Words, keep: Words, others: Words) {
        #[derive(Clone, Copy)]
        #[repr(C, packed)]
        struct Unaligned(__m256i);

        // SAFETY: the reference is valid and of the same size. The read is forced because the
        // compiler would otherwise make a masked store, which is very slow on AMD's CPUs.
        let old = unsafe { (&raw const *words).cast::<Unaligned>().read_volatile().0 };
        *words = self.select(keep, cast(old), others);
    }

    #[inline(always)]
    fn and(self, a: Words, b: Words) -> Words {
        // SAFETY: `self` proves that the CPU has AVX2.
        cast(unsafe { _mm256_and_si256(cast(a), cast(b)) })
    }

    #[inline(always)]
    fn compress(self, words: Words, wanted: u8) -> Words {
        let lanes = cast([LANES_OF[usize::from(wanted)], [0; LANES]]);
        // SAFETY: `self` proves that the CPU has AVX2.
        self.pick(words, cast(unsafe { _mm256_cvtepu8_epi32(lanes) }))
    }

    #[inline(always)]
    fn pick(self, words: Words, numbers: Words) -> Words {
        // SAFETY: `self` proves that the CPU has AVX2.
        cast(unsafe { _mm256_permutevar8x32_epi32(cast(words), cast(numbers)) })
    }

    #[inline(always)]
    fn or(self, a: Words, b: Words) -> Words {
        // SAFETY: `self` proves that the CPU has AVX2.
        cast(unsafe { _mm256_or_si256(cast(a), cast(b)) })
    }

    #[inline(always)]
    fn bits_of(self, mask: Words) -> u32 {
        // SAFETY: `self` proves that the CPU has AVX2.
        unsafe { _mm256_movemask_ps(cast(mask)) as u32 }
    }

    #[inline(always)]
    fn prefetch(self, word: *const u32) {
        // SAFETY: a prefetch cannot fault, whatever the address.
        unsafe { _mm_prefetch::<_MM_HINT_T0>(word.cast()) }
    }

    /// Loads and transposes four words at a time, which is several times as fast as the CPU's own
    /// gather instruction.
    #[inline(always)]
    fn gather(self, rows: &[u32], stride: usize, numbers: Words, len: usize) -> Columns {
        let last = last_row(rows, stride, len);
        // SAFETY: `self` proves that the CPU has AVX2.
        let starts: Words = cast(unsafe {
            let numbers = _mm256_min_epu32(cast(numbers), cast([last; LANES]));
            _mm256_mullo_epi32(numbers, cast([stride as u32; LANES]))
        });
        let mut row = [rows.as_ptr().cast::<f32>(); LANES];
        for lane in 0..LANES {
            // SAFETY: each start is that of a row. It is read from memory, by force, because the
            // compiler would take it out of the vector more slowly.
            row[lane] =
                unsafe { row[lane].add((&raw const starts[lane]).read_volatile() as usize) };
        }
        let mut columns = [[0; LANES]; MAX_GATHERED];
        for block in 0..MAX_GATHERED / 4 {
            if 4 * block < len {
                // SAFETY: the CPU has AVX2, and `last_row` leaves room for the four words.
                let transposed = unsafe {
                    let at = |lane: usize| row[lane].add(4 * block);
                    let (a, b) =
                        (_mm256_loadu2_m128(at(4), at(0)), _mm256_loadu2_m128(at(5), at(1)));
                    let (c, d) =
                        (_mm256_loadu2_m128(at(6), at(2)), _mm256_loadu2_m128(at(7), at(3)));
                    let (low_ab, high_ab) = (_mm256_unpacklo_ps(a, b), _mm256_unpackhi_ps(a, b));
                    let (low_cd, high_cd) = (_mm256_unpacklo_ps(c, d), _mm256_unpackhi_ps(c, d));
                    [
                        _mm256_shuffle_ps::<0x44>(low_ab, low_cd),
                        _mm256_shuffle_ps::<0xEE>(low_ab, low_cd),
                        _mm256_shuffle_ps::<0x44>(high_ab, high_cd),
                        _mm256_shuffle_ps::<0xEE>(high_ab, high_cd),
                    ]
                };
                columns.as_chunks_mut::<4>().0[block] = cast(transposed);
            }
        }
        columns
    }
}
