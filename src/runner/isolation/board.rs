//! Memory shared with the child, where it posts verdicts without a system call.

use std::{
    io, ptr,
    sync::atomic::{AtomicU8, Ordering},
};

use super::MAX_BATCH_TESTS;
use crate::runner::Verdict;

type Slots = [AtomicU8; MAX_BATCH_TESTS];

/// A failure is never posted, since it has a message. So its number marks an empty slot.
const EMPTY: u8 = Verdict::Failed as u8;
const _: () = assert!(EMPTY == 0, "fresh pages must be empty");

/// A ring that holds a whole batch. Each process moves its own copy of `next`.
pub(super) struct Board {
    slots: *mut Slots,
    next: usize,
}

impl Board {
    pub fn new() -> io::Result<Self> {
        let (access, sharing) =
            (libc::PROT_READ | libc::PROT_WRITE, libc::MAP_SHARED | libc::MAP_ANONYMOUS);
        // SAFETY: a new mapping disturbs no other.
        match unsafe { libc::mmap(ptr::null_mut(), size_of::<Slots>(), access, sharing, -1, 0) } {
            libc::MAP_FAILED => Err(io::Error::last_os_error()),
            slots => Ok(Self { slots: slots.cast(), next: 0 }),
        }
    }

    pub fn post(&mut self, verdict: Verdict) {
        self.slot().store(verdict as u8, Ordering::Release);
        self.next += 1;
    }

    /// The oldest verdict that has been posted and not yet taken.
    pub fn take(&mut self) -> Option<Verdict> {
        let posted = Some(self.slot().swap(EMPTY, Ordering::Acquire)).filter(|&id| id != EMPTY)?;
        self.next += 1;
        Verdict::from_id(posted.into())
    }

    fn slot(&self) -> &AtomicU8 {
        // SAFETY: the mapping lives as long as `self`, and any bytes are atomics.
        let slots = unsafe { &*self.slots };
        &slots[self.next % MAX_BATCH_TESTS]
    }
}

impl Drop for Board {
    fn drop(&mut self) {
        // SAFETY: it was mapped by `new`, and no reference to it is left.
        unsafe { libc::munmap(self.slots.cast(), size_of::<Slots>()) };
    }
}
