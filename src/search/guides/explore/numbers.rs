//! Edits of one number of a test, whether that is on an axis or was drawn.

use super::dictionary::Dictionary;
use crate::{
    Axis, Value,
    coverage::{Comparison, Operands},
    domain::Range,
    draws::{Token, shifted},
    random::SplitMix,
    search::guides::edits::quantile,
    strategy::{Family, ordinary},
};

#[derive(Clone, Copy, PartialEq, PartialOrd)]
pub(super) enum Slot {
    Axis(usize),
    Token(usize),
}

/// The numbers of one input.
pub(super) struct Numbers<'a> {
    pub axes: &'a [Axis],
    pub values: &'a mut [Value],
    pub draws: &'a mut [Token],
}

impl Slot {
    pub fn value(self, values: &[Value], draws: &[Token]) -> Option<Value> {
        match self {
            Self::Axis(index) => values.get(index).copied(),
            Self::Token(place) => {
                draws.get(place).filter(|token| token.tag.has_value()).map(Token::value)
            }
        }
    }

    pub fn range(self, axes: &[Axis], draws: &[Token]) -> Range {
        match self {
            Self::Axis(index) => *axes[index].range(),
            Self::Token(place) => draws[place].range(),
        }
    }
}

impl Numbers<'_> {
    pub fn get(&self, slot: Slot) -> Value {
        slot.value(self.values, self.draws).unwrap_or(Value::Int(0))
    }

    pub fn range(&self, slot: Slot) -> Range {
        slot.range(self.axes, self.draws)
    }

    /// Returns false, and leaves it, if the value is out of range or the same.
    pub fn set(&mut self, slot: Slot, value: Value) -> bool {
        let is_new = |new: &Value| new.to_bits() != self.get(slot).to_bits();
        let Some(value) = self.range(slot).admit(value).filter(is_new) else { return false };
        match slot {
            Slot::Axis(index) => self.values[index] = value,
            Slot::Token(place) => self.draws[place] = self.draws[place].with_bits(value.to_bits()),
        }
        true
    }

    /// A step of any size, and most often a small one.
    pub fn step(&mut self, slot: Slot, random: &mut SplitMix) -> bool {
        let (range, value) = (self.range(slot), self.get(slot));
        if let Some(flags) = range.flags() {
            return self
                .set(slot, Value::Uint(value.to_bits() ^ 1 << random.below(flags as usize)));
        }
        if !range.is_numeric() {
            return self.redraw(slot, random);
        }
        // In a range that is vast, or on a log scale, only the value itself gives a scale.
        let [least, greatest] = range.ends().map(Value::to_f64);
        let own = value.to_f64().abs();
        let reach = if own > 0.0 && random.chance(0.25) { own } else { 64.0 * own.max(16.0) };
        let scale = (greatest / 4.0 - least / 4.0).min(reach);
        let size = match range {
            Range::Reals(_) if random.chance(0.25) => scale * random.log_uniform(1e-6, 0.05),
            Range::Reals(_) => scale * random.log_uniform(0.05, 1.0),
            Range::Integers(_) => random.log_uniform(1.0, 1.0 + scale.max(1.0)).floor(),
        };
        let step = if random.chance(0.5) { size } else { -size };
        self.add(slot, step) || self.add(slot, -step)
    }

    /// An integer moves by the nearest whole step.
    pub fn add(&mut self, slot: Slot, step: f64) -> bool {
        moved(self.get(slot), step).is_some_and(|value| self.set(slot, value))
    }

    pub fn redraw(&mut self, slot: Slot, random: &mut SplitMix) -> bool {
        let (range, quantile) = (&self.range(slot), &mut quantile(random));
        let is_special = range.is_numeric() && random.chance(0.25);
        let value = match is_special {
            true => Family::choose_for_auto(quantile).value(range, quantile),
            false => ordinary(range, quantile),
        };
        self.set(slot, value)
    }

    pub fn copy(&mut self, slot: Slot, from: Slot, random: &mut SplitMix) -> bool {
        let value = shifted(self.get(from), random.pick(&[0, 0, 0, 0, 1, -1]));
        value.is_some_and(|value| self.set(slot, value))
    }

    pub fn put_constant(
        &mut self,
        slot: Slot,
        dictionary: &Dictionary,
        random: &mut SplitMix,
    ) -> bool {
        let constant = dictionary.number(&self.range(slot), random);
        let value = constant.and_then(|constant| shifted(constant, random.pick(&[0, 0, 1, -1])));
        value.is_some_and(|value| self.set(slot, value))
    }

    /// Where one of `slots` is an operand of the comparison, it becomes the other, or its neighbour.
    pub fn put_operand(
        &mut self,
        slots: &[Slot],
        comparison: &Comparison,
        random: &mut SplitMix,
    ) -> bool {
        let (operands, (old, new)) = (comparison.operands, comparison.replacement(random));
        let (start, aside) = (random.below(slots.len()), random.pick(&[0, 0, 0, 0, 1, -1]));
        let mask = u64::MAX >> (64 - 8 * operands.bytes());
        let mut put = |slot: Slot| match (operands, self.get(slot)) {
            (Operands::Reals, value) => {
                let (old, new) = (f64::from_bits(old), f64::from_bits(new));
                let new = [new.next_down(), new, new.next_up()][(aside + 1) as usize];
                let is_it = value.to_f64() == old || f64::from(value.to_f64() as f32) == old;
                is_it && (self.set(slot, Value::Real(new)) || self.add(slot, new - old))
            }
            (_, value) => {
                // The code may have cut a real to an integer.
                let bits = value.to_integer().map_or(value.to_f64() as i64 as u64, |n| n as u64);
                let mut set = |new| shifted(new, aside).is_some_and(|new| self.set(slot, new));
                bits & mask == old
                    && (set(Value::Int(operands.signed(new))) || set(Value::Uint(new)))
            }
        };
        (start..start + slots.len()).any(|place| put(slots[place % slots.len()]))
    }
}

fn moved(value: Value, step: f64) -> Option<Value> {
    let Some(n) = value.to_integer() else { return Some(Value::Real(value.to_f64() + step)) };
    let n = n.checked_add(step.round() as i128)?;
    n.try_into().map(Value::Int).or(n.try_into().map(Value::Uint)).ok()
}
