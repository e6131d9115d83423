//! Which alternatives are seldom valid. Left alone, edits would drift to those that always are: in
//! a typed language, to literals and away from variables.

use crate::{
    draws::{Tag, Token},
    random::absorb,
};

/// How often valid inputs have taken each alternative of each variant, by their hashes.
pub(super) struct Alternatives {
    of_variant: [u32; 64],
    taken: [u32; 256],
}

impl Default for Alternatives {
    fn default() -> Self {
        Self { of_variant: [0; _], taken: [0; _] }
    }
}

impl Alternatives {
    pub fn count(&mut self, draws: &[Token]) {
        for (variant, taken, _) in Self::of(draws) {
            self.of_variant[variant] = self.of_variant[variant].saturating_add(1);
            self.taken[taken] = self.taken[taken].saturating_add(1);
        }
    }

    /// It is high for an input of alternatives that are seldom valid. A fair one adds 16.
    pub fn rarity(&self, draws: &[Token]) -> u64 {
        let rarity = |(variant, taken, count): (usize, usize, u64)| {
            (16 * u64::from(self.of_variant[variant])
                / (u64::from(self.taken[taken]) * count).max(1))
            .min(256)
        };
        Self::of(draws).map(rarity).sum()
    }

    /// The places of each variant and its choice, and the number of its alternatives. Those of a
    /// recursion or an optional value only tell the size.
    fn of(draws: &[Token]) -> impl Iterator<Item = (usize, usize, u64)> {
        let variants =
            draws.windows(2).filter(|pair| pair[0].tag == Tag::Variant && pair[0].hi == 0);
        variants.map(|pair| {
            (
                (pair[0].lo % 64) as usize,
                (absorb(pair[0].lo, pair[1].bits) % 256) as usize,
                pair[1].hi + 1,
            )
        })
    }
}
