//! Each round's winner in today's tree.
//!
//! Only the winner's score matters, so each round finishes its most promising candidate, until no
//! other's bound beats the best score found. Eight rounds share a vector.

use super::{Table, arena::Arena, search::BatchSearch};
use crate::metric::{Distance, LANE_NUMBERS, LANES, Lanes, Metric, Task, Words};

/// More would gain nothing: what they overlap, they lose again by meeting in a leaf.
pub(crate) const MAX_ROUNDS: usize = 24;
const BLOCKS: usize = MAX_ROUNDS / LANES;
/// Read as signed, it is below every score: the bound of a candidate that needs no more work.
const SETTLED: u32 = u32::MAX;

/// Gives for each round the first of its candidates with the greatest score, numbered in the batch.
/// The descent is over.
pub(super) struct FindLeaders<'a> {
    pub search: &'a mut BatchSearch,
    pub arena: &'a Arena,
    pub metric: &'a Metric,
    pub batch: &'a Table,
    pub k: usize,
    /// For each block of eight rounds, and each of a round's k places, the bounds in that place.
    pub bounds: &'a mut [Words],
}

/// In each of eight rounds, a score and the candidate that has it.
#[derive(Clone, Copy)]
struct Leaders {
    scores: Words,
    candidates: Words,
}

impl Leaders {
    const NONE: Self = Self { scores: [SETTLED; LANES], candidates: [0; LANES] };

    /// The greatest of each round's `bounds`. `firsts` are the rounds' first candidates.
    #[inline(always)]
    fn among(lanes: impl Lanes, bounds: &[Words], firsts: Words) -> Self {
        let (mut leaders, mut candidates) = (Self::NONE, firsts);
        for &scores in bounds {
            leaders.take(lanes, lanes.greater(scores, leaders.scores), Self { scores, candidates });
            candidates.iter_mut().for_each(|candidate| *candidate += 1);
        }
        leaders
    }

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

impl Task for FindLeaders<'_> {
    type Output = [u32; MAX_ROUNDS];

    #[inline(always)]
    fn run<D: Distance>(self, distance: D) -> Self::Output {
        let Self { search, arena, metric, batch, k, bounds } = self;
        let (lanes, blocks) = (distance.lanes(), (bounds.len() / k).min(BLOCKS));
        bounds[(blocks - 1) * k..].fill([SETTLED; LANES]);
        for (round, of_round) in search.bounds[..batch.len()].chunks_exact(k).enumerate() {
            for (place, &bound) in bounds[round / LANES * k..][..k].iter_mut().zip(of_round) {
                place[round % LANES] = bound;
            }
        }

        let (mut best, mut rivals) = ([Leaders::NONE; BLOCKS], [Leaders::NONE; BLOCKS]);
        let (mut chosen, mut rounds) = ([0; MAX_ROUNDS + LANES], [0; MAX_ROUNDS + LANES]);
        loop {
            let mut count = 0;
            for block in 0..blocks {
                let (mut numbers, mut firsts) = (LANE_NUMBERS, LANE_NUMBERS);
                for lane in 0..LANES {
                    numbers[lane] += (block * LANES) as u32;
                    firsts[lane] = numbers[lane] * k as u32;
                }
                // The last rival has its score by now. In a round that was not open, it still loses.
                let ahead = rivals[block].beat(lanes, best[block]);
                let keep = lanes.select(ahead, [0; LANES], [u32::MAX; LANES]);
                lanes.update(&mut best[block].scores, keep, rivals[block].scores);
                lanes.update(&mut best[block].candidates, keep, rivals[block].candidates);
                rivals[block] = Leaders::among(lanes, &bounds[block * k..][..k], firsts);
                let open = lanes.bits_of(rivals[block].beat(lanes, best[block])) as u8;
                chosen[count..][..LANES]
                    .copy_from_slice(&lanes.compress(rivals[block].candidates, open));
                rounds[count..][..LANES].copy_from_slice(&lanes.compress(numbers, open));
                count += open.count_ones() as usize;
            }
            if count == 0 {
                return bytemuck::must_cast(best.map(|best| best.candidates));
            }
            search.finish(arena, metric, batch, &chosen[..count]);
            for (&candidate, &round) in chosen[..count].iter().zip(&rounds) {
                let (candidate, round) = (candidate as usize, round as usize % MAX_ROUNDS);
                rivals[round / LANES].scores[round % LANES] = search.bounds[candidate];
                bounds[round / LANES * k + candidate - round * k][round % LANES] = SETTLED;
            }
        }
    }
}
