//! The calls of `vppart_config` that add and refine axes.

use std::ffi::c_char;

use super::{
    boundary::guard,
    config::set,
    pointers::{array, exclusive, text, text_or_empty},
    vppart_config, vppart_status, vppart_value,
};
use crate::{Axis, Result, memory};

/// # Safety
/// As for [`set`]; `name` is NULL or a string.
unsafe fn add(
    config: *mut vppart_config,
    name: *const c_char,
    axis: impl Fn(&str) -> Result<Axis>,
) -> vppart_status {
    // SAFETY: the caller's promise.
    unsafe {
        set(config, |config| match text_or_empty("name", name)? {
            // Named here, so that an error can tell which axis it means.
            "" => config.add_axis(axis(&config.next_axis_name()?)?),
            name => config.add_axis(axis(name)?),
        })
    }
}

/// # Safety
/// `labels` is NULL or holds `count` pointers, each NULL or a string that lives through `'a`.
unsafe fn texts<'a>(labels: *const *const c_char, count: usize) -> Result<Vec<&'a str>> {
    // SAFETY: the caller's promise.
    unsafe { memory::collect(array("labels", labels, count)?.iter().map(|&l| text("a label", l))) }
}

/// Adds an axis of the reals in [lo, hi). Axes are numbered from 0 as they are added, up to 1,024
/// of them. A NULL name becomes x0, x1 and so on. Equal bounds make a constant.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn vppart_config_add_real(
    config: *mut vppart_config,
    name: *const c_char,
    lo: f64,
    hi: f64,
) -> vppart_status {
    // SAFETY: the header's contract.
    unsafe { add(config, name, |name| Axis::real(name, lo, hi)) }
}

/// Adds an axis of the reals in [lo, hi), lo > 0, each order of magnitude as likely as any other.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn vppart_config_add_log(
    config: *mut vppart_config,
    name: *const c_char,
    lo: f64,
    hi: f64,
) -> vppart_status {
    // SAFETY: the header's contract.
    unsafe { add(config, name, |name| Axis::log(name, lo, hi)) }
}

/// Adds an axis of the signed integers in [lo, hi].
#[unsafe(no_mangle)]
pub unsafe extern "C" fn vppart_config_add_int(
    config: *mut vppart_config,
    name: *const c_char,
    lo: i64,
    hi: i64,
) -> vppart_status {
    // SAFETY: the header's contract.
    unsafe { add(config, name, |name| Axis::int(name, lo, hi)) }
}

/// Adds an axis of the unsigned integers in [lo, hi].
#[unsafe(no_mangle)]
pub unsafe extern "C" fn vppart_config_add_uint(
    config: *mut vppart_config,
    name: *const c_char,
    lo: u64,
    hi: u64,
) -> vppart_status {
    // SAFETY: the header's contract.
    unsafe { add(config, name, |name| Axis::uint(name, lo, hi)) }
}

/// Adds an axis of every finite double, or with vppart_config_set_single_precision of every finite
/// float. They are spread over their orders of magnitude, with most weight on those near 1.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn vppart_config_add_any_real(
    config: *mut vppart_config,
    name: *const c_char,
) -> vppart_status {
    // SAFETY: the header's contract.
    unsafe { add(config, name, Axis::any_real) }
}

/// Adds an axis of every signed or unsigned integer of 1 to 64 bits.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn vppart_config_add_any_int(
    config: *mut vppart_config,
    name: *const c_char,
    bits: u32,
    is_signed: bool,
) -> vppart_status {
    // SAFETY: the header's contract.
    unsafe { add(config, name, |name| Axis::any_integer(name, bits, is_signed)) }
}

/// Adds an axis of `count` categories (at most 2^20), all equally far apart. The value is the
/// category's index. `labels` is NULL, or `count` strings to show in reports.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn vppart_config_add_category(
    config: *mut vppart_config,
    name: *const c_char,
    labels: *const *const c_char,
    count: usize,
) -> vppart_status {
    // SAFETY: the header's contract.
    unsafe {
        add(config, name, |name| {
            let unlabelled = Axis::category(name, count)?;
            if labels.is_null() {
                Ok(unlabelled)
            } else {
                Axis::labelled(name, &texts(labels, count)?)
            }
        })
    }
}

/// Adds an axis of every combination of 1 to 64 flags. Bit i of the value says whether the flag
/// called labels[i] is set.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn vppart_config_add_flags(
    config: *mut vppart_config,
    name: *const c_char,
    labels: *const *const c_char,
    count: usize,
) -> vppart_status {
    // SAFETY: the header's contract.
    unsafe {
        add(config, name, |name| {
            Axis::check_flag_count(name, count)?;
            Axis::flags(name, &texts(labels, count)?)
        })
    }
}

/// Makes a real or log axis include its upper bound.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn vppart_config_include_upper_bound(
    config: *mut vppart_config,
    axis: usize,
) -> vppart_status {
    // SAFETY: the header's contract.
    guard(|| unsafe { exclusive("config", config) }?.0.axis_mut(axis)?.set_closed().map(drop))
}

/// Keeps a real or log axis to the values that a float holds exactly, so that converting one never
/// rounds it up to the excluded bound.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn vppart_config_set_single_precision(
    config: *mut vppart_config,
    axis: usize,
) -> vppart_status {
    guard(|| {
        // SAFETY: the header's contract.
        unsafe { exclusive("config", config) }?.0.axis_mut(axis)?.set_single_precision().map(drop)
    })
}

/// Adds `len` values of interest to an axis, to be tried early and often under any strategy.
/// They must be in range, except that a real or log axis takes NaN and the infinities, which never
/// appear otherwise.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn vppart_config_add_interests(
    config: *mut vppart_config,
    axis: usize,
    values: *const vppart_value,
    len: usize,
) -> vppart_status {
    guard(|| {
        // SAFETY: the header's contract.
        let (config, values) =
            unsafe { (exclusive("config", config)?, array("values", values, len)?) };
        let axis = config.0.axis_mut(axis)?;
        let mut extended = axis.try_clone()?;
        values.iter().try_for_each(|value| extended.add_interest(value.on(axis)).map(drop))?;
        *axis = extended;
        Ok(())
    })
}
