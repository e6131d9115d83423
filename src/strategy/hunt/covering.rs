//! Sets the options of a test so that it has as many new pairs, or then triples, as can be found.
//!
//! It takes one pending tuple as its target, which makes sure of progress, and then changes one
//! factor at a time for as long as that gains. A target that the filter keeps rejecting is given up.

use super::ablation::{Part, keeps};
use crate::{
    Axis, Result, Value, memory,
    random::{SplitMix, absorb},
    strategy::{
        Space,
        coverage::{Coverage, Factor, Levels, Tuples},
    },
};

const MAX_SWEEPS: usize = 8;
/// How many settings of the other axes are tried with a target that the filter rejects.
const MAX_COMPLETIONS: usize = 200;
const MAX_GIVEN_UP_IN_A_TEST: usize = 32;

/// Up to three levels.
#[derive(Clone, Copy, Default)]
struct Tuple {
    levels: [usize; 3],
    len: usize,
}

impl Tuple {
    fn levels(&self) -> &[usize] {
        &self.levels[..self.len]
    }

    fn with(mut self, level: usize) -> Self {
        self.levels[self.len] = level;
        self.len += 1;
        self
    }
}

pub(super) struct Covering {
    pub coverage: Coverage,
    /// The targets given up for the test in hand. They come back if its draw fails.
    given_up: Vec<Tuple>,
    /// The levels of the test in hand, and for each level of the domain the pending tuples that it
    /// forms with those.
    placed: Vec<usize>,
    gains: Vec<u32>,
    original: Vec<Value>,
}

impl Covering {
    pub fn new(axes: &[Axis]) -> Result<Self> {
        let coverage = Coverage::new(axes)?;
        let (mut given_up, mut placed) = (Vec::new(), Vec::new());
        memory::reserve(&mut given_up, MAX_GIVEN_UP_IN_A_TEST)?;
        memory::reserve(&mut placed, coverage.factors.len())?;
        let levels = coverage.factors.last().map_or(0, |factor| factor.levels.end);
        let gains = memory::filled(0, levels)?;
        let original = memory::collect(axes.iter().map(|axis| Ok(axis.min())))?;
        Ok(Self { coverage, given_up, placed, gains, original })
    }

    /// Changes the factors of a valid test that are `free`. It stays valid.
    pub fn improve(
        &mut self,
        space: &Space,
        test: &mut [Value],
        free: impl Fn(&Factor) -> bool,
        key: u64,
    ) -> Result<()> {
        if self.coverage.strength_in_progress().is_none() || !keeps(Part::Covering) {
            return Ok(());
        }
        let reachable = Levels::from_iter(self.coverage.factors.iter().flat_map(|factor| {
            let fixed = factor.level_in(test).map_or(0..0, |level| level..level + 1);
            if free(factor) { factor.levels.clone() } else { fixed }
        }));
        let mut random = SplitMix(key);
        for index in 0..self.coverage.tables.len() {
            while let Some(target) = neediest(&self.coverage.tables[index], &reachable, &mut random)
            {
                let full = self.given_up.len() == MAX_GIVEN_UP_IN_A_TEST;
                if full || self.place(target, space, test, &mut random)? {
                    return self.climb(index, space, test, free, &mut random);
                }
                self.coverage.tables[index].toggle(target.levels());
                self.given_up.push(target);
            }
        }
        Ok(())
    }

    /// Records a test that will run.
    pub fn commit(&mut self, test: &[Value]) {
        while let Some(tuple) = self.given_up.pop() {
            give_up_extensions(&mut self.coverage.tables, tuple);
        }
        self.coverage.record(test);
    }

    /// Forgets what was learnt since the last commit.
    pub fn roll_back(&mut self) {
        for tuple in self.given_up.drain(..) {
            self.coverage.tables[tuple.len - 1].toggle(tuple.levels());
        }
    }

    /// Gives `test` the levels of `target`, and changes ever more of the rest until it is valid.
    fn place(
        &mut self,
        target: Tuple,
        space: &Space,
        test: &mut [Value],
        random: &mut SplitMix,
    ) -> Result<bool> {
        let (factors, axes) = (&self.coverage.factors, space.domain.axes());
        self.original.copy_from_slice(test);
        for attempt in 0..MAX_COMPLETIONS {
            for _ in 0..(attempt * 4 * factors.len()).div_ceil(MAX_COMPLETIONS).min(attempt) {
                let factor = &factors[random.below(factors.len())];
                if !factor.is_of_interests() {
                    factor.set(factor.levels.start + random.below(factor.levels.len()), test);
                }
            }
            // Numbers are the last to change, since they were chosen with care.
            for (axis, value) in axes.iter().zip(&mut *test) {
                if attempt > MAX_COMPLETIONS / 2 && random.chance(0.5) {
                    *value = axis.range().along(random.bits());
                }
            }
            for &level in target.levels() {
                factors[factors.partition_point(|f| f.levels.end <= level)].set(level, test);
            }
            if space.is_valid(test)? {
                return Ok(true);
            }
            test.copy_from_slice(&self.original);
        }
        Ok(false)
    }

