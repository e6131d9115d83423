//! The even half of a hunt: the tests of `spread`, for as long as its memory is within bounds.

use super::{
    ablation::{Part, keeps},
    history::History,
};
use crate::{
    ErrorKind, Result, Strategy, Value, memory,
    metric::padded,
    random::Purpose,
    strategy::{Context, Selector, Space, seen::Fingerprint, sequential, sweep::Sweep},
};

/// `spread` stores at most so many tests, and so many coordinates.
const MAX_TESTS: usize = 1 << 19;
const MAX_COORDINATES: usize = 1 << 22;

/// What follows `spread`, in constant memory.
enum Sequel {
    Sweep(Sweep),
    Sobol(Box<dyn Selector>),
}

pub(super) struct Even {
    spread: Box<dyn Selector>,
    /// The tests that `spread` has drawn or observed, and how many it may.
    stored: usize,
    limit: usize,
    sequel: Sequel,
    /// A test that was drawn, if `holding`, for a turn that then failed.
    held: Vec<Value>,
    fingerprint: Fingerprint,
    holding: bool,
    /// Observed tests reach `spread` only after a turn. So whether a failed turn came before them
    /// makes no difference, and a saved generator need not know.
    observed: Vec<Value>,
}

impl Even {
    pub fn new(context: &Context<'_>) -> Result<Self> {
        let sequel = match context.domain.size() {
            Some(size) => Sequel::Sweep(Sweep::new(size, context.seed)),
            None => {
                let seed = Purpose::Sequel.key(context.seed);
                Sequel::Sobol(sequential::sobol(&Context { seed, ..*context })?)
            }
        };
        Ok(Self {
            spread: if keeps(Part::Tree) { Strategy::Spread } else { Strategy::Sobol }
                .build(context)?,
            stored: 0,
            limit: MAX_TESTS.min(MAX_COORDINATES / padded(context.domain.dims())),
            sequel,
            held: context.domain.blank_test()?,
            fingerprint: Fingerprint::default(),
            holding: false,
            observed: Vec::new(),
        })
    }

    pub fn reserve(&mut self, space: &mut Space, tests: usize, observing: bool) -> Result<()> {
        let most = self.limit.min(most_stored(tests));
        if observing {
            memory::reserve(&mut self.observed, most * self.held.len())?;
        }
        self.spread.reserve(space, most, observing)
    }

    /// Writes a test that has not run. `adjust` may change one of `spread`'s to another such test,
    /// and says whether it might have.
    pub fn next(
        &mut self,
        space: &mut Space,
        history: &History,
        test: &mut [Value],
        adjust: impl FnOnce(&Space, &mut [Value]) -> Result<bool>,
    ) -> Result<Fingerprint> {
        if !self.hold_next(space, history)? {
            match &mut self.sequel {
                Sequel::Sobol(sobol) => sobol.next(space, test),
                Sequel::Sweep(sweep) => sweep.next(space, test, |space, test| {
                    !history.has(Fingerprint::of(&space.domain, test))
                }),
            }?;
            return Ok(Fingerprint::of(&space.domain, test));
        }
        test.copy_from_slice(&self.held);
        let mut fingerprint = self.fingerprint;
        if adjust(space, test)? {
            match Fingerprint::of(&space.domain, test) {
                adjusted if !history.has(adjusted) => fingerprint = adjusted,
                _ => test.copy_from_slice(&self.held),
            }
        }
        self.holding = false;
        for observed in self.observed.chunks(test.len()).take(self.limit - self.stored) {
            self.spread.observe(space, observed);
            self.stored += 1;
        }
        self.observed.clear();
        Ok(fingerprint)
    }

    pub fn observe(&mut self, test: &[Value]) {
        if self.observed.len() < self.limit * test.len() {
            self.observed.extend_from_slice(test);
        }
    }

    /// Takes in hand the next test of `spread` that has not run, unless its time is over.
    fn hold_next(&mut self, space: &mut Space, history: &History) -> Result<bool> {
        loop {
            // A short range of reals is never exhausted, so its repeats cannot all be skipped.
            let may_skip = self.stored + 1 < most_stored(history.len());
            self.holding = self.holding && !(may_skip && history.has(self.fingerprint));
            if self.holding || self.stored == self.limit {
                return Ok(self.holding);
            }
            match self.spread.next(space, &mut self.held) {
                Ok(()) => {
                    (self.holding, self.stored) = (true, self.stored + 1);
                    self.fingerprint = Fingerprint::of(&space.domain, &self.held);
                }
                Err(error) if error.kind() == ErrorKind::Exhausted => self.stored = self.limit,
                Err(error) => return Err(error),
            }
        }
    }
}

/// For each test of a hunt, `spread` stores at most that one, and one that it finds to have run.
fn most_stored(tests: usize) -> usize {
    tests.saturating_add(8).saturating_mul(2)
}
