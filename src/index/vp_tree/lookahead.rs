//! The winners of the next few rounds of VPP-ART, worked out together.
//!
//! One round has too little independent work to keep a CPU busy. But a round changes only one leaf,
//! so later rounds seldom depend on it. Several are searched in today's tree, and a round is put
//! right before it runs if an earlier winner has changed a leaf that matters to it. The choices
//! stay exactly the paper's.
//!
//! A new test can only lower the scores that its leaf gives, which matters to a leader alone. A
//! promotion can also hide tests from a search, and so raise a loser's score.

use std::ops::Range;

use super::{
    Table, VpTree,
    arena::Arena,
    conflicts::{Conflicts, find_readers},
    layout::{Child, INFINITE},
    leaders::{FindLeaders, MAX_ROUNDS},
    search::{OwnLeaf, Readings},
};
use crate::{
    Result, memory,
    metric::{Distance, LANES, Metric, Sketcher, Words},
};

pub(crate) struct Lookahead {
    /// The candidates in a round.
    k: usize,
    /// The rounds that have been searched and have yet to run.
    pending: Range<usize>,
    /// For each round, the candidate that wins it unless the round is stale.
    leaders: [u32; MAX_ROUNDS],
    /// One bit for each round that must be searched again. A bound that may no longer hold is made infinite.
    stale: u32,
    /// Whether the leaders' bounds are estimates.
    estimated: bool,
    bounds_by_place: Vec<Words>,
    conflicts: Conflicts,
}

impl Lookahead {
    pub fn new(k: usize, max_rounds: usize) -> Result<Self> {
        let bounds_by_place = memory::filled([0; LANES], k * max_rounds.div_ceil(LANES))?;
        let (leaders, conflicts) = ([0; MAX_ROUNDS], Conflicts::new()?);
        Ok(Self {
            k,
            pending: 0..0,
            leaders,
            stale: 0,
            estimated: false,
            bounds_by_place,
            conflicts,
        })
    }

    pub fn is_empty(&self) -> bool {
        self.pending.is_empty()
    }

    /// Forgets the pending rounds.
    pub fn cancel(&mut self) {
        self.pending.end = self.pending.start;
    }

    /// Forgets all rounds, and returns how many have run.
    pub fn reset(&mut self) -> usize {
        std::mem::take(&mut self.pending).start
    }

    fn members(&self, round: usize) -> Range<usize> {
        round * self.k..(round + 1) * self.k
    }

    /// Searches the rounds of `batch`. At least the first becomes pending.
    pub(in crate::index) fn search(&mut self, tree: &mut VpTree, metric: &Metric, batch: &Table) {
        (self.pending, self.stale) = (0..1, 0);
        if !tree.descend(metric, batch, OwnLeaf::FirstVector) {
            self.leaders[0] = 0;
            return;
        }
        let rounds = batch.len() / self.k;
        let (search, arena, k) = (&mut tree.search, &tree.arena, self.k);
        let bounds = &mut self.bounds_by_place[..k * rounds.div_ceil(LANES)];
        self.leaders = metric.run_general(FindLeaders { search, arena, metric, batch, k, bounds });
        self.estimated = tree.search.estimating;
        if self.estimated
            && let Some(sketches) = &mut tree.arena.sketches
        {
            self.stale =
                self.doubtful_rounds(&sketches.sketcher, &tree.search.bounds[..batch.len()]);
            sketches.note_doubts(self.stale.count_ones() as usize, rounds);
        }
        if rounds > 1
            && let Some((readings, bounds)) = tree.search.readings(batch)
        {
            self.pending = 0..rounds;
            self.foresee_conflicts(&tree.arena, metric, batch, readings, bounds);
        }
    }

