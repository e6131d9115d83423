//! The folder of past failures. docs/formats.md describes its files.
//!
//! Each failure is a file of its own, named after its input and renamed into place. So processes
//! share a folder without a lock, and one that is killed can damage nothing.

mod encoding;
mod file;
mod numbers;

use std::{
    fmt,
    fs::{self, File},
    io::{self, Read, Write},
    path::{Path, PathBuf},
};

use super::notation::property_key;
use crate::{
    Error, ErrorKind, Result,
    case::{RecordedInput, Signature, Test},
    config::Parameters,
    error::{bail, error},
    memory,
    random::os_seed,
};

/// More than the longest names of the most axes need.
const MAX_FILE_BYTES: u64 = 32 << 20;

pub(crate) struct Store {
    /// The user's folder, in which each property has its own.
    root: PathBuf,
    /// The files that hold this run's failures, and whether this run made each.
    files: Vec<(PathBuf, bool)>,
    /// Why the failure could not be kept, which must not hide the failure itself.
    pub error: Option<Error>,
    /// The past failures that the axes or the filter no longer allow.
    pub stale: usize,
}

impl Store {
    pub fn new(root: &Path) -> Result<Self> {
        Ok(Self { root: memory::path(root)?, files: Vec::new(), error: None, stale: 0 })
    }

    pub fn files(&self) -> impl Iterator<Item = &Path> {
        self.files.iter().map(|(path, _)| path.as_path())
    }

    /// The past failures, in the order of their files' names.
    pub fn load(&mut self, signature: &Signature) -> Result<Vec<Test>> {
        let (parameters, mut tests) = (&signature.parameters, Vec::new());
        for name in signature.names() {
            for path in list(&self.folder(name, parameters)?)? {
                let Some(bytes) = read(&path)? else { continue };
                let input = file::parse(&bytes, parameters).map_err(|why| match why.kind() {
                    ErrorKind::BadData => {
                        error!(
                            BadData,
                            "the past failure {path:?} is unreadable: {why}; mend or delete it"
                        )
                    }
                    _ => why,
                })?;
                match input {
                    Some(test) if parameters.accepts(&test.values)? => {
                        memory::push(&mut tests, test)?
                    }
                    _ => self.stale += 1,
                }
            }
        }
        Ok(tests)
    }

    /// Keeps `inputs`, in place of what this run kept before.
    pub fn keep<'a>(
        &mut self,
        signature: &Signature,
        inputs: impl Iterator<Item = &'a RecordedInput>,
    ) {
        let mut inputs = inputs.enumerate();
        self.error =
            inputs.try_for_each(|(place, input)| self.try_keep(place, signature, input)).err();
    }

    fn try_keep(
        &mut self,
        place: usize,
        signature: &Signature,
        input: &RecordedInput,
    ) -> Result<()> {
        let Signature { name, parameters, .. } = signature;
        let folder = self.folder(name, parameters)?;
        let path = join(&folder, format_args!("{:016x}.txt", file::hash(parameters, input)?))?;
        if self.files().nth(place) == Some(&path) {
            return Ok(());
        }
        let is_new = !path.exists();
        if is_new {
            let text = memory::string(file::contents(name, parameters, input))?;
            let temporary = join(&folder, format_args!(".{:016x}.tmp", os_seed()?))?;
            fs::create_dir_all(&folder)
                .and_then(|()| write_through(&temporary, &path, &text))
                .map_err(|cause| error!(System, "cannot write {path:?}: {cause}"))?;
        }
        let Some(file) = self.files.get_mut(place) else {
            return memory::push(&mut self.files, (path, is_new));
        };
        if let (unshrunk, true) = std::mem::replace(file, (path, is_new)) {
            // If it stays, it costs one more test a run.
            let _ = fs::remove_file(unshrunk);
        }
        Ok(())
    }

    fn folder(&self, name: &str, parameters: &Parameters) -> Result<PathBuf> {
        join(&self.root, format_args!("{:016x}", property_key(name, parameters)))
    }
}

fn list(folder: &Path) -> Result<Vec<PathBuf>> {
    let unreadable = |cause| error!(System, "cannot read the folder {folder:?}: {cause}");
    let entries = match fs::read_dir(folder) {
        Err(cause) if cause.kind() == io::ErrorKind::NotFound => return Ok(Vec::new()),
        entries => entries.map_err(unreadable)?,
    };
    let mut paths = memory::collect(entries.map(|entry| Ok(entry.map_err(unreadable)?.path())))?;
    paths.retain(|path| {
        let is_hidden = path.file_name().unwrap_or_default().as_encoded_bytes().starts_with(b".");
        !is_hidden
            && path.extension().is_some_and(|extension| extension.eq_ignore_ascii_case("txt"))
    });
    paths.sort_unstable();
    Ok(paths)
}

fn join(folder: &Path, name: fmt::Arguments<'_>) -> Result<PathBuf> {
    let (mut path, name) = (memory::path(folder)?, memory::format(name)?);
    path.try_reserve_exact(name.len() + 1)?;
    path.push(name);
    Ok(path)
}

fn write_through(temporary: &Path, path: &Path, text: &str) -> io::Result<()> {
    let mut file = File::create_new(temporary)?;
    let written = file.write_all(text.as_bytes()).and_then(|()| file.sync_all());
    drop(file);
    written
        .and_then(|()| fs::rename(temporary, path))
        .inspect_err(|_| drop(fs::remove_file(temporary)))
}

/// `None` if another process has just replaced the file by a simpler failure.
fn read(path: &Path) -> Result<Option<Vec<u8>>> {
    let mut bytes = Vec::new();
    match File::open(path).and_then(|file| file.take(MAX_FILE_BYTES + 1).read_to_end(&mut bytes)) {
        Ok(len) if len as u64 <= MAX_FILE_BYTES => Ok(Some(bytes)),
        Ok(_) => bail!(BadData, "{path:?} is no past failure: it is over {MAX_FILE_BYTES} bytes"),
        Err(cause) if cause.kind() == io::ErrorKind::NotFound => Ok(None),
        Err(cause) if cause.kind() == io::ErrorKind::OutOfMemory => Err(Error::OUT_OF_MEMORY),
        Err(cause) => bail!(System, "cannot read {path:?}: {cause}"),
    }
}
