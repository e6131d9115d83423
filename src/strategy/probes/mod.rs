//! Probes: tests that go where real faults gather and even spreading rarely does. They can be
//! mixed into any strategy.

mod builder;
mod landmarks;
mod rounding;
mod sequence;

use sequence::{Probe, ProbeSequence};

use super::{Context, Selector, Space};
use crate::{Result, Value, memory};

/// A probe that keeps being rejected or repeated gives its turn to the strategy.
const MAX_ATTEMPTS: u64 = 16;
/// Probes come at the square numbers until they are this many tests apart. So a short run has
/// plenty, and a long one spends 2% of its tests on them.
const MAX_INTERVAL: u64 = 50;

/// Mixes probes into `selector`, if they are on or some axis has values of interest.
pub(super) fn mix_into(
    selector: Box<dyn Selector>,
    context: &Context<'_>,
) -> Result<Box<dyn Selector>> {
    let Some(sequence) = ProbeSequence::new(context)? else { return Ok(selector) };
    Ok(memory::boxed(Probing { selector, sequence, tests: 0, interests: 0, probes: 0, due: 1 })?)
}

struct Probing {
    selector: Box<dyn Selector>,
    sequence: ProbeSequence,
    /// How many tests, first tries of values of interest, and other probes have had their turn.
    tests: u64,
    interests: u64,
    probes: u64,
    /// The test that the next probe is due at.
    due: u64,
}

impl Probing {
    /// Every second test tries a value of interest, until each has been tried.
    fn scheduled(&self) -> Option<Probe> {
        if self.tests % 2 == 1 && self.interests < self.sequence.interests() {
            Some(Probe::Interest(self.interests))
        } else {
            (self.tests >= self.due).then_some(Probe::Numbered(self.probes))
        }
    }

    #[inline(never)]
    fn try_probe(&mut self, probe: Probe, space: &mut Space, test: &mut [Value]) -> Result<bool> {
        for attempt in 0..MAX_ATTEMPTS {
            self.sequence.compose(probe, attempt, &space.domain, test);
            if space.is_valid(test)? && space.claim(test) {
                return Ok(true);
            }
        }
        Ok(false)
    }
}

impl Selector for Probing {
    fn reserve(&mut self, space: &mut Space, tests: usize, observing: bool) -> Result<()> {
        let probes = tests.isqrt() + tests / MAX_INTERVAL as usize + 1;
        space.seen.reserve(tests.min(probes + self.sequence.interests() as usize))?;
        self.selector.reserve(space, tests, observing)
    }

    fn next(&mut self, space: &mut Space, test: &mut [Value]) -> Result<()> {
        let probe = self.scheduled();
        if !probe.map_or(Ok(false), |probe| self.try_probe(probe, space, test))? {
            self.selector.next(space, test)?;
        }
        self.tests += 1;
        match probe {
            Some(Probe::Interest(_)) => self.interests += 1,
            Some(Probe::Numbered(number)) => {
                self.probes += 1;
                self.due += MAX_INTERVAL.min(2 * number + 3);
            }
            None => {}
        }
        Ok(())
    }

    fn skip(&mut self, space: &mut Space, most: u64, scratch: &mut [Value]) -> Result<u64> {
        if self.interests < self.sequence.interests() || self.tests >= self.due {
            return self.next(space, scratch).map(|()| 1);
        }
        let skipped = self.selector.skip(space, most.min(self.due - self.tests), scratch)?;
        self.tests += skipped;
        Ok(skipped)
    }

    fn observe(&mut self, space: &mut Space, test: &[Value]) {
        self.selector.observe(space, test);
    }
}
