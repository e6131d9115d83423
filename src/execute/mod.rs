//! Drives a runner with a callback: in the caller, on threads, or in child processes.

#[cfg(unix)]
#[allow(unsafe_code)]
mod isolation;
#[allow(unsafe_code)]
mod sanitizers;
mod threads;

use std::{
    any::Any,
    fmt,
    panic::{AssertUnwindSafe, catch_unwind},
    time::Duration,
};

pub(crate) use sanitizers::note_undefined_behaviour;
use sanitizers::watch_for_undefined_behaviour;

use crate::{
    Axis, Case, Config, Outcome, Report, Result, Runner, Strategy, Value,
    case::{DetailedOutcome, InputsRun, KnownInputs, Test, Verdict},
    config::{Fork, Parameters},
    error::{bail, panic_message},
    formats::fuzzer_input,
    memory,
    report::{self, console},
    runner::{Next, Overrides},
};

/// Tests `property`, and shrinks and explains its first failure. [`Config::check`] does the same
/// with typed inputs of any kind.
///
/// It fails by returning `false`, an `Err` or [`Outcome::Failed`], or by panicking. An `Err` from
/// `check` itself means that the property could not be judged. [`Runner::new`] tells of `name` and
/// of the environment.
///
/// ```
/// use vppart::{Axis, Config, Value};
///
/// let mut config = Config::new();
/// config.add_axis(Axis::int("n", 0, 10_000)?)?.add_axis(Axis::real("x", 0.0, 1.0)?)?;
///
/// let report = vppart::check(&config, "n is small", |test| test[0].to_f64() < 4242.0)?;
/// assert_eq!(report.input(), Some(&[Value::Int(4242), Value::Real(0.0)][..]));
/// println!("{report}");
/// # Ok::<(), vppart::Error>(())
/// ```
pub fn check<O: Into<Outcome>>(
    config: &Config,
    name: &str,
    mut property: impl FnMut(&[Value]) -> O,
) -> Result<Report> {
    let call = &mut |case: &mut Case, _: &dyn InputsRun| {
        let outcome = catch_unwind(AssertUnwindSafe(|| property(case.values()).into()));
        Ok(outcome.map_or_else(|panic| judge_panic(&*panic, None), DetailedOutcome::from))
    };
    check_with(config, name, false, Property::Exclusive(call))
}

/// The kind of a panic is its place. Where that is not known, it is its message: all of a fixed one,
/// and otherwise the words that open it, before any value can have been put in.
pub(crate) fn judge_panic(panic: &dyn Any, place: Option<&str>) -> DetailedOutcome {
    let text = panic_message(panic);
    if let Some(place) = place {
        return DetailedOutcome::failed(
            format_args!("panic at {place}"),
            format_args!("panicked at {place}:\n{text}"),
        );
    }
    let words =
        text.split(|c: char| !c.is_ascii_alphabetic() && c != ' ').next().unwrap_or_default();
    let opening = words.match_indices(' ').nth(1).map_or(words, |(end, _)| &words[..end]);
    let kind = if panic.is::<&str>() { text } else { opening };
    DetailedOutcome::failed(format_args!("panic: {kind}"), text)
}

/// Runs one test. It can also give up, which ends the run with its error.
pub(crate) type PropertyFn<'a> =
    dyn FnMut(&mut Case, &dyn InputsRun) -> Result<DetailedOutcome> + 'a;
pub(crate) type SharedPropertyFn<'a> =
    dyn Fn(&mut Case, &dyn InputsRun) -> Result<DetailedOutcome> + Sync + 'a;

pub(crate) enum Property<'a> {
    Exclusive(&'a mut PropertyFn<'a>),
    /// Threads may share it. Each calls `prepare_thread` first.
    Shared {
        call: &'a SharedPropertyFn<'a>,
        prepare_thread: &'a (dyn Fn() + Sync),
    },
}

