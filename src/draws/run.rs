//! Many bytes or numbers as one token.
//!
//! A token takes 32 bytes, which is too much for each byte of an image. So a long collection is
//! recorded as a few *runs*, whose values follow from their places. The values are frozen, since
//! files and replay lines hold runs: docs/formats.md has the formula.

use super::{Tag, Token};
use crate::{
    Value,
    random::{absorb, unit},
};

/// A collection of up to so many elements has a token for each.
pub(crate) const MAX_LITERAL: usize = 1024;
/// So has a run of up to so many.
pub(crate) const MAX_SHORT_RUN: usize = 32;

const SIMPLEST: u16 = 1 << 8;

#[derive(Clone, Copy, PartialEq)]
pub(crate) struct Run {
    /// The tag that each of its values would have.
    pub kind: Tag,
    /// The bits of the ends of its values. If they are equal, it is constant.
    pub least: u64,
    pub greatest: u64,
    /// Where it begins, in one endless random stream.
    pub start: u64,
    pub len: usize,
    /// Whether it is constant at the origin of its range.
    pub is_simplest: bool,
}

impl Run {
    pub fn constant(kind: Tag, bits: u64, len: usize) -> Self {
        Self { kind, least: bits, greatest: bits, start: 0, len, is_simplest: false }
    }

    pub fn of(token: &Token) -> Option<Self> {
        (token.tag == Tag::Run).then(|| Self {
            kind: Tag::ALL
                .get(usize::from(token.label_len % SIMPLEST))
                .map_or(Tag::Uint, |&tag| tag),
            least: token.lo,
            greatest: token.hi,
            start: token.bits,
            len: token.label_start as usize,
            is_simplest: token.label_len >= SIMPLEST,
        })
    }

    pub fn token(self) -> Token {
        let start = if self.is_constant() { 0 } else { self.start };
        Token {
            label_len: self.kind as u16 | if self.is_simplest { SIMPLEST } else { 0 },
            label_start: self.len.try_into().unwrap_or(u32::MAX),
            ..Token::new(Tag::Run, start, self.least, self.greatest)
        }
    }

    pub fn is_constant(&self) -> bool {
        self.least == self.greatest
    }

    /// Its least and its greatest value.
    pub fn ends(&self) -> [Value; 2] {
        [self.least, self.greatest].map(|bits| Token::bare(self.kind, bits).value())
    }

    pub fn part(self, skipped: usize, len: usize) -> Self {
        Self { start: self.start.wrapping_add(skipped as u64), len, ..self }
    }

    /// The bits of one value.
    #[inline]
    pub fn at(&self, index: usize) -> u64 {
        let place = self.start.wrapping_add(index as u64);
        let span = self.greatest.wrapping_sub(self.least);
        let offset = match span {
            0 => 0,
            _ if self.kind.is_real() => return self.real_at(place).to_bits(),
            1..256 => {
                (u64::from((absorb(0, place / 8) >> (place % 8 * 8)) as u8) * (span + 1)) >> 8
            }
            _ => ((u128::from(absorb(0, place)) * (u128::from(span) + 1)) >> 64) as u64,
        };
        self.least.wrapping_add(offset)
    }

    fn real_at(&self, place: u64) -> f64 {
        let ([least, greatest], along) =
            ([self.least, self.greatest].map(f64::from_bits), unit(absorb(0, place)));
        let x = (least * (1.0 - along) + greatest * along).max(least).min(greatest);
        if self.kind == Tag::Float { f64::from(x as f32) } else { x }
    }

    /// Writes the values of a run of bytes, eight at a time.
    pub fn fill(&self, bytes: &mut [u8]) {
        if self.is_constant() {
            return bytes.fill(self.least as u8);
        }
        let (head, rest) =
            bytes.split_at_mut((self.start.wrapping_neg() as usize % 8).min(self.len));
        let (words, tail) = rest.as_chunks_mut::<8>();
        let (first, count) =
            (self.start.wrapping_add(head.len() as u64), self.greatest - self.least + 1);
        for (word, index) in words.iter_mut().zip(0..) {
            *word = absorb(0, first.wrapping_add(8 * index) / 8).to_le_bytes();
        }
        if count < 256 {
            let scaled =
                |byte: u8| self.least as u8 + ((u16::from(byte) * count as u16) >> 8) as u8;
            words.as_flattened_mut().iter_mut().for_each(|byte| *byte = scaled(*byte));
        }
        for (index, byte) in head.iter_mut().enumerate() {
            *byte = self.at(index) as u8;
        }
        let tail_start = self.len - tail.len();
        for (index, byte) in tail.iter_mut().enumerate() {
            *byte = self.at(tail_start + index) as u8;
        }
    }
}

/// How many elements a node of a collection stands for, given its first token.
#[inline]
pub(crate) fn elements_in(token: &Token) -> usize {
    if token.tag == Tag::Run { token.label_start as usize } else { 1 }
}

pub(crate) fn has_runs(tokens: &[Token]) -> bool {
    tokens.iter().any(|token| token.tag == Tag::Run)
}

/// How many tokens there would be without runs.
pub(crate) fn expanded_len(tokens: &[Token]) -> usize {
    let runs = tokens.iter().filter_map(Run::of);
    runs.fold(tokens.len(), |len, run| {
        len.saturating_add(run.len.saturating_mul(run.kind.tokens_as_element())) - 1
    })
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn bytes_in_bulk_are_those_that_come_one_by_one() {
        for (least, greatest) in [(0, 255), (32, 126), (254, 255), (7, 7)] {
            for (start, len) in [(0, 64), (3, 2), (5, 70), (u64::MAX - 20, 50)] {
                let run = Run { least, greatest, start, ..Run::constant(Tag::Byte, 0, len) };
                let mut bytes = vec![0; len];
                run.fill(&mut bytes);
                assert!((0..len).all(|index| run.at(index) == bytes[index].into()));
                assert!(bytes.iter().all(|&byte| (least..=greatest).contains(&byte.into())));
            }
        }
    }
}
