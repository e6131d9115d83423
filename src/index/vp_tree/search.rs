//! The paper's approximate search, for many candidates at once.
//!
//! One straight descent gives each candidate an upper bound on its score. The side branches, which
//! can only lower that bound, are searched afterwards and only where the result still matters.

use super::{
    arena::Arena,
    descent::Descents,
    frontier::Frontier,
    layout::{Child, Layout},
    prefetch::Prefetcher,
};
use crate::{
    Result, memory,
    metric::{Distance, LANES, Metric, Task},
};

/// How many leaves ahead of the scan to ask for their memory.
const PREFETCH_AHEAD: usize = 6;

/// How much of its own leaf a candidate's first bound must allow for.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum OwnLeaf {
    Whole,
    /// Few leaves of the default shape hold more, and leaving it out halves the work.
    FirstVector,
}

pub(super) struct Search {
    pub descents: Descents,
    pub frontier: Frontier,
    /// The bits of each candidate's least score so far. They order as the scores do.
    pub bounds: Vec<u32>,
    overflowed: bool,
}

impl Search {
    pub fn new(layout: Layout, candidates: usize) -> Result<Self> {
        Ok(Self {
            descents: Descents::new(layout.width(), candidates)?,
            frontier: Frontier::default(),
            bounds: memory::filled(0, candidates)?,
            overflowed: false,
        })
    }

    /// The search of an empty tree.
    pub fn reset(&mut self) {
        self.descents.reset();
        self.bounds.fill(f32::INFINITY.to_bits());
    }

    /// Sets each candidate's bound from its own leaf.
    pub fn descend(&mut self, arena: &Arena, metric: &Metric, candidates: &[u32], own: OwnLeaf) {
        self.frontier.clear();
        self.overflowed = false;
        arena.layout.run(metric, Descend { search: self, arena, candidates, own });
    }

    /// Lowers the bounds of the `chosen` candidates to the scores that the paper's search gives.
    #[inline(never)]
    pub fn finish(&mut self, arena: &Arena, metric: &Metric, chosen: &[u32]) {
        if !arena.layout.run(metric, Finish { search: self, arena, chosen }) {
            self.overflowed = true;
            for chosen in chosen.chunks(1) {
                self.frontier.clear();
                arena.layout.run(metric, Finish { search: self, arena, chosen });
            }
        }
    }

    /// Whether the frontier still lists every side leaf that was read since the descent.
    pub fn remembers_all_leaves(&self) -> bool {
        !self.overflowed
    }
}

struct Descend<'a> {
    search: &'a mut Search,
    arena: &'a Arena,
    candidates: &'a [u32],
    own: OwnLeaf,
}

impl Task for Descend<'_> {
    type Output = ();

    #[inline(always)]
    fn run<D: Distance>(self, distance: D) {
        let Self { search, arena, candidates, own } = self;
        let (layout, words) = (arena.layout.for_kernel(distance), arena.leaf_words());
        search.descents.run(arena, distance, candidates);
        let leaves = &search.descents.leaves()[..candidates.len() / layout.width()];
        let queries = candidates.chunks_exact(layout.width()).zip(&mut search.bounds);
        let prefetcher = Prefetcher::new(arena, distance);
        for (at, ((query, bound), &leaf)) in queries.zip(leaves).enumerate() {
            if let Some(&later) = leaves.get(at + PREFETCH_AHEAD) {
                prefetcher.leaf(Child(later));
            }
            let leaf = layout.leaf(words, Child(leaf));
            *bound = if D::SPECIALISED && own == OwnLeaf::FirstVector {
                distance.nearest(query, leaf.columns, layout.leaf_stride(), LANES).to_bits()
            } else {
                leaf.nearest(distance, query).to_bits()
            };
        }
    }
}

/// If the frontier has no room for this, it changes nothing and returns false.
struct Finish<'a> {
    search: &'a mut Search,
    arena: &'a Arena,
    chosen: &'a [u32],
}

impl Task for Finish<'_> {
    type Output = bool;

    #[inline(always)]
    fn run<D: Distance>(self, distance: D) -> bool {
        let Self { search: Search { descents, frontier, bounds, .. }, arena, chosen } = self;
        let (layout, words) = (arena.layout.for_kernel(distance), arena.leaf_words());
        let scanned = frontier.leaves().0.len();
        if frontier.explore(arena, distance, descents, chosen).is_none() {
            return false;
        }
        let ((leaves, candidates), queries) = (frontier.leaves(), descents.queries());
        let (bounds, prefetcher) = (&mut bounds[..], Prefetcher::new(arena, distance));
        for at in scanned..leaves.len() {
            if let Some(&later) = leaves.get(at + PREFETCH_AHEAD)
                && !prefetcher.is_urgent()
            {
                prefetcher.leaf(Child(later));
            }
            let (candidate, width) = (candidates[at] as usize, layout.width());
            let query = &queries[candidate * width..candidate * width + width];
            let score = layout.leaf(words, Child(leaves[at])).nearest(distance, query);
            bounds[candidate] = score.to_bits().min(bounds[candidate]);
        }
        true
    }
}
