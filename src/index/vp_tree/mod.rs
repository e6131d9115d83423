//! The insertable ε-ary vantage-point tree of VPP-ART (Huang, Cui, Towey, Sun and Lian).
//!
//! A node divides tests by their distance from its vantage point v. With the default ε = 3:
//!
//! ```text
//!   v ─────────────── μ₁ ─────────────── μ₂ ───────────────▶ distance from v
//!       child 0       │      child 1     │     child 2         where a test is stored
//!   ◀──────────────────── +σ             │
//!                −σ ──────────────────────── +σ                where a search enters
//!                                        └─────────────────▶
//! ```
//!
//! A leaf holds up to λ = 10 tests. One more promotes it: a test of the leaf becomes the vantage
//! point of a node with three new leaves. A node never changes after that.
//!
//! ```text
//!   narrow leaf (d ≤ 10)             wide leaf               the tree's rows
//!   x₀ x₁ x₂ x₀ … x₀  ◀ axis 0       7 2 9 7 … 7             2: x y z …
//!   y₀ y₁ y₂ y₀ … y₀  ◀ axis 1       length 3                7: x y z …
//!   length 3                                                 9: x y z …
//! ```
//!
//! A candidate's score is its least squared distance to a test in the leaves that its search
//! enters. One round of VPP-ART runs the candidate with the greatest score:
//!
//! ```text
//!                  root        1. Each candidate descends (═) to its own leaf, and notes the
//!                ╱  ║  ╲          side branches (╱) that it passes. That leaf bounds its score.
//!           side  node  ·      2. The candidate with the greatest bound is finished: its side
//!           ╱ ╲    ║ ╲            branches are searched, which can only lower the bound.
//!       leaf leaf own ·        3. So is any other whose bound still beats the best score.
//!                              4. The winner joins its own leaf.
//! ```
//!
//! Read the files in this order. Those after `lookahead` can be left out at first.
//!
//! | File | Has |
//! |---|---|
//! | `layout`, `arena`, `table` | nodes and leaves as words, and where they are kept |
//! | this one, `build` | insertion and promotion |
//! | `search` | steps 1 and 2 for a batch of candidates, made of the next three |
//! | `descent`, `frontier`, `scan` | the way down, the side branches, and the leaves |
//! | `junction` | one step of either way, for eight candidates at once |
//! | `leaders` | steps 2 and 3 for several rounds |
//! | `lookahead`, `conflicts` | step 4, and putting right the rounds that an earlier one affects |
//! | `sketches`, `prefetch` | less arithmetic and less waiting, with the same results |
//! | `rebalance`, `best_first` | tests that do not come at random, and the exact search |
//!
//! A point is a row of words that only a [`Distance`] interprets: a position, or an object's id.
//! Each distinct point is stored once. Nothing here recurses, and only constructors, `reserve` and
//! `reserve_rebuilds` allocate.

mod arena;
mod best_first;
mod build;
mod conflicts;
mod descent;
mod frontier;
mod junction;
mod layout;
mod leaders;
mod lookahead;
mod prefetch;
mod rebalance;
mod scan;
mod search;
mod sketches;
mod table;

use arena::Arena;
pub(crate) use best_first::BestFirst;
use build::Builder;
pub(crate) use layout::Shape;
use layout::{Child, Layout, Link};
pub(crate) use leaders::MAX_ROUNDS;
pub(crate) use lookahead::Lookahead;
use search::{BatchSearch, OwnLeaf};
use sketches::Sketches;
pub(crate) use table::Table;

use crate::{
    Result,
    metric::{Distance, Metric, Sketcher, Task},
    random::{Purpose, Stream},
};

pub(crate) struct VpTree {
    arena: Arena,
    builder: Builder,
    search: BatchSearch,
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
        let layout = Layout::new(dims, shape);
        let mut builder = Builder::new(layout);
        builder.reserve(shape.leaf_capacity + 1)?;
        Ok(Self {
            arena: Arena::new(layout),
            builder,
            search: BatchSearch::new(candidates)?,
            stream: Stream::new(seed, Purpose::Index),
            len: 0,
            promoted: 0,
            path: Vec::new(),
            stack: Vec::new(),
        })
    }

    /// Has a new tree of the default shape keep sketches. It may then be searched only by a [`Lookahead`].
    pub fn use_sketches(&mut self, sketcher: Sketcher) -> Result<()> {
        let (width, candidates) = (self.arena.layout.width(), self.search.bounds.len());
        self.arena.sketches = Some(Sketches::new(sketcher, width, candidates)?);
        Ok(())
    }

    pub fn reserve(&mut self, tests: usize) -> Result<()> {
        self.arena.reserve(tests)?;
        self.search.frontier.reserve(&self.arena, tests)
    }

    /// The number of distinct points.
    pub fn len(&self) -> usize {
        self.len
    }

    pub fn shape(&self) -> Shape {
        self.arena.layout.shape
    }

    /// Forgets every point. The next one to be added resets the arena.
    pub fn clear(&mut self) {
        self.len = 0;
    }

    /// Starts a search, and returns whether the tree has any point.
    fn descend(&mut self, metric: &Metric, batch: &Table, own: OwnLeaf) -> bool {
        if self.len == 0 {
            self.promoted = u64::MAX;
            self.search.reset(batch);
        } else {
            self.promoted = 0;
            self.search.descend(&mut self.arena, metric, batch, own);
        }
        self.len > 0
    }

    /// Lowers the score of each of up to 32 candidates to what the search finds. One that falls
    /// below `bar` on the way to its own leaf is not searched further.
    pub fn lower(&mut self, metric: &Metric, batch: &Table, scores: &mut [f32], bar: f32) {
        if !self.descend(metric, batch, OwnLeaf::Whole) {
            return;
        }
        let Self { arena, search, .. } = self;
        let (mut contenders, mut count) = ([0; 32], 0);
        for (candidate, (score, bound)) in scores.iter().zip(&mut search.bounds).enumerate() {
            // Unlike the paper's search, this one counts the vantage points too.
            *bound = score.to_bits().min(*bound).min(search.descents.least_passed(candidate));
            contenders[count] = candidate as u32;
            count += usize::from(*bound >= bar.to_bits());
        }
        search.finish(arena, metric, batch, &contenders[..count]);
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
    /// Returns the leaf that it came to, and whether that was promoted.
    #[inline]
    pub(super) fn insert_candidate(
        &mut self,
        metric: &Metric,
        batch: &Table,
        candidate: usize,
    ) -> Option<(Child, bool)> {
        if self.search.bounds[candidate] == 0 {
            return None;
        }
        let (leaf, layout) = (Child(self.search.descents.leaves()[candidate]), self.arena.layout);
        let point = batch.row(candidate);
        if self.promoted & leaf_bit(leaf) == 0 && self.arena.try_append(layout, leaf, point) {
            self.len += 1;
            return Some((leaf, false));
        }
        let mut link = self.search.descents.link(&self.arena, candidate);
        while let Some(next) = self.step(metric, link, point) {
            link = next;
        }
        let leaf = (self.len > 0).then(|| self.arena.follow(link));
        let task = InsertAt { tree: self, link, point };
        if layout.shape == Shape::DEFAULT {
            metric.run(task)
        } else {
            metric.run_general(task)
        }
        leaf.map(|leaf| (leaf, self.arena.follow(link) != leaf))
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
        self.builder.add(&mut self.arena, point);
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
