//! The storage of a tree's nodes and leaves.

use super::{
    layout::{Child, Layout, Leaf, Link, Node, Storage},
    sketches::Sketches,
    table::Table,
};
use crate::{Result, error::bail, index::block, memory, metric::Distance};

pub(super) struct Arena {
    pub layout: Layout,
    nodes: Table,
    leaves: Vec<u32>,
    /// The tests of a wide tree.
    rows: Table,
    pub sketches: Option<Sketches>,
    /// What rebuilds have released, chained through each one's first word. Zero ends a chain: it
    /// is no leaf, and node 0 is never released.
    free_node: Child,
    free_leaf: Child,
}

impl Arena {
    pub fn new(layout: Layout) -> Self {
        Self {
            layout,
            nodes: Table::new(layout.node_words()),
            leaves: Vec::new(),
            rows: Table::new(layout.width()),
            sketches: None,
            free_node: Child(0),
            free_leaf: Child(0),
        }
    }

    /// The most nodes and leaves that `tests` can need.
    pub fn worst_case(&self, tests: usize) -> (usize, usize) {
        let leaves = tests / self.layout.shape.least_share() + 1;
        (leaves / (self.layout.shape.fanout - 1) + 1, leaves)
    }

    pub fn reserve(&mut self, tests: usize) -> Result<()> {
        let (nodes, leaves) = self.worst_case(tests);
        if leaves > Child::MAX_NUMBER || tests > u32::MAX as usize {
            bail!(Full, "the tree cannot index {tests} tests");
        }
        if self.layout.wide {
            self.rows.reserve(tests)?;
        }
        if let Some(sketches) = self.sketches_in_use() {
            sketches.nodes.reserve(nodes)?;
            sketches.rows.reserve(tests)?;
        }
        self.nodes.reserve(nodes)?;
        memory::reserve(&mut self.leaves, leaves.saturating_mul(self.layout.leaf_words()))
    }

    pub fn clear(&mut self) {
        self.rows.clear();
        self.clear_branches();
    }

    /// Drops every node and leaf, and makes the node that holds the root's link. Rows stay.
    pub fn clear_branches(&mut self) {
        self.nodes.clear();
        self.leaves.clear();
        (self.free_node, self.free_leaf) = (Child(0), Child(0));
        self.node_mut(Child(0)).fill(0);
    }

    #[inline(always)]
    pub fn sketches_in_use(&mut self) -> Option<&mut Sketches> {
        self.sketches.as_mut().filter(|sketches| sketches.are_in_use())
    }

    #[inline(always)]
    fn words(&self) -> Storage<'_> {
        let (nodes, leaves, rows) = (self.nodes.words(), &self.leaves, self.rows.words());
        Storage { layout: self.layout, nodes, leaves, rows, sketches: None }
    }

    /// The tree as `distance` reads it, with the sketches if `estimating`.
    #[inline(always)]
    pub fn storage<D: Distance>(&self, distance: D, estimating: bool) -> Storage<'_> {
        let sketches =
            self.sketches.as_ref().filter(|_| D::SKETCHED && estimating).map(Sketches::words);
        Storage { layout: self.layout.for_kernel(distance), sketches, ..self.words() }
    }

    #[inline]
    pub fn node(&self, node: Child) -> Node<'_> {
        self.words().node(node)
    }

    #[inline]
    pub fn leaf(&self, leaf: Child) -> Leaf<'_> {
        self.words().leaf(leaf)
    }

    pub fn node_mut(&mut self, node: Child) -> &mut [u32] {
        self.nodes.write(node.number()..node.number() + 1)
    }

    #[inline(always)]
    fn leaf_mut(&mut self, layout: Layout, leaf: Child) -> &mut [u32] {
        let words = layout.leaf_words();
        &mut self.leaves[leaf.number() * words..][..words]
    }

    #[inline]
    pub fn follow(&self, link: Link) -> Child {
        Child(self.words().nodes[link])
    }

    pub fn attach(&mut self, link: Link, child: Child) {
        self.nodes.words_mut()[link] = child.0;
    }

    /// A node with this padded vantage point, and nothing else in it yet.
    #[cfg_attr(not(unoptimised), inline(always))]
    pub fn new_node(&mut self, layout: Layout, vantage_point: &[u32]) -> Child {
        let mut node = self.free_node;
        if node == Child(0) {
            node = Child(self.nodes.len() as u32);
        } else {
            self.free_node = Child(self.node_mut(node)[0]);
        }
        self.node_mut(node)[layout.vantage_at()..][..layout.width()].copy_from_slice(vantage_point);
        if layout.wide
            && let Some(Sketches { sketcher, nodes, .. }) = self.sketches_in_use()
        {
            sketcher.sketch(vantage_point, nodes.write(node.number()..node.number() + 1));
        }
        node
    }

    /// Gives a padded point a row, and returns the row's number. A narrow tree has no rows.
    #[cfg_attr(not(unoptimised), inline(always))]
    pub fn new_row(&mut self, layout: Layout, point: &[u32]) -> u32 {
        if !layout.wide {
            return 0;
        }
        let number = self.rows.len();
        self.rows.write(number..number + 1).copy_from_slice(point);
        if let Some(Sketches { sketcher, rows, .. }) = self.sketches_in_use() {
            sketcher.sketch(point, rows.write(number..number + 1));
        }
        number as u32
    }

    /// A leaf of these points, or row numbers if it is wide: at least one, and no more than it holds.
    #[cfg_attr(not(unoptimised), inline(always))]
    pub fn new_leaf<'a>(
        &mut self,
        layout: Layout,
        points: impl ExactSizeIterator<Item = &'a [u32]>,
    ) -> Child {
        let mut leaf = self.free_leaf;
        if leaf == Child(0) {
            leaf = Child::leaf(self.leaves.len() / layout.leaf_words());
            let len = self.leaves.len() + layout.leaf_words();
            memory::grow(&mut self.leaves, len, 0);
        } else {
            self.free_leaf = Child(self.leaf_mut(layout, leaf)[0]);
        }
        let (len, columns) =
            self.leaf_mut(layout, leaf).split_last_mut().expect("a leaf has a length");
        *len = points.len() as u32;
        for (slot, point) in points.enumerate() {
            block::write(columns, layout.leaf_stride(), slot, &point[..layout.leaf_columns()]);
        }
        leaf
    }

    pub fn release(&mut self, child: Child) {
        if child.is_leaf() {
            self.leaf_mut(self.layout, child)[0] = std::mem::replace(&mut self.free_leaf, child).0;
        } else {
            self.node_mut(child)[0] = std::mem::replace(&mut self.free_node, child).0;
        }
    }

    /// Adds a padded point to a leaf, unless it is full.
    #[cfg_attr(not(unoptimised), inline(always))]
    pub fn try_append(&mut self, layout: Layout, leaf: Child, point: &[u32]) -> bool {
        let len_at = layout.leaf_words() - 1;
        let len = self.leaf_mut(layout, leaf)[len_at] as usize;
        if len == layout.shape.leaf_capacity {
            return false;
        }
        let number = [self.new_row(layout, point)];
        let words = self.leaf_mut(layout, leaf);
        let entry = if layout.wide { &number } else { &point[..layout.dims] };
        block::write(words, layout.leaf_stride(), len, entry);
        words[len_at] += 1;
        true
    }
}
