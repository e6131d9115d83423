//! The one place where errors and panics become statuses.

use std::{
    any::Any,
    panic::{AssertUnwindSafe, catch_unwind},
};

use super::{
    float_mode::{as_draw, as_library},
    status::*,
};
use crate::{
    Error, Result,
    error::{error, panic_message},
};

const BUG: &str = "a bug in vppart: ";

#[inline]
pub(super) fn guard(mut body: impl FnMut() -> Result<()>) -> vppart_status {
    shared_guard(&mut body)
}

/// A copy for each C function would be slow to compile.
#[inline(never)]
fn shared_guard(body: &mut dyn FnMut() -> Result<()>) -> vppart_status {
    guard_status(|| body().map(|()| VPPART_OK))
}

/// Like [`guard`], for a call with a status that no error stands for, or in which nanoseconds count.
#[inline]
pub(super) fn guard_status(body: impl FnOnce() -> Result<vppart_status>) -> vppart_status {
    match as_library(|| catch_unwind(AssertUnwindSafe(body))) {
        Ok(Ok(status)) => status,
        Ok(Err(error)) => status_of(&error),
        Err(panic) => {
            set_last_error(BUG, panic_message(&*panic));
            VPPART_INTERNAL_ERROR
        }
    }
}

/// Like [`guard`], for a call that has no status.
#[inline]
pub(super) fn guard_draw<T>(body: impl FnOnce() -> Result<T>) -> Result<T> {
    match as_draw(|| catch_unwind(AssertUnwindSafe(body))) {
        Ok(result) => result,
        Err(panic) => Err(bug(panic)),
    }
}

#[cold]
fn bug(panic: Box<dyn Any + Send>) -> Error {
    error!(System, "{BUG}{}", panic_message(&*panic))
}

#[cfg(test)]
mod tests {
    use std::ffi::CStr;

    use super::*;

    #[test]
    fn a_panic_becomes_a_status_and_a_long_message_is_cut_between_characters() {
        assert_eq!(guard(|| panic!("xy{}z", "é".repeat(MESSAGE_BYTES))), VPPART_INTERNAL_ERROR);
        // SAFETY: the buffer always ends in a NUL.
        let message = unsafe { CStr::from_ptr(vppart_last_error()) }.to_str().unwrap();
        assert!(message.starts_with("a bug in vppart: xyé") && message.ends_with("éz"));
        assert!(message.contains("é...é") && message.len() < MESSAGE_BYTES);
    }
}
