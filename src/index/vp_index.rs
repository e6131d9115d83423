//! The VP-tree over positions.

use super::vp_tree::{Lookahead, Shape, Table, VpTree};
use crate::{
    Result, memory,
    metric::{Distance, Metric, Sketcher, Task, padded},
};

/// Positions come as padded rows. Only `reserve` allocates.
pub(crate) struct VpIndex {
    metric: Metric,
    tree: VpTree,
    batch: Table,
    /// Observed tests wait here until the next search, so that a whole suite is loaded at once.
    waiting: Vec<u32>,
}

impl VpIndex {
    /// An index that searches for up to `candidates` at once.
    pub fn new(metric: Metric, shape: Shape, candidates: usize, seed: u64) -> Result<Self> {
        let tree = VpTree::new(metric.dims(), shape, candidates, seed)?;
        let mut batch = Table::new(padded(metric.dims()));
        batch.reserve(candidates)?;
        Ok(Self { metric, tree, batch, waiting: Vec::new() })
    }

    /// The same for [`VpIndex::search_rounds`] alone, which needs no exact scores.
    pub fn for_rounds(metric: Metric, shape: Shape, candidates: usize, seed: u64) -> Result<Self> {
        let mut index = Self::new(metric, shape, candidates, seed)?;
        if shape == Shape::DEFAULT
            && let Some(sketcher) = Sketcher::new(&index.metric)?
        {
            index.tree.use_sketches(sketcher)?;
        }
        Ok(index)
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

    /// About how many rounds in a row seldom meet in a leaf.
    pub fn independent_rounds(&self) -> usize {
        (2 * self.tree.len() / self.tree.shape().leaf_capacity).isqrt()
    }

    /// Gives the rows in which to write the `count` candidates of the next search.
    #[inline]
    pub fn candidates(&mut self, count: usize) -> &mut [u32] {
        self.batch.clear();
        self.batch.write(0..count)
    }

    /// Has `write` fill those rows, with the CPU's widest vectors.
    #[inline]
    pub fn write_candidates(&mut self, count: usize, write: impl FnOnce(&mut [u32])) {
        self.batch.clear();
        self.metric.run_general(Write(self.batch.write(0..count), write));
    }

    /// Searches the candidates as rounds of VPP-ART.
    #[inline]
    pub fn search_rounds(&mut self, lookahead: &mut Lookahead) {
        self.settle();
        lookahead.search(&mut self.tree, &self.metric, &self.batch);
    }

    /// Records the winner of the next round that was searched, and returns its number.
    #[inline]
    pub fn run_round(&mut self, lookahead: &mut Lookahead) -> usize {
        lookahead.run_round(&mut self.tree, &self.metric, &self.batch)
    }

    /// Lowers each candidate's score to allow for the executed tests and for the winners before it.
    /// Returns one bit for each winner: a candidate whose score still reaches `bar`.
    #[inline]
    pub fn clear_of(&mut self, scores: &mut [f32], bar: f32) -> u32 {
        self.settle();
        let Self { metric, tree, batch, .. } = self;
        tree.lower(metric, batch, scores, bar);
        metric.run_in_lanes(ClearOfEachOther { tree, candidates: batch.words(), scores, bar })
    }

    /// Records a winner of [`VpIndex::clear_of`].
    #[inline]
    pub fn insert_candidate(&mut self, candidate: usize) {
        self.tree.insert_candidate(&self.metric, &self.batch, candidate);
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

struct Write<'a, F>(&'a mut [u32], F);

impl<F: FnOnce(&mut [u32])> Task for Write<'_, F> {
    type Output = ();

    #[inline(always)]
    fn run<D: Distance>(self, _: D) {
        self.1(self.0);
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
        let (width, mut winners) = (distance.width(), 0u32);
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
