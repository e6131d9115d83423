//! The integers of a whole list at once, within a test's profile.
//!
//! It makes the same kinds of list as single draws would. But what is the same for all elements is
//! decided once, and an element is only an offset from the least value, chosen with few branches.

use std::hint::select_unpredictable;

use super::{profile::Numbers, sampler::Sampler};
use crate::{
    domain::{Integers, Range},
    random::{GOLDEN, SplitMix},
};

/// How many earlier numbers can come again.
const MEMORY: usize = 64;
/// Up to so many of those are from before the list.
const MAX_INHERITED: usize = 16;
/// The bits of the common integer types, signed and unsigned.
const LIMITS: [u32; 8] = [7, 8, 15, 16, 31, 32, 31, 53];

#[derive(Clone, Copy)]
struct Offsets {
    /// That of the greatest value, and that of the one nearest to zero.
    last: u64,
    origin: u64,
    is_vast: bool,
}

impl Sampler {
    /// Fills `values` with the bits of integers, and gives `take` each as it comes.
    #[inline]
    pub fn integers(&mut self, integers: &Integers, values: &mut [u64], mut take: impl FnMut(u64)) {
        let (range, least) = (Range::Integers(*integers), integers.min as u64);
        let origin = range.origin();
        let offsets = Offsets {
            last: (integers.max - integers.min) as u64,
            origin: origin.to_bits().wrapping_sub(least),
            is_vast: !integers.is_coarse(),
        };
        let (mut earlier, mut known) = ([0; MEMORY], 0);
        for value in self.latest(MAX_INHERITED) {
            if let Some(value) = range.admit(value) {
                (earlier[known], known) = (integers.rank(value), known + 1);
            }
        }
        let (numbers, key) = (self.profile.numbers, self.profile.key);
        let (mut previous, reuse) = match numbers {
            Numbers::Equal => (integers.rank(self.number(&range, &[])), 0),
            _ => (offsets.even(self.random.bits()), (self.profile.reuse * 256.0) as u8),
        };
        // Now and then one number is unlike the rest.
        let outliers = if numbers == Numbers::Equal { 1 } else { 5 };
        let (mut random, inherited) = (self.fork(), known);
        for value in values {
            let bits = random.bits();
            let [.., outlier, again, which, step] =
                (bits ^ bits >> 29).wrapping_mul(!GOLDEN).to_le_bytes();
            let other = earlier[(usize::from(which) * known.min(MEMORY)) >> 8];
            let planned = match numbers {
                _ if outlier < outliers => offsets.special(bits),
                Numbers::Even | Numbers::Near(_) => offsets.even(bits),
                Numbers::Window(width) => offsets.within_window(width.into(), key, bits),
                Numbers::Run(reach) => {
                    let step = 1 + below(reach.unsigned_abs().into(), bits) as i64;
                    previous.wrapping_add_signed(step * i64::from(reach.signum()))
                }
                Numbers::Special => offsets.special(bits),
                Numbers::Mixed => {
                    let (window, special) =
                        (offsets.within_window(8, key, bits), offsets.special(bits));
                    [window, window, special, offsets.even(bits)][usize::from(step >> 6)]
                }
                Numbers::Related => offsets.related(other, bits),
                Numbers::Equal => previous,
            };
            let beside =
                || other.wrapping_add_signed([0, 0, 0, 0, 0, 0, 1, -1][usize::from(step % 8)]);
            let chosen = match reuse > 0 && known > 0 {
                true => select_unpredictable(again < reuse, beside(), planned),
                false => planned,
            };
            let offset = if chosen <= offsets.last { chosen } else { offsets.uniform(bits) };
            previous = if numbers == Numbers::Equal { previous } else { offset };
            (earlier[known % MEMORY], known) = (offset, known + 1);
            *value = least.wrapping_add(offset);
            take(*value);
        }
        for index in known.saturating_sub(MEMORY).max(inherited)..known {
            self.remember(origin.with_bits(least.wrapping_add(earlier[index % MEMORY])));
        }
    }
}

/// Any of these may be out of range.
impl Offsets {
    #[inline(always)]
    fn uniform(self, bits: u64) -> u64 {
        ((u128::from(bits) * u128::from(self.last) + u128::from(bits)) >> 64) as u64
    }

    /// In a vast range, half are of any number of digits.
    #[cfg_attr(not(unoptimised), inline(always))]
    fn even(self, bits: u64) -> u64 {
        let digits = ((bits >> 1) % 32 * ((bits >> 6) % 32)).div_ceil(32);
        let everyday =
            self.origin.wrapping_add_signed(bits.wrapping_mul(GOLDEN) as i64 >> (63 - digits));
        let is_everyday = self.is_vast & (bits & 1 == 0) & (everyday <= self.last);
        select_unpredictable(is_everyday, everyday, self.uniform(bits))
    }

    #[cfg_attr(not(unoptimised), inline(always))]
    fn within_window(self, width: u64, key: u64, bits: u64) -> u64 {
        let step = below(width, bits).wrapping_sub(if key & 1 == 0 { width / 2 } else { 0 });
        self.on_either_side(step)
    }

    #[inline(always)]
    fn on_either_side(self, step: u64) -> u64 {
        let (ahead, behind) = (self.origin.wrapping_add(step), self.origin.wrapping_sub(step));
        select_unpredictable(ahead <= self.last, ahead, behind)
    }

    /// At or next to an end, the origin, the limit of a type or a power; or of any magnitude.
    #[cfg_attr(not(unoptimised), inline(always))]
    fn special(self, bits: u64) -> u64 {
        const TENS: [u64; 8] =
            [10, 100, 1000, 1000, 10_000, 1_000_000, 1_000_000_000, 1_000_000_000_000];
        let [kind, which, step, sign, ..] = bits.to_le_bytes().map(usize::from);
        let width = 64 - self.last.leading_zeros();
        let power = 1 << ((which as u32 * width) >> 8);
        let step: i64 = [0, 0, 0, 0, -1, -1, -1, 1][step % 8];
        let sizes =
            [1, 1 << LIMITS[which % 8], power, power, TENS[which % 8], power + below(power, bits)];
        let size = sizes[kind % 8 % sizes.len()].wrapping_add_signed(step);
        let inner =
            self.on_either_side(select_unpredictable(sign % 3 == 0, size.wrapping_neg(), size));
        let inward = u64::from(step > 0);
        let end = select_unpredictable(sign % 2 == 0, inward, self.last.wrapping_sub(inward));
        select_unpredictable((kind % 8 >= sizes.len()) | (inner > self.last), end, inner)
    }

    /// The same as `other`, its negative, a multiple or a number near it; or else unrelated.
    #[inline(always)]
    fn related(self, other: u64, bits: u64) -> u64 {
        let size = other.wrapping_sub(self.origin);
        let factor = [1, u64::MAX, 2, 2 + below(9, bits)][bits as usize >> 2 & 3];
        let near = other.wrapping_add(below(33, bits)).wrapping_sub(16);
        let scaled = self.origin.wrapping_add(size.wrapping_mul(factor));
        [scaled, scaled, near, self.even(SplitMix(bits).bits())][bits as usize & 3]
    }
}

#[inline(always)]
fn below(bound: u64, bits: u64) -> u64 {
    ((u128::from(bits) * u128::from(bound)) >> 64) as u64
}
