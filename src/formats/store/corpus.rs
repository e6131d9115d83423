//! The corpus: inputs that reached something new, in files like those of failures, and beside them
//! the user's own samples. A run only adds to it.

use std::{
    path::{Path, PathBuf},
    time::{Duration, Instant},
};

use super::{
    folder::{self, Durability},
    reading,
};
use crate::{
    Error, ErrorKind, Result,
    case::{Hashes, Origin, RecordedInput, Signature, Test, hash_of_input},
    config::Parameters,
    draws::{Mode, hash_of_tokens, script_of_sample},
    memory,
};

/// Of one sample, and of all together.
const MAX_SAMPLE_BYTES: u64 = 4_000_000;
const MAX_BYTES_OF_SAMPLES: u64 = 100_000_000;
/// Any further inputs are looked for on disk at each save.
const MAX_REMEMBERED: usize = 1 << 18;
/// A run that is killed loses what it has found in so long.
const SAVE_INTERVAL: Duration = Duration::from_secs(30);

pub(crate) struct Corpus {
    pub root: PathBuf,
    /// The file of each test that was loaded, and the number of the first of those tests.
    loaded: Vec<PathBuf>,
    first_number: usize,
    /// The files that did not run.
    pub skipped: Vec<PathBuf>,
    pub added: u64,
    /// The inputs that this run has seen to have a file.
    kept: Hashes,
    saved_at: Instant,
    /// Why inputs could not be kept, which is no reason to end the run.
    pub error: Option<Error>,
}

impl Corpus {
    /// Adds its tests to `tests`: the samples, and then the kept inputs, in the order of their names.
    pub fn load(root: &Path, signature: &Signature, tests: &mut Vec<Test>) -> Result<Self> {
        let mut corpus = Self {
            root: memory::path(root)?,
            loaded: Vec::new(),
            first_number: tests.len(),
            skipped: Vec::new(),
            added: 0,
            kept: Hashes::default(),
            saved_at: Instant::now(),
            error: None,
        };
        let (parameters, mut room) = (&signature.parameters, MAX_BYTES_OF_SAMPLES);
        let is_sample =
            |path: &PathBuf| parameters.has_draws() && !folder::is_hidden(path) && path.is_file();
        for path in folder::list(root)?.into_iter().filter(is_sample) {
            corpus.add(sample(&path, parameters, &mut room), path, parameters, tests)?;
        }
        for name in signature.names() {
            for path in folder::inputs_in(&folder::of_property(root, name, parameters)?)? {
                let parse = |bytes: Vec<u8>| reading::parse(&bytes, parameters);
                let test = folder::read(&path).and_then(|bytes| bytes.map_or(Ok(None), parse));
                corpus.add(test, path, parameters, tests)?;
            }
        }
        Ok(corpus)
    }

    fn add(
        &mut self,
        test: Result<Option<Test>>,
        path: PathBuf,
        parameters: &Parameters,
        tests: &mut Vec<Test>,
    ) -> Result<()> {
        match test {
            Ok(Some(test)) if parameters.accepts(&test.values)? => {
                memory::push(tests, Test { origin: Origin::Corpus, ..test })?;
                memory::push(&mut self.loaded, path)
            }
            Err(error) if error.kind() == ErrorKind::OutOfMemory => Err(error),
            _ => memory::push(&mut self.skipped, path),
        }
    }

    pub fn file_of(&self, test_number: u64) -> &Path {
        &self.loaded[test_number as usize - self.first_number]
    }

    /// For a test that was loaded, and that the property could not draw.
    pub fn mark_skipped(&mut self, test_number: u64) -> Result<()> {
        let path = memory::path(self.file_of(test_number))?;
        memory::push(&mut self.skipped, path)
    }

    pub fn is_due(&self) -> bool {
        self.saved_at.elapsed() >= SAVE_INTERVAL
    }

    /// Gives a file to each of `inputs` that has none.
    pub fn keep(
        &mut self,
        signature: &Signature,
        mut inputs: impl Iterator<Item = Result<RecordedInput>>,
    ) {
        self.error = inputs.try_for_each(|input| self.try_keep(signature, &input?)).err();
        self.saved_at = Instant::now();
    }

    fn try_keep(&mut self, signature: &Signature, input: &RecordedInput) -> Result<()> {
        // Most were there at the last save, and a file's name takes the whole text to work out.
        let hash = hash_of_input(&input.values, hash_of_tokens(&input.draws.tokens));
        if self.kept.contains(hash) {
            return Ok(());
        }
        let path = folder::path_of(&self.root, signature, input)?;
        if !path.exists() {
            folder::write(&path, signature, input, Durability::Cached)?;
            self.added += 1;
        }
        self.kept.add(hash, MAX_REMEMBERED).map(drop)
    }
}

/// `None` if it is too large for the `room` that is left.
fn sample(path: &Path, parameters: &Parameters, room: &mut u64) -> Result<Option<Test>> {
    let most = MAX_SAMPLE_BYTES.min(*room);
    let bytes = folder::read_at_most(path, most + 1)?;
    let Some(bytes) = bytes.filter(|bytes| bytes.len() as u64 <= most) else { return Ok(None) };
    *room -= bytes.len() as u64;
    let values = parameters.simplest_values()?;
    Ok(Some(Test {
        mode: Mode::Sample,
        ..Test::given(Origin::Corpus, values, script_of_sample(&bytes)?)
    }))
}
