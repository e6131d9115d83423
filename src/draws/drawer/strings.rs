//! Draws of text and of bytes.

use std::ops::RangeInclusive;

use super::{Drawer, Mode, alphabets::Alphabets, runs::Elements};
use crate::{
    Result,
    draws::{
        MAX_BULK, Run, Tag, Token,
        characters::{character_of_rank, character_token},
        elements_in,
        sizes::ElementCost,
        symbols::{Alphabet, Symbols},
    },
    memory,
};

/// It has a NUL after it, like any other.
const EMPTY: &[u8] = c"".to_bytes();

/// What has been drawn lives until the test ends, and its room is then used again.
#[derive(Default)]
pub(super) struct Strings {
    buffers: Vec<Vec<u8>>,
    used: usize,
    pub alphabets: Alphabets,
}

impl Strings {
    pub fn release(&mut self) {
        self.used = 0;
    }

    /// Room for a string, which lives until the test ends.
    fn buffer(&mut self, room: usize) -> Result<&mut [u8]> {
        if self.used == self.buffers.len() {
            memory::push(&mut self.buffers, Vec::new())?;
        }
        let buffer = &mut self.buffers[self.used];
        self.used += 1;
        buffer.try_reserve(room.max(64).saturating_sub(buffer.len()))?;
        buffer.resize(room.max(buffer.len()), 0);
        Ok(buffer)
    }

    /// Keeps the text of `tokens` so many `times` over, with a NUL after it.
    fn keep_text(&mut self, tokens: &[Token], times: usize) -> Result<&[u8]> {
        let room = (char::MAX_LEN_UTF8 * tokens.len()).saturating_mul(times).saturating_add(1);
        let (buffer, mut len) = (self.buffer(room)?, 0);
        for token in std::iter::repeat_n(tokens, times).flatten() {
            let (bytes, width) = utf8(token.lo as u32 - 1);
            buffer[len..len + 4].copy_from_slice(&bytes.to_le_bytes());
            len += width;
        }
        buffer[len] = 0;
        Ok(&buffer[..len])
    }

    fn keep_bytes(&mut self, tokens: &[Token]) -> Result<&[u8]> {
        let (buffer, mut len) =
            (self.buffer(tokens.iter().map(elements_in).sum::<usize>() + 1)?, 0);
        for token in tokens {
            match Run::of(token) {
                Some(run) => run.fill(&mut buffer[len..][..run.len]),
                None => buffer[len] = token.bits as u8,
            }
            len += elements_in(token);
        }
        buffer[len] = 0;
        Ok(&buffer[..len])
    }
}

impl Drawer {
    /// UTF-8 of `min` to `max` characters, with a NUL after it. `with_nul` matters only without an
    /// alphabet.
    pub fn text(
        &mut self,
        alphabet: Option<&str>,
        with_nul: bool,
        min: usize,
        max: usize,
    ) -> &[u8] {
        let Some(alphabet) = alphabet else {
            let token = |_: &Strings, code: u32| {
                character_token(char::from_u32(code.max((!with_nul).into())).unwrap_or('a'))
            };
            return self.string(Alphabet::Unicode, 'a'.into(), min..=max, token);
        };
        match self.strings.alphabets.select(alphabet) {
            Ok(letters) => self.string(Alphabet::Own(letters), 0, min..=max, |strings, rank| {
                strings.alphabets.token(rank as usize)
            }),
            Err(error) => {
                self.fail(error);
                EMPTY
            }
        }
    }

    /// A text that lives until the test ends, with a NUL after it.
    pub(super) fn keep_shown(&mut self, value: impl std::fmt::Display) -> &[u8] {
        let kept = memory::string(value).and_then(|text| {
            let buffer = self.strings.buffer(text.len() + 1)?;
            buffer[..text.len()].copy_from_slice(text.as_bytes());
            buffer[text.len()] = 0;
            Ok(&buffer[..text.len()])
        });
        kept.unwrap_or_else(|error| {
            self.error.get_or_insert(error);
            EMPTY
        })
    }

    /// They have a NUL after them.
    pub fn bytes(&mut self, min: usize, max: usize) -> &[u8] {
        self.string(Alphabet::Bytes, 0, min..=max, |_, code| {
            Token::new(Tag::Byte, u64::from(code as u8), 0, 255)
        })
    }

