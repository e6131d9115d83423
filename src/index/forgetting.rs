//! Forgetting (Chan, Chen and Tse): an exact scan of at most M executed tests.

use super::{
    Index, block,
    contest::{self, lesser},
};
use crate::{
    Result, memory,
    metric::{Distance, Metric, Task, padded},
    random::Stream,
};

const BLOCK_SLOTS: usize = 32;

pub(crate) struct Forgetting {
    metric: Metric,
    /// M, the most tests that `blocks` holds.
    memory: usize,
    /// Picks the tests to forget. Without it the oldest goes.
    random: Option<Stream>,
    blocks: Vec<u32>,
    executed: usize,
    bounds: Vec<f32>,
}

impl Forgetting {
    pub fn new(
        metric: Metric,
        memory: usize,
        random: Option<Stream>,
        candidates: usize,
    ) -> Result<Self> {
        let bounds = memory::filled(0.0, candidates)?;
        Ok(Self { metric, memory, random, blocks: Vec::new(), executed: 0, bounds })
    }

    fn words_for(&self, tests: usize) -> usize {
        tests.next_multiple_of(BLOCK_SLOTS).saturating_mul(self.metric.dims())
    }

    fn append(&mut self, point: &[u32]) {
        self.blocks.resize(self.words_for(self.executed + 1), 0);
        let start = self.blocks.len() - self.words_for(1);
        block::write(&mut self.blocks[start..], BLOCK_SLOTS, self.executed % BLOCK_SLOTS, point);
    }

    fn replace(&mut self, place: usize, point: &[u32]) {
        let slot = place % BLOCK_SLOTS;
        let start = self.words_for(place - slot);
        let used = BLOCK_SLOTS.min(self.memory - (place - slot));
        let columns = self.blocks[start..].chunks_exact_mut(BLOCK_SLOTS);
        for (column, &coordinate) in columns.zip(point) {
            column[slot] = coordinate;
            if slot == 0 {
                // The unused slots repeat the first, and must forget with it.
                column[used..].fill(coordinate);
            }
        }
    }
}

impl Index for Forgetting {
    fn reserve(&mut self, tests: usize) -> Result<()> {
        let words = self.words_for(tests.min(self.memory));
        memory::reserve(&mut self.blocks, words)
    }

    fn observe(&mut self, position: &[u32]) {
        let point = &position[..self.metric.dims()];
        if self.executed < self.memory {
            self.append(point);
        } else {
            let place = match &mut self.random {
                // Reservoir sampling: every test so far is as likely to remain as any other.
                Some(random) => random.below(self.executed + 1),
                None => self.executed % self.memory,
            };
            if place < self.memory {
                self.replace(place, point);
            }
        }
        self.executed += 1;
    }

    fn take_farthest(&mut self, candidates: &[u32]) -> usize {
        let len = self.executed.min(self.memory);
        let Self { metric, blocks, bounds, .. } = self;
        let winner =
            if len == 0 { 0 } else { metric.run(MemoryScan { blocks, len, candidates, bounds }) };
        self.observe(&candidates[winner * padded(self.metric.dims())..]);
        winner
    }
}

struct MemoryScan<'a> {
    blocks: &'a [u32],
    len: usize,
    candidates: &'a [u32],
    bounds: &'a mut [f32],
}

impl Task for MemoryScan<'_> {
    type Output = usize;

    #[inline(always)]
    fn run<D: Distance>(self, distance: D) -> usize {
        let Self { blocks, len, candidates, bounds } = self;
        let (dims, width) = (distance.dims(), padded(distance.dims()));
        for (bound, query) in bounds.iter_mut().zip(candidates.chunks_exact(width)) {
            let columns = &blocks[..BLOCK_SLOTS * dims];
            *bound = distance.nearest(query, columns, BLOCK_SLOTS, BLOCK_SLOTS.min(len));
        }
        contest::winner(
            bounds,
            #[inline(always)]
            |candidate, mut least, floor| {
                let query = &candidates[candidate * width..][..width];
                let mut scanned = BLOCK_SLOTS;
                while scanned < len && least > floor {
                    let columns = &blocks[scanned * dims..][..BLOCK_SLOTS * dims];
                    let slots = BLOCK_SLOTS.min(len - scanned);
                    least = lesser(least, distance.nearest(query, columns, BLOCK_SLOTS, slots));
                    scanned += BLOCK_SLOTS;
                }
                least
            },
        )
    }
}