    /// Marks the rounds that an earlier leader would affect. Of two leaders with one leaf the later
    /// is stale, so only the first one's change needs foreseeing.
    fn foresee_conflicts(
        &mut self,
        arena: &Arena,
        metric: &Metric,
        batch: &Table,
        readings: Readings<'_>,
        bounds: &mut [u32],
    ) {
        let Self { k, leaders, stale, .. } = self;
        let leaves = leaders.map(|leader| readings.own.get(leader as usize).copied().unwrap_or(0));
        self.conflicts.find(&leaves[self.pending.clone()], *k, readings, |earlier, candidate| {
            let (round, leaf, new_test) =
                (candidate / *k, leaves[earlier], batch.row(leaders[earlier] as usize));
            let promotes = arena.leaf(Child(leaf)).len == arena.layout.shape.leaf_capacity;
            let is_nearer =
                || metric.between(new_test, batch.row(candidate)).to_bits() < bounds[candidate];
            if promotes
                || leaders[round] as usize == candidate && (leaves[round] == leaf || is_nearer())
            {
                bounds[candidate] = INFINITE;
                *stale |= 1 << round;
            }
        });
    }

    /// One bit for each round whose leader's score might be zero, or no greater than a rival's.
    fn doubtful_rounds(&self, sketcher: &Sketcher, bounds: &[u32]) -> u32 {
        let rounds = bounds.chunks_exact(self.k).zip(self.leaders).enumerate();
        rounds.fold(0, |doubtful, (round, (of_round, leader))| {
            let low = sketcher.low_for(bounds[leader as usize]);
            let contenders = of_round.iter().filter(|&&bound| bound >= low).count();
            doubtful | u32::from(contenders > 1 || low == 0) << round
        })
    }

    /// Adds the winner of the first pending round to the tree, and returns it: the first of the
    /// round's candidates with the greatest score under the paper's search.
    #[inline]
    pub(in crate::index) fn run_round(
        &mut self,
        tree: &mut VpTree,
        metric: &Metric,
        batch: &Table,
    ) -> usize {
        let round = self.pending.start;
        self.pending.start += 1;
        if self.stale >> round & 1 == 1 {
            return self.run_stale_round(tree, metric, batch, round);
        }
        let winner = self.leaders[round] as usize;
        tree.insert_candidate(metric, batch, winner);
        winner
    }

    /// Its winner may be another one, or come to a leaf that is fuller than it was.
    #[inline(never)]
    fn run_stale_round(
        &mut self,
        tree: &mut VpTree,
        metric: &Metric,
        batch: &Table,
        round: usize,
    ) -> usize {
        self.search_again(tree, metric, batch, round);
        let winner = self.leaders[round] as usize;
        match (tree.insert_candidate(metric, batch, winner), tree.search.readings(batch)) {
            (None, _) => {}
            (_, None) => self.cancel(),
            (Some((leaf, promoted)), Some((readings, bounds))) => {
                find_readers(leaf, self.members(round).end, readings, |candidate| {
                    let round = candidate / self.k;
                    if promoted || self.leaders[round] as usize == candidate {
                        bounds[candidate] = INFINITE;
                        self.stale |= 1 << round;
                    }
                });
            }
        }
        winner
    }

    fn search_again(&mut self, tree: &mut VpTree, metric: &Metric, batch: &Table, round: usize) {
        let (VpTree { arena, search, .. }, mut leader) = (tree, self.leaders[round] as usize);
        if self.estimated || search.bounds[leader] == INFINITE {
            search.start_over(arena, metric, batch, leader);
        }
        let rank = |bounds: &[u32], candidate: usize| {
            u64::from(bounds[candidate]) << 32 | u64::from(!(candidate as u32))
        };
        for rival in self.members(round) {
            if rank(&search.bounds, rival) > rank(&search.bounds, leader) {
                search.start_over(arena, metric, batch, rival);
                if rank(&search.bounds, rival) > rank(&search.bounds, leader) {
                    leader = rival;
                }
            }
        }
        self.leaders[round] = leader as u32;
    }
}
