//! The draws of values that have a notation of their own: long integers and times.

use std::{ffi::c_char, ptr};

use super::{
    case::{with_case, with_case_dyn},
    draws::give,
    pointers::text,
    vppart_case,
};
use crate::{
    domain::{BigInteger, TimeKind, TimeScale},
    error::error,
};

/// A date and time with no time zone, counted from the start of 1970. With a unit of a day, a date.
pub const VPPART_TIME_MOMENT: u32 = 0;
/// A time of day, counted from midnight.
pub const VPPART_TIME_OF_DAY: u32 = 1;
/// A length of time.
pub const VPPART_TIME_DURATION: u32 = 2;

/// Draws an integer in [lo, hi], and gives it in decimal digits. Each bound is in decimal digits too
/// and has up to 4,096 bits, or is NULL for an open end. The text is never NULL, and lives until the
/// test ends. Given a NULL case, or a bound that is no such number, it is "0".
#[unsafe(no_mangle)]
pub unsafe extern "C" fn vppart_draw_big_integer(
    test: *mut vppart_case,
    lo: *const c_char,
    hi: *const c_char,
) -> *const c_char {
    // SAFETY: the header's contract.
    unsafe {
        let bound = |name, digits: *const c_char, open| {
            if digits.is_null() { Ok(open) } else { BigInteger::parse(text(name, digits)?) }
        };
        let digits = with_case_dyn(test, None, &|case| {
            let (lo, hi) = (bound("lo", lo, -BigInteger::MAX)?, bound("hi", hi, BigInteger::MAX)?);
            Ok(Some(ptr::from_ref(case.drawer.big_integer_in_digits(lo, hi))))
        });
        give(digits.or(Some(ptr::from_ref(c"0".to_bytes()))), ptr::null_mut()).cast()
    }
}

/// Draws a time of a VPPART_TIME_* `kind` as a count of units in [lo, hi], often at an edge of the
/// calendar or the clock. `unit` is in nanoseconds, and must come to one nanosecond, microsecond,
/// millisecond, second, minute, hour or day.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn vppart_draw_time(
    test: *mut vppart_case,
    kind: u32,
    unit: i64,
    lo: i64,
    hi: i64,
) -> i64 {
    // SAFETY: the header's contract.
    unsafe {
        with_case(test, lo, |case| {
            let unknown = || {
                error!(InvalidArgument, "the kind of a time is {kind}; it must be a VPPART_TIME_*")
            };
            let kind = *TimeKind::ALL.get(kind as usize).ok_or_else(unknown)?;
            Ok(case.drawer.time(TimeScale::new(kind, unit, lo, hi)?, lo, hi))
        })
    }
}
