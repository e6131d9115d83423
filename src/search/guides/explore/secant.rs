//! Steps that bring the operands of a comparison together, where neither is a number of the input.
//!
//! An edit of one number shows how each comparison's gap moves with it. A line through the two
//! points says where a gap would close, and the next test goes there: the secant method.

use std::collections::VecDeque;

use super::{
    numbers::{Numbers, Slot},
    pool::{Entry, Place, Pool},
    rarity::Rarity,
};
use crate::{
    Result, Value,
    case::{Plan, Test},
    coverage::{Comparison, Operands},
    draws::Token,
    memory,
    random::SplitMix,
    search::guides::PastTest,
    strategy::{Part, keeps},
};

const MAX_WAITING: usize = 16;
const MAX_STEPS: u32 = 4;
/// So many comparisons of a test are looked at.
const ENTRANTS: usize = 16;

/// A test in flight that differs from an earlier one in one number.
struct Probe {
    number: u64,
    slot: Slot,
    from: f64,
    earlier: Earlier,
}

enum Earlier {
    Parent {
        place: Place,
        serial: u64,
    },
    /// A test that `steps` have led to, and its gap at the site that they aim at.
    Step {
        site: u32,
        gap: f64,
        steps: u32,
    },
}

/// A test to take a step from.
struct FollowUp {
    values: Vec<Value>,
    draws: Vec<Token>,
    slot: Slot,
    step: f64,
    site: u32,
    gap: f64,
    steps: u32,
}

#[derive(Default)]
pub(super) struct Secant {
    probes: VecDeque<Probe>,
    waiting: Vec<FollowUp>,
}

impl Secant {
    /// The test of that number is `parent` with `slot` changed.
    pub fn watch(&mut self, number: u64, place: Place, parent: &Entry, slot: Slot) -> Result<()> {
        let from = slot.value(&parent.input.values, &parent.input.draws).map(Value::to_f64);
        let Some(from) = from.filter(|_| keeps(Part::Secant) && keeps(Part::Comparisons)) else {
            return Ok(());
        };
        self.probes.try_reserve(1)?;
        let earlier = Earlier::Parent { place, serial: parent.serial };
        self.probes.push_back(Probe { number, slot, from, earlier });
        Ok(())
    }

    /// For a test that was not run after all.
    pub fn forget(&mut self, number: u64) {
        self.probes.pop_back_if(|probe| probe.number == number);
    }

    pub fn learn(
        &mut self,
        plan: &Plan,
        past: &PastTest,
        pool: &Pool,
        rarity: &Rarity,
        random: &mut SplitMix,
    ) -> Result<()> {
        while self.probes.pop_front_if(|probe| probe.number < past.number).is_some() {}
        let probe = self.probes.pop_front_if(|probe| probe.number == past.number);
        let Some(Probe { slot, from, earlier, .. }) = probe else { return Ok(()) };
        let Some(to) = slot.value(&past.values, &past.draws) else { return Ok(()) };
        let (range, now) = (slot.range(plan.axes(), &past.draws), &past.behaviour.comparisons);
        let at = |comparisons: &[Comparison], site| {
            comparisons.iter().find(|other| other.site == site).copied()
        };
        // A real is also brought just short of the other operand, or just past it.
        let aside = if random.chance(0.5) {
            random.pick(&[1.0, -1.0]) * random.log_uniform(1e-3, 0.1)
        } else {
            0.0
        };
        let step_to_close = |comparison: &Comparison, before: f64| {
            let gap = comparison.difference();
            let goal = if comparison.operands == Operands::Reals { aside * gap } else { 0.0 };
            let step = (goal - gap) * (to.to_f64() - from) / (gap - before);
            let [least, greatest] = range.ends().map(Value::to_f64);
            let is_move = to.to_integer().is_none() || step.abs() >= 0.5;
            let is_open =
                !comparison.was_equal && !matches!(comparison.operands, Operands::Switch(_));
            (is_open && is_move && (least..=greatest).contains(&(to.to_f64() + step)))
                .then_some(step)
        };
        let chosen = match earlier {
            Earlier::Step { site, gap, steps } => at(now, site)
                .filter(|now| now.difference().abs() < gap.abs() && steps < MAX_STEPS)
                .and_then(|now| Some((now, step_to_close(&now, gap)?, steps))),
            Earlier::Parent { place, serial }
                if pool[place].serial == serial && range.is_numeric() =>
            {
                let start = random.below(now.len().max(1));
                let (mut freshest, mut entrants) = (None::<(Comparison, f64, u32)>, 0);
                for turn in start..start + now.len() {
                    let entrant = now[turn % now.len()];
                    if entrant.was_equal {
                        continue;
                    }
                    if let Some(before) = at(&pool[place].behaviour.comparisons, entrant.site)
                        && let Some(step) = step_to_close(&entrant, before.difference())
                        && freshest.is_none_or(|(other, ..)| {
                            rarity.staleness(entrant.site) < rarity.staleness(other.site)
                        })
                    {
                        freshest = Some((entrant, step, 0));
                    }
                    entrants += 1;
                    if entrants == ENTRANTS {
                        break;
                    }
                }
                freshest
            }
            Earlier::Parent { .. } => None,
        };
        let Some((comparison, step, steps)) = chosen else { return Ok(()) };
        if self.waiting.len() == MAX_WAITING {
            let stalest =
                (0..MAX_WAITING).max_by_key(|&place| self.waiting[place].staleness(rarity));
            self.waiting.swap_remove(stalest.unwrap_or(0));
        }
        let (values, draws) = (memory::copy(&past.values)?, memory::copy(&past.draws)?);
        let (site, gap) = (comparison.site, comparison.difference());
        memory::push(&mut self.waiting, FollowUp { values, draws, slot, step, site, gap, steps })
    }

    /// Makes `test` the most promising step, if there is one.
    pub fn follow_up(&mut self, plan: &Plan, rarity: &mut Rarity, test: &mut Test) -> Result<bool> {
        let best =
            (0..self.waiting.len()).min_by_key(|&place| self.waiting[place].staleness(rarity));
        // No one site is to have more than a twentieth of the tests.
        let is_fresh = |&best: &usize| self.waiting[best].staleness(rarity) <= 4 + test.number / 20;
        let Some(best) = best.filter(is_fresh) else {
            return Ok(false);
        };
        let FollowUp { values, draws, slot, step, site, gap, steps } =
            self.waiting.swap_remove(best);
        memory::assign(&mut test.values, &values)?;
        memory::assign(&mut test.script, &draws)?;
        let mut numbers =
            Numbers { axes: plan.axes(), values: &mut test.values, draws: &mut test.script };
        let from = numbers.get(slot).to_f64();
        if !numbers.add(slot, step) {
            return Ok(false);
        }
        rarity.count_attempt(site);
        self.probes.try_reserve(1)?;
        let earlier = Earlier::Step { site, gap, steps: steps + 1 };
        self.probes.push_back(Probe { number: test.number, slot, from, earlier });
        Ok(true)
    }
}

impl FollowUp {
    /// One that is under way comes before a new one.
    fn staleness(&self, rarity: &Rarity) -> u64 {
        rarity.staleness(self.site) >> self.steps
    }
}
