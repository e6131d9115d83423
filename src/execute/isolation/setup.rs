//! Makes a forked child fit to run faulty code: it ends when that crashes or exits, and takes
//! nothing of the host's with it.

use std::{
    ffi::{c_int, c_void},
    mem, ptr,
};

use super::{code_coverage, process::CRASHES, streams};
use crate::{execute::sanitizers::reports, weak::weak};

pub(super) fn prepare_child(parent: libc::pid_t) {
    // SAFETY: these calls change only this process's own attributes.
    unsafe {
        // The parent does this too, so that the group exists whichever runs first.
        libc::setpgid(0, 0);
        libc::setrlimit(libc::RLIMIT_CORE, &libc::rlimit { rlim_cur: 0, rlim_max: 0 });
        #[cfg(target_os = "linux")]
        libc::prctl(libc::PR_SET_PDEATHSIG, libc::SIGKILL as libc::c_ulong);
        if libc::getppid() != parent {
            libc::_exit(1);
        }
    }
    CRASHES.into_iter().for_each(|(signal, _)| end_on(signal));
    cut_exit_short();
    code_coverage::start_afresh();
    reports::collect();
}

fn print_stack_trace() -> Option<unsafe extern "C" fn()> {
    weak!("__sanitizer_print_stack_trace" as unsafe extern "C" fn())
}

/// Replaces any handler of `signal` but a sanitizer's, which says where the crash was and ends.
fn end_on(signal: c_int) {
    extern "C" fn trace_and_end(signal: c_int) {
        reports::pass_on();
        // SAFETY: the handler has been reset, so the signal ends the process.
        unsafe {
            print_stack_trace().into_iter().for_each(|print| print());
            libc::raise(signal);
        }
    }

    // SAFETY: `sigaction` is plain data, and the calls change only this process.
    unsafe {
        let mut action: libc::sigaction = mem::zeroed();
        if let Some(print) = print_stack_trace() {
            libc::sigaction(signal, ptr::null(), &mut action);
            let sanitizer = object_of(print as *const c_void);
            // Linked into the executable, its handler cannot be told from a framework's.
            let is_apart = sanitizer != object_of(executable_address());
            if is_apart && object_of(action.sa_sigaction as *const c_void) == sanitizer {
                return;
            }
            action.sa_sigaction = trace_and_end as *const () as libc::sighandler_t;
            action.sa_flags = libc::SA_RESETHAND | libc::SA_NODEFER | libc::SA_ONSTACK;
        }
        libc::sigaction(signal, &action, ptr::null_mut());
    }
}

fn executable_address() -> *const c_void {
    #[cfg(target_os = "linux")]
    // SAFETY: it has no preconditions.
    return unsafe { libc::getauxval(libc::AT_ENTRY) } as *const c_void;
    #[cfg(not(target_os = "linux"))]
    ptr::null()
}

/// Where the executable or the library that holds `address` starts, or NULL.
fn object_of(address: *const c_void) -> *mut c_void {
    // SAFETY: `Dl_info` is plain data, which the call may write.
    unsafe {
        let mut info: libc::Dl_info = mem::zeroed();
        libc::dladdr(address, &mut info);
        info.dli_fbase
    }
}

/// `exit` runs the latest handler first. This one ends the process, before the host's handlers and
/// destructors delete its files, write its buffers again, or seek in what it is reading.
fn cut_exit_short() {
    extern "C" fn leave(status: c_int, _: *mut c_void) {
        streams::flush();
        reports::pass_on();
        code_coverage::write();
        // SAFETY: it has no preconditions.
        unsafe { libc::_exit(status) }
    }

    /// Where the C library does not tell the status.
    extern "C" fn leave_with_1() {
        leave(1, ptr::null_mut());
    }

    #[cfg(all(target_os = "linux", target_env = "gnu"))]
    {
        unsafe extern "C" {
            safe fn on_exit(
                handler: extern "C" fn(c_int, *mut c_void),
                argument: *mut c_void,
            ) -> c_int;
            safe fn __cxa_at_quick_exit(handler: extern "C" fn(), library: *mut c_void) -> c_int;
        }
        on_exit(leave, ptr::null_mut());
        __cxa_at_quick_exit(leave_with_1, ptr::null_mut());
    }
    #[cfg(not(all(target_os = "linux", target_env = "gnu")))]
    // SAFETY: the handler is a plain function.
    unsafe {
        libc::atexit(leave_with_1);
    }
}
