//! The loop that drives a runner with a callback.

use std::{
    env,
    panic::{AssertUnwindSafe, catch_unwind},
};

use super::{Outcome, Report, Runner};
use crate::{Config, Result, Value};

/// Tests `property`, and shrinks and explains its first failure.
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
    check_with(config, name, &mut |test| {
        Ok(catch_unwind(AssertUnwindSafe(|| property(test).into())).unwrap_or_else(|panic| {
            let literal = panic.downcast_ref::<&str>().copied();
            let text = literal.or(panic.downcast_ref::<String>().map(String::as_str));
            Outcome::failed(text.unwrap_or("a panic without a message"))
        }))
    })
}

/// A property that can also give up, which ends the run with its error.
pub(super) type Property<'a> = dyn FnMut(&[Value]) -> Result<Outcome> + 'a;

pub(crate) fn check_with(
    config: &Config,
    name: &str,
    property: &mut Property<'_>,
) -> Result<Report> {
    let mut runner = Runner::start(config, name, &|variable| env::var_os(variable))?;
    #[cfg(unix)]
    if let Some(timeout) = config.run.isolation {
        super::isolation::drive(&mut runner, timeout, property)?;
        return runner.report();
    }
    while let Some(test) = runner.ask()? {
        let outcome = property(test)?;
        runner.tell(outcome)?;
    }
    runner.report()
}
