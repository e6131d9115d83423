//! A forked process, and how it ended.

use std::{
    ffi::c_int,
    fmt, io, mem,
    panic::{AssertUnwindSafe, catch_unwind},
};

use crate::config::Fork;

/// The signals that faulty code raises. Test frameworks catch them, to report and carry on.
pub(super) const CRASHES: [(c_int, &str); 7] = [
    (libc::SIGSEGV, "SIGSEGV"),
    (libc::SIGABRT, "SIGABRT"),
    (libc::SIGBUS, "SIGBUS"),
    (libc::SIGFPE, "SIGFPE"),
    (libc::SIGILL, "SIGILL"),
    (libc::SIGTRAP, "SIGTRAP"),
    (libc::SIGSYS, "SIGSYS"),
];

/// Dropping it ends the process, and the whole group if it leads one.
pub(super) struct Process {
    id: libc::pid_t,
    end: Option<ProcessEnd>,
}

/// How a child ended: its wait status, unless the host program collects children itself.
#[derive(Clone, Copy)]
pub(super) struct ProcessEnd(Option<c_int>);

impl Process {
    /// Runs `body` in a child, which is given its parent's id and never returns from this call.
    pub fn fork(with: Option<Fork>, body: impl FnOnce(libc::pid_t)) -> io::Result<Self> {
        // SAFETY: the child leaves through `_exit`, so nothing of the parent's is freed or run
        // twice. A lock that another thread held can only make it hang, which is then reported.
        unsafe {
            let parent = libc::getpid();
            match with.map_or_else(|| libc::fork(), |Fork { call, context }| call(context)) {
                ..0 => Err(io::Error::last_os_error()),
                0 => libc::_exit(catch_unwind(AssertUnwindSafe(|| body(parent))).is_err().into()),
                id => Ok(Self { id, end: None }),
            }
        }
    }

    /// Makes it the leader of a new process group, and returns that.
    pub fn lead_group(&self) -> libc::pid_t {
        // SAFETY: the id is that of a child that has not been collected.
        unsafe { libc::setpgid(self.id, self.id) };
        self.id
    }

    /// Leaves the child uncollected, so that its id cannot pass to another process.
    pub fn has_ended(&self) -> bool {
        self.peek() != Some(false)
    }

    /// Whether it has ended, or `None` if the host has collected it, or ignores `SIGCHLD`.
    fn peek(&self) -> Option<bool> {
        let options = libc::WEXITED | libc::WNOHANG | libc::WNOWAIT;
        // SAFETY: `siginfo_t` is plain data, which the call may write.
        unsafe {
            let mut info: libc::siginfo_t = mem::zeroed();
            (libc::waitid(libc::P_PID, self.id as libc::id_t, &mut info, options) == 0)
                .then_some(info.si_signo != 0)
        }
    }

    /// Kills the child and all that it started, and collects it.
    pub fn stop(&mut self) -> ProcessEnd {
        let is_ours = self.end.is_none() && self.peek().is_some();
        *self.end.get_or_insert_with(|| {
            let mut status = 0;
            // SAFETY: a child's id is its own until it is collected, and a group's while it has
            // members. The child may have left its group.
            unsafe {
                libc::kill(-self.id, libc::SIGKILL);
                if !is_ours {
                    return ProcessEnd(None);
                }
                libc::kill(self.id, libc::SIGKILL);
                while libc::waitpid(self.id, &mut status, 0) == -1 {
                    if io::Error::last_os_error().kind() != io::ErrorKind::Interrupted {
                        return ProcessEnd(None);
                    }
                }
            }
            ProcessEnd(Some(status))
        })
    }
}

impl Drop for Process {
    fn drop(&mut self) {
        self.stop();
    }
}

impl fmt::Display for ProcessEnd {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let Some(status) = self.0 else { return f.write_str("ended its process") };
        if libc::WIFEXITED(status) {
            return write!(f, "exited with status {}", libc::WEXITSTATUS(status));
        }
        let signal = libc::WTERMSIG(status);
        match CRASHES.iter().find(|&&(crash, _)| crash == signal) {
            Some((_, name)) => write!(f, "crashed with {name}"),
            None => write!(f, "was killed by signal {signal}"),
        }
    }
}
