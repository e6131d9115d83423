//! Runs a property: searches for a failure, then repeats, shrinks, explains and reports it.
//!
//! [`Phases`] takes one test after another, and knows nothing of workers. The [`Schedule`] hands out
//! the tests that are likely to come next too, and keeps their outcomes until their turn. So the
//! number of workers changes no report, and a journal is no more than such outcomes on disk.

mod defaults;
mod environment;
mod phases;
mod schedule;
mod start;

use std::{env, fmt, sync::Arc};

pub(crate) use environment::Overrides;
use environment::{IsolationOverride, Lookup};
use phases::Phases;
pub(crate) use schedule::Next;
use schedule::{FOREIGN_CASE, Schedule};

use crate::{
    Axis, Case, Config, Outcome, Report, Result, Value,
    case::{DetailedOutcome, InputsRun, Plan},
    error::bail,
    memory,
    report::{self, console},
};

/// A run of one property, driven by its caller: ask for a test, run it, and tell the outcome.
///
/// [`check`](crate::check) is this loop around a closure.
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
    phases: Phases,
    schedule: Schedule,
    /// The case of `ask` and `tell`, and whether it waits for its outcome.
    case: Case,
    is_asked: bool,
    /// Shared with the cases of `ask_case`, so that no other runner can have its address.
    mark: Option<Arc<()>>,
}

