//! What a hunt has run, in bounded memory.

use crate::{
    Result,
    domain::Domain,
    memory,
    strategy::seen::{Fingerprint, Seen},
};

/// So many drawn tests are remembered exactly.
const EXACT_TESTS: usize = 1 << 20;
/// Each later special test sets one of this many bits. One whose bit is taken is skipped.
const LATER_BITS: usize = 1 << 27;

#[derive(Default)]
pub(super) struct History {
    exact: Seen,
    later: Vec<u64>,
    pub drawn: u64,
    observed: u64,
}

impl History {
    /// Observed tests are all remembered, since the caller holds them anyway.
    pub fn reserve(&mut self, tests: usize, observing: bool) -> Result<()> {
        self.exact.reserve(if observing { tests } else { tests.min(EXACT_TESTS) })?;
        memory::reserve(&mut self.later, if tests > EXACT_TESTS { LATER_BITS / 64 } else { 0 })
    }

    /// The tests drawn and observed.
    pub fn len(&self) -> usize {
        (self.drawn + self.observed).try_into().unwrap_or(usize::MAX)
    }

    /// False once a finite domain is used up, or is left to a sweep, which could not tell what to
    /// skip of special tests that are not remembered exactly.
    pub fn has_room_for_special(&self, domain: &Domain) -> bool {
        domain.size().is_none_or(|size| self.is_exact() && (self.exact.len() as u128) < size)
    }

    fn is_exact(&self) -> bool {
        self.drawn < EXACT_TESTS as u64
    }

    /// Whether `test` is known to have run.
    pub fn has(&self, test: Fingerprint) -> bool {
        self.exact.has(test)
    }

    /// Whether `test` may have run as a special test.
    pub fn may_have(&self, test: Fingerprint) -> bool {
        let (word, bit) = place(test);
        self.has(test) || self.later.get(word).is_some_and(|word| word & bit != 0)
    }

    pub fn observe(&mut self, test: Fingerprint) {
        self.exact.claim(test);
        self.observed += 1;
    }

    pub fn record(&mut self, test: Fingerprint, special: bool) {
        if self.is_exact() {
            self.exact.claim(test);
        } else if special {
            let (word, bit) = place(test);
            self.later.resize(LATER_BITS / 64, 0);
            self.later[word] |= bit;
        }
        self.drawn += 1;
    }
}

fn place(test: Fingerprint) -> (usize, u64) {
    let bit = (test.0 % LATER_BITS as u64) as usize;
    (bit / 64, 1 << (bit % 64))
}
