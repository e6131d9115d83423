//! The paper's approximate search, for many candidates at once.
//!
//! One straight descent gives each candidate an upper bound on its score. The side branches, which
//! can only lower that bound, are searched afterwards and only where the result still matters.

use super::{
    arena::Arena,
    descent::Descents,
    frontier::Frontier,
    layout::{Child, LINE_WORDS, Layout},
};
use crate::{
    Result, memory,
    metric::{Distance, Lanes},
};

/// How many leaves ahead of the scan to ask for their memory.
const PREFETCH_AHEAD: usize = 6;

pub(super) struct Search {
    pub descents: Descents,
    pub frontier: Frontier,
    /// The bits of each candidate's least score so far. They order as the scores do.
    pub bounds: Vec<u32>,
}

impl Search {
    pub fn new(layout: Layout, candidates: usize) -> Result<Self> {
        Ok(Self {
            descents: Descents::new(layout, candidates)?,
            frontier: Frontier::default(),
            bounds: memory::filled(0, candidates)?,
        })
    }

    /// The search of an empty tree.
    pub fn reset(&mut self) {
        self.descents.reset();
        self.bounds.fill(f32::INFINITY.to_bits());
    }

    /// Sets each candidate's bound to the least score in its own leaf.
    #[inline(always)]
    pub fn descend(&mut self, arena: &Arena, distance: impl Distance, candidates: &[u32]) {
        let (layout, words) = (arena.layout.for_kernel(distance), arena.leaf_words());
        self.frontier.clear();
        self.descents.run(arena, distance, candidates);
        let leaves = &self.descents.leaves()[..candidates.len() / layout.width()];
        let queries = candidates.chunks_exact(layout.width()).zip(&mut self.bounds);
        for (at, ((query, bound), &leaf)) in queries.zip(leaves).enumerate() {
            if let Some(&later) = leaves.get(at + PREFETCH_AHEAD) {
                prefetch(layout, words, distance, Child(later));
            }
            *bound = layout.leaf(words, Child(leaf)).nearest(distance, query).to_bits();
        }
    }

    /// Lowers the bounds of the `chosen` candidates to the scores that the paper's search gives.
    /// If the frontier has no room for that, it changes nothing and returns false.
    #[inline(always)]
    pub fn finish(&mut self, arena: &Arena, distance: impl Distance, chosen: &[u32]) -> bool {
        let (layout, words) = (arena.layout.for_kernel(distance), arena.leaf_words());
        let scanned = self.frontier.leaves().0.len();
        if self.frontier.explore(arena, distance, &self.descents, chosen).is_none() {
            return false;
        }
        let ((leaves, candidates), queries) = (self.frontier.leaves(), self.descents.queries());
        let bounds = &mut self.bounds[..];
        for at in scanned..leaves.len() {
            if let Some(&later) = leaves.get(at + PREFETCH_AHEAD) {
                prefetch(layout, words, distance, Child(later));
            }
            let (candidate, width) = (candidates[at] as usize, layout.width());
            let query = &queries[candidate * width..candidate * width + width];
            let score = layout.leaf(words, Child(leaves[at])).nearest(distance, query);
            bounds[candidate] = score.to_bits().min(bounds[candidate]);
        }
        true
    }
}

#[inline(always)]
fn prefetch(layout: Layout, words: &[u32], distance: impl Distance, leaf: Child) {
    let start = words.as_ptr().wrapping_add(leaf.number() * layout.leaf_words());
    // The CPU follows a longer leaf by itself.
    for line in 0..layout.leaf_words().div_ceil(LINE_WORDS).min(8) {
        distance.lanes().prefetch(start.wrapping_add(line * LINE_WORDS));
    }
}
