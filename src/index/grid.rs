//! The grid of DF-FSCS (Mao, Chen and Kuo): a candidate sees only the tests in its own cell and
//! the adjacent ones.

use std::iter::successors;

use super::{
    Index,
    contest::{self, lesser},
};
use crate::{
    Result,
    error::bail,
    memory,
    metric::{Distance, Metric, Task, padded},
    random::Stream,
};

/// A candidate looks into 3^d cells: 6,561 at this limit.
const MAX_DIMS: usize = 8;
/// The coarsest grid in which a cell has two distinct neighbours along each axis.
const FIRST_DIVISIONS: usize = 3;
/// The grid is refined when it has more tests a cell than this.
const MAX_DENSITY: usize = 3;
/// A crowded cell keeps a random sample of this many tests.
const CELL_CAPACITY: usize = 8;
/// Ends a cell's list.
const NONE: u32 = u32::MAX;

#[derive(Clone, Copy)]
struct GridCell {
    first: u32,
    /// The tests that fell here, in its sample or not.
    arrivals: u32,
}

pub(crate) struct Grid {
    metric: Metric,
    cells: GridCells,
    /// Picks the tests that a crowded cell keeps.
    random: Stream,
    bounds: Vec<f32>,
    /// The cells that a search has looked into.
    visited: Vec<usize>,
}

struct GridCells {
    dims: usize,
    wrap_around: bool,
    /// p, the cells along each axis.
    divisions: usize,
    /// Empty until the first test.
    table: Vec<GridCell>,
    /// For each test: its padded position, and the next test in its cell's list.
    points: Vec<u32>,
    next: Vec<u32>,
}

impl GridCells {
    /// How finely `tests` divide each axis. Growing by a share keeps refinement linear in all.
    fn divisions_for(&self, tests: usize) -> usize {
        let mut divisions = self.divisions;
        while tests.div_ceil(MAX_DENSITY) > divisions.pow(self.dims as u32) {
            divisions += (divisions / 4).max(1);
        }
        divisions
    }

    #[inline(always)]
    fn division_of(&self, coordinate: u32) -> usize {
        ((u64::from(coordinate) * self.divisions as u64) >> (31 + u32::from(self.wrap_around)))
            as usize
    }

    #[inline(always)]
    fn home(&self, point: &[u32]) -> usize {
        point.iter().rev().fold(0, |cell, &x| cell * self.divisions + self.division_of(x))
    }

    #[inline(always)]
    fn point(&self, test: u32, width: usize) -> &[u32] {
        &self.points[test as usize * width..][..width]
    }

    fn sample(&self, cell: usize) -> impl Iterator<Item = u32> {
        let listed = |test: u32| (test != NONE).then_some(test);
        successors(listed(self.table[cell].first), move |&test| listed(self.next[test as usize]))
    }

    /// Offers a stored test to its cell, which keeps a uniform sample of its arrivals.
    fn add_to_cell(&mut self, test: u32, random: &mut Stream) {
        let home = self.home(&self.point(test, padded(self.dims))[..self.dims]);
        self.table[home].arrivals += 1;
        let arrivals = self.table[home].arrivals as usize;
        if arrivals > CELL_CAPACITY {
            let place = random.below(arrivals);
            if place >= CELL_CAPACITY {
                return;
            }
            let before = place.checked_sub(1).and_then(|place| self.sample(home).nth(place));
            match before.map(|test| test as usize) {
                Some(before) => self.next[before] = self.next[self.next[before] as usize],
                None => self.table[home].first = self.next[self.table[home].first as usize],
            }
        }
        self.next[test as usize] = std::mem::replace(&mut self.table[home].first, test);
    }

    #[inline(always)]
    fn nearest_in(&self, distance: impl Distance, cell: usize, query: &[u32]) -> f32 {
        let (mut test, mut least) = (self.table[cell].first, f32::INFINITY);
        while test != NONE {
            least = lesser(least, distance.between(query, self.point(test, query.len())));
            test = self.next[test as usize];
        }
        least
    }

    /// The divisions on either side of one.
    #[inline(always)]
    fn beside(&self, division: usize) -> [Option<usize>; 2] {
        let last = self.divisions - 1;
        [
            division.checked_sub(1).or(self.wrap_around.then_some(last)),
            if division < last { Some(division + 1) } else { self.wrap_around.then_some(0) },
        ]
    }
}

