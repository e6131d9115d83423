//! How nodes and leaves lie in their arenas of 32-bit words.

use bytemuck::{Pod, Zeroable};

use crate::{
    metric::{Distance, LANES, Metric, Task, padded},
    random::GOLDEN,
};

/// The paper's two tree parameters.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) struct Shape {
    /// ε, the children of a node.
    pub fanout: usize,
    /// λ, the tests that a leaf holds.
    pub leaf_capacity: usize,
}

impl Shape {
    pub const DEFAULT: Self = Self { fanout: 3, leaf_capacity: 10 };

    /// The fewest tests that a split puts in a leaf.
    pub fn least_share(self) -> usize {
        (self.leaf_capacity + 1) / self.fanout
    }
}

pub(super) const LINE_WORDS: usize = 16;

/// A cache line, so that a small node never straddles two.
#[derive(Clone, Copy, Pod, Zeroable)]
#[repr(C, align(64))]
pub(super) struct Line([u32; LINE_WORDS]);

/// The number of a node, or of a leaf with the top bit set.
#[derive(Clone, Copy, PartialEq)]
pub(super) struct Child(pub u32);

impl Child {
    const LEAF: u32 = 1 << 31;
    /// For a lane that is not in use: it counts as a leaf, but is none.
    pub const NOWHERE: Self = Self(u32::MAX);
    pub const MAX_NUMBER: usize = Self::LEAF as usize - 1;

    pub fn leaf(number: usize) -> Self {
        Self(number as u32 | Self::LEAF)
    }

    #[inline(always)]
    pub fn is_leaf(self) -> bool {
        self.0 & Self::LEAF != 0
    }

    #[inline(always)]
    pub fn number(self) -> usize {
        (self.0 & !Self::LEAF) as usize
    }
}

/// Where a [`Child`] is stored: a word of the node arena. Node 0 holds only the root's.
pub(super) type Link = usize;
pub(super) const ROOT: Link = 0;

/// A hash of a point. It breaks ties between equal distances, which are the rule among categories
/// and strings, so that those too split evenly and each point has one path.
#[inline(always)]
pub(super) fn tag(point: &[u32]) -> u32 {
    let hash = point.iter().fold(0u64, |hash, &word| hash.rotate_left(23) ^ u64::from(word));
    (hash.wrapping_mul(GOLDEN) >> 32) as u32
}

/// Orders points by their score from a vantage point, then by their tag.
#[inline(always)]
pub(super) fn key(score: f32, tag: u32) -> u64 {
    u64::from(score.to_bits()) << 32 | u64::from(tag)
}

pub(super) fn score_of(key: u64) -> f32 {
    f32::from_bits((key >> 32) as u32)
}

/// A node is, in this order:
///
/// - ε − 1 boundaries: μ, as the score of the last key of the child below;
/// - ε children;
/// - the reaches: the scores at μ − σ and μ + σ around each child but the last;
/// - the padded vantage point;
/// - the tags of the boundaries' keys.
///
/// A leaf is its tests, axis by axis, and then their number.
#[derive(Clone, Copy)]
pub(super) struct Layout {
    pub dims: usize,
    pub shape: Shape,
}

impl Layout {
    /// The same layout, as constants where the kernel is specialised. Those kernels are only run
    /// on trees of the default shape.
    #[inline(always)]
    pub fn for_kernel<D: Distance>(self, distance: D) -> Self {
        debug_assert!(!D::SPECIALISED || self.shape == Shape::DEFAULT);
        let shape = if D::SPECIALISED { Shape::DEFAULT } else { self.shape };
        Self { dims: distance.dims(), shape }
    }

    /// Runs `task` with the fastest kernel that suits this shape.
    #[inline(always)]
    pub fn run<T: Task>(self, metric: &Metric, task: T) -> T::Output {
        if self.shape == Shape::DEFAULT { metric.run(task) } else { metric.run_unspecialised(task) }
    }

    #[inline(always)]
    pub fn width(self) -> usize {
        padded(self.dims)
    }

    #[inline(always)]
    pub fn child_at(self, child: usize) -> usize {
        self.shape.fanout - 1 + child
    }

    /// Where the upper reach is. The lower one comes just before it, except that the first child
    /// has none.
    #[inline(always)]
    pub fn reach_at(self, child: usize) -> usize {
        self.child_at(self.shape.fanout) + 2 * child
    }

    #[inline(always)]
    pub fn vantage_at(self) -> usize {
        self.reach_at(self.shape.fanout - 1) - 1
    }

    #[inline(always)]
    pub fn tag_at(self, child: usize) -> usize {
        self.vantage_at() + self.width() + child
    }

