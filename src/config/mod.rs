//! Everything that the user decides before the first test.

mod parameters;
mod run;

use std::sync::Arc;

pub(crate) use parameters::{LATE_INPUT, Parameters, Slot};
pub(crate) use run::{Fork, Paths, RunOptions, copy_name};

use crate::{
    Axis, Forget, Result, Strategy, Value,
    error::{bail, within},
    memory,
    random::os_seed,
    strategy::{Filter, Settings},
};

pub(crate) const MAX_AXES: usize = 1024;
const MAX_CANDIDATES: usize = 4096;
const MAX_LEAF_CAPACITY: usize = 1024;
const MAX_MEMORY: usize = 1 << 30;
const MAX_SHARDS: u32 = 1 << 20;
pub(crate) const MAX_CAPACITY: usize = u32::MAX as usize;
pub(crate) const DEFAULT_CAPACITY: usize = 65_536;

/// One worker's share of a run: every `count`-th test, from number `index`.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) struct Shard {
    pub index: u32,
    pub count: u32,
}

impl Shard {
    pub const WHOLE: Self = Self { index: 0, count: 1 };

    /// A seed for a run that was given none.
    pub fn choose_seed(self) -> Result<u64> {
        if self != Self::WHOLE {
            bail!(InvalidArgument, "shards share one run only if they are given a seed");
        }
        os_seed()
    }
}

/// What a generator needs besides its parameters, its strategy and its seed.
#[derive(Clone, Copy, Debug)]
pub(crate) struct GeneratorOptions {
    pub settings: Settings,
    pub shard: Shard,
    pub max_attempts: u64,
    pub capacity: usize,
    pub fixed_capacity: bool,
}

/// The axes, the strategy and its settings. Only the axes have no default.
///
/// A setter that fails leaves the config as it was. A strategy ignores settings that it has no
/// use for.
#[derive(Clone, Debug)]
pub struct Config {
    pub(crate) parameters: Parameters,
    pub(crate) seed: Option<u64>,
    /// `None` leaves it to the generator or the check.
    pub(crate) strategy: Option<Strategy>,
    pub(crate) generator: GeneratorOptions,
    pub(crate) run: RunOptions,
    pub(crate) paths: Paths,
    pub(crate) former_names: Vec<String>,
    pub(crate) constants: Vec<Vec<u8>>,
    /// The text of each example, or `None` for one whose values the host supplies.
    pub(crate) examples: Vec<Option<String>>,
}

impl Default for Config {
    fn default() -> Self {
        Self::new()
    }
}

impl Config {
    /// A config with no axes yet.
    pub fn new() -> Self {
        Self {
            parameters: Parameters::default(),
            seed: None,
            strategy: None,
            generator: GeneratorOptions {
                settings: Settings::default(),
                shard: Shard::WHOLE,
                max_attempts: 10_000,
                capacity: DEFAULT_CAPACITY,
                fixed_capacity: false,
            },
            run: RunOptions::DEFAULT,
            paths: Paths::default(),
            former_names: Vec::new(),
            constants: Vec::new(),
            examples: Vec::new(),
        }
    }

    /// Adds the next axis, of at most 1,024.
    pub fn add_axis(&mut self, mut axis: Axis) -> Result<&mut Self> {
        within("the number of axes", self.parameters.axes.len() + 1, 1..=MAX_AXES)?;
        if axis.name().is_empty() {
            axis.rename(self.next_axis_name()?);
        }
        memory::push(&mut self.parameters.axes, axis)?;
        Ok(self)
    }

    /// The axes, in order.
    pub fn axes(&self) -> &[Axis] {
        &self.parameters.axes
    }

    /// Fixes the seed. Without one, each generator takes its own from the operating system.
    pub fn set_seed(&mut self, seed: u64) -> &mut Self {
        self.seed = Some(seed);
        self
    }

    /// Chooses the strategy. By default a generator uses [`Strategy::Spread`], and a check
    /// [`Strategy::Auto`]. A check with a seed of your own keeps the tests that it had: those of
    /// `Spread` if release 1.0 had all its inputs, and else of [`Strategy::Hunt`].
    pub fn set_strategy(&mut self, strategy: Strategy) -> &mut Self {
        self.strategy = Some(strategy);
        self
    }

    /// Sets k, the candidates for each test in `vpp` and its relatives: 1 to 4,096, by default 10.
    pub fn set_candidates(&mut self, candidates: usize) -> Result<&mut Self> {
        self.generator.settings.candidates = within("candidates", candidates, 1..=MAX_CANDIDATES)?;
        Ok(self)
    }

    /// Sets ε, the children of a VP-tree's node: 2 to λ + 1, by default 3.
    pub fn set_fanout(&mut self, fanout: usize) -> Result<&mut Self> {
        self.generator.settings.shape.fanout = within("fanout", fanout, 2..=MAX_LEAF_CAPACITY + 1)?;
        Ok(self)
    }

