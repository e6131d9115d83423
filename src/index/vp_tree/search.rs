//! The paper's approximate search, for many candidates at once.
//!
//! One straight descent gives each candidate an upper bound on its score. The side branches, which
//! can only lower that bound, are searched afterwards and only where the result still matters.

use super::{
    Table,
    arena::Arena,
    descent::Descents,
    frontier::Frontier,
    junction::Tags,
    layout::{INFINITE, Storage},
    scan,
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
    tags: Tags,
    overflowed: bool,
}

impl BatchSearch {
    pub fn new(candidates: usize) -> Result<Self> {
        Ok(Self {
            descents: Descents::new(candidates)?,
            frontier: Frontier::default(),
            bounds: memory::filled(0, candidates.next_multiple_of(LANES))?,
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
        arena.layout.run(metric, Descend { search: self, arena, batch, own });
    }

    /// Lowers the bounds of the `chosen` candidates to the scores that the paper's search gives.
    #[inline(never)]
    pub fn finish(&mut self, arena: &Arena, metric: &Metric, batch: &Table, chosen: &[u32]) {
        if !arena.layout.run(metric, Finish { search: self, arena, batch, chosen }) {
            self.overflowed = true;
            for chosen in chosen.chunks(1) {
                self.frontier.clear();
                arena.layout.run(metric, Finish { search: self, arena, batch, chosen });
            }
        }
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
    batch: &'a Table,
    own: OwnLeaf,
}

impl Task for Descend<'_> {
    type Output = ();

    #[inline(always)]
    fn run<D: Distance>(self, distance: D) {
        let Self { search, arena, batch, own } = self;
        search.estimating = false;
        if D::WIDE
            && let Some(sketches) = arena.sketches_in_use()
        {
            sketches.sketch_batch(distance, batch);
            search.estimating = true;
        }
        let tree = arena.storage(distance, search.estimating);
        search.descents.run(distance, tree, batch, &mut search.tags);
        if D::IN_LANES && own == OwnLeaf::FirstVector {
            let leaves = &search.descents.groups_of_leaves()[..batch.len().div_ceil(LANES)];
            scan::first_vectors(distance, tree, batch, leaves, search.bounds.as_chunks_mut().0);
        } else {
            let (leaves, tree) =
                (&search.descents.leaves()[..batch.len()], Storage { sketches: None, ..tree });
            search.bounds[..batch.len()].fill(INFINITE);
            scan::whole_leaves(distance, tree, batch, leaves, 0.., &mut search.bounds);
        }
    }
}

/// If the frontier has no room for this, it changes nothing and returns false.
struct Finish<'a> {
    search: &'a mut BatchSearch,
    arena: &'a Arena,
    batch: &'a Table,
    chosen: &'a [u32],
}

impl Task for Finish<'_> {
    type Output = bool;

    #[inline(always)]
    fn run<D: Distance>(self, distance: D) -> bool {
        let Self { search, arena, batch, chosen } = self;
        let BatchSearch { descents, frontier, bounds, tags, estimating, .. } = search;
        let (tree, scanned) = (arena.storage(distance, *estimating), frontier.leaves().0.len());
        if frontier.explore(distance, tree, batch, descents, tags, chosen).is_none() {
            return false;
        }
        let (leaves, candidates) = frontier.leaves();
        let candidates = candidates[scanned..].iter().map(|&candidate| candidate as usize);
        scan::whole_leaves(distance, tree, batch, &leaves[scanned..], candidates, bounds);
        true
    }
}
