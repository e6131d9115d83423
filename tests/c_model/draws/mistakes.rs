//! Calls on a case that have a wrong argument, each with the words that its error must have.

use std::{
    ffi::{CStr, CString, c_char},
    ptr::{null, null_mut},
};

use vppart::ffi::*;

use crate::c::{self, ok};

/// It is made on a valid test, within an input that has no list innermost.
pub type Mistake = (&'static str, fn(*mut vppart_case));

const NAMES: *const *const c_char = [c"a".as_ptr(), c"b".as_ptr()].as_ptr();

pub const MISTAKES: &[Mistake] = &[
    ("no alternatives", |test| unsafe { _ = vppart_draw_variant(test, null(), 0) }),
    ("config is NULL", |test| {
        assert_has_none(|len| unsafe { vppart_draw_values(test, null(), 0, 1, 2, len) })
    }),
    ("no axis 1", |test| values(test, 1, 1, 2)),
    ("least size is 3", |test| values(test, 0, 3, 2)),
    ("only 2 values", |test| selection(test, 3, 3)),
    ("least size is 2", |test| selection(test, 2, 1)),
    ("weights is NULL", |test| weighted(test, null())),
    ("weight 0.0", |test| weighted(test, [1.0, 0.0].as_ptr())),
    ("weight NaN", |test| weighted(test, [f64::NAN, 1.0].as_ptr())),
    ("weight inf", |test| weighted(test, [1.0, f64::INFINITY].as_ptr())),
    ("lo = 2 and hi = -2", |test| big_integer(test, c"2", c"-2")),
    ("12x", |test| big_integer(test, c"1", c"12x")),
    ("lo is not UTF-8", |test| big_integer(test, c"\xFF", c"1")),
    ("4096", |test| big_integer(test, c"0", &CString::new("9".repeat(1300)).unwrap())),
    ("kind of a time is 3", |test| time(test, 3, 1, 5, 6)),
    ("unit of time is 7 ns", |test| time(test, VPPART_TIME_DURATION, 7, 5, 6)),
    ("lo must not exceed hi", |test| time(test, VPPART_TIME_DURATION, 1, 6, 5)),
    ("lo = -1", |test| time(test, VPPART_TIME_OF_DAY, 1, -1, 5)),
    ("hi = 86400", |test| time(test, VPPART_TIME_OF_DAY, 1_000_000_000, 5, 86_400)),
    ("a million years", |test| time(test, VPPART_TIME_MOMENT, 1_000_000_000, 5, i64::MAX)),
    ("commands is NULL", |test| unsafe { _ = vppart_draw_program(test, null(), 2, 0, 1) }),
    ("least size is 4", |test| unsafe { _ = vppart_draw_program(test, NAMES, 2, 4, 1) }),
    ("no alternatives", |test| unsafe {
        vppart_draw_program(test, NAMES, 0, 1, 1);
        assert_gives_none(|command| vppart_draw_call(test, command));
    }),
    ("command is NULL", |test| assert!(!unsafe { vppart_draw_call(test, null_mut()) })),
    ("no program", |test| unsafe {
        vppart_draw_group(test);
        assert_gives_none(|command| vppart_draw_call(test, command));
    }),
    ("command is NULL", |test| assert!(!unsafe { vppart_case_next_call(test, 0, null_mut()) })),
    ("no program number 1000000", |test| {
        assert_gives_none(|command| unsafe { vppart_case_next_call(test, 1_000_000, command) })
    }),
    ("a span of it was open", |test| unsafe {
        vppart_case_begin_input(test, c"late".as_ptr());
        vppart_draw_group(test);
        assert!(!vppart_case_end_input(test, null()));
    }),
    ("name is NULL", |test| unsafe { vppart_case_begin_input(test, null()) }),
    ("name is NULL", |test| unsafe { vppart_case_feature(test, null(), 1.0) }),
    ("text is NULL", |test| unsafe { vppart_case_note(test, null()) }),
    ("text is NULL", |test| unsafe { vppart_case_notice(test, null()) }),
    ("text is NULL", |test| unsafe { vppart_case_returned(test, null()) }),
    ("number is NULL", |test| assert!(!unsafe { vppart_case_supplied_example(test, null_mut()) })),
    #[cfg(feature = "regex")]
    ("pattern is NULL", |test| {
        assert_has_none(|len| unsafe { vppart_draw_matching(test, null(), len) })
    }),
];

fn assert_has_none<T>(draw: impl FnOnce(&mut usize) -> *const T) {
    let mut len = 77;
    assert!(!draw(&mut len).is_null() && len == 0);
}

fn assert_gives_none(call: impl FnOnce(&mut usize) -> bool) {
    let mut command = 77;
    assert!(!call(&mut command) && command == 77);
}

fn values(test: *mut vppart_case, axis: usize, min: usize, max: usize) {
    let config = c::new_config();
    ok(unsafe { vppart_config_add_int(config.raw, null(), 0, 9) });
    assert_has_none(|len| unsafe { vppart_draw_values(test, config.raw, axis, min, max, len) });
}

fn selection(test: *mut vppart_case, min: usize, max: usize) {
    assert_has_none(|len| unsafe { vppart_draw_selection(test, NAMES, 2, min, max, true, len) });
}

fn weighted(test: *mut vppart_case, weights: *const f64) {
    assert_eq!(unsafe { vppart_draw_weighted(test, NAMES, weights, 2) }, 0);
}

fn big_integer(test: *mut vppart_case, lo: &CStr, hi: &CStr) {
    let n = unsafe { CStr::from_ptr(vppart_draw_big_integer(test, lo.as_ptr(), hi.as_ptr())) };
    assert!(n == lo || n == c"0", "{n:?}");
}

fn time(test: *mut vppart_case, kind: u32, unit: i64, lo: i64, hi: i64) {
    assert_eq!(unsafe { vppart_draw_time(test, kind, unit, lo, hi) }, lo);
}
