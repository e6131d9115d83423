//! ThreadSanitizer, which sees what the library allocates and copies, but not Rust's locks.

use std::ffi::c_void;

use crate::weak::weak;

/// Says that this thread has taken `lock`.
pub(crate) fn note_locked<T>(lock: &T) {
    if let Some(acquire) = weak!("__tsan_acquire" as unsafe extern "C" fn(*const c_void)) {
        // SAFETY: the address is only a name.
        unsafe { acquire(std::ptr::from_ref(lock).cast()) };
    }
}

/// Says that this thread is about to let go of `lock`.
pub(crate) fn note_unlocking<T>(lock: &T) {
    if let Some(release) = weak!("__tsan_release" as unsafe extern "C" fn(*const c_void)) {
        // SAFETY: the address is only a name.
        unsafe { release(std::ptr::from_ref(lock).cast()) };
    }
}
