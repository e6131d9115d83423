//! What keeps a random input from growing without end.
//!
//! Collections and recursions stop once the profile's *budget* of tokens is spent. Under `auto`,
//! what a least size forces or a large test asks for is not charged to it, and each outermost
//! collection has a budget of its own. So a part does not come out empty for following a large one.

use super::{Drawer, Mode};
use crate::draws::{MAX_DEPTH, MAX_TOKENS, Scope, State};

/// A greater least size is not charged, unless it is so many collections deep.
const MAX_CHARGED_MIN: usize = 8;
const MAX_UNCHARGED_NESTING: u16 = 3;
/// A collection within no other, and no more spans than these, has a budget of its own.
const MAX_SPANS_AROUND_A_PART: usize = 6;
const MAX_BUDGETS: usize = 64;

/// A span with more draws of its own, or deeper than this, may be a loop or a recursion of the
/// user's that the profile keeps going.
const MANY_DRAWS: u32 = 64;
const MANY_SPANS: usize = 32;
/// So many of its draws are still the simplest, where those are asked for.
const PATIENCE: u32 = 64;
/// From which of its draws on choices lean to one end, and to the other, and then to neither.
const TO_THE_FIRST: u32 = 700;
const TO_THE_LAST: u32 = 2000;
const FAIR_AGAIN: u32 = 6000;
/// Threads have as little as twice this.
const MAX_STACK_BYTES: usize = 256 << 10;

impl Drawer {
    /// Whether a random test has grown as large as its profile allows.
    #[inline]
    pub(super) fn is_spent(&self) -> bool {
        self.charged() >= self.sampler.profile.budget || self.is_near_limit()
    }

    #[inline]
    pub(super) fn is_near_limit(&self) -> bool {
        self.record.tokens.len() > MAX_TOKENS / 2 && !self.is_frozen()
    }

    #[inline]
    pub(super) fn charged(&self) -> usize {
        self.record.tokens.len().saturating_sub(self.charged_from)
    }

    /// Takes all that has been drawn since so many tokens were `charged` off the budget.
    #[inline]
    pub(super) fn refund(&mut self, charged: usize) {
        self.charged_from = self.record.tokens.len().saturating_sub(charged);
    }

    /// The tokens so far, and the like of them in runs.
    #[inline]
    pub(super) fn cost(&self) -> usize {
        self.record.tokens.len() + self.bulk / 16
    }

    #[inline]
    pub(super) fn is_frozen(&self) -> bool {
        self.sampler.scope == Scope::Frozen
    }

    /// For a collection that has just been opened.
    #[inline]
    pub(super) fn renew_budget_for_a_part(&mut self) {
        let is_part = self.frame().nesting == 0
            && self.frame().recursion == 0
            && self.frames.len() <= MAX_SPANS_AROUND_A_PART + 1;
        if is_part && self.budgets < MAX_BUDGETS && self.charged() > self.sampler.profile.budget / 2
        {
            self.budgets += 1;
            self.refund(0);
        }
    }

    /// Whether the least size of a collection that has just been opened goes uncharged.
    #[inline]
    pub(super) fn is_forced_large(&mut self, min: usize) -> bool {
        min > MAX_CHARGED_MIN
            && self.frame().nesting < MAX_UNCHARGED_NESTING
            && self.frame().recursion == 0
    }

    /// Counts a draw that has no script, and returns whether it may be part of a loop or a recursion
    /// that would not end if it were made as usual.
    #[inline]
    pub(super) fn is_runaway(&mut self) -> bool {
        let is_deep = self.frames.len() > MANY_SPANS || self.is_unwinding;
        let frame = self.frame();
        frame.draws += 1;
        (frame.draws > MANY_DRAWS || is_deep)
            && !self.is_frozen()
            && matches!(self.mode, Mode::Random { .. } | Mode::Simplest)
    }

    /// How far along its range such a draw lies, in 2^64 parts, or `None` for the simplest.
    ///
    /// Which alternative is the way out cannot be seen. So choices are fair for long enough to end
    /// whatever fair choices would, and then lean to the first alternative, and then to the last.
    #[cold]
    pub(super) fn way_out(&mut self) -> Option<u64> {
        if self.has_used_up_the_stack() {
            self.abandon(State::TooDeep);
        }
        // A recursion through spans would meet their limit long before it had made so many draws.
        let least = match self.frames.len() {
            _ if !self.is_valid() => 0,
            depth if depth > 3 * MAX_DEPTH / 4 => TO_THE_LAST,
            depth if depth > MAX_DEPTH / 3 => TO_THE_FIRST,
            _ => 0,
        };
        self.runaway_draws = self.runaway_draws.saturating_add(1).max(least);
        self.is_unwinding |= self.runaway_draws >= TO_THE_FIRST && self.frames.len() > MANY_SPANS;
        // A step of shrinking that has outgrown its script by far is of no use, and may not end.
        if self.mode == Mode::Simplest
            && self.runaway_draws > PATIENCE
            && (1..self.record.tokens.len() / 2).contains(&self.script.len())
        {
            self.abandon(State::Skipped);
        }
        let is_patient = !(self.is_random() && self.is_valid());
        let random = &mut self.sampler.random;
        match self.runaway_draws {
            ..=PATIENCE if is_patient => None,
            TO_THE_FIRST..TO_THE_LAST if random.chance(0.75) => Some(0),
            TO_THE_LAST..FAIR_AGAIN if random.chance(0.75) => Some(u64::MAX),
            _ => Some(random.bits()),
        }
    }

    /// A recursion that opens no spans shows only in how far the caller's stack has grown.
    fn has_used_up_the_stack(&mut self) -> bool {
        let marker = 0_u8;
        let here = std::ptr::from_ref(std::hint::black_box(&marker)).addr();
        if self.runaway_draws == 0 {
            self.stack = here;
        }
        // Farther off, it is the stack of another thread or coroutine.
        (MAX_STACK_BYTES..2 * MAX_STACK_BYTES).contains(&self.stack.wrapping_sub(here))
    }
}
