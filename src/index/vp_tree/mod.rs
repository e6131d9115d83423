//! The insertable ε-ary vantage-point tree of VPP-ART (Huang, Cui, Towey, Sun and Lian).
//!
//! A point is a row of words that only a [`Distance`] interprets: a position, or an object's id.
//! Each distinct point is stored once. Nothing here recurses, and only `reserve` and
//! `reserve_rebuilds` allocate.

mod arena;
mod best_first;
mod build;
mod conflicts;
mod descent;
mod frontier;
mod junction;
mod layout;
mod plan;
mod prefetch;
mod rebalance;
mod search;

use arena::Arena;
pub(crate) use best_first::BestFirst;
use build::Builder;
pub(crate) use layout::Shape;
use layout::{Child, Layout, Link};
pub(crate) use plan::MAX_ROUNDS;
use plan::Plan;
use search::{OwnLeaf, Search};

use crate::{
    Result, memory,
    metric::{Distance, Metric, Task, Words},
    random::{Purpose, Stream},
};

pub(crate) struct VpTree {
    arena: Arena,
    builder: Builder,
    search: Search,
    round_bounds: Vec<Words>,
    /// Picks the vantage points.
    stream: Stream,
    len: usize,
    /// The [`leaf_bit`] of each leaf promoted since the last search; all of them if it found none.
    promoted: u64,
    /// For rebuilds: the links from the root to the last point added, and a traversal's stack.
    path: Vec<Link>,
    stack: Vec<Child>,
}

fn leaf_bit(leaf: Child) -> u64 {
    1 << (leaf.0 % u64::BITS)
}

impl VpTree {
    /// A tree that searches for up to `candidates` at once. It needs `reserve` before use.
    pub fn new(dims: usize, shape: Shape, candidates: usize, seed: u64) -> Result<Self> {
        let layout = Layout { dims, shape };
        let mut builder = Builder::new(layout);
        builder.reserve(shape.leaf_capacity + 1)?;
        Ok(Self {
            arena: Arena::new(layout),
            builder,
            search: Search::new(layout, candidates)?,
            round_bounds: memory::filled(Words::default(), candidates)?,
            stream: Stream::new(seed, Purpose::Index),
            len: 0,
            promoted: 0,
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

    /// Finds the winners of at least the first of these rounds, and returns of how many. A winner is
    /// the first of its round's candidates with the greatest score under the paper's search.
    pub fn plan(&mut self, metric: &Metric, candidates: &[u32], winners: &mut [u32]) -> usize {
        self.promoted = if self.len == 0 { u64::MAX } else { 0 };
        if self.len == 0 {
            self.search.reset();
            winners[0] = 0;
            return 1;
        }
        let k = candidates.len() / (self.arena.layout.width() * winners.len());
        let (search, arena, bounds) = (&mut self.search, &self.arena, &mut self.round_bounds[..k]);
        metric.run_unspecialised(Plan { search, arena, metric, candidates, bounds, winners })
    }

    /// Lowers the score of each of up to 32 candidates to what the search finds. One that falls
    /// below `bar` on the way to its own leaf is not searched further.
    pub fn lower(&mut self, metric: &Metric, candidates: &[u32], scores: &mut [f32], bar: f32) {
        self.promoted = if self.len == 0 { u64::MAX } else { 0 };
        let Self { arena, search, .. } = self;
        if self.len == 0 {
            return search.reset();
        }
        search.descend(arena, metric, candidates, OwnLeaf::Whole);
        let (mut contenders, mut count) = ([0; 32], 0);
        for (candidate, (score, bound)) in scores.iter().zip(&mut search.bounds).enumerate() {
            // Unlike the paper's search, this one counts the vantage points too.
            *bound = score.to_bits().min(*bound).min(search.descents.least_passed(candidate));
            contenders[count] = candidate as u32;
            count += usize::from(*bound >= bar.to_bits());
        }
        search.finish(arena, metric, &contenders[..count]);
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
    pub fn insert_candidate(&mut self, metric: &Metric, candidate: usize, point: &[u32]) {
        if self.search.bounds[candidate] == 0 {
            return;
        }
        let (leaf, layout) = (Child(self.search.descents.leaves()[candidate]), self.arena.layout);
        if self.promoted & leaf_bit(leaf) == 0 && self.arena.try_append(layout, leaf, point) {
            self.len += 1;
            return;
        }
        let mut link = self.search.descents.link(&self.arena, candidate);
        while let Some(next) = self.step(metric, link, point) {
            link = next;
        }
        layout.run(metric, InsertAt { tree: self, link, point });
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

    /// Adds `point` to the leaf at `link`, promoting the leaf to a node if it is full. In an empty
    /// tree, `link` is the root's.
    #[inline(always)]
    fn insert_at(&mut self, distance: impl Distance, link: Link, point: &[u32]) {
        let (layout, mut vantage) = (self.arena.layout.for_kernel(distance), None);
        self.len += 1;
        if self.len == 1 {
            self.arena.clear();
        } else {
            let leaf = self.arena.follow(link);
            if self.arena.try_append(layout, leaf, point) {
                return;
            }
            self.builder.take_leaf(&mut self.arena, distance, leaf);
            self.promoted |= leaf_bit(leaf);
            vantage = Some(self.stream.below(layout.shape.leaf_capacity));
        }
        self.builder.add(point);
        self.build_at(distance, link, vantage);
    }

    #[inline(always)]
    fn build_at(&mut self, distance: impl Distance, link: Link, vantage: Option<usize>) {
        self.builder.build(&mut self.arena, distance, &mut self.stream, link, vantage);
        self.search.frontier.fit(&self.arena, self.len);
    }
}

struct InsertAt<'a> {
    tree: &'a mut VpTree,
    link: Link,
    point: &'a [u32],
}

impl Task for InsertAt<'_> {
    type Output = ();

    #[inline(always)]
    fn run<D: Distance>(self, distance: D) {
        self.tree.insert_at(distance, self.link, self.point);
    }
}
