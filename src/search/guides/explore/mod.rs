//! Tests that go by what the code did: edits of those whose behaviour was rare, or far from all others.
//!
//! | File | Has |
//! |---|---|
//! | `features`, `outputs` | a behaviour as a set of features, and as a point |
//! | `rarity` | how often each feature has come, and the smallest input that has it |
//! | `novelty` | the VP-tree of behaviours |
//! | `pool` | the inputs that are kept as parents |
//! | `dictionary` | the constants that the code compares with |
//! | `editor` | which edits make a test, of those in `numbers`, `strings` and `encoding` |
//! | `secant` | steps that bring the operands of a comparison together |

mod dictionary;
mod editor;
mod encoding;
mod features;
mod novelty;
mod numbers;
mod outputs;
mod pool;
mod rarity;
mod secant;
mod strings;

use dictionary::Dictionary;
use editor::{Editor, Materials};
use features::Features;
use novelty::Novelty;
use pool::{Entry, Pool};
use rarity::Rarity;
pub(crate) use rarity::Reach;
use secant::Secant;

use super::{Admit, Guide, GuideKind, PastTest, Turn, edits::any_mode};
use crate::{
    Result, Strategy,
    case::{MAX_GUIDED_TOKENS, Origin, Plan, RecordedInput, Test, Verdict, most_wanted_tokens},
    draws::{Record, Scope},
    memory,
    random::{Purpose, SplitMix, absorb},
    strategy::{Part, keeps},
};

const MAX_ATTEMPTS: usize = 8;
/// Most faults turn up within so many of the strategy's tests, so those are held up less.
const EARLY_TESTS: u64 = 512;
/// The chances that a waiting step of the secant method is taken, and that a parent is picked for its
/// distance and not for a rare feature.
const FOLLOW_UP_CHANCE: f64 = 0.9;
const DISTANCE_CHANCE: f64 = 0.2;

pub(super) const EXPLORER: GuideKind = GuideKind {
    starts_at: |plan, seen| {
        let is_sample = seen.test.origin == Origin::Corpus;
        plan.strategy == Strategy::Auto
            && (seen.behaviour.is_some() || is_sample || !plan.constants.is_empty())
    },
    needs_draws: |seen| {
        let most = most_wanted_tokens(seen.test.origin, seen.behaviour.is_some());
        (seen.verdict.is_some() && seen.draws.tokens.len() <= most).then_some(true)
    },
    learns_from_behaviour: true,
    least_lag: 8,
    new: |plan| Ok(memory::boxed(Explorer::new(plan)?)?),
};

pub(super) struct Explorer {
    random: SplitMix,
    features: Features,
    rarity: Rarity,
    novelty: Novelty,
    pool: Pool,
    dictionary: Dictionary,
    secant: Secant,
    editor: Editor,
    /// How many tests it has been told of.
    seen: u64,
    next_turn: u64,
}

impl Guide for Explorer {
    fn learn(&mut self, plan: &Plan, past: &mut PastTest) -> Result<()> {
        self.seen += 1;
        let Self { features, rarity, novelty, pool, random, .. } = self;
        if features.read(&past.behaviour)? {
            novelty.forget();
        }
        let is_news = rarity.count(features, past, random)?;
        self.dictionary.learn(&past.behaviour, is_news)?;
        self.secant.learn(plan, past, pool, rarity, random)?;
        if past.verdict == Some(Verdict::Failed) {
            return Ok(());
        }
        let distance = novelty.measure(features, past, self.seen)?;
        let is_plain = past.behaviour.is_empty() && pool.takes_plain(past, self.seen, random);
        if rarity.has_claims() || distance.is_some() || is_plain {
            let place = pool.add(plan, past, random, &mut |place, entry| {
                rarity.release(place, entry);
                novelty.release(place);
            })?;
            rarity.grant_claims(place, pool)?;
            if let Some(distance) = distance {
                novelty.keep(place, distance, pool)?;
            }
            if is_plain {
                pool.keep_plain(place, random)?;
            }
        }
        Ok(())
    }

