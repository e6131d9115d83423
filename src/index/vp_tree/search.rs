//! The paper's approximate search, for many candidates at once.
//!
//! One straight descent gives each candidate an upper bound on its score. The side branches, which
//! can only lower that bound, are searched afterwards and only where the result still matters.

use super::{
    arena::Arena,
    layout::{Child, Layout, Link, ROOT, key, tag},
};
use crate::{Result, index::first_greatest, memory, metric::Distance};

/// How many steps of a descent are remembered. A longer one is retraced from the root.
const TRAIL_STEPS: usize = 32;
/// Below every score: the bound of a candidate that needs no more work.
const SETTLED: f32 = -1.0;

/// One candidate's way down the tree.
#[derive(Clone, Copy, Default)]
pub(super) struct Descent {
    /// Where the leaf is attached.
    pub link: Link,
    at: Child,
    tag: u32,
    depth: usize,
    /// Each node passed, and the score of its vantage point.
    trail: [(Child, f32); TRAIL_STEPS],
}

pub(super) struct Search {
    pub descents: Vec<Descent>,
    pub bounds: Vec<f32>,
    /// The candidates that have not reached a leaf.
    descending: Vec<usize>,
    /// The side branches to visit. Each is longer than the tree can fill it, so that a child can be
    /// written first and counted afterwards, without a branch.
    side_nodes: Vec<Child>,
    side_leaves: Vec<Child>,
}

/// The state of [`Search::side_nodes`] and [`Search::side_leaves`] during one search.
struct Frontier<'a> {
    nodes: &'a mut [Child],
    leaves: &'a mut [Child],
    node_count: usize,
    leaf_count: usize,
}

impl Frontier<'_> {
    #[inline(always)]
    fn push_if(&mut self, wanted: bool, child: Child) {
        self.nodes[self.node_count] = child;
        self.leaves[self.leaf_count] = child;
        self.node_count += usize::from(wanted & !child.is_leaf());
        self.leaf_count += usize::from(wanted & child.is_leaf());
    }
}

impl Search {
    pub fn new(candidates: usize) -> Result<Self> {
        Ok(Self {
            descents: memory::filled(Descent::default(), candidates)?,
            bounds: memory::filled(0.0, candidates)?,
            descending: memory::filled(0, candidates)?,
            side_nodes: Vec::new(),
            side_leaves: Vec::new(),
        })
    }

    pub fn reserve(&mut self, arena: &Arena, tests: usize) -> Result<()> {
        let (nodes, leaves) = arena.worst_case(tests);
        memory::reserve(&mut self.side_nodes, nodes + 1)?;
        memory::reserve(&mut self.side_leaves, leaves + 1)
    }

    /// Keeps the frontier long enough for a tree of `tests`.
    pub fn fit(&mut self, arena: &Arena, tests: usize) {
        let (nodes, leaves) = arena.worst_case(tests);
        self.side_nodes.resize(nodes + 1, Child::default());
        self.side_leaves.resize(leaves + 1, Child::default());
    }

