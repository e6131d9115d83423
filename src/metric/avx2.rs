//! The kernels' operations in AVX2.

use std::arch::x86_64::*;

use bytemuck::must_cast;

use super::{
    Rows, Words,
    lanes::{Columns, LANES, LANES_OF, Lanes, MAX_GATHERED},
    words::RowCheck,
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

    /// Folds each vector into one lane. It transposes on the way, so that `op` wastes no lane.
    #[inline(always)]
    fn fold_each(self, each: [__m256; LANES], op: impl Fn(__m256, __m256) -> __m256) -> __m256 {
        // SAFETY: `self` proves that the CPU has AVX2.
        unsafe {
            let mut fours = [each[0]; 4];
            for (at, four) in fours.iter_mut().enumerate() {
                let (a, b) = (each[at], each[at + 4]);
                *four = op(_mm256_blend_ps::<0xF0>(a, b), _mm256_permute2f128_ps::<0x21>(a, b));
            }
            let [a, b, c, d] = fours;
            let ab = op(_mm256_shuffle_ps::<0x44>(a, b), _mm256_shuffle_ps::<0xEE>(a, b));
            let cd = op(_mm256_shuffle_ps::<0x44>(c, d), _mm256_shuffle_ps::<0xEE>(c, d));
            op(_mm256_shuffle_ps::<0x88>(ab, cd), _mm256_shuffle_ps::<0xDD>(ab, cd))
        }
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

/// One load of the whole vector, which the compiler cannot merge with another access.
#[inline(always)]
fn forced_read(words: &Words) -> Words {
    #[derive(Clone, Copy)]
    #[repr(C, packed)]
    struct Unaligned(__m256i);

    // SAFETY: the reference is valid and of the same size.
    must_cast(unsafe { (&raw const *words).cast::<Unaligned>().read_volatile().0 })
}

impl RowCheck for Avx2 {
    #[inline(always)]
    fn all_up_to(self, numbers: &Words, most: u32) -> bool {
        // The numbers are soon read singly, which is quicker from memory than out of this vector.
        let (numbers, most) = (forced_read(numbers), [most; LANES]);
        // SAFETY: `self` proves that the CPU has AVX2.
        let greatest = must_cast(unsafe { _mm256_max_epu32(must_cast(numbers), must_cast(most)) });
        self.bits_of(self.equal(greatest, most)) == (1 << LANES) - 1
    }
}

impl Lanes for Avx2 {
    type Floats = __m256;
    const SUIT_SKETCHES: bool = true;

    #[inline(always)]
    fn run<R>(self, work: impl FnOnce() -> R) -> R {
        #[inline(never)]
        #[target_feature(enable = "avx2,bmi1,popcnt")]
        fn enabled<R>(work: impl FnOnce() -> R) -> R {
            work()
        }
        // SAFETY: `self` proves that the CPU has AVX2.
        unsafe { enabled(work) }
    }

    #[inline(always)]
    fn load(self, floats: [f32; LANES]) -> __m256 {
        must_cast(floats)
    }

    #[inline(always)]
    fn gaps(self, a: [u32; LANES], b: [u32; LANES]) -> __m256 {
        // SAFETY: `self` proves that the CPU has AVX2.
        unsafe { _mm256_cvtepi32_ps(_mm256_sub_epi32(must_cast(a), must_cast(b))) }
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
    fn sums(self, each: [__m256; LANES]) -> __m256 {
        self.fold_each(
            each,
            #[inline(always)]
            |a, b| self.add(a, b),
        )
    }

    #[inline(always)]
    fn leasts(self, each: [__m256; LANES]) -> __m256 {
        self.fold_each(
            each,
            #[inline(always)]
            |a, b| self.min(a, b),
        )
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
            let gaps = _mm_cvtepi32_ps(_mm_sub_epi32(must_cast(a), must_cast(b)));
            _mm_mul_ps(gaps, gaps)
        })
    }

    #[inline(always)]
    fn sqrt(self, a: __m256) -> __m256 {
        // SAFETY: `self` proves that the CPU has AVX2.
        unsafe { _mm256_sqrt_ps(a) }
    }

    #[inline(always)]
    fn add_squared_halves(
        self,
        sums: Words,
        a: Words,
        b: Words,
        categories: Option<[Words; 2]>,
    ) -> Words {
        // SAFETY: `self` proves that the CPU has AVX2.
        must_cast(unsafe {
            let mut gaps = _mm256_sub_epi16(must_cast(a), must_cast(b));
            if let Some([mask, fixed]) = categories {
                gaps = _mm256_sign_epi16(
                    _mm256_blendv_epi8(gaps, must_cast(fixed), must_cast(mask)),
                    gaps,
                );
            }
            _mm256_add_epi32(must_cast(sums), _mm256_madd_epi16(gaps, gaps))
        })
    }

    #[inline(always)]
    fn to_bits(self, a: __m256) -> Words {
        must_cast(a)
    }

    #[inline(always)]
    fn greater(self, a: Words, b: Words) -> Words {
        // SAFETY: `self` proves that the CPU has AVX2.
        must_cast(unsafe { _mm256_cmpgt_epi32(must_cast(a), must_cast(b)) })
    }

    #[inline(always)]
    fn equal(self, a: Words, b: Words) -> Words {
        // SAFETY: `self` proves that the CPU has AVX2.
        must_cast(unsafe { _mm256_cmpeq_epi32(must_cast(a), must_cast(b)) })
    }

    #[inline(always)]
    fn select(self, mask: Words, if_set: Words, if_clear: Words) -> Words {
        // SAFETY: `self` proves that the CPU has AVX2.
        must_cast(unsafe {
            _mm256_blendv_ps(must_cast(if_clear), must_cast(if_set), must_cast(mask))
        })
    }

    #[inline(always)]
    fn update(self, words: &mut Words, keep: Words, others: Words) {
        // The compiler would otherwise make a masked store, which is very slow on AMD's CPUs.
        *words = self.select(keep, forced_read(words), others);
    }

    #[inline(always)]
    fn and(self, a: Words, b: Words) -> Words {
        // SAFETY: `self` proves that the CPU has AVX2.
        must_cast(unsafe { _mm256_and_si256(must_cast(a), must_cast(b)) })
    }

    #[inline(always)]
    fn compress(self, words: Words, wanted: u8) -> Words {
        let lanes = must_cast([LANES_OF[usize::from(wanted)], [0; LANES]]);
        // SAFETY: `self` proves that the CPU has AVX2.
        must_cast(unsafe {
            _mm256_permutevar8x32_epi32(must_cast(words), _mm256_cvtepu8_epi32(lanes))
        })
    }

    #[inline(always)]
    fn pick(self, words: Words, numbers: Words) -> Words {
        // SAFETY: `self` proves that the CPU has AVX2.
        must_cast(unsafe { _mm256_permutevar_ps(must_cast(words), must_cast(numbers)) })
    }

    #[inline(always)]
    fn or(self, a: Words, b: Words) -> Words {
        // SAFETY: `self` proves that the CPU has AVX2.
        must_cast(unsafe { _mm256_or_si256(must_cast(a), must_cast(b)) })
    }

    #[inline(always)]
    fn bits_of(self, mask: Words) -> u32 {
        // SAFETY: `self` proves that the CPU has AVX2.
        unsafe { _mm256_movemask_ps(must_cast(mask)) as u32 }
    }

    #[inline(always)]
    fn prefetch(self, word: *const u32) {
        // SAFETY: a prefetch cannot fault, whatever the address.
        unsafe { _mm_prefetch::<_MM_HINT_T0>(word.cast()) }
    }

    /// Loads and transposes four words at a time, which is several times as fast as the CPU's own
    /// gather instruction.
    #[inline(always)]
    fn gather(self, rows: Rows<'_>, len: usize) -> Columns {
        let mut blocks: [&[[u32; 4]]; LANES] = [&[]; LANES];
        for (lane, blocks) in blocks.iter_mut().enumerate() {
            *blocks = rows.row(lane, len.next_multiple_of(4)).as_chunks().0;
        }
        let mut columns = [[0; LANES]; MAX_GATHERED];
        #[expect(clippy::needless_range_loop, reason = "it numbers the blocks of each row")]
        for block in 0..MAX_GATHERED / 4 {
            if 4 * block < len {
                let mut pairs = [self.load([0.0; LANES]); 4];
                for (lane, pair) in pairs.iter_mut().enumerate() {
                    let (low, high) = (blocks[lane][block], blocks[lane + 4][block]);
                    // SAFETY: `self` proves that the CPU has AVX2.
                    *pair = unsafe { _mm256_set_m128(must_cast(high), must_cast(low)) };
                }
                let [a, b, c, d] = pairs;
                // SAFETY: as above.
                let transposed = unsafe {
                    let (low_ab, high_ab) = (_mm256_unpacklo_ps(a, b), _mm256_unpackhi_ps(a, b));
                    let (low_cd, high_cd) = (_mm256_unpacklo_ps(c, d), _mm256_unpackhi_ps(c, d));
                    [
                        _mm256_shuffle_ps::<0x44>(low_ab, low_cd),
                        _mm256_shuffle_ps::<0xEE>(low_ab, low_cd),
                        _mm256_shuffle_ps::<0x44>(high_ab, high_cd),
                        _mm256_shuffle_ps::<0xEE>(high_ab, high_cd),
                    ]
                };
                columns.as_chunks_mut::<4>().0[block] = must_cast(transposed);
            }
        }
        columns
    }
}
