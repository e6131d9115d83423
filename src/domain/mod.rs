//! The input domain, and the one place that maps between its three views of a test:
//!
//! - **values**, one for every axis, are what the user sees;
//! - **fractions**, one for every axis that varies, say how far along it a candidate lies, in 2^32
//!   parts. Strategies draw these;
//! - a **position** is where distances are taken. It is the fractions, moved so that equal integers
//!   coincide, and halved unless distances wrap around: the wrapping difference of two coordinates,
//!   read as signed, is then the wanted gap either way.

mod axis;
pub(crate) mod big_integer;
mod calendar;
pub(crate) mod decimal;
mod decoder;
mod former_labels;
mod integers;
mod magnitudes;
mod number;
pub(crate) mod portable_math;
mod range;
mod ranking;
mod reals;
mod relation;
pub(crate) mod time;
mod value;

pub use axis::Axis;
pub(crate) use axis::MAX_TEXT_BYTES;
pub(crate) use big_integer::{BigInteger, MAX_BITS};
pub(crate) use calendar::{Date, FIRST_YEAR};
use decoder::Decoder;
pub(crate) use former_labels::{is_label_of_real, place_in_label};
pub(crate) use integers::{IntegerKind, Integers};
pub use number::Number;
pub(crate) use range::Range;
pub(crate) use ranking::Ranking;
pub(crate) use reals::{Reals, Spacing};
pub(crate) use relation::{Relation, Unbounded};
pub(crate) use time::{TimeKind, TimeScale};
pub use value::Value;

use crate::{Result, memory};

/// The words of a vector.
pub(crate) const LANES: usize = 8;

/// The words that a point takes in a row. Those past `dims` are zero.
#[inline(always)]
pub(crate) const fn padded(dims: usize) -> usize {
    if dims <= 4 { dims.next_power_of_two() } else { dims.next_multiple_of(LANES) }
}

/// An axis that varies, and how its fraction becomes a coordinate.
#[derive(Clone, Copy)]
struct Dimension {
    axis: usize,
    range: Range,
    /// The fraction picks one of this many levels, which lie `step` apart.
    levels: u64,
    step: u32,
}

impl Dimension {
    fn new(axis: usize, range: Range, wrap_around: bool) -> Self {
        let extent: u64 = if wrap_around { 1 << 32 } else { 1 << 31 };
        let levels = match range {
            Range::Integers(integers) if integers.is_coarse() => integers.count() as u64,
            _ => extent,
        };
        Self { axis, range, levels, step: (extent / levels) as u32 }
    }
}

/// The number of levels may be 2^32, so it is given as the highest.
#[inline(always)]
fn coordinate(fraction: u32, top_level: u32, step: u32) -> u32 {
    let fraction = u64::from(fraction);
    (((fraction * u64::from(top_level) + fraction) >> 32) as u32).wrapping_mul(step)
}

/// What a metric needs to know of a dimension.
#[derive(Clone, Copy)]
pub(crate) struct Scale {
    /// Half the width in the user's units. A category counts as 1 wide.
    pub half_width: f64,
    pub categorical: bool,
    /// How many coordinates it can have.
    pub levels: u64,
}

#[cfg(test)]
impl Scale {
    pub const UNIT_INTERVAL: Self = Self { half_width: 0.5, categorical: false, levels: 1 << 31 };
}

pub(crate) struct Domain {
    axes: Vec<Axis>,
    dimensions: Vec<Dimension>,
    decoder: Decoder,
    /// Where no axis is coarse, a coordinate is its fraction shifted right by this.
    plain_shift: Option<u32>,
    /// Otherwise: for each word of a padded row, or of as many rows as fill a vector, the highest
    /// level and the step.
    top_levels: Vec<u32>,
    steps: Vec<u32>,
    /// How many tests there are, at most `u128::MAX`; `None` with a stretch of reals.
    count: Option<u128>,
}

