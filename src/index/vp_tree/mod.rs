//! The insertable ε-ary vantage-point tree of VPP-ART (Huang, Cui, Towey, Sun and Lian).
//!
//! A point is a row of words that only a [`Distance`] interprets: a position, or an object's id.
//! Each distinct point is stored once. Nothing here recurses, and only `reserve` and
//! `reserve_rebuilds` allocate.

mod arena;
mod best_first;
mod build;
mod descent;
mod frontier;
mod junction;
mod layout;
mod plan;
mod rebalance;
mod search;

use arena::Arena;
pub(crate) use best_first::BestFirst;
use build::Builder;
pub(crate) use layout::Shape;
use layout::{Child, Layout, Link, ROOT};
pub(crate) use plan::MAX_ROUNDS;
use plan::Planner;
use search::Search;

use crate::{
    Result,
    metric::Distance,
    random::{Purpose, Stream},
};

pub(crate) struct VpTree {
    arena: Arena,
    builder: Builder,
    search: Search,
    planner: Planner,
    /// Picks the vantage points.
    stream: Stream,
    len: usize,
    /// For rebuilds: the links from the root to the last point added, and a traversal's stack.
    path: Vec<Link>,
    stack: Vec<Child>,
}

impl VpTree {
    /// A tree that searches for up to `rounds` rounds of `candidates` at once.
    /// It needs `reserve` before use.
    pub fn new(
        dims: usize,
        shape: Shape,
        candidates: usize,
        rounds: usize,
        seed: u64,
    ) -> Result<Self> {
        let layout = Layout { dims, shape };
        let mut builder = Builder::new(layout);
        builder.reserve(shape.leaf_capacity + 1)?;
        Ok(Self {
            arena: Arena::new(layout),
            builder,
            search: Search::new(layout, rounds * candidates)?,
            planner: Planner::new(candidates)?,
            stream: Stream::new(seed, Purpose::Index),
            len: 0,
            path: Vec::new(),
            stack: Vec::new(),
        })
    }

    pub fn reserve(&mut self, tests: usize) -> Result<()> {
        self.arena.reserve(tests)?;
        self.search.frontier.reserve(&self.arena, tests)
    }

    /// The number of distinct points.
    pub fn len(&self) -> usize {
        self.len
    }

    /// Forgets every point. The next one to be added resets the arena.
    pub fn clear(&mut self) {
        self.len = 0;
    }

    /// Whether a specialised kernel may search this tree.
    pub fn has_default_shape(&self) -> bool {
        self.arena.layout.shape == Shape::DEFAULT
    }

    /// Finds the winners of at least the first of these rounds, and returns of how many. A winner is
    /// the first of its round's candidates with the greatest score under the paper's search.
    #[inline(always)]
    pub fn plan(
        &mut self,
        distance: impl Distance,
        candidates: &[u32],
        winners: &mut [u32; MAX_ROUNDS],
    ) -> usize {
        if self.len == 0 {
            self.search.reset();
            winners[0] = 0;
            return 1;
        }
        self.planner.plan(&mut self.search, &self.arena, distance, candidates, winners)
    }

    /// Lowers the score of each of up to 32 candidates to what the search finds. One that falls
    /// below `bar` on the way to its own leaf is not searched further.
    #[inline(always)]
    pub fn lower(
        &mut self,
        distance: impl Distance,
        candidates: &[u32],
        scores: &mut [f32],
        bar: f32,
    ) {
        let Self { arena, search, .. } = self;
        if self.len == 0 {
            return search.reset();
        }
        search.descend(arena, distance, candidates);
        let (mut contenders, mut count) = ([0; 32], 0);
        for (candidate, (score, bound)) in scores.iter().zip(&mut search.bounds).enumerate() {
            // Unlike the paper's search, this one counts the vantage points too.
            *bound = score.to_bits().min(*bound).min(search.descents.least_passed(candidate));
            contenders[count] = candidate as u32;
            count += usize::from(*bound >= bar.to_bits());
        }
        let (mut rest, mut at_once) = (&contenders[..count], count);
        while let Some((chosen, later)) = rest.split_at_checked(at_once.max(1)) {
            search.frontier.clear();
            if search.finish(arena, distance, chosen) {
                rest = later;
            } else {
                at_once = 1;
            }
        }
        for (score, &bound) in scores.iter_mut().zip(&search.bounds) {
            *score = f32::from_bits(bound);
        }
    }

    /// Replaces the score that the last search gave a candidate.
    #[inline(always)]
    pub fn set_score(&mut self, candidate: usize, score: f32) {
        self.search.bounds[candidate] = score.to_bits();
    }

    /// Adds a candidate of the last search, unless a score of zero shows that it is here already.
    /// The search has found its leaf.
    #[inline]
    pub fn insert_candidate(&mut self, distance: impl Distance, candidate: usize, point: &[u32]) {
        if self.search.bounds[candidate] == 0 {
            return;
        }
        let mut link = self.search.descents.link(&self.arena, candidate);
        while let Some(next) = self.step(distance, link, point) {
            link = next;
        }
        self.insert_at(distance, link, point);
    }

    /// The next link on the way to `point`, unless `link` holds a leaf or the tree is empty.
    #[inline]
    fn step(&self, distance: impl Distance, link: Link, point: &[u32]) -> Option<Link> {
        if self.len == 0 || self.arena.follow(link).is_leaf() {
            return None;
        }
        let node = self.arena.node(self.arena.follow(link));
        Some(node.link(node.home(node.score(distance, point), point)))
    }

    /// Adds `point` to the leaf at `link`, promoting the leaf to a node if it is full.
    #[inline]
    fn insert_at(&mut self, distance: impl Distance, link: Link, point: &[u32]) {
        if self.len == 0 {
            self.arena.clear();
            let root = self.arena.new_leaf();
            self.arena.attach(ROOT, root);
            self.search.frontier.fit(&self.arena, 1);
        }
        self.len += 1;
        let (leaf, capacity) = (self.arena.follow(link), self.arena.layout.shape.leaf_capacity);
        if self.arena.leaf(leaf).len < capacity {
            self.arena.append(leaf, point);
        } else {
            self.builder.take_leaf(&mut self.arena, leaf);
            self.builder.add(point.iter().copied());
            let vantage = self.stream.below(capacity);
            self.build_at(distance, link, Some(vantage));
        }
    }

    #[inline(never)]
    fn build_at(&mut self, distance: impl Distance, link: Link, vantage: Option<usize>) {
        self.builder.build(&mut self.arena, distance, &mut self.stream, link, vantage);
        self.search.frontier.fit(&self.arena, self.len);
    }
}
