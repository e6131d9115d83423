//! Random streams. Raw bits become values here, so that no dependency can change a sequence.

use rand_xoshiro::{
    Xoshiro256PlusPlus,
    rand_core::{Rng, SeedableRng},
};

use crate::{Result, error::error};

/// 2^64 over the golden ratio: the step that keeps the inputs of [`mix`] far apart.
pub(crate) const GOLDEN: u64 = 0x9E37_79B9_7F4A_7C15;

/// Scrambles 64 bits one to one. The constants are those of SplitMix64 (Steele, Lea and Flood).
#[inline]
pub(crate) fn mix(mut bits: u64) -> u64 {
    bits = (bits ^ (bits >> 30)).wrapping_mul(0xBF58_476D_1CE4_E5B9);
    bits = (bits ^ (bits >> 27)).wrapping_mul(0x94D0_49BB_1331_11EB);
    bits ^ (bits >> 31)
}

/// Folds `word` into a running hash.
#[inline]
pub(crate) fn absorb(hash: u64, word: u64) -> u64 {
    mix(hash.wrapping_add(GOLDEN) ^ word)
}

pub(crate) fn absorb_text(hash: u64, text: &str) -> u64 {
    text.bytes().map(u64::from).fold(absorb(hash, text.len() as u64), absorb)
}

/// Each use of a seed has its own stream, so that none shifts another. The numbers are frozen.
#[derive(Clone, Copy)]
pub(crate) enum Purpose {
    Candidates = 1,
    /// An index's own choices: vantage points, tests to forget.
    Index = 2,
    LowBits = 3,
    Scramble = 4,
    Probes = 5,
    Sweep = 6,
    Special = 7,
    Covering = 8,
    /// What follows `spread` in a very long hunt.
    Sequel = 9,
    Profiles = 10,
    Draws = 11,
    Climbing = 12,
    Edits = 13,
    Exploration = 14,
}

impl Purpose {
    pub fn key(self, seed: u64) -> u64 {
        absorb(mix(seed), self as u64)
    }
}

#[derive(Clone)]
pub(crate) struct Stream(Xoshiro256PlusPlus);

impl Stream {
    pub fn new(seed: u64, purpose: Purpose) -> Self {
        let key = purpose.key(seed);
        let state = [0, 1, 2, 3].map(|word| absorb(key, word).to_le_bytes());
        Self(Xoshiro256PlusPlus::from_seed(bytemuck::cast(state)))
    }

    #[inline]
    pub fn bits(&mut self) -> u64 {
        self.0.next_u64()
    }

    /// Passes over so many words.
    pub fn skip(&mut self, words: u64) {
        /// A jump costs about as much as so many steps.
        const JUMP_COST: u64 = 1 << 15;
        if words > JUMP_COST {
            return self.0.jump_ce(words, 0);
        }
        // A local copy stays in registers.
        let mut stream = self.clone();
        (0..words).for_each(|_| _ = stream.bits());
        *self = stream;
    }

    /// A number in `0..bound`.
    #[inline]
    pub fn below(&mut self, bound: usize) -> usize {
        ((u128::from(self.bits()) * bound as u128) >> 64) as usize
    }
}

/// A short random stream that costs nothing to start.
#[derive(Clone, Copy, Default)]
pub(crate) struct SplitMix(pub u64);

/// `bits / 2^64`, in [0, 1).
pub(crate) fn unit(bits: u64) -> f64 {
    (bits >> 11) as f64 * (f64::EPSILON / 2.0)
}

/// The real `fraction / 2^64` of the way between two positive ones, on a scale that is logarithmic
/// but for being even within each octave. Those are just the doubles in their order.
#[inline]
pub(crate) fn log_between(lo: f64, hi: f64, fraction: u64) -> f64 {
    let count = hi.to_bits().saturating_sub(lo.to_bits());
    f64::from_bits(lo.to_bits() + ((u128::from(count) * u128::from(fraction)) >> 64) as u64)
}

impl SplitMix {
    #[inline]
    pub fn bits(&mut self) -> u64 {
        self.0 = self.0.wrapping_add(GOLDEN);
        mix(self.0)
    }

    /// A number in `0..bound`.
    #[inline]
    pub fn below(&mut self, bound: usize) -> usize {
        (self.bits() % bound as u64) as usize
    }

    pub fn between(&mut self, lo: f64, hi: f64) -> f64 {
        lo + unit(self.bits()) * (hi - lo)
    }

    #[inline]
    pub fn chance(&mut self, probability: f64) -> bool {
        unit(self.bits()) < probability
    }

    pub fn log_uniform(&mut self, lo: f64, hi: f64) -> f64 {
        log_between(lo, hi, self.bits())
    }

    /// About normal, with a deviation of 1.
    pub fn normal(&mut self) -> f64 {
        (0..3).map(|_| self.between(-1.0, 1.0)).sum()
    }

    pub fn pick<T: Copy>(&mut self, items: &[T]) -> T {
        items[self.below(items.len())]
    }
}

pub(crate) fn os_seed() -> Result<u64> {
    getrandom::u64().map_err(|cause| error!(System, "no seed from the system ({cause}); set one"))
}
