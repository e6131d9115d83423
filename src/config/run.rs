//! The settings that only a [`Runner`](crate::Runner) uses.

use std::{
    path::{Path, PathBuf},
    time::Duration,
};

use super::Config;
use crate::{
    Result,
    error::{bail, within},
    memory,
};

const MAX_NAME_BYTES: usize = 65_536;
const MAX_WORKERS: usize = 4096;
const MAX_FAILURES: usize = 1000;
const MAX_EXAMPLES: usize = 1 << 20;
const MAX_CONSTANTS: usize = 65_536;
const MAX_CONSTANT_BYTES: usize = 4096;

/// A host's own way to fork.
#[derive(Clone, Copy, Debug)]
#[cfg_attr(not(unix), allow(dead_code))]
pub(crate) struct Fork {
    pub call: fn([usize; 2]) -> i32,
    pub context: [usize; 2],
}

#[derive(Clone, Debug, Default)]
pub(crate) struct Paths {
    pub failure_folder: Option<PathBuf>,
    pub corpus: Option<PathBuf>,
    pub journal: Option<PathBuf>,
    pub html: Option<PathBuf>,
    pub fuzzer_input: Option<PathBuf>,
}

impl Paths {
    pub fn try_clone(&self) -> Result<Self> {
        let copy = |path: &Option<PathBuf>| path.as_deref().map(memory::path).transpose();
        Ok(Self {
            failure_folder: copy(&self.failure_folder)?,
            corpus: copy(&self.corpus)?,
            journal: copy(&self.journal)?,
            html: copy(&self.html)?,
            fuzzer_input: copy(&self.fuzzer_input)?,
        })
    }
}

#[derive(Clone, Copy, Debug)]
pub(crate) struct RunOptions {
    pub max_tests: Option<u64>,
    pub max_time: Option<Duration>,
    pub max_discard_ratio: u64,
    pub max_shrink_calls: Option<u64>,
    pub max_shrink_time: Duration,
    /// How long an isolated test may take.
    pub isolation: Option<Duration>,
    /// `None` leaves it to the interface.
    pub announce: Option<bool>,
    pub shows_notices: bool,
    pub traces_code: bool,
    pub repeatable: bool,
    /// Whether the property may be called only to draw its inputs.
    pub allows_redraws: bool,
    pub fork: Option<Fork>,
    pub workers: usize,
    /// `None` ends the search at the first failure.
    pub max_failures: Option<usize>,
}

impl RunOptions {
    pub const DEFAULT: Self = Self {
        max_tests: None,
        max_time: None,
        max_discard_ratio: 100,
        max_shrink_calls: None,
        max_shrink_time: Duration::from_secs(60),
        isolation: None,
        announce: None,
        shows_notices: true,
        traces_code: true,
        repeatable: false,
        allows_redraws: false,
        fork: None,
        workers: 1,
        max_failures: None,
    };

    /// The options of a run that is only to give tests.
    pub fn endless(&self) -> Self {
        Self {
            max_tests: Some(u64::MAX),
            max_discard_ratio: self.max_discard_ratio,
            announce: Some(false),
            shows_notices: false,
            traces_code: false,
            ..Self::DEFAULT
        }
    }
}

impl Config {
    /// Sets how many tests must pass: by default 1,000, or any number if there is a time limit.
    /// Shards divide them among themselves.
    pub fn set_max_tests(&mut self, tests: u64) -> Result<&mut Self> {
        self.run.max_tests = Some(within("max_tests", tests, 1..=u64::MAX)?);
        Ok(self)
    }

    /// Starts no new test after this long. Shrinking has its own limit.
    pub fn set_max_time(&mut self, time: Duration) -> Result<&mut Self> {
        self.run.max_time = Some(positive("the time limit", time)?);
        Ok(self)
    }

    /// Makes a check that has no seed take one from its name. Every run then has the same tests,
    /// within one release, and unlike a seed of your own this keeps the newest strategy.
    pub fn set_repeatable(&mut self, repeatable: bool) -> &mut Self {
        self.run.repeatable = repeatable;
        self
    }

    /// Sets how many inputs the property may discard for each that passes: by default 100.
    pub fn set_max_discard_ratio(&mut self, ratio: u64) -> &mut Self {
        self.run.max_discard_ratio = ratio;
        self
    }

    /// Limits the calls that repeat, shrink and explain a failure: by default to 10,000, and 100
    /// more for each axis. With 0 a failure is reported as it was found.
    pub fn set_max_shrink_calls(&mut self, calls: u64) -> &mut Self {
        self.run.max_shrink_calls = Some(calls);
        self
    }

    /// Limits the time spent on shrinking and explaining a failure: by default to a minute.
    pub fn set_max_shrink_time(&mut self, time: Duration) -> Result<&mut Self> {
        self.run.max_shrink_time = positive("the time limit of shrinking", time)?;
        Ok(self)
    }

    /// Keeps each failure in `folder`, and tries those kept there before any new test. Properties
    /// and processes may share one folder. An empty path means none.
    pub fn set_failure_folder(&mut self, folder: impl AsRef<Path>) -> Result<&mut Self> {
        self.paths.failure_folder = path_or_none(folder.as_ref())?;
        Ok(self)
    }

