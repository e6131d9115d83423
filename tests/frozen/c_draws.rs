//! Golden drawn inputs through C: each of the `vppart_draw_*`.

#![allow(clippy::undocumented_unsafe_blocks, reason = "every call keeps the header's contract")]

use std::{
    ffi::CStr,
    ptr::{null, null_mut},
    slice,
};

use vppart::ffi::*;

use crate::{c, golden};

const TESTS: usize = 1000;

/// Draws one input, and notes each value.
type Scenario = unsafe fn(*mut vppart_case, &mut Vec<u64>);

unsafe fn numbers(test: *mut vppart_case, seen: &mut Vec<u64>) {
    unsafe {
        vppart_draw_group(test);
        seen.push(vppart_draw_int(test, -50, i64::MAX) as u64);
        seen.push(vppart_draw_uint(test, 3, 1 << 40));
        seen.push(vppart_draw_real(test, -3.0, 7.0).to_bits());
        seen.push(vppart_draw_real(test, f64::NEG_INFINITY, f64::INFINITY).to_bits());
        seen.push(vppart_draw_choice(test, null(), 5) as u64);
        vppart_draw_end(test);
    }
}

unsafe fn axes(test: *mut vppart_case, seen: &mut Vec<u64>) {
    let (config, labels) = (c::new_config(), [c"a", c"b", c"c"].map(CStr::as_ptr));
    let mut value = vppart_value { u64: 0 };
    unsafe {
        c::ok(vppart_config_add_flags(config.raw, null(), labels.as_ptr(), 3));
        c::ok(vppart_config_add_category(config.raw, null(), labels.as_ptr(), 3));
        c::ok(vppart_config_add_log(config.raw, null(), 1e-6, 1e6));
        c::ok(vppart_config_add_any_int(config.raw, null(), 16, true));
        for axis in 0..4 {
            vppart_draw_axis(test, config.raw, axis, &mut value);
            seen.push(value.u64);
        }
    }
}

unsafe fn strings(test: *mut vppart_case, seen: &mut Vec<u64>) {
    let mut note = |bytes: &[u8]| seen.push(golden::hash(bytes.iter().copied()));
    let mut len = 0;
    unsafe {
        note(CStr::from_ptr(vppart_draw_text(test, null(), 0, 0, 50, null_mut())).to_bytes());
        let text = vppart_draw_text(test, null(), 0, 0, usize::MAX, &mut len);
        note(slice::from_raw_parts(text.cast(), len));
        let word = vppart_draw_text(test, c"abc".as_ptr(), 3, 1, 9, &mut len);
        note(slice::from_raw_parts(word.cast(), len));
        let bytes = vppart_draw_bytes(test, 0, usize::MAX, &mut len);
        note(slice::from_raw_parts(bytes, len));
    }
}

unsafe fn dict(test: *mut vppart_case, seen: &mut Vec<u64>) {
    unsafe {
        vppart_draw_dict(test, 1, 12);
        let mut keys = Vec::new();
        while vppart_draw_more(test) {
            let key = vppart_draw_uint(test, 0, 20);
            if keys.contains(&key) {
                vppart_draw_reject(test);
                continue;
            }
            keys.push(key);
            vppart_draw_filter(test);
            let mut even = vppart_draw_uint(test, 0, 99);
            while even % 2 == 1 && vppart_draw_reject(test) {
                even = vppart_draw_uint(test, 0, 99);
            }
            vppart_draw_end(test);
            seen.extend([key, even]);
        }
    }
}

unsafe fn tree(test: *mut vppart_case, seen: &mut Vec<u64>) {
    unsafe {
        if vppart_draw_recursion(test) {
            vppart_draw_list(test, 0, usize::MAX);
            while vppart_draw_more(test) {
                tree(test, seen);
            }
            seen.push(u64::MAX);
        } else {
            seen.push(vppart_draw_variant(test, null(), 3) as u64);
            if vppart_draw_optional(test) {
                seen.push(vppart_draw_uint(test, 10, 99));
            }
            vppart_draw_end(test);
            vppart_draw_end(test);
        }
        vppart_draw_end(test);
    }
}

/// The hash of the valid tests among the first `TESTS` cases, each with its length.
fn fingerprint(scenario: Scenario) -> String {
    let (config, mut runner, mut test) = (c::new_config(), c::no_runner(), null_mut());
    let (mut tests, mut words) = (0, Vec::new());
    unsafe {
        c::ok(vppart_config_add_input(config.raw, null()));
        c::ok(vppart_config_set_seed(config.raw, 42));
        c::ok(vppart_runner_new_endless(config.raw, &mut runner.raw));
        for _ in 0..TESTS {
            let mut seen = Vec::new();
            c::ok(vppart_runner_ask_case(runner.raw, &mut test));
            scenario(test, &mut seen);
            let is_valid = vppart_case_end_input(test, null());
            if is_valid {
                tests += 1;
                words.push(seen.len() as u64);
                words.extend(seen);
            }
            let outcome = if is_valid { VPPART_PASSED } else { VPPART_DISCARDED };
            c::ok(vppart_runner_tell_case(runner.raw, test, outcome));
        }
    }
    format!("{tests} {:016x}", golden::hash(words.into_iter().flat_map(u64::to_le_bytes)))
}

#[test]
fn a_seed_gives_its_golden_draws() {
    let scenarios: [(&str, Scenario); _] = [
        ("numbers", numbers),
        ("axes", axes),
        ("strings", strings),
        ("dict", dict),
        ("tree", tree),
    ];
    let lines = scenarios.map(|(name, scenario)| format!("{name} {}", fingerprint(scenario)));
    golden::assert_matches("draws-c.txt", lines.into());
}
