//! The VP-tree over positions.

use super::vp_tree::{Shape, VpTree};
use crate::{
    Result, memory,
    metric::{Distance, Metric, Task, padded},
};

/// Positions come as padded rows. Only `reserve` allocates.
pub(crate) struct VpIndex {
    metric: Metric,
    tree: VpTree,
    /// Observed tests wait here until the next search, so that a whole suite is loaded at once.
    waiting: Vec<u32>,
}

impl VpIndex {
    /// An index that searches for up to `candidates` at once.
    pub fn new(metric: Metric, shape: Shape, candidates: usize, seed: u64) -> Result<Self> {
        let tree = VpTree::new(metric.dims(), shape, candidates, seed)?;
        Ok(Self { metric, tree, waiting: Vec::new() })
    }

    /// Makes room for `tests` in all, any of which may be observed ones if `observing`.
    pub fn reserve(&mut self, tests: usize, observing: bool) -> Result<()> {
        self.tree.reserve(tests)?;
        if observing {
            self.tree.reserve_rebuilds(tests)?;
            memory::reserve(&mut self.waiting, tests.saturating_mul(padded(self.metric.dims())))?;
        }
        Ok(())
    }

    /// Records a test that ran elsewhere. These may come sorted or repeated.
    pub fn observe(&mut self, position: &[u32]) {
        self.waiting.extend_from_slice(position);
    }

    /// About how many rounds in a row leave one another's leaves alone.
    pub fn independent_rounds(&self) -> usize {
        (self.tree.len() / 32).isqrt()
    }

    /// Finds the winners of at least the first of these rounds, and returns of how many.
    #[inline]
    pub fn plan(&mut self, candidates: &[u32], winners: &mut [u32]) -> usize {
        self.settle();
        self.tree.plan(&self.metric, candidates, winners)
    }

    /// Lowers each candidate's score to allow for the executed tests and for the winners before it.
    /// Returns one bit for each winner: a candidate whose score still reaches `bar`.
    #[inline]
    pub fn clear_of(&mut self, candidates: &[u32], scores: &mut [f32], bar: f32) -> u32 {
        self.settle();
        let Self { metric, tree, .. } = self;
        tree.lower(metric, candidates, scores, bar);
        metric.run(ClearOfEachOther { tree, candidates, scores, bar })
    }

    /// Records a winner of the last search.
    #[inline]
    pub fn insert_candidate(&mut self, candidate: usize, position: &[u32]) {
        self.tree.insert_candidate(&self.metric, candidate, position);
    }

    /// Loads the observed tests.
    #[inline]
    fn settle(&mut self) {
        if !self.waiting.is_empty() {
            self.tree.load(&self.metric, &self.waiting);
            self.waiting.clear();
        }
    }
}

struct ClearOfEachOther<'a> {
    tree: &'a mut VpTree,
    candidates: &'a [u32],
    scores: &'a mut [f32],
    bar: f32,
}

impl Task for ClearOfEachOther<'_> {
    type Output = u32;

    #[inline(always)]
    fn run<D: Distance>(self, distance: D) -> u32 {
        let Self { tree, candidates, scores, bar } = self;
        let (width, mut winners) = (padded(distance.dims()), 0u32);
        for (candidate, (score, query)) in
            scores.iter_mut().zip(candidates.chunks_exact(width)).enumerate()
        {
            if *score >= bar {
                let mut earlier = winners;
                while earlier != 0 {
                    let winner = &candidates[earlier.trailing_zeros() as usize * width..][..width];
                    *score = score.min(distance.between(query, winner));
                    earlier &= earlier - 1;
                }
                winners |= u32::from(*score >= bar) << candidate;
                tree.set_score(candidate, *score);
            }
        }
        winners
    }
}
