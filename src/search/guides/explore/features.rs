//! A behaviour as a set of features, which can be counted, and as a point, which has neighbours.

use super::outputs::Grids;
use crate::{
    Result,
    coverage::{Behaviour, Comparison, Operands},
    memory,
    random::GOLDEN,
    strategy::{Part, keeps},
};

pub(super) const DIMS: usize = 32;
/// One level along an axis. Coordinates wrap around, so gaps of up to 1,024 levels are exact.
const STEP: u32 = 1 << 21;

/// Something that a test did at a site, such as "reached it five to eight times".
#[derive(Clone, Copy)]
pub(super) struct Feature {
    pub site: u32,
    pub kind: Kind,
    pub level: i32,
}

#[derive(Clone, Copy, PartialEq)]
pub(super) enum Kind {
    /// A branch, and on a log scale how often it was taken.
    Branch,
    /// A comparison whose operands were equal.
    Equality,
    /// One where they were not, and on a log scale how far apart.
    Gap,
    /// How much of one string another opened with.
    Prefix,
    /// A cell of the range of an output, and its order of magnitude.
    Cell,
    Magnitude,
}

impl Feature {
    pub fn equality(site: u32) -> Self {
        Self { site, kind: Kind::Equality, level: 0 }
    }

    #[inline]
    pub fn key(self) -> u64 {
        let level = (self.level as u32) << 3 | self.kind as u32;
        let key = (u64::from(level) << 32 | u64::from(self.site)).wrapping_mul(GOLDEN);
        key ^ key >> 32
    }
}

/// Those of the latest test.
#[derive(Default)]
pub(super) struct Features {
    pub list: Vec<Feature>,
    pub point: [u32; DIMS],
    grids: Grids,
}

impl Features {
    /// Returns true if a scale has changed, so that earlier points cannot be compared with this one.
    pub fn read(&mut self, behaviour: &Behaviour) -> Result<bool> {
        let Behaviour { branches, comparisons, string_calls, outputs, .. } = behaviour;
        let most = branches.len() + 2 * (comparisons.len() + outputs.len()) + string_calls.len();
        self.list.clear();
        memory::reserve(&mut self.list, most.next_power_of_two())?;
        self.point = [0; DIMS];
        if keeps(Part::Branches) {
            for &(site, count) in branches {
                let level = if count <= 4 { count } else { 3 + (count - 1).ilog2() } as i32;
                self.add(Feature { site, kind: Kind::Branch, level }, 2 * level);
            }
        }
        if keeps(Part::Comparisons) {
            comparisons.iter().for_each(|comparison| self.add_comparison(comparison));
            for call in string_calls {
                let [left, right] = behaviour.operands_of(call);
                let shared = left.iter().zip(right).take_while(|(a, b)| a == b).count() as i32;
                let level = if call.has_matched && left.is_empty() { 1 } else { shared };
                let site = call.site ^ call.constant.filter(|_| level > 0).unwrap_or(0);
                self.add(Feature { site, kind: Kind::Prefix, level }, level);
            }
        }
        let mut is_rescaled = false;
        for &(site, value) in outputs {
            let cell = self.grids.cell_of(site, value)?;
            is_rescaled |= cell.is_rescaled;
            self.list.push(Feature { site, kind: Kind::Cell, level: cell.level });
            let level = if value.is_nan() { 1 << 20 } else { magnitude(value) };
            self.list.push(Feature { site, kind: Kind::Magnitude, level });
            let coordinate = &mut self.point[cell.axis % DIMS];
            *coordinate = coordinate.wrapping_add(cell.coordinate);
        }
        Ok(is_rescaled)
    }

    #[inline]
    fn add_comparison(&mut self, comparison: &Comparison) {
        let &Comparison { site, operands, was_equal, left, right, .. } = comparison;
        if was_equal {
            self.add(Feature::equality(site), 2);
        }
        if left != right && !matches!(operands, Operands::Switch(_)) {
            let level = match operands {
                Operands::Reals => magnitude(comparison.difference()),
                _ => {
                    let difference = operands.signed(left.wrapping_sub(right));
                    (64 - difference.unsigned_abs().leading_zeros() as i32)
                        * difference.signum() as i32
                }
            };
            self.add(Feature { site, kind: Kind::Gap, level }, level.abs());
        }
    }

    /// The site decides the axis that the point moves along, and which way.
    #[inline]
    fn add(&mut self, feature: Feature, levels: i32) {
        self.list.push(feature);
        let levels = if feature.site >> 31 == 0 { levels } else { -levels };
        let coordinate = &mut self.point[feature.site as usize % DIMS];
        *coordinate = coordinate.wrapping_add(STEP.wrapping_mul(levels as u32));
    }
}

/// The sign and the octave of a real. Far from 1, ever more octaves count as one.
fn magnitude(x: f64) -> i32 {
    const FINE: i32 = 16;
    let octave = (x.to_bits() >> 52 & 0x7FF) as i32 - 1023;
    let beyond = (octave.abs() - FINE).max(0);
    let level =
        2 * FINE + octave.clamp(-FINE, FINE) + octave.signum() * (beyond + 1).ilog2() as i32;
    if x < 0.0 { -level } else { level }
}
