//! All that a report is written from.

use super::Trace;
use crate::{
    case::{Origin, Plan},
    diagnosis::{Diagnosis, Finding},
    formats::Store,
    search::Search,
};

/// A run, as far as it has come.
#[derive(Clone, Copy)]
pub(crate) struct RunState<'a> {
    pub plan: &'a Plan,
    pub search: &'a Search,
    pub is_searching: bool,
    /// There is one from the first failure on.
    pub diagnosis: Option<&'a Diagnosis>,
    /// Where the first failure came from, and the tests up to it.
    pub first_failure: Option<(Origin, u64)>,
    pub store: Option<&'a Store>,
    pub trace: Option<&'a Trace>,
    /// The outcomes that came from a journal.
    pub resumed: u64,
}

impl<'a> RunState<'a> {
    pub fn findings(self) -> &'a [Finding] {
        self.diagnosis.map_or(&[], |diagnosis| &diagnosis.findings)
    }
}
