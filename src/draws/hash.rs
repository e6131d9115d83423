//! The hash that tells one input from another.

use super::{Tag, Token};
use crate::random::{GOLDEN, absorb, mix};

/// The hash of some tokens, before its last step. Journals hold such hashes, so it must not change.
#[derive(Clone, Copy, Debug)]
pub(super) struct PartialHash {
    /// How many have been added.
    pub tokens: usize,
    state: u64,
}

impl Default for PartialHash {
    fn default() -> Self {
        Self { tokens: 0, state: GOLDEN }
    }
}

impl PartialHash {
    #[inline(always)]
    fn add(self, token: &Token) -> Self {
        self.add_bits(token.tag, identity(token))
    }

    #[inline(always)]
    pub fn add_bits(self, tag: Tag, bits: u64) -> Self {
        let product =
            u128::from(self.state ^ bits) * u128::from(GOLDEN.wrapping_add((tag as u64) << 33));
        let state = (product as u64 ^ (product >> 64) as u64).wrapping_add(GOLDEN);
        Self { tokens: self.tokens + 1, state }
    }

    /// That of all `tokens`, if this is that of their first.
    #[inline]
    pub fn of_all(self, tokens: &[Token]) -> Self {
        tokens[self.tokens..].iter().fold(self, Self::add)
    }

    #[inline]
    pub fn finish(self) -> u64 {
        mix(self.state)
    }
}

/// What tells a token from others of its tag.
#[inline]
pub(super) fn identity(token: &Token) -> u64 {
    #[cold]
    fn of_run(run: &Token) -> u64 {
        [run.lo, run.hi, run.label_start.into()].into_iter().fold(run.bits, absorb)
    }

    if token.tag == Tag::Run { of_run(token) } else { token.bits }
}

/// It is of the tags and the values alone, so a script has the hash of the record that it gives.
pub(crate) fn hash_of_tokens(tokens: &[Token]) -> u64 {
    PartialHash::default().of_all(tokens).finish()
}
