//! One test after another: the search, and the diagnosis of each failure that it finds.

use super::{
    Judgement, Notes, Verdict,
    diagnosis::{Diagnosis, Evidence, Finding},
    fuzzer_input,
    known::{KnownInputs, KnownOutcome},
    replay,
    search::Search,
    store::Store,
    test::{Origin, Test, hash_of_input},
    trace::Trace,
};
use crate::{
    Config, ErrorKind, Result,
    draws::{MAX_TOKENS, Record, State},
    error::bail,
};

#[derive(Clone, Copy, PartialEq)]
enum Phase {
    Search,
    Diagnosis,
    Over,
}

pub(super) struct Run {
    pub name: String,
    pub config: Config,
    pub search: Search,
    /// There is one from the first failure on.
    pub diagnosis: Option<Diagnosis>,
    pub known: KnownInputs,
    pub store: Option<Store>,
    /// For the page of HTML.
    pub trace: Option<Trace>,
    /// Where the first failure came from, and the tests up to it.
    pub first_failure: Option<(Origin, u64)>,
    /// Whether `VPPART_REPLAY` is set, but for another property.
    pub foreign_replay: bool,
    /// Whether `spread` runs only because a program for release 1.0 would expect it to.
    pub kept_to_spread: bool,
    /// The outcomes that came from a journal.
    pub resumed: u64,
    evidence: Evidence,
    phase: Phase,
    has_test: bool,
}

impl Run {
    /// `replayed` is `Some(None)` if the replay line is another property's. `lag` is for `Search`.
    pub fn new(
        name: String,
        mut config: Config,
        replayed: Option<Option<Test>>,
        lag: Option<u64>,
    ) -> Result<Self> {
        let mut search = Search::new(&config, lag)?;
        let foreign_replay = matches!(replayed, Some(None));
        let mut store = config.paths.failure_folder.as_deref().map(Store::new).transpose()?;
        if let Some(test) = replayed.flatten() {
            search.run_alone(test)?;
            store = None;
            config.set_max_shrink_calls(0);
        } else if let Some(test) = fuzzer_input::read(&config)? {
            search.run_alone(test)?;
        } else if let Some(store) = &mut store {
            search.begin_with(store.load(&name, &config)?)?;
        }
        Ok(Self {
            trace: config.paths.html.as_deref().map(Trace::new).transpose()?,
            name,
            config,
            search,
            diagnosis: None,
            known: KnownInputs::default(),
            store,
            first_failure: None,
            foreign_replay,
            kept_to_spread: false,
            resumed: 0,
            evidence: Evidence::default(),
            phase: Phase::Search,
            has_test: false,
        })
    }

    pub fn is_over(&self) -> bool {
        self.phase == Phase::Over
    }

    pub fn is_searching(&self) -> bool {
        self.phase == Phase::Search
    }

    pub fn findings(&self) -> &[Finding] {
        self.diagnosis.as_ref().map_or(&[], |diagnosis| &diagnosis.findings)
    }

    /// Makes sure of a test in hand, or returns false if the run is over.
    #[inline]
    pub fn advance(&mut self) -> Result<bool> {
        while !self.has_test && self.phase != Phase::Over {
            self.has_test = match (&mut self.diagnosis, self.phase) {
                (Some(diagnosis), Phase::Diagnosis) => {
                    diagnosis.advance(&self.config, &self.known)?
                }
                // With a failure to report, a search that cannot go on is merely over.
                (Some(_), _) => match self.search.advance(&self.config) {
                    Err(error) if error.kind() == ErrorKind::TooManyRejections => false,
                    more => more?,
                },
                (None, _) => self.search.advance(&self.config)?,
            };
            if !self.has_test {
                self.end_phase();
            }
        }
        Ok(self.has_test)
    }

    fn end_phase(&mut self) {
        let wants_more =
            self.config.run.max_failures.is_some_and(|most| self.findings().len() < most);
        self.phase =
            if self.phase == Phase::Diagnosis && wants_more { Phase::Search } else { Phase::Over };
        self.keep_failures();
    }

