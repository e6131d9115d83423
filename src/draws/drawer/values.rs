//! Draws of single numbers, and how a script spells them.

use std::fmt::{self, Write};

use super::{Drawer, Labels, Mode};
use crate::{
    Axis, Value,
    domain::{IntegerKind, Integers, Range},
    draws::{Tag, Token},
    memory,
    random::GOLDEN,
    strategy::MAX_SMALL_RANGE,
};

impl Drawer {
    #[inline]
    pub fn number(&mut self, range: &Range, interests: &[Value]) -> Value {
        if !self.is_ready() {
            return self.way_out().map_or(range.origin(), |fraction| range.along(fraction));
        }
        let scripted =
            self.next_scripted().and_then(|node| self.fit_number(node, range, interests));
        let value = scripted.or_else(|| self.number_on_the_way_out(range));
        let value = value.unwrap_or_else(|| match self.mode {
            Mode::Random { .. } => self.sampler.number(range, interests),
            Mode::Fuzzer => self.fuzzer_bytes().number(range, interests),
            _ => range.origin(),
        });
        self.sampler.remember(value);
        self.push(Token::number(range, value));
        self.publish();
        value
    }

    /// A profile lets any wide range out of a loop now and then, but a few values may stand for the
    /// alternatives of a recursion.
    #[inline]
    fn number_on_the_way_out(&mut self, range: &Range) -> Option<Value> {
        let is_few =
            || matches!(range, Range::Integers(integers) if integers.count() <= MAX_SMALL_RANGE);
        if !self.is_runaway() || self.is_random() && !is_few() {
            return None;
        }
        self.way_out().map(|fraction| range.along(fraction))
    }

    /// Any value of an axis, whose name does not matter.
    #[inline]
    pub fn axis(&mut self, axis: &Axis) -> Value {
        match axis.range() {
            Range::Integers(Integers { max, kind: IntegerKind::Category, .. }) => {
                let of = &|index: usize| axis.labels().get(index).map_or("", String::as_str);
                Value::Uint(self.choice(Labels { count: *max as usize + 1, of }) as u64)
            }
            range => self.number(range, axis.interests()),
        }
    }

    /// Even bits for a generator of the user's, which a profile's small or equal numbers would stall.
    pub fn bits(&mut self) -> u64 {
        const ALL: Range = Range::Integers(Integers {
            min: 0,
            max: u64::MAX as i128,
            kind: IntegerKind::Unsigned,
        });
        let has_script = self
            .frames
            .last()
            .and_then(|frame| frame.script.as_ref())
            .is_some_and(|script| !script.is_empty());
        if !self.is_ready() || has_script || self.mode == Mode::Exact {
            return self.number(&ALL, &[]).to_bits();
        }
        let bits = match self.mode {
            Mode::Fuzzer => Some(self.fuzzer_bytes().number(&ALL, &[]).to_bits())
                .filter(|&bits| bits != 0)
                .unwrap_or_else(|| self.filler_bits()),
            _ if !self.is_random() => self.filler_bits(),
            // The ends give the ends of whatever range the generator makes of them.
            _ if self.sampler.random.below(64) == 0 => self.sampler.random.pick(&[0, u64::MAX]),
            _ => self.sampler.random.bits(),
        };
        self.push(Token::number(&ALL, Value::Uint(bits)));
        self.publish();
        bits
    }

    /// For a draw past the end of a script. Many generators refuse zero and ask again, so it is the
    /// least that they take for 32 and for 64 bits. For those that refuse that too, it comes to vary.
    fn filler_bits(&mut self) -> u64 {
        const PATIENCE: u32 = 32;
        self.filler_draws = self.filler_draws.saturating_add(1);
        match self.filler_draws {
            ..=PATIENCE => 1 << 32,
            count => u64::from(count).wrapping_mul(GOLDEN).swap_bytes().wrapping_mul(GOLDEN),
        }
    }

    pub(super) fn fit_number(
        &mut self,
        node: usize,
        range: &Range,
        interests: &[Value],
    ) -> Option<Value> {
        let given = match self.script[node] {
            token if token.tag.has_value() => Some(token.value()),
            Token { tag: Tag::Word, .. } => {
                let words =
                    [("nan", f64::NAN), ("inf", f64::INFINITY), ("infinity", f64::INFINITY)];
                let word = words.iter().find(|(word, _)| self.spells(node, word, true));
                // An integer past 64 bits is a word too.
                word.map(|&(_, x)| x).or_else(|| self.word(node)?.parse().ok()).map(Value::Real)
            }
            _ => None,
        };
        let of_interest = |given: Value| {
            let is_same = |x: f64| x == given.to_f64() || x.is_nan() && given.to_f64().is_nan();
            interests
                .iter()
                .copied()
                .find(|interest| !given.to_f64().is_finite() && is_same(interest.to_f64()))
        };
        given.and_then(|given| range.admit(given).or_else(|| of_interest(given))).or_else(|| {
            self.misfit();
            given.filter(|_| !self.is_random()).map(|given| range.nearest(given))
        })
    }

    /// The characters of a word or a text of the script.
    pub(super) fn word(&mut self, node: usize) -> Option<String> {
        matches!(self.script[node].tag, Tag::Word | Tag::Text).then_some(())?;
        let characters = self.script[self.outline.inside(node)].iter().filter_map(Token::character);
        let word = fmt::from_fn(|f| characters.clone().try_for_each(|c| f.write_char(c)));
        memory::string(word).map_err(|error| self.fail(error)).ok()
    }

    /// Whether the characters within a span of the script are `text`.
    pub(super) fn spells(&self, span: usize, text: &str, in_any_case: bool) -> bool {
        let loosely =
            |c: char| if c.is_whitespace() { ' ' } else { c.to_lowercase().next().unwrap_or(c) };
        let fold = |c: char| Some(if in_any_case { loosely(c) } else { c });
        self.script[self.outline.inside(span)]
            .iter()
            .map(|token| fold(token.character()?))
            .eq(text.chars().map(fold))
    }
}
