//! Edits of a text, of bytes, or of a list of numbers that fit a byte. All are made on bytes, since
//! that is how the code compares them.

use std::ops::Range;

use super::encoding::Encoding;
use crate::{
    Result, Value,
    coverage::{Comparison, Operands},
    draws::{Tag, Token, character_token},
    memory,
    random::SplitMix,
    search::guides::edits::replace,
};

/// Lengths, counts and offsets go wrong at these.
const EDGES: [u64; 12] =
    [0, 0, 1, 2, 0x7F, 0x80, 0xFF, 0x100, 0x7FFF, 0xFFFF, 0x7FFF_FFFF, u64::MAX];

/// Whether a collection, with both its ends, can be edited here.
pub(super) fn is_string(span: &[Token]) -> bool {
    let is_byte = |token: &Token| token.tag.is_integer() && token.hi.wrapping_sub(token.lo) == 255;
    match (span[0].tag, &span[1..span.len() - 1]) {
        (Tag::Text | Tag::Bytes, symbols) => symbols.iter().all(|token| token.tag != Tag::Run),
        (Tag::List, items @ [_, ..]) => items.chunks(Token::PER_ITEM).all(|item| {
            item.len() == Token::PER_ITEM && is_byte(&item[1]) && item[2].tag == Tag::Close
        }),
        _ => false,
    }
}

#[derive(Default)]
pub(super) struct Bytes(pub Vec<u8>);

impl Bytes {
    pub fn read(&mut self, span: &[Token]) -> Result<()> {
        self.0.clear();
        memory::reserve(&mut self.0, char::MAX_LEN_UTF8 * span.len())?;
        for token in span.iter().filter(|token| token.tag.has_value()) {
            match token.character().filter(|_| token.tag == Tag::Character) {
                Some(c) if !c.is_ascii() => {
                    self.0.extend_from_slice(c.encode_utf8(&mut [0; 4]).as_bytes())
                }
                Some(c) => self.0.push(c as u8),
                None => self.0.push(token.bits as u8),
            }
        }
        Ok(())
    }

    /// Adds them to `script` as a span like `span`. In a text, a character that an edit has broken
    /// is read as the Latin-1 of its first byte.
    pub fn write(&self, span: &[Token], script: &mut Vec<Token>) -> Result<()> {
        let most = span[0].hi.try_into().unwrap_or(usize::MAX);
        script.try_reserve(Token::PER_ITEM * self.0.len() + 2)?;
        script.push(span[0]);
        let (start, bytes) = (script.len(), &self.0[..self.0.len().min(most)]);
        match span[0].tag {
            Tag::Bytes => {
                for &byte in bytes {
                    script.push(Token::new(Tag::Byte, byte.into(), 0, 255));
                }
            }
            Tag::Text => {
                for chunk in self.0.utf8_chunks() {
                    for c in chunk.valid().chars() {
                        script.push(character_token(c));
                    }
                    if let &[first @ 0xC0..=0xFF, ..] = chunk.invalid() {
                        script.push(character_token(first.into()));
                    }
                }
                script.truncate(start.saturating_add(most));
            }
            _ => {
                for &byte in bytes {
                    let bits =
                        if (span[2].lo as i64) < 0 { byte as i8 as u64 } else { byte.into() };
                    script.extend_from_slice(&[span[1], span[2].with_bits(bits), Token::CLOSE]);
                }
            }
        }
        script.push(Token::CLOSE);
        Ok(())
    }

    /// A place between bytes. A parser stops at the first that it refuses, so the smallest input with
    /// a feature ends about there, and the end is where it can go on.
    fn any_gap(&self, random: &mut SplitMix) -> usize {
        match random.below(8) {
            0 | 1 => self.0.len(),
            2 => self.0.len().saturating_sub(1),
            3 => 0,
            _ => random.below(self.0.len() + 1),
        }
    }

