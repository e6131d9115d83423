//! Draws that hold others: groups, alternatives, collections and filters.

use super::{Drawer, Labels, Mode};
use crate::{
    Result,
    draws::{MAX_BULK, Scope, State, Tag, Token, hash_of_tokens, sizes::ElementCost},
    error::{bail, error},
};

/// How many values in a row a filter may reject, and a collection that is still too small.
const MAX_REJECTIONS: u32 = 100;
const MAX_REJECTED_ELEMENTS: u32 = 2000;
/// After so many in a row, the profile is taken to have no more to offer.
const REJECTIONS_PER_PROFILE: u32 = 3;
/// Past this depth, a random test would rather end than go on.
const DEEP: usize = 100;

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
            let should_end =
                drawer.frames.len() > DEEP || drawer.is_spent() && drawer.frames.len() > 8;
            match should_end {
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
            let should_end =
                drawer.frames.len() > DEEP || drawer.is_spent() && drawer.frames.len() > 8;
            match should_end && drawer.sampler.random.chance(0.6) {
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
            usize::from(
                is_some
                    && drawer.frames.len() <= DEEP
                    && !(drawer.is_spent() && drawer.frames.len() > 8),
            )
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
        if labels.count == 0 || !self.is_ready() {
            return self.choose(labels, implied.is_none(), at_random);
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
                return index;
            }
            _ => self.open(token, node.map(|node| self.outline.node(node))),
        }
        self.choose(labels, implied.is_none(), at_random)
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

    /// Opens a `List` or a `Dict`.
    pub fn begin_collection(&mut self, tag: Tag, min: usize, max: usize) {
        self.begin_collection_of(tag, min, max, ElementCost::ITEM);
    }

    pub(super) fn begin_collection_of(
        &mut self,
        tag: Tag,
        min: usize,
        max: usize,
        cost: ElementCost,
    ) {
        if min > max {
            self.fail(error!(
                InvalidArgument,
                "the least size is {min}; it must not exceed the greatest, which is {max}"
            ));
        } else if min > MAX_BULK {
            self.abandon(State::TooLarge);
        }
        if !self.is_ready() {
            return;
        }
        // A copy of an earlier span would have its size.
        let is_free =
            self.is_random() && self.frame().script.as_ref().is_none_or(|script| script.is_empty());
        let large = if is_free { self.sampler.large_size(min, max, cost) } else { None };
        let script = match tag {
            _ if large.is_some() => None,
            Tag::Text | Tag::Bytes => self.script_of_span(&[tag, Tag::Word]),
            _ => self.script_of_span(&[tag, Tag::List, Tag::Dict]),
        };
        self.open(Token::new(tag, 0, min as u64, max as u64), script);
        if !self.is_valid() {
            return;
        }
        let (room, is_nested) = (self.frame().room, self.frame().nesting > 0);
        let goal = match self.is_random() && self.frames.len() <= DEEP {
            _ if let Some(size) = large => size,
            // Lines are folded and buffers grow at lengths that few lists reach.
            true if matches!(tag, Tag::Text | Tag::Bytes) && !is_nested && room > 24.0 => {
                self.sampler.size(min, max, 1.5 * room, false)
            }
            true => self.sampler.size(min, max, room, is_nested),
            false => min,
        };
        if !self.is_frozen() {
            self.renew_budget_for_a_part();
            let (is_large, charged, cost) =
                (large.is_some() || self.is_forced_large(min), self.charged(), self.cost());
            let frame = self.frame();
            (frame.is_large, frame.charged, frame.cost) = (is_large, charged, cost);
        }
        let frame = self.frame();
        (frame.min, frame.max, frame.goal) = (min, max, goal);
        frame.room = (2.0 * room / goal.max(2) as f64).max(4.0);
        frame.nesting += 1;
    }

    /// Begins the next element of a list or a dict, or else ends it.
    #[inline]
    pub fn more(&mut self) -> bool {
        if !self.is_ready() {
            return false;
        }
        if self.frames.len() > 1 && self.frame().tag == Tag::Item {
            self.close();
            let collection = self.frame();
            (collection.count, collection.rejections) = (collection.count + 1, 0);
            self.refund_if_large();
        }
        if !matches!(self.frame().tag, Tag::List | Tag::Dict) {
            self.fail(error!(
                InvalidArgument,
                "an element was asked for, but the innermost span is no collection"
            ));
            return false;
        }
        let goes_on = self.goes_on(|drawer| drawer.fuzzer_bytes().has_more());
        if goes_on {
            self.begin_element();
        } else {
            self.close();
        }
        self.publish();
        goes_on && self.is_valid()
    }

    #[inline(always)]
    pub(super) fn begin_element(&mut self) {
        self.sampler.begin_element();
        let script = match self.next_scripted() {
            Some(node) if self.script[node].tag == Tag::Item => Some(self.outline.inside(node)),
            Some(node) => Some(self.outline.node(node)),
            None => self.copy_of_earlier(Tag::Item),
        };
        self.open(Token::bare(Tag::Item, 0), script);
    }

    /// Ends a collection that was drawn in bulk.
    #[inline]
    pub(super) fn close_collection(&mut self) {
        if self.is_valid() {
            self.refund_if_large();
            self.close();
        }
    }

    #[inline]
    fn refund_if_large(&mut self) {
        if self.frame().is_large {
            let charged = self.frame().charged;
            self.refund(charged);
        }
    }

    /// Whether the innermost span, which is a collection, has another element.
    #[inline]
    pub(super) fn goes_on(&mut self, fuzzer_says: impl FnOnce(&mut Self) -> bool) -> bool {
        let frame = self.frame();
        let (count, min, max, goal) = (frame.count, frame.min, frame.max, frame.goal);
        let (is_large, cost) = (frame.is_large, frame.cost);
        let scripted = frame.script.as_ref().map(|script| !script.is_empty());
        let wanted = match scripted {
            Some(wanted) => wanted,
            None if self.mode == Mode::Fuzzer => count < max && fuzzer_says(self),
            // A size that aims at the greatest is no accident.
            None if count >= goal || !(goal == max || is_large || !self.is_spent()) => false,
            // Each element may be large by itself.
            None => {
                self.cost().saturating_sub(cost) <= self.sampler.scope.allowance()
                    && !self.is_near_limit()
            }
        };
        let goes_on = count < min || wanted && count < max;
        if scripted == Some(!goes_on) {
            self.misfit();
        }
        goes_on && self.is_valid()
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
