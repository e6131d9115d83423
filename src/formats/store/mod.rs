//! The folder of past failures. docs/formats.md describes its files.
//!
//! Each failure is a file of its own, named after its input and renamed into place. So processes
//! share a folder without a lock, and one that is killed can damage nothing.

mod corpus;
mod encoding;
mod file;
mod folder;
mod numbers;
mod reading;

use std::{
    fs,
    path::{Path, PathBuf},
};

pub(crate) use corpus::Corpus;
use folder::{Durability, inputs_in, list, of_property, path_of, read, read_at_most, write};
pub(crate) use reading::parse_example;

use crate::{
    Error, ErrorKind, Result,
    case::{RecordedInput, Signature, Test},
    error::error,
    memory,
};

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
            for path in inputs_in(&of_property(&self.root, name, parameters)?)? {
                let Some(bytes) = read(&path)? else { continue };
                let input = reading::parse(&bytes, parameters).map_err(|why| match why.kind() {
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
        let own =
            signature.names().map(|name| of_property(&self.root, name, &signature.parameters));
        let own = memory::collect(own)?;
        // An escape takes six characters, and a character four bytes.
        let bytes = 24 * signature.names().map(str::len).max().unwrap_or(0) + 1024;
        for folder in unless_unreadable(list(&self.root))? {
            if own.contains(&folder) {
                continue;
            }
            let files = unless_unreadable(inputs_in(&folder))?;
            let Some(first) = files.first() else { continue };
            let opening = unless_unreadable(read_at_most(first, bytes as u64))?;
            let name = reading::property_named_in(opening.as_deref().unwrap_or_default())?;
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
        let mut inputs = inputs.filter(|input| input.draws.example.is_none()).enumerate();
        self.error =
            inputs.try_for_each(|(place, input)| self.try_keep(place, signature, input)).err();
    }

    fn try_keep(
        &mut self,
        place: usize,
        signature: &Signature,
        input: &RecordedInput,
    ) -> Result<()> {
        let path = path_of(&self.root, signature, input)?;
        if self.files().nth(place) == Some(&path) {
            return Ok(());
        }
        let is_new = !path.exists();
        if is_new {
            write(&path, signature, input, Durability::Synced)?;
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
}

fn unless_unreadable<T: Default>(read: Result<T>) -> Result<T> {
    read.or_else(
        |error| if error.kind() == ErrorKind::System { Ok(T::default()) } else { Err(error) },
    )
}
