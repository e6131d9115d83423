//! The exact search: branches in the order of how near they could be, by the triangle inequality.

use std::{cmp::Reverse, collections::BinaryHeap};

use super::{
    VpTree,
    layout::{Child, ROOT, score_of},
};
use crate::{
    Result,
    metric::{Distance, Metric, Task},
};

/// Covers the rounding of distances to `f32`, relative to their size.
const SLACK: f64 = 1e-6;

/// The branches still to visit: the bits of the least score that each could hold, and the branch.
#[derive(Default)]
pub(crate) struct BestFirst(BinaryHeap<Reverse<(u32, u32)>>);

impl BestFirst {
    pub fn reserve(&mut self, tree: &VpTree, tests: usize) -> Result<()> {
        self.0.clear();
        Ok(self.0.try_reserve_exact(tree.arena.worst_case(tests).1)?)
    }

    /// The least score from `query` to a point of `tree`. The search stops early, with an upper
    /// bound, once that is below `floor` or `max_leaves` leaves have been scanned.
    #[inline(always)]
    pub fn nearest<D: Distance>(
        &mut self,
        tree: &VpTree,
        distance: D,
        query: &[u32],
        floor: f32,
        mut max_leaves: usize,
    ) -> f32 {
        let (arena, mut least) = (&tree.arena, f32::INFINITY);
        self.0.clear();
        if tree.len > 0 {
            self.0.push(Reverse((0, arena.follow(ROOT).0)));
        }
        while let Some(Reverse((bound, branch))) = self.0.pop() {
            let (bound, branch) = (f32::from_bits(bound), Child(branch));
            if bound >= least || least < floor || max_leaves == 0 {
                break;
            }
            if branch.is_leaf() {
                least = least.min(arena.leaf(branch).nearest(distance, query));
                max_leaves -= 1;
                continue;
            }
            let node = arena.node(branch);
            let score = node.score(distance, query);
            least = least.min(score);
            let (length, fanout) = (D::length(score), arena.layout.shape.fanout);
            let mut inner = 0.0;
            for child in 0..fanout {
                let boundary = (child + 1 < fanout).then(|| score_of(node.boundary(child)));
                let outer = boundary.map_or(f64::INFINITY, D::length);
                let gap = (inner - length).max(length - outer) - SLACK * (length + inner);
                let bound = bound.max(D::score(if gap > 0.0 { gap } else { 0.0 }));
                self.0.push(Reverse((bound.to_bits(), node.child(child).0)));
                inner = outer;
            }
        }
        least
    }

    /// The same among positions. It stops early only at `max_leaves`, or at an equal one.
    pub fn nearest_position(
        &mut self,
        tree: &VpTree,
        metric: &Metric,
        query: &[u32],
        max_leaves: usize,
    ) -> f32 {
        metric.run_general(NearestPosition { search: self, tree, query, max_leaves })
    }
}

struct NearestPosition<'a> {
    search: &'a mut BestFirst,
    tree: &'a VpTree,
    query: &'a [u32],
    max_leaves: usize,
}

impl Task for NearestPosition<'_> {
    type Output = f32;

    #[inline(always)]
    fn run<D: Distance>(self, distance: D) -> f32 {
        self.search.nearest(self.tree, distance, self.query, 0.0, self.max_leaves)
    }
}
