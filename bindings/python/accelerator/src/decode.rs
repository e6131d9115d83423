//! `Domain.decode`.

use std::ptr;

use crate::python::*;

/// The values of a test as a new tuple.
///
/// # Safety
/// The thread has the GIL. `codes` and `conversions` are those of a `Domain`, and `values` has one
/// value for each code.
pub unsafe fn decode(values: *const u64, codes: &[u8], conversions: Object) -> Object {
    // SAFETY: the caller's promise.
    unsafe {
        let test = PyTuple_New(codes.len() as isize);
        if test.is_null() {
            return test;
        }
        // Takes over the item, or else gives up the tuple.
        let put = |index, item: Object| {
            let is_put = !item.is_null() && PyTuple_SetItem(test, index, item) == 0;
            if !is_put {
                Py_DecRef(test);
            }
            is_put
        };
        for (index, code) in codes.iter().enumerate() {
            let bits = *values.add(index);
            let number = match code {
                b'd' => PyFloat_FromDouble(f64::from_bits(bits)),
                b'q' => PyLong_FromLongLong(bits as i64),
                _ => PyLong_FromUnsignedLongLong(bits),
            };
            if !put(index as isize, number) {
                return ptr::null_mut();
            }
        }
        for place in 0..PyTuple_Size(conversions) {
            let [index, convert] = items(PyTuple_GetItem(conversions, place));
            let (index, end) = (PyLong_AsSsize_t(index), ptr::null_mut::<()>());
            if !put(index, PyObject_CallFunctionObjArgs(convert, PyTuple_GetItem(test, index), end))
            {
                return ptr::null_mut();
            }
        }
        test
    }
}
