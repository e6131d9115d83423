//! Several tests in flight, for a run that takes their outcomes one by one.

use std::mem;

use super::{
    Case, Journal, Judgement, Run, Verdict,
    case::Response,
    known::ByHash,
    report::{self, ProgressLine},
    test::{Example, Origin, Test},
};
use crate::{Config, Result, error::bail, memory};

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
    example: Example,
    cause: String,
}

pub(super) struct Schedule {
    pub max_in_flight: usize,
    in_flight: Vec<u64>,
    /// The outcomes that the run has not asked for yet, by their tickets.
    finished: ByHash<Response>,
    /// Whether each test is the one that the run is waiting for, so that none needs a ticket.
    is_in_step: bool,
    /// All tests of the search before this one have been handed out.
    position: u64,
    early_failure: Option<EarlyFailure>,
    journal: Option<Journal>,
    progress: ProgressLine,
}

impl Schedule {
    pub fn new(config: &Config, mut journal: Option<Journal>) -> Self {
        Self {
            max_in_flight: config.run.workers,
            in_flight: Vec::new(),
            finished: journal
                .as_mut()
                .map(|journal| mem::take(&mut journal.responses))
                .unwrap_or_default(),
            is_in_step: config.run.workers == 1
                && config.run.isolation.is_none()
                && journal.is_none(),
            position: 0,
            early_failure: None,
            journal,
            progress: ProgressLine::new(config.run.announce != Some(false)),
        }
    }

    /// Its input and its cause.
    pub fn early_failure(&self) -> Option<(&Example, &str)> {
        self.early_failure.as_ref().map(|early| (&early.example, early.cause.as_str()))
    }

    /// [`Run::advance`], and what is shown when that ends the run.
    #[inline]
    pub fn advance(&mut self, run: &mut Run) -> Result<bool> {
        let (was_over, has_test) = (run.is_over(), run.advance()?);
        if !has_test && !was_over {
            self.progress.clear();
            report::write_page(run);
        }
        Ok(has_test)
    }

    #[inline]
    pub fn hand_out(&mut self, run: &mut Run, case: &mut Case) -> Result<Next> {
        if !self.is_in_step {
            self.settle(run)?;
        }
        if !self.advance(run)? {
            // Another run may take up the journal.
            self.journal = None;
            return Ok(Next::Over);
        }
        if self.in_flight.len() >= self.max_in_flight {
            return Ok(Next::Wait);
        }
        self.in_flight.try_reserve(1)?;
        if self.is_in_step {
            case.test.assign(run.test())?;
        } else if !self.find_free_test(run, &mut case.test)? {
            return Ok(Next::Wait);
        }
        case.begin(run.config.drawn.len())?;
        case.ticket =
            if self.is_in_step { case.ticket.wrapping_add(1) } else { case.test.ticket() };
        self.in_flight.push(case.ticket);
        Ok(Next::Test)
    }

    #[inline]
    pub fn take_back(&mut self, run: &mut Run, case: &mut Case, returned: Judgement) -> Result<()> {
        let Some(place) = self.in_flight.iter().position(|&ticket| ticket == case.ticket) else {
            bail!(InvalidArgument, "the case is not one that this runner has in flight");
        };
        let judgement = case.conclude(returned, run.config.drawn.len())?;
        if self.is_in_step {
            run.record(judgement, &case.drawer.record, &case.notes)?;
            self.progress.update(run);
            self.in_flight.clear();
            return Ok(());
        }
        if !run.is_over() {
            self.keep(run, case, judgement)?;
        }
        self.in_flight.remove(place);
        // An error comes again with the next request for a test.
        let _ = self.settle(run);
        Ok(())
    }

    /// For a case that was not run after all.
    #[cfg(unix)]
    pub fn give_back(&mut self, case: &Case) {
        self.in_flight.retain(|&ticket| ticket != case.ticket);
        self.position = 0;
    }

    fn keep(&mut self, run: &Run, case: &mut Case, judgement: Judgement) -> Result<()> {
        let (record, failed) = (&case.drawer.record, judgement.verdict == Verdict::Failed);
        if failed
            && case.test.origin != Origin::Diagnosis
            && run.diagnosis.is_none()
            && self.early_failure.is_none()
        {
            let (example, cause) =
                (Example::new(case.values(), record)?, memory::string(&judgement.cause)?);
            self.early_failure = Some(EarlyFailure { ticket: case.ticket, example, cause });
        }
        let response = Response::of(case, judgement)?;
        self.finished.try_reserve(1)?;
        self.journal.iter_mut().try_for_each(|journal| journal.append(case.ticket, &response))?;
        self.finished.insert(case.ticket, response);
        Ok(())
    }

    /// Gives the run all the outcomes that it asks for and that are there.
    fn settle(&mut self, run: &mut Run) -> Result<()> {
        while !self.finished.is_empty() && self.advance(run)? {
            let ticket = run.test().ticket();
            let Some(Response { judgement, draws, notes }) = self.finished.get(&ticket) else {
                break;
            };
            run.record(judgement.try_clone()?, draws, notes)?;
            self.progress.update(run);
            run.resumed +=
                u64::from(self.journal.as_ref().is_some_and(|journal| journal.had(ticket)));
            self.finished.remove(&ticket);
            self.early_failure.take_if(|early| early.ticket == ticket || run.diagnosis.is_some());
        }
        Ok(())
    }

    /// The first test, from the one in hand on, that is neither in flight nor finished.
    fn find_free_test(&mut self, run: &mut Run, free: &mut Test) -> Result<bool> {
        let Self { in_flight, finished, position, early_failure, .. } = self;
        let mut take_if_free = |test: &Test| {
            let ticket = test.ticket();
            let is_free = !in_flight.contains(&ticket) && !finished.contains_key(&ticket);
            if is_free { free.assign(test).map(|()| true) } else { Ok(false) }
        };
        if !run.is_searching() {
            return run.look_ahead(4 * self.max_in_flight, &mut take_if_free);
        }
        let goes_past_failures = run.config.run.max_failures.is_some_and(|most| most > 1);
        let limit =
            early_failure.as_ref().filter(|_| !goes_past_failures).map(|early| early.ticket);
        if limit.is_some() {
            *position = 0;
        }
        *position = run.search.taken.max(*position);
        while let Some(test) = run.search.peek(*position, &run.config)? {
            if limit.is_some_and(|limit| limit == test.ticket()) {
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
