//! The strategy's tests: values for the axes, and a profile for the draws.

use crate::{
    Axis, Config, ErrorKind, Generator, Result, Strategy,
    config::Shard,
    draws::{Mode, PROFILE_DIMS},
    error::bail,
    memory,
    random::{Purpose, absorb},
    runner::test::{Origin, Test},
};

/// So many profiles are spread together. Then they start afresh, which bounds their memory.
const PROFILES_TOGETHER: u64 = 4096;

pub(super) struct TestSource {
    pub seed: u64,
    pub strategy: Strategy,
    axes: Option<Generator>,
    profiles: Option<Generator>,
    /// With drawn inputs: the tests so far, those of other shards included.
    drawn: u64,
}

impl TestSource {
    pub fn new(config: &Config) -> Result<Self> {
        let strategy = config.strategy.unwrap_or_default();
        if !config.has_draws() {
            let axes = Generator::new(config)?;
            return Ok(Self {
                seed: axes.seed(),
                strategy,
                axes: Some(axes),
                profiles: None,
                drawn: 0,
            });
        }
        let Some(seed) = config.seed else {
            bail!(InvalidArgument, "shards share one run only if they are given a seed")
        };
        let axes =
            (!config.axes().is_empty()).then(|| generator_of_axes(config, seed)).transpose()?;
        Ok(Self { seed, strategy, axes, profiles: None, drawn: 0 })
    }

    #[inline]
    pub fn next(&mut self, config: &Config, test: &mut Test) -> Result<()> {
        test.origin = Origin::Strategy;
        test.script.clear();
        memory::reserve(&mut test.values, config.axes().len())?;
        if let (Some(axes), false) = (&mut self.axes, config.has_draws()) {
            return memory::assign(&mut test.values, axes.next_values()?);
        }
        loop {
            let is_ours =
                self.drawn % u64::from(config.shard.count) == u64::from(config.shard.index);
            self.next_values(config, test)?;
            test.mode = self.next_mode()?;
            self.drawn += 1;
            if is_ours {
                return Ok(());
            }
        }
    }

    /// Beside drawn inputs, axes that are exhausted start again.
    fn next_values(&mut self, config: &Config, test: &mut Test) -> Result<()> {
        let Some(axes) = &mut self.axes else { return Ok(()) };
        match axes.next_values() {
            Err(error) if error.kind() == ErrorKind::Exhausted && self.drawn > 0 => {
                *axes = generator_of_axes(config, absorb(self.seed, self.drawn))?;
                memory::assign(&mut test.values, axes.next_values()?)
            }
            values => memory::assign(&mut test.values, values?),
        }
    }

    /// The first test is the simplest there is.
    fn next_mode(&mut self) -> Result<Mode> {
        let Some(number) = self.drawn.checked_sub(1) else { return Ok(Mode::Simplest) };
        let key = absorb(Purpose::Profiles.key(self.seed), number);
        let profiles = match &mut self.profiles {
            Some(profiles) if !number.is_multiple_of(PROFILES_TOGETHER) => profiles,
            profiles => profiles.insert(generator_of_profiles(self.strategy, key)?),
        };
        let values = profiles.next_values()?;
        let point = std::array::from_fn(|dim| values[dim].to_bits() as u32);
        Ok(Mode::Random { point, key, seed: absorb(Purpose::Draws.key(self.seed), number) })
    }
}

fn generator_of_axes(config: &Config, seed: u64) -> Result<Generator> {
    let mut config = config.try_clone()?;
    (config.shard, config.capacity, config.fixed_capacity) = (Shard::WHOLE, 0, false);
    Generator::of_axes(config.set_seed(seed))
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