    /// Sets λ, the tests in a VP-tree's leaf: 1 to 1,024, by default 10.
    pub fn set_leaf_capacity(&mut self, tests: usize) -> Result<&mut Self> {
        self.generator.settings.shape.leaf_capacity =
            within("leaf_capacity", tests, 1..=MAX_LEAF_CAPACITY)?;
        Ok(self)
    }

    /// Sets how many executed tests `forgetting` keeps (1 to 2^30), and which it lets go. By
    /// default it keeps the last 100.
    pub fn set_forgetting(&mut self, memory: usize, forget: Forget) -> Result<&mut Self> {
        self.generator.settings.memory = within("memory", memory, 1..=MAX_MEMORY)?;
        self.generator.settings.forget = forget;
        Ok(self)
    }

    /// Measures distances in the axes' own units, not in the unit cube. A log axis is measured
    /// by its natural logarithm, and two categories lie 1 apart.
    pub fn set_raw_distance(&mut self, raw: bool) -> &mut Self {
        self.generator.settings.metric.raw = raw;
        self
    }

    /// Joins the two ends of each axis when measuring, which removes the pull of the boundary.
    /// `spread` always does.
    pub fn set_wrap_around(&mut self, wrap_around: bool) -> &mut Self {
        self.generator.settings.metric.wrap_around = wrap_around;
        self
    }

    /// Switches the probes of boundaries on or off. By default `spread`, `hunt` and `auto` have them.
    pub fn set_probes(&mut self, probes: bool) -> &mut Self {
        self.generator.settings.probes = Some(probes);
        self
    }

    /// Keeps to the tests that `accepts` is true of. It must depend on the test alone.
    pub fn set_filter(
        &mut self,
        accepts: impl Fn(&[Value]) -> bool + Send + Sync + 'static,
    ) -> &mut Self {
        self.parameters.filter = Some(Filter::Closure(Arc::new(accepts)));
        self
    }

    /// Sets how many inputs in a row the filter may reject before a draw fails: by default 10,000.
    pub fn set_max_attempts(&mut self, attempts: u64) -> Result<&mut Self> {
        self.generator.max_attempts = within("max_attempts", attempts, 1..=u64::MAX)?;
        Ok(self)
    }

    /// Makes this worker `index` of `count` (at most 2^20): it takes every `count`-th test of the
    /// run. All workers need the same seed.
    pub fn set_shard(&mut self, index: u32, count: u32) -> Result<&mut Self> {
        let count = within("the number of shards", count, 1..=MAX_SHARDS)?;
        self.generator.shard =
            Shard { index: within("the shard's index", index, 0..=count - 1)?, count };
        Ok(self)
    }

    /// Reserves room for this many tests, by default 65,536, within which drawing makes no heap
    /// call. Observed tests and those of other shards count. It never changes which tests come.
    pub fn set_capacity(&mut self, tests: usize) -> Result<&mut Self> {
        self.generator.capacity = within("capacity", tests, 0..=MAX_CAPACITY)?;
        Ok(self)
    }

    /// Makes a generator fail with [`ErrorKind::Full`](crate::ErrorKind::Full) past its capacity,
    /// where it would double it.
    pub fn set_fixed_capacity(&mut self, fixed: bool) -> &mut Self {
        self.generator.fixed_capacity = fixed;
        self
    }

    /// Leaves the CPU's wider vector instructions unused, to test that the results are the same.
    #[doc(hidden)]
    pub fn set_portable_kernels(&mut self, portable: bool) -> &mut Self {
        self.generator.settings.metric.portable = portable;
        self
    }

    pub(crate) fn next_axis_name(&self) -> Result<String> {
        memory::format(format_args!(
            "x{}",
            self.parameters.axes.len() + self.parameters.drawn.len()
        ))
    }

    pub(crate) fn axis(&self, index: usize) -> Result<&Axis> {
        match self.parameters.axes.get(index) {
            Some(axis) => Ok(axis),
            None => bail!(
                InvalidArgument,
                "there is no axis {index}: {} have been added",
                self.parameters.axes.len()
            ),
        }
    }

    pub(crate) fn axis_mut(&mut self, index: usize) -> Result<&mut Axis> {
        self.axis(index)?;
        Ok(&mut self.parameters.axes[index])
    }

    /// `clone`, with running out of memory as an error.
    pub(crate) fn try_clone(&self) -> Result<Self> {
        let (parameters, paths) = (self.parameters.try_clone()?, self.paths.try_clone()?);
        let former_names = memory::collect(self.former_names.iter().map(memory::string))?;
        let constants = memory::collect(self.constants.iter().map(|bytes| memory::copy(bytes)))?;
        let examples =
            self.examples.iter().map(|text| text.as_ref().map(memory::string).transpose());
        let examples = memory::collect(examples)?;
        Ok(Self { parameters, paths, former_names, constants, examples, ..*self })
    }
}
