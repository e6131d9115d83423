//! The winners of the next few rounds of VPP-ART, worked out together.
//!
//! One round has too little independent work to keep a CPU busy. But a round changes only one leaf,
//! so later rounds seldom depend on it. The plan searches several rounds in today's tree, and keeps
//! them up to the first that an earlier winner could affect. The choices stay exactly the paper's.

use super::{
    arena::Arena,
    conflicts::sure_rounds,
    search::{OwnLeaf, Search},
};
use crate::metric::{Distance, LANE_NUMBERS, LANES, Lanes, Metric, Task, Words};

/// Each round has a lane of a vector.
pub(crate) const MAX_ROUNDS: usize = LANES;
/// Read as signed, it is below every score: the bound of a candidate that needs no more work.
const SETTLED: u32 = u32::MAX;

/// Writes each round's winner, numbered among all the candidates, and returns how many rounds are
/// sure. That is at least one.
pub(super) struct Plan<'a> {
    pub search: &'a mut Search,
    pub arena: &'a Arena,
    pub metric: &'a Metric,
    pub candidates: &'a [u32],
    /// For each of a round's k places, the bounds of the candidates in that place.
    pub bounds: &'a mut [Words],
    pub winners: &'a mut [u32],
}

/// In each round, a score and the candidate that has it.
#[derive(Clone, Copy)]
struct Leaders {
    scores: Words,
    candidates: Words,
}

impl Leaders {
    const NONE: Self = Self { scores: [SETTLED; LANES], candidates: [0; LANES] };

    /// The mask of the rounds in which these are ahead. The earlier candidate wins a tie.
    #[inline(always)]
    fn beat(self, lanes: impl Lanes, others: Self) -> Words {
        let (tied, earlier) = (
            lanes.equal(self.scores, others.scores),
            lanes.greater(others.candidates, self.candidates),
        );
        lanes.or(lanes.greater(self.scores, others.scores), lanes.and(tied, earlier))
    }

    #[inline(always)]
    fn take(&mut self, lanes: impl Lanes, mask: Words, others: Self) {
        self.scores = lanes.select(mask, others.scores, self.scores);
        self.candidates = lanes.select(mask, others.candidates, self.candidates);
    }
}

impl Task for Plan<'_> {
    type Output = usize;

    #[inline(always)]
    fn run<D: Distance>(self, distance: D) -> usize {
        let Self { search, arena, metric, candidates, bounds, winners } = self;
        let (lanes, k, rounds) = (distance.lanes(), bounds.len(), winners.len());
        search.descend(arena, metric, candidates, OwnLeaf::FirstVector);
        bounds.fill([SETTLED; LANES]);
        for (round, of_round) in (0..rounds.min(LANES)).zip(search.bounds.chunks_exact(k)) {
            for (place, &bound) in bounds.iter_mut().zip(of_round) {
                place[round] = bound;
            }
        }

        // Only the winner's score matters, so each round finishes its most promising candidate,
        // until no other's bound beats the best score found.
        let firsts = LANE_NUMBERS.map(|round| round * k as u32);
        let mut best = Leaders::NONE;
        loop {
            let mut rivals = Leaders::NONE;
            for (place, &scores) in (0..).zip(&*bounds) {
                let next = Leaders { scores, candidates: firsts.map(|first| first + place) };
                rivals.take(lanes, lanes.greater(scores, rivals.scores), next);
            }
            let open = lanes.bits_of(rivals.beat(lanes, best));
            if open == 0 {
                break;
            }
            let chosen = lanes.compress(rivals.candidates, open as u8);
            search.finish(arena, metric, &chosen[..open.count_ones() as usize]);
            // In a round that was not open, the rival still loses.
            for round in 0..rounds.min(LANES) {
                let candidate = rivals.candidates[round] as usize;
                if rivals.scores[round] != SETTLED {
                    rivals.scores[round] = search.bounds[candidate];
                    bounds[candidate - round * k][round] = SETTLED;
                }
            }
            best.take(lanes, rivals.beat(lanes, best), rivals);
        }
        winners.copy_from_slice(&best.candidates[..rounds]);

        if rounds == 1 || !search.remembers_all_leaves() {
            return 1;
        }
        sure_rounds(search, arena, lanes, winners, k)
    }
}