impl Grid {
    pub fn new(
        metric: Metric,
        wrap_around: bool,
        random: Stream,
        candidates: usize,
    ) -> Result<Self> {
        let dims = metric.dims();
        if dims > MAX_DIMS {
            bail!(
                InvalidArgument,
                "df-fscs serves at most {MAX_DIMS} axes that vary, and there are {dims}: each \
                 candidate would look into 3^{dims} cells of its grid; choose another strategy"
            );
        }
        let (table, points, next) = (Vec::new(), Vec::new(), Vec::new());
        let cells =
            GridCells { dims, wrap_around, divisions: FIRST_DIVISIONS, table, points, next };
        let mut visited = Vec::new();
        memory::reserve(&mut visited, 3usize.pow(dims as u32))?;
        Ok(Self { metric, cells, random, bounds: memory::filled(0.0, candidates)?, visited })
    }
}

impl Index for Grid {
    fn reserve(&mut self, tests: usize) -> Result<()> {
        if tests > NONE as usize {
            bail!(Full, "the grid cannot index {tests} tests");
        }
        let cells = &mut self.cells;
        let count = cells.divisions_for(tests).pow(cells.dims as u32);
        memory::reserve(&mut cells.table, count)?;
        memory::reserve(&mut cells.points, tests.saturating_mul(padded(cells.dims)))?;
        memory::reserve(&mut cells.next, tests)
    }

    fn observe(&mut self, position: &[u32]) {
        let Self { cells, random, .. } = self;
        let (test, width) = (cells.next.len(), padded(cells.dims));
        let (position, home) = (&position[..width], cells.home(&position[..cells.dims]));
        if test > 0 && cells.sample(home).any(|kept| cells.point(kept, width) == position) {
            return;
        }
        cells.points.extend_from_slice(position);
        cells.next.push(NONE);
        let mut unplaced = test;
        if test + 1 > MAX_DENSITY.saturating_mul(cells.table.len()) {
            cells.divisions = cells.divisions_for(test + 1);
            let count = cells.divisions.pow(cells.dims as u32);
            cells.table.clear();
            cells.table.resize(count, GridCell { first: NONE, arrivals: 0 });
            unplaced = 0;
        }
        (unplaced..=test).for_each(|test| cells.add_to_cell(test as u32, random));
    }

    fn take_farthest(&mut self, candidates: &[u32]) -> usize {
        let Self { metric, cells, bounds, visited, .. } = self;
        let is_first = cells.next.is_empty();
        let winner = if is_first {
            0
        } else {
            metric.run(NeighbourScan { cells, candidates, bounds, visited })
        };
        self.observe(&candidates[winner * padded(self.cells.dims)..]);
        winner
    }
}

struct NeighbourScan<'a> {
    cells: &'a GridCells,
    candidates: &'a [u32],
    bounds: &'a mut [f32],
    visited: &'a mut Vec<usize>,
}

impl Task for NeighbourScan<'_> {
    type Output = usize;

    #[inline(always)]
    fn run<D: Distance>(self, distance: D) -> usize {
        let Self { cells, candidates, bounds, visited } = self;
        let (dims, width) = (distance.dims(), padded(distance.dims()));
        for (bound, query) in bounds.iter_mut().zip(candidates.chunks_exact(width)) {
            *bound = cells.nearest_in(distance, cells.home(&query[..dims]), query);
        }
        contest::winner(
            bounds,
            #[inline(always)]
            |candidate, mut least, floor| {
                let query = &candidates[candidate * width..][..width];
                visited.clear();
                visited.push(cells.home(&query[..dims]));
                // Each axis in turn shifts the cells seen so far one step either way.
                let mut stride = 1;
                for &coordinate in &query[..dims] {
                    let (own, seen) = (cells.division_of(coordinate), visited.len());
                    for other in cells.beside(own).into_iter().flatten() {
                        for at in 0..seen {
                            let cell = visited[at] - own * stride + other * stride;
                            least = lesser(least, cells.nearest_in(distance, cell, query));
                            if least <= floor {
                                return least;
                            }
                            visited.push(cell);
                        }
                    }
                    stride *= cells.divisions;
                }
                least
            },
        )
    }
}
