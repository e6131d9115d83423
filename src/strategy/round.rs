//! The k candidates for one test of a strategy that mirrors.

use super::{Context, Space, mirror::Mirror, source::Uniform};
use crate::{Result, Value, memory, metric::padded};

/// Each of the rows is padded to `width`.
pub(super) struct Round {
    pub source: Uniform,
    pub width: usize,
    pub fractions: Vec<u32>,
    pub serials: Vec<u64>,
    /// The candidates' images in the source subdomain, and the positions of those.
    pub folded: Vec<u32>,
    pub positions: Vec<u32>,
}

impl Round {
    pub fn new(context: &Context<'_>) -> Result<Self> {
        let (dims, candidates) = (context.domain.dims(), context.settings.candidates);
        let width = padded(dims);
        Ok(Self {
            source: Uniform::new(dims, context.seed),
            width,
            fractions: memory::filled(0, candidates * width)?,
            serials: memory::filled(0, candidates)?,
            folded: memory::filled(0, candidates * width)?,
            positions: memory::filled(0, candidates * width)?,
        })
    }

    /// Draws the first `count` candidates from the whole domain.
    pub fn draw(&mut self, space: &mut Space, count: usize, scratch: &mut [Value]) -> Result<()> {
        let fractions = &mut self.fractions[..count * self.width];
        space.draw(&mut self.source, fractions, &mut self.serials[..count], scratch)
    }

    /// Folds the first `count` candidates, and gives their positions.
    pub fn fold(&mut self, space: &Space, mirror: &Mirror, count: usize) -> &[u32] {
        let words = count * self.width;
        mirror.fold(&self.fractions[..words], &mut self.folded);
        space.domain.place(&self.folded[..words], &mut self.positions[..words]);
        &self.positions[..words]
    }

    /// Makes a test that ran elsewhere the only candidate, and gives its folded position.
    pub fn observe(&mut self, space: &Space, mirror: &Mirror, test: &[Value]) -> &[u32] {
        space.domain.encode(test, &mut self.fractions);
        self.fold(space, mirror, 1)
    }

    /// Writes the winner, and has its images follow.
    pub fn run(&self, space: &Space, mirror: &mut Mirror, winner: usize, test: &mut [Value]) {
        let fractions = &self.fractions[winner * self.width..][..self.width];
        mirror.start(space, fractions, self.serials[winner], test);
    }
}
