//! Turns the reports of sanitizers that let the program go on into failures.

#[cfg(target_os = "linux")]
mod default_hook;
#[cfg(unix)]
mod leaks;
#[cfg(unix)]
pub(super) mod reports;
mod threads;
#[cfg(target_os = "linux")]
mod undefined;

#[cfg(unix)]
pub(super) use leaks::Leaks;
pub(super) use threads::{note_locked, note_unlocking};
#[cfg(target_os = "linux")]
pub(crate) use undefined::note as note_undefined_behaviour;
#[cfg(target_os = "linux")]
pub(super) use undefined::{
    forget as forget_undefined_behaviour, watch as watch_for_undefined_behaviour,
};

#[cfg(not(target_os = "linux"))]
pub(crate) fn note_undefined_behaviour() {}

#[cfg(not(target_os = "linux"))]
pub(super) fn forget_undefined_behaviour() {}

#[cfg(not(target_os = "linux"))]
pub(super) fn watch_for_undefined_behaviour<T>(test: impl FnOnce() -> T) -> T {
    test()
}

/// A file without a name, for what a sanitizer prints.
#[cfg(unix)]
fn temporary_file() -> Option<std::fs::File> {
    use std::os::fd::FromRawFd;

    // SAFETY: the stream is closed once, and the copy of its descriptor is owned by the file.
    unsafe {
        let stream = libc::tmpfile().as_mut()?;
        let descriptor = libc::fcntl(libc::fileno(stream), libc::F_DUPFD_CLOEXEC, 3);
        libc::fclose(stream);
        (descriptor >= 0).then(|| std::fs::File::from_raw_fd(descriptor))
    }
}
