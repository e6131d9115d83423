//! `vppart_runner`.

use std::{
    ffi::c_char,
    sync::{Mutex, MutexGuard, PoisonError},
};

use super::{
    boundary::{guard, guard_status},
    case::OwnedCase,
    pointers::{bytes_or_empty, free_handle, into_handle, output, output_array, shared, text},
    report::{check_room, report_handle, write_test},
    status::{VPPART_OK, VPPART_WAIT, set_last_error},
    vppart_case, vppart_config, vppart_outcome, vppart_report, vppart_status, vppart_value,
};
use crate::{
    Case, ErrorKind, Result, Runner,
    case::{DetailedOutcome, InputsRun, Verdict},
    error::bail,
    memory,
    runner::Next,
};

/// A run of one property, driven by its caller, so that no exception or longjmp has to pass through
/// the library: ask for a test, run it, and tell the outcome.
pub struct vppart_runner(
    // Cases on other threads ask it whether their inputs have run.
    Mutex<Handle>,
);

struct Handle {
    runner: Runner,
    /// Those that the caller has, and those to use again.
    in_flight: Vec<*mut vppart_case>,
    spare: Vec<*mut vppart_case>,
    /// What vppart_runner_describe last gave, with its NUL.
    description: String,
}

impl Drop for Handle {
    fn drop(&mut self) {
        // SAFETY: each was made by `new_handle`, and is in one list, once.
        self.in_flight.iter().chain(&self.spare).for_each(|&case| unsafe { OwnedCase::free(case) });
    }
}

impl InputsRun for vppart_runner {
    fn has_run(&self, hash: u64) -> bool {
        self.0.lock().is_ok_and(|handle| handle.runner.has_run(hash))
    }
}

/// # Safety
/// `runner` is NULL or a handle that lives through `'a`.
unsafe fn open<'a>(runner: *const vppart_runner) -> Result<MutexGuard<'a, Handle>> {
    // SAFETY: the caller's promise.
    Ok(unsafe { shared("runner", runner) }?.0.lock().unwrap_or_else(PoisonError::into_inner))
}

fn new_handle(runner: Runner) -> Result<*mut vppart_runner> {
    let handle =
        Handle { runner, in_flight: Vec::new(), spare: Vec::new(), description: String::new() };
    into_handle(vppart_runner(Mutex::new(handle)))
}

fn verdict_of(outcome: vppart_outcome) -> Result<Verdict> {
    match Verdict::from_id(outcome) {
        Some(verdict) => Ok(verdict),
        None => bail!(InvalidArgument, "outcome is {outcome}; it must be from 0 to 2"),
    }
}

fn wait() -> vppart_status {
    set_last_error("", "the outcome of a test in flight has to be told first");
    VPPART_WAIT
}

/// Starts the run that vppart_check would make, but without isolation. The config is copied.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn vppart_runner_new(
    config: *const vppart_config,
    name: *const c_char,
    out: *mut *mut vppart_runner,
) -> vppart_status {
    guard(|| {
        // SAFETY: the header's contract.
        let (config, name, out) =
            unsafe { (shared("config", config)?, text("name", name)?, output("out", out)?) };
        out.write(new_handle(Runner::new(&config.0, name)?)?);
        Ok(())
    })
}

/// Starts a run that is only to give tests, as a vppart_gen does for axes alone: tell it that each
/// has passed. It has no budget, reads no variable, and keeps no file.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn vppart_runner_new_endless(
    config: *const vppart_config,
    out: *mut *mut vppart_runner,
) -> vppart_status {
    guard(|| {
        // SAFETY: the header's contract.
        let (config, out) = unsafe { (shared("config", config)?, output("out", out)?) };
        out.write(new_handle(Runner::endless(&config.0)?)?);
        Ok(())
    })
}

/// The seed, whether it was given or came from the operating system.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn vppart_runner_seed(
    runner: *const vppart_runner,
    out: *mut u64,
) -> vppart_status {
    guard(|| {
        // SAFETY: the header's contract.
        let (handle, out) = unsafe { (open(runner)?, output("out", out)?) };
        out.write(handle.runner.plan().seed);
        Ok(())
    })
}

/// Frees a runner, and its cases. Its reports live on.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn vppart_runner_free(runner: *mut vppart_runner) {
    // SAFETY: the header's contract.
    unsafe { free_handle(runner) }
}

