//! How often each feature has come, and its *holder*: the smallest input in the pool that has it.

use std::{
    cmp::Reverse,
    collections::{BinaryHeap, binary_heap::PeekMut},
};

use super::{
    features::{Feature, Features, Kind},
    pool::{Entry, Place, Pool, cost_of},
};
use crate::{
    Result,
    case::{ByHash, Origin, Verdict},
    memory,
    random::SplitMix,
    search::guides::PastTest,
};

const MAX_FEATURES: usize = 1 << 18;
const ATTEMPT_SLOTS: usize = 4096;

/// How far the tests have got, for the report.
#[derive(Clone, Copy, Default)]
pub(crate) struct Reach {
    pub branches: u64,
    pub comparisons: u64,
    /// The tests that ran up to and including the last that took a new branch.
    pub last_new_branch: u64,
    /// Whether any test has behaved unlike the first.
    pub has_variety: bool,
}

struct Tally {
    site: u32,
    kind: Kind,
    hits: u32,
    holder: Option<Place>,
    /// The cost of the holder, or `u32::MAX` if there is none.
    cost: u32,
    /// Whether it was the first of its site.
    is_first: bool,
    is_queued: bool,
    is_in_corpus: bool,
}

impl Tally {
    /// How much it has had of tests and edits, for what it is worth. It only rises while the holder stays.
    fn attention(&self, holder: &Entry) -> u64 {
        // A parser has many counts and gaps, which tell little but the length of its input.
        let is_of_strings = holder.numbers.is_empty();
        let weight = match self.kind {
            Kind::Gap if is_of_strings => 32,
            Kind::Gap => 2,
            Kind::Branch if is_of_strings && !self.is_first => 16,
            _ => 1,
        };
        // Hits are damped, or the edits of long inputs that have the feature would starve its holder.
        let hits = u64::from(self.hits / self.hits.isqrt().isqrt().max(1));
        (hits + u64::from(holder.picks)) * weight * holder.handicap()
    }
}

#[derive(Default)]
pub(super) struct Rarity {
    pub reach: Reach,
    numbers: ByHash<u32>,
    tallies: Vec<Tally>,
    sites: ByHash<()>,
    /// The features that have a holder, by the attention that they had when last looked at. Of
    /// equals, the newest is first.
    queue: BinaryHeap<(Reverse<u64>, u32)>,
    /// The features that the latest test is to hold, and its cost.
    claims: Vec<u32>,
    claimants_cost: u32,
    /// How many edits have aimed at the sites of each hash.
    attempts: Vec<u32>,
    /// The first feature of each branch.
    branches: Vec<u32>,
}

impl Rarity {
    pub fn is_empty(&self) -> bool {
        self.tallies.is_empty()
    }

    /// Counts the features of a test, and returns whether any is new.
    pub fn count(
        &mut self,
        features: &Features,
        past: &PastTest,
        random: &mut SplitMix,
    ) -> Result<bool> {
        let (known, cost) = (self.tallies.len(), cost_of(past));
        self.claims.clear();
        self.claimants_cost = cost;
        // Among equals, each is as likely to end up as the holder.
        let luck = (u64::from(u32::MAX) / (1 + (random.bits() >> 32))) as u32;
        for &feature in &features.list {
            let number = match self.numbers.get(&feature.key()) {
                Some(&number) => number,
                None if self.tallies.len() == MAX_FEATURES => continue,
                None => self.add(feature, past.tests)?,
            };
            let tally = &mut self.tallies[number as usize];
            tally.hits = tally.hits.saturating_add(1);
            tally.is_in_corpus |= past.origin == Origin::Corpus;
            if cost < tally.cost || cost == tally.cost && tally.hits <= luck {
                memory::push(&mut self.claims, number)?;
            }
        }
        if past.verdict == Some(Verdict::Failed) {
            self.claims.clear();
        }
        self.reach.has_variety |= known > 0 && self.tallies.len() > known;
        Ok(self.tallies.len() > known)
    }

