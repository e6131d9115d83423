//! The Sobol points behind special tests.

use super::{
    ablation::{Part, keeps},
    quantile::Quantile,
};
use crate::{
    Result, memory,
    random::{SplitMix, absorb},
    strategy::sobol::{MAX_DIMS, Sobol, scramble, scramble_keys},
};

/// The dimensions that shape a test as a whole come before the axes' own.
const DIMS_OF_A_TEST: usize = 2;

/// The Sobol sequence for tests of so many axes. Dimensions past its last start over.
pub(super) fn sequence(axes: usize) -> Result<Sobol> {
    Sobol::new(MAX_DIMS.min(DIMS_OF_A_TEST + axes), 0)
}

/// That sequence under one scramble. It keeps its last point, from which the next is a short step.
pub(super) struct Points {
    key: u64,
    index: u64,
    coordinates: Vec<Coordinate>,
}

#[derive(Clone, Copy, Default)]
struct Coordinate {
    unscrambled: u32,
    keys: [u32; 2],
}

impl Points {
    pub fn new(axes: usize, key: u64) -> Result<Self> {
        let coordinates = memory::filled(Coordinate::default(), DIMS_OF_A_TEST + axes)?;
        let mut points = Self { key, index: 0, coordinates };
        points.start_scramble(0);
        Ok(points)
    }

    /// Each 2^32 points have a scramble of their own.
    fn start_scramble(&mut self, number: u64) {
        for (dim, coordinate) in self.coordinates.iter_mut().enumerate() {
            coordinate.keys = scramble_keys(absorb(self.key, number), dim);
        }
    }

    #[inline]
    pub fn at(&mut self, sobol: &Sobol, index: u64) -> Point<'_> {
        let changed = std::mem::replace(&mut self.index, index) ^ index;
        if changed >> u32::BITS != 0 {
            self.start_scramble(index >> u32::BITS);
        }
        let mut bits = changed as u32;
        while bits != 0 {
            let directions = sobol.directions(bits.trailing_zeros() as usize);
            for coordinates in self.coordinates.chunks_mut(MAX_DIMS) {
                for (coordinate, direction) in coordinates.iter_mut().zip(directions) {
                    coordinate.unscrambled ^= direction;
                }
            }
            bits &= bits - 1;
        }
        Point { coordinates: &self.coordinates, noise_key: absorb(self.key, !index), index }
    }
}

#[derive(Clone, Copy)]
pub(super) struct Point<'a> {
    coordinates: &'a [Coordinate],
    noise_key: u64,
    pub index: u64,
}

impl Point<'_> {
    #[inline]
    pub fn of_test(self, dim: usize) -> Quantile {
        let Coordinate { unscrambled, keys } = self.coordinates[dim];
        let mut random = SplitMix(absorb(self.noise_key, dim as u64));
        if keeps(Part::Order) {
            Quantile::new(scramble(unscrambled, keys).reverse_bits(), random)
        } else {
            Quantile::from_fraction(random.bits(), random)
        }
    }

    #[inline]
    pub fn of_axis(self, axis: usize) -> Quantile {
        self.of_test(DIMS_OF_A_TEST + axis)
    }
}
