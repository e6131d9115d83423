//! The options of a domain. In the words of combinatorial testing, each is a **factor**, and its
//! values are **levels**.

use std::ops::Range as Span;

use crate::{
    Axis, Result, Value,
    domain::{IntegerKind, Integers, Range},
    memory, sort,
};

/// A range of more integers is a number, with a few values that matter more than the rest.
pub(crate) const MAX_SMALL_RANGE: u128 = 16;
const MAX_LEVELS_OF_A_FACTOR: usize = 1024;
/// With more levels than this in all, the largest factors are left out.
pub(super) const MAX_LEVELS: usize = 4096;

pub(crate) struct Factor {
    pub axis: usize,
    /// Levels are numbered across all factors.
    pub levels: Span<usize>,
    kind: Kind,
}

enum Kind {
    /// Every value of a category or of a small range.
    Values(Integers),
    /// One bit of a set of flags.
    Flag(u64),
    /// A number's values of interest. In most tests it has none of them.
    Interests(Vec<Value>),
}

impl Factor {
    /// The factors of a domain, the smallest first.
    pub fn all(axes: &[Axis]) -> Result<Vec<Self>> {
        let mut factors = Vec::new();
        for (index, axis) in axes.iter().enumerate() {
            let mut add = |count: usize, kind| match count {
                1..=MAX_LEVELS_OF_A_FACTOR => {
                    memory::push(&mut factors, Self { axis: index, levels: 0..count, kind })
                }
                _ => Ok(()),
            };
            match *axis.range() {
                _ if axis.count() == Some(1) => {}
                Range::Integers(integers) if integers.kind == IntegerKind::Flags => {
                    (0..integers.max.count_ones())
                        .try_for_each(|bit| add(2, Kind::Flag(1 << bit)))?;
                }
                Range::Integers(integers) if is_option(&integers) => {
                    add(integers.count() as usize, Kind::Values(integers))?;
                }
                _ => {
                    let mut values = memory::copy(axis.interests())?;
                    sort::by_key(&mut values, |value| value.to_bits());
                    values.dedup_by_key(|value| value.to_bits());
                    add(values.len(), Kind::Interests(values))?;
                }
            }
        }
        sort::by_key(&mut factors, |factor| {
            let bit = if let Kind::Flag(bit) = factor.kind { bit } else { 0 };
            (factor.levels.len(), factor.axis, bit)
        });
        let mut levels = 0;
        factors.retain_mut(|factor| {
            factor.levels = levels..levels + factor.levels.len();
            levels = factor.levels.end;
            levels <= MAX_LEVELS
        });
        Ok(factors)
    }

    pub fn is_of_interests(&self) -> bool {
        matches!(self.kind, Kind::Interests(_))
    }

    pub fn level_in(&self, test: &[Value]) -> Option<usize> {
        let (value, bits) = (test[self.axis], test[self.axis].to_bits());
        let place = match &self.kind {
            Kind::Values(integers) => integers.rank(value) as usize,
            Kind::Flag(bit) => usize::from(bits & bit != 0),
            Kind::Interests(values) => values.binary_search_by_key(&bits, |v| v.to_bits()).ok()?,
        };
        Some(self.levels.start + place)
    }

    pub fn set(&self, level: usize, test: &mut [Value]) {
        let (value, place) = (&mut test[self.axis], level - self.levels.start);
        *value = match &self.kind {
            Kind::Values(integers) => integers.value(integers.min + place as i128),
            Kind::Flag(bit) => Value::Uint(value.to_bits() & !bit | (bit * place as u64)),
            Kind::Interests(values) => values[place],
        };
    }
}

fn is_option(integers: &Integers) -> bool {
    let ordered = integers.is_ordered();
    integers.count() <= if ordered { MAX_SMALL_RANGE } else { MAX_LEVELS_OF_A_FACTOR as u128 }
}
