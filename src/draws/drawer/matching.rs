//! Draws of text that matches a pattern. It is recorded as any text is, and so is stored as it reads.

use std::fmt::{self, Write};

use super::{Drawer, Mode};
use crate::{
    Result,
    draws::{Pattern, State, Tag, Token, character_token, characters::character_of_rank},
    memory,
};

impl Drawer {
    /// UTF-8 with a NUL after it. It is empty if the test is not valid.
    pub fn matching(&mut self, pattern: &Pattern) -> &[u8] {
        let mut text = Vec::new();
        if self.is_ready() {
            let drawn = self.draw_matching(pattern, &mut text);
            self.note(drawn);
        }
        text.truncate(if self.is_valid() { text.len() } else { 0 });
        self.keep_shown(fmt::from_fn(|f| text.iter().try_for_each(|&c| f.write_char(c))))
    }

    fn draw_matching(&mut self, pattern: &Pattern, text: &mut Vec<char>) -> Result<()> {
        let mut script = self.script_of_span(&[Tag::Text, Tag::Word]);
        if self.mode == Mode::Sample {
            script = self.sample_as(Tag::Text);
        }
        let character =
            |token: &Token| token.character().unwrap_or_else(|| character_of_rank(token.bits));
        let given = match (script, self.mode) {
            (Some(script), _) => {
                Some(memory::collect(self.script[script].iter().map(|token| Ok(character(token))))?)
            }
            (None, Mode::Fuzzer) => {
                let mut bytes = self.fuzzer_bytes();
                Some(memory::collect(std::iter::from_fn(|| bytes.character()).map(Ok))?)
            }
            (None, _) => None,
        };
        if given.is_none() && self.is_random() {
            let room = if self.is_spent() { 1.0 } else { self.frame().room };
            pattern.sample(&mut self.sampler, room, text)?;
        } else if !pattern.nearest_match(given.as_deref().unwrap_or_default(), text)? {
            self.abandon(State::Rejected);
        } else if given.as_ref().is_some_and(|given| given != text) {
            self.misfit();
        } else if given.is_some() && self.mode == Mode::Sample {
            self.unread = 0..0;
        }
        if self.is_valid() && self.make_room(text.len() + 2) {
            self.open(Token::new(Tag::Text, 0, pattern.least_len() as u64, u64::MAX), None);
            self.record.tokens.extend(text.iter().copied().map(character_token));
            self.close();
            self.publish();
        }
        Ok(())
    }
}
