//! All that a report is written from.

use super::Trace;
use crate::{
    case::{Origin, Plan},
    diagnosis::{Diagnosis, Finding},
    formats::{Corpus, Store},
    search::Search,
};

/// Where the first failure of a run came from.
#[derive(Clone, Copy, Default)]
pub(crate) struct FirstFailure {
    pub origin: Origin,
    /// The number of the test that failed, and how many tests had counted by then.
    pub number: u64,
    pub tests: u64,
}

/// A run, as far as it has come.
#[derive(Clone, Copy)]
pub(crate) struct RunState<'a> {
    pub plan: &'a Plan,
    pub search: &'a Search,
    pub is_searching: bool,
    /// There is one from the first failure on.
    pub diagnosis: Option<&'a Diagnosis>,
    pub first_failure: Option<FirstFailure>,
    pub store: Option<&'a Store>,
    pub corpus: Option<&'a Corpus>,
    pub trace: Option<&'a Trace>,
    /// The outcomes that came from a journal.
    pub resumed: u64,
}

impl<'a> RunState<'a> {
    pub fn findings(self) -> &'a [Finding] {
        self.diagnosis.map_or(&[], |diagnosis| &diagnosis.findings)
    }
}
