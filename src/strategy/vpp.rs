//! `vpp`: VPP-ART as published. Of k random candidates it runs the one that an approximate search
//! of a VP-tree finds farthest from the executed tests.

use super::{Context, Selector, Space, source::Uniform};
use crate::{
    Result, Value,
    index::{
        VpIndex,
        vp_tree::{Lookahead, MAX_ROUNDS},
    },
    memory,
    metric::padded,
};

/// With this many words of candidates, a single round is enough work to overlap.
const ENOUGH_WORDS: usize = 10240;

pub(super) fn build(context: &Context<'_>) -> Result<Box<dyn Selector>> {
    let Context { settings, seed, .. } = *context;
    let (dims, k) = (context.domain.dims(), settings.candidates);
    let width = padded(dims);
    let max_rounds = (ENOUGH_WORDS / (k * width)).clamp(1, MAX_ROUNDS);
    let (mut fractions, mut serials) = (Vec::new(), Vec::new());
    memory::reserve(&mut fractions, max_rounds * k * width)?;
    memory::reserve(&mut serials, max_rounds * k)?;
    Ok(memory::boxed(Vpp {
        index: VpIndex::for_rounds(context.metric()?, settings.shape, max_rounds * k, seed)?,
        lookahead: Lookahead::new(k, max_rounds)?,
        source: Uniform::new(dims, seed),
        width,
        k,
        max_rounds,
        fractions,
        serials,
        drawn: 0,
        observed: memory::filled(0, width)?,
    })?)
}

struct Vpp {
    index: VpIndex,
    lookahead: Lookahead,
    source: Uniform,
    width: usize,
    k: usize,
    max_rounds: usize,
    /// The candidates of `drawn` rounds, one padded row each.
    fractions: Vec<u32>,
    serials: Vec<u64>,
    drawn: usize,
    observed: Vec<u32>,
}

impl Vpp {
    #[inline]
    fn run_round(&mut self, space: &mut Space, scratch: &mut [Value]) -> Result<usize> {
        if self.lookahead.is_empty() {
            self.search_ahead(space, scratch)?;
        }
        Ok(self.index.run_round(&mut self.lookahead))
    }

    fn search_ahead(&mut self, space: &mut Space, scratch: &mut [Value]) -> Result<()> {
        let (k, words, done) = (self.k, self.k * self.width, self.lookahead.reset());
        self.fractions.copy_within(done * words..self.drawn * words, 0);
        self.serials.copy_within(done * k..self.drawn * k, 0);
        self.drawn -= done;

        // Looking ahead pays unless observed tests keep cancelling it. A filter is not asked ahead
        // of time, since it may fail.
        let worthwhile = (2 * done).min(self.index.independent_rounds()).clamp(1, self.max_rounds);
        let rounds = if space.is_filtered() { 1 } else { worthwhile };
        if self.serials.len() < rounds * k {
            self.fractions.resize(rounds * words, 0);
            self.serials.resize(rounds * k, 0);
        }
        if self.drawn < rounds {
            let rows = &mut self.fractions[self.drawn * words..rounds * words];
            let serials = &mut self.serials[self.drawn * k..rounds * k];
            space.draw(&mut self.source, rows, serials, scratch)?;
            self.drawn = rounds;
        }
        self.index.write_candidates(
            rounds * k,
            #[inline(always)]
            |positions| space.domain.place(&self.fractions, positions),
        );
        self.index.search_rounds(&mut self.lookahead);
        Ok(())
    }
}

impl Selector for Vpp {
    fn reserve(&mut self, _: &mut Space, tests: usize, observing: bool) -> Result<()> {
        self.index.reserve(tests, observing)
    }

    fn next(&mut self, space: &mut Space, test: &mut [Value]) -> Result<()> {
        let winner = self.run_round(space, test)?;
        let fractions = &self.fractions[winner * self.width..][..self.width];
        space.decode(fractions, self.serials[winner], test);
        Ok(())
    }

    fn skip(&mut self, space: &mut Space, _: u64, scratch: &mut [Value]) -> Result<u64> {
        self.run_round(space, scratch).map(|_| 1)
    }

    fn observe(&mut self, space: &mut Space, test: &[Value]) {
        self.lookahead.cancel();
        space.domain.locate(test, &mut self.observed);
        self.index.observe(&self.observed);
    }
}
