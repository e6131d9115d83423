//! The variables that override the code.

use std::{env, ffi::OsString, path::PathBuf, time::Duration};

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

/// For a test whose code gives no timeout.
const DEFAULT_TIMEOUT: Duration = Duration::from_secs(60);

/// What `VPPART_ISOLATION` says.
#[derive(Clone, Copy, Default)]
pub(super) enum IsolationOverride {
    #[default]
    Unset,
    Off,
    On,
    Timeout(Duration),
}

#[derive(Default)]
pub(crate) struct Overrides {
    pub seed: Option<u64>,
    pub tests: Option<u64>,
    pub strategy: Option<Strategy>,
    pub fuzzer_input: Option<PathBuf>,
    pub replay_line: Option<String>,
    pub repeatable: Option<bool>,
    pub(super) isolation: IsolationOverride,
    /// These two are for a property that names none of its own.
    pub failure_folder: Option<PathBuf>,
    pub corpus: Option<PathBuf>,
}

impl Overrides {
    pub fn of_process() -> Result<Self> {
        Self::read(&|variable| env::var_os(variable))
    }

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
            repeatable: read_switch(lookup, "VPPART_REPEATABLE")?,
            isolation: read_isolation(lookup)?,
            failure_folder: read(lookup, "VPPART_FAILURE_FOLDER")?.map(PathBuf::from),
            corpus: read(lookup, "VPPART_CORPUS")?.map(PathBuf::from),
        })
    }

    /// The timeout that holds, given that of the code. `None` means no isolation.
    pub fn isolation(&self, in_code: Option<Duration>) -> Result<Option<Duration>> {
        Ok(match self.isolation {
            IsolationOverride::Unset => in_code,
            IsolationOverride::Off => None,
            _ if !cfg!(unix) => {
                bail!(System, "VPPART_ISOLATION needs fork, which this system lacks")
            }
            IsolationOverride::On => Some(in_code.unwrap_or(DEFAULT_TIMEOUT)),
            IsolationOverride::Timeout(timeout) => Some(timeout),
        })
    }
}

fn read_isolation(lookup: &Lookup<'_>) -> Result<IsolationOverride> {
    let Some(text) = read(lookup, "VPPART_ISOLATION")? else { return Ok(IsolationOverride::Unset) };
    let seconds = text.trim_end_matches(['s', 'S']).trim_end().parse().unwrap_or(0.0);
    Ok(match (switch(&text), Duration::try_from_secs_f64(seconds)) {
        (Some(false), _) => IsolationOverride::Off,
        (Some(true), _) => IsolationOverride::On,
        (None, Ok(timeout)) if !timeout.is_zero() => IsolationOverride::Timeout(timeout),
        _ => bail!(
            InvalidArgument,
            "VPPART_ISOLATION is {:?}; it must be on, off, or a timeout such as 5s or 0.5s",
            excerpt(&text)
        ),
    })
}

fn switch(text: &str) -> Option<bool> {
    let is_any = |words: [&str; 4]| words.iter().any(|word| word.eq_ignore_ascii_case(text));
    let is_on = is_any(["on", "1", "true", "yes"]);
    (is_on || is_any(["off", "0", "false", "no"])).then_some(is_on)
}

fn read_switch(lookup: &Lookup<'_>, variable: &str) -> Result<Option<bool>> {
    let Some(text) = read(lookup, variable)? else { return Ok(None) };
    match switch(&text) {
        None => bail!(InvalidArgument, "{variable} is {:?}; it must be on or off", excerpt(&text)),
        is_on => Ok(is_on),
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
