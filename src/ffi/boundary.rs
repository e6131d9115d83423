//! The one place where errors and panics become statuses.

use std::{
    cell::RefCell,
    ffi::c_char,
    panic::{AssertUnwindSafe, catch_unwind},
};

use super::{
    float_mode::{as_draw, as_library},
    status::*,
};
use crate::{
    Error, ErrorKind, Result,
    error::{error, panic_message},
};

const BUG: &str = "a bug in vppart: ";
const MESSAGE_BYTES: usize = 1024;

thread_local! {
    /// It has no destructor, so a thread may outlive the unloading of the library.
    static LAST_ERROR: RefCell<[u8; MESSAGE_BYTES]> = const { RefCell::new([0; MESSAGE_BYTES]) };
}

#[inline]
pub(super) fn guard(body: impl FnOnce() -> Result<()>) -> vppart_status {
    match as_library(|| catch_unwind(AssertUnwindSafe(body))) {
        Ok(Ok(())) => VPPART_OK,
        Ok(Err(error)) => report(&error),
        Err(panic) => {
            remember(BUG, panic_message(&*panic));
            VPPART_INTERNAL_ERROR
        }
    }
}

/// Like [`guard`], for a call that has no status.
#[inline]
pub(super) fn quietly<T>(body: impl FnOnce() -> Result<T>) -> Result<T> {
    as_draw(|| catch_unwind(AssertUnwindSafe(body)))
        .unwrap_or_else(|panic| Err(error!(System, "{BUG}{}", panic_message(&*panic))))
}

#[cold]
pub(super) fn report(error: &Error) -> vppart_status {
    remember("", error.message());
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

pub(super) fn last_error() -> *const c_char {
    LAST_ERROR.with(|message| message.as_ptr().cast_const().cast())
}

/// A message that is too long loses its middle: a long name or path must not crowd out the cause.
fn remember(prefix: &str, message: &str) {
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

#[cfg(test)]
mod tests {
    use std::ffi::CStr;

    use super::*;

    #[test]
    fn a_panic_becomes_a_status_and_a_long_message_is_cut_between_characters() {
        assert_eq!(guard(|| panic!("xy{}z", "é".repeat(MESSAGE_BYTES))), VPPART_INTERNAL_ERROR);
        // SAFETY: the buffer always ends in a NUL.
        let message = unsafe { CStr::from_ptr(last_error()) }.to_str().unwrap();
        assert!(message.starts_with("a bug in vppart: xyé") && message.ends_with("éz"));
        assert!(message.contains("é...é") && message.len() < MESSAGE_BYTES);
    }
}