/// `announce` counts unless the config says otherwise.
pub(crate) fn check_with(
    config: &Config,
    name: &str,
    announce: bool,
    property: Property<'_>,
) -> Result<Report> {
    let overrides = Overrides::of_process()?;
    let isolation = overrides.isolation(config.run.isolation)?;
    let uses_threads = config.run.workers > 1 && config.run.isolation.or(isolation).is_none();
    if uses_threads && matches!(property, Property::Exclusive(_)) {
        bail!(
            InvalidArgument,
            "workers need isolation, or a property that threads can share: use `Config::check_parallel`"
        );
    }
    let mut runner = Runner::start(config, name, announce, &overrides)?;
    sanitizers::forget_undefined_behaviour();
    drive(&mut runner, property, uses_threads).inspect_err(|_| runner.show_any_failure())?;
    runner.report()
}

fn drive(runner: &mut Runner, mut property: Property<'_>, uses_threads: bool) -> Result<()> {
    if let (true, Property::Shared { call, prepare_thread }) = (uses_threads, &property) {
        let call = &|case: &mut Case, inputs_run: &dyn InputsRun| watched(call, case, inputs_run);
        return threads::drive(runner, call, *prepare_thread);
    }
    let mut call = |case: &mut Case, inputs_run: &dyn InputsRun| match &mut property {
        Property::Exclusive(call) => watched(call, case, inputs_run),
        Property::Shared { call, .. } => watched(call, case, inputs_run),
    };
    #[cfg(unix)]
    if let Some(isolation) = runner.plan().isolation {
        return isolation::drive(runner, isolation, &mut call);
    }
    let mut case = Case::new();
    while runner.hand_out(&mut case)? == Next::Test {
        let outcome = call(&mut case, runner)?;
        runner.take_back(&mut case, outcome)?;
    }
    Ok(())
}

/// Runs one test, which also fails if a sanitizer reports it.
#[inline]
fn watched(
    call: impl FnOnce(&mut Case, &dyn InputsRun) -> Result<DetailedOutcome>,
    case: &mut Case,
    inputs_run: &dyn InputsRun,
) -> Result<DetailedOutcome> {
    watch_for_undefined_behaviour(|| {
        case.start_trace();
        let returned = call(case, inputs_run);
        case.finish_trace();
        case.or_noted_failure(returned)
    })
}

/// Makes one call in a child process, as the only test of a run that the environment has no say in.
pub(crate) fn once_isolated(
    timeout: Duration,
    fork: Option<Fork>,
    mut call: impl FnMut(),
) -> Result<Report> {
    let mut config = Config::new();
    config
        .add_axis(Axis::int("call", 0, 0)?)?
        .set_strategy(Strategy::Random)
        .set_seed(0)
        .set_capacity(0)?;
    config
        .set_max_tests(1)?
        .set_max_shrink_calls(0)
        .set_announce(false)
        .set_isolation(Some(timeout))?;
    config.run.fork = fork;
    let mut runner = Runner::start(&config, "", false, &Overrides::default())?;
    let call = &mut |_: &mut Case, _: &dyn InputsRun| {
        call();
        Ok(DetailedOutcome::of(Verdict::Passed))
    };
    drive(&mut runner, Property::Exclusive(call), false)?;
    runner.report()
}

/// Runs the one test that a fuzzer's bytes stand for, and writes any failure to standard error.
pub(crate) fn fuzz(
    parameters: &Parameters,
    bytes: &[u8],
    call: impl Fn(&mut Case, &dyn InputsRun) -> Result<DetailedOutcome>,
) -> Result<Verdict> {
    let Some(test) = fuzzer_input::test_of(bytes, parameters)? else {
        return Ok(Verdict::Discarded);
    };
    let mut case = Case::of(Test { draws_late: true, ..test }, parameters.declared_inputs())?;
    let returned = call(&mut case, &KnownInputs::default());
    let returned = case.or_noted_failure(returned)?;
    let outcome = case.conclude(returned)?;
    if outcome.verdict == Verdict::Failed {
        let text = fmt::from_fn(|f| report::write_fuzzed(f, parameters, &case, &outcome.cause));
        console::write(&memory::string(text)?);
    }
    Ok(outcome.verdict)
}
