//! The cells of ART-DC and DMART: a candidate sees only the tests in its own.
//!
//! A test comes with an address, whose low bits, one for each cut so far, are its cell's number.

use super::{block, contest::lesser, first_greatest};
use crate::{
    Result,
    error::bail,
    memory,
    metric::{Distance, Metric, Task, padded},
    random::GOLDEN,
};

/// The cells are divided when they hold this many tests each, on average.
const THRESHOLD: u64 = 100;
const BLOCK_SLOTS: usize = 32;
/// Ends a cell's list.
const NONE: u32 = u32::MAX;

#[derive(Clone, Copy)]
struct CellList {
    first: u32,
    len: u32,
}

#[derive(Clone, Copy)]
struct CellEntry {
    address: u32,
    /// The next test in the cell's list.
    next: u32,
}

/// A place in the search for the emptiest cell, which goes round them all for each `len` in turn.
#[derive(Clone, Copy, Default)]
pub(crate) struct Turn {
    visited: u64,
    len: u32,
}

pub(crate) struct Cells {
    metric: Metric,
    cuts: usize,
    cuts_per_division: usize,
    /// Its low bits are the cell that each round starts at.
    first: u64,
    turn: Turn,
    table: Vec<CellList>,
    /// For each test: its entry, and its padded position.
    entries: Vec<CellEntry>,
    points: Vec<u32>,
    /// Some tests of the cell that is being searched.
    block: Vec<u32>,
    scores: Vec<f32>,
}

impl Cells {
    const EMPTY: CellList = CellList { first: NONE, len: 0 };

    pub fn new(
        metric: Metric,
        cuts: usize,
        cuts_per_division: usize,
        first: u64,
        candidates: usize,
    ) -> Result<Self> {
        Ok(Self {
            cuts,
            cuts_per_division,
            first,
            turn: Turn::default(),
            table: memory::filled(Self::EMPTY, 1 << cuts)?,
            entries: Vec::new(),
            points: Vec::new(),
            block: memory::filled(0, BLOCK_SLOTS * metric.dims())?,
            scores: memory::filled(0.0, candidates)?,
            metric,
        })
    }

    pub fn cuts(&self) -> usize {
        self.cuts
    }

    fn cuts_for(&self, tests: usize) -> usize {
        let mut cuts = self.cuts;
        while tests as u64 >= THRESHOLD << cuts {
            cuts += self.cuts_per_division;
        }
        cuts
    }

    /// Makes room for `tests` in all.
    pub fn reserve(&mut self, tests: usize) -> Result<()> {
        if tests > NONE as usize {
            bail!(Full, "the cells cannot index {tests} tests");
        }
        let cells = 1usize.checked_shl(self.cuts_for(tests) as u32).unwrap_or(usize::MAX);
        memory::reserve(&mut self.table, cells)?;
        memory::reserve(&mut self.entries, tests)?;
        memory::reserve(&mut self.points, tests.saturating_mul(padded(self.metric.dims())))
    }

    /// The cell that an address lies in.
    pub fn at(&self, address: u32) -> u32 {
        address & (self.table.len() - 1) as u32
    }

    /// The first of the cells with the fewest tests, and the turn after it. A cell that gets no
    /// test in its turn waits for the next round.
    pub fn emptiest(&self) -> (u32, Turn) {
        // Steps of the golden ratio cross every cut often; counting up would cross the last once.
        let step = GOLDEN >> 1 >> (63 - self.cuts) | 1;
        let mut turn = self.turn;
        loop {
            if turn.visited == self.table.len() as u64 {
                turn = Turn { visited: 0, len: turn.len + 1 };
            }
            let cell = self.at(self.first.wrapping_add(turn.visited * step) as u32);
            turn.visited += 1;
            if self.table[cell as usize].len <= turn.len {
                return (cell, turn);
            }
        }
    }

    pub fn go_on_from(&mut self, turn: Turn) {
        self.turn = turn;
    }

    /// The first of the candidates that lie farthest from the tests of `cell`.
    pub fn farthest(&mut self, cell: u32, candidates: &[u32]) -> usize {
        let Self { metric, table, entries, points, block, scores, .. } = self;
        let scores = &mut scores[..candidates.len() / padded(metric.dims())];
        let first = table[cell as usize].first;
        metric.run(CellScan { first, entries, points, block, candidates, scores })
    }

    pub fn insert(&mut self, address: u32, position: &[u32]) {
        let mut unplaced = self.entries.len();
        self.entries.push(CellEntry { address, next: NONE });
        self.points.extend_from_slice(position);
        let cuts = self.cuts_for(self.entries.len());
        if cuts > self.cuts {
            self.table.clear();
            self.table.resize(1 << cuts, Self::EMPTY);
            (self.cuts, self.turn, unplaced) = (cuts, Turn::default(), 0);
        }
        for test in unplaced..self.entries.len() {
            let home = self.at(self.entries[test].address);
            let cell = &mut self.table[home as usize];
            self.entries[test].next = std::mem::replace(&mut cell.first, test as u32);
            cell.len += 1;
        }
    }
}

struct CellScan<'a> {
    first: u32,
    entries: &'a [CellEntry],
    points: &'a [u32],
    block: &'a mut [u32],
    candidates: &'a [u32],
    scores: &'a mut [f32],
}

impl Task for CellScan<'_> {
    type Output = usize;

    #[inline(always)]
    fn run<D: Distance>(self, distance: D) -> usize {
        let Self { first: mut test, entries, points, block, candidates, scores } = self;
        let (dims, width) = (distance.dims(), padded(distance.dims()));
        scores.fill(f32::INFINITY);
        // The list is walked once, into blocks that every candidate then scans by vectors.
        while test != NONE {
            let mut len = 0;
            while test != NONE && len < BLOCK_SLOTS {
                block::write(block, BLOCK_SLOTS, len, &points[test as usize * width..][..dims]);
                (test, len) = (entries[test as usize].next, len + 1);
            }
            for (score, query) in scores.iter_mut().zip(candidates.chunks_exact(width)) {
                *score = lesser(*score, distance.nearest(query, block, BLOCK_SLOTS, len));
            }
        }
        first_greatest(scores)
    }
}
