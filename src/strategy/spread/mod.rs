//! `spread`: a pool of Sobol points, run farthest first.
//!
//! Unlike VPP-ART it keeps the candidates that lose, so the executed tests stay most of a prefix of
//! the Sobol sequence, and keep its evenness along every axis and pair of axes. Distances wrap
//! around, so the boundary has no pull.

mod pool;

use pool::Pool;

use super::{Context, Selector, Space, sobol::Sobol, sweep::Sweep};
use crate::{Result, Value, index::VpIndex, memory, metric::padded};

/// How many candidates are searched for together.
const BATCH: usize = 16;

pub(super) fn build(context: &Context<'_>) -> Result<Box<dyn Selector>> {
    let (dims, seed) = (context.domain.dims(), context.seed);
    let width = padded(dims);
    Ok(memory::boxed(Spread {
        index: VpIndex::new(context.metric()?, context.settings.shape, BATCH, seed)?,
        source: Sobol::new(dims, seed)?,
        pool: Pool::new(width),
        width,
        row: memory::filled(0, width)?,
        slots: [0; BATCH],
        winners: 0,
        tests: 0,
        sweep: context.domain.size().map(|size| Sweep::new(size, seed)),
        sweeping: false,
    })?)
}

struct Spread {
    index: VpIndex,
    source: Sobol,
    pool: Pool,
    width: usize,
    row: Vec<u32>,
    /// The current batch: each member's slot in the pool.
    slots: [usize; BATCH],
    /// One bit for each member that reached the bar and has yet to run.
    winners: u32,
    /// The tests drawn and observed.
    tests: usize,
    /// Finishes a finite domain, once the pool offers nothing but repeats.
    sweep: Option<Sweep>,
    sweeping: bool,
}

impl Spread {
    fn advance(&mut self, space: &mut Space, test: &mut [Value], wanted: bool) -> Result<()> {
        loop {
            if let Some(sweep) = self.sweep.as_mut().filter(|_| self.sweeping) {
                return sweep.next(space, test, Space::claim);
            }
            self.fill_pool(space, test)?;
            if (0..pool::MIN_SIZE).any(|_| self.take_winner(space, test, wanted)) {
                return Ok(());
            }
            self.sweeping = true;
        }
    }

    /// This is where the filter can fail, so it comes before anything that an observed test would
    /// change.
    fn fill_pool(&mut self, space: &mut Space, scratch: &mut [Value]) -> Result<()> {
        while !self.pool.is_full_for(self.tests) {
            let mut serial = [0];
            space.draw(&mut self.source, &mut self.row, &mut serial, scratch)?;
            self.pool.add(&self.row, serial[0]);
        }
        Ok(())
    }

    /// Renews the scores of the pool's next contenders, and notes the winners among them.
    fn next_batch(&mut self, space: &Space) {
        let (count, bar) = self.pool.contenders(&mut self.slots);
        let (slots, mut scores) = (&self.slots[..count], [0.0; BATCH]);
        let positions = self.index.candidates(count);
        for (member, position) in positions.chunks_exact_mut(self.width).enumerate() {
            space.domain.place(self.pool.fractions(slots[member]), position);
            scores[member] = self.pool.scores[slots[member]];
        }
        self.winners = self.index.clear_of(&mut scores[..count], bar);
        for (&slot, score) in slots.iter().zip(scores) {
            self.pool.scores[slot] = score;
        }
    }

    /// Takes the pool's next winner, writes it if it is `wanted`, and returns whether it may run.
    fn take_winner(&mut self, space: &mut Space, test: &mut [Value], wanted: bool) -> bool {
        while self.winners == 0 {
            self.next_batch(space);
        }
        let member = self.winners.trailing_zeros() as usize;
        self.winners &= self.winners - 1;
        let serial = self.pool.remove(self.slots[member]);
        if wanted || space.domain.is_finite() {
            space.decode(self.pool.fractions(self.slots[member]), serial, test);
        }
        if space.domain.is_finite() && !space.claim(test) {
            return false;
        }
        self.index.insert_candidate(member);
        self.tests += 1;
        true
    }
}

impl Selector for Spread {
    fn reserve(&mut self, space: &mut Space, tests: usize, observing: bool) -> Result<()> {
        self.index.reserve(tests, observing)?;
        if space.domain.is_finite() {
            space.seen.reserve(tests)?;
        }
        self.pool.reserve(tests)
    }

    fn next(&mut self, space: &mut Space, test: &mut [Value]) -> Result<()> {
        self.advance(space, test, true)
    }

    fn skip(&mut self, space: &mut Space, _: u64, scratch: &mut [Value]) -> Result<u64> {
        self.advance(space, scratch, false).map(|()| 1)
    }

    fn observe(&mut self, space: &mut Space, test: &[Value]) {
        if space.domain.is_finite() {
            space.claim(test);
        }
        // The winners may no longer be far from everything. They stay in the pool.
        self.winners = 0;
        self.tests += 1;
        space.domain.locate(test, &mut self.row);
        self.index.observe(&self.row);
    }
}