    /// The test in hand.
    #[inline]
    pub fn test(&self) -> &Test {
        match (&self.diagnosis, self.phase) {
            (Some(diagnosis), Phase::Diagnosis) => &diagnosis.test,
            _ => self.search.test(),
        }
    }

    /// Shows `visit` the test of the diagnosis that is in hand, and at most `most` that are likely
    /// to follow, until it returns true.
    pub fn look_ahead(
        &self,
        most: usize,
        visit: &mut dyn FnMut(&Test) -> Result<bool>,
    ) -> Result<bool> {
        let Some(diagnosis) = &self.diagnosis else { return Ok(false) };
        Ok(visit(&diagnosis.test)?
            || diagnosis.look_ahead(&self.config, &self.known, most, visit)?)
    }

    /// Takes what came of the test in hand.
    #[inline]
    pub fn record(&mut self, judgement: Judgement, draws: &Record, notes: &Notes) -> Result<()> {
        let found = self.findings().len();
        if let Some(mut trace) = self.trace.take() {
            let added = trace.add(&self.config, self.test(), judgement.verdict, draws, notes.score);
            self.trace = Some(trace);
            added?;
        }
        match (&mut self.diagnosis, self.phase) {
            (Some(diagnosis), Phase::Diagnosis) => {
                diagnosis.record(&self.config, &mut self.known, judgement, draws)?
            }
            _ => self.record_in_search(judgement, draws, notes)?,
        }
        self.has_test = false;
        if self.findings().len() > found {
            // Kept at once, in case the program does not survive the shrinking.
            self.keep_failures();
        }
        Ok(())
    }

    #[inline]
    fn record_in_search(
        &mut self,
        judgement: Judgement,
        draws: &Record,
        notes: &Notes,
    ) -> Result<()> {
        let (test, failed) = (self.search.test(), judgement.verdict == Verdict::Failed);
        let mut is_new = true;
        match (draws.state, test.origin) {
            (State::TooLarge, _) => bail!(
                InvalidArgument,
                "a test drew more than its limit of {MAX_TOKENS} values and ends of spans; lower the least sizes"
            ),
            (State::Valid, _) if self.config.has_draws() => {
                is_new = self.known.add_of_the_search(
                    hash_of_input(&test.values, draws.hash),
                    KnownOutcome::of(&judgement),
                )?;
            }
            (State::Valid, _) => {}
            (_, Origin::Replay) => {
                bail!(BadData, "{} holds an input that the property cannot draw", replay::VARIABLE)
            }
            (_, Origin::Folder) => self.store.iter_mut().for_each(|store| store.stale += 1),
            _ => {}
        }
        match &mut self.diagnosis {
            Some(diagnosis) if failed => {
                let is_of_new_kind =
                    diagnosis.add(&self.config, &test.values, draws, &judgement)?;
                self.phase = if is_of_new_kind { Phase::Diagnosis } else { Phase::Search };
            }
            Some(_) => {}
            None if failed => {
                self.diagnosis = Some(Diagnosis::new(
                    &self.config,
                    &test.values,
                    draws,
                    &judgement,
                    &mut self.evidence,
                )?);
                (self.phase, self.first_failure) =
                    (Phase::Diagnosis, Some((test.origin, self.search.tests + 1)));
            }
            None if judgement.verdict == Verdict::Passed && !self.config.has_draws() => {
                self.evidence.add_pass_of_the_search(&test.values)?
            }
            None => {}
        }
        self.search.record(&self.config, judgement.verdict, is_new || failed, draws, notes)
    }

    fn keep_failures(&mut self) {
        if let (Some(store), Some(diagnosis)) = (&mut self.store, &self.diagnosis) {
            store.keep(
                &self.name,
                &self.config,
                diagnosis.findings.iter().map(|finding| &finding.failure().input),
            );
        }
    }
}
