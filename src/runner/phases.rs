//! One test after another: the search, and the diagnosis of each failure that it finds.

use std::time::Instant;

use crate::{
    ErrorKind, Result,
    case::{
        DetailedOutcome, Feedback, FinishedTest, KnownInputs, KnownVerdict, Origin, Plan, Test,
        Verdict, hash_of_input,
    },
    diagnosis::Diagnosis,
    draws::{MAX_BULK, MAX_TOKENS, Record, State},
    error::bail,
    explain::Evidence,
    formats::{Corpus, Store, replay},
    memory,
    report::{self, FirstFailure, RunState, Trace},
    search::Search,
};

#[derive(Clone, Copy, PartialEq)]
enum Phase {
    Search,
    /// A test has drawn while it ran, and the plan has no input for that.
    Unplanned,
    Diagnosis,
    Over,
}

pub(super) struct Phases {
    plan: Plan,
    pub search: Search,
    diagnosis: Option<Diagnosis>,
    pub known: KnownInputs,
    store: Option<Store>,
    corpus: Option<Corpus>,
    trace: Option<Trace>,
    first_failure: Option<FirstFailure>,
    resumed: u64,
    evidence: Evidence,
    phase: Phase,
    has_test: bool,
}

/// What comes before the strategy's tests.
struct Opening {
    search: Search,
    store: Option<Store>,
    corpus: Option<Corpus>,
}

impl Opening {
    /// The examples come first, then the past failures and the corpus, and last the tests to run `again`.
    fn of(plan: &Plan, again: &[Test]) -> Result<Self> {
        let mut store = plan.paths.failure_folder.as_deref().map(Store::new).transpose()?;
        let given = plan.only_test.as_ref().map_or(&plan.examples[..], std::slice::from_ref);
        let mut first = memory::collect(given.iter().map(Test::try_clone))?;
        if let (None, Some(store)) = (&plan.only_test, &mut store) {
            store
                .load(&plan.signature)?
                .into_iter()
                .try_for_each(|test| memory::push(&mut first, test))?;
        }
        let corpus = plan.paths.corpus.as_deref();
        let corpus =
            corpus.map(|root| Corpus::load(root, &plan.signature, &mut first)).transpose()?;
        for test in again {
            let test = Test { origin: Origin::Again, wants_text: true, ..test.try_clone()? };
            memory::push(&mut first, test)?;
        }
        let mut search = Search::new(plan, first)?;
        // They were generated, so they are paid for. That is done now, since workers run ahead.
        search.remaining = search.remaining.saturating_sub(again.len() as u64);
        Ok(Self { search, store, corpus })
    }
}

impl Phases {
    pub fn new(plan: Plan) -> Result<Self> {
        let Opening { search, store, corpus } = Opening::of(&plan, &[])?;
        Ok(Self {
            search,
            diagnosis: None,
            known: KnownInputs::default(),
            store,
            corpus,
            trace: plan.paths.html.as_deref().map(Trace::new).transpose()?,
            first_failure: None,
            resumed: 0,
            evidence: Evidence::default(),
            phase: Phase::Search,
            has_test: false,
            plan,
        })
    }

    /// Whether the test in hand has drawn while it ran, so that the run has to start anew.
    #[inline]
    pub fn needs_late_input(&self) -> bool {
        self.phase == Phase::Unplanned
    }

    /// Gives the plan a late input. Of the tests that were made ahead, it keeps those that `have_failed`.
    pub fn start_anew(&mut self, have_failed: impl Fn(&Test) -> bool) -> Result<()> {
        let kept = self
            .search
            .waiting()
            .enumerate()
            .filter(|&(place, test)| place == 0 || have_failed(test));
        let generated = kept.map(|(_, test)| test).filter(|test| test.origin.is_generated());
        let again = memory::collect(generated.map(Test::try_clone))?;
        self.plan.signature.parameters.add_late_input()?;
        Opening { search: self.search, store: self.store, corpus: self.corpus } =
            Opening::of(&self.plan, &again)?;
        (self.known, self.evidence) = Default::default();
        (self.phase, self.has_test) = (Phase::Search, false);
        Ok(())
    }

    #[inline]
    pub fn plan(&self) -> &Plan {
        &self.plan
    }