    /// `token` is that of a symbol.
    #[inline]
    fn string(
        &mut self,
        alphabet: Alphabet,
        simplest: u32,
        sizes: RangeInclusive<usize>,
        token: impl Fn(&Strings, u32) -> Token,
    ) -> &[u8] {
        let (min, max) = sizes.into_inner();
        let is_bytes = matches!(alphabet, Alphabet::Bytes);
        let (tag, cost) = if is_bytes {
            (Tag::Bytes, ElementCost::BYTE)
        } else {
            (Tag::Text, ElementCost::CHARACTER)
        };
        self.begin_collection_of(tag, min, max, cost);
        if self.mode == Mode::Sample && self.is_valid() {
            self.offer_sample(alphabet);
        }
        let start = self.record.tokens.len();
        let mut symbols = Symbols::new(alphabet, &mut self.sampler);
        // It returns false where a fuzzer's bytes end the string.
        let draw_symbol = |drawer: &mut Self, symbols: &mut Symbols| {
            let scripted = drawer
                .next_scripted()
                .and_then(|node| drawer.fit_symbol(alphabet, drawer.script[node]));
            let symbol = scripted.or_else(|| match drawer.mode {
                Mode::Random { .. } => Some(symbols.next(false)),
                Mode::Fuzzer => drawer
                    .fuzzed_symbol(alphabet)
                    .or((drawer.frame().count <= min).then_some(simplest)),
                _ => Some(simplest),
            });
            symbol.inspect(|&symbol| drawer.push(token(&drawer.strings, symbol))).is_some()
        };
        let draw = &mut |drawer: &mut Self| _ = draw_symbol(drawer, &mut symbols);
        if is_bytes
            && self.draw_as_runs(&mut Elements { range: &Elements::BYTES, kind: Tag::Byte, draw })
        {
            // It has been drawn.
        } else if self.is_valid() && self.is_random() && self.frame().script.is_none() {
            let len = self.random_length();
            if self.make_room(len) {
                let symbol = |count| token(&self.strings, symbols.next(count == 1 || count == len));
                self.record.tokens.extend((1..len + 1).map(symbol));
            }
        } else {
            while self.is_valid() && self.goes_on(|_| true) {
                self.frame().count += 1;
                if !draw_symbol(self, &mut symbols) {
                    break;
                }
            }
        }
        let end = self.record.tokens.len();
        if self.is_valid() {
            self.close_collection();
            self.publish();
        }
        // A caller may count on the least size, even of a test that is not valid.
        let least = if min.min(max) > MAX_BULK { 0 } else { min.min(max) };
        let kept = match (self.is_valid(), is_bytes) {
            (true, true) => self.strings.keep_bytes(&self.record.tokens[start..end]),
            (true, false) => self.strings.keep_text(&self.record.tokens[start..end], 1),
            (false, true) => self.strings.keep_bytes(&[Run::constant(Tag::Byte, 0, least).token()]),
            (false, false) => self.strings.keep_text(&[token(&self.strings, simplest)], least),
        };
        kept.unwrap_or_else(|error| {
            self.error.get_or_insert(error);
            EMPTY
        })
    }

    /// Once the budget is spent, a string has its least size, or under `auto` nearly so.
    #[inline]
    fn random_length(&mut self) -> usize {
        let (is_spent, most_when_spent) = (self.is_spent(), if self.is_frozen() { 0 } else { 2 });
        let frame = self.frame();
        let is_cut = is_spent && frame.goal < frame.max && !frame.is_large;
        if is_cut { frame.goal.min(frame.min + most_when_spent) } else { frame.goal }
    }

    /// A character that the shrinker has changed has only its rank.
    fn fit_symbol(&mut self, alphabet: Alphabet, token: Token) -> Option<u32> {
        let c = token.character().filter(|_| token.tag == Tag::Character);
        let symbol = match (alphabet, c) {
            _ if token.tag == Tag::Run => None,
            (Alphabet::Unicode, None) => Some(character_of_rank(token.bits).into()),
            (Alphabet::Unicode, Some(c)) => Some(c.into()),
            (Alphabet::Bytes, Some(c)) => Some(u32::from(c)).filter(|&code| code < 128),
            (_, Some(c))
                if self.strings.alphabets.letters().get(token.bits as usize) != Some(&c) =>
            {
                self.strings.alphabets.rank_of(c)
            }
            _ => Some(token.bits as u32),
        };
        symbol.or_else(|| {
            self.misfit();
            None
        })
    }

    fn fuzzed_symbol(&mut self, alphabet: Alphabet) -> Option<u32> {
        let mut bytes = self.fuzzer_bytes();
        match alphabet {
            Alphabet::Bytes => bytes.byte().map(u32::from),
            Alphabet::Unicode => bytes.character().map(u32::from),
            Alphabet::Own(count) => bytes
                .character()
                .map(|c| self.strings.alphabets.rank_of(c).unwrap_or(u32::from(c) % count as u32)),
        }
    }
}

/// The bytes of a code point, the first lowest, and their number. Unlike `encode_utf8` it has no
/// branch on that number, which random text would mispredict.
#[inline]
fn utf8(code: u32) -> (u32, usize) {
    let width =
        1 + usize::from(code >= 0x80) + usize::from(code >= 0x800) + usize::from(code >= 0x1_0000);
    let groups =
        code >> 18 | (code >> 12 & 0x3F) << 8 | (code >> 6 & 0x3F) << 16 | (code & 0x3F) << 24;
    let marked = groups >> (32 - 8 * width) | [0, 0x80C0, 0x80_80E0, 0x8080_80F0][width - 1];
    (std::hint::select_unpredictable(width == 1, code, marked), width)
}

#[cfg(test)]
mod tests {
    #[test]
    fn utf8_agrees_with_the_standard_library() {
        for c in '\0'..=char::MAX {
            let (bytes, width) = super::utf8(c.into());
            assert_eq!(&bytes.to_le_bytes()[..width], c.encode_utf8(&mut [0; 4]).as_bytes());
        }
    }
}
