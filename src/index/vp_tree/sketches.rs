//! The sketches of a wide tree's points, by which most of its searching is done.

use super::table::{Members, Table};
use crate::{
    Result,
    metric::{Distance, Estimates, LANES, Rows, Sketcher, Words, sketch_width},
};

/// A round that the sketches leave in doubt costs about as much as they save in this many.
const COST_OF_A_DOUBT: usize = 3;
/// Once they have lost this many rounds' savings, they are given up. That happens where many
/// distances tie, or one axis outweighs the rest.
const MAX_LOSS: usize = 100;

pub(super) struct Sketches {
    pub sketcher: Sketcher,
    /// Those of the vantage points, of the tests and of the batch's candidates, by their numbers.
    pub nodes: Table,
    pub rows: Table,
    pub candidates: Table,
    loss: usize,
}

impl Sketches {
    pub fn new(sketcher: Sketcher, width: usize, candidates: usize) -> Result<Self> {
        let table = || Table::new(sketch_width(width));
        let mut sketches =
            Self { sketcher, nodes: table(), rows: table(), candidates: table(), loss: 0 };
        sketches.candidates.reserve(candidates)?;
        Ok(sketches)
    }

    pub fn are_in_use(&self) -> bool {
        self.loss <= MAX_LOSS
    }

    /// Sketches the candidates of `batch`, and those that fill its last group.
    #[inline(always)]
    pub fn sketch_batch(&mut self, distance: impl Distance, batch: &Table) {
        let (width, count) = (distance.width(), batch.len().next_multiple_of(LANES));
        let sketches = self.candidates.write(0..count).chunks_exact_mut(distance.sketch_width());
        for (sketch, position) in sketches.zip(batch.words().chunks_exact(width)) {
            self.sketcher.sketch(position, sketch);
        }
    }

    /// Notes how many of some rounds the sketches have left in doubt.
    pub fn note_doubts(&mut self, doubts: usize, rounds: usize) {
        self.loss = (self.loss + (COST_OF_A_DOUBT + 1) * doubts).saturating_sub(rounds);
    }

    #[inline(always)]
    pub fn words(&self) -> SketchWords<'_> {
        let Self { sketcher, nodes, rows, candidates, .. } = self;
        SketchWords {
            sketcher,
            nodes: nodes.words(),
            rows: rows.words(),
            candidates: candidates.words(),
        }
    }
}

/// The sketches, to read. A search holds these slices, so that it need not load them after each store.
#[derive(Clone, Copy)]
pub(super) struct SketchWords<'a> {
    pub sketcher: &'a Sketcher,
    pub nodes: &'a [u32],
    pub rows: &'a [u32],
    candidates: &'a [u32],
}

impl SketchWords<'_> {
    /// The bits of the squared distances from a candidate's sketch to those of eight tests.
    #[inline(always)]
    pub fn to_rows(self, distance: impl Distance, candidate: usize, numbers: &Words) -> Words {
        let width = distance.sketch_width();
        let query = Rows::first(&self.candidates[candidate * width..], 0, width);
        let rows = Members::Any(numbers).rows(distance.lanes(), self.rows, width);
        self.sketcher.between(distance, query, rows)
    }

    /// Bounds the scores from eight candidates to the vantage points of eight nodes.
    #[inline(always)]
    pub fn estimate_nodes(
        self,
        distance: impl Distance,
        candidates: Members<'_>,
        numbers: &Words,
    ) -> Estimates {
        let (lanes, width) = (distance.lanes(), distance.sketch_width());
        let candidates = candidates.rows(lanes, self.candidates, width);
        let nodes = Members::Any(numbers).rows(lanes, self.nodes, width);
        self.sketcher.estimate(lanes, self.sketcher.between(distance, candidates, nodes))
    }
}
