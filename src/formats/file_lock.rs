//! A file that only one run has at a time.
//!
//! No one lock of POSIX will do. That of a process is lost when it closes *any* descriptor of the
//! file, as a backup does, and does not keep its own threads apart. That of an open file passes to
//! forked processes, so the workers of a pool would keep it after a kill of their host. So a run
//! takes both, the second on a byte that tells its process, and it counts while that process lives.

use std::{fs::File, ops::Deref};

pub(super) struct LockedFile {
    file: File,
    #[cfg(target_os = "linux")]
    owner: u32,
}

impl LockedFile {
    /// `None` if another run has it. Where the file system has no locks, nobody has.
    pub fn new(file: File) -> Option<Self> {
        #[cfg(unix)]
        let is_taken = posix::is_refused(&file, libc::F_SETLK, 0..posix::FIRST_OWNER);
        #[cfg(not(unix))]
        let is_taken = matches!(file.try_lock(), Err(std::fs::TryLockError::WouldBlock));
        let locked = Self {
            file,
            #[cfg(target_os = "linux")]
            owner: std::process::id(),
        };
        #[cfg(target_os = "linux")]
        let is_taken = is_taken || posix::has_other_owner(&locked.file, locked.owner);
        (!is_taken).then_some(locked)
    }
}

impl Deref for LockedFile {
    type Target = File;

    fn deref(&self) -> &File {
        &self.file
    }
}

#[cfg(target_os = "linux")]
impl Drop for LockedFile {
    fn drop(&mut self) {
        if self.owner == std::process::id() {
            posix::release(&self.file, self.owner);
        }
    }
}

#[cfg(unix)]
mod posix {
    use std::{fs::File, io, ops::Range, os::fd::AsRawFd};

    use libc::{c_int, off_t};

    /// The byte of process 0. Offsets may have only 32 bits, and Linux's process numbers have 22.
    pub const FIRST_OWNER: off_t = 1 << 30;

    fn control(
        file: &File,
        command: c_int,
        kind: c_int,
        bytes: Range<off_t>,
    ) -> io::Result<libc::flock> {
        // SAFETY: `flock` is plain data, and the descriptor is open.
        unsafe {
            let (l_type, l_start, l_len) = (kind as _, bytes.start, bytes.end - bytes.start);
            let mut lock = libc::flock { l_type, l_start, l_len, ..std::mem::zeroed() };
            match libc::fcntl(file.as_raw_fd(), command, &mut lock) {
                0 => Ok(lock),
                _ => Err(io::Error::last_os_error()),
            }
        }
    }

    /// Takes a lock, unless another has it.
    pub fn is_refused(file: &File, command: c_int, bytes: Range<off_t>) -> bool {
        control(file, command, libc::F_WRLCK as _, bytes)
            .is_err_and(|error| matches!(error.raw_os_error(), Some(libc::EACCES | libc::EAGAIN)))
    }

    #[cfg(target_os = "linux")]
    fn byte_of(process: u32) -> Range<off_t> {
        FIRST_OWNER + process as off_t..FIRST_OWNER + process as off_t + 1
    }

    /// Takes the byte of `owner`, and looks at those of the others.
    #[cfg(target_os = "linux")]
    pub fn has_other_owner(file: &File, owner: u32) -> bool {
        is_refused(file, libc::F_OFD_SETLK, byte_of(owner))
            || has_living_owner(file, FIRST_OWNER + 1..off_t::from(i32::MAX))
    }

    #[cfg(target_os = "linux")]
    fn has_living_owner(file: &File, bytes: Range<off_t>) -> bool {
        let found = (!bytes.is_empty())
            .then(|| control(file, libc::F_OFD_GETLK, libc::F_WRLCK, bytes.clone()).ok())
            .flatten();
        let Some(lock) = found.filter(|lock| c_int::from(lock.l_type) != libc::F_UNLCK) else {
            return false;
        };
        let byte = lock.l_start.max(bytes.start);
        // SAFETY: signal 0 only asks whether the process is there.
        let is_gone = unsafe { libc::kill((byte - FIRST_OWNER) as _, 0) } != 0
            && io::Error::last_os_error().raw_os_error() == Some(libc::ESRCH);
        !is_gone
            || lock.l_len != 1
            || has_living_owner(file, bytes.start..byte)
            || has_living_owner(file, byte + 1..bytes.end)
    }

    /// To close the file is not enough while a forked process has it open.
    #[cfg(target_os = "linux")]
    pub fn release(file: &File, owner: u32) {
        let _ = control(file, libc::F_OFD_SETLK, libc::F_UNLCK, byte_of(owner));
    }
}
