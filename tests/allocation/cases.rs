//! Memory runs out at each allocation of a program that has cases, as in `shortage`.

#![allow(clippy::undocumented_unsafe_blocks, reason = "every call keeps the header's contract")]

use std::{
    ffi::{CStr, CString, c_void},
    ptr::{null, null_mut},
};

use vppart::ffi::*;

use crate::{
    c::{self, Handle},
    heap,
    shortage::{Run, survives_every_shortage},
};

fn configure(run: &mut Run, workers: usize) -> Handle<vppart_config> {
    let handle = run.new_config();
    let (config, labels) = (handle.raw, [c"read".as_ptr(), c"write".as_ptr()]);
    unsafe {
        run.call(|| vppart_config_add_flags(config, c"mode".as_ptr(), labels.as_ptr(), 2));
        run.call(|| vppart_config_add_input(config, c"parts".as_ptr()));
        run.call(|| vppart_config_add_any_int(config, null(), 16, true));
        run.call(|| vppart_config_add_any_real(config, null()));
        run.call(|| vppart_config_add_real(config, null(), 0.0, 1.0));
        run.call(|| vppart_config_include_upper_bound(config, 3));
        run.call(|| vppart_config_add_former_name(config, c"former".as_ptr()));
        for set_path in [
            vppart_config_set_journal,
            vppart_config_set_corpus,
            vppart_config_set_html,
            vppart_config_set_fuzzer_input,
        ] {
            run.call(|| set_path(config, c"unused".as_ptr()));
            run.call(|| set_path(config, null()));
        }
        run.call(|| vppart_config_add_constant(config, c"ab".as_ptr().cast(), 2));
        run.call(|| vppart_config_use_fork(config, None, null_mut()));
        run.call(|| vppart_config_set_workers(config, workers));
        run.call(|| vppart_config_set_max_failures(config, 2));
        run.call(|| vppart_config_set_announce(config, false));
        run.call(|| vppart_config_set_seed(config, 1));
        run.call(|| vppart_config_set_capacity(config, 8));
        run.call(|| vppart_config_set_max_tests(config, 12));
        run.call(|| vppart_config_set_max_shrink_calls(config, 20));
    }
    handle
}

/// Makes every kind of draw, and returns a size.
unsafe fn draw_input(test: *mut vppart_case, config: *const vppart_config) -> Option<u64> {
    let (labels, mut value, mut len) = ([c"x".as_ptr(); 2], vppart_value { u64: 0 }, 0);
    let mut size = 0;
    unsafe {
        vppart_draw_group(test);
        vppart_draw_list(test, 1, 3);
        while vppart_draw_more(test) {
            vppart_draw_text(test, c"ab".as_ptr(), 2, 0, 9, &mut len);
            size += len as u64 + vppart_draw_choice(test, labels.as_ptr(), 2) as u64;
        }
        vppart_draw_dict(test, 0, 2);
        while vppart_draw_more(test) {
            vppart_draw_int(test, -9, 9);
            vppart_draw_bytes(test, 0, 9, null_mut());
        }
        vppart_draw_filter(test);
        while vppart_draw_uint(test, 0, 9) % 2 == 1 && vppart_draw_reject(test) {}
        vppart_draw_variant(test, labels.as_ptr(), 2);
        if vppart_draw_optional(test) {
            vppart_draw_real(test, 0.0, 1.0);
        }
        vppart_draw_recursion(test);
        vppart_draw_axis(test, config, 0, &mut value);
        vppart_draw_values(test, config, 1, 0, 3, null_mut());
        (0..5).for_each(|_| vppart_draw_end(test));
        let text = if vppart_case_wants_text(test) { c"not UTF-8: \xFF".as_ptr() } else { null() };
        (vppart_case_end_input(test, text) && vppart_case_is_valid(test)).then_some(size)
    }
}

/// Its userdata is the config.
unsafe extern "C" fn is_small(test: *mut vppart_case, config: *mut c_void) -> vppart_outcome {
    unsafe {
        let Some(size) = draw_input(test, config.cast()) else { return VPPART_DISCARDED };
        vppart_case_label(test, c"any".as_ptr());
        vppart_case_notice(test, c"any".as_ptr());
        vppart_case_note(test, c"any".as_ptr());
        vppart_case_feature(test, c"size".as_ptr(), size as f64);
        vppart_case_target(test, size as f64);
        if size < 6 {
            return VPPART_PASSED;
        }
        let kind = if (*vppart_case_values(test)).u64 < 2 { c"reading" } else { c"writing" };
        vppart_case_fail(test, kind.as_ptr(), c"too large".as_ptr())
    }
}

