//! All that one test drew.

use std::{mem, ops::Range};

use super::{
    Outline, Tag, Token, elements_in,
    hash::{PartialHash, identity},
    notes::Notes,
    patches,
};
use crate::{
    Result,
    domain::Spacing,
    memory,
    random::{absorb, absorb_text},
    wire::{Reader, Writer, damaged},
};

/// In the number of a written state: what release 1.1 lacked comes after the rest.
const HAS_MORE: u64 = 16;

/// What came of the drawing.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub(crate) enum State {
    #[default]
    Valid,
    /// The property need not run: the input has run before, or is too long to be of use in shrinking.
    Skipped,
    /// A filter found no value to accept.
    Rejected,
    TooDeep,
    TooLarge,
    /// The script has a value that its draw does not allow.
    Misfit,
    /// The property has drawn while it ran, and the plan has no late input for that.
    Unplanned,
}

/// What the filters of one test did.
#[derive(Clone, Copy, Debug, Default)]
pub(crate) struct Filtering {
    pub accepted: u64,
    pub rejected: u64,
    /// The hash of the first value that was rejected.
    pub first: u64,
}

#[derive(Clone, Debug, Default)]
pub(crate) struct Record {
    /// An `Item` for each input.
    pub tokens: Vec<Token>,
    /// The labels of choices, end to end.
    pub labels: String,
    /// How the property shows each input that it has ended, and where each of these texts ends.
    texts: String,
    text_ends: Vec<usize>,
    pub state: State,
    pub filtering: Filtering,
    /// That of the tokens, once every span is closed.
    pub hash: u64,
    pub notes: Notes,
    /// Whether its last input is the late one, which is never ended.
    pub has_late_input: bool,
    /// How many of its calls have drawn while they ran.
    pub patches: u32,
    /// The number of the example whose values the host has supplied, in place of any draws.
    pub example: Option<u32>,
    /// The values that a summary has left out.
    omitted: usize,
    /// That of the first tokens, as far as it has been taken while they were drawn.
    partial_hash: PartialHash,
}

/// Adds elements of one number each to a record that has room for them. To hash them meanwhile costs
/// next to nothing, where afterwards each step would wait for the last.
pub(super) struct NumberItems<'a> {
    record: &'a mut Record,
    /// The record's, taken out so that the compiler can keep their length in a register.
    tokens: Vec<Token>,
    hash: PartialHash,
    number: Token,
}

impl NumberItems<'_> {
    #[cfg_attr(not(unoptimised), inline(always))]
    pub fn push(&mut self, bits: u64) {
        self.push_token(Token::bare(Tag::Item, 0));
        self.push_token(Token { bits, ..self.number });
        self.push_token(Token::CLOSE);
    }

    #[cfg_attr(not(unoptimised), inline(always))]
    fn push_token(&mut self, token: Token) {
        self.hash = self.hash.add_bits(token.tag, token.bits);
        // With no path that grows it, the token is written in place.
        if self.tokens.len() < self.tokens.capacity() {
            self.tokens.push(token);
        }
    }
}

impl Drop for NumberItems<'_> {
    #[inline(always)]
    fn drop(&mut self) {
        (self.record.tokens, self.record.partial_hash) = (mem::take(&mut self.tokens), self.hash);
    }
}

/// How much of a record has been written out.
#[derive(Clone, Copy, Default)]
pub(crate) struct Written {
    pub tokens: usize,
    labels: usize,
    texts: usize,
    notes: usize,
}

impl Record {
    #[inline]
    pub fn clear(&mut self) {
        self.tokens.clear();
        self.labels.clear();
        self.texts.clear();
        self.text_ends.clear();
        self.notes.clear();
        (self.has_late_input, self.patches, self.example) = (false, 0, None);
        self.partial_hash = PartialHash::default();
        (self.state, self.filtering, self.hash) = (State::Valid, Filtering::default(), 0);
    }

    /// Takes back the tokens from `len` on.
    pub fn truncate(&mut self, len: usize) {
        self.tokens.truncate(len);
        if len < self.partial_hash.tokens {
            self.partial_hash = PartialHash::default();
        }
    }

