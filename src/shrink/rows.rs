//! Deletes elements from one collection, or the same ones from several.

use std::ops::Range;

use super::{
    Step,
    order::{can_fall, simplest},
};
use crate::{
    Result,
    case::Halt,
    draws::{Outline, Token},
    memory, sort,
};

/// A run of at least so many rows that cannot go is tried with its simplest values.
const MIN_CLEARED: usize = 4;

/// Most failures need only a few elements, and many do with any. So a long run is first cut to a few.
const LONG: usize = 12;
const FEW: usize = 3;

/// An element, which goes when its row does.
#[derive(PartialEq)]
struct Cell {
    tokens: Range<usize>,
    row: usize,
}

#[derive(Clone, Copy, PartialEq)]
enum Fate {
    Kept,
    /// Its values have been made the simplest.
    Cleared,
    Deleted,
}

/// Elements in numbered rows.
#[derive(PartialEq)]
pub(super) struct Rows {
    cells: Vec<Cell>,
    count: usize,
    /// So many must stay.
    least: usize,
    /// The token that holds their number, if one does.
    counter: Option<usize>,
}

impl Rows {
    pub fn new(count: usize, least: usize, counter: Option<usize>) -> Self {
        Self { cells: Vec::new(), count, least, counter }
    }

    /// Adds the nodes that fill `elements`. `row_of` is given the place of each among them.
    pub fn add(
        &mut self,
        outline: &Outline,
        elements: &Range<usize>,
        row_of: &dyn Fn(usize) -> usize,
    ) -> Result<()> {
        for (place, tokens) in outline.nodes(elements.clone()).enumerate() {
            let row = row_of(place);
            if row < self.count {
                memory::push(&mut self.cells, Cell { tokens, row })?;
            }
        }
        Ok(())
    }

    /// Deletes ever shorter runs of rows.
    pub fn thin_out(mut self, step: &mut Step<'_>) -> Result<(), Halt> {
        if (1..self.cells.len())
            .any(|at| self.cells[at - 1].tokens.start > self.cells[at].tokens.start)
        {
            sort::by_key(&mut self.cells, |cell| cell.tokens.start);
        }
        let mut fates = memory::filled(Fate::Kept, self.count)?;
        let mut kept = memory::collect((0..self.count).map(Ok))?;
        let mut len = if self.cells.is_empty() { 0 } else { self.count };
        if len >= LONG && self.least <= FEW && self.delete(step, FEW..len, &mut kept, &mut fates)? {
            len = FEW;
        }
        while len > 0 {
            self.delete_runs(step, len, &mut kept, &mut fates)?;
            // While halves can still go, that is the quicker way.
            let is_stuck = kept.len() > 2 * len
                || kept.len() == self.count && len < kept.len()
                || kept.len() == self.least;
            if is_stuck && len >= MIN_CLEARED {
                self.clear_runs(step, len, &kept, &mut fates)?;
            }
            len = if len == 1 { 0 } else { len.min(kept.len()).div_ceil(2) };
        }
        Ok(())
    }

    fn delete_runs(
        &self,
        step: &mut Step<'_>,
        len: usize,
        kept: &mut Vec<usize>,
        fates: &mut [Fate],
    ) -> Result<(), Halt> {
        let mut start = 0;
        while start < kept.len() && kept.len() > self.least {
            let run = start..start + len.min(kept.len() - start).min(kept.len() - self.least);
            // To delete the like of the run before would give the same input again.
            let repeats = run.len() == len
                && start >= len
                && run.clone().all(|place| {
                    self.are_alike(step.base, fates, [kept[place - len], kept[place]])
                });
            if repeats || !self.delete(step, run.clone(), kept, fates)? {
                start = run.end;
            }
        }
        Ok(())
    }

