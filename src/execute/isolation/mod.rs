//! Runs the property in child processes, so that a crash or a hang is only a failure.
//!
//! The parent sends tests over a socket, in batches while they are quick. The child answers through
//! a buffer in shared memory, which costs no system call and outlives a crash. Passing tests share a
//! child. One that has failed may be damaged, and is replaced.

mod child;
mod code_coverage;
mod error_output;
mod message;
mod process;
mod setup;
mod shared;
mod streams;
mod supervisor;
mod worker;

use std::{
    io,
    time::{Duration, Instant},
};

use child::ChildSide;
use shared::{SharedStates, WorkerState};
use streams::Sources;
use worker::Worker;

use super::PropertyFn;
use crate::{
    Case, Error, Result, Runner,
    case::{Isolation, Verdict},
    error::error,
    memory,
    runner::Next,
};

/// A batch fits in a socket's buffer, so that sending it never waits for the child.
const MAX_BATCH_VALUES: usize = 1024;
const MAX_BATCH_TESTS: usize = 128;
/// Batches grow only while they take less than this, so the child never runs far ahead.
const QUICK_BATCH: Duration = Duration::from_millis(5);
/// How often a silent child is looked at. Its death need not close the socket, since a process
/// that was forked meanwhile may hold the same end.
const POLL_INTERVAL: Duration = Duration::from_millis(10);

pub(super) fn drive(
    runner: &mut Runner,
    Isolation { timeout, .. }: Isolation,
    call: &mut PropertyFn<'_>,
) -> Result<()> {
    let plan = runner.plan();
    // A journal must have each outcome before the next test starts.
    let has_batches = plan.workers == 1 && plan.paths.journal.is_none();
    let max_batch = if has_batches {
        (MAX_BATCH_VALUES / plan.parameters().slots().count()).clamp(1, MAX_BATCH_TESTS)
    } else {
        1
    };
    let shared = SharedStates::new(plan.workers).map_err(refused)?;
    let mut supervisor = supervisor::start(&shared).map_err(refused)?;
    let mut workers: Vec<Option<Worker<'_>>> = memory::collect(shared.iter().map(|_| Ok(None)))?;
    let (mut spare, mut watched) = (Vec::<Case>::new(), Sources::default());
    let (mut batch, mut sent_at) = (1, Instant::now());
    runner.allow_batches_of(max_batch);
    loop {
        if supervisor::has_left(&shared) {
            supervisor.stop();
            supervisor = supervisor::start(&shared).map_err(refused)?;
        }
        for (index, place) in workers.iter_mut().enumerate() {
            if matches!(place, Some(worker) if !worker.is_idle()) {
                continue;
            }
            let is_quick = runner.is_searching() && sent_at.elapsed() < QUICK_BATCH;
            batch = if is_quick { max_batch.min(2 * batch) } else { 1 };
            for _ in 0..batch {
                let mut case = spare.pop().unwrap_or_else(Case::new);
                match runner.hand_out(&mut case)? {
                    Next::Over => return Ok(()),
                    Next::Wait => {
                        memory::push(&mut spare, case)?;
                        break;
                    }
                    Next::Test => fit_worker(place, &shared, index, runner, call)?.add(case)?,
                }
            }
            if let Some(worker) = place {
                worker.send();
            }
            sent_at = Instant::now();
        }

        watched.clear();
        for worker in workers.iter().flatten() {
            watched.add(&worker.sources())?;
        }
        watched.await_input(POLL_INTERVAL)?;
        for place in &mut workers {
            let Some(worker) = place else { continue };
            let [answers, errors] = worker.sources();
            worker.listen(watched.is_ready(answers), watched.is_ready(errors), timeout)?;
            take_answers(place, runner, &mut spare, timeout)?;
        }
        if !runner.advance()? {
            return Ok(());
        }
    }
}

/// The worker in `place`, which is started or replaced if it has to be.
fn fit_worker<'a, 'p>(
    place: &'p mut Option<Worker<'a>>,
    states: &'a [WorkerState],
    index: usize,
    runner: &mut Runner,
    call: &mut PropertyFn<'_>,
) -> Result<&'p mut Worker<'a>> {
    // From the first failure on, what a child writes goes into the cause of its crash.
    let is_quiet = runner.has_failed() || runner.plan().goes_past_failures();
    place.take_if(|worker| worker.is_idle() && worker.is_quiet() != is_quiet);
    if let Some(worker) = place {
        return Ok(worker);
    }
    let (plan, known) = runner.plan_and_known_inputs();
    let child = ChildSide { state: &states[index], first: &states[0], plan, known, call };
    Ok(place.insert(Worker::spawn(child, is_quiet)?))
}

/// Tells the runner what the worker in `place` has answered, and drops a worker that has failed.
fn take_answers(
    place: &mut Option<Worker<'_>>,
    runner: &mut Runner,
    spare: &mut Vec<Case>,
    timeout: Duration,
) -> Result<()> {
    while let Some(worker) = place
        && let Some((mut case, outcome)) = worker.take_answer(timeout)?
    {
        if outcome.verdict == Verdict::Failed {
            for unrun in worker.cases() {
                runner.give_back(unrun);
            }
            *place = None;
        }
        runner.take_back(&mut case, outcome)?;
        memory::push(spare, case)?;
    }
    // A child that has died between tests is no test's fault.
    place.take_if(|worker| worker.is_idle() && worker.has_ended());
    Ok(())
}

fn refused(cause: io::Error) -> Error {
    error!(System, "cannot start a process to isolate the property: {cause}")
}
