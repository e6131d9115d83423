//! Draws of one of several alternatives, which a file may name by their labels.

use super::{Drawer, Mode};
use crate::{
    domain::{is_label_of_real, place_in_label},
    draws::{Tag, Token},
    error::error,
    memory,
    random::absorb,
};

/// A longer label is not recorded.
const MAX_LABEL_BYTES: usize = 4096;
/// A random test records the labels of only so many alternatives, since each is compared with all
/// before it. A test that fails is run again, and then has its label.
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
        for rank in 0..3 {
            for index in 0..self.count {
                if is_it(self.spelling(index, rank)) {
                    return Some(index);
                }
            }
        }
        None
    }
}

/// Whether `label` is an integer as it is printed, with no sign or zero to spare.
pub(crate) fn is_plain_integer(label: &str) -> bool {
    label == "0"
        || label.parse::<i64>().is_ok() && !label.trim_start_matches('-').starts_with(['+', '0'])
}

impl Drawer {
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
        if labels.count == 0 || !self.is_ready() {
            return self.unrecorded_choice(labels.count, is_users);
        }
        let index = match self.given_choice(labels, is_users) {
            Some(index) => index,
            None => at_random(self),
        };
        self.push_choice(labels, index);
        index
    }

    /// The choice of a test that has been given up.
    #[cold]
    fn unrecorded_choice(&mut self, count: usize, is_users: bool) -> usize {
        if count == 0 {
            self.fail(error!(
                InvalidArgument,
                "a choice has no alternatives; it needs at least one"
            ));
        }
        if is_users { self.choice_on_the_way_out(count).unwrap_or(0) } else { 0 }
    }

    /// The choice, unless it is left to chance.
    #[inline]
    fn given_choice(&mut self, labels: Labels<'_>, is_users: bool) -> Option<usize> {
        let mut index = self.next_scripted().and_then(|node| self.fit_choice(node, labels));
        if index.is_none() && is_users && self.is_runaway() {
            index = self.choice_on_the_way_out(labels.count);
        }
        index.or_else(|| match self.mode {
            Mode::Random { .. } => None,
            Mode::Fuzzer => Some(self.fuzzer_bytes().below(labels.count)),
            _ => Some(0),
        })
    }

    fn choice_on_the_way_out(&mut self, count: usize) -> Option<usize> {
        Some(((u128::from(self.way_out()?) * count as u128) >> 64) as usize)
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
}
