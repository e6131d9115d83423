//! `vppart_call_isolated`, with each kind of timeout and each way for a call to end.

#![allow(clippy::undocumented_unsafe_blocks, reason = "every call keeps the header's contract")]

use std::ffi::{CStr, c_void};

use vppart::ffi::*;

/// Its userdata is a status to exit with, or 0 to return.
unsafe extern "C" fn call(status: *mut c_void) {
    match unsafe { status.cast::<i32>().replace(-1) } {
        0 => {}
        status => unsafe { libc::_exit(status) },
    }
}

#[test]
fn a_call_leaves_no_trace_but_its_cause() {
    let _alone = crate::alone();
    for seconds in [60.0, f64::INFINITY, 0.0, -1.0, f64::NAN] {
        for given in [0, 42] {
            let (mut exit, mut cause) = (given, [1; VPPART_CAUSE_SIZE]);
            let (userdata, out) = ((&raw mut exit).cast(), cause.as_mut_ptr());
            let status = unsafe { vppart_call_isolated(Some(call), None, userdata, seconds, out) };
            assert_eq!(exit, given);
            if seconds > 0.0 {
                crate::c::ok(status);
                let cause = unsafe { CStr::from_ptr(cause.as_ptr()) }.to_str().unwrap();
                assert!(
                    if given == 0 { cause.is_empty() } else { cause.contains("42") },
                    "{cause}"
                );
            } else {
                assert_eq!((status, cause[0]), (VPPART_INVALID_ARGUMENT, 1), "{seconds}");
            }
        }
    }
}
