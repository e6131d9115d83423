//! A property that makes any series of draws, sensible or not. The `draws` fuzz target runs it too.
//!
//! Every value must keep to its limits, a mistake must be refused as one, and a failure that is
//! reported must fail when it is drawn again.

#![allow(clippy::undocumented_unsafe_blocks, reason = "every call keeps the header's contract")]

use std::{ffi::c_void, ptr, slice};

use arbitrary::Arbitrary;
use vppart::ffi::*;

use crate::c::{self, ok};

#[derive(Arbitrary, Debug)]
pub enum Draw {
    Int(i64, u64, u8),
    Real(f32, f32),
    /// Of an axis with so many categories.
    Axis(u8),
    Choice(u8),
    Text(bool, u8, u8),
    Bytes(u8, u8),
    /// Of numbers in bulk, and whether they are many.
    Values(bool, u8, u8),
    List(bool, u8, u8, Box<Draw>),
    Distinct(u8, Box<Draw>),
    Group(Box<[Draw; 2]>),
    Variant(Box<[Draw; 2]>),
    Optional(Box<Draw>),
    Recursion(Box<Draw>),
    Filter(Box<Draw>),
    /// Mostly nothing, and otherwise a call that is out of place.
    Stray(u8),
}

#[derive(Arbitrary, Debug)]
pub struct Property {
    draws: [Draw; 2],
    /// It fails where the sum of all values is at least this.
    limit: u8,
    seed: u64,
    is_auto: bool,
    fuzzer_bytes: Vec<u8>,
}

fn sizes(min: u8, more: u8) -> (usize, usize) {
    (
        usize::from(min % 3),
        if more.is_multiple_of(2) { usize::MAX } else { usize::from(min % 3 + more % 5) },
    )
}

impl Draw {
    /// Returns the sum of the values' sizes.
    unsafe fn run(&self, test: *mut vppart_case) -> u64 {
        let labels = [c"a".as_ptr(), c"a".as_ptr(), ptr::null(), c"7".as_ptr()];
        let ended = |sum| {
            unsafe { vppart_draw_end(test) };
            sum
        };
        let (mut len, mut sum) = (0, 0);
        unsafe {
            match *self {
                Self::Int(lo, width, shift) => {
                    let (lo, width) = (lo >> (shift % 64), width >> (shift / 4));
                    let n = vppart_draw_int(test, lo, lo.saturating_add_unsigned(width));
                    assert!(n >= lo && n.abs_diff(lo) <= width);
                    n.abs_diff(lo).min(100)
                }
                Self::Real(a, b) => {
                    let (lo, hi) = (f64::from(a.min(b)), f64::from(a.max(b)));
                    let x = vppart_draw_real(test, lo, hi);
                    assert!(!vppart_case_is_valid(test) || lo <= x && (x < hi || x == lo));
                    x.abs().min(9.0) as u64
                }
                Self::Axis(count) => {
                    let (config, count) = (c::new_config(), 1 + count % 9);
                    let mut value = vppart_value { u64: u64::MAX };
                    ok(vppart_config_add_category(
                        config.raw,
                        ptr::null(),
                        ptr::null(),
                        count.into(),
                    ));
                    vppart_draw_axis(test, config.raw, 0, &mut value);
                    assert!(value.u64 < count.into());
                    value.u64
                }
                Self::Choice(count) => {
                    vppart_draw_choice(test, labels.as_ptr(), 1 + usize::from(count % 4)) as u64
                }
                Self::Text(has_alphabet, min, more) => {
                    let (alphabet, (min, max)) = ("é\0éz", sizes(min, more));
                    let given = if has_alphabet { alphabet.as_ptr().cast() } else { ptr::null() };
                    let text = vppart_draw_text(test, given, alphabet.len(), min, max, &mut len);
                    assert_eq!(*text.add(len), 0);
                    let text = str::from_utf8(slice::from_raw_parts(text.cast(), len)).unwrap();
                    assert!((min..=max).contains(&text.chars().count()));
                    assert!(!has_alphabet || text.chars().all(|c| alphabet.contains(c)));
                    len as u64
                }
                Self::Bytes(min, more) => {
                    let (min, max) = sizes(min, more);
                    let bytes = vppart_draw_bytes(test, min, max, &mut len);
                    assert!((min..=max).contains(&len));
                    slice::from_raw_parts(bytes, len).iter().map(|&byte| u64::from(byte / 16)).sum()
                }
                Self::Values(is_long, min, more) => {
                    let (config, (min, max)) = (c::new_config(), sizes(min, more));
                    let (min, max) =
                        if is_long { (1020 + min, max.saturating_add(1030)) } else { (min, max) };
                    ok(vppart_config_add_int(config.raw, ptr::null(), -3, 900));
                    let values = vppart_draw_values(test, config.raw, 0, min, max, &mut len);
                    assert!((min..=max).contains(&len) || !vppart_case_is_valid(test));
                    let values = slice::from_raw_parts(values, len).iter().map(|value| value.i64);
                    assert!(values.clone().all(|n| (-3..=900).contains(&n)));
                    values.max().map_or(0, |n| n.unsigned_abs() / 16)
                }
                Self::List(is_dict, min, more, ref element) => {
                    let (min, max) = sizes(min % 2, more);
                    (if is_dict { vppart_draw_dict } else { vppart_draw_list })(test, min, max);
                    while vppart_draw_more(test) {
                        sum += 1 + element.run(test);
                    }
                    sum
                }
                Self::Distinct(min, ref element) => {
                    let mut seen = std::collections::HashSet::new();
                    vppart_draw_list(test, usize::from(min % 2), usize::MAX);
                    while vppart_draw_more(test) {
                        _ = seen.insert(element.run(test)) || vppart_draw_reject(test);
                    }
                    seen.iter().sum()
                }
                Self::Group(ref parts) => {
                    vppart_draw_group(test);
                    ended(parts[0].run(test) + parts[1].run(test))
                }
                Self::Variant(ref parts) => {
                    ended(parts[vppart_draw_variant(test, labels.as_ptr(), 2)].run(test))
                }
                Self::Optional(ref value) => {
                    ended(if vppart_draw_optional(test) { value.run(test) } else { 0 })
                }
                Self::Recursion(ref leaf) => ended(if vppart_draw_recursion(test) {
                    1 + self.run(test) + self.run(test)
                } else {
                    leaf.run(test)
                }),
                Self::Filter(ref value) => {
                    vppart_draw_filter(test);
                    loop {
                        sum = value.run(test);
                        if sum % 3 != 1 || !vppart_draw_reject(test) {
                            return ended(sum);
                        }
                    }
                }
                Self::Stray(0) => ended(0),
                Self::Stray(1) => vppart_draw_more(test).into(),
                Self::Stray(2) => vppart_case_end_input(test, ptr::null()).into(),
                Self::Stray(3) => vppart_draw_variant(test, ptr::null(), 0) as u64,
                Self::Stray(_) => 0,
            }
        }
    }
}

