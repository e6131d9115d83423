//! An allocator that counts, and runs out on demand. Each thread has its own books.

use std::{
    alloc::{GlobalAlloc, Layout, System},
    cell::Cell,
    ptr,
};

#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Usage {
    /// Every heap call, of any kind.
    pub calls: usize,
    /// The requests for memory, and how many of them were refused.
    pub requests: usize,
    pub refusals: usize,
    /// The bytes taken, less those given back.
    pub bytes: isize,
}

const UNUSED: Usage = Usage { calls: 0, requests: 0, refusals: 0, bytes: 0 };

thread_local! {
    static USAGE: Cell<Usage> = const { Cell::new(UNUSED) };
    static ALLOWANCE: Cell<usize> = const { Cell::new(usize::MAX) };
}

/// What `work` asks of the heap. Calls do not nest.
pub fn measure<T>(work: impl FnOnce() -> T) -> (T, Usage) {
    ration(usize::MAX, work)
}

/// Like [`measure`], refusing every request after the first `allowance`.
pub fn ration<T>(allowance: usize, work: impl FnOnce() -> T) -> (T, Usage) {
    USAGE.set(UNUSED);
    ALLOWANCE.set(allowance);
    let result = work();
    ALLOWANCE.set(usize::MAX);
    (result, USAGE.get())
}

/// Within [`ration`], refuses nothing to `work`.
pub fn unrationed<T>(work: impl FnOnce() -> T) -> T {
    let allowance = ALLOWANCE.replace(usize::MAX);
    let result = work();
    ALLOWANCE.set(allowance);
    result
}

/// Books the change of a block's size, and returns whether it is granted.
fn book(old_size: usize, new_size: usize) -> bool {
    let mut usage = USAGE.get();
    usage.calls += 1;
    usage.requests += usize::from(new_size > 0);
    let granted = new_size == 0 || usage.requests <= ALLOWANCE.get();
    if granted {
        usage.bytes += new_size as isize - old_size as isize;
    } else {
        usage.refusals += 1;
    }
    USAGE.set(usage);
    granted
}

struct Counting;

#[global_allocator]
static ALLOCATOR: Counting = Counting;

// SAFETY: every call is passed on to the system's allocator, or refused.
unsafe impl GlobalAlloc for Counting {
    unsafe fn alloc(&self, layout: Layout) -> *mut u8 {
        if !book(0, layout.size()) {
            return ptr::null_mut();
        }
        // SAFETY: the caller's promise.
        unsafe { System.alloc(layout) }
    }

    unsafe fn realloc(&self, block: *mut u8, layout: Layout, size: usize) -> *mut u8 {
        if !book(layout.size(), size) {
            return ptr::null_mut();
        }
        // SAFETY: the caller's promise.
        unsafe { System.realloc(block, layout, size) }
    }

    unsafe fn dealloc(&self, block: *mut u8, layout: Layout) {
        book(layout.size(), 0);
        // SAFETY: the caller's promise.
        unsafe { System.dealloc(block, layout) }
    }
}
