//! Memory runs out at each allocation of a program that has examples, runs commands and draws while
//! it runs, as in `shortage`.

#![allow(clippy::undocumented_unsafe_blocks, reason = "every call keeps the header's contract")]

use std::{
    ffi::{CStr, CString, c_char, c_void},
    ptr::{null, null_mut},
};

use vppart::ffi::*;

use crate::{
    c::{self, Handle},
    shortage::{Run, survives_every_shortage},
};

const NAMES: *const *const c_char = [c"a".as_ptr(), c"b".as_ptr()].as_ptr();

/// Its userdata is a pattern, or NULL. It fails at the second call that runs.
unsafe extern "C" fn runs(test: *mut vppart_case, pattern: *mut c_void) -> vppart_outcome {
    let (mut command, mut calls) = (0, 0);
    unsafe {
        if vppart_case_supplied_example(test, &mut command) {
            vppart_case_begin_input(test, c"calls".as_ptr());
            vppart_case_end_input(test, c"none".as_ptr());
            return VPPART_PASSED;
        }
        let program = vppart_draw_program(test, NAMES, 2, 0, 4);
        if !vppart_case_end_input(test, null()) {
            return VPPART_DISCARDED;
        }
        while vppart_case_next_call(test, program, &mut command) {
            if command == 1 && calls == 0 {
                vppart_case_skip_call(test, true);
                continue;
            }
            vppart_case_begin_input(test, c"parts".as_ptr());
            draw_parts(test, pattern);
            vppart_case_end_input(test, null());
            vppart_case_returned(test, c"not UTF-8: \xFF".as_ptr());
            calls += 1;
        }
        vppart_draw_bits(test);
    }
    (calls < 2).into()
}

unsafe fn draw_parts(test: *mut vppart_case, pattern: *mut c_void) {
    unsafe {
        vppart_draw_weighted(test, NAMES, [2.0, 1.0].as_ptr(), 2);
        vppart_draw_selection(test, NAMES, 2, 0, 2, true, null_mut());
        vppart_draw_big_integer(test, c"-5".as_ptr(), null());
        vppart_draw_time(test, VPPART_TIME_DURATION, 1000, 0, 99);
        if !pattern.is_null() {
            #[cfg(feature = "regex")]
            vppart_draw_matching(test, pattern.cast(), null_mut());
        }
        vppart_draw_end(test);
    }
}

/// Like `runs`, with arguments that are drawn with the program. It runs that twice.
unsafe extern "C" fn runs_twice(test: *mut vppart_case, pattern: *mut c_void) -> vppart_outcome {
    let (mut command, mut calls) = (0, 0);
    unsafe {
        let program = vppart_draw_program(test, NAMES, 2, 0, 4);
        while vppart_draw_call(test, &mut command) {
            draw_parts(test, pattern);
        }
        if !vppart_case_end_input(test, null()) {
            return VPPART_DISCARDED;
        }
        for _ in 0..2 {
            vppart_case_rewind_program(test, program);
            while vppart_case_next_call(test, program, &mut command) {
                calls += 1;
            }
        }
        vppart_case_notice(test, c"not UTF-8: \xFF".as_ptr());
    }
    (calls < 4).into()
}

fn configure(run: &mut Run) -> Handle<vppart_config> {
    let config = run.new_config();
    run.call(|| unsafe { vppart_config_add_input(config.raw, c"calls".as_ptr()) });
    run.call(|| unsafe { vppart_config_set_repeatable(config.raw, true) });
    run.call(|| unsafe { vppart_config_set_announce(config.raw, false) });
    run.call(|| unsafe { vppart_config_set_max_shrink_calls(config.raw, 5) });
    config
}

fn check(
    run: &mut Run,
    config: &Handle<vppart_config>,
    property: vppart_case_fn,
    pattern: *mut c_void,
) -> Handle<vppart_report> {
    run.make(c::no_report(), |out| unsafe {
        vppart_check_cases(config.raw, c"".as_ptr(), property, pattern, out)
    })
}

