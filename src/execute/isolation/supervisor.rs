//! A process that stands in for the child within the host's process group.
//!
//! The child leads a group of its own, so that all it starts can be killed with it. But then Ctrl-C
//! does not reach it, and a host that dies kills nothing. The supervisor sees to both, so that the
//! host needs no signal handler.
//!
//! A handler that the host has may wait for all its children. So once a signal has come and the
//! workers are gone, the supervisor leaves too. A run that goes on starts another.

use std::{
    ffi::c_int,
    io, mem, ptr,
    sync::atomic::{AtomicBool, AtomicPtr, Ordering::Relaxed},
    thread,
    time::Duration,
};

use super::{process::Process, shared::WorkerState};

const FORWARDED: [c_int; 4] = [libc::SIGINT, libc::SIGTERM, libc::SIGHUP, libc::SIGQUIT];
/// How often it looks whether the host is still there.
const INTERVAL: Duration = Duration::from_millis(20);

/// Only the supervisor's own copies are ever set.
static STATES: AtomicPtr<&[WorkerState]> = AtomicPtr::new(ptr::null_mut());
static IS_SIGNALLED: AtomicBool = AtomicBool::new(false);

/// `states` are in shared memory, and hold the children's process groups.
pub(super) fn start(states: &[WorkerState]) -> io::Result<Process> {
    states[0].is_unsupervised.store(false, Relaxed);
    // SAFETY: signal sets are plain data. The calling thread gets its own mask back.
    unsafe {
        let (mut blocked, mut hosts) = (mem::zeroed(), mem::zeroed());
        libc::sigfillset(&mut blocked);
        // It starts with all signals blocked, so that it misses none, and runs no handler of the host.
        libc::pthread_sigmask(libc::SIG_SETMASK, &blocked, &mut hosts);
        let supervisor = Process::fork(None, |host| {
            STATES.store(ptr::from_ref(&states).cast_mut().cast(), Relaxed);
            for signal in FORWARDED {
                libc::signal(signal, forward as *const () as libc::sighandler_t);
                libc::sigdelset(&mut blocked, signal);
            }
            libc::pthread_sigmask(libc::SIG_SETMASK, &blocked, ptr::null_mut());
            while libc::getppid() == host {
                if IS_SIGNALLED.load(Relaxed) && states.iter().all(is_collected) {
                    // The host may exit next, and leave nobody to end what the workers started.
                    states.iter().for_each(end_group);
                    return states[0].is_unsupervised.store(true, Relaxed);
                }
                thread::sleep(INTERVAL);
            }
            forward(libc::SIGKILL);
        });
        libc::pthread_sigmask(libc::SIG_SETMASK, &hosts, ptr::null_mut());
        supervisor
    }
}

pub(super) fn has_left(states: &[WorkerState]) -> bool {
    states[0].is_unsupervised.load(Relaxed)
}

/// Whether the worker's child has ended and been waited for, by the run or by the host.
fn is_collected(state: &WorkerState) -> bool {
    is_gone(state.group.load(Relaxed))
}

fn is_gone(leader: libc::pid_t) -> bool {
    // SAFETY: signal 0 only asks.
    leader == 0 || unsafe { libc::kill(leader, 0) } != 0
}

/// Kills the rest of a group whose leader is gone.
fn end_group(state: &WorkerState) {
    let group = state.group.load(Relaxed);
    if group != 0 && is_gone(group) {
        // SAFETY: a group's number cannot pass to another while it has members.
        unsafe { libc::kill(-group, libc::SIGKILL) };
    }
}

extern "C" fn forward(signal: c_int) {
    IS_SIGNALLED.store(true, Relaxed);
    // SAFETY: the pointer was set before any handler, to memory that stays mapped. The group is
    // cleared before its leader is collected, so its number cannot have passed to another.
    unsafe {
        let groups = (*STATES.load(Relaxed)).iter().map(|state| state.group.load(Relaxed));
        for group in groups.filter(|&group| group != 0) {
            libc::kill(-group, signal);
        }
    }
}
