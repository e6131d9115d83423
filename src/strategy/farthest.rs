//! Fixed-size-candidate-set ART: of k random candidates, run the one farthest from every executed
//! test. The strategies of this family differ only in the index that answers "how far".

use super::{Context, Forget, Selector, Space, source::Uniform};
use crate::{
    Result, Value,
    index::{Forgetting, Grid, Index, KdTree, KdVariant, LinearScan},
    memory,
    metric::padded,
    random::{Purpose, Stream},
};

pub(super) fn fscs(context: &Context<'_>) -> Result<Box<dyn Selector>> {
    Farthest::boxed(LinearScan::new(context.metric()?, context.settings.candidates)?, context)
}

pub(super) fn kdfc_naive(context: &Context<'_>) -> Result<Box<dyn Selector>> {
    kdfc(context, KdVariant::Naive)
}

pub(super) fn kdfc_semibal(context: &Context<'_>) -> Result<Box<dyn Selector>> {
    kdfc(context, KdVariant::SemiBalanced)
}

pub(super) fn kdfc_limbal(context: &Context<'_>) -> Result<Box<dyn Selector>> {
    kdfc(context, KdVariant::LimitedBalanced)
}

fn kdfc(context: &Context<'_>, variant: KdVariant) -> Result<Box<dyn Selector>> {
    let (settings, metric) = (context.settings, context.metric()?);
    let index = KdTree::new(metric, variant, settings.metric.wrap_around, settings.candidates)?;
    Farthest::boxed(index, context)
}

pub(super) fn forgetting(context: &Context<'_>) -> Result<Box<dyn Selector>> {
    let Context { settings, seed, .. } = *context;
    let choices = (settings.forget == Forget::Random).then(|| Stream::new(seed, Purpose::Index));
    let index = Forgetting::new(context.metric()?, settings.memory, choices, settings.candidates)?;
    Farthest::boxed(index, context)
}

pub(super) fn df_fscs(context: &Context<'_>) -> Result<Box<dyn Selector>> {
    let (settings, metric) = (context.settings, context.metric()?);
    let choices = Stream::new(context.seed, Purpose::Index);
    let index = Grid::new(metric, settings.metric.wrap_around, choices, settings.candidates)?;
    Farthest::boxed(index, context)
}

pub(super) struct Farthest<I> {
    index: I,
    source: Uniform,
    width: usize,
    /// The candidates, one padded row each.
    fractions: Vec<u32>,
    positions: Vec<u32>,
    serials: Vec<u64>,
}

impl<I: Index + 'static> Farthest<I> {
    pub fn boxed(index: I, context: &Context<'_>) -> Result<Box<dyn Selector>> {
        let (dims, candidates) = (context.domain.dims(), context.settings.candidates);
        let width = padded(dims);
        Ok(memory::boxed(Self {
            index,
            source: Uniform::new(dims, context.seed),
            width,
            fractions: memory::filled(0, candidates * width)?,
            positions: memory::filled(0, candidates * width)?,
            serials: memory::filled(0, candidates)?,
        })?)
    }
}

impl<I: Index> Selector for Farthest<I> {
    fn reserve(&mut self, _: &mut Space, tests: usize, observing: bool) -> Result<()> {
        self.index.reserve(tests)?;
        if observing { self.index.reserve_observed(tests) } else { Ok(()) }
    }

    fn next(&mut self, space: &mut Space, test: &mut [Value]) -> Result<()> {
        space.draw(&mut self.source, &mut self.fractions, &mut self.serials, test)?;
        space.domain.place(&self.fractions, &mut self.positions);
        let winner = self.index.take_farthest(&self.positions);
        space.decode(&self.fractions[winner * self.width..], self.serials[winner], test);
        Ok(())
    }

    fn observe(&mut self, space: &mut Space, test: &[Value]) {
        let position = &mut self.positions[..self.width];
        space.domain.locate(test, position);
        self.index.observe(position);
    }
}
