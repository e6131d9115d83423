//! Several tests in flight, for a run that takes their outcomes one by one.

use std::mem;

use super::phases::Phases;
use crate::{
    Case, Result,
    case::{ByHash, DetailedOutcome, FinishedTest, Origin, Plan, RecordedInput, Test, Verdict},
    error::bail,
    formats::Journal,
    memory,
    report::{self, ProgressLine},
};

pub(super) const FOREIGN_CASE: &str = "the case is not one that this runner has in flight";

#[derive(Clone, Copy, PartialEq)]
pub(crate) enum Next {
    Test,
    /// An outcome has to be told first.
    Wait,
    Over,
}

/// A failure of the search that has to wait for the tests before it.
struct EarlyFailure {
    ticket: u64,
    input: RecordedInput,
    cause: String,
}

pub(super) struct Schedule {
    pub max_in_flight: usize,
    in_flight: Vec<u64>,
    /// The outcomes that the run has not asked for yet, by their tickets.
    finished: ByHash<FinishedTest>,
    /// Whether each test is the one that the run is waiting for, so that none needs a ticket.
    is_in_step: bool,
    /// All tests of the search before this one have been handed out.
    position: u64,
    /// What the plan says of the drawn inputs.
    declared_inputs: usize,
    draws_late: bool,
    early_failure: Option<EarlyFailure>,
    journal: Option<Journal>,
    progress: ProgressLine,
}

impl Schedule {
    pub fn new(plan: &Plan, mut journal: Option<Journal>) -> Self {
        Self {
            max_in_flight: plan.workers,
            in_flight: Vec::new(),
            finished: journal
                .as_mut()
                .map(|journal| mem::take(&mut journal.finished))
                .unwrap_or_default(),
            is_in_step: plan.workers == 1 && plan.isolation.is_none() && journal.is_none(),
            position: 0,
            declared_inputs: plan.parameters().declared_inputs(),
            draws_late: plan.parameters().has_late_input(),
            early_failure: None,
            journal,
            progress: ProgressLine::new(plan.shows_progress),
        }
    }

    /// Its input and its cause.
    pub fn early_failure(&self) -> Option<(&RecordedInput, &str)> {
        self.early_failure.as_ref().map(|early| (&early.input, early.cause.as_str()))
    }

    /// [`Phases::advance`], and at the end of the run what the console is owed.
    #[inline]
    pub fn advance(&mut self, phases: &mut Phases) -> Result<bool> {
        let (was_over, has_test) = (phases.is_over(), phases.advance()?);
        if !has_test && !was_over {
            self.progress.clear();
            report::show_notices(phases.state());
        }
        Ok(has_test)
    }

    #[inline]
    pub fn hand_out(&mut self, phases: &mut Phases, case: &mut Case) -> Result<Next> {
        if !self.is_in_step {
            self.settle(phases)?;
        }
        if phases.needs_late_input() {
            if !self.in_flight.is_empty() {
                return Ok(Next::Wait);
            }
            self.start_anew(phases)?;
        }
        if !self.advance(phases)? {
            // Another run may take up the journal.
            self.journal = None;
            return Ok(Next::Over);
        }
        if self.in_flight.len() >= self.max_in_flight {
            return Ok(Next::Wait);
        }
        self.in_flight.try_reserve(1)?;
        if self.is_in_step {
            case.test.assign(phases.test())?;
        } else if !self.find_free_test(phases, &mut case.test)? {
            return Ok(Next::Wait);
        }
        case.test.draws_late = self.draws_late;
        case.begin(self.declared_inputs)?;
        case.ticket = if self.is_in_step {
            case.ticket.wrapping_add(1)
        } else {
            ticket_of(&case.test, self.draws_late)
        };
        if self.journal.as_ref().is_some_and(|journal| journal.awaits_draws_of(case.ticket)) {
            case.test.keep_to_draws();
        }
        self.in_flight.push(case.ticket);
        Ok(Next::Test)
    }

    #[inline]
    pub fn take_back(
        &mut self,
        phases: &mut Phases,
        case: &mut Case,
        returned: DetailedOutcome,
    ) -> Result<()> {
        let Some(place) = self.in_flight.iter().position(|&ticket| ticket == case.ticket) else {
            bail!(InvalidArgument, "{FOREIGN_CASE}");
        };
        let outcome = case.conclude(returned)?;
        if self.is_in_step {
            phases.record(outcome, &case.drawer.record, &case.feedback)?;
            self.progress.update(|| phases.state());
            self.in_flight.clear();
            return Ok(());
        }
        if !phases.is_over() {
            self.keep(phases, case, outcome)?;
        }
        self.in_flight.remove(place);
        // An error comes again with the next request for a test.
        let _ = self.settle(phases);
        Ok(())
    }

