//! The least scores from candidates to the tests of leaves. With sketches, they are upper estimates.

use bytemuck::must_cast;

use super::{
    Table,
    arena::Arena,
    layout::{Child, Storage},
    prefetch::Prefetcher,
};
use crate::metric::{Distance, LANES, Lanes, Metric, Task, Words};

/// Lowers the bounds of candidates, each by a leaf.
pub(super) struct Scan<'a> {
    pub arena: &'a Arena,
    pub batch: &'a Table,
    pub leaves: &'a [u32],
    /// The candidate that reads each leaf.
    pub candidates: &'a [u32],
    pub bounds: &'a mut [u32],
    pub estimating: bool,
    /// Whether the first eight slots of each leaf are enough. The candidates must then be the whole
    /// batch in order, with no bounds yet, and `leaves` must fill its last group.
    pub first_vectors: bool,
}

impl Scan<'_> {
    #[inline(never)]
    pub fn run_on(self, metric: &Metric) {
        self.arena.layout.run_fitted(metric, self);
    }
}

impl Task for Scan<'_> {
    type Output = ();

    #[inline(always)]
    fn run<D: Distance>(self, distance: D) {
        let Self { arena, batch, leaves, candidates, bounds, .. } = self;
        let tree = arena.storage(distance, self.estimating);
        if const { D::IN_LANES } && self.first_vectors {
            first_vectors(
                distance,
                tree,
                batch.words(),
                leaves.as_chunks().0,
                bounds.as_chunks_mut().0,
            );
        } else {
            whole_leaves(distance, tree, batch.words(), leaves, candidates, bounds);
        }
    }
}

/// Sets each candidate's bound from the first eight slots of its leaf.
#[inline(always)]
fn first_vectors<D: Distance>(
    distance: D,
    tree: Storage<'_>,
    batch: &[u32],
    leaves: &[Words],
    bounds: &mut [Words],
) {
    let (lanes, width, prefetcher) =
        (distance.lanes(), tree.layout.width(), Prefetcher::new(distance, tree));
    let groups = leaves.iter().zip(batch.chunks_exact(LANES * width));
    for (number, ((group, queries), bounds)) in groups.zip(bounds).enumerate() {
        let mut scores = [lanes.load([0.0; LANES]); LANES];
        for lane in 0..LANES {
            let (candidate, leaf) = (number * LANES + lane, tree.leaf(Child(group[lane])));
            prefetcher.ahead_of_scan(leaves.as_flattened(), candidate);
            scores[lane] = lanes.load(must_cast(match tree.sketches {
                Some(sketches) if const { D::SKETCHED } => {
                    sketches.to_rows(distance, candidate, leaf.row_numbers(0))
                }
                _ => leaf.first_scores(distance, &queries[lane * width..][..width]),
            }));
        }
        *bounds = lanes.to_bits(lanes.leasts(scores));
        if let Some(sketches) = tree.sketches {
            *bounds = sketches.sketcher.estimate(lanes, *bounds).high;
        }
    }
}

/// Lowers the bounds of `candidates`, each by the whole of its leaf among `leaves`.
#[inline(always)]
fn whole_leaves<D: Distance>(
    distance: D,
    tree: Storage<'_>,
    batch: &[u32],
    leaves: &[u32],
    candidates: &[u32],
    bounds: &mut [u32],
) {
    let (lanes, width, prefetcher) =
        (distance.lanes(), tree.layout.width(), Prefetcher::new(distance, tree));
    for (at, (&leaf, &candidate)) in leaves.iter().zip(candidates).enumerate() {
        prefetcher.ahead_of_scan(leaves, at);
        let (leaf, candidate) = (tree.leaf(Child(leaf)), candidate as usize);
        let score = if const { D::SKETCHED }
            && let Some(sketches) = tree.sketches
        {
            let (mut least, mut first) = (lanes.load([f32::INFINITY; LANES]), 0);
            loop {
                let squares = sketches.to_rows(distance, candidate, leaf.row_numbers(first));
                least = lanes.min(least, lanes.load(must_cast(squares)));
                if first + LANES >= leaf.len {
                    break sketches.sketcher.high_for(lanes.least(least));
                }
                first = tree.layout.leaf_stride() - LANES;
            }
        } else {
            leaf.nearest(distance, &batch[candidate * width..][..width])
        };
        bounds[candidate] = bounds[candidate].min(score.to_bits());
    }
}
