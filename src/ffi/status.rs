//! Statuses, and the text behind them.

use std::{cell::RefCell, ffi::c_char};

use crate::{Error, ErrorKind};

pub(super) const MESSAGE_BYTES: usize = 1024;

thread_local! {
    /// It has no destructor, so a thread may outlive the unloading of the library.
    static LAST_ERROR: RefCell<[u8; MESSAGE_BYTES]> = const { RefCell::new([0; MESSAGE_BYTES]) };
}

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
/// A runner has no test to give until it is told the outcome of one in flight: not a fault.
pub const VPPART_WAIT: vppart_status = 10;

/// Why this thread's last failed call failed. Never NULL; the next failure overwrites it.
#[unsafe(no_mangle)]
pub extern "C" fn vppart_last_error() -> *const c_char {
    LAST_ERROR.with(|message| message.as_ptr().cast_const().cast())
}

/// The version of the library that is running, such as "1.2.3".
#[unsafe(no_mangle)]
pub extern "C" fn vppart_version() -> *const c_char {
    concat!(env!("CARGO_PKG_VERSION"), "\0").as_ptr().cast()
}

/// It also sets the last error.
#[cold]
pub(super) fn status_of(error: &Error) -> vppart_status {
    set_last_error("", error.message());
    match error.kind() {
        ErrorKind::Exhausted => VPPART_EXHAUSTED,
        ErrorKind::Full => VPPART_FULL,
        ErrorKind::InvalidArgument => VPPART_INVALID_ARGUMENT,
        ErrorKind::OutOfMemory => VPPART_OUT_OF_MEMORY,
        ErrorKind::TooManyRejections => VPPART_TOO_MANY_REJECTIONS,
        ErrorKind::BadData => VPPART_BAD_DATA,
        ErrorKind::Callback => VPPART_CALLBACK_ERROR,
        ErrorKind::System => VPPART_SYSTEM_ERROR,
    }
}

/// A message that is too long loses its middle: a long name or path must not crowd out the cause.
pub(super) fn set_last_error(prefix: &str, message: &str) {
    const GAP: &str = "...";
    let room = MESSAGE_BYTES - 1 - prefix.len();
    let parts = if message.len() <= room {
        [prefix, message, "", ""]
    } else {
        let half = (room - GAP.len()) / 2;
        let tail = message.ceil_char_boundary(message.len() - half);
        [prefix, &message[..message.floor_char_boundary(half)], GAP, &message[tail..]]
    };
    LAST_ERROR.with_borrow_mut(|buffer| {
        let bytes = parts.into_iter().flat_map(str::bytes).chain([0]);
        buffer.iter_mut().zip(bytes).for_each(|(place, byte)| *place = byte);
    });
}
