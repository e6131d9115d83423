//! The system calls behind isolation.

use std::{
    ffi::c_int,
    fmt, io, mem,
    os::fd::AsRawFd,
    panic::{AssertUnwindSafe, catch_unwind},
    ptr,
    time::Duration,
};

/// The signals that faulty code raises. Test frameworks catch them, to report and carry on.
const CRASHES: [(c_int, &str); 7] = [
    (libc::SIGSEGV, "SIGSEGV"),
    (libc::SIGABRT, "SIGABRT"),
    (libc::SIGBUS, "SIGBUS"),
    (libc::SIGFPE, "SIGFPE"),
    (libc::SIGILL, "SIGILL"),
    (libc::SIGTRAP, "SIGTRAP"),
    (libc::SIGSYS, "SIGSYS"),
];

/// A child that leads its own process group. Dropping it ends the whole group.
pub(super) struct Process {
    id: libc::pid_t,
    end: Option<End>,
}

/// How a child ended: its wait status, unless the host program collects children itself.
#[derive(Clone, Copy)]
pub(super) struct End(Option<c_int>);

impl Process {
    /// Runs `body` in a child, which never returns from this call.
    pub fn fork(body: impl FnOnce()) -> io::Result<Self> {
        // Otherwise both processes would write what is buffered.
        flush_c_streams();
        // SAFETY: the child leaves through `_exit`, so nothing of the parent's is freed or run
        // twice. A lock that another thread held can only make it hang, which is then reported.
        unsafe {
            let parent = libc::getpid();
            match libc::fork() {
                -1 => Err(io::Error::last_os_error()),
                0 => {
                    prepare_child(parent);
                    libc::_exit(catch_unwind(AssertUnwindSafe(body)).is_err().into())
                }
                id => {
                    // Both do this, so that the group exists whichever runs first.
                    libc::setpgid(id, id);
                    Ok(Self { id, end: None })
                }
            }
        }
    }

    /// Leaves the child uncollected, so that its id cannot pass to another process.
    pub fn has_ended(&self) -> bool {
        let options = libc::WEXITED | libc::WNOHANG | libc::WNOWAIT;
        // SAFETY: `siginfo_t` is plain data, which the call may write.
        unsafe {
            let mut info: libc::siginfo_t = mem::zeroed();
            libc::waitid(libc::P_PID, self.id as libc::id_t, &mut info, options) != 0
                || info.si_signo != 0
        }
    }

    /// Kills the child and all that it started, and collects it.
    pub fn stop(&mut self) -> End {
        *self.end.get_or_insert_with(|| {
            let mut status = 0;
            // SAFETY: the id is that of a child that has not been collected.
            unsafe {
                if libc::kill(-self.id, libc::SIGKILL) != 0 {
                    libc::kill(self.id, libc::SIGKILL);
                }
                while libc::waitpid(self.id, &mut status, 0) == -1 {
                    if io::Error::last_os_error().kind() != io::ErrorKind::Interrupted {
                        return End(None);
                    }
                }
            }
            End(Some(status))
        })
    }
}

impl Drop for Process {
    fn drop(&mut self) {
        self.stop();
    }
}

impl fmt::Display for End {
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

/// Makes a crash end the child at once and without a core file, and ties its life to `parent`'s.
fn prepare_child(parent: libc::pid_t) {
    // SAFETY: these calls change only this process's own attributes.
    unsafe {
        libc::setpgid(0, 0);
        for (signal, _) in CRASHES {
            libc::signal(signal, libc::SIG_DFL);
        }
        libc::setrlimit(libc::RLIMIT_CORE, &libc::rlimit { rlim_cur: 0, rlim_max: 0 });
        #[cfg(target_os = "linux")]
        libc::prctl(libc::PR_SET_PDEATHSIG, libc::SIGKILL as libc::c_ulong);
        if libc::getppid() != parent {
            libc::_exit(1);
        }
    }
}

/// Whether `source` can be read, or is closed, within `patience`.
pub(super) fn await_input(source: &impl AsRawFd, patience: Duration) -> bool {
    let mut watched = libc::pollfd { fd: source.as_raw_fd(), events: libc::POLLIN, revents: 0 };
    // SAFETY: there is one entry, which the call may write.
    unsafe { libc::poll(&mut watched, 1, patience.as_millis() as c_int) > 0 }
}

pub(super) fn redirect_errors(to: &impl AsRawFd) {
    // SAFETY: both descriptors are open, and standard error stays so.
    unsafe { libc::dup2(to.as_raw_fd(), libc::STDERR_FILENO) };
}

pub(super) fn flush_c_streams() {
    // SAFETY: NULL stands for every stream.
    unsafe { libc::fflush(ptr::null_mut()) };
}
