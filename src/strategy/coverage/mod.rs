//! Which values, pairs and triples of options the tests so far have had.

mod factors;
mod levels;
mod tally;
mod tuples;

pub(crate) use factors::{Factor, MAX_SMALL_RANGE};
pub(crate) use levels::Levels;
pub(crate) use tuples::Tuples;

use crate::{Axis, Result, Value, memory};

/// The table of triples grows with the cube of the levels: at this many it takes 1 MB.
const MAX_LEVELS_FOR_TRIPLES: usize = 256;

pub(crate) struct Coverage {
    pub factors: Vec<Factor>,
    /// Single levels, then pairs, then triples, as far as there are factors and room for them.
    pub tables: Vec<Tuples>,
    scratch: Vec<usize>,
}

impl Coverage {
    pub fn new(axes: &[Axis]) -> Result<Self> {
        let factors = Factor::all(axes)?;
        let levels = factors.last().map_or(0, |factor| factor.levels.end);
        let strength = factors.len().min(if levels <= MAX_LEVELS_FOR_TRIPLES { 3 } else { 2 });
        let tables = memory::collect((1..=strength).map(|size| Tuples::new(&factors, size)))?;
        let mut scratch = Vec::new();
        memory::reserve(&mut scratch, factors.len())?;
        Ok(Self { factors, tables, scratch })
    }

    /// The size of the smallest tuples of which some are pending.
    pub fn strength_in_progress(&self) -> Option<usize> {
        self.tables.iter().find(|table| table.pending > 0).map(|table| table.strength)
    }

    pub fn record(&mut self, test: &[Value]) {
        for table in self.tables.iter_mut().filter(|table| table.pending > 0) {
            let levels = self.factors.iter().filter_map(|factor| factor.level_in(test));
            self.scratch.clear();
            self.scratch.extend(levels.filter(|&level| table.pending_with[level] > 0));
            table.record(&self.scratch);
        }
    }
}