/// Writes the test to run next, or returns VPPART_EXHAUSTED once the report is ready. Until its
/// outcome is told, it gives the same test again. Drawn inputs need vppart_runner_ask_case.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn vppart_runner_ask(
    runner: *mut vppart_runner,
    out: *mut vppart_value,
    len: usize,
) -> vppart_status {
    guard_status(|| {
        // SAFETY: the header's contract.
        let (mut handle, out) = unsafe { (open(runner)?, output_array("out", out, len)?) };
        check_room(len, handle.runner.axes().len())?;
        let has_cases_in_flight = !handle.in_flight.is_empty();
        let test = match handle.runner.ask() {
            // Rust's `ask` has no other way to say so.
            Err(error) if error.kind() == ErrorKind::Full && has_cases_in_flight => {
                return Ok(wait());
            }
            test => test?,
        };
        let Some(test) = test else { bail!(Exhausted, "the run is over") };
        write_test(test, out);
        Ok(VPPART_OK)
    })
}

/// Gives the outcome of the test that was asked for. `cause` is NULL, or says why it failed, in any
/// encoding.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn vppart_runner_tell(
    runner: *mut vppart_runner,
    outcome: vppart_outcome,
    cause: *const c_char,
) -> vppart_status {
    guard(|| {
        // SAFETY: the header's contract.
        let (mut handle, cause) = unsafe { (open(runner)?, bytes_or_empty(cause)) };
        handle.runner.record(DetailedOutcome::from_bytes(verdict_of(outcome)?, &[], cause))
    })
}

/// Gives the next test as a case, which is its ticket: run it on any thread, and tell its outcome
/// in any order. Each call gives another, up to as many in flight as there are workers.
///
/// It returns VPPART_WAIT if an outcome has to be told first, and VPPART_EXHAUSTED once the report
/// is ready. Cases that are still in flight then need not be told.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn vppart_runner_ask_case(
    runner: *mut vppart_runner,
    out: *mut *mut vppart_case,
) -> vppart_status {
    guard_status(|| {
        // SAFETY: the header's contract.
        let (mut handle, out) = unsafe { (open(runner)?, output("out", out)?) };
        let Handle { runner: run, in_flight, spare, .. } = &mut *handle;
        if spare.is_empty() {
            // So a case can always move from one list to the other.
            memory::reserve(spare, in_flight.len() + 1)?;
            in_flight.try_reserve(1)?;
            spare.push(OwnedCase::new_handle(Case::new(), Some(runner))?);
        }
        let case = spare[spare.len() - 1];
        // SAFETY: nobody else has a spare case.
        match run.lend(unsafe { &mut *(*case).case })? {
            Next::Test => in_flight.extend(spare.pop()),
            Next::Wait => return Ok(wait()),
            Next::Over => bail!(Exhausted, "the run is over"),
        }
        out.write(case);
        Ok(VPPART_OK)
    })
}

/// Gives the outcome of a case, which is then gone. If the test's own calls had an error, or its
/// outcome cannot be recorded, it returns that error from then on, and the run cannot go on.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn vppart_runner_tell_case(
    runner: *mut vppart_runner,
    test: *mut vppart_case,
    outcome: vppart_outcome,
) -> vppart_status {
    guard(|| {
        // SAFETY: the header's contract.
        let mut handle = unsafe { open(runner) }?;
        let Handle { runner, in_flight, spare, .. } = &mut *handle;
        let Some(place) = in_flight.iter().position(|&case| case == test) else {
            bail!(InvalidArgument, "test is not a case that this runner has in flight");
        };
        // SAFETY: it is one of ours, and the caller has done with it.
        let (case, verdict) = (unsafe { &mut *(*test).case }, verdict_of(outcome)?);
        // The attempt may have used up the case's failure, which must not come back as a pass.
        runner
            .take_back(case, DetailedOutcome::of(verdict))
            .inspect_err(|error| case.drawer.fail(error.try_clone()))?;
        spare.push(in_flight.remove(place));
        Ok(())
    })
}

/// Says in whole lines how to repeat the run, and the tests whose outcomes it is waiting for: what
/// to show when a run is interrupted. No case may be drawing meanwhile. The text lives until the
/// next such call.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn vppart_runner_describe(
    runner: *mut vppart_runner,
    out: *mut *const c_char,
) -> vppart_status {
    guard(|| {
        // SAFETY: the header's contract.
        let (mut handle, out) = unsafe { (open(runner)?, output("out", out)?) };
        // SAFETY: the header's contract.
        let cases = handle.in_flight.iter().map(|&case| unsafe { &*(*case).case });
        let mut description = handle.runner.describe(cases)?;
        memory::append(&mut description, "\0")?;
        handle.description = description;
        out.write(handle.description.as_ptr().cast());
        Ok(())
    })
}

/// Makes the report of a run. Before its end there is one only if a test has failed: a run that is
/// interrupted while shrinking reports the simplest failure so far.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn vppart_runner_report(
    runner: *const vppart_runner,
    out: *mut *mut vppart_report,
) -> vppart_status {
    guard(|| {
        // SAFETY: the header's contract.
        let (handle, out) = unsafe { (open(runner)?, output("out", out)?) };
        out.write(report_handle(handle.runner.report()?)?);
        Ok(())
    })
}
