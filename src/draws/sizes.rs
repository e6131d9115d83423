//! The size of a random collection.

use super::{Scope, sampler::Sampler};
use crate::{random::log_between, strategy::Quantile};

/// A greatest size up to this is an edge worth reaching, whatever the profile. `auto` leaves the
/// higher ones to its large tests.
const MAX_EDGE_SIZE: usize = 10_000;
const MAX_ORDINARY_EDGE_SIZE: usize = 256;
/// Below this, large tests have nothing to add.
const MIN_LARGE: usize = 64;
/// A greatest size from here on stands for none.
const UNBOUNDED: usize = u32::MAX as usize;
/// Where no greatest size is stated, one collection may be large from this level on.
const UNBOUNDED_LEVEL: u8 = 3;

/// What the elements of a collection cost.
#[derive(Clone, Copy)]
pub(super) struct ElementCost {
    /// The least tokens, for every 16 elements.
    pub of_sixteen: usize,
    /// The most that a collection with no stated greatest size gets: a property may be quadratic.
    pub implied_max: usize,
}

impl ElementCost {
    pub const BYTE: Self = Self { of_sixteen: 1, implied_max: 4200 };
    pub const CHARACTER: Self = Self { of_sixteen: 16, implied_max: 4200 };
    pub const NUMBER: Self = Self { of_sixteen: 16, implied_max: 1100 };
    pub const ITEM: Self = Self { of_sixteen: 48, implied_max: 1100 };
}

impl Sampler {
    /// The size of a collection that may have about `room` elements beyond its least.
    pub fn size(&mut self, min: usize, max: usize, room: f64, is_nested: bool) -> usize {
        let edge = if self.scope == Scope::Frozen { MAX_EDGE_SIZE } else { MAX_ORDINARY_EDGE_SIZE };
        let extra = match self.random.below(32) {
            ..2 => 0,
            2..4 if is_nested => 0,
            4..6 => 1,
            6 if !is_nested && max <= edge => max,
            _ if is_nested => self.random.log_uniform(1.0, room + 1.0) as usize,
            _ => self.random.between(room / 2.0, room + 1.0) as usize,
        };
        // Sizes past the greatest are spread over the range, so that they do not pile up on it.
        if extra > max - min && extra != max {
            min + self.random.below(max - min + 1)
        } else {
            max.min(min + extra)
        }
    }

    /// In a large test, now and then a size from anywhere in the stated range.
    #[inline]
    pub fn large_size(&mut self, min: usize, max: usize, cost: ElementCost) -> Option<usize> {
        let max = match self.scope {
            Scope::Large { .. } | Scope::Greatest if max < UNBOUNDED => max,
            Scope::Large { level: UNBOUNDED_LEVEL.., .. } if self.allowed == 0 => {
                min + cost.implied_max
            }
            _ => return None,
        };
        let affordable = self.scope.allowance().saturating_sub(self.allowed) * 16 / cost.of_sixteen;
        let most = max.min(min + affordable);
        let size = match self.scope {
            _ if most == min || !self.random.chance(self.profile.largeness) => return None,
            Scope::Greatest => most,
            _ => self.size_within(min, most, most == max),
        };
        self.allowed += ((size - min) * cost.of_sixteen).div_ceil(16);
        Some(size)
    }

    fn size_within(&mut self, min: usize, most: usize, is_stated: bool) -> usize {
        #[derive(Clone, Copy)]
        enum Kind {
            End,
            Power,
            Blocks,
            Magnitude,
            Even,
        }

        // The first is spread evenly over the tests, and in half of them the later ones are like it.
        let high = match self.scope {
            Scope::Large { quantile, .. }
                if self.allowed == 0 || self.profile.key & 1 << 10 == 0 =>
            {
                u32::from(quantile) << 16 | u32::from(self.random.bits() as u16)
            }
            _ => self.random.bits() as u32,
        };
        let quantile = &mut Quantile::new(high, self.fork());
        let kinds = [
            (Kind::End, 4 * u32::from(is_stated)),
            (Kind::Power, 5),
            (Kind::Blocks, 1),
            (Kind::Magnitude, 8),
            (Kind::Even, 3),
        ];
        let least = if most > 2 * MIN_LARGE { min.max(MIN_LARGE) } else { min.max(1) };
        let beside = |size: usize, quantile: &mut Quantile| {
            size.saturating_add_signed(quantile.pick(&[(0, 3), (1, 2), (-1, 2)]))
        };
        let size = match quantile.pick(&kinds) {
            Kind::End => most - quantile.pick(&[(0, 3), (1, 1)]),
            Kind::Power => {
                let (first, last) = (least.next_power_of_two().ilog2(), (most + 1).ilog2());
                let exponent = quantile.integer(first as i32, last as i32);
                exponent.map_or(most, |exponent| beside(1 << exponent, quantile))
            }
            Kind::Blocks => {
                let block = 1 << quantile.below(u64::from(most.ilog2()).clamp(1, 13));
                beside(
                    (min + quantile.below((most - min) as u64) as usize).next_multiple_of(block),
                    quantile,
                )
            }
            Kind::Magnitude => {
                log_between(least as f64, most as f64 + 1.0, quantile.rest()) as usize
            }
            Kind::Even => min + quantile.below((most - min + 1) as u64) as usize,
        };
        size.clamp(min, most)
    }
}
