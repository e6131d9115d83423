//! A check through the C interface, whose property writes down the values of its tests.

use std::{
    ffi::{CStr, CString, c_char},
    path::{Path, PathBuf},
};

use serde_json::Value as Json;
use vppart::ffi::*;

use crate::c::{self, Handle, ok};

pub fn sample(name: &str) -> PathBuf {
    [env!("CARGO_MANIFEST_DIR"), "tests", "samples", name].iter().collect()
}

pub struct Check {
    pub config: Handle<vppart_config>,
    /// Its userdata is a `Vec<String>`, to which each test that runs adds its values.
    property: vppart_case_fn,
}

impl Check {
    pub fn new(property: vppart_case_fn) -> Self {
        let config = c::new_config();
        unsafe {
            ok(vppart_config_set_seed(config.raw, 1));
            ok(vppart_config_set_announce(config.raw, false));
            ok(vppart_config_set_max_tests(config.raw, 5));
            ok(vppart_config_set_max_shrink_calls(config.raw, 0));
        }
        Self { config, property }
    }

    pub fn with(
        self,
        set: unsafe extern "C" fn(*mut vppart_config, *const c_char) -> vppart_status,
        path: &Path,
    ) -> Self {
        ok(unsafe { set(self.config.raw, CString::new(path.to_str().unwrap()).unwrap().as_ptr()) });
        self
    }

    /// The report, and the values of each test.
    pub fn run(&self) -> (Json, Vec<String>) {
        let (json, tests) = self.run_for_text();
        (serde_json::from_str(&json).unwrap(), tests)
    }

    pub fn run_for_text(&self) -> (String, Vec<String>) {
        let (mut report, mut tests, name) = (c::no_report(), Vec::new(), c"sample".as_ptr());
        let (config, userdata) = (self.config.raw, (&raw mut tests).cast());
        ok(unsafe { vppart_check_cases(config, name, self.property, userdata, &mut report.raw) });
        let json = unsafe { CStr::from_ptr(vppart_report_json(report.raw)) };
        (json.to_str().unwrap().to_owned(), tests)
    }
}
