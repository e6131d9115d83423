//! The combinations of one, two or three levels that no test has had yet.

use super::{Factor, Levels, tally::Tally};
use crate::{Result, memory};

/// A tuple is stored once for each of its levels: as that level's bit in the row of the others.
/// So one row lists all the ways to complete a **prefix**, a tuple that lacks one level.
pub(crate) struct Tuples {
    /// The levels in a tuple.
    pub strength: usize,
    pub total: u64,
    pub pending: u64,
    /// For each level, the pending tuples that it is in.
    pub pending_with: Vec<u32>,
    words: usize,
    rows: Vec<u64>,
}

impl Tuples {
    /// All tuples of `strength` levels, each of another factor.
    pub fn new(factors: &[Factor], strength: usize) -> Result<Self> {
        let levels = factors.last().map_or(0, |factor| factor.levels.end);
        let words = levels.div_ceil(64);
        let rows = count_subsets(levels, strength - 1);
        let rows = memory::filled(0, rows * words)?;
        let total = count_tuples(factors.iter(), strength);
        let pending_with = memory::filled(0, levels)?;
        let mut tuples = Self { strength, total, pending: total, pending_with, words, rows };

        let without = |mut set: Levels, factor: &Factor| {
            factor.levels.clone().for_each(|level| set.remove(level));
            set
        };
        let all = Levels::from_iter(0..levels);
        if strength == 1 {
            tuples.set_row(&[], &all);
        }
        for (index, factor) in factors.iter().enumerate() {
            let others = factors[..index].iter().chain(&factors[index + 1..]);
            let pending = count_tuples(others, strength - 1) as u32;
            tuples.pending_with[factor.levels.clone()].fill(pending);
            let rest = without(all, factor);
            if strength == 2 {
                factor.levels.clone().for_each(|level| tuples.set_row(&[level], &rest));
            }
            for other in factors[..index].iter().filter(|_| strength == 3) {
                let rest = without(rest, other);
                for level in factor.levels.clone() {
                    other.levels.clone().for_each(|low| tuples.set_row(&[low, level], &rest));
                }
            }
        }
        Ok(tuples)
    }

    /// The levels that would complete `prefix` to a pending tuple, one bit each.
    #[inline]
    pub fn row(&self, prefix: &[usize]) -> &[u64] {
        &self.rows[self.start_of(prefix)..][..self.words]
    }

    /// Reports for each level how many pending tuples it forms with `level` and any of `others`.
    pub fn count_completions(
        &self,
        level: usize,
        others: &[usize],
        report: impl FnMut(usize, u32),
    ) {
        let Some(size) = self.strength.checked_sub(2) else { return };
        let mut tally = Tally::new(count_subsets(others.len(), size), self.words, report);
        match size {
            0 => tally.add(self.row(&[level]), Levels::ALL.words()),
            _ => others
                .iter()
                .for_each(|&other| tally.add(self.row(&[level, other]), Levels::ALL.words())),
        }
        tally.finish();
    }

    /// Strikes off every tuple among `levels`, which are of different factors.
    pub fn record(&mut self, levels: &[usize]) {
        let (set, mut struck) = (Levels::from_iter(levels.iter().copied()), 0);
        let (words, prefixes) = (self.words, count_subsets(levels.len(), self.strength - 1));
        let mut tally = Tally::new(prefixes, words, |level, count| {
            self.pending_with[level] -= count;
            struck += u64::from(count);
        });
        for_each_subset(
            levels,
            self.strength - 1,
            #[inline(always)]
            |prefix| {
                let row = &mut self.rows[row_number(prefix) * words..][..words];
                tally.add(row, set.words());
                row.iter_mut().zip(set.words()).for_each(|(word, had)| *word &= !had);
            },
        );
        tally.finish();
        self.pending -= struck / self.strength as u64;
    }

    /// Makes a tuple pending that is not, or the reverse.
    pub fn toggle(&mut self, tuple: &[usize]) {
        let mut change = 0;
        for (place, &level) in tuple.iter().enumerate() {
            let others = [1, 2].map(|step| tuple[(place + step) % tuple.len()]);
            let start = self.start_of(&others[..tuple.len() - 1]);
            let word = &mut self.rows[start + level / 64];
            *word ^= 1 << (level % 64);
            change = if *word >> (level % 64) & 1 == 1 { 1 } else { -1 };
            self.pending_with[level] = self.pending_with[level].wrapping_add_signed(change);
        }
        self.pending = self.pending.wrapping_add_signed(change.into());
    }

    fn set_row(&mut self, prefix: &[usize], levels: &Levels) {
        let start = self.start_of(prefix);
        self.rows[start..][..self.words].copy_from_slice(&levels.words()[..self.words]);
    }

    fn start_of(&self, prefix: &[usize]) -> usize {
        self.words * row_number(prefix)
    }
}

#[inline(always)]
fn row_number(prefix: &[usize]) -> usize {
    match *prefix {
        [level] => level,
        [a, b] => a.max(b) * (a.max(b) - 1) / 2 + a.min(b),
        _ => 0,
    }
}

fn count_subsets(levels: usize, size: usize) -> usize {
    [1, levels, levels * levels.saturating_sub(1) / 2][size]
}

/// Visits each choice of `size` of these levels, for a size of at most 2.
#[inline(always)]
fn for_each_subset(levels: &[usize], size: usize, mut visit: impl FnMut(&[usize])) {
    match size {
        0 => visit(&[]),
        1 => levels.chunks(1).for_each(visit),
        _ => {
            for (place, &level) in levels.iter().enumerate() {
                levels[..place].iter().for_each(|&earlier| visit(&[earlier, level]));
            }
        }
    }
}

fn count_tuples<'a>(factors: impl Iterator<Item = &'a Factor>, strength: usize) -> u64 {
    if strength == 0 {
        return 1;
    }
    let counts = factors.fold([1, 0, 0, 0], |[none, one, two, three], factor| {
        let levels = factor.levels.len() as u64;
        [none, one + levels, two + one * levels, three + two * levels]
    });
    counts[strength]
}