    /// Tries to do without a run of the rows that are kept.
    fn delete(
        &self,
        step: &mut Step<'_>,
        run: Range<usize>,
        kept: &mut Vec<usize>,
        fates: &mut [Fate],
    ) -> Result<bool, Halt> {
        let is_deleted = step.attempt(&|base, out| {
            self.write(base, &with_run(fates, &kept[run.clone()], Fate::Deleted), out);
            self.set_counter(kept.len() - run.len(), out);
        })?;
        if is_deleted {
            for row in kept.drain(run) {
                fates[row] = Fate::Deleted;
            }
        }
        Ok(is_deleted)
    }

    fn clear_runs(
        &self,
        step: &mut Step<'_>,
        len: usize,
        kept: &[usize],
        fates: &mut [Fate],
    ) -> Result<(), Halt> {
        for run in kept.chunks(len) {
            let is_cleared = step.attempt(&|base, out| {
                if run
                    .iter()
                    .any(|&row| fates[row] == Fate::Kept && !self.is_surely_simplest(base, row))
                {
                    self.write(base, &with_run(fates, run, Fate::Cleared), out);
                    self.set_counter(kept.len(), out);
                }
            })?;
            if is_cleared {
                for &row in run {
                    fates[row] = Fate::Cleared;
                }
            }
        }
        Ok(())
    }

    fn set_counter(&self, count: usize, tokens: &mut [Token]) {
        if let Some(counter) = self.counter {
            tokens[counter].bits = count as u64;
        }
    }

    /// Which rows have a value that is not the simplest.
    pub fn notable(&self, base: &[Token]) -> Result<Vec<bool>> {
        let mut notable = memory::filled(false, self.count)?;
        for cell in &self.cells {
            notable[cell.row] |= base[cell.tokens.clone()].iter().any(can_fall);
        }
        Ok(notable)
    }

    /// Writes the base with only some rows. The elements must have been added in their order.
    pub fn write_only(
        &self,
        base: &[Token],
        is_kept: &dyn Fn(usize) -> bool,
        out: &mut Vec<Token>,
    ) {
        self.write(base, &|row| if is_kept(row) { Fate::Kept } else { Fate::Deleted }, out);
    }

    fn write(&self, base: &[Token], fate_of: &dyn Fn(usize) -> Fate, out: &mut Vec<Token>) {
        let mut done = 0;
        for Cell { tokens, row } in &self.cells {
            let fate = fate_of(*row);
            // An element may lie within one of another row.
            if fate != Fate::Kept && tokens.start >= done {
                out.extend_from_slice(&base[done..tokens.start]);
                if fate == Fate::Cleared {
                    for token in &base[tokens.clone()] {
                        out.push(if can_fall(token) { simplest(*token) } else { *token });
                    }
                }
                done = tokens.end;
            }
        }
        out.extend_from_slice(&base[done..]);
    }

    /// The tokens of a row, if each row is one element.
    fn sole_element<'a>(&self, base: &'a [Token], row: usize) -> Option<&'a [Token]> {
        (self.cells.len() == self.count).then(|| &base[self.cells[row].tokens.clone()])
    }

    fn is_surely_simplest(&self, base: &[Token], row: usize) -> bool {
        self.sole_element(base, row).is_some_and(|tokens| !tokens.iter().any(can_fall))
    }

    fn are_alike(&self, base: &[Token], fates: &[Fate], [one, other]: [usize; 2]) -> bool {
        let elements = [self.sole_element(base, one), self.sole_element(base, other)];
        match ([fates[one], fates[other]], elements) {
            ([Fate::Cleared, Fate::Cleared], [Some(a), Some(b)]) => a.len() == b.len(),
            ([Fate::Kept, Fate::Kept], [Some(a), Some(b)]) => a == b,
            _ => false,
        }
    }
}

/// The fates, but for the rows of `run`, which are in order.
fn with_run(fates: &[Fate], run: &[usize], fate: Fate) -> impl Fn(usize) -> Fate {
    let run = run[0]..=run[run.len() - 1];
    move |row| if fates[row] != Fate::Deleted && run.contains(&row) { fate } else { fates[row] }
}