    /// Each will be like `number`, but for its value.
    #[inline]
    pub(super) fn number_items(&mut self, number: Token) -> NumberItems<'_> {
        let hash = self.partial_hash.of_all(&self.tokens);
        NumberItems { tokens: mem::take(&mut self.tokens), record: self, hash, number }
    }

    /// For when every span is closed.
    #[inline]
    pub fn take_hash(&mut self) {
        self.hash = self.partial_hash.of_all(&self.tokens).finish();
    }

    pub fn try_clone(&self) -> Result<Self> {
        Ok(Self {
            tokens: memory::copy(&self.tokens)?,
            labels: memory::string(&self.labels)?,
            texts: memory::string(&self.texts)?,
            text_ends: memory::copy(&self.text_ends)?,
            notes: self.notes.try_clone()?,
            ..*self
        })
    }

    pub fn ended_inputs(&self) -> usize {
        self.text_ends.len()
    }

    /// Once every span is closed.
    pub fn is_last_input_empty(&self) -> bool {
        matches!(self.tokens[..], [.., Token { tag: Tag::Item, .. }, _])
    }

    /// Where the draws of each input are, once every span is closed.
    pub fn inputs(&self) -> Result<Vec<Range<usize>>> {
        let outline = Outline::of(&self.tokens)?;
        memory::collect(
            outline.nodes(0..self.tokens.len()).map(|item| Ok(outline.inside(item.start))),
        )
    }

    pub fn add_text(&mut self, text: &str) -> Result<()> {
        memory::append(&mut self.texts, text)?;
        memory::push(&mut self.text_ends, self.texts.len())
    }

    /// How the property shows an input, if it has said.
    pub fn text(&self, input: usize) -> Option<&str> {
        let (end, before) = (*self.text_ends.get(input)?, &self.text_ends[..input]);
        Some(&self.texts[before.last().copied().unwrap_or(0)..end]).filter(|text| !text.is_empty())
    }

    pub fn label(&self, token: &Token) -> Option<&str> {
        let token = Some(token).filter(|token| token.tag == Tag::Choice)?;
        let label = self.labels.get(token.label_start as usize..)?.get(..token.label_len.into());
        label.filter(|label| !label.is_empty())
    }

    /// Whether it has drawn more than its inputs were, or might have.
    #[inline]
    pub fn has_late_draws(&self) -> bool {
        self.has_late_input || self.patches > 0
    }

    /// Closes what a test has left open, puts its patches in place, and gives it an empty item for
    /// each input that it lacks. `inputs` are those that were declared.
    #[inline]
    pub fn seal(&mut self, inputs: usize) -> Result<()> {
        if self.ended_inputs() == inputs && !self.has_late_draws() {
            return Ok(());
        }
        self.seal_open(inputs + usize::from(self.has_late_input))
    }

    fn seal_open(&mut self, inputs: usize) -> Result<()> {
        let open: i32 = self.tokens.iter().map(|token| token.tag.depth_change()).sum();
        for _ in 0..open {
            memory::push(&mut self.tokens, Token::CLOSE)?;
        }
        if self.patches > 0 {
            (self.tokens, self.partial_hash) =
                (patches::apply(&self.tokens)?, PartialHash::default());
        }
        let (mut depth, mut begun) = (0, 0);
        for token in &self.tokens {
            depth += token.tag.depth_change();
            begun += usize::from(depth == 0);
        }
        for _ in begun..inputs {
            memory::extend(&mut self.tokens, &[Token::bare(Tag::Item, 0), Token::CLOSE])?;
        }
        self.take_hash();
        if let Some(number) = self.example {
            self.hash = absorb(self.hash, number.into());
        }
        Ok(())
    }

    /// Writes what has been added since `written`, or what [`Record::read`] needs to be equal.
    pub fn write(&self, written: &mut Written, out: &mut Writer<'_>) -> Result<()> {
        let new = &self.tokens[written.tokens..];
        out.numbers([written.tokens as u64, new.len() as u64])?;
        for &Token { tag, spacing, label_len, label_start, bits, lo, hi } in new {
            // A real has no label.
            let label_start = if tag.is_real() { spacing as u32 } else { label_start };
            out.numbers([tag as u64, bits, lo, hi, label_len.into(), label_start.into()])?;
        }
        out.bytes(&self.labels[written.labels..])?;
        out.number((self.ended_inputs() - written.texts) as u64)?;
        (written.texts..self.ended_inputs())
            .try_for_each(|input| out.bytes(self.text(input).unwrap_or_default()))?;
        let Filtering { accepted, rejected, first } = self.filtering;
        let has_more = self.has_late_draws() || !self.notes.list.is_empty();
        let state = self.state as u64 | if has_more { HAS_MORE } else { 0 };
        out.numbers([state, self.hash, accepted, rejected, first, self.omitted as u64])?;
        if has_more {
            let example = self.example.map_or(0, |number| u64::from(number) + 1);
            out.numbers([self.has_late_input.into(), self.patches.into(), example])?;
            self.notes.write(written.notes, out)?;
        }
        *written = Written {
            tokens: self.tokens.len(),
            labels: self.labels.len(),
            texts: self.ended_inputs(),
            notes: self.notes.list.len(),
        };
        Ok(())
    }

    pub fn read(&mut self, from: &mut Reader<'_>) -> Result<()> {
        self.truncate(from.number()?);
        for _ in 0..from.number::<usize>()? {
            let token =
                Token::new(from.one_of(&Tag::ALL)?, from.number()?, from.number()?, from.number()?);
            let token = match (Token { label_len: from.number()?, ..token }) {
                real if real.tag.is_real() => {
                    Token { spacing: from.one_of(&Spacing::ALL)?, ..real }
                }
                token => Token { label_start: from.number()?, ..token },
            };
            memory::push(&mut self.tokens, token)?;
        }
        memory::append(&mut self.labels, from.text()?)?;
        (0..from.number::<usize>()?).try_for_each(|_| self.add_text(from.text()?))?;
        use State::*;
        let (state, states) = (
            from.number::<u64>()?,
            [Valid, Skipped, Rejected, TooDeep, TooLarge, Misfit, Unplanned],
        );
        self.state = *states.get((state & !HAS_MORE) as usize).ok_or_else(damaged)?;
        self.hash = from.number()?;
        self.filtering =
            Filtering { accepted: from.number()?, rejected: from.number()?, first: from.number()? };
        (self.omitted, self.patches) = (from.number()?, 0);
        if state & HAS_MORE != 0 {
            (self.has_late_input, self.patches) = (from.one_of(&[false, true])?, from.number()?);
            self.example = from.number::<u32>()?.checked_sub(1);
            self.notes.read(from)?;
        }
        Ok(())
    }

    /// Unlike the hash, it changes with a range, an alphabet or a label. Journals store it.
    pub fn fingerprint(&self) -> u64 {
        self.tokens.iter().fold(0, |hash, token| {
            // That of a variant is a hash itself, which is free to change.
            let lo = if token.tag == Tag::Variant { 0 } else { token.lo };
            let hash =
                [token.tag as u64, identity(token), lo, token.hi].into_iter().fold(hash, absorb);
            self.label(token).map_or(hash, |label| absorb_text(hash, label))
        })
    }

    /// How many values it has.
    pub fn size(&self) -> usize {
        let values =
            self.tokens.iter().filter(|token| token.tag.has_value() || token.tag == Tag::Run);
        self.omitted + values.map(elements_in).sum::<usize>()
    }

    /// The same without its tokens and texts, for a test that is not going to be shown.
    pub fn summary(&self) -> Result<Self> {
        let Self { state, filtering, hash, has_late_input, patches, example, .. } = *self;
        // They tell which input was too large.
        let text_ends =
            memory::filled(0, if state == State::TooLarge { self.ended_inputs() } else { 0 })?;
        Ok(Self {
            omitted: self.size(),
            state,
            filtering,
            hash,
            text_ends,
            has_late_input,
            patches,
            example,
            ..Self::default()
        })
    }

    /// Refuses tokens from outside unless they are `inputs` items and perhaps a late one, with every
    /// span closed.
    pub fn check_shape(tokens: &[Token], inputs: usize) -> Result<()> {
        let (mut depth, mut items) = (0_usize, 0);
        for token in tokens {
            items += usize::from(depth == 0);
            let is_misplaced = depth == 0 && token.tag != Tag::Item;
            if is_misplaced || depth > super::MAX_DEPTH + 1 {
                return Err(damaged());
            }
            depth = depth + usize::from(token.tag.opens()) - usize::from(token.tag == Tag::Close);
        }
        if depth == 0 && (inputs..=inputs + 1).contains(&items) { Ok(()) } else { Err(damaged()) }
    }
}
