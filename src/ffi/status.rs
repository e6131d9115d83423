//! Statuses, and the text behind them.

use std::ffi::c_char;

use super::boundary;

/// What a call came to. A later release may add statuses.
pub type vppart_status = i32;

/// Success.
pub const VPPART_OK: vppart_status = 0;
/// There are no more tests: not a fault, but the end of a loop.
pub const VPPART_EXHAUSTED: vppart_status = 1;
/// The capacity is used up and may not grow.
pub const VPPART_FULL: vppart_status = 2;
/// An argument is wrong or past a limit.
pub const VPPART_INVALID_ARGUMENT: vppart_status = 3;
/// An allocation failed.
pub const VPPART_OUT_OF_MEMORY: vppart_status = 4;
/// The filter rejected, or the property discarded, too many inputs.
pub const VPPART_TOO_MANY_REJECTIONS: vppart_status = 5;
/// Stored data is damaged, or belongs to another config.
pub const VPPART_BAD_DATA: vppart_status = 6;
/// A callback gave up, or returned a value that it may not.
pub const VPPART_CALLBACK_ERROR: vppart_status = 7;
/// The operating system refused something.
pub const VPPART_SYSTEM_ERROR: vppart_status = 8;
/// A bug in vppart. The handle can still be freed.
pub const VPPART_INTERNAL_ERROR: vppart_status = 9;

/// Why this thread's last failed call failed. Never NULL; the next failure overwrites it.
#[unsafe(no_mangle)]
pub extern "C" fn vppart_last_error() -> *const c_char {
    boundary::last_error()
}

/// The version of the library that is running, such as "1.2.3".
#[unsafe(no_mangle)]
pub extern "C" fn vppart_version() -> *const c_char {
    concat!(env!("CARGO_PKG_VERSION"), "\0").as_ptr().cast()
}
