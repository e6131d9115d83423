//! Draws that hold others: groups, alternatives and filters.

use super::{Drawer, Labels, Mode};
use crate::{
    Result,
    draws::{Scope, State, Tag, Token, hash_of_tokens},
    error::{bail, error},
};

/// How many values in a row a filter may reject, and a collection that is still too small.
const MAX_REJECTIONS: u32 = 100;
const MAX_REJECTED_ELEMENTS: u32 = 2000;
/// After so many in a row, the profile is taken to have no more to offer.
const REJECTIONS_PER_PROFILE: u32 = 3;
/// Past this depth, a random test would rather end than go on.
pub(super) const DEEP: usize = 100;

pub(crate) fn check_weights(weights: &[f64]) -> Result<()> {
    match weights.iter().find(|weight| !(f64::MIN_POSITIVE..=1e300).contains(*weight)) {
        Some(weight) => bail!(
            InvalidArgument,
            "an alternative has the weight {weight:?}; each must be positive and finite"
        ),
        None => Ok(()),
    }
}

impl Drawer {
    pub fn begin_group(&mut self) {
        if self.is_ready() {
            let script = self.script_of_span(&[Tag::Group, Tag::List]);
            self.open(Token::bare(Tag::Group, 0), script);
            self.publish();
        }
    }

    /// Chooses an alternative, and opens the span of its draws.
    pub fn begin_variant(&mut self, labels: Labels<'_>) -> usize {
        self.begin_variant_with(labels, None, |drawer| {
            // If the user's own recursion has a way out, it is most likely the first.
            match drawer.should_end() {
                true if drawer.sampler.random.chance(0.6) => 0,
                true => drawer.sampler.random.below(labels.count),
                false => drawer.sampler.choice(labels.site(), labels.count),
            }
        })
    }

    /// The same, with chances in proportion to `weights`, whatever the profile.
    pub fn begin_weighted(&mut self, labels: Labels<'_>, weights: &[f64]) -> usize {
        if let Err(error) = check_weights(weights) {
            self.fail(error);
        }
        self.begin_variant_with(labels, None, |drawer| {
            let mut rest = drawer.sampler.random.between(0.0, weights.iter().sum());
            let is_past = |weight: &f64| {
                rest -= weight;
                rest < 0.0
            };
            match drawer.should_end() && drawer.sampler.random.chance(0.6) {
                true => 0,
                false => weights.iter().position(is_past).unwrap_or(0),
            }
        })
    }

    /// Like a variant of nothing and something.
    pub fn begin_optional(&mut self) -> bool {
        let labels = Labels { count: 2, of: &|index| ["none", "some"][index] };
        let at_random = |drawer: &mut Self| {
            let is_some = drawer.sampler.choice(labels.site(), 4) > 0;
            usize::from(is_some && !drawer.should_end())
        };
        self.begin_variant_with(labels, Some(1), at_random) == 1
    }

    /// Like a variant of a leaf and a branch, of which the branch gets rarer with depth and size.
    pub fn begin_recursion(&mut self) -> bool {
        let labels = Labels { count: 2, of: &|index| ["leaf", "node"][index] };
        let at_random = |drawer: &mut Self| {
            let depth = drawer.frame().recursion.into();
            usize::from(
                drawer.sampler.goes_deeper(depth)
                    && drawer.frames.len() <= DEEP
                    && !drawer.is_spent(),
            )
        };
        let is_branch = self.begin_variant_with(labels, Some(0), at_random) == 1 && self.is_valid();
        if is_branch {
            let is_deep =
                self.sampler.details().is_deep && !matches!(self.sampler.scope, Scope::Small(_));
            let frame = self.frame();
            frame.recursion += 1;
            // Or the first branch would use up the budget.
            frame.room = frame.room.min(if is_deep { 2.0 } else { 8.0 });
        }
        is_branch
    }

    /// A file may have the draws of the alternative `implied` without its label.
    fn begin_variant_with(
        &mut self,
        labels: Labels<'_>,
        implied: Option<usize>,
        at_random: impl FnOnce(&mut Self) -> usize,
    ) -> usize {
        match self.open_variant(labels, implied) {
            Some(index) => index,
            None => self.choose(labels, implied.is_none(), at_random),
        }
    }

