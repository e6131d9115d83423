//! Seeds and random numbers that depend on a name alone, never on threads or the order of work.

use std::{fmt::Display, hash::Hasher};

use fnv::FnvHasher;
use rand_xoshiro::{
    SplitMix64,
    rand_core::{Rng, SeedableRng},
};

/// A hash that is the same on every machine, and unrelated for similar names.
pub fn hash(name: impl Display) -> u64 {
    hash_bytes(name.to_string().bytes())
}

pub fn hash_bytes(bytes: impl Iterator<Item = u8>) -> u64 {
    let mut hasher = FnvHasher::default();
    bytes.for_each(|byte| hasher.write_u8(byte));
    SplitMix64::seed_from_u64(hasher.finish()).next_u64()
}

pub struct Random(SplitMix64);

impl Random {
    pub fn named(name: impl Display) -> Self {
        Self(SplitMix64::seed_from_u64(hash(name)))
    }

    /// A number in `[low, high)`.
    pub fn between(&mut self, low: f64, high: f64) -> f64 {
        let unit = (self.0.next_u64() >> 11) as f64 / (1u64 << 53) as f64;
        low + unit * (high - low)
    }

    /// A number in `0..bound`.
    pub fn below(&mut self, bound: usize) -> usize {
        ((u128::from(self.0.next_u64()) * bound as u128) >> 64) as usize
    }
}
