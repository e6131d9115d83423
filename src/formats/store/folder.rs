//! A folder in which each property has a folder of its own, with a file for each input.

use std::{
    fmt,
    fs::{self, File},
    io::{self, Read, Write},
    path::{Path, PathBuf},
};

use super::file;
use crate::{
    Error, Result,
    case::{RecordedInput, Signature},
    config::Parameters,
    error::{bail, error},
    formats::notation::property_key,
    memory,
    random::os_seed,
    sort,
};

/// More than the longest names of the most axes need.
const MAX_FILE_BYTES: u64 = 32 << 20;

/// Whether a file is to outlast a power cut that comes just after it was written.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Durability {
    Synced,
    Cached,
}

pub(super) fn of_property(root: &Path, name: &str, parameters: &Parameters) -> Result<PathBuf> {
    join(root, format_args!("{:016x}", property_key(name, parameters)))
}

pub(super) fn path_of(
    root: &Path,
    signature: &Signature,
    input: &RecordedInput,
) -> Result<PathBuf> {
    let Signature { name, parameters, .. } = signature;
    let hash = file::hash(parameters, input)?;
    join(&of_property(root, name, parameters)?, format_args!("{hash:016x}.txt"))
}

/// In the order of their names.
pub(super) fn list(folder: &Path) -> Result<Vec<PathBuf>> {
    let unreadable = |cause| error!(System, "cannot read the folder {folder:?}: {cause}");
    let entries = match fs::read_dir(folder) {
        Err(cause) if cause.kind() == io::ErrorKind::NotFound => return Ok(Vec::new()),
        entries => entries.map_err(unreadable)?,
    };
    let mut paths = memory::collect(entries.map(|entry| Ok(entry.map_err(unreadable)?.path())))?;
    sort::by(&mut paths, &Ord::cmp);
    Ok(paths)
}

pub(super) fn inputs_in(folder: &Path) -> Result<Vec<PathBuf>> {
    let mut paths = list(folder)?;
    paths.retain(|path| {
        !is_hidden(path)
            && path.extension().is_some_and(|extension| extension.eq_ignore_ascii_case("txt"))
    });
    Ok(paths)
}

pub(super) fn is_hidden(path: &Path) -> bool {
    path.file_name().unwrap_or_default().as_encoded_bytes().starts_with(b".")
}

fn join(folder: &Path, name: fmt::Arguments<'_>) -> Result<PathBuf> {
    let (mut path, name) = (memory::path(folder)?, memory::format(name)?);
    path.try_reserve_exact(name.len() + 1)?;
    path.push(name);
    Ok(path)
}

pub(super) fn write(
    path: &Path,
    Signature { name, parameters, .. }: &Signature,
    input: &RecordedInput,
    durability: Durability,
) -> Result<()> {
    let (folder, text) = (path.parent().unwrap_or(path), file::contents(name, parameters, input));
    let (text, temporary) =
        (memory::string(text)?, join(folder, format_args!(".{:016x}.tmp", os_seed()?))?);
    let write_aside = || {
        fs::create_dir_all(folder)?;
        let mut file = File::create_new(&temporary)?;
        file.write_all(text.as_bytes())?;
        if durability == Durability::Synced { file.sync_all() } else { Ok(()) }
    };
    write_aside().and_then(|()| fs::rename(&temporary, path)).map_err(|cause| {
        let _ = fs::remove_file(&temporary);
        error!(System, "cannot write {path:?}: {cause}")
    })
}

pub(super) fn read(path: &Path) -> Result<Option<Vec<u8>>> {
    match read_at_most(path, MAX_FILE_BYTES + 1)? {
        Some(bytes) if bytes.len() as u64 > MAX_FILE_BYTES => {
            bail!(BadData, "{path:?} is no past failure: it is over {MAX_FILE_BYTES} bytes")
        }
        bytes => Ok(bytes),
    }
}

/// `None` if another process has just replaced the file by a simpler failure.
pub(super) fn read_at_most(path: &Path, len: u64) -> Result<Option<Vec<u8>>> {
    let mut bytes = Vec::new();
    match File::open(path).and_then(|file| file.take(len).read_to_end(&mut bytes)) {
        Ok(_) => Ok(Some(bytes)),
        Err(cause) if cause.kind() == io::ErrorKind::NotFound => Ok(None),
        Err(cause) if cause.kind() == io::ErrorKind::OutOfMemory => Err(Error::OUT_OF_MEMORY),
        Err(cause) => bail!(System, "cannot read {path:?}: {cause}"),
    }
}
