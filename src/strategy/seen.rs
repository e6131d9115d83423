//! The set of tests that have run, for strategies that must not repeat one.

use crate::{
    Result, Value,
    domain::{Domain, Range},
    error::bail,
    memory,
    random::{GOLDEN, mix},
};

const END: u32 = u32::MAX;

/// A set of fingerprints under linear hashing, which adds one bucket for each key. Unlike a
/// `HashSet` it can reserve without touching the pages, and never stops to rehash.
#[derive(Default)]
pub(crate) struct Seen {
    entries: Vec<Entry>,
}

/// Entry `i` holds the i-th key and, unrelated to it, the head of the i-th bucket.
#[derive(Clone, Copy)]
struct Entry {
    key: u64,
    next: u32,
    head: u32,
}

impl Seen {
    pub fn reserve(&mut self, tests: usize) -> Result<()> {
        if tests > END as usize {
            bail!(Full, "at most {END} tests can be told apart");
        }
        memory::reserve(&mut self.entries, tests)
    }

    pub fn len(&self) -> usize {
        self.entries.len()
    }

    /// Records `test`, and returns whether it is new.
    pub fn claim(&mut self, test: Fingerprint) -> bool {
        let new = !self.has(test);
        if new {
            self.insert(test.0);
        }
        new
    }

    fn bucket(&self, key: u64) -> usize {
        let mask = self.len().next_power_of_two() - 1;
        let bucket = key as usize & mask;
        if bucket < self.len() { bucket } else { bucket & (mask >> 1) }
    }

    pub fn has(&self, Fingerprint(key): Fingerprint) -> bool {
        let mut at = self.entries.get(self.bucket(key)).map_or(END, |entry| entry.head);
        while at != END && self.entries[at as usize].key != key {
            at = self.entries[at as usize].next;
        }
        at != END
    }

    fn insert(&mut self, key: u64) {
        let new = self.len();
        self.entries.push(Entry { key, next: END, head: END });
        // The new bucket takes over some keys of the one that differs from it in the top bit.
        let split = new.checked_ilog2().map_or(0, |top| new ^ (1 << top));
        let mut at = std::mem::replace(&mut self.entries[split].head, END);
        while at != END {
            at = self.link(at);
        }
        self.link(new as u32);
    }

    /// Puts an entry at the head of its bucket, and returns the entry that used to follow it.
    fn link(&mut self, at: u32) -> u32 {
        let bucket = self.bucket(self.entries[at as usize].key);
        let head = std::mem::replace(&mut self.entries[bucket].head, at);
        std::mem::replace(&mut self.entries[at as usize].next, head)
    }
}

/// Unique in a domain of up to 2^64 tests. In a larger one, a collision only skips a test.
#[derive(Clone, Copy, Default)]
pub(crate) struct Fingerprint(pub u64);

impl Fingerprint {
    pub fn of(domain: &Domain, test: &[Value]) -> Self {
        if domain.size().is_none() {
            // Each value is mixed by itself, so that the multiplications overlap.
            let hash = |hash: u64, value: &Value| {
                (hash.rotate_left(23) ^ mix(value.to_bits().wrapping_add(GOLDEN)))
                    .wrapping_mul(GOLDEN)
            };
            return Self(mix(test.iter().fold(0, hash)));
        }
        Self(mix(domain.axes().iter().zip(test).fold(0, |rank: u64, (axis, &value)| {
            match axis.range() {
                Range::Integers(integers) => {
                    rank.wrapping_mul(integers.count() as u64).wrapping_add(integers.rank(value))
                }
                Range::Reals(_) => rank,
            }
        })))
    }
}
