//! A NULL is reported, not followed. `c_model` has the NULL arguments of calls on a running test.

#![allow(clippy::undocumented_unsafe_blocks, reason = "every call keeps the header's contract")]

use std::{
    ffi::{CStr, c_void},
    ptr::{null, null_mut},
};

use vppart::ffi::*;

use crate::{
    c::{self, ok},
    refusals::refused,
};

#[test]
fn the_settings_of_a_run() {
    let (handle, text, mut seconds) = (c::new_config(), c"n = 1".as_ptr(), -1.0);
    let (config, none) = (handle.raw, &["config is NULL"]);
    unsafe {
        refused(vppart_config_add_constant(null_mut(), text.cast(), 1), none);
        refused(vppart_config_add_constant(config, null(), 0), &["bytes is NULL"]);
        refused(vppart_config_add_example(null_mut(), text), none);
        refused(vppart_config_add_example(config, null()), &["example is NULL"]);
        refused(vppart_config_add_supplied_example(null_mut()), none);
        refused(vppart_config_isolation_in_force(config, null_mut()), &["timeout_seconds is NULL"]);
        refused(vppart_config_isolation_in_force(null(), &mut seconds), none);
        refused(vppart_config_allow_redraws(null_mut()), none);
        refused(vppart_config_set_repeatable(null_mut(), true), none);
        refused(vppart_config_set_corpus(null_mut(), text), none);
        ok(vppart_config_set_corpus(config, null()));
    }
    assert_eq!(seconds, -1.0);
}

#[test]
fn a_notice() {
    unsafe extern "C" fn notices(test: *mut vppart_case, _: *mut c_void) -> vppart_outcome {
        unsafe { vppart_case_notice(test, c"any".as_ptr()) };
        VPPART_FAILED
    }
    let (config, mut report, [mut kind, mut text]) = (c::new_config(), c::no_report(), [null(); 2]);
    unsafe {
        ok(vppart_config_add_int(config.raw, null(), 0, 0));
        ok(vppart_config_set_repeatable(config.raw, true));
        ok(vppart_config_set_announce(config.raw, false));
        ok(vppart_check_cases(
            config.raw,
            c"".as_ptr(),
            Some(notices),
            null_mut(),
            &mut report.raw,
        ));
        refused(vppart_report_notice(null(), 0, &mut kind, &mut text), &["report is NULL"]);
        refused(vppart_report_notice(report.raw, 0, null_mut(), &mut text), &["kind is NULL"]);
        refused(vppart_report_notice(report.raw, 0, &mut kind, null_mut()), &["text is NULL"]);
        assert!(kind.is_null() && text.is_null());
        ok(vppart_report_notice(report.raw, 0, &mut kind, &mut text));
    }
}

#[test]
fn an_isolated_call() {
    extern "C" fn call(_: *mut c_void) {}
    let mut cause = [1; VPPART_CAUSE_SIZE];
    let isolated = |call, seconds, cause| unsafe {
        vppart_call_isolated(call, None, null_mut(), seconds, cause)
    };
    refused(isolated(None, 1.0, cause.as_mut_ptr()), &["call is NULL"]);
    refused(isolated(Some(call), 1.0, null_mut()), &["cause is NULL"]);
    assert_eq!(cause[0], 1);
}

#[test]
#[cfg(feature = "regex")]
fn a_pattern() {
    let (mut pattern, mut len) = (null_mut(), 77);
    unsafe {
        refused(vppart_pattern_new(null(), 0, &mut pattern), &["expression is NULL"]);
        refused(vppart_pattern_new(c"a".as_ptr(), 1, null_mut()), &["out is NULL"]);
        assert!(pattern.is_null());
        vppart_pattern_free(pattern);
        ok(vppart_pattern_new(c"a".as_ptr(), 1, &mut pattern));
        assert_eq!((*vppart_draw_matching(null_mut(), pattern, &mut len), len), (0, 0));
        vppart_pattern_free(pattern);
    }
}

#[test]
fn a_null_case_does_nothing() {
    let (test, config, text, mut out) = (null_mut(), c::new_config(), c"a".as_ptr(), 77);
    let (labels, [mut values, mut places]) = ([text; 2], [77; 2]);
    unsafe {
        ok(vppart_config_add_int(config.raw, null(), 5, 9));
        for tell in
            [vppart_case_begin_input, vppart_case_note, vppart_case_notice, vppart_case_returned]
        {
            tell(test, text);
        }
        vppart_case_feature(test, text, 1.0);
        vppart_case_rewind_program(test, 0);
        assert!(!vppart_case_supplied_example(test, &mut out));
        assert!(!vppart_case_next_call(test, 0, &mut out));
        assert!(!vppart_case_skip_call(test, true));
        assert!(!vppart_draw_call(test, &mut out));
        assert_eq!(vppart_draw_program(test, labels.as_ptr(), 2, 1, 2), 0);
        assert_eq!(vppart_draw_weighted(test, labels.as_ptr(), [1.0; 2].as_ptr(), 2), 0);
        assert_eq!(vppart_draw_bits(test), 0);
        assert_eq!(vppart_draw_time(test, VPPART_TIME_DURATION, 1, 5, 9), 5);
        assert_eq!(CStr::from_ptr(vppart_draw_big_integer(test, c"5".as_ptr(), null())), c"0");
        assert!(!vppart_draw_values(test, config.raw, 0, 1, 2, &mut values).is_null());
        assert!(!vppart_draw_selection(test, null(), 2, 1, 2, true, &mut places).is_null());
    }
    assert_eq!((out, values, places), (77, 0, 0));
}
