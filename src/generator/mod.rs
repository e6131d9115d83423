//! A config, a domain and a strategy behind one handle.

mod saved;

use std::fmt;

use crate::{
    Axis, Config, Result, Strategy, Value,
    config::{GeneratorOptions, MAX_AXES, Parameters, Shard},
    domain::Domain,
    error::{bail, error},
    random::absorb,
    strategy::{Context, Selector, Settings, Space},
};

/// Gives one test after another, each chosen in the light of those before.
///
/// A call that fails writes nothing and does not disturb the sequence.
pub struct Generator {
    seed: u64,
    strategy: Strategy,
    settings: Settings,
    shard: Shard,
    space: Space,
    selector: Box<dyn Selector>,
    /// The test in hand, kept apart from the caller's buffer until it is sure.
    test: Vec<Value>,
    /// The first axis that a double cannot hold.
    too_wide: Option<usize>,
    /// The tests drawn, those of other shards included.
    drawn: u64,
    /// A hash of those tests if there is a filter, by which loading knows that it is the same one.
    digest: u64,
    /// For saving: for each observed test, the tests drawn before it and then its values.
    observed: Vec<u64>,
    /// The tests drawn and observed, and how many there is room for.
    used: usize,
    capacity: usize,
    fixed_capacity: bool,
}

impl Generator {
    /// Starts a sequence. The generator keeps its own copy of what it needs from `config`.
    pub fn new(config: &Config) -> Result<Self> {
        let Config { parameters, generator: options, .. } = config;
        parameters.require_only_axes("a runner, such as that of vppart_runner_new_endless")?;
        let seed = config.seed.map_or_else(|| options.shard.choose_seed(), Ok)?;
        Self::of_axes(parameters, *options, config.strategy.unwrap_or_default(), seed)
    }

    /// It passes over any drawn inputs.
    pub(crate) fn of_axes(
        parameters: &Parameters,
        options: GeneratorOptions,
        strategy: Strategy,
        seed: u64,
    ) -> Result<Self> {
        if parameters.axes.is_empty() {
            bail!(
                InvalidArgument,
                "the number of axes is 0; it must be from 1 to {MAX_AXES}. A property that only draws while it runs still needs one input: see vppart_config_add_input, or `input::just` in Rust"
            );
        }
        let settings = strategy.resolve(options.settings)?;
        let domain = Domain::new(&parameters.axes, settings.metric.wrap_around)?;
        let mut generator = Self {
            seed,
            strategy,
            settings,
            shard: options.shard,
            selector: strategy.build(&Context { domain: &domain, settings: &settings, seed })?,
            test: domain.blank_test()?,
            space: Space::new(domain, parameters.filter.clone(), options.max_attempts, seed),
            too_wide: parameters.axes.iter().position(|axis| !axis.fits_f64()),
            drawn: 0,
            digest: 0,
            observed: Vec::new(),
            used: 0,
            capacity: 0,
            fixed_capacity: options.fixed_capacity,
        };
        generator.reserve(options.capacity, false)?;
        Ok(generator)
    }

    /// The seed, whether it was given or came from the operating system.
    pub fn seed(&self) -> u64 {
        self.seed
    }

    /// The axes: a test has one value for each.
    pub fn axes(&self) -> &[Axis] {
        self.space.domain.axes()
    }

    /// The next test, with exact integers.
    #[inline]
    pub fn next_values(&mut self) -> Result<&[Value]> {
        if self.shard != Shard::WHOLE {
            let (index, count) = (u64::from(self.shard.index), u64::from(self.shard.count));
            self.skip_until(self.drawn + (index + count - self.drawn % count) % count)?;
        }
        self.advance()?;
        Ok(&self.test)
    }

    /// Writes the next test to the start of `out`. It refuses an integer axis that reaches past
    /// ±2^53, which needs [`Generator::next_values`].
    #[inline]
    pub fn next_test(&mut self, out: &mut [f64]) -> Result<()> {
        let len = out.len().min(self.test.len());
        self.fill(&mut out[..len]).map(drop)
    }

    /// Writes as many tests as fit in `out`, one after another, and returns their number.
    ///
    /// If a draw fails after the first, the count falls short and the next call gives the error.
    #[inline]
    pub fn fill(&mut self, out: &mut [f64]) -> Result<usize> {
        self.check_fits_f64("next_values")?;
        self.fill_with(out, Value::to_f64)
    }