    /// Returns the alternative if that is the `implied` one, whose choice it has then recorded.
    #[inline]
    fn open_variant(&mut self, labels: Labels<'_>, implied: Option<usize>) -> Option<usize> {
        if labels.count == 0 || !self.is_ready() {
            return None;
        }
        let (token, node) = (
            Token::new(Tag::Variant, 0, labels.site(), implied.is_some().into()),
            self.next_scripted(),
        );
        let is_label = |node| {
            let is_known = |index| self.spells(node, (labels.of)(index), true);
            self.script[node].tag == Tag::Word && (0..labels.count).any(is_known)
        };
        match (node, implied) {
            (Some(node), _) if self.script[node].tag == Tag::Variant => {
                self.open(token, Some(self.outline.inside(node)))
            }
            (Some(node), Some(index)) if !is_label(node) => {
                self.open(token, Some(self.outline.node(node)));
                self.push_choice(labels, index);
                return Some(index);
            }
            _ => self.open(token, node.map(|node| self.outline.node(node))),
        }
        None
    }

    /// Whether a random test is so deep, or so large, that it had better take the way out.
    #[inline]
    fn should_end(&self) -> bool {
        self.frames.len() > DEEP || self.is_spent() && self.frames.len() > 8
    }

    /// Opens a span that the value drawn next can be rejected from.
    pub fn begin_filter(&mut self) {
        if self.is_ready() {
            let script = self.frame().script.clone();
            self.open(Token::bare(Tag::Blank, 0), script);
        }
    }

    /// Ends a group, a variant or a filter.
    pub fn end(&mut self) {
        if !self.is_ready() {
            return;
        }
        match self.frame().tag {
            Tag::Group | Tag::Variant => self.close(),
            Tag::Blank => {
                let rest = self.frames.pop().and_then(|filter| filter.script);
                self.frame().script = rest;
                self.record.filtering.accepted += 1;
            }
            _ => self.fail(error!(
                InvalidArgument,
                "a span was ended, but none is open other than a collection"
            )),
        }
        self.publish();
    }

    /// Takes back the draws of a filter, or of an element. Returns whether the test goes on: with
    /// another try for the filter, or with `more`.
    pub fn reject(&mut self) -> bool {
        if !self.is_ready() {
            return false;
        }
        let (tag, start) = (self.frame().tag, self.frame().start);
        if tag != Tag::Blank && (tag != Tag::Item || self.frames.len() == 1) {
            self.fail(error!(
                InvalidArgument,
                "a value was rejected, but the innermost span is neither a filter nor an element"
            ));
            return false;
        }
        if tag == Tag::Blank {
            let filtering = &mut self.record.filtering;
            if filtering.rejected == 0 {
                filtering.first = hash_of_tokens(&self.record.tokens[start..]);
            }
            filtering.rejected += 1;
        }
        self.take_back_from(start);
        let goes_on = if tag == Tag::Blank { self.retry_filter() } else { self.retry_element() };
        if !goes_on {
            self.abandon(State::Rejected);
        }
        self.publish();
        self.is_valid()
    }

    fn retry_filter(&mut self) -> bool {
        let is_random = self.is_random();
        let filter = self.frame();
        filter.rejections += 1;
        filter.script = None;
        let rejections = filter.rejections;
        if is_random && rejections.is_multiple_of(REJECTIONS_PER_PROFILE) {
            self.sampler.change_profile();
            self.frame().room = self.sampler.profile.size;
        }
        is_random && rejections < MAX_REJECTIONS
    }

    fn retry_element(&mut self) -> bool {
        self.frames.pop();
        self.misfit();
        let (is_random, has_bytes) =
            (self.is_random(), self.mode == Mode::Fuzzer && !self.unread.is_empty());
        let collection = self.frame();
        collection.rejections += 1;
        let has_script = collection.script.as_ref().is_some_and(|script| !script.is_empty());
        let (rejections, is_enough) = (collection.rejections, collection.count >= collection.min);
        if is_enough && rejections > REJECTIONS_PER_PROFILE {
            collection.goal = 0;
        } else if is_random && !is_enough && rejections.is_multiple_of(REJECTIONS_PER_PROFILE) {
            self.sampler.change_profile();
        }
        is_enough || has_script || has_bytes || is_random && rejections < MAX_REJECTED_ELEMENTS
    }
}