/// All that a report says, which must be of a failure and of a score.
fn read(run: &mut Run, report: Handle<vppart_report>, config: *mut vppart_config) -> Vec<u64> {
    let (mut values, mut score, mut tests) = ([0_u64; 4], 0.0, 0);
    let [mut kind, mut cause, mut replay, mut label] = [null(); 4];
    let (raw, input) = (report.raw, values.as_mut_ptr().cast());
    let (mut failure, mut highest) = (null_mut(), null_mut());
    let mut results = Vec::new();
    unsafe {
        run.call(|| vppart_report_failure(raw, 0, input, 4, &mut kind, &mut cause, &mut replay));
        run.call(|| vppart_report_label(raw, 0, &mut label, &mut tests));
        run.call(|| vppart_report_case(raw, 0, &mut failure));
        run.call(|| vppart_report_highest_score(raw, &mut score, &mut highest));
        for case in [failure, highest] {
            let hash = run.without_limit(|| {
                let hash = draw_input(case, config).map(|_| vppart_case_hash(case));
                vppart_case_free(case);
                hash
            });
            results.push(hash.unwrap());
        }
        let texts = [kind, cause, replay, label].map(|text| CStr::from_ptr(text).to_bytes());
        results.extend(texts.concat().into_iter().map(u64::from));
    }
    run.free(report);
    results.extend(values.into_iter().chain([score.to_bits(), tests]));
    results
}

#[test]
fn a_check_survives_every_shortage() {
    let allocations = survives_every_shortage(|run| {
        let config = configure(run, 1);
        let report = run.make(c::no_report(), |out| unsafe {
            vppart_check_cases(config.raw, c"".as_ptr(), Some(is_small), config.raw.cast(), out)
        });
        let results = read(run, report, config.raw);
        run.free(config);
        results
    });
    assert!(allocations > 100, "{allocations}");
}

#[test]
fn a_check_that_learns_from_discards_survives_every_shortage() {
    unsafe extern "C" fn is_short(test: *mut vppart_case, _: *mut c_void) -> vppart_outcome {
        let mut len = 0;
        unsafe {
            vppart_draw_group(test);
            vppart_draw_bytes(test, 1100, 1100, null_mut());
            vppart_draw_text(test, null(), 0, 0, usize::MAX, &mut len);
            vppart_draw_end(test);
            if vppart_case_end_input(test, null()) && len < 4 {
                VPPART_PASSED
            } else {
                VPPART_DISCARDED
            }
        }
    }
    survives_every_shortage(|run| {
        let config = run.new_config();
        run.call(|| unsafe { vppart_config_add_input(config.raw, null()) });
        run.call(|| unsafe { vppart_config_set_repeatable(config.raw, true) });
        run.call(|| unsafe { vppart_config_set_announce(config.raw, false) });
        run.call(|| unsafe { vppart_config_set_max_tests(config.raw, 20) });
        let report = run.make(c::no_report(), |out| unsafe {
            vppart_check_cases(config.raw, c"".as_ptr(), Some(is_short), null_mut(), out)
        });
        let discards = unsafe { vppart_report_discards(report.raw) };
        // The guide starts after eight tests.
        assert!(discards > 8, "{discards}");
        run.free(report);
        run.free(config);
        vec![discards]
    });
}

#[test]
fn a_check_that_is_guided_by_features_survives_every_shortage() {
    unsafe extern "C" fn passes(test: *mut vppart_case, _: *mut c_void) -> vppart_outcome {
        let mut len = 0;
        unsafe {
            vppart_draw_group(test);
            vppart_draw_text(test, null(), 0, 0, 20, &mut len);
            let n = vppart_draw_int(test, 0, 99);
            vppart_draw_end(test);
            vppart_case_feature(test, c"sum".as_ptr(), n as f64 + len as f64);
            if vppart_case_end_input(test, null()) { VPPART_PASSED } else { VPPART_DISCARDED }
        }
    }
    survives_every_shortage(|run| {
        let config = run.new_config();
        run.call(|| unsafe { vppart_config_add_input(config.raw, null()) });
        run.call(|| unsafe { vppart_config_add_constant(config.raw, c"42".as_ptr().cast(), 2) });
        run.call(|| unsafe { vppart_config_set_repeatable(config.raw, true) });
        run.call(|| unsafe { vppart_config_set_announce(config.raw, false) });
        run.call(|| unsafe { vppart_config_set_max_tests(config.raw, 30) });
        let report = run.make(c::no_report(), |out| unsafe {
            vppart_check_cases(config.raw, c"".as_ptr(), Some(passes), null_mut(), out)
        });
        let tests = unsafe { vppart_report_tests(report.raw) };
        run.free(report);
        run.free(config);
        vec![tests]
    });
}

/// Runs the newest case first, whenever the runner has no other to give.
unsafe fn run_cases(config: *mut vppart_config, out: *mut *mut vppart_report) -> vppart_status {
    let (mut runner, mut cases, mut count) = (c::no_runner(), [null_mut(); 4], 0);
    unsafe {
        let mut status = vppart_runner_new(config, c"".as_ptr(), &mut runner.raw);
        while status == VPPART_OK {
            status = vppart_runner_ask_case(runner.raw, &mut cases[count]);
            count += usize::from(status == VPPART_OK);
            if status == VPPART_WAIT {
                count -= 1;
                let outcome = is_small(cases[count], config.cast());
                status = vppart_runner_tell_case(runner.raw, cases[count], outcome);
                if status != VPPART_OK {
                    // Part of the outcome may be lost, so it must not be taken when there is room.
                    let again = || vppart_runner_tell_case(runner.raw, cases[count], outcome);
                    assert_eq!(heap::unrationed(again), status);
                }
            }
        }
        if status == VPPART_EXHAUSTED { vppart_runner_report(runner.raw, out) } else { status }
    }
}

