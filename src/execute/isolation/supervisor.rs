//! A process that stands in for the child within the host's process group.
//!
//! The child leads a group of its own, so that all it starts can be killed with it. But then Ctrl-C
//! does not reach it, and a host that dies kills nothing. The supervisor sees to both, so that the
//! host needs no signal handler.

use std::{
    ffi::c_int,
    io, mem, ptr,
    sync::atomic::{AtomicPtr, Ordering::Relaxed},
    thread,
    time::Duration,
};

use super::{process::Process, shared::WorkerState};

const FORWARDED: [c_int; 4] = [libc::SIGINT, libc::SIGTERM, libc::SIGHUP, libc::SIGQUIT];
/// How often it looks whether the host is still there.
const INTERVAL: Duration = Duration::from_millis(20);

/// Only the supervisor's own copy is ever set.
static STATES: AtomicPtr<&[WorkerState]> = AtomicPtr::new(ptr::null_mut());

/// `states` are in shared memory, and hold the children's process groups.
pub(super) fn start(states: &[WorkerState]) -> io::Result<Process> {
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
                thread::sleep(INTERVAL);
            }
            forward(libc::SIGKILL);
        });
        libc::pthread_sigmask(libc::SIG_SETMASK, &hosts, ptr::null_mut());
        supervisor
    }
}

extern "C" fn forward(signal: c_int) {
    // SAFETY: the pointer was set before any handler, to memory that stays mapped. The group is
    // cleared before its leader is collected, so its number cannot have passed to another.
    unsafe {
        let groups = (*STATES.load(Relaxed)).iter().map(|state| state.group.load(Relaxed));
        for group in groups.filter(|&group| group != 0) {
            libc::kill(-group, signal);
        }
    }
}