    /// Mostly a short one.
    fn any_part(&self, random: &mut SplitMix) -> Range<usize> {
        let len = (random.log_uniform(1.0, self.0.len() as f64 + 1.0) as usize).min(self.0.len());
        let start = self.any_gap(random).min(self.0.len() - len);
        start..start + len
    }

    pub fn replace(&mut self, old: Range<usize>, new: &[u8]) -> Result<()> {
        let end = old.end.min(self.0.len());
        replace(&mut self.0, old.start..end, new)
    }

    /// Inserts `new`, or writes it over as much or over any part.
    pub fn put(&mut self, new: &[u8], random: &mut SplitMix) -> Result<()> {
        let gap = self.any_gap(random);
        let old = match random.below(8) {
            0..4 => gap..gap,
            4..7 => gap..gap + new.len(),
            _ => self.any_part(random),
        };
        self.replace(old, new)
    }

    pub fn delete(&mut self, random: &mut SplitMix) {
        let part = self.any_part(random);
        self.0.drain(if random.chance(0.25) { part.start..self.0.len() } else { part });
    }

    /// Every other attempt cuts off the end.
    pub fn trim(&mut self, attempt: u32, random: &mut SplitMix) {
        let (len, cut) = (self.0.len(), self.any_part(random).len());
        let start = if attempt % 2 == 1 { len - cut } else { random.below(len - cut + 1) };
        self.0.drain(start..start + cut);
    }

    /// Repeats a part, mostly next to itself, as the elements of a list are.
    pub fn repeat(&mut self, random: &mut SplitMix) -> Result<()> {
        let part = self.any_part(random);
        let is_beside = random.chance(0.6);
        let (gap, len) = (if is_beside { part.end } else { self.any_gap(random) }, part.len());
        for _ in 0..if is_beside && random.chance(0.25) { 2 + random.below(7) } else { 1 } {
            self.0.try_reserve(len)?;
            self.0.extend_from_within(part.clone());
            self.0[gap..].rotate_right(len);
        }
        Ok(())
    }

    /// Takes the end of `donor`, a part of it or all of it, or goes within it.
    pub fn splice(&mut self, donor: &Self, random: &mut SplitMix) -> Result<()> {
        let (part, all) = (donor.any_part(random), &donor.0);
        match random.below(5) {
            0 => self.replace(self.any_part(random).end..usize::MAX, &all[part.start..]),
            1 => self.put(&all[part], random),
            2 => {
                self.replace(0..0, &all[..part.start])?;
                memory::extend(&mut self.0, &all[random.pick(&[part.start, part.end])..])
            }
            _ => self.put(all, random),
        }
    }

    pub fn change_byte(&mut self, random: &mut SplitMix) -> Result<()> {
        let place = self.any_gap(random);
        let new = match (self.0.get(place), random.below(4)) {
            (Some(old), 0) => old ^ 1 << random.below(8),
            (Some(old), 1) => old.wrapping_add(random.pick(&[1, 255, 2, 254, 4, 252])),
            (_, 2) => return self.put(&[random.bits() as u8], random),
            _ => return self.put(&[b' ' + random.below(95) as u8], random),
        };
        self.replace(place..place + 1, &[new])
    }

    /// In binary or in digits.
    pub fn put_number(&mut self, constant: Option<Value>, random: &mut SplitMix) -> Result<()> {
        let number = constant.map_or_else(|| random.pick(&EDGES), Value::to_bits);
        let number = number.wrapping_add(random.pick(&[0, 0, 0, 1, u64::MAX]));
        let encoding = random.pick(&[
            Encoding::Decimal,
            Encoding::Decimal,
            Encoding::LowFirst,
            Encoding::HighFirst,
        ]);
        let width = random.pick(&[1, 2, 4, 4, 8]);
        self.put(encoding.of(number, Operands::Integers(8), width).as_bytes(), random)
    }