unsafe extern "C" fn property(test: *mut vppart_case, userdata: *mut c_void) -> vppart_outcome {
    let Property { draws, limit, .. } = unsafe { &*userdata.cast() };
    let mut sum = unsafe { (*vppart_case_values(test)).u64 };
    for draw in draws {
        sum += unsafe { draw.run(test) };
        if !unsafe { vppart_case_end_input(test, ptr::null()) } {
            return VPPART_DISCARDED;
        }
    }
    (sum < u64::from(*limit)).into()
}

/// Returns whether there was a failure, and panics where the library does not do as it must.
pub fn run(model: &Property) -> bool {
    let (config, mut report) = (c::new_config(), c::no_report());
    let (userdata, bytes) = (ptr::from_ref(model).cast_mut().cast(), &model.fuzzer_bytes);
    let is_allowed =
        |status| [VPPART_OK, VPPART_INVALID_ARGUMENT, VPPART_TOO_MANY_REJECTIONS].contains(&status);
    unsafe {
        ok(vppart_config_add_input(config.raw, c"first".as_ptr()));
        ok(vppart_config_add_uint(config.raw, ptr::null(), 0, 9));
        ok(vppart_config_add_input(config.raw, ptr::null()));
        ok(vppart_config_set_seed(config.raw, model.seed));
        let strategy = if model.is_auto { VPPART_STRATEGY_AUTO } else { VPPART_STRATEGY_HUNT };
        ok(vppart_config_set_strategy(config.raw, strategy));
        ok(vppart_config_set_announce(config.raw, false));
        ok(vppart_config_set_max_tests(config.raw, 20));
        ok(vppart_config_set_max_shrink_calls(config.raw, 300));
        let fuzzed =
            vppart_fuzz(config.raw, Some(property), userdata, bytes.as_ptr(), bytes.len(), &mut 0);
        assert!(is_allowed(fuzzed), "{}", c::last_error());
        let status =
            vppart_check_cases(config.raw, c"".as_ptr(), Some(property), userdata, &mut report.raw);
        assert!(is_allowed(status), "{}", c::last_error());
        if status != VPPART_OK || vppart_report_passed(report.raw) {
            return false;
        }
        let mut test = ptr::null_mut();
        assert!(!vppart_report_flaky(report.raw));
        ok(vppart_report_case(report.raw, 0, &mut test));
        assert_eq!(property(test, userdata), VPPART_FAILED);
        vppart_case_free(test);
    }
    true
}
