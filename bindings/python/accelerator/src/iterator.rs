//! The base class of `Generator`, which has its `__next__`.

use std::{
    ffi::c_void,
    mem::MaybeUninit,
    ptr,
    sync::atomic::{AtomicPtr, Ordering::Relaxed},
};

use crate::{decode::decode, python::*};

const MAX_AXES: usize = 1024;

/// The names `_next_arguments` and `_next`, interned.
static ATTRIBUTE: AtomicPtr<c_void> = AtomicPtr::new(ptr::null_mut());
static METHOD: AtomicPtr<c_void> = AtomicPtr::new(ptr::null_mut());

#[repr(C)]
struct Addresses {
    next_values: unsafe extern "C-unwind" fn(*mut c_void, *mut u64, usize) -> i32,
    generator: *mut c_void,
    is_open: *const bool,
    is_drawing: *mut bool,
}

/// # Safety
/// The thread has the GIL.
pub unsafe fn new_type() -> Object {
    let slots = [PyTypeSlot(PY_TP_ITERNEXT, next as *const c_void), PyTypeSlot(0, ptr::null())];
    let spec = PyTypeSpec {
        name: c"vppart._accelerator.Iterator".as_ptr(),
        basic_size: 0,
        item_size: 0,
        flags: PY_TPFLAGS_BASETYPE,
        slots: slots.as_ptr(),
    };
    // SAFETY: the caller's promise. Python copies all of the spec but the name.
    unsafe {
        for (place, text) in [(&ATTRIBUTE, c"_next_arguments"), (&METHOD, c"_next")] {
            let name = PyUnicode_InternFromString(text.as_ptr());
            if name.is_null() {
                return name;
            }
            place.store(name, Relaxed);
        }
        PyType_FromSpec(&raw const spec)
    }
}

unsafe extern "C-unwind" fn next(generator: Object) -> Object {
    // SAFETY: Python calls with the GIL, and the attribute is None or a `Bypass`'s `arguments`.
    unsafe {
        let arguments = PyObject_GetAttr(generator, ATTRIBUTE.load(Relaxed));
        // A loop such as that of `list` would never look for Ctrl-C.
        let test = if arguments.is_null() || PyErr_CheckSignals() != 0 {
            ptr::null_mut()
        } else {
            draw(arguments).unwrap_or_else(|| {
                PyObject_CallMethodObjArgs(generator, METHOD.load(Relaxed), ptr::null_mut::<()>())
            })
        };
        Py_DecRef(arguments);
        test
    }
}

/// None if the draw needs the generator's lock. NULL without an exception ends the iteration.
///
/// # Safety
/// The thread has the GIL, and `arguments` are None or those of a `Bypass`.
unsafe fn draw(arguments: Object) -> Option<Object> {
    if arguments == none() {
        return None;
    }
    // SAFETY: the caller's promise. The GIL guards the flags, and they guard the handle.
    unsafe {
        let [addresses, codes, conversions, succeeded] = items(arguments);
        let Addresses { next_values, generator, is_open, is_drawing } = unpack(addresses);
        if !*is_open || *is_drawing {
            return None;
        }
        let mut buffer = MaybeUninit::<[u64; MAX_AXES]>::uninit();
        let (values, codes) = (buffer.as_mut_ptr().cast(), contents(codes));
        *is_drawing = true;
        let status = without_gil(|| next_values(generator, values, codes.len().min(MAX_AXES)));
        *is_drawing = false;
        if status != 0 {
            Py_DecRef(PyObject_CallFunction(succeeded, c"i".as_ptr(), status));
            return Some(ptr::null_mut());
        }
        Some(decode(values, codes, conversions))
    }
}
