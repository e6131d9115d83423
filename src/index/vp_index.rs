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

    /// Loads the observed tests, and returns how many distinct tests there are.
    #[inline]
    pub fn settle(&mut self) -> usize {
        if !self.waiting.is_empty() {
            self.tree.load(self.metric.portable(), &self.waiting);
            self.waiting.clear();
        }
        self.tree.len()
    }

    pub fn score(&mut self, position: &[u32]) -> f32 {
        let Self { metric, tree, .. } = self;
        tree.farthest(metric.portable(), position).1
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
            let width = padded(metric.dims());
            tree.insert_candidate(
                metric.portable(),
                winner,
                &candidates[winner * width..][..width],
            );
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
