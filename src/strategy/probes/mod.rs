//! Probes: tests that aim where real faults gather and even spreading rarely goes. They can be
//! mixed into any strategy.

mod special;

use special::Dice;

use super::{Context, Selector, Space};
use crate::{
    Result, Value,
    domain::Domain,
    memory,
    metric::padded,
    random::{Purpose, absorb},
};

/// A probe that keeps being rejected or repeated gives its turn to the strategy.
const MAX_ATTEMPTS: u64 = 16;

/// Mixes probes into `selector`, if they are on or some axis has values of interest.
pub(super) fn mix_into(
    selector: Box<dyn Selector>,
    context: &Context<'_>,
) -> Result<Box<dyn Selector>> {
    let boundaries = context.settings.probes == Some(true);
    let axes = context.domain.axes().iter().enumerate();
    let worth_probing = axes
        .filter(|(_, axis)| !axis.interests().is_empty() || boundaries && axis.count() != Some(1));
    let targets = memory::collect(worth_probing.map(|(number, _)| Ok(number)))?;
    if targets.is_empty() {
        return Ok(selector);
    }
    Ok(memory::boxed(Probing {
        selector,
        targets,
        boundaries,
        key: Purpose::Probes.key(context.seed),
        fractions: memory::filled(0, padded(context.domain.dims()))?,
        tests: 0,
        probes: 0,
    })?)
}

struct Probing {
    selector: Box<dyn Selector>,
    /// The axes that have special values.
    targets: Vec<usize>,
    /// Whether boundaries are special, or only the values of interest.
    boundaries: bool,
    key: u64,
    fractions: Vec<u32>,
    tests: u64,
    probes: u64,
}

impl Probing {
    fn compose(&mut self, domain: &Domain, attempt: u64, test: &mut [Value]) {
        let mut dice = Dice(absorb(absorb(self.key, self.probes), attempt));
        self.fractions.fill_with(|| dice.bits() as u32);
        domain.decode(&self.fractions, dice.bits(), test);
        let focus = self.probes as usize % self.targets.len();
        let share = dice.unit();
        for (turn, &target) in self.targets.iter().enumerate() {
            if turn == focus || dice.unit() < share {
                test[target] = special::value(&domain.axes()[target], self.boundaries, &mut dice);
            }
        }
    }

    fn try_probe(&mut self, space: &mut Space, test: &mut [Value]) -> Result<bool> {
        for attempt in 0..MAX_ATTEMPTS {
            self.compose(&space.domain, attempt, test);
            if space.is_valid(test)? && space.claim(test) {
                return Ok(true);
            }
        }
        Ok(false)
    }
}

impl Selector for Probing {
    fn reserve(&mut self, space: &mut Space, tests: usize, observing: bool) -> Result<()> {
        space.seen.reserve(tests.isqrt() + 1)?;
        self.selector.reserve(space, tests, observing)
    }

    fn next(&mut self, space: &mut Space, test: &mut [Value]) -> Result<()> {
        let due = self.tests >= self.probes * self.probes;
        if !(due && self.try_probe(space, test)?) {
            self.selector.next(space, test)?;
        }
        self.probes += u64::from(due);
        self.tests += 1;
        Ok(())
    }

    fn observe(&mut self, space: &mut Space, test: &[Value]) {
        self.selector.observe(space, test);
    }
}
