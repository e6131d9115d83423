//! The paper's approximate search, for many candidates at once.
//!
//! One straight descent gives each candidate an upper bound on its score. The side branches, which
//! can only lower that bound, are searched afterwards and only where the result still matters.

use super::{
    Table, arena::Arena, descent::Descents, frontier::Frontier, junction::Tags, layout::INFINITE,
    scan::Scan,
};
use crate::{
    Result, memory,
    metric::{Distance, LANES, Metric, Task},
};

/// How much of its own leaf a candidate's first bound must allow for.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum OwnLeaf {
    Whole,
    /// Few leaves of the default shape hold more, and leaving it out halves the work.
    FirstVector,
}

pub(super) struct BatchSearch {
    pub descents: Descents,
    pub frontier: Frontier,
    /// The bits of each candidate's least score so far. They order as the scores do.
    pub bounds: Vec<u32>,
    /// Whether the search goes by sketches, and so gives upper estimates in place of scores.
    pub estimating: bool,
    /// 0, 1, 2 and so on, for each candidate.
    numbers: Vec<u32>,
    tags: Tags,
    overflowed: bool,
}

impl BatchSearch {
    pub fn new(candidates: usize) -> Result<Self> {
        Ok(Self {
            descents: Descents::new(candidates)?,
            frontier: Frontier::default(),
            bounds: memory::filled(0, candidates.next_multiple_of(LANES))?,
            numbers: memory::collect((0..candidates as u32).map(Ok))?,
            tags: Tags::new(candidates)?,
            estimating: false,
            overflowed: false,
        })
    }

    /// The search of an empty tree.
    pub fn reset(&mut self, batch: &Table) {
        self.descents.reset(batch.len());
        self.bounds[..batch.len()].fill(INFINITE);
    }

    /// Sets each candidate's bound from its own leaf.
    pub fn descend(&mut self, arena: &mut Arena, metric: &Metric, batch: &Table, own: OwnLeaf) {
        self.frontier.clear();
        self.tags.clear();
        self.overflowed = false;
        arena.layout.run(metric, Descend { search: self, arena, metric, batch });
        let (first_vectors, len) = (own == OwnLeaf::FirstVector, batch.len());
        self.bounds[..len].fill(INFINITE);
        Scan {
            arena,
            batch,
            leaves: &self.descents.leaves()[..len.next_multiple_of(LANES)],
            candidates: &self.numbers[..len],
            bounds: &mut self.bounds,
            estimating: self.estimating && first_vectors,
            first_vectors,
        }
        .run_on(metric);
    }

    /// Lowers the bounds of the `chosen` candidates to the scores that the paper's search gives.
    #[inline(never)]
    pub fn finish(&mut self, arena: &Arena, metric: &Metric, batch: &Table, chosen: &[u32]) {
        if !self.try_finish(arena, metric, batch, chosen) {
            self.overflowed = true;
            for chosen in chosen.chunks(1) {
                self.frontier.clear();
                self.try_finish(arena, metric, batch, chosen);
            }
        }
    }

    /// If the frontier has no room for this, it changes nothing and returns false.
    fn try_finish(
        &mut self,
        arena: &Arena,
        metric: &Metric,
        batch: &Table,
        chosen: &[u32],
    ) -> bool {
        let scanned = self.frontier.leaves().0.len();
        if !arena.layout.run(metric, Explore { search: self, arena, batch, chosen }) {
            return false;
        }
        let (leaves, candidates) = self.frontier.leaves();
        if leaves.len() > scanned {
            Scan {
                arena,
                batch,
                leaves: &leaves[scanned..],
                candidates: &candidates[scanned..],
                bounds: &mut self.bounds,
                estimating: self.estimating,
                first_vectors: false,
            }
            .run_on(metric);
        }
        true
    }

    /// Searches for one candidate exactly and from the root, in a tree that has grown since the descent.
    pub fn start_over(&mut self, arena: &Arena, metric: &Metric, batch: &Table, candidate: usize) {
        self.estimating = false;
        self.descents.forget_sides(candidate);
        self.bounds[candidate] = INFINITE;
        self.finish(arena, metric, batch, &[candidate as u32]);
    }

    /// The leaves that were read since the descent, if all are known, and the bounds.
    pub fn readings(&mut self, batch: &Table) -> Option<(Readings<'_>, &mut [u32])> {
        let (own, (sides, side_candidates)) =
            (&self.descents.leaves()[..batch.len()], self.frontier.leaves());
        (!self.overflowed).then_some((Readings { own, sides, side_candidates }, &mut self.bounds))
    }
}

/// Each candidate's own leaf, and the side leaves with the candidate that read each.
#[derive(Clone, Copy)]
pub(super) struct Readings<'a> {
    pub own: &'a [u32],
    pub sides: &'a [u32],
    pub side_candidates: &'a [u32],
}

struct Descend<'a> {
    search: &'a mut BatchSearch,
    arena: &'a mut Arena,
    metric: &'a Metric,
    batch: &'a Table,
}

impl Task for Descend<'_> {
    type Output = ();

    #[inline(always)]
    fn run<D: Distance>(self, distance: D) {
        let Self { search, arena, metric, batch } = self;
        search.estimating = false;
        if const { D::SKETCHED }
            && let Some(sketches) = arena.sketches_in_use()
        {
            sketches.sketch_batch(distance, batch);
            search.estimating = true;
        }
        let tree = arena.storage(distance, search.estimating);
        search.descents.run(distance, metric, tree, batch, &mut search.tags);
    }
}

/// Lists the side leaves of the `chosen` candidates, and returns whether there was room.
struct Explore<'a> {
    search: &'a mut BatchSearch,
    arena: &'a Arena,
    batch: &'a Table,
    chosen: &'a [u32],
}

impl Task for Explore<'_> {
    type Output = bool;

    #[inline(always)]
    fn run<D: Distance>(self, distance: D) -> bool {
        let Self { search, arena, batch, chosen } = self;
        let BatchSearch { descents, frontier, tags, estimating, .. } = search;
        let tree = arena.storage(distance, *estimating);
        frontier.explore(distance, tree, batch, descents, tags, chosen).is_some()
    }
}
