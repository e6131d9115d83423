//! Draws of collections: their sizes, and the spans of their elements.

use super::{Drawer, Mode, spans::DEEP};
use crate::{
    draws::{MAX_BULK, State, Tag, Token, sizes::ElementCost},
    error::error,
};

impl Drawer {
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

    #[cfg_attr(not(unoptimised), inline(always))]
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
}
