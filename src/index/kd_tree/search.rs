//! The exact and the limited search: descend to the candidate's cell, then unwind, crossing each
//! plane that is nearer than the nearest test so far.

use super::{KdNode, NONE, Planes, ROOT};
use crate::{
    Result,
    index::contest::{self, lesser},
    memory,
    metric::{Distance, Task, padded},
};

/// A subtree to search, and the score of the plane before it.
type Pending = (u32, f32);

pub(super) struct KdScratch {
    /// For each candidate: the last node of its descent, and an upper bound on its score.
    ends: Vec<u32>,
    bounds: Vec<f32>,
    frontier: Vec<Pending>,
}

impl KdScratch {
    pub fn new(candidates: usize) -> Result<Self> {
        let (ends, bounds) = (memory::filled(ROOT, candidates)?, memory::filled(0.0, candidates)?);
        Ok(Self { ends, bounds, frontier: Vec::new() })
    }

    pub fn reserve(&mut self, tests: usize) -> Result<()> {
        memory::reserve(&mut self.frontier, tests)
    }
}

/// A tree of at least one node.
#[derive(Clone, Copy)]
pub(super) struct KdView<'a> {
    pub planes: &'a Planes,
    pub nodes: &'a [KdNode],
    pub points: &'a [u32],
}

/// A node as a query sees it.
struct NearAndFar {
    near: u32,
    far: u32,
    plane: f32,
}

impl KdView<'_> {
    #[inline(always)]
    fn score(self, distance: impl Distance, at: u32, query: &[u32]) -> f32 {
        let width = padded(distance.dims());
        distance.between(query, &self.points[at as usize * width..][..width])
    }

    #[inline(always)]
    fn sides(self, at: u32, query: &[u32]) -> NearAndFar {
        let node = &self.nodes[at as usize];
        let (axis, side) = (node.axis as usize, node.side_of(query));
        let plane = self.planes.score_across(axis, query[axis], node.split);
        NearAndFar { near: node.children[side], far: node.children[1 - side], plane }
    }

    #[inline(always)]
    fn parent(self, at: u32) -> Option<u32> {
        (at != ROOT).then(|| self.nodes[at as usize].parent)
    }

    /// Lowers `least`, the least score on the path to `end`, to the least of all, or to `floor`.
    /// The order cannot change the result, so it goes depth first, which prunes sooner.
    #[inline(always)]
    fn exact(
        self,
        distance: impl Distance,
        KdQuery { point, end, floor }: KdQuery<'_>,
        mut least: f32,
        stack: &mut Vec<Pending>,
    ) -> f32 {
        stack.clear();
        let mut on_path = Some(end);
        while let Some(ancestor) = on_path {
            let NearAndFar { far, plane, .. } = self.sides(ancestor, point);
            let mut pending = Some((far, plane));
            while let Some((mut at, before)) = pending {
                while at != NONE && before < least {
                    least = lesser(least, self.score(distance, at, point));
                    if least <= floor {
                        return least;
                    }
                    let NearAndFar { near, far, plane } = self.sides(at, point);
                    if (far != NONE) & (plane < least) {
                        stack.push((far, plane));
                    }
                    at = near;
                }
                pending = stack.pop();
            }
            on_path = self.parent(ancestor);
        }
        least
    }

    /// The least score among the first `budget` nodes of the published, breadth-first order.
    #[inline(always)]
    fn limited(
        self,
        distance: impl Distance,
        KdQuery { point, end, floor }: KdQuery<'_>,
        mut budget: usize,
        queue: &mut Vec<Pending>,
    ) -> f32 {
        let (mut least, mut on_path) = (f32::INFINITY, Some(end));
        while let Some(ancestor) = on_path {
            queue.clear();
            queue.push((ancestor, 0.0));
            let mut taken = 0;
            while let Some(&(at, _)) = queue.get(taken) {
                let NearAndFar { near, far, plane } = self.sides(at, point);
                // The ancestor's near side is where the search came from.
                if (near != NONE) & (taken > 0) {
                    queue.push((near, 0.0));
                }
                if (far != NONE) & (plane < least) {
                    queue.push((far, plane));
                }
                // An observed test lies off its plane, so the plane cannot rule it out.
                least = lesser(least, self.score(distance, at, point));
                taken += 1;
                budget -= 1;
                if budget == 0 || least <= floor {
                    return least;
                }
            }
            on_path = self.parent(ancestor);
        }
        least
    }
}

struct KdQuery<'a> {
    point: &'a [u32],
    /// The last node of its descent.
    end: u32,
    /// The score at which the candidate has lost.
    floor: f32,
}

pub(super) struct KdSearch<'a> {
    pub tree: KdView<'a>,
    /// The nodes that each candidate may visit, if they are limited.
    pub budget: Option<usize>,
    pub candidates: &'a [u32],
    pub scratch: &'a mut KdScratch,
}

impl Task for KdSearch<'_> {
    type Output = usize;

    #[inline(always)]
    fn run<D: Distance>(self, distance: D) -> usize {
        let Self { tree, budget, candidates, scratch: KdScratch { ends, bounds, frontier } } = self;
        let width = padded(distance.dims());
        ends.fill(ROOT);
        bounds.fill(f32::INFINITY);
        // The candidates take each step together, so that their cache misses overlap. One that has
        // arrived stays where it is.
        let mut descending = true;
        while std::mem::take(&mut descending) {
            let descents = ends.iter_mut().zip(bounds.iter_mut());
            for ((at, bound), point) in descents.zip(candidates.chunks_exact(width)) {
                let node = &tree.nodes[*at as usize];
                let next = node.children[node.side_of(point)];
                // A limited search is sure to visit only the end of the path.
                let score = tree.score(distance, *at, point);
                *bound = if budget.is_some() { score } else { lesser(*bound, score) };
                // A child comes after its parent, and `NONE` before both.
                *at = next.max(*at);
                descending |= next != NONE;
            }
        }
        contest::winner(
            bounds,
            #[inline(always)]
            |candidate, bound, floor| {
                let point = &candidates[candidate * width..][..width];
                let query = KdQuery { point, end: ends[candidate], floor };
                match budget {
                    Some(budget) => tree.limited(distance, query, budget, frontier),
                    None => tree.exact(distance, query, bound, frontier),
                }
            },
        )
    }
}
