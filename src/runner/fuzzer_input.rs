//! The test that a fuzzer's bytes stand for.

use std::{fs::File, io::Read};

use super::{
    is_valid,
    test::{Origin, Test},
};
use crate::{
    Config, Result,
    draws::{MAX_TOKENS, split_fuzzer_input},
    error::{bail, error},
};

/// `None` if they are too many, or the filter rejects it.
pub(super) fn test_of(bytes: &[u8], config: &Config) -> Result<Option<Test>> {
    if bytes.len() > MAX_TOKENS {
        return Ok(None);
    }
    let (values, script) = split_fuzzer_input(bytes, config.axes())?;
    Ok(is_valid(config, &values)?.then(|| Test::given(Origin::Fuzzer, values, script)))
}

/// The test in the config's file, if it names one.
pub(super) fn read(config: &Config) -> Result<Option<Test>> {
    let Some(path) = &config.paths.fuzzer_input else { return Ok(None) };
    let mut bytes = Vec::new();
    File::open(path)
        .and_then(|file| file.take(MAX_TOKENS as u64 + 1).read_to_end(&mut bytes))
        .map_err(|cause| error!(System, "cannot read the fuzzer's input {path:?}: {cause}"))?;
    match test_of(&bytes, config)? {
        None if bytes.len() > MAX_TOKENS => {
            bail!(BadData, "the fuzzer's input {path:?} is over {MAX_TOKENS} bytes")
        }
        None => bail!(BadData, "the fuzzer's input {path:?} is one that the filter rejects"),
        test => Ok(test),
    }
}
