//! LeakSanitizer, which looks for leaks when a process exits. An isolated child never does.

use std::{
    ffi::c_int,
    hint::black_box,
    io::{self, Read, Seek},
    os::fd::{AsFd, AsRawFd},
    sync::atomic::{AtomicU64, Ordering::Relaxed},
};

use super::temporary_file;
use crate::{
    Result,
    case::{DetailedOutcome, Verdict},
    weak::weak,
};

pub(crate) struct Leaks {
    allocated_bytes: Option<unsafe extern "C" fn() -> usize>,
    search: unsafe extern "C" fn() -> c_int,
    /// The allocations that the host had leaked before the run.
    inherited: u64,
}

impl Leaks {
    /// `None` without the sanitizer. The run's children share `inherited`, which starts at 0, so
    /// that only the first has to count what the host has leaked.
    pub fn new(inherited: &AtomicU64) -> Option<Self> {
        let search = weak!("__lsan_do_recoverable_leak_check" as unsafe extern "C" fn() -> c_int)?;
        let allocated_bytes =
            weak!("__sanitizer_get_current_allocated_bytes" as unsafe extern "C" fn() -> usize);
        let allocated_bytes = allocated_bytes.filter(|&bytes| counts_small_blocks(bytes));
        let mut leaks = Self { allocated_bytes, search, inherited: 0 };
        if inherited.load(Relaxed) == 0 {
            inherited.store(1 + leaks.find().map_or(0, |(count, _)| count), Relaxed);
        }
        leaks.inherited = inherited.load(Relaxed) - 1;
        Some(leaks)
    }

    /// Runs a test, which fails if it leaks.
    pub fn watch(&self, test: impl FnOnce() -> Result<DetailedOutcome>) -> Result<DetailedOutcome> {
        // SAFETY: it has no preconditions.
        let allocated = || self.allocated_bytes.map(|bytes| unsafe { bytes() });
        let before = allocated();
        let outcome = test()?;
        // A search takes milliseconds, and most tests free all that they allocate.
        if outcome.verdict == Verdict::Failed || before.is_some() && allocated() <= before {
            return Ok(outcome);
        }
        overwrite_stale_pointers();
        Ok(match self.find() {
            Some((count, report)) if count > self.inherited => {
                DetailedOutcome::from_bytes(Verdict::Failed, b"leak", &report)
            }
            _ => outcome,
        })
    }

    /// The number of leaked allocations and the sanitizer's report, if there are any.
    fn find(&self) -> Option<(u64, Vec<u8>)> {
        // SAFETY: it has no preconditions.
        let (found, output) = capturing_errors(|| unsafe { (self.search)() } != 0);
        let text = String::from_utf8_lossy(&output);
        let count = text
            .rsplit_once(" leaked in ")
            .and_then(|(_, rest)| rest.split(' ').next()?.parse().ok());
        let report = text
            .find("LeakSanitizer")
            .map_or("LeakSanitizer: detected memory leaks", |at| &text[at..]);
        found.then(|| (count.unwrap_or(1), report.trim_end().into()))
    }
}

/// Without AddressSanitizer, the count has only the largest allocations.
fn counts_small_blocks(allocated_bytes: unsafe extern "C" fn() -> usize) -> bool {
    // SAFETY: the block is freed once, and the count has no preconditions.
    unsafe {
        let before = allocated_bytes();
        let block = black_box(libc::malloc(1));
        let has_grown = allocated_bytes() > before;
        libc::free(block);
        has_grown
    }
}

/// What the test left below the top of the stack would keep its allocations reachable.
#[inline(never)]
fn overwrite_stale_pointers() {
    black_box([0_u8; 16 << 10]);
}

/// What `body` writes to standard error is returned instead, if a file can be had for it.
fn capturing_errors<T>(body: impl FnOnce() -> T) -> (T, Vec<u8>) {
    let (Some(mut file), Ok(errors)) =
        (temporary_file(), io::stderr().as_fd().try_clone_to_owned())
    else {
        return (body(), Vec::new());
    };
    // SAFETY: the descriptors are open, and standard error stays so.
    let redirect = |to: c_int| unsafe { libc::dup2(to, libc::STDERR_FILENO) };
    redirect(file.as_raw_fd());
    let result = body();
    redirect(errors.as_raw_fd());
    let mut output = Vec::new();
    let _ = file.rewind().and_then(|()| file.read_to_end(&mut output));
    (result, output)
}
