//! The test that a fuzzer's bytes stand for.

use std::{fs::File, io::Read, path::Path};

use crate::{
    Result,
    case::{Origin, Test},
    config::Parameters,
    draws::{MAX_TOKENS, split_fuzzer_input},
    error::{bail, error},
};

/// `None` if they are too many, or the filter rejects it.
pub(crate) fn test_of(bytes: &[u8], parameters: &Parameters) -> Result<Option<Test>> {
    if bytes.len() > MAX_TOKENS {
        return Ok(None);
    }
    let (values, script) = split_fuzzer_input(bytes, &parameters.axes)?;
    Ok(parameters.accepts(&values)?.then(|| Test::given(Origin::Fuzzer, values, script)))
}

pub(crate) fn read(path: &Path, parameters: &Parameters) -> Result<Test> {
    let mut bytes = Vec::new();
    File::open(path)
        .and_then(|file| file.take(MAX_TOKENS as u64 + 1).read_to_end(&mut bytes))
        .map_err(|cause| error!(System, "cannot read the fuzzer's input {path:?}: {cause}"))?;
    match test_of(&bytes, parameters)? {
        None if bytes.len() > MAX_TOKENS => {
            bail!(BadData, "the fuzzer's input {path:?} is over {MAX_TOKENS} bytes")
        }
        None => bail!(BadData, "the fuzzer's input {path:?} is one that the filter rejects"),
        Some(test) => Ok(test),
    }
}
