//! Random integers past 64 bits, and their tokens.

use super::{Tag, Token, sampler::Sampler};
use crate::{
    domain::{BigInteger, MAX_BITS},
    random::SplitMix,
};

/// Where a bound is left open, a value has up to so many bits more than the other bound.
const OPEN_BITS: usize = 512;
/// Those of machine types, of doubles and of keys.
const LIMITS: [usize; 12] = [31, 32, 53, 63, 63, 64, 64, 127, 128, 128, 255, 256];

/// The integer that the tokens within its group stand for.
pub(crate) fn big_integer_of(tokens: &[Token]) -> BigInteger {
    let limbs = tokens.iter().rev().filter(|token| token.tag == Tag::Uint).map(|limb| limb.bits);
    let is_negative = tokens.iter().any(|token| token.tag == Tag::Choice && token.bits > 0);
    if is_negative { -BigInteger::of_limbs(limbs) } else { BigInteger::of_limbs(limbs) }
}

fn power(base: u64, exponent: usize) -> BigInteger {
    match base {
        2 => BigInteger::of_limbs(
            (0..=exponent / 64).map(|place| u64::from(place == exponent / 64) << (exponent % 64)),
        ),
        _ => (0..exponent).fold(BigInteger::of(1), |power, _| power.times_plus(base, 0)),
    }
}

fn of_bits(bits: usize, random: &mut SplitMix) -> BigInteger {
    BigInteger::of_limbs(
        (0..bits.div_ceil(64))
            .map(|place| random.bits() >> (64 * (place + 1)).saturating_sub(bits)),
    )
}

impl Sampler {
    pub fn big_integer(&mut self, lo: BigInteger, hi: BigInteger) -> BigInteger {
        let (random, is_closed) =
            (&mut self.random, |bound: &BigInteger| bound.abs() != BigInteger::MAX);
        let spare = if is_closed(&lo) && is_closed(&hi) { 0 } else { OPEN_BITS };
        let stated_bits = |bound: BigInteger| if is_closed(&bound) { bound.bits() } else { 0 };
        let most = (stated_bits(lo).max(stated_bits(hi)) + spare).clamp(1, MAX_BITS);
        for _ in 0..8 {
            let bits =
                if random.chance(0.5) { random.below(most) } else { random.below(most.min(140)) };
            let step = BigInteger::of(random.pick(&[0, 0, 1, -1, -1, 2, -2]));
            let size = match random.below(16) {
                0 => step,
                1 | 2 => BigInteger::of(random.below(100) as i128),
                3..6 => power(2, random.pick(&LIMITS)) + step,
                6 | 7 => power(2, bits) + step,
                8 => power(10, bits * 3 / 10) + step,
                9 | 10 if let Some(bound) = Some(random.pick(&[lo, hi])).filter(is_closed) => {
                    return (bound + step).clamp(lo, hi);
                }
                11 if spare == 0 => break,
                _ => of_bits(bits + 1, random),
            };
            let value = if hi <= BigInteger::ZERO || lo.is_negative() && random.chance(0.4) {
                -size
            } else {
                size
            };
            if (lo..=hi).contains(&value) {
                return value;
            }
        }
        // Evenly, or as far from the one bound as any value would be from zero.
        let bits = if spare == 0 { (hi + -lo).bits() } else { random.below(OPEN_BITS) };
        for _ in 0..64 {
            let offset = of_bits(bits, random);
            let value = if is_closed(&lo) { lo + offset } else { hi + -offset };
            if (lo..=hi).contains(&value) {
                return value;
            }
        }
        BigInteger::ZERO.clamp(lo, hi)
    }
}
