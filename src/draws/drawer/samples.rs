//! A user's file as the value of a text or of bytes.

use std::ops::Range;

use super::{Drawer, Mode};
use crate::{
    Result,
    draws::{State, Tag, Token, character_token, symbols::Alphabet},
    memory,
};

/// The script of [`Mode::Sample`]: the length, and then eight bytes to a token, since a run keeps
/// all its samples in memory.
pub(crate) fn script_of_sample(file: &[u8]) -> Result<Vec<Token>> {
    let word = |bytes: &[u8]| bytes.iter().rev().fold(0, |word, &byte| word << 8 | u64::from(byte));
    let mut script = memory::copy(&[Token::bare(Tag::Uint, file.len() as u64)])?;
    memory::reserve(&mut script, 1 + file.len().div_ceil(8))?;
    for bytes in file.chunks(8) {
        script.push(Token::bare(Tag::Uint, word(bytes)));
    }
    Ok(script)
}

/// Makes such a script into the bytes, and then the text if they are UTF-8.
pub(super) fn unpack_sample(packed: &[Token], script: &mut Vec<Token>) -> Result<()> {
    let (len, words) = packed.split_first().map_or((0, packed), |(len, words)| (len.bits, words));
    let mut file = Vec::new();
    memory::reserve(&mut file, 8 * words.len())?;
    for word in words {
        file.extend_from_slice(&word.bits.to_le_bytes());
    }
    file.truncate(len as usize);
    script.clear();
    memory::reserve(script, 2 * file.len() + 4)?;
    script.push(Token::bare(Tag::Bytes, 0));
    script.extend(file.iter().map(|&byte| Token::bare(Tag::Byte, byte.into())));
    script.push(Token::CLOSE);
    if let Ok(text) = str::from_utf8(&file) {
        script.push(Token::bare(Tag::Text, 0));
        script.extend(text.chars().map(character_token));
        script.push(Token::CLOSE);
    }
    Ok(())
}

impl Drawer {
    /// Makes the sample the script of the string that has just begun, if that can hold it.
    #[cold]
    pub(super) fn offer_sample(&mut self, alphabet: Alphabet) {
        let (tag, sizes) = (self.frame().tag, self.frame().min..=self.frame().max);
        let Some(symbols) = self.sample_as(tag) else { return };
        let is_letter = |token: &Token| {
            token.character().and_then(|c| self.strings.alphabets.rank_of(c)).is_some()
        };
        let has_letters = !matches!(alphabet, Alphabet::Own(_))
            || self.script[symbols.clone()].iter().all(is_letter);
        if has_letters && sizes.contains(&symbols.len()) {
            (self.frame().script, self.unread) = (Some(symbols), 0..0);
        }
    }

    /// The symbols of the sample as a `Text` or as `Bytes`, unless a string has taken it.
    pub(super) fn sample_as(&self, tag: Tag) -> Option<Range<usize>> {
        let mut forms = self.outline.nodes(self.unread.clone());
        Some(self.outline.inside(forms.find(|form| self.script[form.start].tag == tag)?.start))
    }

    #[inline]
    pub(super) fn require_sample_taken(&mut self) {
        if self.mode == Mode::Sample && !self.unread.is_empty() {
            self.abandon(State::Misfit);
        }
    }
}