    /// For a case that was not run after all.
    #[cfg(unix)]
    pub fn give_back(&mut self, case: &Case) {
        self.in_flight.retain(|&ticket| ticket != case.ticket);
        self.position = 0;
    }

    fn keep(&mut self, phases: &Phases, case: &mut Case, outcome: DetailedOutcome) -> Result<()> {
        let (record, failed) = (&case.drawer.record, outcome.verdict == Verdict::Failed);
        if failed
            && case.test.origin != Origin::Diagnosis
            && !phases.has_failed()
            && self.early_failure.is_none()
        {
            let (input, cause) =
                (RecordedInput::new(case.values(), record)?, memory::string(&outcome.cause)?);
            self.early_failure = Some(EarlyFailure { ticket: case.ticket, input, cause });
        }
        self.finished.try_reserve(1)?;
        // A property that has run though it was told not to may have seen a failure.
        let journal = self.journal.as_mut().filter(|_| !failed);
        let finished = match journal.map(|journal| journal.confirm(case)).transpose()?.flatten() {
            Some(confirmed) => confirmed,
            None => {
                let finished = FinishedTest::of(case, outcome)?;
                self.journal.iter_mut().try_for_each(|journal| journal.append(case, &finished))?;
                finished
            }
        };
        self.finished.insert(case.ticket, finished);
        Ok(())
    }

    #[cold]
    fn start_anew(&mut self, phases: &mut Phases) -> Result<()> {
        let outcome = |test: &Test| {
            self.finished.get(&test.ticket()).map(|finished| finished.outcome.verdict)
        };
        phases.start_anew(|test| outcome(test) == Some(Verdict::Failed))?;
        (self.draws_late, self.position, self.early_failure) = (true, 0, None);
        if self.is_in_step { Ok(()) } else { self.settle(phases) }
    }

    /// Gives the run all the outcomes that it asks for and that are there.
    fn settle(&mut self, phases: &mut Phases) -> Result<()> {
        while !self.finished.is_empty() && !phases.needs_late_input() && self.advance(phases)? {
            let ticket = ticket_of(phases.test(), self.draws_late);
            let Some(finished) = self.finished.get_mut(&ticket) else { break };
            if phases.would_have_skipped(finished) {
                finished.skip();
            }
            phases.record(finished.outcome.try_clone()?, &finished.draws, &finished.feedback)?;
            self.progress.update(|| phases.state());
            if self.journal.as_ref().is_some_and(|journal| journal.had(ticket)) {
                phases.count_resumed();
            }
            self.finished.remove(&ticket);
            self.early_failure.take_if(|early| early.ticket == ticket || phases.has_failed());
        }
        Ok(())
    }

    /// The first test, from the one in hand on, that is neither in flight nor finished.
    fn find_free_test(&mut self, phases: &mut Phases, free: &mut Test) -> Result<bool> {
        let Self { in_flight, finished, position, early_failure, draws_late, .. } = self;
        let mut take_if_free = |test: &Test| {
            let ticket = ticket_of(test, *draws_late);
            let is_free = !in_flight.contains(&ticket) && !finished.contains_key(&ticket);
            if is_free { free.assign(test).map(|()| true) } else { Ok(false) }
        };
        if !phases.is_searching() {
            return phases.look_ahead(4 * self.max_in_flight, &mut take_if_free);
        }
        let goes_past_failures = phases.plan().goes_past_failures();
        let limit =
            early_failure.as_ref().filter(|_| !goes_past_failures).map(|early| early.ticket);
        if limit.is_some() {
            *position = 0;
        }
        *position = phases.search.taken.max(*position);
        while let Some(test) = phases.peek(*position)? {
            if limit.is_some_and(|limit| limit == ticket_of(test, *draws_late)) {
                break;
            }
            if take_if_free(test)? {
                return Ok(true);
            }
            *position += 1;
        }
        Ok(false)
    }
}

/// A run that has started anew must not take the outcomes from before.
fn ticket_of(test: &Test, draws_late: bool) -> u64 {
    if draws_late { !test.ticket() } else { test.ticket() }
}
