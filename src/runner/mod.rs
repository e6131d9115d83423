//! Runs a property: searches for a failure, then repeats, shrinks, explains and reports it.
//!
//! A [`Run`] takes one test after another, and knows nothing of workers. The [`Runner`] around it
//! hands out the tests that are likely to come next too, and keeps their outcomes until the run
//! asks for them. So the number of workers changes no report, and a journal is no more than such
//! outcomes on disk.

mod case;
mod check;
mod console;
mod defaults;
mod diagnosis;
mod environment;
#[allow(unsafe_code)]
mod file_lock;
mod fuzzer_input;
#[cfg(unix)]
#[allow(unsafe_code)]
mod isolation;
mod journal;
mod known;
mod literal;
mod notation;
mod outcome;
mod replay;
mod report;
mod run;
#[allow(unsafe_code)]
mod sanitizers;
mod schedule;
mod search;
mod store;
mod test;
mod threads;
mod trace;
#[allow(unsafe_code)]
mod weak;

use std::{
    env,
    ffi::OsString,
    fmt,
    path::{self, Path, PathBuf},
};

pub use case::Case;
pub(crate) use case::{InputsRun, Notes};
pub use check::check;
pub(crate) use check::{Property, check_with, fuzz, judge_panic};
pub use diagnosis::Extent;
use journal::Journal;
pub use outcome::Outcome;
pub(crate) use outcome::{Judgement, MAX_MESSAGE_BYTES, Verdict, escaped};
pub use report::{Failure, Report};
use run::Run;
pub(crate) use sanitizers::note_undefined_behaviour;
pub(crate) use schedule::Next;
use schedule::Schedule;

use crate::{
    Axis, Config, Result, Value,
    config::copy_name,
    error::{bail, error},
    memory,
};

/// A run of one property, driven by its caller: ask for a test, run it, and tell the outcome.
///
/// [`check`] is this loop around a closure.
///
/// ```
/// use vppart::{Axis, Config, Runner, Value};
///
/// let mut config = Config::new();
/// config.add_axis(Axis::int("n", 0, 10_000)?)?;
///
/// let mut runner = Runner::new(&config, "n is small")?;
/// while let Some(test) = runner.ask()? {
///     let holds = test[0].to_f64() < 4242.0;
///     runner.tell(holds)?;
/// }
/// assert_eq!(runner.report()?.input(), Some(&[Value::Int(4242)][..]));
/// # Ok::<(), vppart::Error>(())
/// ```
pub struct Runner {
    run: Run,
    schedule: Schedule,
    /// The case of `ask` and `tell`, and whether it waits for its outcome.
    case: Case,
    is_asked: bool,
}

/// Gives the value of an environment variable.
type Lookup<'a> = dyn Fn(&str) -> Option<OsString> + 'a;

impl Runner {
    /// Starts a run. `name` tells this property's replay lines and past failures from others'.
    ///
    /// `VPPART_SEED`, `VPPART_TESTS`, `VPPART_STRATEGY`, `VPPART_REPLAY` and `VPPART_FUZZER_INPUT`
    /// override `config`.
    pub fn new(config: &Config, name: &str) -> Result<Self> {
        Self::with_environment(config, name, &|variable| env::var_os(variable))
    }

    /// Like [`Runner::new`], with a stand-in for the environment, to test how it is read.
    #[doc(hidden)]
    pub fn with_environment(config: &Config, name: &str, lookup: &Lookup<'_>) -> Result<Self> {
        if config.run.isolation.is_some() {
            bail!(
                InvalidArgument,
                "isolation needs `check`: with ask and tell, tests run in the caller"
            );
        }
        Self::start(config, name, false, lookup)
    }

    /// A run that is only to give tests.
    pub(crate) fn endless(config: &Config) -> Result<Self> {
        let mut config = config.try_clone()?;
        (config.run, config.paths) = (config.run.endless(), Default::default());
        Self::start(&config, "", false, &|_| None)
    }

    /// `announce` counts unless the config says otherwise.
    fn start(config: &Config, name: &str, announce: bool, lookup: &Lookup<'_>) -> Result<Self> {
        let (name, mut config) = (copy_name(name)?, config.try_clone()?);
        environment::apply(lookup, &mut config)?;
        let replayed = replay::from_environment(lookup, &name, &config)?;
        let is_alone = matches!(replayed, Some(Some(_))) || config.paths.fuzzer_input.is_some();
        let mut journal = if is_alone { None } else { Journal::open(&name, &mut config)? };
        let kept_to_spread = defaults::resolve(&mut config)?;
        let lag = journal.as_mut().map(|journal| journal.begin(&name, &config)).transpose()?;
        let mut run = Run::new(name, config, replayed, lag)?;
        run.kept_to_spread = kept_to_spread;
        let runner = Self {
            schedule: Schedule::new(&run.config, journal),
            run,
            case: Case::new(),
            is_asked: false,
        };
        if runner.run.config.run.announce.unwrap_or(announce) {
            console::write(&runner.describe([].into_iter())?);
        }
        Ok(runner)
    }

