//! A lock on a file, which lasts until the file is closed.

use std::fs::File;

/// Whether another process has the lock. If not, this one takes it, where the file system has any.
///
/// Unlike the standard library's, this lock does not pass to a forked process. The workers of a
/// pool would keep that one, even after a kill of their host.
#[cfg(unix)]
pub(super) fn is_taken(file: &File) -> bool {
    // SAFETY: `flock` is plain data, and all zeros mean the whole file. The descriptor is open.
    let refused = unsafe {
        let lock = libc::flock { l_type: libc::F_WRLCK as _, ..std::mem::zeroed() };
        libc::fcntl(std::os::fd::AsRawFd::as_raw_fd(file), libc::F_SETLK, &lock) != 0
    };
    refused
        && matches!(
            std::io::Error::last_os_error().raw_os_error(),
            Some(libc::EACCES | libc::EAGAIN)
        )
}

#[cfg(not(unix))]
pub(super) fn is_taken(file: &File) -> bool {
    matches!(file.try_lock(), Err(std::fs::TryLockError::WouldBlock))
}