    /// Puts `new` in place of `old`, and returns false if that is nowhere.
    pub fn substitute(&mut self, old: &[u8], new: &[u8], random: &mut SplitMix) -> Result<bool> {
        let Some(start) = self.find(old, random) else { return Ok(false) };
        let old = match random.below(8) {
            // `==` on strings compares the lengths too.
            0 | 1 if old.len() > 1 || new.len() > 1 => start..self.0.len(),
            2 | 3 => start..start,
            _ => start..start + old.len(),
        };
        self.replace(old, new).map(|()| true)
    }

    fn find(&self, part: &[u8], random: &mut SplitMix) -> Option<usize> {
        let Some(&first) = part.first() else { return Some(self.any_gap(random)) };
        let is_at = |&start: &usize| self.0[start] == first && self.0[start..].starts_with(part);
        let from = if random.chance(0.5) { self.0.len() } else { random.below(self.0.len() + 1) };
        (0..from).rfind(is_at).or_else(|| (from..self.0.len()).rfind(is_at))
    }

    /// Where one operand of a comparison of integers is in the string, it becomes the other. If it
    /// `may_guess`, an operand may also be the length, the end, or any byte less an offset.
    pub fn put_operand(
        &mut self,
        comparison: &Comparison,
        may_guess: bool,
        random: &mut SplitMix,
    ) -> Result<bool> {
        let (operands, (old, new)) = (comparison.operands, comparison.replacement(random));
        let new = match operands {
            Operands::Reals | Operands::Switch(_) => new,
            _ => new.wrapping_add(random.pick(&[0, 0, 0, 0, 0, 0, 1, u64::MAX])),
        };
        // A byte that was read as a signed `char` has its sign in the bytes above.
        let width = |bits: u64| match operands.signed(bits) {
            -128..256 => 1,
            -32_768..65_536 => 2,
            _ if bits >> 32 == 0 => 4,
            _ => 8,
        };
        let width = width(old).max(width(new)).min(operands.bytes());
        // Those are mostly counters and states.
        let is_small = |bits| operands.signed(bits).unsigned_abs() < 9;
        if is_small(old) && is_small(new) && !random.chance(0.1) {
            return Ok(false);
        }
        let mut encodings =
            [Encoding::LowFirst, Encoding::HighFirst, Encoding::Decimal, Encoding::Hexadecimal];
        encodings.rotate_left(random.pick(&[0, 0, 0, 1, 2, 3]));
        for encoding in &encodings {
            let (old, new) = (encoding.of(old, operands, width), encoding.of(new, operands, width));
            let is_binary = matches!(encoding, Encoding::LowFirst | Encoding::HighFirst);
            // One digit is too likely to be there by chance, unless it is to become a long number.
            if (is_binary || old.len + new.len > 3)
                && self.substitute(old.as_bytes(), new.as_bytes(), random)?
            {
                return Ok(true);
            }
        }
        if !may_guess {
            return Ok(false);
        }
        let (is_length, is_end) =
            (old == self.0.len() as u64, matches!(operands.signed(old), 0 | -1));
        match usize::try_from(new) {
            Ok(len @ ..=4096) if is_length => {
                memory::reserve(&mut self.0, len)?;
                self.0.resize_with(len, || b'a' + random.below(26) as u8);
            }
            // The code has read past the end, or found no digits.
            _ if is_end && operands.signed(new).unsigned_abs() > 8 => {
                let in_digits = if width == 1 { random.chance(0.125) } else { random.chance(0.75) };
                let binary = [Encoding::LowFirst, Encoding::HighFirst];
                let encoding = if in_digits { Encoding::Decimal } else { random.pick(&binary) };
                let new = encoding.of(new, operands, width);
                let gap = if random.chance(0.75) { self.0.len() } else { self.any_gap(random) };
                self.replace(gap..gap, new.as_bytes())?;
            }
            // It may have taken something from a byte, as in `c - '0' <= 9`.
            _ if width == 1 && !self.0.is_empty() && random.chance(0.25) => {
                let place = self.any_gap(random).min(self.0.len() - 1);
                self.0[place] = self.0[place].wrapping_add(new.wrapping_sub(old) as u8);
            }
            _ => return Ok(false),
        }
        Ok(true)
    }
}
