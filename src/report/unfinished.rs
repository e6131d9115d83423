//! What is said of a run that has not ended.

use std::fmt::{self, Formatter};

use super::{
    RunState,
    input::{write_cause, write_failed_input, write_input, write_replay},
};
use crate::{
    Case,
    case::{Origin, RecordedInput},
    config::Parameters,
    formats::{notation::quoted, replay},
};

/// How to repeat the run, and the tests in flight.
pub(crate) fn write_unfinished<'a>(
    f: &mut Formatter<'_>,
    run: RunState<'_>,
    cases: impl Iterator<Item = &'a Case>,
    early_failure: Option<(&RecordedInput, &str)>,
) -> fmt::Result {
    write!(f, "vppart checks {} ", quoted(run.plan.name()))?;
    match run.plan.origin_of_only_test() {
        Some(Origin::Replay) => writeln!(f, "on the input in {}", replay::VARIABLE)?,
        _ => writeln!(f, "with VPPART_SEED={}", run.plan.seed)?,
    }
    for case in cases {
        let input = input_of(run.plan.parameters(), case)?;
        writeln!(f, "It was running")?;
        write_input(f, run.plan.parameters(), &input)?;
        write_replay(f, run, &input)?;
    }
    let Some((input, cause)) = early_failure else { return Ok(()) };
    writeln!(f, "Meanwhile a later test failed:")?;
    write_failed_input(f, run.plan.parameters(), input)?;
    write_cause(f, cause)?;
    write_replay(f, run, input)
}

pub(crate) fn write_fuzzed(
    f: &mut Formatter<'_>,
    parameters: &Parameters,
    case: &Case,
    cause: &str,
) -> fmt::Result {
    writeln!(f, "The property failed on the fuzzer's input.")?;
    write_failed_input(f, parameters, &input_of(parameters, case)?)?;
    write_cause(f, cause)?;
    writeln!(
        f,
        "To shrink it, check the property with VPPART_FUZZER_INPUT set to the fuzzer's file."
    )
}

fn input_of(parameters: &Parameters, case: &Case) -> Result<RecordedInput, fmt::Error> {
    let mut input =
        RecordedInput::new(case.values(), &case.drawer.record).map_err(|_| fmt::Error)?;
    input.draws.seal(parameters.declared_inputs()).map_or(Err(fmt::Error), |()| Ok(input))
}
