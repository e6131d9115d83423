//! The setters of `vppart_config` that concern `vppart_check` and `vppart_runner`.

use std::{
    ffi::{c_char, c_void},
    mem, ptr,
    time::Duration,
};

use super::{
    boundary::guard,
    config::set,
    float_mode::as_host,
    pointers::{array, output, shared, text, text_or_empty},
    vppart_config, vppart_status,
};
use crate::{Result, config::Fork, error::bail, runner::Overrides};

pub(super) fn duration(seconds: f64) -> Result<Duration> {
    if seconds.is_nan() || seconds < 0.0 {
        bail!(InvalidArgument, "seconds is {seconds}; it must be a positive number");
    }
    Ok(Duration::try_from_secs_f64(seconds).unwrap_or(Duration::MAX))
}

/// Sets how many tests a property must pass: by default 1,000, or any number if there is a time
/// limit. Shards divide them among themselves.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn vppart_config_set_max_tests(
    config: *mut vppart_config,
    tests: u64,
) -> vppart_status {
    // SAFETY: the header's contract.
    unsafe { set(config, |config| config.set_max_tests(tests)) }
}

/// Starts no new test of a property after this long. Shrinking has its own limit.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn vppart_config_set_max_seconds(
    config: *mut vppart_config,
    seconds: f64,
) -> vppart_status {
    // SAFETY: the header's contract.
    unsafe { set(config, |config| config.set_max_time(duration(seconds)?)) }
}

/// Makes a check that has no seed take one from its name. Every run then has the same tests, within
/// one release, and unlike a seed of your own this keeps the newest strategy.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn vppart_config_set_repeatable(
    config: *mut vppart_config,
    repeatable: bool,
) -> vppart_status {
    // SAFETY: the header's contract.
    unsafe { set(config, |config| Ok(config.set_repeatable(repeatable))) }
}

/// Sets how many inputs a property may discard for each that passes: by default 100.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn vppart_config_set_max_discard_ratio(
    config: *mut vppart_config,
    ratio: u64,
) -> vppart_status {
    // SAFETY: the header's contract.
    unsafe { set(config, |config| Ok(config.set_max_discard_ratio(ratio))) }
}

/// Limits the calls that repeat, shrink and explain a failure: by default to 10,000, and 100 more
/// for each axis. With 0 a failure is reported as it was found.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn vppart_config_set_max_shrink_calls(
    config: *mut vppart_config,
    calls: u64,
) -> vppart_status {
    // SAFETY: the header's contract.
    unsafe { set(config, |config| Ok(config.set_max_shrink_calls(calls))) }
}

/// Limits the time spent on shrinking and explaining a failure: by default to 60 seconds.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn vppart_config_set_max_shrink_seconds(
    config: *mut vppart_config,
    seconds: f64,
) -> vppart_status {
    // SAFETY: the header's contract.
    unsafe { set(config, |config| config.set_max_shrink_time(duration(seconds)?)) }
}

/// Keeps each failure in a folder, and tries those kept there before any new test. Properties and
/// processes may share one folder. NULL or "" means none.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn vppart_config_set_failure_folder(
    config: *mut vppart_config,
    path: *const c_char,
) -> vppart_status {
    // SAFETY: the header's contract.
    unsafe { set(config, |config| config.set_failure_folder(text_or_empty("path", path)?)) }
}

/// Adds a name that the property used to have, whose replay lines and past failures are then its
/// own too.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn vppart_config_add_former_name(
    config: *mut vppart_config,
    name: *const c_char,
) -> vppart_status {
    // SAFETY: the header's contract.
    unsafe { set(config, |config| config.add_former_name(text("name", name)?)) }
}

/// Sets whether a run begins by writing its name and seed to standard error, so that it can be
/// repeated after a crash or a kill. By default vppart_check does, and a vppart_runner does not.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn vppart_config_set_announce(
    config: *mut vppart_config,
    announce: bool,
) -> vppart_status {
    // SAFETY: the header's contract.
    unsafe { set(config, |config| Ok(config.set_announce(announce))) }
}

/// Makes vppart_check call the property in a forked process, where a crash, or a test that outlasts
/// the timeout, is a failure like any other. The child has only the calling thread, and what it
/// changes in memory is lost. 0 switches isolation off. It needs a POSIX system.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn vppart_config_set_isolation(
    config: *mut vppart_config,
    timeout_seconds: f64,
) -> vppart_status {
    let timeout = || (timeout_seconds != 0.0).then(|| duration(timeout_seconds)).transpose();
    // SAFETY: the header's contract.
    unsafe { set(config, |config| config.set_isolation(timeout()?)) }
}

/// Gives the timeout of isolation once the variable VPPART_ISOLATION is applied, or 0 for none.
/// vppart_check needs no such call; a binding that runs the tests itself does.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn vppart_config_isolation_in_force(
    config: *const vppart_config,
    timeout_seconds: *mut f64,
) -> vppart_status {
    guard(|| {
        // SAFETY: the header's contract.
        let (config, out) =
            unsafe { (shared("config", config)?, output("timeout_seconds", timeout_seconds)?) };
        let timeout = Overrides::of_process()?.isolation(config.0.run.isolation)?;
        out.write(timeout.unwrap_or_default().as_secs_f64());
        Ok(())
    })
}

/// Forks as fork does, and returns what it would.
pub type vppart_fork_fn = Option<unsafe extern "C" fn(userdata: *mut c_void) -> i32>;