    #[cfg(unix)]
    pub fn plan_and_known_inputs(&mut self) -> (&Plan, &mut KnownInputs) {
        (&self.plan, &mut self.known)
    }

    pub fn state(&self) -> RunState<'_> {
        RunState {
            plan: &self.plan,
            search: &self.search,
            is_searching: self.is_searching(),
            diagnosis: self.diagnosis.as_ref(),
            first_failure: self.first_failure,
            store: self.store.as_ref(),
            corpus: self.corpus.as_ref(),
            trace: self.trace.as_ref(),
            resumed: self.resumed,
        }
    }

    pub fn is_over(&self) -> bool {
        self.phase == Phase::Over
    }

    pub fn is_searching(&self) -> bool {
        matches!(self.phase, Phase::Search | Phase::Unplanned)
    }

    pub fn has_failed(&self) -> bool {
        self.diagnosis.is_some()
    }

    #[inline]
    fn kinds_of_failure(&self) -> usize {
        self.diagnosis.as_ref().map_or(0, |diagnosis| diagnosis.findings.len())
    }

    /// Makes sure of a test in hand, or returns false if the run is over.
    #[inline]
    pub fn advance(&mut self) -> Result<bool> {
        while !self.has_test && self.phase != Phase::Over {
            self.has_test = match (&mut self.diagnosis, self.phase) {
                (Some(diagnosis), Phase::Diagnosis) => {
                    diagnosis.advance(&self.plan, &self.known)?
                }
                // With a failure to report, a search that cannot go on is merely over.
                (Some(_), _) => match self.search.advance(&self.plan) {
                    Err(error) if error.kind() == ErrorKind::TooManyRejections => false,
                    more => more?,
                },
                (None, _) => self.search.advance(&self.plan)?,
            };
            if !self.has_test {
                self.end_phase()?;
            }
        }
        Ok(self.has_test)
    }

    fn end_phase(&mut self) -> Result<()> {
        let wants_more =
            self.plan.budget.failures.is_some_and(|most| self.kinds_of_failure() < most);
        if self.phase == Phase::Diagnosis && wants_more {
            self.phase = Phase::Search;
        } else {
            self.search.guides.catch_up(&self.plan)?;
            self.phase = Phase::Over;
        }
        self.keep_failures();
        if self.is_over() {
            self.keep_discoveries();
            let written = self.trace.as_ref().map(|trace| report::write_page(self.state(), trace));
            self.trace
                .iter_mut()
                .zip(written)
                .for_each(|(trace, written)| trace.written = Some(written));
        }
        Ok(())
    }

    /// The test of the search that will have its turn after `position` others, if it can be made.
    pub fn peek(&mut self, position: u64) -> Result<Option<&Test>> {
        self.search.peek(position, &self.plan)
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
        Ok(visit(&diagnosis.test)? || diagnosis.look_ahead(&self.plan, &self.known, most, visit)?)
    }

    /// Whether the test in hand ran only because another with its input was still in flight.
    pub fn would_have_skipped(&self, finished: &FinishedTest) -> bool {
        let test = self.test();
        let could_skip = test.may_skip && !test.is_kept_to_draws() && finished.has_ended_inputs;
        could_skip
            && self.known.get(hash_of_input(&test.values, finished.draws.hash)).is_some_and(
                // A failure counts even where the same input has passed before.
                |first| {
                    first.verdict == Verdict::Failed || finished.outcome.verdict != Verdict::Failed
                },
            )
    }

    /// For an outcome that came from the journal. Catching up is not charged to the time limit.
    pub fn count_resumed(&mut self) {
        self.resumed += 1;
        self.search.started = self.search.started.map(|_| Instant::now());
    }

    /// Takes what came of the test in hand.
    #[inline]
    pub fn record(
        &mut self,
        outcome: DetailedOutcome,
        draws: &Record,
        feedback: &Feedback,
    ) -> Result<()> {
        // A first late draw restarts the run, unless that would lose a failure: then the test is left out.
        if draws.state == State::Unplanned && !self.has_failed() {
            self.phase = Phase::Unplanned;
            return Ok(());
        }
        let found = self.kinds_of_failure();
        let is_plotted = !self.test().is_kept_to_draws() && draws.example.is_none();
        if let Some(mut trace) = self.trace.take_if(|_| is_plotted) {
            let added =
                trace.add(self.plan.axes(), self.test(), outcome.verdict, draws, feedback.score);
            self.trace = Some(trace);
            added?;
        }
        match (&mut self.diagnosis, self.phase) {
            (Some(diagnosis), Phase::Diagnosis) => {
                diagnosis.record(&self.plan, &mut self.known, outcome, draws)?
            }
            _ => self.record_in_search(outcome, draws, feedback)?,
        }
        self.has_test = false;
        if self.kinds_of_failure() > found {
            // Kept at once, in case the program does not survive the shrinking.
            self.keep_failures();
        }
        // A run that is resumed from a journal must find the corpus that it began with.
        if self.corpus.as_ref().is_some_and(Corpus::is_due) && self.plan.paths.journal.is_none() {
            self.keep_discoveries();
        }
        Ok(())
    }

    #[inline]
    fn record_in_search(
        &mut self,
        outcome: DetailedOutcome,
        draws: &Record,
        feedback: &Feedback,
    ) -> Result<()> {
        let (test, failed) = (self.search.test(), outcome.verdict == Verdict::Failed);
        let mut is_new = true;
        match (draws.state, test.origin) {
            (State::TooLarge, _) => bail!(
                InvalidArgument,
                "the input {:?} took a test past its limit of {MAX_TOKENS} values and ends of spans, \
                 or {MAX_BULK} bytes in long lists of numbers and bytes: it has too great a least \
                 size, or a loop that does not end",
                self.plan
                    .parameters()
                    .drawn
                    .get(draws.ended_inputs())
                    .map_or("", |input| &input.name)
            ),
            (State::Valid, _) if self.plan.has_draws() => {
                is_new = self.known.add_of_the_search(
                    hash_of_input(&test.values, draws.hash),
                    KnownVerdict::of(&outcome, draws),
                )?;
            }
            (State::Valid, _) => {}
            (_, Origin::Replay) => {
                bail!(BadData, "{} holds an input that the property cannot draw", replay::VARIABLE)
            }
            (_, Origin::Folder) => self.store.iter_mut().try_for_each(|store| {
                store.mark_stale(test.number as usize - self.plan.examples.len())
            })?,
            (State::Skipped, _) => {}
            (State::Misfit, Origin::Example) => {
                bail!(
                    BadData,
                    "example {} is not an input that the property can draw",
                    test.number + 1
                )
            }
            (_, Origin::Corpus) => {
                self.corpus.iter_mut().try_for_each(|corpus| corpus.mark_skipped(test.number))?
            }
            _ => {}
        }
        match &mut self.diagnosis {
            Some(diagnosis) if failed => {
                let is_of_new_kind = diagnosis.add(&self.plan, &test.values, draws, &outcome)?;
                self.phase = if is_of_new_kind { Phase::Diagnosis } else { Phase::Search };
            }
            Some(_) => {}
            None if failed => {
                self.diagnosis =
                    Some(Diagnosis::new(&test.values, draws, &outcome, &mut self.evidence)?);
                let (origin, number, tests) = (test.origin, test.number, self.search.tests + 1);
                self.first_failure = Some(FirstFailure { origin, number, tests });
                self.phase = Phase::Diagnosis;
            }
            None if outcome.verdict == Verdict::Passed
                && !self.plan.has_draws()
                && draws.example.is_none() =>
            {
                self.evidence.add_pass_of_the_search(&test.values)?
            }
            None => {}
        }
        let (origin, tests) = (test.origin, self.search.tests);
        self.search.record(&self.plan, outcome.verdict, is_new || failed, draws, feedback)?;
        // It was paid for in advance, but has turned out not to count.
        if origin == Origin::Again && self.search.tests == tests {
            self.search.remaining += 1;
        }
        Ok(())
    }

    fn keep_discoveries(&mut self) {
        if let Some(corpus) = &mut self.corpus {
            corpus.keep(&self.plan.signature, self.search.guides.discoveries());
        }
    }

    fn keep_failures(&mut self) {
        if let (Some(store), Some(diagnosis)) = (&mut self.store, &self.diagnosis) {
            store.keep(
                &self.plan.signature,
                diagnosis.findings.iter().map(|finding| &finding.failure().input),
            );
        }
    }
}
