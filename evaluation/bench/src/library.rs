//! vppart as its users get it: the shared library, through the C interface.

use std::{
    ffi::{CStr, CString, c_char, c_void},
    path::Path,
    ptr,
};

use anyhow::{Result, ensure};

use crate::variant::Variant;

type Handle = *mut c_void;

/// Declares [`Library`] from the signatures in `vppart.h`.
macro_rules! functions {
    ($($name:ident($($argument:ty),*) $(-> $result:ty)?;)+) => {
        pub struct Library {
            $($name: unsafe extern "C" fn($($argument),*) $(-> $result)?,)+
        }

        impl Library {
            /// Loads the library for the rest of the process's life.
            pub fn open(path: &Path) -> Result<&'static Self> {
                // SAFETY: the signatures are the header's, and the library is never unloaded.
                unsafe {
                    let library = Box::leak(Box::new(libloading::Library::new(path)?));
                    let functions =
                        Self { $($name: *library.get(concat!("vppart_", stringify!($name)))?,)+ };
                    Ok(Box::leak(Box::new(functions)))
                }
            }
        }
    };
}

functions! {
    last_error() -> *const c_char;
    strategy_from_name(*const c_char, *mut u32) -> i32;
    config_new() -> Handle;
    config_free(Handle);
    config_add_real(Handle, *const c_char, f64, f64) -> i32;
    config_add_category(Handle, *const c_char, *const *const c_char, usize) -> i32;
    config_set_raw_distance(Handle, bool) -> i32;
    config_set_shard(Handle, u32, u32) -> i32;
    config_set_seed(Handle, u64) -> i32;
    config_set_strategy(Handle, u32) -> i32;
    config_set_capacity(Handle, usize) -> i32;
    gen_new(Handle, *mut Handle) -> i32;
    gen_next(Handle, *mut f64, usize) -> i32;
    gen_save(Handle, *mut u8, usize, *mut usize) -> i32;
    gen_load(Handle, *const u8, usize, *mut Handle) -> i32;
    gen_free(Handle);
}

impl Library {
    fn check(&self, status: i32) -> Result<()> {
        // SAFETY: the error text is never NULL, and is copied before the next call.
        ensure!(status == 0, unsafe { CStr::from_ptr((self.last_error)()) }.to_string_lossy());
        Ok(())
    }

    /// The domain of a contender, with the default capacity unless `tests` is given.
    pub fn config(
        &'static self,
        contender: &str,
        dims: usize,
        seed: u64,
        tests: Option<usize>,
    ) -> Result<Config> {
        let (strategy, variant) = Variant::split(contender)?;
        let (name, mut id) = (CString::new(strategy)?, 0);
        // SAFETY: every pointer is valid, or a NULL that the library allows or reports.
        unsafe {
            let config = Config(self, (self.config_new)());
            self.check((self.strategy_from_name)(name.as_ptr(), &mut id))?;
            self.check((self.config_set_strategy)(config.1, id))?;
            self.check((self.config_set_seed)(config.1, seed))?;
            for axis in 0..dims {
                self.check(match variant.categories(axis, dims) {
                    Some(count) => {
                        (self.config_add_category)(config.1, ptr::null(), ptr::null(), count)
                    }
                    None => (self.config_add_real)(config.1, ptr::null(), 0.0, variant.width(axis)),
                })?;
            }
            self.check((self.config_set_raw_distance)(config.1, variant == Variant::Raw))?;
            self.check((self.config_set_shard)(config.1, 0, variant.shards() as u32))?;
            if let Some(tests) = tests {
                self.check((self.config_set_capacity)(config.1, tests))?;
            }
            Ok(config)
        }
    }
}

pub struct Config(&'static Library, Handle);

impl Config {
    pub fn generator(&self) -> Result<Generator> {
        let mut handle = ptr::null_mut();
        // SAFETY: the config is live.
        self.0.check(unsafe { (self.0.gen_new)(self.1, &mut handle) })?;
        Ok(Generator(self.0, handle))
    }

    pub fn load(&self, saved: &[u8]) -> Result<Generator> {
        let mut handle = ptr::null_mut();
        // SAFETY: the config is live, and the length is the buffer's.
        self.0.check(unsafe {
            (self.0.gen_load)(self.1, saved.as_ptr(), saved.len(), &mut handle)
        })?;
        Ok(Generator(self.0, handle))
    }
}

impl Drop for Config {
    fn drop(&mut self) {
        // SAFETY: the handle is freed once.
        unsafe { (self.0.config_free)(self.1) }
    }
}

pub struct Generator(&'static Library, Handle);

impl Generator {
    pub fn save(&self) -> Result<Vec<u8>> {
        let (mut saved, mut len) = (vec![0; 1 << 16], 0);
        // SAFETY: the generator is live, and the length is the buffer's.
        self.0.check(unsafe {
            (self.0.gen_save)(self.1, saved.as_mut_ptr(), saved.len(), &mut len)
        })?;
        saved.truncate(len);
        Ok(saved)
    }

    pub fn next(&mut self, test: &mut [f64]) {
        // SAFETY: the generator is live, and the length is the buffer's.
        let status = unsafe { (self.0.gen_next)(self.1, test.as_mut_ptr(), test.len()) };
        self.0.check(status).expect("the domain has tests left");
    }
}

impl Drop for Generator {
    fn drop(&mut self) {
        // SAFETY: the handle is freed once.
        unsafe { (self.0.gen_free)(self.1) }
    }
}
