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
    /// The file of each test that was loaded.
    loaded: Vec<PathBuf>,
    /// The past failures that the inputs or the filter no longer allow.
    pub stale: Vec<PathBuf>,
    /// The past failures of a property of the same name, whose inputs had other names or kinds.
    pub orphans: Vec<PathBuf>,
}

impl Store {
    pub fn new(root: &Path) -> Result<Self> {
        let (files, loaded, stale, orphans) = Default::default();
        Ok(Self { root: memory::path(root)?, files, error: None, loaded, stale, orphans })
    }

    pub fn files(&self) -> impl Iterator<Item = &Path> {
        self.files.iter().map(|(path, _)| path.as_path())
    }

    /// The past failures, in the order of their files' names.
    pub fn load(&mut self, signature: &Signature) -> Result<Vec<Test>> {
        let (parameters, mut tests) = (&signature.parameters, Vec::new());
        for name in signature.names() {
            for path in failures_in(&self.folder(name, parameters)?)? {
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
                        memory::push(&mut tests, test)?;
                        memory::push(&mut self.loaded, path)?;
                    }
                    _ => memory::push(&mut self.stale, path)?,
                }
            }
        }
        self.find_orphans(signature).map(|()| tests)
    }

    /// For a test that was loaded, and that the property could not draw.
    pub fn mark_stale(&mut self, number: usize) -> Result<()> {
        memory::push(&mut self.stale, memory::path(&self.loaded[number])?)
    }

    /// What cannot be read here belongs to another property, and is no error of this one.
    fn find_orphans(&mut self, signature: &Signature) -> Result<()> {
        let own = signature.names().map(|name| self.folder(name, &signature.parameters));
        let own = memory::collect(own)?;
        // An escape takes six characters, and a character four bytes.
        let bytes = 24 * signature.names().map(str::len).max().unwrap_or(0) + 1024;
        for folder in unless_unreadable(list(&self.root))? {
            if own.contains(&folder) {
                continue;
            }
            let files = unless_unreadable(failures_in(&folder))?;
            let Some(first) = files.first() else { continue };
            let opening = unless_unreadable(read_at_most(first, bytes as u64))?;
            let name = file::property_named_in(opening.as_deref().unwrap_or_default())?;
            if signature.names().any(|own| name.as_deref() == Some(own)) {
                files.into_iter().try_for_each(|file| memory::push(&mut self.orphans, file))?;
            }
        }
        Ok(())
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

fn unless_unreadable<T: Default>(read: Result<T>) -> Result<T> {
    read.or_else(
        |error| if error.kind() == ErrorKind::System { Ok(T::default()) } else { Err(error) },
    )
}

/// In the order of their names.
fn list(folder: &Path) -> Result<Vec<PathBuf>> {
    let unreadable = |cause| error!(System, "cannot read the folder {folder:?}: {cause}");
    let entries = match fs::read_dir(folder) {
        Err(cause) if cause.kind() == io::ErrorKind::NotFound => return Ok(Vec::new()),
        entries => entries.map_err(unreadable)?,
    };
    let mut paths = memory::collect(entries.map(|entry| Ok(entry.map_err(unreadable)?.path())))?;
    paths.sort_unstable();
    Ok(paths)
}

fn failures_in(folder: &Path) -> Result<Vec<PathBuf>> {
    let mut paths = list(folder)?;
    paths.retain(|path| {
        let is_hidden = path.file_name().unwrap_or_default().as_encoded_bytes().starts_with(b".");
        !is_hidden
            && path.extension().is_some_and(|extension| extension.eq_ignore_ascii_case("txt"))
    });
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

fn read(path: &Path) -> Result<Option<Vec<u8>>> {
    match read_at_most(path, MAX_FILE_BYTES + 1)? {
        Some(bytes) if bytes.len() as u64 > MAX_FILE_BYTES => {
            bail!(BadData, "{path:?} is no past failure: it is over {MAX_FILE_BYTES} bytes")
        }
        bytes => Ok(bytes),
    }
}

/// `None` if another process has just replaced the file by a simpler failure.
fn read_at_most(path: &Path, len: u64) -> Result<Option<Vec<u8>>> {
    let mut bytes = Vec::new();
    match File::open(path).and_then(|file| file.take(len).read_to_end(&mut bytes)) {
        Ok(_) => Ok(Some(bytes)),
        Err(cause) if cause.kind() == io::ErrorKind::NotFound => Ok(None),
        Err(cause) if cause.kind() == io::ErrorKind::OutOfMemory => Err(Error::OUT_OF_MEMORY),
        Err(cause) => bail!(System, "cannot read {path:?}: {cause}"),
    }
}
