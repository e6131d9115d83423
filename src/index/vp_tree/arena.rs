//! The storage of a tree's nodes and leaves.

use bytemuck::Zeroable;

use super::layout::{Child, LINE_WORDS, Layout, Leaf, Line, Link, Node};
use crate::{Result, error::bail, index::block, memory};

pub(super) struct Arena {
    pub layout: Layout,
    lines: Vec<Line>,
    leaves: Vec<u32>,
    /// What rebuilds have released, chained through each one's first word. Zero ends a chain: it
    /// is no leaf, and node 0 is never released.
    free_node: Child,
    free_leaf: Child,
}

impl Arena {
    pub fn new(layout: Layout) -> Self {
        let (lines, leaves) = (Vec::new(), Vec::new());
        Self { layout, lines, leaves, free_node: Child(0), free_leaf: Child(0) }
    }

    /// The most nodes and leaves that `tests` can need.
    pub fn worst_case(&self, tests: usize) -> (usize, usize) {
        let leaves = tests / self.layout.shape.least_share() + 1;
        (leaves / (self.layout.shape.fanout - 1) + 1, leaves)
    }

    pub fn reserve(&mut self, tests: usize) -> Result<()> {
        let (nodes, leaves) = self.worst_case(tests);
        let node_words = nodes.saturating_mul(self.layout.node_words());
        if leaves > Child::MAX_NUMBER || node_words > u32::MAX as usize {
            bail!(Full, "the tree cannot index {tests} tests");
        }
        memory::reserve(&mut self.lines, node_words / LINE_WORDS)?;
        memory::reserve(&mut self.leaves, leaves.saturating_mul(self.layout.leaf_words()))
    }

    /// Drops every node and leaf, and makes the node that holds the root's link.
    pub fn clear(&mut self) {
        self.lines.clear();
        self.leaves.clear();
        (self.free_node, self.free_leaf) = (Child(0), Child(0));
        self.new_node();
    }

    #[inline(always)]
    pub fn node_words(&self) -> &[u32] {
        bytemuck::cast_slice(&self.lines)
    }

    #[inline(always)]
    pub fn leaf_words(&self) -> &[u32] {
        &self.leaves
    }

    #[inline]
    pub fn node(&self, node: Child) -> Node<'_> {
        self.layout.node(self.node_words(), node)
    }

    #[inline]
    pub fn leaf(&self, leaf: Child) -> Leaf<'_> {
        self.layout.leaf(&self.leaves, leaf)
    }

    pub fn node_mut(&mut self, node: Child) -> &mut [u32] {
        let words = self.layout.node_words();
        &mut bytemuck::cast_slice_mut(&mut self.lines)[node.number() * words..][..words]
    }

    #[inline(always)]
    fn leaf_mut(&mut self, layout: Layout, leaf: Child) -> &mut [u32] {
        let words = layout.leaf_words();
        &mut self.leaves[leaf.number() * words..][..words]
    }

    #[inline]
    pub fn follow(&self, link: Link) -> Child {
        Child(self.node_words()[link])
    }

    pub fn attach(&mut self, link: Link, child: Child) {
        bytemuck::cast_slice_mut(&mut self.lines)[link] = child.0;
    }

    pub fn new_node(&mut self) -> Child {
        let node = self.free_node;
        if node != Child(0) {
            self.free_node = Child(self.node_mut(node)[0]);
            return node;
        }
        let (len, node_lines) = (self.lines.len(), self.layout.node_words() / LINE_WORDS);
        self.lines.resize(len + node_lines, Line::zeroed());
        Child((len / node_lines) as u32)
    }

    /// A leaf of these points: at least one, and no more than it holds.
    #[inline(always)]
    pub fn new_leaf<'a>(
        &mut self,
        layout: Layout,
        points: impl ExactSizeIterator<Item = &'a [u32]>,
    ) -> Child {
        let mut leaf = self.free_leaf;
        if leaf == Child(0) {
            leaf = Child::leaf(self.leaves.len() / layout.leaf_words());
            self.leaves.resize(self.leaves.len() + layout.leaf_words(), 0);
        } else {
            self.free_leaf = Child(self.leaf_mut(layout, leaf)[0]);
        }
        let (len, columns) =
            self.leaf_mut(layout, leaf).split_last_mut().expect("a leaf has a length");
        *len = points.len() as u32;
        for (slot, point) in points.enumerate() {
            block::write(columns, layout.leaf_stride(), slot, &point[..layout.dims]);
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

    /// Adds a point to a leaf, unless it is full.
    #[inline(always)]
    pub fn try_append(&mut self, layout: Layout, leaf: Child, point: &[u32]) -> bool {
        let (len, columns) =
            self.leaf_mut(layout, leaf).split_last_mut().expect("a leaf has a length");
        let has_room = (*len as usize) < layout.shape.leaf_capacity;
        if has_room {
            block::write(columns, layout.leaf_stride(), *len as usize, &point[..layout.dims]);
            *len += 1;
        }
        has_room
    }
}
