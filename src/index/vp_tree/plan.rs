//! The winners of the next few rounds of VPP-ART, worked out together.
//!
//! One round has too little independent work to keep a CPU busy. But a round changes only one leaf,
//! so later rounds seldom depend on it. The plan searches several rounds in today's tree, and keeps
//! them up to the first that an earlier winner could affect. The choices stay exactly the paper's.

use super::{arena::Arena, layout::Child, search::Search};
use crate::{
    Result, memory,
    metric::{Distance, LANES, Lanes, Words},
};

/// Each round has a lane of a vector.
pub(crate) const MAX_ROUNDS: usize = LANES;
/// Read as signed, it is below every score: the bound of a candidate that needs no more work.
const SETTLED: u32 = u32::MAX;

pub(super) struct Planner {
    /// For each of a round's k places, the bounds of the candidates in that place.
    bounds: Vec<Words>,
}

/// Orders a round's candidates by score, the earlier one first in a tie.
#[inline(always)]
fn rank(score: u32, place: u32) -> i64 {
    i64::from(score as i32) << 32 | i64::from(!place)
}

impl Planner {
    pub fn new(candidates: usize) -> Result<Self> {
        Ok(Self { bounds: memory::filled([SETTLED; LANES], candidates)? })
    }

    /// Writes each round's winner, numbered among all the candidates, and returns how many rounds
    /// are sure. That is at least one.
    #[inline(always)]
    pub fn plan(
        &mut self,
        search: &mut Search,
        arena: &Arena,
        distance: impl Distance,
        candidates: &[u32],
        winners: &mut Words,
    ) -> usize {
        let (k, lanes) = (self.bounds.len(), distance.lanes());
        let mut rounds =
            (candidates.len() / arena.layout.for_kernel(distance).width() / k).min(MAX_ROUNDS);
        search.descend(arena, distance, candidates);
        for (round, bounds) in (0..rounds).zip(search.bounds.chunks_exact(k)) {
            for (place, &bound) in self.bounds.iter_mut().zip(bounds) {
                place[round] = bound;
            }
        }

        // Only the winner's score matters, so each round finishes its most promising candidate,
        // until no other's bound beats the best score found.
        let mut best = [rank(SETTLED, 0); LANES];
        loop {
            let (bounds, places) = self.most_promising(lanes);
            let (mut rivals, mut open_rounds, mut open) = ([0; LANES], [0; LANES], 0);
            for round in 0..rounds {
                (rivals[open], open_rounds[open]) = ((round * k) as u32 + places[round], round);
                open += usize::from(rank(bounds[round], places[round]) > best[round]);
            }
            if open == 0 {
                break;
            }
            if rounds == 1 {
                search.frontier.clear();
            }
            if !search.finish(arena, distance, &rivals[..open]) {
                rounds = 1;
                continue;
            }
            for (&rival, &round) in rivals[..open].iter().zip(&open_rounds) {
                best[round] = best[round].max(rank(search.bounds[rival as usize], places[round]));
                self.bounds[places[round] as usize][round] = SETTLED;
            }
        }
        for round in 0..rounds {
            winners[round] = (round * k) as u32 + !(best[round] as u32);
        }
        if rounds == 1 { 1 } else { sure_rounds(search, arena, lanes, &winners[..rounds], k) }
    }

    /// For each round, the greatest bound and the first place that has it.
    #[inline(always)]
    fn most_promising(&self, lanes: impl Lanes) -> (Words, Words) {
        let (mut greatest, mut places) = ([SETTLED; LANES], [0; LANES]);
        for (place, &bounds) in (0..).zip(&self.bounds) {
            let greater = lanes.greater(bounds, greatest);
            greatest = lanes.select(greater, bounds, greatest);
            places = lanes.select(greater, [place; LANES], places);
        }
        (greatest, places)
    }
}

/// How many rounds come before the first that depends on an earlier winner.
///
/// A new test can only lower the scores that its leaf gives, which matters to a winner alone. A
/// promotion can also hide tests from a search, and so raise a loser's score.
#[inline(always)]
fn sure_rounds(
    search: &Search,
    arena: &Arena,
    lanes: impl Lanes,
    winners: &[u32],
    k: usize,
) -> usize {
    let own_leaves = &search.descents.leaves()[..winners.len() * k];
    let (mut changed, mut promoted) = ([0; LANES], 0);
    for (round, &winner) in winners.iter().enumerate() {
        changed[round] = own_leaves[winner as usize];
        let full = arena.leaf(Child(changed[round])).len == arena.layout.shape.leaf_capacity;
        promoted |= u32::from(full) << round;
    }
    let mut changes = Changes { leaves: changed, promoted, winners, k, sure: winners.len() };
    for (candidate, &leaf) in (0..).zip(own_leaves) {
        changes.check(lanes, leaf, candidate);
    }
    let (side_leaves, candidates) = search.frontier.leaves();
    for (&leaf, &candidate) in side_leaves.iter().zip(candidates) {
        changes.check(lanes, leaf, candidate);
    }
    changes.sure
}

/// What the winners will do to the tree.
struct Changes<'a> {
    /// Each round's winner's leaf, and one bit for each of those that is full.
    leaves: Words,
    promoted: u32,
    winners: &'a [u32],
    k: usize,
    sure: usize,
}

impl Changes<'_> {
    /// Allows for a leaf that a candidate's search has read.
    #[inline(always)]
    fn check(&mut self, lanes: impl Lanes, leaf: u32, candidate: u32) {
        let changers = lanes.bits_of(lanes.equal(self.leaves, [leaf; LANES]));
        let after_the_first = (changers.trailing_zeros() as usize + 1) * self.k;
        if candidate as usize >= after_the_first {
            let round = candidate as usize / self.k;
            let won = self.winners[round] == candidate;
            if won || (changers & self.promoted).trailing_zeros() < round as u32 {
                self.sure = self.sure.min(round);
            }
        }
    }
}
