//! The k-d trees of KDFC-ART (Mao, Zhan, Tse and Chen): one test a node, and no rebalancing.
//!
//! Each distinct position is stored once. Nothing here recurses.

mod planes;
mod search;

use planes::Planes;
use search::{KdScratch, KdSearch};

use super::Index;
use crate::{
    Result,
    domain::portable_math,
    error::bail,
    memory,
    metric::{Metric, padded},
};

#[derive(Clone, Copy, PartialEq)]
pub(crate) enum KdVariant {
    /// Splits the axes in turn, and searches exactly.
    Naive,
    /// Splits the axis that a test divides best, and searches exactly.
    SemiBalanced,
    /// The semi-balanced tree, with a limit on the nodes that a search visits.
    LimitedBalanced,
}

const ROOT: u32 = 0;
/// No child. The root is nobody's.
const NONE: u32 = ROOT;

#[derive(Clone, Copy)]
struct KdNode {
    /// The coordinates below `split`, and the rest.
    children: [u32; 2],
    parent: u32,
    axis: u32,
    split: u32,
}

impl KdNode {
    #[inline(always)]
    fn side_of(&self, point: &[u32]) -> usize {
        usize::from(point[self.axis as usize] >= self.split)
    }
}

/// The coordinates of a cell along one axis, both ends included.
#[derive(Clone, Copy, Default)]
struct Interval {
    first: u32,
    last: u32,
}

/// Where a new node's plane goes.
#[derive(Clone, Copy)]
enum Cut {
    ThroughTest,
    /// Halves the cell's longest side. Whatever the order of the tests, a path then holds at most
    /// 32 such nodes for each axis.
    Midway,
}

pub(crate) struct KdTree {
    metric: Metric,
    variant: KdVariant,
    planes: Planes,
    nodes: Vec<KdNode>,
    /// Each node's padded position.
    points: Vec<u32>,
    /// The cell of the node being added.
    cell: Vec<Interval>,
    scratch: KdScratch,
}

impl KdTree {
    pub fn new(
        metric: Metric,
        variant: KdVariant,
        wrap_around: bool,
        candidates: usize,
    ) -> Result<Self> {
        Ok(Self {
            variant,
            planes: Planes::new(&metric, wrap_around)?,
            nodes: Vec::new(),
            points: Vec::new(),
            cell: memory::filled(Interval::default(), metric.dims())?,
            scratch: KdScratch::new(candidates)?,
            metric,
        })
    }

    fn insert(&mut self, position: &[u32], cut: Cut) {
        let width = padded(self.metric.dims());
        let position = &position[..width];
        self.cell.fill(Interval { first: 0, last: self.planes.last() });
        let (new, mut parent, mut depth) = (self.nodes.len() as u32, ROOT, 0);
        while let Some(node) = self.nodes.get_mut(parent as usize) {
            // A repeat takes the same path as the test that it repeats.
            let point = &self.points[parent as usize * width..][..width];
            if point.iter().zip(position).all(|(a, b)| a == b) {
                return;
            }
            let (side, interval) = (node.side_of(position), &mut self.cell[node.axis as usize]);
            *interval = match side {
                0 => Interval { last: node.split - 1, ..*interval },
                _ => Interval { first: node.split, ..*interval },
            };
            depth += 1;
            if node.children[side] == NONE {
                node.children[side] = new;
                break;
            }
            parent = node.children[side];
        }
        let (axis, split) = self.plane(position, cut, depth);
        self.nodes.push(KdNode { children: [NONE; 2], parent, axis: axis as u32, split });
        self.points.extend_from_slice(position);
    }

    /// The axis and the coordinate at which a new node divides `self.cell`.
    fn plane(&self, position: &[u32], cut: Cut, depth: usize) -> (usize, u32) {
        let axis = match (cut, self.variant) {
            (Cut::Midway, _) => self.best_axis(|_, interval| interval.last - interval.first),
            (Cut::ThroughTest, KdVariant::Naive) => depth % self.cell.len(),
            (Cut::ThroughTest, _) => self.best_axis(|axis, interval| {
                let below = f64::from(position[axis] - interval.first);
                let above = f64::from(interval.last - position[axis]) + 1.0;
                // Scores order as their bits do.
                self.planes.score(axis, (2.0 * below * above / (below + above)) as f32).to_bits()
            }),
        };
        let Interval { first, last } = self.cell[axis];
        match cut {
            Cut::ThroughTest => (axis, position[axis]),
            Cut::Midway => (axis, first + (last - first).div_ceil(2)),
        }
    }

    /// The first axis of the greatest merit.
    fn best_axis(&self, merit: impl Fn(usize, Interval) -> u32) -> usize {
        let axes = (0..self.cell.len()).rev();
        axes.max_by_key(|&axis| merit(axis, self.cell[axis])).unwrap_or(0)
    }

    /// ⌈½(d + 1/d)² log₂ n⌉, the nodes that a limited search visits, and at least 1.
    fn budget(&self) -> usize {
        let (dims, tests) = (self.metric.dims() as f64, self.nodes.len());
        // The whole part apart, so that a power of two is exact.
        let whole = tests.ilog2();
        let rest = portable_math::log2_ratio(tests as f64, (1u64 << whole) as f64);
        let log2 = f64::from(whole) + rest;
        let factor = dims + 1.0 / dims;
        ((0.5 * factor * factor * log2).ceil() as usize).max(1)
    }
}

impl Index for KdTree {
    fn reserve(&mut self, tests: usize) -> Result<()> {
        if u32::try_from(tests).is_err() {
            bail!(Full, "the tree cannot index {tests} tests");
        }
        memory::reserve(&mut self.nodes, tests)?;
        memory::reserve(&mut self.points, tests.saturating_mul(padded(self.metric.dims())))?;
        self.scratch.reserve(tests)
    }

    fn observe(&mut self, position: &[u32]) {
        // Planes through sorted tests would make the tree a chain.
        self.insert(position, Cut::Midway);
    }

    fn take_farthest(&mut self, candidates: &[u32]) -> usize {
        let mut winner = 0;
        if !self.nodes.is_empty() {
            let budget = (self.variant == KdVariant::LimitedBalanced).then(|| self.budget());
            let Self { metric, planes, nodes, points, scratch, .. } = self;
            let tree = search::KdView { planes, nodes, points };
            winner = metric.run(KdSearch { tree, budget, candidates, scratch });
        }
        self.insert(&candidates[winner * padded(self.metric.dims())..], Cut::ThroughTest);
        winner
    }
}
