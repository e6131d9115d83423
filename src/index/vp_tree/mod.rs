//! The insertable ε-ary vantage-point tree of VPP-ART (Huang, Cui, Towey, Sun and Lian).
//!
//! A point is a row of words that only a [`Distance`] interprets: a position, or an object's id.
//! Each distinct point is stored once. Nothing here recurses, and only `reserve` and
//! `reserve_rebuilds` allocate.

mod arena;
mod best_first;
mod build;
mod layout;
mod rebalance;
mod search;

use arena::Arena;
pub(crate) use best_first::BestFirst;
use build::Builder;
pub(crate) use layout::Shape;
use layout::{Child, Layout, Link, ROOT, key, tag};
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
    /// Picks the vantage points.
    stream: Stream,
    len: usize,
    /// For rebuilds: the links from the root to the last point added, and a traversal's stack.
    path: Vec<Link>,
    stack: Vec<Child>,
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
            search: Search::new(candidates)?,
            stream: Stream::new(seed, Purpose::Index),
            len: 0,
            path: Vec::new(),
            stack: Vec::new(),
        })
    }

    pub fn reserve(&mut self, tests: usize) -> Result<()> {
        self.arena.reserve(tests)?;
        self.search.reserve(&self.arena, tests)
    }

    /// Forgets every point. The next one to be added resets the arena.
    pub fn clear(&mut self) {
        self.len = 0;
    }

    /// Whether a specialised kernel may search this tree.
    pub fn has_default_shape(&self) -> bool {
        self.arena.layout.shape == Shape::DEFAULT
    }

    /// The first of the candidates with the greatest score under the paper's search, and that
    /// score.
    #[inline(always)]
    pub fn farthest(&mut self, distance: impl Distance, candidates: &[u32]) -> (usize, f32) {
        if self.len == 0 {
            self.search.descents[0].link = ROOT;
            return (0, f32::INFINITY);
        }
        self.search.farthest(&self.arena, distance, candidates)
    }

    /// Lowers each candidate's score to what the search finds. One that falls below `bar` in its
    /// own leaf is not searched further.
    #[inline(always)]
    pub fn lower(
        &mut self,
        distance: impl Distance,
        candidates: &[u32],
        scores: &mut [f32],
        bar: f32,
    ) {
        if self.len == 0 {
            return self.search.descents.iter_mut().for_each(|descent| descent.link = ROOT);
        }
        self.search.descend(&self.arena, distance, candidates);
        let queries = candidates.chunks_exact(self.arena.layout.for_kernel(distance).width());
        for (candidate, (score, query)) in scores.iter_mut().zip(queries).enumerate() {
            *score = score.min(self.search.least_seen(candidate));
            if *score >= bar {
                *score = score.min(self.search.finish(&self.arena, distance, query, candidate));
            }
        }
    }

    /// Adds a candidate of the last search that is not yet in the tree. The search has already
    /// found its leaf.
    #[inline]
    pub fn insert_candidate(&mut self, distance: impl Distance, candidate: usize, point: &[u32]) {
        let mut link = self.search.descents[candidate].link;
        // Adding another candidate may have promoted that leaf since.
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
        let tag = tag(&point[..self.arena.layout.dims]);
        Some(node.link(node.home(key(node.score(distance, point), tag))))
    }

    /// Adds `point` to the leaf at `link`, promoting the leaf to a node if it is full.
    #[inline]
    fn insert_at(&mut self, distance: impl Distance, link: Link, point: &[u32]) {
        if self.len == 0 {
            self.arena.clear();
            let root = self.arena.new_leaf();
            self.arena.attach(ROOT, root);
            self.search.fit(&self.arena, 1);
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
        self.search.fit(&self.arena, self.len);
    }
}
