//! The features that a property reports have no stated range, so each gets a grid over the range
//! that it has shown so far.

use crate::{Result, case::ByHash, random::mix};

/// A range has between so many cells and twice as many.
const MIN_CELLS: f64 = 32.0;
/// One cell along an axis of the point. A whole range takes up a quarter of the axis at most.
const CELL_WIDTH: f64 = (1 << 24) as f64;
/// Any further names only have their values told apart.
const MAX_GRIDS: usize = 4096;

#[derive(Default)]
pub(super) struct Grids(ByHash<Grid>);

struct Grid {
    axis: usize,
    least: f64,
    greatest: f64,
    /// The first value, from which the cells are counted.
    origin: f64,
    /// A power of two, so that it seldom changes.
    width: f64,
}

pub(super) struct Cell {
    /// It tells the cell from all others, of any width.
    pub level: i32,
    pub axis: usize,
    pub coordinate: u32,
    pub is_rescaled: bool,
}

impl Grids {
    pub fn cell_of(&mut self, name: u32, value: f64) -> Result<Cell> {
        let (key, known) = (mix(name.into()), self.0.len());
        if !value.is_finite() || known == MAX_GRIDS && !self.0.contains_key(&key) {
            let level = mix(value.to_bits()) as i32;
            return Ok(Cell { level, axis: 0, coordinate: 0, is_rescaled: false });
        }
        self.0.try_reserve(1)?;
        // Halves, so that no difference overflows.
        let half = value / 2.0;
        let grid = self.0.entry(key).or_insert(Grid {
            axis: known,
            least: half,
            greatest: half,
            origin: half,
            width: f64::MIN_POSITIVE,
        });
        (grid.least, grid.greatest) = (grid.least.min(half), grid.greatest.max(half));
        let width =
            f64::from_bits(((grid.greatest - grid.least) / MIN_CELLS).to_bits() >> 52 << 52);
        let is_rescaled = width > grid.width;
        grid.width = grid.width.max(width);
        let cells = (half - grid.origin) / grid.width;
        Ok(Cell {
            level: ((grid.width.to_bits() >> 52) as i32) << 8
                | i32::from(cells.floor() as i8 as u8),
            axis: grid.axis,
            coordinate: (cells * CELL_WIDTH) as i32 as u32,
            is_rescaled,
        })
    }
}