    /// Keeps in `folder` the inputs that reached a new branch or [feature](crate::feature), and
    /// starts from those kept there. A file that you put directly in it is a sample, which a text or
    /// bytes input takes as it is. Properties and processes may share one folder. An empty path
    /// means none.
    pub fn set_corpus(&mut self, folder: impl AsRef<Path>) -> Result<&mut Self> {
        self.paths.corpus = path_or_none(folder.as_ref())?;
        Ok(self)
    }

    /// Adds an input that runs before all others, and is shrunk if it fails. It is written as in a
    /// failure file, with a line such as `xs = [1, 2]` for each input. For typed values, see
    /// [`Inputs::examples`](crate::input::Inputs::examples).
    pub fn add_example(&mut self, text: &str) -> Result<&mut Self> {
        self.add_example_of(Some(text))
    }

    pub(crate) fn add_example_of(&mut self, text: Option<&str>) -> Result<&mut Self> {
        within("the number of examples", self.examples.len() + 1, 1..=MAX_EXAMPLES)?;
        memory::push(&mut self.examples, text.map(memory::string).transpose()?)?;
        Ok(self)
    }

    /// Adds a keyword or a magic value of up to 4,096 bytes, which `auto` puts into texts and bytes.
    /// One that reads as a decimal number goes into numbers too. Constants that were added one
    /// after another are tried together, and the earliest most often. There may be up to 65,536.
    pub fn add_constant(&mut self, constant: impl AsRef<[u8]>) -> Result<&mut Self> {
        let constant = constant.as_ref();
        within("the length in bytes of a constant", constant.len(), 0..=MAX_CONSTANT_BYTES)?;
        within("the number of constants", self.constants.len() + 1, 1..=MAX_CONSTANTS)?;
        memory::push(&mut self.constants, memory::copy(constant)?)?;
        Ok(self)
    }

    /// Writes each outcome to `file` as it comes. A run that finds the file takes its seed, goes on
    /// from where it ends, and runs none of its tests again. An empty path means none.
    pub fn set_journal(&mut self, file: impl AsRef<Path>) -> Result<&mut Self> {
        self.paths.journal = path_or_none(file.as_ref())?;
        Ok(self)
    }

    /// Makes a run end by writing a page of HTML to `file`, with its passes and failures plotted.
    /// An empty path means none.
    pub fn set_html(&mut self, file: impl AsRef<Path>) -> Result<&mut Self> {
        self.paths.html = path_or_none(file.as_ref())?;
        Ok(self)
    }

    pub(crate) fn set_fuzzer_input(&mut self, file: impl AsRef<Path>) -> Result<&mut Self> {
        self.paths.fuzzer_input = path_or_none(file.as_ref())?;
        Ok(self)
    }

    /// Sets how many tests may be in flight: 1 to 4,096, by default 1. They run on threads under
    /// [`Config::check_parallel`], in processes under isolation, or wherever you take the cases of
    /// [`Runner::ask_case`](crate::Runner::ask_case). Without scores, a seed gives the same report
    /// at any number of workers.
    pub fn set_workers(&mut self, workers: usize) -> Result<&mut Self> {
        self.run.workers = within("workers", workers, 1..=MAX_WORKERS)?;
        Ok(self)
    }

    /// Makes the search go on past a failure, until it has so many kinds (1 to 1,000) or its budget
    /// is spent. Each is shrunk and reported.
    pub fn set_max_failures(&mut self, failures: usize) -> Result<&mut Self> {
        self.run.max_failures = Some(within("max_failures", failures, 1..=MAX_FAILURES)?);
        Ok(self)
    }

    /// Adds a name that the property used to have, whose replay lines and past failures are then
    /// its own too.
    pub fn add_former_name(&mut self, name: &str) -> Result<&mut Self> {
        memory::push(&mut self.former_names, copy_name(name)?)?;
        Ok(self)
    }

    /// Makes a run begin by writing its name and seed to standard error, so that it can be repeated
    /// after a crash or a kill.
    pub fn set_announce(&mut self, announce: bool) -> &mut Self {
        self.run.announce = Some(announce);
        self
    }

    /// Makes a check call the property in a forked process, where a crash, or a
    /// test that outlasts `timeout`, is a failure like any other. It needs a POSIX system.
    ///
    /// The child has only the calling thread, and what it changes in memory is lost.
    pub fn set_isolation(&mut self, timeout: Option<Duration>) -> Result<&mut Self> {
        if timeout.is_some() && !cfg!(unix) {
            bail!(System, "isolation needs fork, which this system lacks");
        }
        self.run.isolation = timeout.map(|time| positive("the timeout", time)).transpose()?;
        Ok(self)
    }
}

/// A property's name, if it is within the limit.
pub(crate) fn copy_name(name: &str) -> Result<String> {
    within("the length in bytes of the property's name", name.len(), 0..=MAX_NAME_BYTES)?;
    memory::string(name)
}

fn path_or_none(path: &Path) -> Result<Option<PathBuf>> {
    (!path.as_os_str().is_empty()).then(|| memory::path(path)).transpose()
}

fn positive(what: &str, time: Duration) -> Result<Duration> {
    if time.is_zero() {
        bail!(InvalidArgument, "{what} is 0; it must be at least a nanosecond");
    }
    Ok(time)
}
