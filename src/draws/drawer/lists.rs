//! Draws of a whole list of numbers at once.

use std::mem;

use super::{Drawer, runs::Elements};
use crate::{
    Axis, Result, Value,
    domain::Range,
    draws::{Run, Tag, Token, elements_in, sizes::ElementCost},
    memory,
};

impl Drawer {
    /// The bits of `min` to `max` values of an axis, or of none if the test is not valid. They live
    /// until the test ends. Under a frozen strategy they are those of [`Drawer::more`] and
    /// [`Drawer::axis`].
    pub fn list(&mut self, axis: &Axis, min: usize, max: usize) -> &[u64] {
        self.with_list(|drawer, values| drawer.draw_list(axis, min, max, values))
    }

    /// What `draw` puts into an empty list, which lives until the test ends.
    #[inline]
    pub(super) fn with_list(
        &mut self,
        draw: impl FnOnce(&mut Self, &mut Vec<u64>) -> Result<()>,
    ) -> &[u64] {
        let place = self.lists_in_use;
        let mut values = self.lists.get_mut(place).map(mem::take).unwrap_or_default();
        values.clear();
        let drawn = draw(self, &mut values);
        self.note(drawn);
        match self.lists.get_mut(place) {
            Some(room) => *room = values,
            None => {
                let pushed = memory::push(&mut self.lists, values);
                self.note(pushed);
            }
        }
        self.lists_in_use += 1;
        if self.is_valid() { &self.lists[place] } else { &[] }
    }

    #[inline]
    fn draw_list(
        &mut self,
        axis: &Axis,
        min: usize,
        max: usize,
        values: &mut Vec<u64>,
    ) -> Result<()> {
        let (range, interests) = (axis.range(), axis.interests());
        let is_plain = !matches!(range, Range::Integers(integers) if !integers.is_ordered());
        let cost = if is_plain { ElementCost::NUMBER } else { ElementCost::ITEM };
        self.begin_collection_of(Tag::List, min, max, cost);
        let (start, number) = (self.record.tokens.len(), Token::number(range, range.origin()));
        let draw = &mut |drawer: &mut Self| {
            drawer.begin_element();
            drawer.number(range, interests);
            drawer.close();
        };
        let is_free = self.is_valid() && self.is_random() && self.frame().script.is_none();
        if is_plain && self.draw_as_runs(&mut Elements { range, kind: number.tag, draw }) {
            self.close_collection();
        } else if is_plain && is_free && !self.is_frozen() {
            self.draw_numbers(range, interests, number, values)?;
            self.close_collection();
            self.publish();
            return Ok(());
        } else {
            while self.more() {
                self.axis(axis);
            }
        }
        self.publish();
        if self.is_valid() { read_values(&self.record.tokens[start..], values) } else { Ok(()) }
    }

    /// The elements of a random list, without a span opened for each.
    #[inline]
    fn draw_numbers(
        &mut self,
        range: &Range,
        interests: &[Value],
        number: Token,
        values: &mut Vec<u64>,
    ) -> Result<()> {
        let left = self.sampler.profile.budget.saturating_sub(self.charged()) / Token::PER_ITEM;
        let frame = self.frame();
        let is_whole = frame.is_large || frame.goal == frame.max;
        let len = if is_whole { frame.goal } else { frame.goal.min(left.max(frame.min)) };
        if !self.make_room(Token::PER_ITEM * len) {
            return Ok(());
        }
        values.try_reserve(len)?;
        let Self { sampler, record, .. } = self;
        if let (Range::Integers(integers), []) = (range, interests) {
            let mut items = record.number_items(number);
            values.resize(len, 0);
            sampler.integers(integers, values, |bits| items.push(bits));
            return Ok(());
        }
        let mut items = record.number_items(number);
        for _ in 0..len {
            sampler.begin_element();
            let value = sampler.number(range, interests);
            sampler.remember(value);
            items.push(value.to_bits());
            values.push(value.to_bits());
        }
        Ok(())
    }
}

/// `tokens` are the elements of a list, and its end.
fn read_values(mut tokens: &[Token], values: &mut Vec<u64>) -> Result<()> {
    let elements = tokens.iter().filter(|token| matches!(token.tag, Tag::Item | Tag::Run));
    values.try_reserve(elements.map(elements_in).sum())?;
    while let [first, second, ..] = tokens {
        if let Some(run) = Run::of(first) {
            values.extend((0..run.len).map(|index| run.at(index)));
            tokens = &tokens[1..];
        } else {
            values.push(second.bits);
            tokens = &tokens[Token::PER_ITEM..];
        }
    }
    Ok(())
}
