//! The VP-tree over positions.

use super::{
    Index,
    vp_tree::{Shape, VpTree},
};
use crate::{
    Result, memory,
    metric::{Distance, Metric, Task, padded},
};

pub(crate) struct VpIndex {
    metric: Metric,
    tree: VpTree,
    /// Observed tests wait here until the next search, so that a whole suite is loaded at once.
    waiting: Vec<u32>,
}

impl VpIndex {
    pub fn new(metric: Metric, shape: Shape, candidates: usize, seed: u64) -> Result<Self> {
        let tree = VpTree::new(metric.dims(), shape, candidates, seed)?;
        Ok(Self { metric, tree, waiting: Vec::new() })
    }

    /// Loads the observed tests.
    #[inline]
    fn settle(&mut self) {
        if !self.waiting.is_empty() {
            self.tree.load(self.metric.portable(), &self.waiting);
            self.waiting.clear();
        }
    }

    /// Lowers each candidate's score to allow for the executed tests and for the winners before it.
    /// Returns one bit for each winner: a candidate whose score still reaches `bar`.
    #[inline]
    pub fn clear_of(&mut self, candidates: &[u32], scores: &mut [f32], bar: f32) -> u32 {
        self.settle();
        let Self { metric, tree, .. } = self;
        search(metric, tree.has_default_shape(), ClearOf { tree, candidates, scores, bar })
    }

    /// Records a candidate of the last search, whose score was not zero.
    #[inline]
    pub fn insert_candidate(&mut self, candidate: usize, position: &[u32]) {
        self.tree.insert_candidate(self.metric.portable(), candidate, position);
    }
}

/// Runs a search of `tree` with the fastest kernel that suits its shape.
#[inline(always)]
fn search<T: Task>(metric: &Metric, default_shape: bool, task: T) -> T::Output {
    if default_shape { metric.run(task) } else { metric.run_unspecialised(task) }
}

impl Index for VpIndex {
    fn reserve(&mut self, tests: usize) -> Result<()> {
        self.tree.reserve(tests)
    }

    fn reserve_observed(&mut self, tests: usize) -> Result<()> {
        self.tree.reserve_rebuilds(tests)?;
        memory::reserve(&mut self.waiting, tests.saturating_mul(padded(self.metric.dims())))
    }

    fn observe(&mut self, position: &[u32]) {
        self.waiting.extend_from_slice(position);
    }

    #[inline]
    fn take_farthest(&mut self, candidates: &[u32]) -> usize {
        self.settle();
        let Self { metric, tree, .. } = self;
        let (winner, score) =
            search(metric, tree.has_default_shape(), Farthest { tree, candidates });
        if score > 0.0 {
            let width = padded(self.metric.dims());
            self.insert_candidate(winner, &candidates[winner * width..][..width]);
        }
        winner
    }
}

struct Farthest<'a> {
    tree: &'a mut VpTree,
    candidates: &'a [u32],
}

impl Task for Farthest<'_> {
    type Output = (usize, f32);

    #[inline(always)]
    fn run(self, distance: impl Distance) -> Self::Output {
        self.tree.farthest(distance, self.candidates)
    }
}

struct ClearOf<'a> {
    tree: &'a mut VpTree,
    candidates: &'a [u32],
    scores: &'a mut [f32],
    bar: f32,
}

impl Task for ClearOf<'_> {
    type Output = u32;

    #[inline(always)]
    fn run(self, distance: impl Distance) -> u32 {
        let width = padded(distance.dims());
        let row = |candidate: usize| &self.candidates[candidate * width..][..width];
        self.tree.lower(distance, self.candidates, self.scores, self.bar);
        let mut winners = 0u32;
        for (candidate, score) in self.scores.iter_mut().enumerate() {
            if *score >= self.bar {
                let mut earlier = winners;
                while earlier != 0 {
                    let winner = earlier.trailing_zeros() as usize;
                    *score = score.min(distance.between(row(candidate), row(winner)));
                    earlier &= earlier - 1;
                }
                winners |= u32::from(*score >= self.bar) << candidate;
            }
        }
        winners
    }
}
