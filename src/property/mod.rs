//! Properties as typed closures.

mod thread_state;

use std::{any::type_name, iter, panic::Location, thread};

pub use thread_state::{assume, feature, label, target};

use crate::{
    Case, Config, Failure, Outcome, Report, Result, Runner,
    case::{DetailedOutcome, InputsRun, Verdict},
    error::bail,
    execute::{Property, check_with},
    input::{CaseReader, Inputs, running::run_with},
    runner::Next,
};

/// [`Config::forall`] with the default settings: the form for a `#[test]`.
///
/// ```should_panic
/// use vppart::{forall, input::any};
///
/// // Panics with a report that has `xs = [0, 1]`.
/// forall(any::<Vec<i32>>("xs"), |xs| assert!(xs.iter().eq(xs.iter().rev())));
/// ```
#[track_caller]
pub fn forall<I: Inputs, O: Into<Outcome>>(inputs: I, property: impl FnMut(I::Values) -> O) {
    Config::new().forall(inputs, property);
}

impl Config {
    /// Like [`Config::check`], and panics once, with the report, unless the property passes. The
    /// property is named after the function that it is written in.
    #[track_caller]
    pub fn forall<I: Inputs, O: Into<Outcome>, F: FnMut(I::Values) -> O>(
        &self,
        inputs: I,
        property: F,
    ) {
        let function = type_name::<F>().trim_end_matches("::{{closure}}");
        // The harness names a thread after its test, which tells apart the callers of one helper.
        let test = thread::current()
            .name()
            .filter(|&name| name != "main" && !function.ends_with(name))
            .map(String::from);
        let name = test.map_or(function.into(), |test| format!("{test} {function}"));
        match self.check(&name, inputs, property) {
            Ok(report) if report.passed() => {}
            Ok(report) => panic!("{}", report.text().trim_end()),
            Err(error) => {
                panic!("the property at {} could not be judged: {error}", Location::caller())
            }
        }
    }

    /// Tests `property` on `inputs`, and shrinks and explains its first failure. The config gives
    /// the settings, and must have no axes of its own.
    ///
    /// It fails by returning `false`, an `Err` or [`Outcome::Failed`], or by panicking. To keep those
    /// panics quiet, the first call wraps the panic hook in one that passes all others on.
    ///
    /// ```
    /// use vppart::{Config, input::text};
    ///
    /// let s = text("s", ..);
    /// let report = Config::new().check("is trimmed", &s, |s| s.trim() == s)?;
    /// assert_eq!(report.failures()[0].values(&s).unwrap(), " ");
    /// # Ok::<(), vppart::Error>(())
    /// ```
    pub fn check<I: Inputs, O: Into<Outcome>>(
        &self,
        name: &str,
        inputs: I,
        mut property: impl FnMut(I::Values) -> O,
    ) -> Result<Report> {
        let call = &mut |case: &mut Case, inputs_run: &dyn InputsRun| {
            Ok(run(&inputs, &mut property, case, inputs_run))
        };
        check_with(&self.with(&inputs)?, name, false, Property::Exclusive(call))
    }

    /// Like [`Config::check`], with a thread for each of the [workers](Config::set_workers).
    pub fn check_parallel<I: Inputs + Sync, O: Into<Outcome>>(
        &self,
        name: &str,
        inputs: I,
        property: impl Fn(I::Values) -> O + Sync,
    ) -> Result<Report> {
        let call = &|case: &mut Case, inputs_run: &dyn InputsRun| {
            Ok(run(&inputs, &property, case, inputs_run))
        };
        check_with(
            &self.with(&inputs)?,
            name,
            false,
            Property::Shared { call, prepare_thread: &|| {} },
        )
    }

    /// The tests that a check would run while they pass. It ends once no new one turns up, or after
    /// an error.
    pub fn tests<I: Inputs>(
        &self,
        inputs: I,
    ) -> Result<impl Iterator<Item = Result<I::Values>> + use<I>> {
        let (mut runner, mut case) = (Some(Runner::endless(&self.with(&inputs)?)?), Case::new());
        Ok(iter::from_fn(move || {
            let next = next_test(runner.as_mut()?, &mut case, &inputs).transpose();
            runner.take_if(|_| !matches!(next, Some(Ok(_))));
            next
        }))
    }

    fn with(&self, inputs: &impl Inputs) -> Result<Self> {
        if !self.axes().is_empty() {
            bail!(InvalidArgument, "a config for typed inputs must have no axes of its own");
        }
        let mut config = self.try_clone()?;
        config.run.allows_redraws = true;
        inputs.add_to(&mut config).map(|()| config)
    }
}

impl Failure {
    /// The simplest input found to fail in this way, given the `inputs` that were checked. There is
    /// none if it was making the input that failed.
    pub fn values<I: Inputs>(&self, inputs: I) -> Option<I::Values> {
        inputs.read(&mut CaseReader::new(&mut self.input.case().ok()??, None))
    }
}

fn run<I: Inputs, O: Into<Outcome>>(
    inputs: &I,
    property: impl FnOnce(I::Values) -> O,
    case: &mut Case,
    inputs_run: &dyn InputsRun,
) -> DetailedOutcome {
    thread_state::run(case, |case| {
        let values = inputs.read(&mut CaseReader::new(case, Some(inputs_run)));
        values.map_or(Outcome::Discarded, |values| run_with(case, || property(values).into()))
    })
}

fn next_test<I: Inputs>(
    runner: &mut Runner,
    case: &mut Case,
    inputs: &I,
) -> Result<Option<I::Values>> {
    while runner.hand_out(case)? == Next::Test {
        let values = inputs.read(&mut CaseReader::new(case, Some(runner)));
        runner.take_back(
            case,
            DetailedOutcome::of(if values.is_some() {
                Verdict::Passed
            } else {
                Verdict::Discarded
            }),
        )?;
        if values.is_some() {
            return Ok(values);
        }
    }
    Ok(None)
}
