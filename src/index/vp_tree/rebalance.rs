//! Adding points that do not come at random. Sorted input would make the paper's tree a chain, so
//! a subtree that grows too deep for its size is rebuilt, as in a scapegoat tree.

use super::{
    VpTree,
    layout::{Child, Link, ROOT},
};
use crate::{Result, memory, metric::Distance};

/// Well above the depth of a balanced subtree, so that rebuilds are rare.
fn depth_limit(tests: usize) -> usize {
    2 * tests.ilog2() as usize + 2
}

impl VpTree {
    /// Makes room for [`VpTree::insert`] and [`VpTree::load`] in a tree of up to `tests`.
    pub fn reserve_rebuilds(&mut self, tests: usize) -> Result<()> {
        let (nodes, leaves) = self.arena.worst_case(tests);
        memory::reserve(&mut self.path, nodes + 1)?;
        memory::reserve(&mut self.stack, leaves)?;
        self.builder.reserve(tests)
    }

    /// Adds any point, keeping the depth logarithmic.
    pub fn insert(&mut self, distance: impl Distance, point: &[u32]) {
        self.path.clear();
        let mut link = ROOT;
        while let Some(next) = self.step(distance, link, point) {
            self.path.push(link);
            link = next;
        }
        if self.len > 0 && self.arena.leaf(self.arena.follow(link)).holds(point) {
            return;
        }
        self.insert_at(distance, link, point);
        if self.path.len() > depth_limit(self.len) {
            let scapegoat = self.scapegoat(link);
            self.dismantle(distance, scapegoat);
            self.rebuild_at(distance, scapegoat);
        }
    }

    /// Adds many padded points: by one balanced construction if they outnumber the tree's own.
    pub fn load(&mut self, distance: impl Distance, points: &[u32]) {
        let points = points.chunks_exact(self.arena.layout.width());
        if points.len() <= self.len {
            return points.for_each(|point| self.insert(distance, point));
        }
        if self.len > 0 {
            self.dismantle(distance, ROOT);
            self.arena.clear_branches();
        } else {
            self.arena.clear();
        }
        points.for_each(|point| self.builder.add(&mut self.arena, point));
        self.len = self.builder.deduplicate();
        self.rebuild_at(distance, ROOT);
    }

    #[inline(never)]
    fn rebuild_at(&mut self, distance: impl Distance, link: Link) {
        self.build_at(distance, link, None);
    }

    /// The lowest subtree on the path to `deepest` that is too deep for its size.
    fn scapegoat(&mut self, deepest: Link) -> Link {
        let (mut below, mut size) = (deepest, self.size(self.arena.follow(deepest)));
        for (height, step) in (0..self.path.len()).rev().enumerate() {
            let node = self.arena.follow(self.path[step]);
            for child in 0..self.arena.layout.shape.fanout {
                let link = self.arena.node(node).link(child);
                size += if link == below { 0 } else { self.size(self.arena.follow(link)) };
            }
            below = self.path[step];
            if height >= depth_limit(size) {
                break;
            }
        }
        below
    }

    fn size(&mut self, subtree: Child) -> usize {
        let mut size = 0;
        self.stack.push(subtree);
        while let Some(child) = self.next_in_traversal() {
            size += if child.is_leaf() { self.arena.leaf(child).len } else { 0 };
        }
        size
    }

    /// Moves a subtree's tests to the builder, and releases it.
    fn dismantle(&mut self, distance: impl Distance, link: Link) {
        self.stack.push(self.arena.follow(link));
        while let Some(child) = self.next_in_traversal() {
            if child.is_leaf() {
                self.builder.take_leaf(&mut self.arena, distance, child);
            } else {
                self.arena.release(child);
            }
        }
    }

    fn next_in_traversal(&mut self) -> Option<Child> {
        let next = self.stack.pop()?;
        if !next.is_leaf() {
            let node = self.arena.node(next);
            self.stack.extend((0..self.arena.layout.shape.fanout).map(|child| node.child(child)));
        }
        Some(next)
    }
}