#[test]
fn a_runner_of_cases_survives_every_shortage() {
    for workers in [1, 3] {
        let allocations = survives_every_shortage(|run| {
            let config = configure(run, workers);
            let report = run.make(c::no_report(), |out| unsafe { run_cases(config.raw, out) });
            let results = read(run, report, config.raw);
            run.free(config);
            results
        });
        assert!(allocations > 100, "{allocations}");
    }
}

/// Writes the seed, and for each test its hash and the length of its description.
unsafe fn stream(config: *const vppart_config, results: &mut [u64; 21]) -> Result<(), i32> {
    let require = |status| if status == VPPART_OK { Ok(()) } else { Err(status) };
    let (mut runner, mut case, mut text) = (c::no_runner(), null_mut(), null());
    let [seed, tests @ ..] = results;
    unsafe {
        require(vppart_runner_new_endless(config, &mut runner.raw))?;
        require(vppart_runner_seed(runner.raw, seed))?;
        for pair in tests.chunks_mut(2) {
            require(vppart_runner_ask_case(runner.raw, &mut case))?;
            draw_input(case, config);
            require(vppart_runner_describe(runner.raw, &mut text))?;
            pair.copy_from_slice(&[
                vppart_case_hash(case),
                CStr::from_ptr(text).count_bytes() as u64,
            ]);
            require(vppart_runner_tell_case(runner.raw, case, VPPART_PASSED))?;
        }
    }
    Ok(())
}

#[test]
fn an_endless_runner_survives_every_shortage() {
    let allocations = survives_every_shortage(|run| {
        let (config, mut results) = (configure(run, 1), [0; 21]);
        run.call(|| unsafe { stream(config.raw, &mut results) }.err().unwrap_or(VPPART_OK));
        run.free(config);
        results.into()
    });
    assert!(allocations > 50, "{allocations}");
}

#[test]
fn a_fuzzers_test_survives_every_shortage() {
    unsafe extern "C" fn draws(test: *mut vppart_case, config: *mut c_void) -> vppart_outcome {
        unsafe { draw_input(test, config.cast()) }.map_or(VPPART_DISCARDED, |_| VPPART_PASSED)
    }
    let allocations = survives_every_shortage(|run| {
        let (config, data, mut outcome) = (configure(run, 1), [7; 200], -1);
        let (raw, len) = (config.raw, data.len());
        run.call(|| unsafe {
            vppart_fuzz(raw, Some(draws), raw.cast(), data.as_ptr(), len, &mut outcome)
        });
        run.free(config);
        vec![outcome as u64]
    });
    assert!(allocations > 20, "{allocations}");
}

#[test]
fn a_check_with_a_journal_and_a_page_survives_every_shortage() {
    survives_every_shortage(|run| {
        let (config, folder) = (configure(run, 1), tempfile::tempdir().unwrap());
        let path = |name| CString::new(folder.path().join(name).to_str().unwrap()).unwrap();
        let (journal, page) = (path("journal"), path("page"));
        run.call(|| unsafe { vppart_config_set_journal(config.raw, journal.as_ptr()) });
        run.call(|| unsafe { vppart_config_set_html(config.raw, page.as_ptr()) });
        let report = run.make(c::no_report(), |out| unsafe {
            vppart_check_cases(config.raw, c"".as_ptr(), Some(is_small), config.raw.cast(), out)
        });
        assert!(folder.path().join("page").exists());
        let results = read(run, report, config.raw);
        run.free(config);
        results
    });
}

#[test]
fn drawing_stops_allocating_once_its_buffers_have_grown() {
    unsafe extern "C" fn draws(test: *mut vppart_case, _: *mut c_void) -> vppart_outcome {
        unsafe {
            vppart_draw_list(test, 0, usize::MAX);
            while vppart_draw_more(test) {
                vppart_draw_int(test, 0, 1 << 40);
                vppart_draw_text(test, null(), 0, 0, usize::MAX, null_mut());
            }
        }
        VPPART_PASSED
    }
    let (config, mut report) = (c::new_config(), c::no_report());
    let (status, usage) = heap::measure(|| unsafe {
        vppart_config_add_input(config.raw, null());
        vppart_config_set_seed(config.raw, 1);
        vppart_config_set_max_tests(config.raw, 20_000);
        vppart_check_cases(config.raw, c"".as_ptr(), Some(draws), null_mut(), &mut report.raw)
    });
    c::ok(status);
    assert!(usage.requests < 2000, "{}", usage.requests);
}
