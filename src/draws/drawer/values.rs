//! Draws of single values.

use std::fmt::{self, Write};

use super::{Drawer, Mode};
use crate::{
    Axis, Value,
    domain::{IntegerKind, Integers, Range, is_label_of_real, place_in_label},
    draws::{Tag, Token},
    error::error,
    memory,
    random::absorb,
    strategy::MAX_SMALL_RANGE,
};

/// A longer label is not recorded.
const MAX_LABEL_BYTES: usize = 4096;
/// A random test has a later alternative only by its place. If it fails, its repeat has the label.
const MAX_COMPARED: usize = 16;

/// C++ once labelled a variant's alternatives as its compiler spells their types. So it may give
/// three spellings, each after this mark: this compiler's, which seeds and old files rest on; the
/// one to write; and the other compiler's.
const SPELLINGS: char = '\u{1f}';

/// The alternatives of a choice.
#[derive(Clone, Copy)]
pub(crate) struct Labels<'a> {
    pub count: usize,
    /// An alternative's label, which may be empty.
    pub of: &'a dyn Fn(usize) -> &'a str,
}

impl<'a> Labels<'a> {
    /// Tells one choice from most others.
    pub(super) fn site(&self) -> u64 {
        self.spelling(0, 0)
            .bytes()
            .take(8)
            .fold(self.count as u64, |hash, byte| absorb(hash, byte.into()))
    }

    /// The label that a file gets.
    fn written(&self, index: usize) -> &'a str {
        self.spelling(index, 1)
    }

    /// See `SPELLINGS`.
    #[inline]
    fn spelling(&self, index: usize, rank: usize) -> &'a str {
        let label = (self.of)(index);
        let spellings = label.strip_prefix(SPELLINGS);
        spellings.and_then(|spellings| spellings.split(SPELLINGS).nth(rank)).unwrap_or(label)
    }

    fn find(&self, is_it: impl Fn(&str) -> bool) -> Option<usize> {
        (0..3).find_map(|rank| (0..self.count).find(|&index| is_it(self.spelling(index, rank))))
    }
}

/// Whether `label` is an integer as it is printed, with no sign or zero to spare.
pub(crate) fn is_plain_integer(label: &str) -> bool {
    label == "0"
        || label.parse::<i64>().is_ok() && !label.trim_start_matches('-').starts_with(['+', '0'])
}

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
            count => u64::from(count)
                .wrapping_mul(0x9E37_79B9_7F4A_7C15)
                .swap_bytes()
                .wrapping_mul(0x9E37_79B9_7F4A_7C15),
        }
    }

    pub fn choice(&mut self, labels: Labels<'_>) -> usize {
        self.choose(labels, true, |drawer| drawer.sampler.choice(labels.site(), labels.count))
    }

    /// `at_random` makes the choice in a random test. Only one that `is_users` can run away.
    pub(super) fn choose(
        &mut self,
        labels: Labels<'_>,
        is_users: bool,
        at_random: impl FnOnce(&mut Self) -> usize,
    ) -> usize {
        if labels.count == 0 {
            self.fail(error!(
                InvalidArgument,
                "a choice has no alternatives; it needs at least one"
            ));
        }
        let way_out = |drawer: &mut Self| {
            drawer
                .way_out()
                .map(|fraction| ((u128::from(fraction) * labels.count as u128) >> 64) as usize)
        };
        if !self.is_ready() {
            return if is_users { way_out(self).unwrap_or(0) } else { 0 };
        }
        let scripted = self.next_scripted().and_then(|node| self.fit_choice(node, labels));
        let index = scripted.or_else(|| (is_users && self.is_runaway()).then(|| way_out(self))?);
        let index = index.unwrap_or_else(|| match self.mode {
            Mode::Random { .. } => at_random(self),
            Mode::Fuzzer => self.fuzzer_bytes().below(labels.count),
            _ => 0,
        });
        self.push_choice(labels, index);
        index
    }

    pub(super) fn push_choice(&mut self, labels: Labels<'_>, index: usize) {
        let mut token = Token::new(Tag::Choice, index as u64, 0, labels.count as u64 - 1);
        let (label, pool) = (labels.written(index), &mut self.record.labels);
        // A label that an earlier alternative has too would be read back as that one.
        let is_worth_a_look = index <= MAX_COMPARED || !matches!(self.mode, Mode::Random { .. });
        if is_worth_a_look
            && labels.find(|other| other == label) == Some(index)
            && label.len() <= MAX_LABEL_BYTES
            && let Ok(start) = pool.len().try_into()
        {
            (token.label_start, token.label_len) = (start, label.len() as u16);
            let added = memory::append(pool, label);
            self.note(added);
        }
        self.push(token);
        self.publish();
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
                let word = words.into_iter().find(|(word, _)| self.spells(node, word, true));
                // An integer past 64 bits is a word too.
                word.map(|(_, x)| x).or_else(|| self.word(node)?.parse().ok()).map(Value::Real)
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

    /// A number in a file is first of all a label, and otherwise a place.
    pub(super) fn fit_choice(&mut self, node: usize, labels: Labels<'_>) -> Option<usize> {
        let token = self.script[node];
        let labelled = match token.tag {
            Tag::Word | Tag::Text => labels
                .find(|label| self.spells(node, label, false))
                .or_else(|| labels.find(|label| self.spells(node, label, true)))
                .or_else(|| {
                    let is_it = |place: &str| self.spells(node, place, false);
                    labels.find(|label| place_in_label(label).is_some_and(is_it))
                }),
            Tag::Int | Tag::Uint if self.mode == Mode::Exact => {
                let is_equal = |label: &str| label.parse().ok() == token.value().to_integer();
                labels
                    .find(|label| is_equal(label) && is_plain_integer(label))
                    .or_else(|| labels.find(is_equal))
            }
            Tag::Double if self.mode == Mode::Exact => {
                let real = token.value().to_f64();
                let exact = labels.find(|label| label.parse() == Ok(real));
                exact.or_else(|| labels.find(|label| is_label_of_real(label, real)))
            }
            _ => None,
        };
        let place = (token.tag.has_value() && !token.tag.is_real())
            .then(|| token.bits.try_into().unwrap_or(usize::MAX));
        labelled.or(place.filter(|&place| place < labels.count)).or_else(|| {
            self.misfit();
            place.filter(|_| !self.is_random()).map(|_| labels.count - 1)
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
