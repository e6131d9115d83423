//! Which candidates of later rounds have read a leaf that an earlier round's winner changes.

use super::{layout::Child, search::Readings};
use crate::{Result, memory};

/// Enough that few leaves share a bucket with a winner's by chance.
const BUCKETS: usize = 2048;
const UNCHANGED: u16 = u16::MAX;

/// For each bucket of leaves, the first candidate that could find one of them changed. Between
/// calls all are [`UNCHANGED`].
pub(super) struct Conflicts(Vec<u16>);

impl Conflicts {
    pub fn new() -> Result<Self> {
        let mut buckets = Vec::new();
        memory::reserve(&mut buckets, BUCKETS).map(|()| Self(buckets))
    }

    /// Reports each candidate that has read the leaf of an earlier round's winner, after the first such
    /// round. `changed` has that leaf for each round of `k` candidates.
    #[inline(never)]
    pub fn find(
        &mut self,
        changed: &[u32],
        k: usize,
        readings: Readings<'_>,
        mut report: impl FnMut(usize, usize),
    ) {
        self.0.resize(BUCKETS, UNCHANGED);
        let buckets = &mut self.0[..BUCKETS];
        for (round, &leaf) in changed.iter().enumerate().rev() {
            buckets[leaf as usize % BUCKETS] = ((round + 1) * k).min(usize::from(UNCHANGED)) as u16;
        }
        let is_suspect =
            |leaf: u32, candidate| candidate >= usize::from(buckets[leaf as usize % BUCKETS]);
        let mut examine = |leaf: u32, candidate: usize| {
            std::hint::cold_path();
            if let Some(round) = changed[..candidate / k].iter().position(|&other| other == leaf) {
                report(round, candidate);
            }
        };
        for (candidate, &leaf) in readings.own.iter().enumerate() {
            if is_suspect(leaf, candidate) {
                examine(leaf, candidate);
            }
        }
        for (&leaf, &candidate) in readings.sides.iter().zip(readings.side_candidates) {
            if is_suspect(leaf, candidate as usize) {
                examine(leaf, candidate as usize);
            }
        }
        changed.iter().for_each(|&leaf| buckets[leaf as usize % BUCKETS] = UNCHANGED);
    }
}

/// Reports each candidate from `first` on that has read `leaf`.
pub(super) fn find_readers(
    leaf: Child,
    first: usize,
    readings: Readings<'_>,
    mut report: impl FnMut(usize),
) {
    each_place_of(leaf, &readings.own[first..], |at| report(first + at));
    each_place_of(leaf, readings.sides, |at| {
        let candidate = readings.side_candidates[at] as usize;
        if candidate >= first {
            report(candidate);
        }
    });
}

#[inline(always)]
fn each_place_of(leaf: Child, leaves: &[u32], mut report: impl FnMut(usize)) {
    const STRETCH: usize = 32;
    for (number, stretch) in leaves.chunks(STRETCH).enumerate() {
        // Without an early exit, this is done a vector at a time.
        if stretch.iter().fold(false, |found, &other| found | (other == leaf.0)) {
            let places = (0..stretch.len()).filter(|&at| stretch[at] == leaf.0);
            places.for_each(|at| report(number * STRETCH + at));
        }
    }
}
