//! `vppart_gen`.

use std::mem::MaybeUninit;

use super::{
    VPPART_OK,
    boundary::{guard, guard_status},
    pointers::{array, exclusive, free_handle, into_handle, output, output_array, shared},
    vppart_config, vppart_status, vppart_value,
};
use crate::{Generator, Result, Value, error::bail};

/// Gives one test after another, each chosen in the light of those before.
pub struct vppart_gen(Generator);

/// An element of a buffer that tests are written to.
trait Element: Sized {
    fn check(generator: &Generator) -> Result<()>;
    fn from_value(value: Value) -> Self;
}

impl Element for f64 {
    fn check(generator: &Generator) -> Result<()> {
        generator.check_fits_f64("next_values")
    }

    fn from_value(value: Value) -> Self {
        value.to_f64()
    }
}

impl Element for vppart_value {
    fn check(_: &Generator) -> Result<()> {
        Ok(())
    }

    fn from_value(value: Value) -> Self {
        Self::new(value)
    }
}

/// Draws one test, or as many as fit if there is somewhere to count them.
///
/// # Safety
/// The pointers keep the header's contract.
#[inline]
unsafe fn draw<T: Element>(
    generator: *mut vppart_gen,
    out: *mut T,
    len: usize,
    written: Option<*mut usize>,
) -> vppart_status {
    guard_status(|| {
        // SAFETY: the caller's promise.
        let (generator, out, written) = unsafe {
            let written = written.map(|written| output("written", written)).transpose()?;
            (&mut exclusive("generator", generator)?.0, output_array("out", out, len)?, written)
        };
        T::check(generator)?;
        let len = if written.is_some() { len } else { len.min(generator.axes().len()) };
        let convert = |value| MaybeUninit::new(T::from_value(value));
        let tests = generator.fill_with(&mut out[..len], convert)?;
        if let Some(written) = written {
            written.write(tests);
        }
        Ok(VPPART_OK)
    })
}

/// Starts a sequence of tests. The config is copied.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn vppart_gen_new(
    config: *const vppart_config,
    out: *mut *mut vppart_gen,
) -> vppart_status {
    guard(|| {
        // SAFETY: the header's contract.
        let (config, out) = unsafe { (shared("config", config)?, output("out", out)?) };
        out.write(into_handle(vppart_gen(Generator::new(&config.0)?))?);
        Ok(())
    })
}

/// Frees a generator.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn vppart_gen_free(generator: *mut vppart_gen) {
    // SAFETY: the header's contract.
    unsafe { free_handle(generator) }
}

/// Writes the next test, one value for each axis, and records it as executed. The calls that use
/// doubles refuse an integer axis that reaches past 2^53 either way.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn vppart_gen_next(
    generator: *mut vppart_gen,
    out: *mut f64,
    len: usize,
) -> vppart_status {
    // SAFETY: the header's contract.
    unsafe { draw(generator, out, len, None) }
}

/// Like vppart_gen_next, with exact integers.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn vppart_gen_next_values(
    generator: *mut vppart_gen,
    out: *mut vppart_value,
    len: usize,
) -> vppart_status {
    // SAFETY: the header's contract.
    unsafe { draw(generator, out, len, None) }
}

/// Writes as many tests as fit in `len` doubles, one after another, and the number of tests to
/// `written`. If a draw fails after the first, that number falls short and the next call says why.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn vppart_gen_fill(
    generator: *mut vppart_gen,
    out: *mut f64,
    len: usize,
    written: *mut usize,
) -> vppart_status {
    // SAFETY: the header's contract.
    unsafe { draw(generator, out, len, Some(written)) }
}

/// Like vppart_gen_fill, with exact integers.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn vppart_gen_fill_values(
    generator: *mut vppart_gen,
    out: *mut vppart_value,
    len: usize,
    written: *mut usize,
) -> vppart_status {
    // SAFETY: the header's contract.
    unsafe { draw(generator, out, len, Some(written)) }
}

/// Records one test that ran elsewhere, so that later ones keep away from it.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn vppart_gen_observe(
    generator: *mut vppart_gen,
    test: *const f64,
    len: usize,
) -> vppart_status {
    // SAFETY: the header's contract.
    guard(|| unsafe { exclusive("generator", generator)?.0.observe(array("test", test, len)?) })
}

/// Like vppart_gen_observe, with exact integers.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn vppart_gen_observe_values(
    generator: *mut vppart_gen,
    test: *const vppart_value,
    len: usize,
) -> vppart_status {
    guard(|| {
        // SAFETY: the header's contract.
        let (generator, test) =
            unsafe { (exclusive("generator", generator)?, array("test", test, len)?) };
        generator.0.observe_with(test, |axis, value| value.on(axis))
    })
}

/// Gives the seed, whether it was set or came from the operating system.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn vppart_gen_seed(
    generator: *const vppart_gen,
    out: *mut u64,
) -> vppart_status {
    guard(|| {
        // SAFETY: the header's contract.
        let (generator, out) = unsafe { (shared("generator", generator)?, output("out", out)?) };
        out.write(generator.0.seed());
        Ok(())
    })
}

/// Saves a generator to `bytes`, and writes how many it takes to `size`. With NULL for `bytes` it
/// only gives that size.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn vppart_gen_save(
    generator: *const vppart_gen,
    bytes: *mut u8,
    len: usize,
    size: *mut usize,
) -> vppart_status {
    guard(|| {
        // SAFETY: the header's contract.
        let (generator, size) = unsafe { (shared("generator", generator)?, output("size", size)?) };
        let needed = generator.0.saved_size();
        if !bytes.is_null() {
            if len < needed {
                bail!(InvalidArgument, "len is {len}; the saved generator takes {needed} bytes");
            }
            // SAFETY: the header's contract.
            let bytes = unsafe { output_array("bytes", bytes, needed) }?;
            bytes.write_copy_of_slice(&generator.0.save()?);
        }
        size.write(needed);
        Ok(())
    })
}

/// Restores a saved generator, by choosing its tests again. The config must have the same axes and
/// filter, and supplies the capacity and max_attempts; all else is as it was saved.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn vppart_gen_load(
    config: *const vppart_config,
    bytes: *const u8,
    len: usize,
    out: *mut *mut vppart_gen,
) -> vppart_status {
    guard(|| {
        // SAFETY: the header's contract.
        let (config, bytes, out) = unsafe {
            (shared("config", config)?, array("bytes", bytes, len)?, output("out", out)?)
        };
        out.write(into_handle(vppart_gen(Generator::load(&config.0, bytes)?))?);
        Ok(())
    })
}
