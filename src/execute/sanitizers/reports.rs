//! ThreadSanitizer, and MemorySanitizer when it recovers. They print a report, go on, and change
//! the status with which the process exits. An isolated child never exits by itself.
//!
//! So in a child their reports go to a file, and the first that turns up there ends it.

use std::{
    ffi::c_int,
    os::fd::IntoRawFd,
    sync::atomic::{AtomicI32, Ordering::Relaxed},
};

use super::temporary_file;
use crate::weak::weak;

/// ThreadSanitizer's own.
const STATUS: c_int = 66;

/// Only a child's copy is ever set.
static FILE: AtomicI32 = AtomicI32::new(-1);

/// In a child, before its first test.
pub(crate) fn collect() {
    let goes_on = weak!("__tsan_acquire" as unsafe extern "C" fn())
        .or(weak!("__msan_unpoison" as unsafe extern "C" fn()));
    let on_death = weak!("__sanitizer_set_death_callback" as unsafe extern "C" fn(extern "C" fn()));
    if let Some(on_death) = goes_on.and(on_death)
        && let Some(file) = temporary_file()
    {
        FILE.store(file.into_raw_fd(), Relaxed);
        send_reports_to(FILE.load(Relaxed));
        // SAFETY: both are plain functions.
        unsafe {
            on_death(pass_on);
            libc::pthread_atfork(None, None, Some(stop_collecting));
        }
    }
}

/// After a test. The parent makes the report the cause, as that of any crash.
pub(crate) fn exit_if_any() {
    let file = FILE.load(Relaxed);
    // SAFETY: the descriptor is this module's.
    unsafe {
        if file >= 0 && libc::lseek(file, 0, libc::SEEK_CUR) > 0 && has_report(file) {
            pass_on();
            libc::_exit(STATUS);
        }
    }
}

/// Writes what was collected to standard error, where any further report goes too.
pub(crate) extern "C" fn pass_on() {
    let file = FILE.load(Relaxed);
    if file >= 0 {
        stop_collecting();
        // SAFETY: the part is so long.
        read(file, |part| unsafe {
            libc::write(libc::STDERR_FILENO, part.as_ptr().cast(), part.len());
        });
    }
}

extern "C" fn stop_collecting() {
    FILE.store(-1, Relaxed);
    send_reports_to(libc::STDERR_FILENO);
}

/// A sanitizer also prints warnings about itself, and traces that the program asks for.
fn has_report(file: c_int) -> bool {
    const OPENINGS: [&[u8]; 3] =
        [b"WARNING: ThreadSanitizer: ", b"WARNING: MemorySanitizer: ", b"SUMMARY: "];
    let (mut matched, mut found) = ([0; OPENINGS.len()], false);
    read(file, |part| {
        for &byte in part {
            for (len, opening) in matched.iter_mut().zip(OPENINGS) {
                let goes_on = opening.get(*len) == Some(&byte);
                *len = if goes_on { *len + 1 } else { (opening[0] == byte).into() };
                found |= *len == opening.len();
            }
        }
    });
    found
}

/// It allocates nothing, since the process may be crashing.
fn read(file: c_int, mut take: impl FnMut(&[u8])) {
    let (mut chunk, mut offset) = ([0; 512], 0);
    loop {
        // SAFETY: the chunk is so long.
        let len = unsafe { libc::pread(file, chunk.as_mut_ptr().cast(), chunk.len(), offset) };
        if len <= 0 {
            return;
        }
        take(&chunk[..len as usize]);
        offset += len as libc::off_t;
    }
}

fn send_reports_to(descriptor: c_int) {
    if let Some(set) = weak!("__sanitizer_set_report_fd" as unsafe extern "C" fn(usize)) {
        // SAFETY: the descriptor stays open.
        unsafe { set(descriptor as usize) };
    }
}