    fn propose(
        &mut self,
        plan: &Plan,
        _: Turn,
        test: &mut Test,
        admit: &mut Admit<'_>,
    ) -> Result<bool> {
        let is_turn = test.number >= self.next_turn;
        for _ in 0..if is_turn { MAX_ATTEMPTS } else { 0 } {
            if self.make(plan, test)? {
                (test.origin, test.mode) = (Origin::Exploration, any_mode(&mut self.random));
                test.scope = Scope::Small(2 + self.random.below(7) as u8);
                if test.script.len() <= MAX_GUIDED_TOKENS && admit(test)? {
                    self.next_turn = test.number + self.period(test.number);
                    return Ok(true);
                }
            }
        }
        self.secant.forget(test.number);
        Ok(false)
    }
}

impl Explorer {
    fn new(plan: &Plan) -> Result<Self> {
        let key = absorb(Purpose::Exploration.key(plan.seed), plan.generator.shard.index.into());
        Ok(Self {
            random: SplitMix(key),
            features: Features::default(),
            rarity: Rarity::default(),
            novelty: Novelty::new(key)?,
            pool: Pool::default(),
            dictionary: Dictionary::new(&plan.constants)?,
            secant: Secant::default(),
            editor: Editor::default(),
            seen: 0,
            next_turn: 0,
        })
    }

    pub fn reach(&self) -> Reach {
        self.rarity.reach
    }

    /// The inputs with a feature that none from the corpus had.
    pub fn discoveries(&self) -> impl Iterator<Item = Result<RecordedInput>> {
        let places =
            self.pool.places().filter(|&place| self.rarity.is_discovery(place, &self.pool));
        places.map(|place| {
            let Entry { input, labels, .. } = &self.pool[place];
            let mut draws = Record::default();
            (draws.tokens, draws.labels) = (memory::copy(&input.draws)?, memory::string(labels)?);
            Ok(RecordedInput { values: memory::copy(&input.values)?, draws })
        })
    }

    /// It makes one test in so many. Never more than half are its own, which bounds what a misleading
    /// behaviour can cost.
    fn period(&self, number: u64) -> u64 {
        match self.rarity.is_empty() && self.novelty.is_empty() {
            true => 4,
            false if number < EARLY_TESTS => 3,
            false => 2,
        }
    }

    /// Writes the values and the script of `test`, or returns false if it has nothing to try.
    fn make(&mut self, plan: &Plan, test: &mut Test) -> Result<bool> {
        let Self { rarity, novelty, pool, random, dictionary, secant, .. } = self;
        secant.forget(test.number);
        if random.chance(FOLLOW_UP_CHANCE) && secant.follow_up(plan, rarity, test)? {
            return Ok(true);
        }
        let by_distance = random.chance(DISTANCE_CHANCE) || !keeps(Part::Rarest);
        let farthest = by_distance.then(|| novelty.farthest(pool, random)).flatten();
        let rarest =
            (farthest.is_none() && keeps(Part::Rarest)).then(|| rarity.rarest(pool)).flatten();
        let (place, site) =
            (farthest.or(rarest.map(|(place, _)| place)), rarest.map(|(_, site)| site));
        let Some(place) = place.or_else(|| pool.any(random)) else { return Ok(false) };
        pool[place].picks = pool[place].picks.saturating_add(1);
        let donor = rarity.any_holder(random).or_else(|| pool.any(random)).unwrap_or(place);
        let (parent, donor) = (&pool[place], &pool[donor]);
        let materials = Materials { axes: plan.axes(), parent, donor, site, dictionary };
        let changed = self.editor.edit(materials, rarity, random, test)?;
        if let Some(slot) = changed {
            secant.watch(test.number, place, parent, slot)?;
        }
        Ok(true)
    }
}
