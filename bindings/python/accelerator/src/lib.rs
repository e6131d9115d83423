//! `vppart._accelerator`: the two loops of the Python package that run once for every test.
//!
//! It has only the common case of each, and leaves all else to the Python code, which also works
//! without it. It links neither Python nor vppart: `_fast_path.py` gives it the addresses of the
//! library's functions, and must agree with it on every argument, since none is checked.

mod decode;
mod iterator;
mod passes;
mod python;

use std::ptr;

use python::*;

static mut METHODS: [PyMethodDef; 2] = [
    PyMethodDef {
        name: c"run_passes".as_ptr(),
        function: Some(passes::run_passes),
        flags: METH_O,
        doc: ptr::null(),
    },
    PyMethodDef { name: ptr::null(), function: None, flags: 0, doc: ptr::null() },
];

static mut MODULE: PyModuleDef = PyModuleDef {
    base: [1, 0, 0, 0, 0],
    name: c"vppart._accelerator".as_ptr(),
    doc: ptr::null(),
    size: -1,
    methods: (&raw const METHODS).cast(),
    hooks: [0; 4],
};

#[unsafe(no_mangle)]
unsafe extern "C-unwind" fn PyInit__accelerator() -> Object {
    // SAFETY: Python calls with the GIL, and from here on is the only user of the two statics.
    unsafe {
        let module = PyModule_Create2(&raw mut MODULE, PYTHON_ABI_VERSION);
        if module.is_null() {
            return module;
        }
        let class = iterator::new_type();
        let status = PyModule_AddObjectRef(module, c"Iterator".as_ptr(), class);
        Py_DecRef(class);
        if status != 0 {
            Py_DecRef(module);
            return ptr::null_mut();
        }
        module
    }
}
