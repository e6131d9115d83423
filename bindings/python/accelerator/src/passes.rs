//! The part of a check in which one test after another simply passes.

use std::{ffi::c_void, ptr};

use crate::{decode::decode, python::*};

const VPPART_PASSED: i32 = 1;

type Handle = *mut c_void;

#[repr(C)]
struct Addresses {
    ask_case: unsafe extern "C-unwind" fn(Handle, *mut Handle) -> i32,
    tell_case: unsafe extern "C-unwind" fn(Handle, Handle, i32) -> i32,
    case_values: unsafe extern "C-unwind" fn(Handle) -> *const u64,
    runner: Handle,
    case: *mut Handle,
    status: *mut i32,
}

/// `_fast_path.Passes` describes it, and makes its argument.
pub unsafe extern "C-unwind" fn run_passes(_module: Object, arguments: Object) -> Object {
    // SAFETY: Python calls with the GIL, and the caller keeps alive all that the addresses name.
    unsafe {
        let [addresses, codes, conversions, property, feedback, deferred] = items(arguments);
        let Addresses { ask_case, tell_case, case_values, runner, case, status } =
            unpack(addresses);
        let codes = contents(codes);
        while *status == 0 {
            // A property that is not written in Python would never look for Ctrl-C.
            if PyErr_CheckSignals() != 0 {
                return ptr::null_mut();
            }
            let test = decode(case_values(*case), codes, conversions);
            if test.is_null() {
                return test;
            }
            let returned = PyObject_CallObject(property, test);
            Py_DecRef(test);
            if !is_none_or_true(returned)
                || PyList_Size(feedback) != 0
                || PyList_Size(deferred) != 0
            {
                return returned;
            }
            Py_DecRef(returned);
            *status = without_gil(|| match tell_case(runner, *case, VPPART_PASSED) {
                0 => ask_case(runner, case),
                error => error,
            });
        }
        Py_IncRef(none());
        none()
    }
}