    #[inline]
    pub(crate) fn fill_with<T>(
        &mut self,
        mut out: &mut [T],
        convert: impl Fn(Value) -> T,
    ) -> Result<usize> {
        let (len, axes) = (out.len(), self.test.len());
        if len < axes {
            bail!(InvalidArgument, "len is {len}; a test needs room for {axes} values");
        }
        let mut written = 0;
        while let Some(row) = out.split_off_mut(..axes) {
            match self.next_values() {
                Ok(test) => row.iter_mut().zip(test).for_each(|(to, &from)| *to = convert(from)),
                Err(error) if written == 0 => return Err(error),
                Err(_) => break,
            }
            written += 1;
        }
        Ok(written)
    }

    /// Records a test that ran elsewhere, so that later ones keep away from it. Like
    /// [`Generator::next_test`], it refuses very wide integer axes.
    pub fn observe(&mut self, test: &[f64]) -> Result<()> {
        self.check_fits_f64("observe_values")?;
        self.observe_with(test, |_, &value| Value::Real(value))
    }

    /// Like [`Generator::observe`], with exact integers.
    pub fn observe_values(&mut self, test: &[Value]) -> Result<()> {
        self.observe_with(test, |_, &value| value)
    }

    pub(crate) fn observe_with<T>(
        &mut self,
        test: &[T],
        convert: impl Fn(&Axis, &T) -> Value,
    ) -> Result<()> {
        let (len, axes) = (test.len(), self.test.len());
        if len != axes {
            bail!(InvalidArgument, "len is {len}; an observed test has exactly {axes} values");
        }
        let accept = |(axis, value): (&Axis, &T)| axis.accept(convert(axis, value));
        self.axes().iter().zip(test).try_for_each(|pair| accept(pair).map(drop))?;
        self.finish_round()?;
        self.make_room(true)?;
        for (to, pair) in self.test.iter_mut().zip(self.space.domain.axes().iter().zip(test)) {
            *to = accept(pair)?;
        }
        self.selector.observe(&mut self.space, &self.test);
        self.observed.push(self.drawn);
        self.observed.extend(self.test.iter().map(|value| value.to_bits()));
        self.used += 1;
        Ok(())
    }

    /// Draws the other shards' tests of this round, so that all observe at the same point.
    fn finish_round(&mut self) -> Result<()> {
        let count = u64::from(self.shard.count);
        if self.drawn % count <= u64::from(self.shard.index) {
            return Ok(());
        }
        match self.skip_until(self.drawn.next_multiple_of(count)) {
            Err(error) if error.kind() == crate::ErrorKind::Exhausted => Ok(()),
            result => result,
        }
    }

    /// Passes over tests that nobody will see. An adaptive strategy must still choose each.
    fn skip_until(&mut self, drawn: u64) -> Result<()> {
        while self.drawn < drawn {
            if self.space.is_filtered() || self.used == self.capacity {
                self.advance()?;
                continue;
            }
            let most = (drawn - self.drawn).min((self.capacity - self.used) as u64);
            let skipped = self.selector.skip(&mut self.space, most, &mut self.test)?;
            self.drawn += skipped;
            self.used += skipped as usize;
        }
        Ok(())
    }

    #[inline]
    fn advance(&mut self) -> Result<()> {
        if self.used == self.capacity {
            self.make_room(!self.observed.is_empty())?;
        }
        self.selector.next(&mut self.space, &mut self.test)?;
        if self.space.is_filtered() {
            self.digest = self.test.iter().fold(self.digest, |hash, v| absorb(hash, v.to_bits()));
        }
        self.drawn += 1;
        self.used += 1;
        Ok(())
    }

    /// Makes sure of room for one more test.
    fn make_room(&mut self, observing: bool) -> Result<()> {
        if self.used < self.capacity {
            let first_observed = observing && self.observed.is_empty();
            return if first_observed { self.reserve(self.capacity, true) } else { Ok(()) };
        }
        if self.fixed_capacity {
            bail!(Full, "the fixed capacity is used up");
        }
        self.reserve(self.capacity.saturating_mul(2).max(64), observing)
    }

    fn reserve(&mut self, capacity: usize, observing: bool) -> Result<()> {
        self.selector.reserve(&mut self.space, capacity, observing)?;
        if observing {
            let words = (capacity - self.used).saturating_mul(self.test.len() + 1);
            self.observed.try_reserve_exact(words)?;
        }
        self.capacity = capacity;
        Ok(())
    }

    #[inline]
    pub(crate) fn check_fits_f64(&self, instead: &str) -> Result<()> {
        let Some(axis) = self.too_wide else { return Ok(()) };
        Err(error!(
            InvalidArgument,
            "a double cannot hold every value of {}; use vppart_gen_{instead} in C, or {instead}",
            self.axes()[axis]
        ))
    }
}

impl fmt::Debug for Generator {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Generator")
            .field("strategy", &self.strategy)
            .field("seed", &self.seed)
            .field("drawn", &self.drawn)
            .finish_non_exhaustive()
    }
}
