//! The exact search of FSCS-ART: a vectorised scan of every executed test.

use super::{Index, block, first_greatest};
use crate::{
    Result, memory,
    metric::{Distance, Metric, Task, padded},
};

const BLOCK_SLOTS: usize = 128;

pub(crate) struct LinearScan {
    metric: Metric,
    blocks: Vec<u32>,
    len: usize,
    /// For each candidate: the least score so far, and how many tests that covers.
    bounds: Vec<f32>,
    scanned: Vec<usize>,
}

impl LinearScan {
    pub fn new(metric: Metric, candidates: usize) -> Result<Self> {
        Ok(Self {
            metric,
            blocks: Vec::new(),
            len: 0,
            bounds: memory::filled(0.0, candidates)?,
            scanned: memory::filled(0, candidates)?,
        })
    }

    fn block_words(&self) -> usize {
        BLOCK_SLOTS * self.metric.dims()
    }

    fn block_start(&self, test: usize) -> usize {
        test / BLOCK_SLOTS * self.block_words()
    }

    fn push(&mut self, position: &[u32]) {
        let start = self.block_start(self.len);
        self.blocks.resize(start + self.block_words(), 0);
        let point = &position[..self.metric.dims()];
        block::write(&mut self.blocks[start..], BLOCK_SLOTS, self.len % BLOCK_SLOTS, point);
        self.len += 1;
    }
}

impl Index for LinearScan {
    fn reserve(&mut self, tests: usize) -> Result<()> {
        let words = tests.div_ceil(BLOCK_SLOTS).saturating_mul(self.block_words());
        memory::reserve(&mut self.blocks, words)
    }

    fn observe(&mut self, position: &[u32]) {
        let repeats_last = self.len.checked_sub(1).is_some_and(|last| {
            block::read(&self.blocks[self.block_start(last)..], BLOCK_SLOTS, last % BLOCK_SLOTS)
                .eq(position[..self.metric.dims()].iter().copied())
        });
        if !repeats_last {
            self.push(position);
        }
    }

    fn take_farthest(&mut self, candidates: &[u32]) -> usize {
        let Self { metric, blocks, len, bounds, scanned } = self;
        let winner =
            metric.run_fitted(LeaderScan { blocks, len: *len, candidates, bounds, scanned });
        // A repeat would only lengthen every later scan.
        if self.bounds[winner] > 0.0 {
            self.push(&candidates[winner * padded(self.metric.dims())..]);
        }
        winner
    }
}

/// Only the winner's distance matters, so only the leading candidate scans on. It has won when it
/// reaches the end still in the lead.
struct LeaderScan<'a> {
    blocks: &'a [u32],
    len: usize,
    candidates: &'a [u32],
    bounds: &'a mut [f32],
    scanned: &'a mut [usize],
}

impl Task for LeaderScan<'_> {
    type Output = usize;

    #[inline(always)]
    fn run<D: Distance>(self, distance: D) -> usize {
        let (dims, width) = (distance.dims(), padded(distance.dims()));
        self.bounds.fill(f32::INFINITY);
        self.scanned.fill(0);
        loop {
            let leader = first_greatest(self.bounds);
            let (lead, mut scanned) = (self.bounds[leader], self.scanned[leader]);
            if scanned >= self.len || lead == 0.0 {
                return leader;
            }
            let query = &self.candidates[leader * width..][..width];
            while scanned < self.len {
                let columns = &self.blocks[scanned * dims..][..BLOCK_SLOTS * dims];
                let slots = BLOCK_SLOTS.min(self.len - scanned);
                let score = distance.nearest(query, columns, BLOCK_SLOTS, slots);
                scanned += BLOCK_SLOTS;
                if score < lead {
                    self.bounds[leader] = score;
                    break;
                }
            }
            self.scanned[leader] = scanned;
        }
    }
}
