//! The Sobol sequence, with a nested uniform (Owen) scramble.

use super::source::Source;
use crate::{
    Result, memory,
    metric::padded,
    random::{Purpose, absorb},
};

pub(super) const MAX_DIMS: usize = 1024;
const BITS: usize = 32;
static JOE_KUO: &[u16] = &include!("joe_kuo.in");

/// After 2^32 points the sequence starts over with a fresh scramble.
pub(crate) struct Sobol {
    dims: usize,
    /// One row of `dims` for each bit of the index. Like `point`, they are kept bit-reversed,
    /// which is how the scramble needs them.
    directions: Vec<u32>,
    /// The unscrambled point number `index`, in Gray-code order.
    point: Vec<u32>,
    /// Two words of scramble for each dimension.
    scrambles: Vec<[u32; 2]>,
    key: u64,
    index: u64,
}

impl Sobol {
    pub fn new(dims: usize, seed: u64) -> Result<Self> {
        let mut directions = memory::filled(0, BITS * dims)?;
        for (dim, numbers) in direction_numbers().take(dims).enumerate() {
            for (bit, number) in numbers.into_iter().enumerate() {
                directions[bit * dims + dim] = number.reverse_bits();
            }
        }
        let (point, scrambles) = (memory::filled(0, dims)?, memory::filled([0; 2], dims)?);
        let key = Purpose::Scramble.key(seed);
        let mut sobol = Self { dims, directions, point, scrambles, key, index: 0 };
        sobol.rewind(0);
        Ok(sobol)
    }

    /// The direction numbers for one bit of the index, bit-reversed.
    #[inline]
    pub(super) fn directions(&self, bit: usize) -> &[u32] {
        &self.directions[bit * self.dims..][..self.dims]
    }

    #[inline]
    fn flip(&mut self, bit: usize) {
        let directions = &self.directions[bit * self.dims..][..self.dims];
        self.point.iter_mut().zip(directions).for_each(|(word, direction)| *word ^= direction);
    }
}

impl Source for Sobol {
    type Mark = u64;

    #[inline]
    fn fill(&mut self, rows: &mut [u32]) -> u64 {
        let first = self.index;
        for row in rows.chunks_exact_mut(padded(self.dims)) {
            for ((fraction, &word), &keys) in row.iter_mut().zip(&self.point).zip(&self.scrambles) {
                *fraction = scramble(word, keys).reverse_bits();
            }
            self.index += 1;
            match (self.index as u32).trailing_zeros() as usize {
                BITS => self.rewind(self.index),
                bit => self.flip(bit),
            }
        }
        first
    }

    fn skip(&mut self, count: u64) {
        self.rewind(self.index + count);
    }

    fn mark(&self) -> u64 {
        self.index
    }

    fn rewind(&mut self, index: u64) {
        self.index = index;
        let key = absorb(self.key, index >> BITS);
        for (dim, keys) in self.scrambles.iter_mut().enumerate() {
            *keys = scramble_keys(key, dim);
        }
        self.point.fill(0);
        let gray = index as u32 ^ (index as u32 >> 1);
        (0..BITS).filter(|bit| gray >> bit & 1 == 1).for_each(|bit| self.flip(bit));
    }
}

pub(super) fn scramble_keys(key: u64, dim: usize) -> [u32; 2] {
    let bits = absorb(key, dim as u64);
    [bits as u32, (bits >> 32) as u32 | 1]
}

/// Flips each bit by a hash of the bits below it: Owen's scramble on reversed bits, after the idea
/// of Laine and Karras. Every step here lets a bit affect only higher ones.
#[inline]
pub(super) fn scramble(mut word: u32, [offset, odd]: [u32; 2]) -> u32 {
    word ^= word.wrapping_mul(0x7F4A_7C16);
    word = word.wrapping_add(offset).wrapping_mul(odd);
    word ^= word.wrapping_mul(0x1CE4_E5BA);
    word = word.wrapping_add(odd.rotate_left(16));
    word ^ word.wrapping_mul(0x1331_11EE)
}

/// Each dimension's direction numbers, by the recurrence of Bratley and Fox.
fn direction_numbers() -> impl Iterator<Item = [u32; BITS]> {
    let mut table = JOE_KUO;
    let rest = std::iter::from_fn(move || {
        let polynomial = *table.split_off_first()?;
        let degree = polynomial.ilog2() as usize;
        let mut numbers = [0; BITS];
        for (bit, &initial) in table.split_off(..degree)?.iter().enumerate() {
            numbers[bit] = u32::from(initial) << (BITS - 1 - bit);
        }
        for bit in degree..BITS {
            let terms = (1..=degree).filter(|back| polynomial >> (degree - back) & 1 == 1);
            numbers[bit] =
                terms.fold(numbers[bit - degree] >> degree, |sum, back| sum ^ numbers[bit - back]);
        }
        Some(numbers)
    });
    std::iter::once(std::array::from_fn(|bit| 1 << (BITS - 1 - bit))).chain(rest)
}