    fn climb(
        &mut self,
        table: usize,
        space: &Space,
        test: &mut [Value],
        free: impl Fn(&Factor) -> bool,
        random: &mut SplitMix,
    ) -> Result<()> {
        let (factors, table) = (&self.coverage.factors, &self.coverage.tables[table]);
        let mut gains = Gains::new(table, &mut self.placed, &mut self.gains);
        factors.iter().filter_map(|factor| factor.level_in(test)).for_each(|l| gains.add(l));
        for _ in 0..MAX_SWEEPS {
            let (before, after) = factors.split_at(random.below(factors.len()));
            let mut changed = false;
            for factor in after.iter().chain(before).filter(|factor| free(factor)) {
                let (old, mut kept) = (factor.level_in(test), test[factor.axis]);
                let mut best = old;
                for level in factor.levels.clone() {
                    if gains.merit(level) > best.map_or((0, u32::MAX), |best| gains.merit(best)) {
                        factor.set(level, test);
                        if space.is_valid(test)? {
                            (best, kept) = (Some(level), test[factor.axis]);
                        }
                    }
                }
                test[factor.axis] = kept;
                if best != old {
                    old.into_iter().for_each(|level| gains.remove(level));
                    best.into_iter().for_each(|level| gains.add(level));
                    changed = true;
                }
            }
            if !changed {
                break;
            }
        }
        Ok(())
    }
}

/// A pending tuple of `reachable` levels, each of which is in as many pending tuples as may be.
fn neediest(table: &Tuples, reachable: &Levels, random: &mut SplitMix) -> Option<Tuple> {
    let key = random.bits();
    (0..table.strength).try_fold(Tuple::default(), |start, _| {
        let mut best = None;
        for level in extensions(table, start, reachable) {
            let need = (table.pending_with[level], absorb(key, level as u64));
            let better = best.is_none_or(|(most, _)| need > most);
            if better && can_complete(table, start.with(level), reachable) {
                best = Some((need, level));
            }
        }
        best.map(|(_, level)| start.with(level))
    })
}

/// The levels that might come next in a pending tuple that begins with `start`.
fn extensions<'a>(
    table: &'a Tuples,
    start: Tuple,
    reachable: &'a Levels,
) -> impl Iterator<Item = usize> + 'a {
    let last = start.len + 1 == table.strength;
    let row = if last { table.row(start.levels()) } else { Levels::ALL.words() };
    reachable
        .among(row)
        .filter(move |level| table.pending_with[*level] > 0 && !start.levels().contains(level))
}

fn can_complete(table: &Tuples, start: Tuple, reachable: &Levels) -> bool {
    start.len == table.strength
        || extensions(table, start, reachable)
            .any(|level| can_complete(table, start.with(level), reachable))
}

/// No valid test has a tuple that holds one which no valid test has.
fn give_up_extensions(tables: &mut [Tuples], tuple: Tuple) {
    let first = |table: &Tuples| Levels::ALL.among(table.row(tuple.levels())).next();
    while let Some(level) = tables.get(tuple.len).and_then(first) {
        let longer = tuple.with(level);
        tables[tuple.len].toggle(longer.levels());
        give_up_extensions(tables, longer);
    }
}

/// For each level, how many pending tuples it forms with the levels that are placed.
struct Gains<'a> {
    table: &'a Tuples,
    placed: &'a mut Vec<usize>,
    counts: &'a mut [u32],
}

impl<'a> Gains<'a> {
    fn new(table: &'a Tuples, placed: &'a mut Vec<usize>, counts: &'a mut [u32]) -> Self {
        placed.clear();
        counts.fill(0);
        if table.strength == 1 {
            counts.copy_from_slice(&table.pending_with);
        }
        Self { table, placed, counts }
    }

    /// Of two levels that gain the same, the one with more left to do is the better.
    fn merit(&self, level: usize) -> (u32, u32) {
        (self.counts[level], self.table.pending_with[level])
    }

    fn add(&mut self, level: usize) {
        if self.table.pending_with[level] > 0 {
            self.count(level, 1);
            self.placed.push(level);
        }
    }

    fn remove(&mut self, level: usize) {
        if let Some(place) = self.placed.iter().position(|&other| other == level) {
            self.placed.swap_remove(place);
            self.count(level, -1);
        }
    }

    fn count(&mut self, level: usize, change: i32) {
        self.table.count_completions(level, self.placed, |last, count| {
            self.counts[last] = self.counts[last].wrapping_add_signed(change * count as i32);
        });
    }
}
