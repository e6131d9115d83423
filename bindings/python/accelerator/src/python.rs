//! What this module uses of CPython 3.11's stable ABI, declared here so that a build needs no
//! Python headers.
//!
//! A daemon thread that takes the GIL while Python exits is ended by a forced unwind. So every
//! function is `C-unwind`, and no frame holds a value with a destructor.

use std::ffi::{c_char, c_int, c_uint, c_void};

/// A `PyObject *`. NULL means that an exception is set.
pub type Object = *mut c_void;

pub const PYTHON_ABI_VERSION: c_int = 3;
pub const METH_O: c_int = 8;
pub const PY_TPFLAGS_BASETYPE: c_uint = 1 << 10;
pub const PY_TP_ITERNEXT: c_int = 63;

#[repr(C)]
pub struct PyMethodDef {
    pub name: *const c_char,
    pub function: Option<unsafe extern "C-unwind" fn(Object, Object) -> Object>,
    pub flags: c_int,
    pub doc: *const c_char,
}

#[repr(C)]
pub struct PyModuleDef {
    /// `PyModuleDef_Base`, whose first word is the count of references.
    pub base: [usize; 5],
    pub name: *const c_char,
    pub doc: *const c_char,
    pub size: isize,
    pub methods: *const PyMethodDef,
    /// The slots, and the functions that traverse, clear and free.
    pub hooks: [usize; 4],
}

#[repr(C)]
pub struct PyTypeSlot(pub c_int, pub *const c_void);

#[repr(C)]
pub struct PyTypeSpec {
    pub name: *const c_char,
    pub basic_size: c_int,
    pub item_size: c_int,
    pub flags: c_uint,
    pub slots: *const PyTypeSlot,
}

unsafe extern "C-unwind" {
    static mut _Py_NoneStruct: c_void;
    static mut _Py_TrueStruct: c_void;

    pub fn Py_IncRef(object: Object);
    /// It takes NULL too.
    pub fn Py_DecRef(object: Object);
    pub fn PyBytes_AsStringAndSize(bytes: Object, data: *mut *const u8, len: *mut isize) -> c_int;
    pub fn PyErr_CheckSignals() -> c_int;
    pub fn PyEval_RestoreThread(state: *mut c_void);
    pub fn PyEval_SaveThread() -> *mut c_void;
    pub fn PyFloat_FromDouble(value: f64) -> Object;
    pub fn PyList_Size(list: Object) -> isize;
    pub fn PyLong_AsSsize_t(number: Object) -> isize;
    pub fn PyLong_FromLongLong(value: i64) -> Object;
    pub fn PyLong_FromUnsignedLongLong(value: u64) -> Object;
    pub fn PyModule_AddObjectRef(module: Object, name: *const c_char, value: Object) -> c_int;
    pub fn PyModule_Create2(definition: *mut PyModuleDef, version: c_int) -> Object;
    pub fn PyObject_CallFunction(function: Object, format: *const c_char, ...) -> Object;
    pub fn PyObject_CallFunctionObjArgs(function: Object, ...) -> Object;
    pub fn PyObject_CallMethodObjArgs(owner: Object, name: Object, ...) -> Object;
    pub fn PyObject_CallObject(function: Object, arguments: Object) -> Object;
    pub fn PyObject_GetAttr(owner: Object, name: Object) -> Object;
    pub fn PyTuple_GetItem(tuple: Object, index: isize) -> Object;
    pub fn PyTuple_New(len: isize) -> Object;
    pub fn PyTuple_SetItem(tuple: Object, index: isize, item: Object) -> c_int;
    pub fn PyTuple_Size(tuple: Object) -> isize;
    pub fn PyType_FromSpec(spec: *const PyTypeSpec) -> Object;
    pub fn PyUnicode_InternFromString(text: *const c_char) -> Object;
}

pub fn none() -> Object {
    &raw mut _Py_NoneStruct
}

pub fn is_none_or_true(object: Object) -> bool {
    object == none() || object == &raw mut _Py_TrueStruct
}

/// The first items of a tuple, borrowed.
///
/// # Safety
/// The thread has the GIL, and `tuple` has `N` items or more.
pub unsafe fn items<const N: usize>(tuple: Object) -> [Object; N] {
    // SAFETY: the caller's promise.
    std::array::from_fn(|index| unsafe { PyTuple_GetItem(tuple, index as isize) })
}

/// # Safety
/// The thread has the GIL, and `bytes` is a `bytes` that lives through `'a`.
pub unsafe fn contents<'a>(bytes: Object) -> &'a [u8] {
    let (mut data, mut len) = (std::ptr::null(), 0);
    // SAFETY: the caller's promise.
    unsafe {
        PyBytes_AsStringAndSize(bytes, &raw mut data, &raw mut len);
        std::slice::from_raw_parts(data, len as usize)
    }
}

/// Reads what `_fast_path.addresses` has packed.
///
/// # Safety
/// As for [`contents`]; the bytes are the fields of a `T`.
pub unsafe fn unpack<T>(bytes: Object) -> T {
    // SAFETY: the caller's promise.
    unsafe { contents(bytes).as_ptr().cast::<T>().read_unaligned() }
}

/// As with any call through cffi, other threads run meanwhile.
///
/// # Safety
/// The thread has the GIL, and `body` does not need it.
pub unsafe fn without_gil<T: Copy>(body: impl FnOnce() -> T + Copy) -> T {
    // SAFETY: the caller's promise.
    unsafe {
        let state = PyEval_SaveThread();
        let result = body();
        PyEval_RestoreThread(state);
        result
    }
}