    #[inline(always)]
    pub fn node_words(self) -> usize {
        self.tag_at(self.shape.fanout - 1).next_multiple_of(LINE_WORDS)
    }

    #[inline(always)]
    pub fn leaf_stride(self) -> usize {
        self.shape.leaf_capacity.max(LANES)
    }

    #[inline(always)]
    pub fn leaf_words(self) -> usize {
        self.leaf_stride() * self.dims + 1
    }

    #[inline(always)]
    pub fn node(self, nodes: &[u32], node: Child) -> Node<'_> {
        let start = node.0 as usize * self.node_words();
        Node { words: &nodes[start..start + self.node_words()], start, layout: self }
    }

    #[inline(always)]
    pub fn leaf(self, leaves: &[u32], leaf: Child) -> Leaf<'_> {
        let start = leaf.number() * self.leaf_words();
        let (columns, len) =
            leaves[start..start + self.leaf_words()].split_at(self.leaf_words() - 1);
        Leaf { columns, len: len[0] as usize, layout: self }
    }
}

#[derive(Clone, Copy)]
pub(super) struct Node<'a> {
    words: &'a [u32],
    start: usize,
    layout: Layout,
}

impl Node<'_> {
    #[inline(always)]
    pub fn score(self, distance: impl Distance, query: &[u32]) -> f32 {
        distance.between(query, &self.words[self.layout.vantage_at()..][..self.layout.width()])
    }

    #[inline(always)]
    pub fn child(self, child: usize) -> Child {
        Child(self.words[self.layout.child_at(child)])
    }

    #[inline(always)]
    pub fn link(self, child: usize) -> Link {
        self.start + self.layout.child_at(child)
    }

    #[inline(always)]
    pub fn boundary(self, child: usize) -> u64 {
        key(f32::from_bits(self.words[child]), self.words[self.layout.tag_at(child)])
    }

    /// The child that `point`, which has this score, belongs to.
    #[inline(always)]
    pub fn home(self, score: f32, point: &[u32]) -> usize {
        if self.is_on_boundary(score) {
            return home_by_tag(self.words, self.layout, score, point);
        }
        let mut home = 0;
        for child in 0..self.layout.shape.fanout - 1 {
            home += usize::from(score.to_bits() > self.words[child]);
        }
        home
    }

    #[inline(always)]
    fn is_on_boundary(self, score: f32) -> bool {
        let mut found = false;
        for child in 0..self.layout.shape.fanout - 1 {
            found = found || score.to_bits() == self.words[child];
        }
        found
    }

    /// Whether the paper's search enters `child` from this score. That includes the point's home,
    /// unless the score is on a boundary.
    #[inline(always)]
    pub fn reaches(self, child: usize, score: f32) -> bool {
        if child == self.layout.shape.fanout - 1 {
            return score.to_bits() > self.words[child - 1];
        }
        let (at, score) = (self.layout.reach_at(child), score.to_bits() as i32);
        (child == 0 || (self.words[at - 1] as i32) < score) & (score <= self.words[at] as i32)
    }
}

#[cold]
fn home_by_tag(words: &[u32], layout: Layout, score: f32, point: &[u32]) -> usize {
    let (node, key) = (Node { words, start: 0, layout }, key(score, tag(&point[..layout.dims])));
    (0..layout.shape.fanout - 1).filter(|&child| key > node.boundary(child)).count()
}

#[derive(Clone, Copy)]
pub(super) struct Leaf<'a> {
    pub columns: &'a [u32],
    pub len: usize,
    layout: Layout,
}

impl Leaf<'_> {
    /// The least score from `query` to a test of this leaf, which is not empty.
    #[inline(always)]
    pub fn nearest<D: Distance>(self, distance: D, query: &[u32]) -> f32 {
        let stride = self.layout.leaf_stride();
        // Scanning every slot of a small leaf costs less than a branch on its length.
        distance.nearest(
            query,
            self.columns,
            stride,
            if D::SPECIALISED { stride } else { self.len },
        )
    }

    /// Copies the test in `slot` to the start of `point`.
    #[inline(always)]
    pub fn read(self, slot: usize, point: &mut [u32]) {
        let stride = self.layout.leaf_stride();
        for (axis, coordinate) in point[..self.layout.dims].iter_mut().enumerate() {
            *coordinate = self.columns[axis * stride + slot];
        }
    }

    pub fn point(self, slot: usize) -> impl Iterator<Item = u32> {
        crate::index::block::read(self.columns, self.layout.leaf_stride(), slot)
    }
}
