//! What is said of a run that has not ended.

use std::fmt::{self, Formatter};

use super::input::{write_cause, write_input, write_replay};
use crate::{
    Case, Config,
    runner::{
        Run,
        notation::quoted,
        replay,
        test::{Example, Origin},
    },
};

/// How to repeat the run, and the tests in flight.
pub(in crate::runner) fn write_state<'a>(
    f: &mut Formatter<'_>,
    run: &Run,
    cases: impl Iterator<Item = &'a Case>,
    early_failure: Option<(&Example, &str)>,
) -> fmt::Result {
    write!(f, "vppart checks {} ", quoted(&run.name))?;
    match run.search.alone {
        Some(Origin::Replay) => writeln!(f, "on the input in {}", replay::VARIABLE)?,
        _ => writeln!(f, "with VPPART_SEED={}", run.search.seed())?,
    }
    for case in cases {
        let input = input_of(&run.config, case)?;
        writeln!(f, "It was running")?;
        write_input(f, &run.config, &input)?;
        write_replay(f, run, &input)?;
    }
    let Some((example, cause)) = early_failure else { return Ok(()) };
    writeln!(f, "Meanwhile a later test failed:")?;
    write_input(f, &run.config, example)?;
    write_cause(f, cause)?;
    write_replay(f, run, example)
}

pub(in crate::runner) fn write_fuzzed(
    f: &mut Formatter<'_>,
    config: &Config,
    case: &Case,
    cause: &str,
) -> fmt::Result {
    writeln!(f, "The property failed on the fuzzer's input.")?;
    write_input(f, config, &input_of(config, case)?)?;
    write_cause(f, cause)?;
    writeln!(
        f,
        "To shrink it, check the property with VPPART_FUZZER_INPUT set to the fuzzer's file."
    )
}

fn input_of(config: &Config, case: &Case) -> Result<Example, fmt::Error> {
    let mut input = Example::new(case.values(), &case.drawer.record).map_err(|_| fmt::Error)?;
    input.draws.seal(config.drawn.len()).map_or(Err(fmt::Error), |()| Ok(input))
}
