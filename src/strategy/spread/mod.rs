//! `spread`: a pool of Sobol points, run farthest first.

mod sweep;

use std::collections::BinaryHeap;

use sweep::Sweep;

use super::{Context, Selector, Space, sobol::Sobol};
use crate::{
    Result, Value,
    index::{Index, VpIndex},
    memory,
    metric::padded,
};

/// After this many repeats in a row, a finite domain is finished by a sweep.
const MAX_REPEATS: usize = 32;

pub(super) fn build(context: &Context<'_>) -> Result<Box<dyn Selector>> {
    let (dims, seed) = (context.domain.dims(), context.seed);
    Ok(memory::boxed(Spread {
        index: VpIndex::new(context.metric()?, context.settings.shape, 1, seed)?,
        source: Sobol::new(dims, seed)?,
        width: padded(dims),
        queue: BinaryHeap::new(),
        fractions: Vec::new(),
        serials: Vec::new(),
        vacant: None,
        row: memory::filled(0, padded(dims))?,
        position: memory::filled(0, padded(dims))?,
        sweep: context.domain.size().map(|size| Sweep::new(size, seed)),
        repeats: 0,
    })?)
}

struct Spread {
    index: VpIndex,
    source: Sobol,
    width: usize,
    /// Each candidate's last known score, as bits, and its slot.
    queue: BinaryHeap<(u32, u32)>,
    fractions: Vec<u32>,
    serials: Vec<u64>,
    vacant: Option<usize>,
    row: Vec<u32>,
    position: Vec<u32>,
    sweep: Option<Sweep>,
    repeats: usize,
}

fn pool_size(tests: usize) -> usize {
    (tests / 2).max(8)
}

impl Spread {
    fn refill(&mut self, space: &mut Space, scratch: &mut [Value]) -> Result<()> {
        while self.queue.len() < pool_size(self.index.settle()) {
            let mut serial = [0];
            space.draw(&mut self.source, &mut self.row, &mut serial, scratch)?;
            let slot = self.vacant.take().unwrap_or_else(|| {
                self.serials.push(0);
                self.fractions.extend_from_slice(&self.row);
                self.serials.len() - 1
            });
            self.serials[slot] = serial[0];
            self.fractions[slot * self.width..][..self.width].copy_from_slice(&self.row);
            self.queue.push((f32::INFINITY.to_bits(), slot as u32));
        }
        Ok(())
    }
}

impl Selector for Spread {
    fn reserve(&mut self, space: &mut Space, tests: usize, observing: bool) -> Result<()> {
        self.index.reserve(tests)?;
        if observing {
            self.index.reserve_observed(tests)?;
        }
        if space.domain.is_finite() {
            space.seen.reserve(tests)?;
        }
        self.queue.try_reserve_exact(pool_size(tests) - self.queue.len())?;
        memory::reserve(&mut self.serials, pool_size(tests))?;
        memory::reserve(&mut self.fractions, pool_size(tests) * self.width)
    }

    fn next(&mut self, space: &mut Space, test: &mut [Value]) -> Result<()> {
        loop {
            if let Some(sweep) = self.sweep.as_mut().filter(|_| self.repeats >= MAX_REPEATS) {
                return sweep.next(space, test);
            }
            self.refill(space, test)?;
            let (known, slot) = self.queue.pop().expect("the pool has just been refilled");
            let fractions = &self.fractions[slot as usize * self.width..][..self.width];
            space.domain.place(fractions, self.width, &mut self.position);
            let score = self.index.score(&self.position).to_bits().min(known);
            if self.queue.peek().is_some_and(|&(rival, _)| rival > score) {
                self.queue.push((score, slot));
                continue;
            }
            self.vacant = Some(slot as usize);
            space.decode(fractions, self.serials[slot as usize], test);
            if space.domain.is_finite() && !space.claim(test) {
                self.repeats += 1;
                continue;
            }
            self.repeats = 0;
            self.index.take_farthest(&self.position);
            return Ok(());
        }
    }

    fn observe(&mut self, space: &mut Space, test: &[Value]) {
        if space.domain.is_finite() {
            space.claim(test);
        }
        space.domain.locate(test, &mut self.position);
        self.index.observe(&self.position);
    }
}