impl Domain {
    /// There is at least one axis.
    pub fn new(axes: &[Axis], wrap_around: bool) -> Result<Self> {
        let all_constant = axes.iter().all(|axis| axis.count() == Some(1));
        // A domain of constants keeps one dimension, so that no strategy has to handle none.
        let varying = axes
            .iter()
            .enumerate()
            .filter(|(index, axis)| axis.count() != Some(1) || all_constant && *index == 0);
        let dimensions = memory::collect(
            varying.map(|(index, axis)| Ok(Dimension::new(index, *axis.range(), wrap_around))),
        )?;
        let plain = dimensions.iter().all(|dimension| dimension.step == 1);
        let width = padded(dimensions.len());
        let words =
            (0..if plain { 0 } else { width.max(LANES) }).map(|word| dimensions.get(word % width));
        let column = |of: fn(&Dimension) -> u32| {
            memory::collect(words.clone().map(|word| Ok(word.map_or(0, of))))
        };
        Ok(Self {
            axes: memory::collect(axes.iter().map(Axis::try_clone))?,
            decoder: Decoder::new(&dimensions)?,
            plain_shift: plain.then_some(u32::from(!wrap_around)),
            top_levels: column(|dimension| (dimension.levels - 1) as u32)?,
            steps: column(|dimension| dimension.step)?,
            dimensions,
            count: axes.iter().try_fold(1, |count, axis| Some(axis.count()?.saturating_mul(count))),
        })
    }

    pub fn axes(&self) -> &[Axis] {
        &self.axes
    }

    /// The number of axes that vary, and at least 1.
    pub fn dims(&self) -> usize {
        self.dimensions.len()
    }

    pub fn is_finite(&self) -> bool {
        self.count.is_some()
    }

    /// How many tests there are, if they can be numbered in 64 bits.
    pub fn size(&self) -> Option<u128> {
        self.count.filter(|&count| count <= 1 << 64)
    }

    pub fn scales(&self) -> impl Iterator<Item = Scale> + Clone {
        self.dimensions.iter().map(|dimension| match dimension.range {
            Range::Reals(reals) => Scale {
                half_width: reals.half_width(),
                categorical: false,
                levels: dimension.levels,
            },
            Range::Integers(integers) => {
                let categorical = !integers.is_ordered();
                let half_width = if categorical { 0.5 } else { integers.count() as f64 / 2.0 };
                Scale { half_width, categorical, levels: dimension.levels }
            }
        })
    }

    /// A test to write others over: its constants are already in place.
    pub fn blank_test(&self) -> Result<Vec<Value>> {
        memory::collect(self.axes.iter().map(|axis| Ok(axis.min())))
    }

    /// Turns fractions into values. `noise` supplies the bits below the fractions' 32.
    #[inline]
    pub fn decode(&self, fractions: &[u32], noise: u64, test: &mut [Value]) {
        if self.dimensions.len() < self.axes.len() {
            for (value, axis) in test.iter_mut().zip(&self.axes) {
                *value = axis.min();
            }
        }
        self.decoder.decode(fractions, noise, test);
    }

    /// Turns values that their axes accept into fractions.
    pub fn encode(&self, test: &[Value], fractions: &mut [u32]) {
        for (fraction, dimension) in fractions.iter_mut().zip(&self.dimensions) {
            *fraction = dimension.range.fraction_of(test[dimension.axis]);
        }
    }

    /// Turns padded rows of fractions into positions. Padding stays zero.
    #[inline(always)]
    pub fn place(&self, fractions: &[u32], positions: &mut [u32]) {
        if let Some(shift) = self.plain_shift {
            for (coordinate, fraction) in positions.iter_mut().zip(fractions) {
                *coordinate = fraction >> shift;
            }
            return;
        }
        let len = positions.len().min(fractions.len());
        let (vectors, rest) = positions[..len].as_chunks_mut::<LANES>();
        let (of_vectors, of_rest) = fractions[..len].as_chunks::<LANES>();
        let (top_levels, steps) =
            (self.top_levels.as_chunks::<LANES>().0, self.steps.as_chunks::<LANES>().0);
        let mut at = 0;
        for (vector, &fractions) in vectors.iter_mut().zip(of_vectors) {
            let (top_levels, steps, mut coordinates) = (top_levels[at], steps[at], [0; LANES]);
            for lane in 0..LANES {
                coordinates[lane] = coordinate(fractions[lane], top_levels[lane], steps[lane]);
            }
            *vector = coordinates;
            at = if at + 1 < self.steps.len() / LANES { at + 1 } else { 0 };
        }
        for (word, (position, &fraction)) in rest.iter_mut().zip(of_rest).enumerate() {
            *position = coordinate(fraction, self.top_levels[word], self.steps[word]);
        }
    }

    /// Turns values that their axes accept into a position.
    pub fn locate(&self, test: &[Value], position: &mut [u32]) {
        for (word, dimension) in position.iter_mut().zip(&self.dimensions) {
            let fraction = dimension.range.fraction_of(test[dimension.axis]);
            *word = coordinate(fraction, (dimension.levels - 1) as u32, dimension.step);
        }
    }
}
