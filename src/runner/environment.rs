//! The variables that override the code.

use std::{ffi::OsString, path::PathBuf};

use crate::{
    Result, Strategy,
    error::{bail, error},
    formats::{
        notation::{excerpt, whole_number},
        replay,
    },
    memory,
};

/// Gives the value of an environment variable.
pub(crate) type Lookup<'a> = dyn Fn(&str) -> Option<OsString> + 'a;

pub(super) struct Overrides {
    pub seed: Option<u64>,
    pub tests: Option<u64>,
    pub strategy: Option<Strategy>,
    pub fuzzer_input: Option<PathBuf>,
    pub replay_line: Option<String>,
}

impl Overrides {
    pub fn read(lookup: &Lookup<'_>) -> Result<Self> {
        let parse = |name: String| {
            name.parse().map_err(|why| error!(InvalidArgument, "VPPART_STRATEGY: {why}"))
        };
        Ok(Self {
            seed: read_number(lookup, "VPPART_SEED", 0)?,
            tests: read_number(lookup, "VPPART_TESTS", 1)?,
            strategy: read(lookup, "VPPART_STRATEGY")?.map(parse).transpose()?,
            fuzzer_input: read(lookup, "VPPART_FUZZER_INPUT")?.map(PathBuf::from),
            replay_line: read(lookup, replay::VARIABLE)?,
        })
    }
}

/// A variable's text, without what editors and `.env` files leave around it. Empty means unset.
fn read(lookup: &Lookup<'_>, variable: &str) -> Result<Option<String>> {
    let Some(value) = lookup(variable) else { return Ok(None) };
    let Some(text) = value.to_str() else { bail!(InvalidArgument, "{variable} is not UTF-8") };
    let text = text.trim_start_matches('\u{feff}').trim();
    let unquoted = |quote| text.strip_prefix(quote)?.strip_suffix(quote);
    let text = unquoted('"').or_else(|| unquoted('\'')).unwrap_or(text).trim();
    (!text.is_empty()).then(|| memory::string(text)).transpose()
}

fn read_number(lookup: &Lookup<'_>, variable: &str, least: u64) -> Result<Option<u64>> {
    let Some(text) = read(lookup, variable)? else { return Ok(None) };
    match whole_number(&text) {
        Some(number) if number >= least => Ok(Some(number)),
        _ => bail!(
            InvalidArgument,
            "{variable} is {:?}; it must be a whole number from {least} to 2^64 - 1, written like \
             42, 0x2A, 10_000 or 1e4",
            excerpt(&text)
        ),
    }
}