/// The JSON of a report, which must be of a failure.
fn read(run: &mut Run, report: Handle<vppart_report>) -> Vec<u64> {
    assert!(!unsafe { vppart_report_passed(report.raw) });
    let json = unsafe { CStr::from_ptr(vppart_report_json(report.raw)) };
    let bytes = json.to_bytes().iter().copied().map(u64::from).collect();
    run.free(report);
    bytes
}

/// The parser of patterns is another crate's, and cannot survive a shortage.
fn with_pattern(body: impl FnOnce(*mut c_void)) {
    #[cfg(feature = "regex")]
    unsafe {
        let mut pattern = null_mut();
        c::ok(vppart_pattern_new(c"[ab]+c?".as_ptr(), 7, &mut pattern));
        body(pattern.cast());
        assert_eq!(crate::heap::measure(|| vppart_pattern_free(pattern)).1.requests, 0);
    }
    #[cfg(not(feature = "regex"))]
    body(null_mut());
}

#[test]
fn a_program_with_late_draws_and_a_supplied_example_survives_every_shortage() {
    with_pattern(|pattern| {
        let allocations = survives_every_shortage(|run| {
            let config = configure(run);
            run.call(|| unsafe { vppart_config_add_supplied_example(config.raw) });
            let report = check(run, &config, Some(runs), pattern);
            run.free(config);
            read(run, report)
        });
        assert!(allocations > 100, "{allocations}");
    });
}

#[test]
fn a_rewound_program_from_an_example_survives_every_shortage() {
    let example = c"calls = [a(b([b, a], 36893488147419103232, 7us)), b(a([], -5, 0s))]";
    let allocations = survives_every_shortage(|run| {
        let (config, [mut kind, mut text]) = (configure(run), [null(); 2]);
        run.call(|| unsafe { vppart_config_add_example(config.raw, example.as_ptr()) });
        let report = check(run, &config, Some(runs_twice), null_mut());
        run.call(|| unsafe { vppart_report_notice(report.raw, 0, &mut kind, &mut text) });
        assert_eq!(
            unsafe { (CStr::from_ptr(kind), vppart_report_tests(report.raw)) },
            (c"test", 1)
        );
        run.free(config);
        read(run, report)
    });
    assert!(allocations > 100, "{allocations}");
}

#[test]
fn a_journal_that_is_confirmed_by_redraws_survives_every_shortage() {
    let folder = tempfile::tempdir().unwrap();
    let path = CString::new(folder.path().join("journal").to_str().unwrap()).unwrap();
    // The first run writes the journal, and all others read it.
    let allocations = survives_every_shortage(|run| {
        let config = configure(run);
        run.call(|| unsafe { vppart_config_set_journal(config.raw, path.as_ptr()) });
        run.call(|| unsafe { vppart_config_allow_redraws(config.raw) });
        let report = check(run, &config, Some(runs_twice), null_mut());
        run.free(config);
        read(run, report)
    });
    assert!(allocations > 100, "{allocations}");
}

#[test]
#[cfg(unix)]
fn an_isolated_call_survives_every_shortage() {
    extern "C" fn exits(_: *mut c_void) {
        unsafe { libc::_exit(3) }
    }
    let allocations = survives_every_shortage(|run| {
        let (config, mut seconds, mut cause) = (run.new_config(), -1.0, [1; VPPART_CAUSE_SIZE]);
        run.call(|| unsafe { vppart_config_set_isolation(config.raw, 60.0) });
        run.call(|| unsafe { vppart_config_isolation_in_force(config.raw, &mut seconds) });
        run.call(|| {
            assert_eq!(cause[0], 1);
            unsafe {
                vppart_call_isolated(Some(exits), None, null_mut(), seconds, cause.as_mut_ptr())
            }
        });
        run.free(config);
        let cause = unsafe { CStr::from_ptr(cause.as_ptr()) }.to_str().unwrap();
        assert!(cause.contains('3'), "{cause}");
        cause.bytes().map(u64::from).collect()
    });
    assert!(allocations > 10, "{allocations}");
}
