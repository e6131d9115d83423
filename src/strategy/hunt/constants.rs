//! The few values that programs most often single out. Each is tried early, and then with every
//! value of every option, before the next is.

use super::{integers, reals};
use crate::{
    Axis, Result, Value, domain::Range, memory, random::absorb, sort, strategy::coverage::Factor,
};

/// A longer list of categories would keep the later constants waiting.
const MAX_CROSSINGS: usize = 32;

pub(super) struct Constants {
    /// Each with its axis: every axis's first, then every axis's second, and so on.
    list: Vec<(usize, Value)>,
    /// How many tests it takes for a constant to meet every value of every option.
    crossings: u64,
    key: u64,
}

impl Constants {
    pub fn new(axes: &[Axis], wide: &[usize], factors: &[Factor], key: u64) -> Result<Self> {
        let mut ranked: Vec<(usize, usize, Value)> = Vec::new();
        for &axis in wide {
            let start = ranked.len();
            let mut add = |value: Value| {
                let (rank, known) = (ranked.len() - start, &ranked[start..]);
                let is_new = known.iter().all(|(.., other)| other.to_bits() != value.to_bits());
                if is_new { memory::push(&mut ranked, (rank, axis, value)) } else { Ok(()) }
            };
            match axes[axis].range() {
                Range::Integers(range) => integers::constants(range, &mut add)?,
                Range::Reals(range) => reals::constants(range, &mut add)?,
            }
        }
        sort::by_key(&mut ranked, |&(rank, axis, _)| (rank, axis));
        let list = memory::collect(ranked.into_iter().map(|(_, axis, value)| Ok((axis, value))))?;
        let sizes = options(factors).map(|factor| factor.levels.len().min(MAX_CROSSINGS));
        Ok(Self { list, crossings: sizes.max().unwrap_or(0) as u64, key })
    }

    /// How many tests it takes to try each once, and to cross each with the options too.
    pub fn tests(&self) -> [u64; 2] {
        [1, 1 + self.crossings].map(|each| each * self.list.len() as u64)
    }

    /// Makes test number `index` of an ordinary one, and tells `fix` of each axis that it sets.
    pub fn apply(
        &self,
        index: u64,
        factors: &[Factor],
        test: &mut [Value],
        mut fix: impl FnMut(usize),
    ) {
        let [once, all] = self.tests();
        let crossing = (index % all).checked_sub(once);
        let place = crossing.map_or(index % all, |crossing| crossing / self.crossings);
        let (axis, value) = self.list[place as usize];
        if let Some(crossing) = crossing {
            for factor in options(factors) {
                let start = absorb(absorb(self.key, place), factor.levels.start as u64) >> 1;
                let level = (start + crossing) % factor.levels.len() as u64;
                factor.set(factor.levels.start + level as usize, test);
                fix(factor.axis);
            }
        }
        test[axis] = value;
        fix(axis);
    }
}

fn options(factors: &[Factor]) -> impl Iterator<Item = &Factor> {
    factors.iter().filter(|factor| !factor.is_of_interests())
}
