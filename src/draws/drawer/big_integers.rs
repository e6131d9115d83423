//! Draws of integers past 64 bits.

use super::{Drawer, Mode};
use crate::{
    domain::BigInteger,
    draws::{Notation, Tag, Token, big_integer_of},
    error::error,
};

impl Drawer {
    /// An open end is the greatest size that there is.
    pub fn big_integer(&mut self, lo: BigInteger, hi: BigInteger) -> BigInteger {
        if lo > hi {
            self.fail(error!(
                InvalidArgument,
                "a draw has lo = {lo} and hi = {hi}; lo must not exceed hi"
            ));
            return lo;
        }
        let origin = BigInteger::ZERO.clamp(lo, hi);
        if !self.is_ready() {
            return origin;
        }
        let scripted = self.next_scripted().and_then(|node| self.fit_big_integer(node, lo, hi));
        let value = scripted.unwrap_or_else(|| match self.mode {
            Mode::Random { .. } => self.sampler.big_integer(lo, hi),
            Mode::Fuzzer => self.fuzzer_bytes().big_integer(lo.bits().max(hi.bits())).clamp(lo, hi),
            _ => origin,
        });
        self.push(Token::bare(Tag::Group, 0).in_notation(Notation::BigInteger));
        for &limb in value.abs().limbs().iter().rev() {
            self.push(Token::new(Tag::Uint, limb, 0, u64::MAX));
        }
        self.push(Token::new(Tag::Choice, value.is_negative().into(), 0, 1));
        self.push(Token::CLOSE);
        self.publish();
        value
    }

    /// Its text, which lives until the test ends.
    pub fn big_integer_in_digits(&mut self, lo: BigInteger, hi: BigInteger) -> &[u8] {
        let value = self.big_integer(lo, hi);
        self.keep_shown(value)
    }

    fn fit_big_integer(
        &mut self,
        node: usize,
        lo: BigInteger,
        hi: BigInteger,
    ) -> Option<BigInteger> {
        let given = match self.script[node] {
            Token { tag: Tag::Group, .. } => {
                Some(big_integer_of(&self.script[self.outline.inside(node)]))
            }
            token if token.tag.has_value() => token.value().to_integer().map(BigInteger::of),
            _ => self.word(node).and_then(|digits| BigInteger::parse(&digits).ok()),
        };
        given.filter(|given| (lo..=hi).contains(given)).or_else(|| {
            self.misfit();
            given.filter(|_| !self.is_random()).map(|given| given.clamp(lo, hi))
        })
    }
}
