//! `vpp`: VPP-ART as published. Of k random candidates it runs the one that an approximate search
//! of a VP-tree finds farthest from the executed tests.

use std::ops::Range;

use super::{Context, Selector, Space, source::Uniform};
use crate::{
    Result, Value,
    index::{VpIndex, vp_tree::MAX_ROUNDS},
    memory,
    metric::padded,
};

/// With this many words of candidates, a single round is enough work to overlap.
const ENOUGH_WORDS: usize = 4096;

pub(super) fn build(context: &Context<'_>) -> Result<Box<dyn Selector>> {
    let Context { settings, seed, .. } = *context;
    let (dims, k) = (context.domain.dims(), settings.candidates);
    let width = padded(dims);
    let max_rounds = (ENOUGH_WORDS / (k * width)).clamp(1, MAX_ROUNDS);
    Ok(memory::boxed(Vpp {
        index: VpIndex::new(context.metric()?, settings.shape, max_rounds * k, seed)?,
        source: Uniform::new(dims, seed),
        width,
        k,
        max_rounds,
        fractions: memory::filled(0, max_rounds * k * width)?,
        positions: memory::filled(0, max_rounds * k * width)?,
        serials: memory::filled(0, max_rounds * k)?,
        drawn: 0,
        winners: [0; MAX_ROUNDS],
        planned: 0..0,
    })?)
}

struct Vpp {
    index: VpIndex,
    source: Uniform,
    width: usize,
    k: usize,
    max_rounds: usize,
    /// The candidates of `drawn` rounds, one padded row each.
    fractions: Vec<u32>,
    positions: Vec<u32>,
    serials: Vec<u64>,
    drawn: usize,
    /// The rounds whose winners are known and have yet to run. Those before them have run.
    planned: Range<usize>,
    winners: [u32; MAX_ROUNDS],
}

impl Vpp {
    fn plan(&mut self, space: &mut Space, scratch: &mut [Value]) -> Result<()> {
        let (k, words, done) = (self.k, self.k * self.width, self.planned.start);
        self.fractions.copy_within(done * words..self.drawn * words, 0);
        self.serials.copy_within(done * k..self.drawn * k, 0);
        (self.drawn, self.planned) = (self.drawn - done, 0..0);

        // Looking ahead pays where the last plan lasted. A filter is not asked ahead of time,
        // since it may fail.
        let worthwhile = (2 * done).min(self.index.independent_rounds()).clamp(1, self.max_rounds);
        let rounds = if space.is_filtered() { 1 } else { worthwhile };
        if self.drawn < rounds {
            let rows = &mut self.fractions[self.drawn * words..rounds * words];
            space.draw(
                &mut self.source,
                rows,
                &mut self.serials[self.drawn * k..rounds * k],
                scratch,
            )?;
            self.drawn = rounds;
        }
        let positions = &mut self.positions[..rounds * words];
        space.domain.place(&self.fractions, self.width, positions);
        self.planned = 0..self.index.plan(positions, &mut self.winners[..rounds]);
        Ok(())
    }
}

impl Selector for Vpp {
    fn reserve(&mut self, _: &mut Space, tests: usize, observing: bool) -> Result<()> {
        self.index.reserve(tests, observing)
    }

    fn next(&mut self, space: &mut Space, test: &mut [Value]) -> Result<()> {
        if self.planned.is_empty() {
            self.plan(space, test)?;
        }
        let winner = self.winners[self.planned.start] as usize;
        self.planned.start += 1;
        let row = winner * self.width..(winner + 1) * self.width;
        self.index.insert_candidate(winner, &self.positions[row.clone()]);
        space.decode(&self.fractions[row], self.serials[winner], test);
        Ok(())
    }

    fn observe(&mut self, space: &mut Space, test: &[Value]) {
        self.planned.end = self.planned.start;
        let position = &mut self.positions[..self.width];
        space.domain.locate(test, position);
        self.index.observe(position);
    }
}