pub(super) fn hosts_fork(fork: vppart_fork_fn, userdata: *mut c_void) -> Option<Fork> {
    fn call([fork, userdata]: [usize; 2]) -> i32 {
        // SAFETY: they are the function and the userdata below, which the header's contract keeps.
        as_host(|| unsafe {
            let fork: vppart_fork_fn = mem::transmute(ptr::with_exposed_provenance::<()>(fork));
            fork.map_or(-1, |fork| fork(ptr::with_exposed_provenance_mut(userdata)))
        })
    }
    fork.map(|fork| Fork {
        call,
        context: [(fork as *const ()).expose_provenance(), userdata.expose_provenance()],
    })
}

/// Makes isolation start its processes through `fork`, for an interpreter that has to prepare for
/// one. NULL means the system's own.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn vppart_config_use_fork(
    config: *mut vppart_config,
    fork: vppart_fork_fn,
    userdata: *mut c_void,
) -> vppart_status {
    // SAFETY: the header's contract.
    unsafe {
        set(config, |config| {
            config.run.fork = hosts_fork(fork, userdata);
            Ok(config)
        })
    }
}

/// Sets how many tests may be in flight: 1 to 4,096, by default 1. A check runs them on so many
/// threads, the caller's among them, or under isolation in so many processes. On threads the
/// property must be safe to call at once from all of them, and a filter runs on any, one call at a
/// time. Without scores, a seed gives the same report at any number of workers.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn vppart_config_set_workers(
    config: *mut vppart_config,
    workers: usize,
) -> vppart_status {
    // SAFETY: the header's contract.
    unsafe { set(config, |config| config.set_workers(workers)) }
}

/// Makes the search go on past a failure, until it has so many kinds (1 to 1,000) or its budget is
/// spent. Each is shrunk and reported.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn vppart_config_set_max_failures(
    config: *mut vppart_config,
    failures: usize,
) -> vppart_status {
    // SAFETY: the header's contract.
    unsafe { set(config, |config| config.set_max_failures(failures)) }
}

/// Keeps in a folder the inputs that reached a new branch or feature, and starts from those kept
/// there. A file that you put directly in it is a sample, which a text or bytes input takes as it
/// is. Properties and processes may share one folder. NULL or "" means none.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn vppart_config_set_corpus(
    config: *mut vppart_config,
    path: *const c_char,
) -> vppart_status {
    // SAFETY: the header's contract.
    unsafe { set(config, |config| config.set_corpus(text_or_empty("path", path)?)) }
}

/// Adds an input that runs before all others, and is shrunk if it fails. It is written as in a
/// failure file, with a line such as `xs = [1, 2]` for each input.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn vppart_config_add_example(
    config: *mut vppart_config,
    example: *const c_char,
) -> vppart_status {
    // SAFETY: the header's contract.
    unsafe { set(config, |config| config.add_example(text("example", example)?)) }
}

/// Adds an example whose values the property supplies itself, when vppart_case_supplied_example says
/// so. To show each value in a report, call vppart_case_begin_input and vppart_case_end_input. A
/// failure of such an example is not shrunk.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn vppart_config_add_supplied_example(
    config: *mut vppart_config,
) -> vppart_status {
    // SAFETY: the header's contract.
    unsafe { set(config, |config| config.add_example_of(None)) }
}

/// Adds a keyword or a magic value of up to 4,096 bytes, which `auto` puts into texts and bytes. One
/// that reads as a decimal number goes into numbers too. Constants that were added one after another
/// are tried together, and the earliest most often. There may be up to 65,536.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn vppart_config_add_constant(
    config: *mut vppart_config,
    bytes: *const c_void,
    len: usize,
) -> vppart_status {
    // SAFETY: the header's contract.
    unsafe { set(config, |config| config.add_constant(array("bytes", bytes.cast::<u8>(), len)?)) }
}

/// Writes each outcome to a file as it comes. A run that finds the file takes its seed, goes on from
/// where it ends, and runs none of its tests again. NULL or "" means none.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn vppart_config_set_journal(
    config: *mut vppart_config,
    path: *const c_char,
) -> vppart_status {
    // SAFETY: the header's contract.
    unsafe { set(config, |config| config.set_journal(text_or_empty("path", path)?)) }
}

/// Promises that the property draws its inputs before it does anything else, and returns at once
/// where vppart_case_end_input says so. A run may then call it only to draw: to confirm that a
/// journal is of the same inputs, and to get the texts of a failure that it does not shrink.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn vppart_config_allow_redraws(config: *mut vppart_config) -> vppart_status {
    // SAFETY: the header's contract.
    unsafe {
        set(config, |config| {
            config.run.allows_redraws = true;
            Ok(config)
        })
    }
}

/// Makes a run end by writing a page of HTML, with its passes and failures plotted. NULL or ""
/// means none.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn vppart_config_set_html(
    config: *mut vppart_config,
    path: *const c_char,
) -> vppart_status {
    // SAFETY: the header's contract.
    unsafe { set(config, |config| config.set_html(text_or_empty("path", path)?)) }
}

/// Makes a run try only the input in a file that a fuzzer has kept from vppart_fuzz, and shrink and
/// report its failure. NULL or "" means none.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn vppart_config_set_fuzzer_input(
    config: *mut vppart_config,
    path: *const c_char,
) -> vppart_status {
    // SAFETY: the header's contract.
    unsafe { set(config, |config| config.set_fuzzer_input(text_or_empty("path", path)?)) }
}
