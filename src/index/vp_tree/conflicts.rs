//! Which of a plan's rounds an earlier round's winner could affect.
//!
//! A new test can only lower the scores that its leaf gives, which matters to a winner alone. A
//! promotion can also hide tests from a search, and so raise a loser's score.

use super::{arena::Arena, layout::Child, search::Search};
use crate::metric::{LANE_NUMBERS, LANES, Lanes, Words};

/// Counts the rounds before the first that depends on an earlier winner.
#[inline(always)]
pub(super) fn sure_rounds(
    search: &Search,
    arena: &Arena,
    lanes: impl Lanes,
    winners: &[u32],
    k: usize,
) -> usize {
    let own_leaves = search.descents.leaves();
    // Zero is no leaf.
    let mut leaves = [0; LANES];
    for (leaf, &winner) in leaves.iter_mut().zip(winners) {
        *leaf = own_leaves[winner as usize];
    }
    let last_of_round = LANE_NUMBERS.map(|round| (round + 1) * k as u32 - 1);
    let mut changes = Changes { arena, winners, leaves, last_of_round, sure: winners.len() };

    let (own_leaves, _) = own_leaves.as_chunks();
    for (first, &leaves) in (0..(winners.len() * k) as u32).step_by(LANES).zip(own_leaves) {
        changes.allow_for(lanes, leaves, LANE_NUMBERS.map(|lane| first + lane), u32::MAX);
    }
    let (leaves, candidates, count) = search.frontier.leaves_in_vectors();
    for (first, (&leaves, &candidates)) in
        (0..count).step_by(LANES).zip(leaves.iter().zip(candidates))
    {
        changes.allow_for(lanes, leaves, candidates, lanes.bits_of(lanes.first(count - first)));
    }
    changes.sure
}

/// What the winners will do to the tree.
struct Changes<'a> {
    arena: &'a Arena,
    winners: &'a [u32],
    /// For each round, the leaf that its winner goes to and its last candidate.
    leaves: Words,
    last_of_round: Words,
    sure: usize,
}

impl Changes<'_> {
    /// Allows for the leaves that candidates have read, in the lanes that are `in_use`.
    #[inline(always)]
    fn allow_for(&mut self, lanes: impl Lanes, leaves: Words, candidates: Words, in_use: u32) {
        let mut stale = [0; LANES];
        for round in 0..LANES - 1 {
            let same = lanes.equal(leaves, [self.leaves[round]; LANES]);
            let later = lanes.greater(candidates, [self.last_of_round[round]; LANES]);
            stale = lanes.or(stale, lanes.and(same, later));
        }
        let mut stale = lanes.bits_of(stale) & in_use;
        while stale != 0 {
            let lane = stale.trailing_zeros() as usize % LANES;
            self.allow_for_stale(Child(leaves[lane]), candidates[lane]);
            stale &= stale - 1;
        }
    }

    /// The candidate has read a leaf that an earlier round changes.
    #[cold]
    fn allow_for_stale(&mut self, leaf: Child, candidate: u32) {
        let round = self.last_of_round.partition_point(|&last| last < candidate);
        let promoted = self.arena.leaf(leaf).len == self.arena.layout.shape.leaf_capacity;
        if promoted || self.winners.contains(&candidate) {
            self.sure = self.sure.min(round);
        }
    }
}
