//! The system calls of the tests that need a process to themselves.

use std::{
    os::unix::process::ExitStatusExt,
    panic::{AssertUnwindSafe, catch_unwind},
    process::ExitStatus,
    ptr,
};

/// Runs `body` in a child, which exits with 1 if it panics and leaves no core file.
pub fn forked(body: impl FnOnce()) -> ExitStatus {
    // SAFETY: the child leaves through `_exit`.
    unsafe {
        let child = libc::fork();
        if child == 0 {
            limit(libc::RLIMIT_CORE as _, 0);
            libc::_exit(catch_unwind(AssertUnwindSafe(body)).is_err().into());
        }
        let mut status = 0;
        assert_eq!(libc::waitpid(child, &mut status, 0), child);
        ExitStatus::from_raw(status)
    }
}

pub fn limit(resource: i32, most: u64) {
    let limit = libc::rlimit { rlim_cur: most as _, rlim_max: most as _ };
    // SAFETY: it only reads `limit`.
    assert_eq!(unsafe { libc::setrlimit(resource as _, &limit) }, 0);
}

/// Whether this process has a child, running or uncollected.
pub fn has_child() -> bool {
    // SAFETY: the status may be NULL.
    unsafe { libc::waitpid(-1, ptr::null_mut(), libc::WNOHANG) != -1 }
}

pub fn raise(signal: i32) {
    // SAFETY: no handler is involved.
    unsafe { libc::raise(signal) };
}

pub fn ignore(signal: i32) {
    // SAFETY: no handler is involved.
    unsafe { libc::signal(signal, libc::SIG_IGN) };
}

pub fn restore(signal: i32) {
    // SAFETY: no handler is involved.
    unsafe { libc::signal(signal, libc::SIG_DFL) };
}

/// Starts a process group, as a shell does for a job, and returns it.
pub fn lead_group() -> i32 {
    // SAFETY: it changes only this process.
    unsafe {
        assert_eq!(libc::setpgid(0, 0), 0);
        libc::getpid()
    }
}

pub fn send_to_group(group: i32, signal: i32) {
    // SAFETY: the group is one that the test has started.
    unsafe { libc::kill(-group, signal) };
}

pub fn close_standard_streams() {
    // SAFETY: Rust's own streams take a closed descriptor for a sink.
    (0..3).for_each(|stream| _ = unsafe { libc::close(stream) });
}

pub fn discard_errors() {
    // SAFETY: the path is a string, and standard error stays open.
    unsafe { libc::dup2(libc::open(c"/dev/null".as_ptr(), libc::O_WRONLY), libc::STDERR_FILENO) };
}

pub fn write(stream: i32, bytes: &[u8]) {
    // SAFETY: it only reads `bytes`.
    unsafe { libc::write(stream, bytes.as_ptr().cast(), bytes.len()) };
}

/// Makes `signal` wait for all children, and then exit with 130.
pub fn shut_down_on(signal: i32) {
    extern "C" fn shut_down(_: i32) {
        // SAFETY: the status may be NULL.
        unsafe {
            while libc::wait(ptr::null_mut()) > 0 {}
            libc::_exit(130);
        }
    }
    // SAFETY: the handler makes only calls that a handler may.
    unsafe { libc::signal(signal, shut_down as *const () as libc::sighandler_t) };
}

/// Kills this process after so long.
pub fn set_alarm(seconds: u32) {
    // SAFETY: no handler is involved.
    unsafe { libc::alarm(seconds) };
}

/// Closes what was inherited from the other tests.
pub fn close_all_but_standard_streams() {
    // SAFETY: the caller is a forked child, which uses none of them.
    (3..1024).for_each(|descriptor| _ = unsafe { libc::close(descriptor) });
}
