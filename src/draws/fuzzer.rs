//! Values from a fuzzer's bytes.
//!
//! A fuzzer copies what the code compares with into its input. So numbers, texts and bytes are read
//! as they stand wherever they can be. Past the end, all bytes are 0.

use super::{Tag, Token};
use crate::{
    Axis, Result, Value,
    domain::{BigInteger, Range},
    memory,
};

/// It ends a text or a string of bytes, unless it is doubled.
const END: u8 = 0xFE;

/// The values of the axes, and the script that holds the rest for the draws.
pub(crate) fn split_fuzzer_input(input: &[u8], axes: &[Axis]) -> Result<(Vec<Value>, Vec<Token>)> {
    let mut script =
        memory::collect(input.iter().map(|&byte| Ok(Token::bare(Tag::Byte, byte.into()))))?;
    let mut read = 0;
    let values = axes
        .iter()
        .map(|axis| Ok(FuzzerBytes(&script, &mut read).number(axis.range(), axis.interests())));
    let values = memory::collect(values)?;
    script.drain(..read);
    Ok((values, script))
}

/// The bytes, and how many have been read.
pub(super) struct FuzzerBytes<'a>(pub &'a [Token], pub &'a mut usize);

impl FuzzerBytes<'_> {
    fn next(&mut self) -> Option<u8> {
        let token = self.0.get(*self.1)?;
        *self.1 += 1;
        Some(token.bits as u8)
    }

    /// Enough bytes to count to `most`, the lowest first.
    fn word(&mut self, most: u64) -> u64 {
        let bytes = (64 - most.leading_zeros()).div_ceil(8);
        (0..bytes).map(|place| u64::from(self.next().unwrap_or(0)) << (8 * place)).sum()
    }

    pub fn below(&mut self, count: usize) -> usize {
        (self.word(count as u64 - 1) % count as u64) as usize
    }

    pub fn number(&mut self, range: &Range, interests: &[Value]) -> Value {
        if let Some(&interest) = interests.get(self.below(4 * interests.len() + 1).wrapping_sub(1))
        {
            return interest;
        }
        match range {
            Range::Reals(_) => {
                let bits = self.word(u64::MAX);
                range
                    .admit(Value::Real(f64::from_bits(bits)))
                    .unwrap_or_else(|| range.along(bits.swap_bytes()))
            }
            Range::Integers(integers) => {
                let most = if integers.min < 0 {
                    2 * integers.max.max(-integers.min - 1) + 1
                } else {
                    integers.max
                } as u64;
                let (word, spare) = (self.word(most), most.leading_zeros() / 8 * 8 % 64);
                let n = if integers.min < 0 {
                    i128::from((word << spare) as i64 >> spare)
                } else {
                    word.into()
                };
                integers
                    .value(integers.min + (n - integers.min).rem_euclid(integers.count() as i128))
            }
        }
    }

    /// A byte has the sign and the number of limbs.
    pub fn big_integer(&mut self, most_bits: usize) -> BigInteger {
        let form = self.below(2 * (most_bits.div_ceil(64) + 1));
        let size = BigInteger::of_limbs((0..form / 2).map(|_| self.word(u64::MAX)));
        if form.is_multiple_of(2) { size } else { -size }
    }

    /// Whether a collection has another element.
    pub fn has_more(&mut self) -> bool {
        self.next().is_some_and(|byte| byte >= 16)
    }

    /// The next byte of a string, unless that has ended.
    pub fn byte(&mut self) -> Option<u8> {
        let byte = self.next()?;
        let is_doubled = self.0.get(*self.1).is_some_and(|next| next.bits == END.into());
        if byte == END { is_doubled.then(|| self.next())? } else { Some(byte) }
    }

    /// What is not UTF-8 is read as Latin-1.
    pub fn character(&mut self) -> Option<char> {
        let (start, first) = (*self.1, self.byte()?);
        let bytes: [u8; 4] = std::array::from_fn(|place| {
            self.0.get(start + place).map_or(0, |token| token.bits as u8)
        });
        let c = bytes.utf8_chunks().next().and_then(|chunk| chunk.valid().chars().next());
        *self.1 += c.map_or(0, |c| c.len_utf8() - 1);
        Some(c.unwrap_or(first.into()))
    }
}
