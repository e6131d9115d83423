//! The strategy's tests: values for the axes, and a profile for the draws.

use super::scopes::Scopes;
use crate::{
    Axis, Config, ErrorKind, Generator, Result, Strategy,
    case::{Origin, Plan, Test},
    config::{GeneratorOptions, Shard},
    draws::{Mode, PROFILE_DIMS, Scope, within_window},
    memory,
    random::{Purpose, SplitMix, absorb},
};

/// So many profiles are spread together. Then they start afresh, which bounds their memory.
const PROFILES_TOGETHER: u64 = 4096;

pub(super) struct TestSource {
    axes: Option<Generator>,
    /// What spreads the profiles of a frozen strategy, and what does so for `auto`.
    profiles: Option<Generator>,
    scopes: Scopes,
    /// With drawn inputs: the tests so far, those of other shards included.
    drawn: u64,
}

impl TestSource {
    pub fn new(plan: &Plan) -> Result<Self> {
        let axes = match (plan.has_draws(), plan.axes()) {
            (false, _) => Some(Generator::of_axes(
                plan.parameters(),
                plan.generator,
                plan.strategy,
                plan.seed,
            )?),
            (true, []) => None,
            (true, _) => Some(generator_beside_draws(plan, plan.seed)?),
        };
        Ok(Self { axes, profiles: None, scopes: Scopes::new(plan.seed), drawn: 0 })
    }

    #[inline]
    pub fn next(&mut self, plan: &Plan, test: &mut Test) -> Result<()> {
        test.origin = Origin::Strategy;
        test.script.clear();
        memory::reserve(&mut test.values, plan.axes().len())?;
        if let (Some(axes), false) = (&mut self.axes, plan.has_draws()) {
            return memory::assign(&mut test.values, axes.next_values()?);
        }
        loop {
            let is_ours = self.drawn % u64::from(plan.generator.shard.count)
                == u64::from(plan.generator.shard.index);
            if plan.strategy == Strategy::Auto {
                self.next_of_auto(plan, test)?;
            } else {
                self.next_values(plan, test)?;
                (test.scope, test.mode) = (Scope::Frozen, self.next_frozen_mode(plan)?);
            }
            self.drawn += 1;
            if is_ours {
                return Ok(());
            }
        }
    }

    #[inline]
    fn next_of_auto(&mut self, plan: &Plan, test: &mut Test) -> Result<()> {
        let mut scopes = self.scopes;
        (test.scope, test.mode) = scopes.next();
        if !(self.axes.is_some() && put_axes_in_window(plan, test)?) {
            self.next_values(plan, test)?;
        }
        self.scopes = scopes;
        Ok(())
    }

    /// Beside drawn inputs, axes that are exhausted start again.
    fn next_values(&mut self, plan: &Plan, test: &mut Test) -> Result<()> {
        let Some(axes) = &mut self.axes else { return Ok(()) };
        match axes.next_values() {
            Err(error) if error.kind() == ErrorKind::Exhausted && self.drawn > 0 => {
                *axes = generator_beside_draws(plan, absorb(plan.seed, self.drawn))?;
                memory::assign(&mut test.values, axes.next_values()?)
            }
            values => memory::assign(&mut test.values, values?),
        }
    }

    /// The first test is the simplest there is.
    fn next_frozen_mode(&mut self, plan: &Plan) -> Result<Mode> {
        let Some(number) = self.drawn.checked_sub(1) else { return Ok(Mode::Simplest) };
        let key = absorb(Purpose::Profiles.key(plan.seed), number);
        let profiles = match &mut self.profiles {
            Some(profiles) if !number.is_multiple_of(PROFILES_TOGETHER) => profiles,
            profiles => profiles.insert(generator_of_profiles(plan.strategy, key)?),
        };
        let values = profiles.next_values()?;
        let point = std::array::from_fn(|dim| values[dim].to_bits() as u32);
        Ok(Mode::Random { point, key, seed: absorb(Purpose::Draws.key(plan.seed), number) })
    }
}

/// Gives the axes of a small test the window of its draws. It returns false for any other test, or
/// if the filter rejects that.
fn put_axes_in_window(plan: &Plan, test: &mut Test) -> Result<bool> {
    let (Scope::Small(width), Mode::Random { key, seed, .. }) = (test.scope, test.mode) else {
        return Ok(false);
    };
    let mut random = SplitMix(!seed);
    test.values.clear();
    test.values.extend(plan.axes().iter().map(Axis::range).map(|range| {
        let within =
            range.is_numeric().then(|| within_window(range, width.into(), key, &mut random));
        within.flatten().unwrap_or_else(|| range.along(random.bits()))
    }));
    plan.parameters().accepts(&test.values)
}

/// It makes the tests of every shard, and only as much room as it needs.
fn generator_beside_draws(plan: &Plan, seed: u64) -> Result<Generator> {
    let options = GeneratorOptions {
        shard: Shard::WHOLE,
        capacity: 0,
        fixed_capacity: false,
        ..plan.generator
    };
    Generator::of_axes(plan.parameters(), options, plan.strategy, seed)
}

/// A profile has no special values to hunt for, and no boundary to probe.
fn generator_of_profiles(strategy: Strategy, seed: u64) -> Result<Generator> {
    let mut config = Config::new();
    for _ in 0..PROFILE_DIMS {
        config.add_axis(Axis::uint("profile", 0, u32::MAX.into())?)?;
    }
    config.set_strategy(if strategy == Strategy::Hunt { Strategy::Spread } else { strategy });
    Generator::new(
        config.set_probes(false).set_seed(seed).set_capacity(PROFILES_TOGETHER as usize)?,
    )
}
