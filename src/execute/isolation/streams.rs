//! The host's streams and descriptors.

use std::{
    io,
    os::fd::{AsRawFd, OwnedFd, RawFd},
    time::Duration,
};

use crate::{Result, error::bail, memory, sort};

/// Writes what C's streams have buffered.
///
/// `fflush(NULL)` would lock each stream in turn, and so wait for ever on one that another thread
/// is reading. Only glibc lets us pass over those.
#[cfg(all(target_os = "linux", target_env = "gnu"))]
pub(super) fn flush() {
    use std::ffi::c_void;

    unsafe extern "C" {
        fn _IO_list_lock();
        fn _IO_list_unlock();
        fn _IO_iter_begin() -> *mut c_void;
        fn _IO_iter_end() -> *mut c_void;
        fn _IO_iter_next(place: *mut c_void) -> *mut c_void;
        fn _IO_iter_file(place: *mut c_void) -> *mut libc::FILE;
        fn __fpending(stream: *mut libc::FILE) -> usize;
    }
    // SAFETY: no stream can be closed while the list is locked.
    unsafe {
        _IO_list_lock();
        let mut place = _IO_iter_begin();
        while place != _IO_iter_end() {
            if __fpending(_IO_iter_file(place)) > 0 {
                libc::fflush(_IO_iter_file(place));
            }
            place = _IO_iter_next(place);
        }
        _IO_list_unlock();
    }
}

#[cfg(not(all(target_os = "linux", target_env = "gnu")))]
pub(super) fn flush() {
    // SAFETY: NULL stands for every stream.
    unsafe { libc::fflush(std::ptr::null_mut()) };
}

/// `end`, under a number that is not a standard stream's. A new descriptor takes one of those if the
/// host has closed it, and would then get the property's output.
pub(super) fn apart<T: From<OwnedFd> + Into<OwnedFd>>(end: T) -> io::Result<T> {
    let descriptor: OwnedFd = end.into();
    // A clone's number is at least 3.
    Ok(if descriptor.as_raw_fd() > libc::STDERR_FILENO {
        descriptor
    } else {
        descriptor.try_clone()?
    }
    .into())
}

fn watch(source: Option<RawFd>) -> libc::pollfd {
    libc::pollfd { fd: source.unwrap_or(-1), events: libc::POLLIN, revents: 0 }
}

/// Descriptors to wait for.
#[derive(Default)]
pub(super) struct Sources(Vec<libc::pollfd>);

impl Sources {
    pub fn clear(&mut self) {
        self.0.clear();
    }

    /// Only open ones are listed, since `poll` refuses more entries than a process may have files.
    pub fn add(&mut self, sources: &[Option<RawFd>]) -> Result<()> {
        for &source in sources {
            if source.is_some() {
                memory::push(&mut self.0, watch(source))?;
            }
        }
        Ok(())
    }

    /// Waits until any can be read, or is closed, or `timeout` is over.
    pub fn await_input(&mut self, timeout: Duration) -> Result<()> {
        sort::by_key(&mut self.0, |entry| entry.fd);
        match poll(&mut self.0, timeout) {
            Err(cause) if cause.kind() != io::ErrorKind::Interrupted => {
                bail!(System, "cannot wait for the isolated workers: {cause}")
            }
            _ => Ok(()),
        }
    }

    pub fn is_ready(&self, source: Option<RawFd>) -> bool {
        let place = self.0.binary_search_by_key(&source, |entry| Some(entry.fd));
        place.is_ok_and(|place| self.0[place].revents != 0)
    }
}

fn poll(watched: &mut [libc::pollfd], timeout: Duration) -> io::Result<()> {
    // SAFETY: there are so many entries, which the call may write.
    match unsafe { libc::poll(watched.as_mut_ptr(), watched.len() as _, timeout.as_millis() as _) }
    {
        ..0 => Err(io::Error::last_os_error()),
        _ => Ok(()),
    }
}

pub(super) fn is_readable(source: Option<RawFd>, timeout: Duration) -> bool {
    let mut watched = [watch(source)];
    poll(&mut watched, timeout).is_ok() && watched[0].revents != 0
}

pub(super) fn redirect_errors(to: &impl AsRawFd) {
    // SAFETY: both descriptors are open, and standard error stays so.
    unsafe { libc::dup2(to.as_raw_fd(), libc::STDERR_FILENO) };
}