impl Runner {
    /// Starts a run. `name` tells this property's replay lines and past failures from others'.
    ///
    /// `VPPART_SEED`, `VPPART_TESTS`, `VPPART_STRATEGY`, `VPPART_REPEATABLE`, `VPPART_REPLAY` and
    /// `VPPART_FUZZER_INPUT` override `config`, and `VPPART_FAILURE_FOLDER` and `VPPART_CORPUS`
    /// serve one that has no such folder.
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
        // Tests that run in the caller cannot be isolated, whatever the environment says.
        let overrides =
            Overrides { isolation: IsolationOverride::Unset, ..Overrides::read(lookup)? };
        Self::start(config, name, false, &overrides)
    }

    /// A run that is only to give tests.
    pub(crate) fn endless(config: &Config) -> Result<Self> {
        let mut config = config.try_clone()?;
        (config.run, config.paths, config.examples) =
            (config.run.endless(), Default::default(), Vec::new());
        Self::start(&config, "", false, &Overrides::default())
    }

    /// `announce` counts unless the config says otherwise.
    pub(crate) fn start(
        config: &Config,
        name: &str,
        announce: bool,
        overrides: &Overrides,
    ) -> Result<Self> {
        let (plan, journal) = start::plan(config, name, overrides, announce)?;
        let schedule = Schedule::new(&plan, journal);
        let runner = Self {
            phases: Phases::new(plan)?,
            schedule,
            case: Case::new(),
            is_asked: false,
            mark: None,
        };
        if runner.plan().announces_seed {
            console::write(&runner.describe([].into_iter())?);
        }
        Ok(runner)
    }

    /// The axes: a test has one value for each.
    pub fn axes(&self) -> &[Axis] {
        self.plan().axes()
    }

    pub(crate) fn plan(&self) -> &Plan {
        self.phases.plan()
    }

    /// The test to run next, or `None` once the report is ready. Until its outcome is told, it
    /// gives the same test again.
    ///
    /// Too many discards are an error of kind
    /// [`TooManyRejections`](crate::ErrorKind::TooManyRejections).
    pub fn ask(&mut self) -> Result<Option<&[Value]>> {
        if !self.is_asked {
            self.plan().parameters().require_only_axes("vppart_runner_ask_case")?;
            match self.schedule.hand_out(&mut self.phases, &mut self.case)? {
                Next::Test => {
                    self.is_asked = true;
                    self.case.start_trace();
                }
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
        self.record(DetailedOutcome::failed(kind, cause))
    }

    pub(crate) fn record(&mut self, outcome: DetailedOutcome) -> Result<()> {
        if !self.is_asked {
            bail!(InvalidArgument, "no test is waiting for its outcome; ask for one first");
        }
        self.case.finish_trace();
        self.schedule.take_back(&mut self.phases, &mut self.case, outcome)?;
        self.is_asked = false;
        Ok(())
    }

    /// Another test, up to as many in flight as there are [workers](Config::set_workers). It gives
    /// `None` if an outcome has to be told first; with no case in flight, the report is then ready.
    pub fn ask_case(&mut self) -> Result<Option<Case>> {
        let mut case = Case::new();
        case.runner = Some(self.mark.get_or_insert_default().clone());
        Ok((self.lend(&mut case)? == Next::Test).then_some(case))
    }

    /// Gives the outcome of a case. Cases may be told in any order.
    pub fn tell_case(&mut self, mut case: Case, outcome: impl Into<Outcome>) -> Result<()> {
        if case.runner.as_ref().map(Arc::as_ptr) != self.mark.as_ref().map(Arc::as_ptr) {
            bail!(InvalidArgument, "{FOREIGN_CASE}");
        }
        self.take_back(&mut case, outcome.into().into())
    }

    /// Hands out a case for the host's own loop. With one worker, that runs it on this thread.
    #[inline]
    pub(crate) fn lend(&mut self, case: &mut Case) -> Result<Next> {
        let next = self.hand_out(case)?;
        if next == Next::Test && self.plan().workers == 1 {
            case.start_trace();
        }
        Ok(next)
    }

    #[inline]
    pub(crate) fn hand_out(&mut self, case: &mut Case) -> Result<Next> {
        self.schedule.hand_out(&mut self.phases, case)
    }

    #[inline]
    pub(crate) fn take_back(&mut self, case: &mut Case, outcome: DetailedOutcome) -> Result<()> {
        case.finish_trace();
        self.schedule.take_back(&mut self.phases, case, outcome)
    }

    /// The result of the run. Before its end there is one only if a test has failed: a run that is
    /// interrupted while shrinking reports the simplest failure so far.
    pub fn report(&self) -> Result<Report> {
        if !self.phases.is_over() && !self.phases.has_failed() {
            bail!(InvalidArgument, "there is no report yet: the run has neither failed nor ended");
        }
        Report::new(self.phases.state())
    }

    /// For a run that ends in an error: there is no report, but a failure must not be lost.
    pub(crate) fn show_any_failure(&self) {
        if let Ok(report) = self.report() {
            console::write(report.text());
        } else if self.schedule.early_failure().is_some() {
            console::write(&self.describe([].into_iter()).unwrap_or_default());
        }
    }

    /// What it displays as, with these cases in flight too.
    pub(crate) fn describe<'a>(
        &'a self,
        cases: impl Iterator<Item = &'a Case> + Clone,
    ) -> Result<String> {
        let cases = cases.chain(self.is_asked.then_some(&self.case));
        let state = fmt::from_fn(|f| {
            report::write_unfinished(
                f,
                self.phases.state(),
                cases.clone(),
                self.schedule.early_failure(),
            )
        });
        memory::string(state)
    }
}

impl InputsRun for Runner {
    fn has_run(&self, hash: u64) -> bool {
        self.phases.known.has_run(hash)
    }
}

/// What isolation needs, to send tests in batches and to replace a child.
#[cfg(unix)]
impl Runner {
    pub(crate) fn allow_batches_of(&mut self, tests: usize) {
        self.schedule.max_in_flight = self.plan().workers * tests;
    }

    /// For a case that was not run after all.
    pub(crate) fn give_back(&mut self, case: &Case) {
        self.schedule.give_back(case);
    }

    /// Whether there is another test to run.
    pub(crate) fn advance(&mut self) -> Result<bool> {
        self.schedule.advance(&mut self.phases)
    }

    pub(crate) fn is_searching(&self) -> bool {
        self.phases.is_searching()
    }

    pub(crate) fn has_failed(&self) -> bool {
        self.phases.has_failed()
    }

    /// For a child, which adds to its own copy of the known inputs.
    pub(crate) fn plan_and_known_inputs(&mut self) -> (&Plan, &mut crate::case::KnownInputs) {
        self.phases.plan_and_known_inputs()
    }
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
            .field("name", &self.plan().name())
            .field("is_over", &self.phases.is_over())
            .finish_non_exhaustive()
    }
}
