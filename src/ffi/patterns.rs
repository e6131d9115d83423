//! Regular expressions, and the draws of text that matches one.

use std::{ffi::c_char, ptr};

use super::{
    boundary::guard,
    case::with_case,
    draws::give,
    pointers::{array, free_handle, into_handle, output, shared},
    vppart_case, vppart_status,
};
use crate::{draws::Pattern, error::error};

/// A regular expression, for vppart_draw_matching. Threads may share one.
pub struct vppart_pattern(Pattern);

/// Reads `len` bytes of a regular expression, in the syntax of Rust's crate `regex`. What cannot be
/// generated is refused by name: look-around, back references, word boundaries and inner anchors.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn vppart_pattern_new(
    expression: *const c_char,
    len: usize,
    out: *mut *mut vppart_pattern,
) -> vppart_status {
    guard(|| {
        // SAFETY: the header's contract.
        let (bytes, out) =
            unsafe { (array("expression", expression.cast::<u8>(), len)?, output("out", out)?) };
        let expression = str::from_utf8(bytes).map_err(|cause| {
            error!(InvalidArgument, "expression is not UTF-8, from byte {}", cause.valid_up_to())
        })?;
        out.write(into_handle(vppart_pattern(Pattern::new(expression)?))?);
        Ok(())
    })
}

/// Frees a pattern.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn vppart_pattern_free(pattern: *mut vppart_pattern) {
    // SAFETY: the header's contract.
    unsafe { free_handle(pattern) }
}

/// Draws UTF-8 that matches the whole of a pattern, as vppart_draw_text draws any. It has a NUL within
/// it only if the pattern allows one.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn vppart_draw_matching(
    test: *mut vppart_case,
    pattern: *const vppart_pattern,
    len: *mut usize,
) -> *const c_char {
    // SAFETY: the header's contract.
    unsafe {
        let text = with_case(test, None, |case| {
            Ok(Some(ptr::from_ref(case.drawer.matching(&shared("pattern", pattern)?.0))))
        });
        give(text, len).cast()
    }
}