    #[cold]
    fn add(&mut self, feature: Feature, tests: u64) -> Result<u32> {
        let (Feature { site, kind, .. }, number) = (feature, self.tallies.len() as u32);
        if self.attempts.is_empty() {
            self.attempts = memory::filled(0, ATTEMPT_SLOTS)?;
        }
        self.numbers.try_reserve(1)?;
        self.sites.try_reserve(1)?;
        let is_new_site = self.sites.insert(Feature::equality(site).key(), ()).is_none();
        let (holder, cost) = (None, u32::MAX);
        let tally = Tally {
            site,
            kind,
            hits: 0,
            holder,
            cost,
            is_first: is_new_site,
            is_queued: false,
            is_in_corpus: false,
        };
        memory::push(&mut self.tallies, tally)?;
        self.numbers.insert(feature.key(), number);
        match kind {
            Kind::Branch if is_new_site => {
                memory::push(&mut self.branches, number)?;
                (self.reach.branches, self.reach.last_new_branch) = (self.reach.branches + 1, tests)
            }
            Kind::Equality | Kind::Gap if is_new_site => self.reach.comparisons += 1,
            _ => {}
        }
        Ok(number)
    }

    pub fn has_claims(&self) -> bool {
        !self.claims.is_empty()
    }

    /// Makes the latest test, which is now at `place`, the holder of what it has claimed.
    pub fn grant_claims(&mut self, place: Place, pool: &mut Pool) -> Result<()> {
        memory::assign(&mut pool[place].features, &self.claims)?;
        self.queue.try_reserve(self.claims.len())?;
        for &number in &self.claims {
            let tally = &mut self.tallies[number as usize];
            pool.hold(place);
            if let Some(former) = tally.holder.replace(place) {
                pool.let_go(former);
            }
            tally.cost = self.claimants_cost;
            if !std::mem::replace(&mut tally.is_queued, true) {
                self.queue.push((Reverse(0), number));
            }
        }
        Ok(())
    }

    /// For an entry that has to leave the pool. Its features go to the next tests that have them.
    pub fn release(&mut self, place: Place, entry: &Entry) {
        for &number in &entry.features {
            let tally = &mut self.tallies[number as usize];
            if tally.holder.take_if(|holder| *holder == place).is_some() {
                tally.cost = u32::MAX;
            }
        }
    }

    pub fn is_discovery(&self, place: Place, pool: &Pool) -> bool {
        pool[place].features.iter().map(|&number| &self.tallies[number as usize]).any(|tally| {
            tally.holder == Some(place) && !tally.is_in_corpus && tally.kind != Kind::Gap
        })
    }

    /// The holder and the site of the feature that has had the least attention.
    pub fn rarest(&mut self, pool: &Pool) -> Option<(Place, u32)> {
        loop {
            let mut first = self.queue.peek_mut()?;
            let tally = &mut self.tallies[first.1 as usize];
            let Some(place) = tally.holder else {
                tally.is_queued = false;
                PeekMut::pop(first);
                continue;
            };
            let score = tally.attention(&pool[place]);
            if score <= first.0.0 {
                return Some((place, tally.site));
            }
            first.0 = Reverse(score);
        }
    }

    /// The holder of any branch.
    pub fn any_holder(&self, random: &mut SplitMix) -> Option<Place> {
        let number = *self.branches.get(random.below(self.branches.len().max(1)))?;
        self.tallies[number as usize].holder
    }

    /// How little is to be gained by making the operands at `site` equal once more.
    pub fn staleness(&self, site: u32) -> u64 {
        let number = self.numbers.get(&Feature::equality(site).key());
        let equalities = number.map_or(0, |&number| self.tallies[number as usize].hits);
        let attempts = self.attempts.get(site as usize % ATTEMPT_SLOTS).copied().unwrap_or(0);
        u64::from(equalities) + u64::from(attempts)
    }

    pub fn count_attempt(&mut self, site: u32) {
        if let Some(attempts) = self.attempts.get_mut(site as usize % ATTEMPT_SLOTS) {
            *attempts = attempts.saturating_add(1);
        }
    }
}
