//! Help in calling the C interface from Rust.

#![allow(dead_code, reason = "each test binary uses its own part")]

use std::{ffi::CStr, ptr};

use vppart::ffi::*;

/// A C handle, or NULL, that frees itself.
pub struct Handle<T> {
    pub raw: *mut T,
    free: unsafe extern "C" fn(*mut T),
}

impl<T> Drop for Handle<T> {
    fn drop(&mut self) {
        // SAFETY: `raw` is NULL or a handle of the kind that `free` takes.
        unsafe { (self.free)(self.raw) }
    }
}

pub fn no_config() -> Handle<vppart_config> {
    Handle { raw: ptr::null_mut(), free: vppart_config_free }
}

pub fn new_config() -> Handle<vppart_config> {
    Handle { raw: vppart_config_new(), free: vppart_config_free }
}

pub fn no_generator() -> Handle<vppart_gen> {
    Handle { raw: ptr::null_mut(), free: vppart_gen_free }
}

pub fn no_picker() -> Handle<vppart_picker> {
    Handle { raw: ptr::null_mut(), free: vppart_picker_free }
}

pub fn no_runner() -> Handle<vppart_runner> {
    Handle { raw: ptr::null_mut(), free: vppart_runner_free }
}

pub fn no_report() -> Handle<vppart_report> {
    Handle { raw: ptr::null_mut(), free: vppart_report_free }
}

pub fn last_error() -> String {
    // SAFETY: the text is never NULL, and lasts until this thread's next failure.
    unsafe { CStr::from_ptr(vppart_last_error()) }.to_str().unwrap().to_owned()
}

#[track_caller]
pub fn ok(status: vppart_status) {
    assert_eq!(status, VPPART_OK, "{}", last_error());
}
