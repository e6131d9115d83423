//! Integers past 64 bits. They have a fixed width, so that a draw allocates nothing.

use std::{cmp::Ordering, fmt, ops};

use crate::{Result, error::bail};

/// A size has at most so many bits. One more limb holds the sign, and the carry of a sum.
pub(crate) const MAX_BITS: usize = 4096;
const LIMBS: usize = MAX_BITS / 64 + 1;
/// The most decimal digits that a limb always holds, and ten to that power.
const DIGITS: usize = 19;
const DIGITS_BASE: u64 = 10_u64.pow(DIGITS as u32);

/// In two's complement, the lowest limb first.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) struct BigInteger([u64; LIMBS]);

impl BigInteger {
    pub const ZERO: Self = Self([0; LIMBS]);
    pub const MAX: Self = {
        let mut limbs = [u64::MAX; LIMBS];
        limbs[LIMBS - 1] = 0;
        Self(limbs)
    };

    pub fn of(n: i128) -> Self {
        Self(std::array::from_fn(|place| (n >> (64 * place).min(127)) as u64))
    }

    /// The size with these limbs, the lowest first. Any past the limit are left out.
    pub fn of_limbs(lowest_first: impl Iterator<Item = u64>) -> Self {
        let mut size = Self::ZERO;
        size.0[..LIMBS - 1].iter_mut().zip(lowest_first).for_each(|(limb, given)| *limb = given);
        size
    }

    /// Decimal digits after any sign, with `_` allowed between them.
    pub fn parse(text: &str) -> Result<Self> {
        let digits = text.strip_prefix(['-', '+', '−']).unwrap_or(text);
        let shown = &text[..text.floor_char_boundary(40)];
        if !digits.starts_with(|c: char| c.is_ascii_digit())
            || !digits.bytes().all(|byte| matches!(byte, b'0'..=b'9' | b'_'))
        {
            bail!(InvalidArgument, "{shown:?} is not an integer in decimal digits");
        }
        let mut size = Self::ZERO;
        for digit in digits.bytes().filter(u8::is_ascii_digit) {
            size = size.times_plus(10, (digit - b'0').into());
            if size.0[LIMBS - 1] != 0 {
                bail!(InvalidArgument, "the integer {shown}... has more than {MAX_BITS} bits");
            }
        }
        Ok(if text.starts_with(['-', '−']) { -size } else { size })
    }

    pub fn is_negative(&self) -> bool {
        (self.0[LIMBS - 1] as i64) < 0
    }

    pub fn abs(self) -> Self {
        if self.is_negative() { -self } else { self }
    }

    /// Of one that is not negative: its limbs without leading zeros, the lowest first.
    pub fn limbs(&self) -> &[u64] {
        &self.0[..self.0.iter().rposition(|&limb| limb != 0).map_or(0, |last| last + 1)]
    }

    /// Those of its size.
    pub fn bits(self) -> usize {
        let size = self.abs();
        size.limbs().last().map_or(0, |top| 64 * size.limbs().len() - top.leading_zeros() as usize)
    }

    /// For one that is not negative.
    pub fn times_plus(mut self, factor: u64, mut carry: u64) -> Self {
        let len = (self.limbs().len() + 1).min(LIMBS);
        self.0[..len].iter_mut().for_each(|limb| (*limb, carry) = limb.carrying_mul(factor, carry));
        self
    }

    /// Divides one that is not negative, and returns the remainder.
    fn divide(&mut self, divisor: u64) -> u64 {
        let len = self.limbs().len();
        self.0[..len].iter_mut().rev().fold(0, |rest, limb| {
            let dividend = u128::from(rest) << 64 | u128::from(*limb);
            *limb = (dividend / u128::from(divisor)) as u64;
            (dividend % u128::from(divisor)) as u64
        })
    }

    /// Its lowest 128 bits.
    pub fn wrapped(&self) -> u128 {
        u128::from(self.0[1]) << 64 | u128::from(self.0[0])
    }
}

impl ops::Add for BigInteger {
    type Output = Self;

    fn add(mut self, other: Self) -> Self {
        let mut carry = false;
        self.0
            .iter_mut()
            .zip(other.0)
            .for_each(|(limb, more)| (*limb, carry) = limb.carrying_add(more, carry));
        self
    }
}

impl ops::Neg for BigInteger {
    type Output = Self;

    fn neg(self) -> Self {
        Self(self.0.map(|limb| !limb)) + Self::of(1)
    }
}

impl Ord for BigInteger {
    fn cmp(&self, other: &Self) -> Ordering {
        let by_limbs = || self.0.iter().rev().cmp(other.0.iter().rev());
        other.is_negative().cmp(&self.is_negative()).then_with(by_limbs)
    }
}

impl PartialOrd for BigInteger {
    fn partial_cmp(&self, other: &Self) -> Option<Ordering> {
        Some(self.cmp(other))
    }
}

impl fmt::Display for BigInteger {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let (mut size, mut groups, mut count) = (self.abs(), [0; LIMBS + 1], 0);
        while count == 0 || !size.limbs().is_empty() {
            groups[count] = size.divide(DIGITS_BASE);
            count += 1;
        }
        write!(f, "{}{}", if self.is_negative() { "-" } else { "" }, groups[count - 1])?;
        groups[..count - 1].iter().rev().try_for_each(|group| write!(f, "{group:0DIGITS$}"))
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::random::SplitMix;

    #[test]
    fn it_agrees_with_the_machines_integers() {
        let mut random = SplitMix(1);
        let mut any =
            || ((random.bits() as i128) << 64 | random.bits() as i128) >> (1 + random.below(127));
        for _ in 0..2000 {
            let (a, b) = (any(), any());
            let [big_a, big_b] = [a, b].map(BigInteger::of);
            assert_eq!((big_a + -big_b).to_string(), (a - b).to_string());
            assert_eq!(big_a.cmp(&big_b), a.cmp(&b));
            assert_eq!(big_a.bits(), 128 - a.abs().leading_zeros() as usize);
            assert!(BigInteger::parse(&a.to_string()).unwrap() == big_a);
        }
    }

    #[test]
    fn the_limit_is_exact() {
        let greatest = BigInteger::MAX.to_string();
        assert!(BigInteger::parse(&greatest).unwrap() == BigInteger::MAX);
        assert!(BigInteger::parse(&(BigInteger::MAX + BigInteger::of(1)).to_string()).is_err());
    }
}
