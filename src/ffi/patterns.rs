//! Regular expressions, and the draws of text that matches one.

use std::{ffi::c_char, ptr};

use super::{
    boundary::guard,
    case::with_case_dyn,
    draws::give,
    pointers::{free_handle, into_handle, output, shared, sized_text},
    vppart_case, vppart_status,
};
use crate::draws::Pattern;

/// A regular expression, for vppart_draw_matching. Threads may share one.
pub struct vppart_pattern(Pattern);

/// Reads `len` bytes of a regular expression, in the syntax of Rust's crate `regex`. Look-around, back
/// references, word boundaries and inner anchors cannot be generated: the error says which it found.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn vppart_pattern_new(
    expression: *const c_char,
    len: usize,
    out: *mut *mut vppart_pattern,
) -> vppart_status {
    guard(|| {
        // SAFETY: the header's contract.
        let (expression, out) =
            unsafe { (sized_text("expression", expression, len)?, output("out", out)?) };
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

/// Draws UTF-8 that matches the whole of a pattern. The result and `len` are as for
/// vppart_draw_text. The text has a NUL within it only if the pattern allows one.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn vppart_draw_matching(
    test: *mut vppart_case,
    pattern: *const vppart_pattern,
    len: *mut usize,
) -> *const c_char {
    // SAFETY: the header's contract.
    unsafe {
        let text = with_case_dyn(test, None, &|case| {
            Ok(Some(ptr::from_ref(case.drawer.matching(&shared("pattern", pattern)?.0))))
        });
        give(text, len).cast()
    }
}
