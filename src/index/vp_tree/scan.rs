//! The least scores from candidates to the tests of leaves. With sketches, they are upper estimates.

use bytemuck::cast;

use super::{
    Table,
    layout::{Child, Storage},
    prefetch::Prefetcher,
};
use crate::metric::{Distance, LANES, Lanes, Words};

/// Sets each candidate's bound from the first eight slots of its leaf.
#[inline(always)]
pub(super) fn first_vectors(
    distance: impl Distance,
    tree: Storage<'_>,
    batch: &Table,
    leaves: &[Words],
    bounds: &mut [Words],
) {
    let (lanes, width, prefetcher) =
        (distance.lanes(), tree.layout.width(), Prefetcher::new(distance, tree));
    let groups = leaves.iter().zip(batch.words().chunks_exact(LANES * width));
    for (number, ((group, queries), bounds)) in groups.zip(bounds).enumerate() {
        let mut scores = [lanes.load([0.0; LANES]); LANES];
        for lane in 0..LANES {
            let (candidate, leaf) = (number * LANES + lane, tree.leaf(Child(group[lane])));
            prefetcher.ahead_of_scan(leaves.as_flattened(), candidate);
            scores[lane] = lanes.load(cast(match tree.sketches {
                Some(sketches) => sketches.to_rows(distance, candidate, leaf.row_numbers(0)),
                None => leaf.first_scores(distance, &queries[lane * width..][..width]),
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
pub(super) fn whole_leaves(
    distance: impl Distance,
    tree: Storage<'_>,
    batch: &Table,
    leaves: &[u32],
    candidates: impl Iterator<Item = usize>,
    bounds: &mut [u32],
) {
    let (lanes, width, prefetcher) =
        (distance.lanes(), tree.layout.width(), Prefetcher::new(distance, tree));
    for (at, (&leaf, candidate)) in leaves.iter().zip(candidates).enumerate() {
        prefetcher.ahead_of_scan(leaves, at);
        let leaf = tree.leaf(Child(leaf));
        let score = if let Some(sketches) = tree.sketches {
            let (mut least, mut first) = (lanes.load([f32::INFINITY; LANES]), 0);
            loop {
                let squares = sketches.to_rows(distance, candidate, leaf.row_numbers(first));
                least = lanes.min(least, lanes.load(cast(squares)));
                if first + LANES >= leaf.len {
                    break sketches.sketcher.high_for(lanes.least(least));
                }
                first = tree.layout.leaf_stride() - LANES;
            }
        } else {
            leaf.nearest(distance, &batch.words()[candidate * width..][..width])
        };
        bounds[candidate] = bounds[candidate].min(score.to_bits());
    }
}
