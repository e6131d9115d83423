//! The choices that make up one probe.

use crate::random::{GOLDEN, mix};

/// A short random stream that costs nothing to start.
pub(super) struct Dice(pub u64);

/// `bits / 2^64`, in [0, 1).
pub(super) fn unit(bits: u64) -> f64 {
    (bits >> 11) as f64 * (f64::EPSILON / 2.0)
}

impl Dice {
    pub fn bits(&mut self) -> u64 {
        self.0 = self.0.wrapping_add(GOLDEN);
        mix(self.0)
    }

    pub fn between(&mut self, lo: f64, hi: f64) -> f64 {
        lo + unit(self.bits()) * (hi - lo)
    }

    pub fn chance(&mut self, probability: f64) -> bool {
        unit(self.bits()) < probability
    }

    pub fn pick<T: Copy>(&mut self, items: &[T]) -> T {
        items[(self.bits() % items.len() as u64) as usize]
    }
}