    /// Sets each candidate's bound to the least score in its own leaf.
    ///
    /// The candidates take each step together, and without branches, so that their cache misses
    /// overlap.
    #[inline(always)]
    pub fn descend(&mut self, arena: &Arena, distance: impl Distance, candidates: &[u32]) {
        let layout = arena.layout.for_kernel(distance);
        let (nodes, leaves, width) = (arena.node_words(), arena.leaf_words(), layout.width());
        let count = candidates.len() / width;
        let (descents, descending) = (&mut self.descents[..count], &mut self.descending[..count]);
        let query = |candidate: usize| &candidates[candidate * width..][..width];

        let root = arena.follow(ROOT);
        for (candidate, descent) in descents.iter_mut().enumerate() {
            (descent.link, descent.at, descent.depth) = (ROOT, root, 0);
            descent.tag = tag(&query(candidate)[..layout.dims]);
            descending[candidate] = candidate;
        }
        let (mut depth, mut remaining) = (0, if root.is_leaf() { 0 } else { count });
        while remaining > 0 {
            let stepping = std::mem::take(&mut remaining);
            for turn in 0..stepping {
                let candidate = descending[turn];
                let descent = &mut descents[candidate];
                let node = layout.node(nodes, descent.at);
                let score = node.score(distance, query(candidate));
                descent.trail[depth % TRAIL_STEPS] = (descent.at, score);
                descent.link = node.link(node.home(key(score, descent.tag)));
                descent.at = Child(nodes[descent.link]);
                descent.depth = depth + 1;
                descending[remaining] = candidate;
                remaining += usize::from(!descent.at.is_leaf());
            }
            depth += 1;
        }
        for (candidate, (descent, bound)) in descents.iter().zip(&mut self.bounds).enumerate() {
            *bound = layout.leaf(leaves, descent.at).nearest(distance, query(candidate));
        }
    }

    /// The least score that [`Search::descend`] met: unlike the paper's, it counts vantage points.
    #[inline(always)]
    pub fn least_seen(&self, candidate: usize) -> f32 {
        let descent = &self.descents[candidate];
        let passed = descent.trail.iter().take(descent.depth);
        passed.fold(self.bounds[candidate], |least, &(_, score)| least.min(score))
    }

    /// The score that the paper's search gives a candidate, after [`Search::descend`].
    #[inline(always)]
    pub fn finish(
        &mut self,
        arena: &Arena,
        distance: impl Distance,
        query: &[u32],
        candidate: usize,
    ) -> f32 {
        let layout: Layout = arena.layout.for_kernel(distance);
        let (nodes, last) = (arena.node_words(), layout.shape.fanout - 1);
        let descent = &self.descents[candidate];
        let mut frontier = Frontier {
            nodes: &mut self.side_nodes,
            leaves: &mut self.side_leaves,
            node_count: 0,
            leaf_count: 0,
        };

        if let Some(trail) = descent.trail.get(..descent.depth) {
            let mut taken = descent.at;
            for &(at, score) in trail.iter().rev() {
                let node = layout.node(nodes, at);
                // The last child has no margin, so it is never a side branch.
                for side in 0..last {
                    let child = node.child(side);
                    frontier.push_if(node.reaches(side, score) & (child != taken), child);
                }
                taken = at;
            }
        } else {
            frontier.push_if(true, arena.follow(ROOT));
        }

        let mut visited = 0;
        while visited < frontier.node_count {
            let node = layout.node(nodes, frontier.nodes[visited]);
            visited += 1;
            let score = node.score(distance, query);
            let home = node.home(key(score, descent.tag));
            for side in 0..last {
                frontier.push_if(node.reaches(side, score) | (side == home), node.child(side));
            }
            frontier.push_if(home == last, node.child(last));
        }

        let mut least = self.bounds[candidate];
        for &leaf in &frontier.leaves[..frontier.leaf_count] {
            let score = layout.leaf(arena.leaf_words(), leaf).nearest(distance, query);
            least = if score < least { score } else { least };
        }
        least
    }

    /// The first candidate with the greatest score, and that score.
    #[inline(always)]
    pub fn farthest(
        &mut self,
        arena: &Arena,
        distance: impl Distance,
        candidates: &[u32],
    ) -> (usize, f32) {
        let width = arena.layout.for_kernel(distance).width();
        self.descend(arena, distance, candidates);
        let (mut winner, mut greatest) = (0, SETTLED);
        loop {
            let rival = first_greatest(&self.bounds);
            let beats = |score: f32| score > greatest || score == greatest && rival < winner;
            if !beats(self.bounds[rival]) {
                return (winner, greatest);
            }
            let score = self.finish(arena, distance, &candidates[rival * width..][..width], rival);
            if beats(score) {
                (winner, greatest) = (rival, score);
            }
            self.bounds[rival] = SETTLED;
        }
    }
}