    /// The axes: a test has one value for each.
    pub fn axes(&self) -> &[Axis] {
        self.run.config.axes()
    }

    pub(crate) fn seed(&self) -> u64 {
        self.run.search.seed()
    }

    /// The test to run next, or `None` once the report is ready. Until its outcome is told, it
    /// gives the same test again.
    ///
    /// Too many discards are an error of kind
    /// [`TooManyRejections`](crate::ErrorKind::TooManyRejections).
    pub fn ask(&mut self) -> Result<Option<&[Value]>> {
        if !self.is_asked {
            self.run.config.require_only_axes("vppart_runner_ask_case")?;
            match self.schedule.hand_out(&mut self.run, &mut self.case)? {
                Next::Test => self.is_asked = true,
                Next::Wait => bail!(Full, "the outcome of a case in flight has to be told first"),
                Next::Over => return Ok(None),
            }
        }
        Ok(Some(self.case.values()))
    }

    /// Gives the outcome of the test that [`Runner::ask`] returned.
    pub fn tell(&mut self, outcome: impl Into<Outcome>) -> Result<()> {
        self.record(outcome.into().into())
    }

    /// Like telling [`Outcome::Failed`], with what all failures of the same bug share, such as an
    /// error's type and place. Shrinking keeps to one `kind`, and reports the others beside it.
    pub fn tell_failure(&mut self, kind: &str, cause: &str) -> Result<()> {
        self.record(Judgement::failed(kind, cause))
    }

    pub(crate) fn record(&mut self, judgement: Judgement) -> Result<()> {
        if !self.is_asked {
            bail!(InvalidArgument, "no test is waiting for its outcome; ask for one first");
        }
        self.schedule.take_back(&mut self.run, &mut self.case, judgement)?;
        self.is_asked = false;
        Ok(())
    }

    /// Another test, up to as many in flight as there are [workers](Config::set_workers). It gives
    /// `None` if an outcome has to be told first; with no case in flight, the report is then ready.
    pub fn ask_case(&mut self) -> Result<Option<Case>> {
        let mut case = Case::new();
        Ok((self.hand_out(&mut case)? == Next::Test).then_some(case))
    }

    /// Gives the outcome of a case. Cases may be told in any order.
    pub fn tell_case(&mut self, mut case: Case, outcome: impl Into<Outcome>) -> Result<()> {
        self.take_back(&mut case, outcome.into().into())
    }

    #[inline]
    pub(crate) fn hand_out(&mut self, case: &mut Case) -> Result<Next> {
        self.schedule.hand_out(&mut self.run, case)
    }

    #[inline]
    pub(crate) fn take_back(&mut self, case: &mut Case, judgement: Judgement) -> Result<()> {
        self.schedule.take_back(&mut self.run, case, judgement)
    }

    /// The result of the run. Before its end there is one only if a test has failed: a run that is
    /// interrupted while shrinking reports the simplest failure so far.
    pub fn report(&self) -> Result<Report> {
        if !self.run.is_over() && self.run.diagnosis.is_none() {
            bail!(InvalidArgument, "there is no report yet: the run has neither failed nor ended");
        }
        Report::new(&self.run)
    }

    /// What it displays as, with these cases in flight too.
    pub(crate) fn describe<'a>(
        &'a self,
        cases: impl Iterator<Item = &'a Case> + Clone,
    ) -> Result<String> {
        let cases = cases.chain(self.is_asked.then_some(&self.case));
        let state = fmt::from_fn(|f| {
            report::write_state(f, &self.run, cases.clone(), self.schedule.early_failure())
        });
        memory::string(state)
    }
}

impl InputsRun for Runner {
    fn has_run(&self, hash: u64) -> bool {
        self.run.known.has_run(hash)
    }
}

/// Whether the filter, if there is one, accepts `test`.
fn is_valid(config: &Config, test: &[Value]) -> Result<bool> {
    config
        .filter
        .as_ref()
        .filter(|_| !test.is_empty())
        .map_or(Ok(true), |filter| filter.accepts(test))
}

/// A property may change directory.
fn absolute(path: &Path) -> Result<PathBuf> {
    // The standard library would abort if there were no memory for its copy.
    if path.is_absolute() {
        return memory::path(path);
    }
    path::absolute(path).map_err(|cause| error!(System, "cannot find {path:?}: {cause}"))
}

/// Says in whole lines how to repeat the run, and the test whose outcome it is waiting for if there
/// is one: what to show when a run is interrupted.
impl fmt::Display for Runner {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&self.describe([].into_iter()).map_err(|_| fmt::Error)?)
    }
}

impl fmt::Debug for Runner {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Runner")
            .field("name", &self.run.name)
            .field("is_over", &self.run.is_over())
            .finish_non_exhaustive()
    }
}
