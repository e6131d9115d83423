//! Where the property discards most inputs, tests that are edits of those that it did not.
//!
//! By chance only the smallest trees are ordered or balanced. But a small edit of a valid one often
//! is too, so larger and larger ones can be reached. They are pooled by size, or the many small ones
//! would crowd out the few large ones.

use std::mem;

use super::{
    Admit, Guide, GuideKind, PastTest, Turn,
    alternatives::Alternatives,
    edits::{Editor, Parent, any_mode},
};
use crate::{
    Result,
    case::{MAX_WANTED_TOKENS, Origin, Plan, Test, Verdict},
    draws::Scope,
    memory,
    random::{Purpose, SplitMix, absorb},
    strategy::{Part, keeps},
};

/// Each doubling of the size has so many pools.
const POOLS_PER_OCTAVE: u32 = 4;
const MAX_POOLED: usize = 32;
/// A pool has at most so many inputs of one shape.
const MAX_ALIKE: usize = 4;
/// A parent is the rarest of so many.
const ENTRANTS: usize = 8;
const MAX_ATTEMPTS: usize = 8;
/// It takes so many discards to know that they are common.
const MIN_DISCARDS: u64 = 4;
/// A test weighs as at most so many values, or one huge discard would decide.
const MAX_WEIGHT: usize = 64;

pub(super) const VALID_INPUTS: GuideKind = GuideKind {
    starts_at: |plan, seen| {
        seen.verdict == Some(Verdict::Discarded) && plan.learns_from_draws() && keeps(Part::Edits)
    },
    needs_draws: |seen| {
        let len = seen.draws.tokens.len();
        seen.verdict.map(|verdict| verdict == Verdict::Passed && len <= MAX_WANTED_TOKENS)
    },
    learns_from_behaviour: false,
    least_lag: 8,
    new: |plan| {
        let random =
            SplitMix(absorb(Purpose::Edits.key(plan.seed), plan.generator.shard.index.into()));
        Ok(memory::boxed(ValidInputs { random, ..ValidInputs::default() })?)
    },
};

#[derive(Default)]
struct ValidInputs {
    random: SplitMix,
    /// In the order of their sizes. None is empty.
    pools: Vec<(u32, Vec<Parent>)>,
    /// Of the strategy's own tests: the discards, and the values that were in discards and in all.
    discards: u64,
    discarded_values: u64,
    values: u64,
    /// The tokens of the longest valid input that the strategy has made.
    longest: usize,
    alternatives: Alternatives,
    editor: Editor,
}

impl Guide for ValidInputs {
    fn learn(&mut self, _: &Plan, past: &mut PastTest) -> Result<()> {
        if past.origin == Origin::Strategy {
            let (size, is_discard) =
                (past.size.min(MAX_WEIGHT) as u64, past.verdict == Some(Verdict::Discarded));
            self.values += size;
            self.longest = self.longest.max(past.draws.len());
            self.discards += u64::from(is_discard);
            self.discarded_values += size * u64::from(is_discard);
        }
        if past.draws.is_empty() {
            return Ok(());
        }
        self.alternatives.count(&past.draws);
        let class = (past.draws.len() as u64).pow(POOLS_PER_OCTAVE).ilog2();
        let place = self.pools.partition_point(|(other, _)| *other < class);
        let parent = Parent::new(mem::take(&mut past.values), mem::take(&mut past.draws))?;
        match self.pools.get_mut(place).filter(|(other, _)| *other == class) {
            Some((_, pool)) => {
                let mut alike = (0..pool.len()).filter(|&place| pool[place].shape == parent.shape);
                let replaced = match alike.clone().count() >= MAX_ALIKE {
                    true => alike.nth(self.random.below(MAX_ALIKE)),
                    false => (pool.len() == MAX_POOLED).then(|| self.random.below(MAX_POOLED)),
                };
                match replaced {
                    Some(place) => pool[place] = parent,
                    None => memory::push(pool, parent)?,
                }
            }
            None => {
                self.pools.try_reserve(1)?;
                let mut pool = Vec::new();
                memory::push(&mut pool, parent)?;
                self.pools.insert(place, (class, pool));
            }
        }
        Ok(())
    }

    fn propose(
        &mut self,
        plan: &Plan,
        turn: Turn,
        test: &mut Test,
        admit: &mut Admit<'_>,
    ) -> Result<bool> {
        let is_turn = turn.number % 4 < self.turns_in_four() && !self.pools.is_empty();
        for _ in 0..if is_turn { MAX_ATTEMPTS } else { 0 } {
            let Self { pools, random, editor, alternatives, .. } = self;
            // Of several tries, the pool of the largest inputs is taken.
            let pick = |tries: usize, random: &mut SplitMix| {
                let mut place = 0;
                for _ in 0..tries {
                    place = place.max(random.below(pools.len()));
                }
                rarest(&pools[place].1, alternatives, random)
            };
            let parent = pick(1 + random.below(2), random);
            let donor = pick(1, random);
            editor.edit(plan.axes(), parent, donor, random, test)?;
            test.mode = any_mode(random);
            (test.origin, test.scope) = (Origin::Edit, Scope::Small(2 + random.below(7) as u8));
            // Inputs grow slowly, or the tests would all go to a few huge shapes.
            let longest = self.longest.max(48) + (2 * test.number).isqrt() as usize;
            if test.script.len() <= longest.min(MAX_WANTED_TOKENS) && admit(test)? {
                return Ok(true);
            }
        }
        Ok(false)
    }
}

impl ValidInputs {
    /// Discards count by their size: where large inputs are valid too, new ones are the better tests.
    fn turns_in_four(&self) -> u64 {
        match 10 * self.discarded_values / self.values.max(1) {
            _ if self.discards < MIN_DISCARDS => 0,
            8.. => 3,
            6.. => 1,
            _ => 0,
        }
    }
}

/// Of a few inputs of a pool, that with the rarest alternatives.
fn rarest<'a>(
    pool: &'a [Parent],
    alternatives: &Alternatives,
    random: &mut SplitMix,
) -> &'a Parent {
    let (mut rarest, mut most) = (&pool[0], 0);
    for _ in 0..if keeps(Part::Rarity) { ENTRANTS } else { 1 } {
        let entrant = &pool[random.below(pool.len())];
        let rarity = alternatives.rarity(&entrant.draws);
        if rarity >= most {
            (rarest, most) = (entrant, rarity);
        }
    }
    rarest
}
