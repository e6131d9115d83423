//! How nodes and leaves lie in their arenas of 32-bit words.

use super::sketches::SketchWords;
use crate::{
    index::block,
    metric::{
        Distance, LANES, LINE_WORDS, Lanes, MAX_NARROW, Metric, Rows, Task, Words, lesser, padded,
    },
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

/// The bits of a score that bounds nothing.
pub(super) const INFINITE: u32 = f32::INFINITY.to_bits();

/// The number of a node, or of a leaf with the top bit set.
#[derive(Clone, Copy, PartialEq)]
pub(in crate::index) struct Child(pub u32);

impl Child {
    const LEAF: u32 = 1 << 31;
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
/// A leaf is its tests, axis by axis, and then their number. In a wide tree the tests lie in rows of
/// their own, in the order of their coming, and a leaf has only the rows' numbers. That halves the
/// memory, since the average leaf is little more than half full.
#[derive(Clone, Copy)]
pub(super) struct Layout {
    pub dims: usize,
    pub shape: Shape,
    pub wide: bool,
    width: usize,
}

impl Layout {
    pub fn new(dims: usize, shape: Shape) -> Self {
        Self { dims, shape, wide: dims > MAX_NARROW, width: padded(dims) }
    }

    /// The same layout, with what the kernel knows as constants. Only the general kernel is run on
    /// trees of another shape than the default.
    #[inline(always)]
    pub fn for_kernel<D: Distance>(self, distance: D) -> Self {
        debug_assert!(!D::IN_LANES || self.shape == Shape::DEFAULT);
        if D::IN_LANES {
            Self {
                dims: distance.dims(),
                shape: Shape::DEFAULT,
                wide: D::WIDE,
                width: distance.width(),
            }
        } else {
            self
        }
    }

    /// Runs a search with the fastest kernel that suits this shape.
    #[inline(always)]
    pub fn run<T: Task>(self, metric: &Metric, task: T) -> T::Output {
        if self.shape == Shape::DEFAULT {
            metric.run_in_lanes(task)
        } else {
            metric.run_general(task)
        }
    }

    /// The same for a scan of leaves.
    #[inline(always)]
    pub fn run_fitted<T: Task>(self, metric: &Metric, task: T) -> T::Output {
        if self.shape == Shape::DEFAULT {
            metric.run_fitted(task)
        } else {
            metric.run_general(task)
        }
    }

    #[inline(always)]
    pub fn width(self) -> usize {
        self.width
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
    pub fn leaf_columns(self) -> usize {
        if self.wide { 1 } else { self.dims }
    }

    #[inline(always)]
    pub fn leaf_words(self) -> usize {
        self.leaf_stride() * self.leaf_columns() + 1
    }
}

/// A tree's words, to read.
#[derive(Clone, Copy)]
pub(super) struct Storage<'a> {
    pub layout: Layout,
    pub nodes: &'a [u32],
    pub leaves: &'a [u32],
    pub rows: &'a [u32],
    /// If there are any, leaves give upper estimates in place of scores.
    pub sketches: Option<SketchWords<'a>>,
}

impl<'a> Storage<'a> {
    #[inline(always)]
    pub fn root(self) -> Child {
        Child(self.nodes[ROOT])
    }

    #[cfg_attr(not(unoptimised), inline(always))]
    pub fn node(self, node: Child) -> Node<'a> {
        let (layout, start) = (self.layout, node.0 as usize * self.layout.node_words());
        Node { words: &self.nodes[start..start + layout.node_words()], start, layout }
    }

    /// Eight nodes.
    #[inline(always)]
    pub fn node_rows(self, lanes: impl Lanes, numbers: &'a Words) -> Rows<'a> {
        let words = self.layout.node_words();
        Rows::numbered(lanes, self.nodes, words, words, numbers)
    }

    #[cfg_attr(not(unoptimised), inline(always))]
    pub fn leaf(self, leaf: Child) -> Leaf<'a> {
        let (words, start) = (self.layout.leaf_words(), leaf.number() * self.layout.leaf_words());
        let (columns, len) = self.leaves[start..start + words].split_at(words - 1);
        Leaf { columns, len: len[0] as usize, rows: self.rows, layout: self.layout }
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
    #[cfg_attr(not(unoptimised), inline(always))]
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
    pub len: usize,
    columns: &'a [u32],
    rows: &'a [u32],
    layout: Layout,
}

impl<'a> Leaf<'a> {
    /// The least score from `query` to a test of this leaf, which is not empty.
    #[cfg_attr(not(unoptimised), inline(always))]
    pub fn nearest<D: Distance>(self, distance: D, query: &[u32]) -> f32 {
        let stride = self.layout.leaf_stride();
        if const { !D::NARROW } && self.layout.wide {
            let lanes = distance.lanes();
            let mut least =
                lanes.least(lanes.load(bytemuck::must_cast(self.first_scores(distance, query))));
            for slot in LANES..self.len {
                least = lesser(least, distance.between(query, self.row(slot)));
            }
            return least;
        }
        if const { !D::NARROW } {
            distance.nearest(query, self.columns, stride, self.len)
        } else if distance.most_dims() <= 4 || self.len > LANES {
            // In few dimensions, scanning every slot costs less than a branch on the length.
            distance.nearest(query, self.columns, stride, stride)
        } else {
            distance.nearest(query, self.columns, stride, LANES)
        }
    }

    /// The bits of the scores from `query` to the first eight slots. The general kernel gives them only
    /// for a wide leaf.
    #[cfg_attr(not(unoptimised), inline(always))]
    pub fn first_scores<D: Distance>(self, distance: D, query: &[u32]) -> Words {
        if const { D::NARROW } {
            return distance.first_scores(query, self.columns, self.layout.leaf_stride());
        }
        let width = self.layout.width();
        let rows = Rows::numbered(distance.lanes(), self.rows, width, width, self.row_numbers(0));
        distance.between_rows(Rows::first(query, 0, width), rows)
    }

    /// Only a wide leaf has row numbers. Those of unused slots repeat the first.
    #[inline(always)]
    pub fn row_numbers(self, first: usize) -> &'a Words {
        self.columns[first..].first_chunk().expect("a column has a vector")
    }

    #[inline(always)]
    pub fn row_number(self, slot: usize) -> u32 {
        self.columns[slot]
    }

    #[inline(always)]
    fn row(self, slot: usize) -> &'a [u32] {
        &self.rows[self.row_number(slot) as usize * self.layout.width()..][..self.layout.width()]
    }

    /// Copies the test in `slot` to a padded row.
    #[inline(always)]
    pub fn read(self, slot: usize, point: &mut [u32]) {
        if self.layout.wide {
            return point.copy_from_slice(self.row(slot));
        }
        let stride = self.layout.leaf_stride();
        for (axis, coordinate) in point[..self.layout.dims].iter_mut().enumerate() {
            *coordinate = self.columns[axis * stride + slot];
        }
    }

    pub fn holds(self, point: &[u32]) -> bool {
        let (stride, coordinates) = (self.layout.leaf_stride(), &point[..self.layout.dims]);
        (0..self.len).any(|slot| match self.layout.wide {
            true => self.row(slot).starts_with(coordinates),
            false => block::read(self.columns, stride, slot).eq(coordinates.iter().copied()),
        })
    }
}
