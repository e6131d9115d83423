//! `random` and `sobol`: strategies that run every candidate as it comes.

use super::{
    Context, Selector, Space,
    sobol::Sobol,
    source::{Source, Uniform},
};
use crate::{Result, Value, memory, metric::padded};

pub(super) fn random(context: &Context<'_>) -> Result<Box<dyn Selector>> {
    Sequential::boxed(Uniform::new(context.domain.dims(), context.seed), context)
}

pub(super) fn sobol(context: &Context<'_>) -> Result<Box<dyn Selector>> {
    Sequential::boxed(Sobol::new(context.domain.dims(), context.seed)?, context)
}

struct Sequential<S> {
    source: S,
    fractions: Vec<u32>,
}

impl<S: Source + 'static> Sequential<S> {
    fn boxed(source: S, context: &Context<'_>) -> Result<Box<dyn Selector>> {
        let fractions = memory::filled(0, padded(context.domain.dims()))?;
        Ok(memory::boxed(Self { source, fractions })?)
    }
}

impl<S: Source> Selector for Sequential<S> {
    fn next(&mut self, space: &mut Space, test: &mut [Value]) -> Result<()> {
        let mut serial = [0];
        space.draw(&mut self.source, &mut self.fractions, &mut serial, test)?;
        space.decode(&self.fractions, serial[0], test);
        Ok(())
    }

    fn skip(&mut self, _: &mut Space, most: u64, _: &mut [Value]) -> Result<u64> {
        self.source.skip(most);
        Ok(most)
    }
}
