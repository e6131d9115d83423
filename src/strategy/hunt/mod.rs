//! `hunt`: special tests in turn with the tests of `spread`, and options covered in both.
//!
//! Even spreading finds faults that fill a region. Most faults fill none: they sit at a magnitude,
//! a round number, a relation between inputs or a combination of options.
//!
//! | File | Decides |
//! |---|---|
//! | `special` | the pattern of each special test |
//! | `composition` | which of its axes get special values |
//! | `family`, `values`, `integers`, `reals` | what those values are |
//! | `constants` | the values that come first, and meet every option |
//! | `relations`, `zoom` | special tests whose axes depend on one another |
//! | `points`, `quantile` | how one coordinate of a Sobol point makes all the choices for one value |
//! | `even` | the other half of the tests |
//! | `covering` | the options of all tests |
//! | `history` | whether a test has run |

mod composition;
mod constants;
mod covering;
mod even;
mod family;
mod history;
mod integers;
mod points;
mod quantile;
mod reals;
mod relations;
mod special;
mod values;
mod zoom;

use composition::Intent;
use covering::Covering;
use even::Even;
pub(crate) use family::Family;
use history::History;
pub(crate) use quantile::Quantile;
pub(crate) use relations::Relation;
use special::{Cursor, Special};
pub(crate) use values::ordinary;

use super::{Context, Selector, Space, ablation, coverage::Factor, seen::Fingerprint};
use crate::{
    Result, Value, memory,
    random::{Purpose, absorb},
};

/// After so many special tests in a row are rejected or have run, the turn goes to `spread`.
const MAX_ATTEMPTS: usize = 16;

pub(super) fn build(context: &Context<'_>) -> Result<Box<dyn Selector>> {
    build_with(context, true)
}

/// The same, with what has been added since `hunt` was frozen.
pub(super) fn build_for_auto(context: &Context<'_>) -> Result<Box<dyn Selector>> {
    build_with(context, false)
}

fn build_with(context: &Context<'_>, is_frozen: bool) -> Result<Box<dyn Selector>> {
    let covering = Covering::new(context.domain.axes())?;
    Ok(memory::boxed(Hunt {
        special: Special::new(context, &covering.coverage.factors, is_frozen)?,
        cursor: Cursor::default(),
        even: Even::new(context)?,
        covering,
        history: History::default(),
        key: Purpose::Covering.key(context.seed),
    })?)
}

struct Hunt {
    special: Special,
    cursor: Cursor,
    even: Even,
    covering: Covering,
    history: History,
    key: u64,
}

impl Hunt {
    /// Writes the next test, and returns its fingerprint and whether it is a special one.
    fn draw(
        &mut self,
        cursor: &mut Cursor,
        space: &mut Space,
        test: &mut [Value],
    ) -> Result<(Fingerprint, bool)> {
        let key = absorb(self.key, self.history.drawn);
        if self.special.has_turn(self.history.drawn)
            && self.history.has_room_for_special(&space.domain)
        {
            for _ in 0..MAX_ATTEMPTS {
                self.special.compose(cursor, &space.domain, &self.covering.coverage.factors, test);
                if space.is_valid(test)? {
                    self.cover_special(space, test, key)?;
                    let fingerprint = Fingerprint::of(&space.domain, test);
                    if !self.history.may_have(fingerprint) {
                        return Ok((fingerprint, true));
                    }
                }
            }
        }
        let in_progress = self.covering.coverage.strength_in_progress().is_some();
        let fingerprint = self.even.next(space, &self.history, test, |space, test| {
            self.covering.improve(space, test, |factor| !factor.is_of_interests(), key)?;
            Ok(in_progress)
        })?;
        Ok((fingerprint, false))
    }

    /// Where the covering and a special test both want an axis, they take turns. The covering has
    /// three in four, but only one once it is on to triples in a domain of numbers.
    fn cover_special(&mut self, space: &Space, test: &mut [Value], key: u64) -> Result<()> {
        let in_pairs = self.covering.coverage.strength_in_progress() <= Some(2);
        let covering_leads =
            (self.history.drawn % 8 == 6) != (in_pairs || !self.special.has_wide_axes());
        let free = |factor: &Factor| match self.special.intent(factor.axis) {
            Intent::Fixed => false,
            Intent::None if !factor.is_of_interests() => true,
            _ => covering_leads,
        };
        self.covering.improve(space, test, free, key)
    }
}

impl Selector for Hunt {
    fn reserve(&mut self, space: &mut Space, tests: usize, observing: bool) -> Result<()> {
        self.history.reserve(tests, observing)?;
        self.even.reserve(space, tests, observing)
    }

    fn next(&mut self, space: &mut Space, test: &mut [Value]) -> Result<()> {
        let mut cursor = self.cursor;
        let drawn = self.draw(&mut cursor, space, test);
        let (fingerprint, special) = drawn.inspect_err(|_| self.covering.roll_back())?;
        self.cursor = cursor;
        self.covering.commit(test);
        self.history.record(fingerprint, special);
        Ok(())
    }

    fn observe(&mut self, space: &mut Space, test: &[Value]) {
        self.history.observe(Fingerprint::of(&space.domain, test));
        self.covering.commit(test);
        self.even.observe(test);
    }
}

#[cfg(test)]
mod tests {
    use std::cell::Cell;

    use crate::{Axis, Config, Generator, Result, Strategy, Value, error::bail, strategy::Filter};

    thread_local! {
        static CALLS_TO_FAILURE: Cell<u64> = const { Cell::new(0) };
    }

    fn filter(_: [usize; 2], test: &[Value]) -> Result<bool> {
        if CALLS_TO_FAILURE.replace(CALLS_TO_FAILURE.get().saturating_sub(1)) == 1 {
            bail!(Callback, "it gave up");
        }
        Ok(test[0] != test[1])
    }

    /// A saved generator knows nothing of failed draws, so they must make no difference.
    #[test]
    fn a_draw_that_fails_at_any_point_leaves_no_trace_even_before_an_observed_test() -> Result<()> {
        let mut config = Config::new();
        for count in [3, 3, 3, 3, 40] {
            config.add_axis(Axis::uint("", 0, count - 1)?)?;
        }
        config.set_strategy(Strategy::Hunt).set_seed(1).set_capacity(0)?;
        config.parameters.filter = Some(Filter::Foreign { call: filter, context: [0; 2] });
        let mut failures = 0;
        for calls in 1..1500 {
            let mut generator = Generator::new(&config)?;
            CALLS_TO_FAILURE.set(calls);
            failures += usize::from((0..30).any(|_| generator.next_values().is_err()));
            CALLS_TO_FAILURE.set(0);
            generator.observe_values(&[1, 2, 0, 1, 20].map(Value::Uint))?;
            let mut loaded = Generator::load(&config, &generator.save()?)?;
            for _ in 0..30 {
                assert_eq!(generator.next_values()?, loaded.next_values()?, "after {calls} calls");
            }
        }
        assert!(failures > 500, "{failures}");
        Ok(())
    }
}
