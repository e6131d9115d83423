//! A C caller's mistakes get an error that names the argument, its value and the limit.

#![allow(clippy::undocumented_unsafe_blocks, reason = "every call keeps the header's contract")]

use std::ptr::{null, null_mut};

use vppart::{Strategy, ffi::*};

use crate::c::{self, Handle, ok};

#[track_caller]
pub fn refused(status: vppart_status, words: &[&str]) {
    let message = c::last_error();
    assert_eq!(status, VPPART_INVALID_ARGUMENT, "{message}");
    assert!(words.iter().all(|word| message.contains(word)), "{message:?} lacks one of {words:?}");
}

/// A real axis "speed" and an integer axis "gear".
fn car() -> Handle<vppart_config> {
    let config = c::new_config();
    unsafe {
        ok(vppart_config_add_real(config.raw, c"speed".as_ptr(), 0.0, 1.0));
        ok(vppart_config_add_int(config.raw, c"gear".as_ptr(), 1, 6));
    }
    config
}

fn start(config: &Handle<vppart_config>) -> Handle<vppart_gen> {
    let mut generator = c::no_generator();
    ok(unsafe { vppart_gen_new(config.raw, &mut generator.raw) });
    generator
}

fn try_to_start(config: &Handle<vppart_config>) -> vppart_status {
    unsafe { vppart_gen_new(config.raw, &mut c::no_generator().raw) }
}

#[test]
fn bad_bounds() {
    let (handle, name) = (c::new_config(), c"speed".as_ptr());
    let config = handle.raw;
    let bounds = [
        (f64::NAN, 1.0, "lo = NaN"),
        (1.0, f64::NAN, "hi = NaN"),
        (f64::NEG_INFINITY, 1.0, "lo = -inf"),
        (1.0, f64::INFINITY, "hi = inf"),
        (2.5, 1.5, "lo = 2.5 and hi = 1.5"),
    ];
    unsafe {
        for (lo, hi, value) in bounds {
            refused(vppart_config_add_real(config, name, lo, hi), &["speed", value]);
            refused(vppart_config_add_log(config, name, lo, hi), &["speed", value]);
        }
        refused(vppart_config_add_log(config, name, 0.0, 1.0), &["speed", "lo = 0.0", "lo > 0"]);
        refused(vppart_config_add_int(config, name, 3, -3), &["speed", "lo = 3 and hi = -3"]);
        refused(
            vppart_config_add_uint(config, null(), u64::MAX, 0),
            &["x0", "18446744073709551615"],
        );
        refused(vppart_config_add_category(config, name, null(), 0), &["speed", "0 categories"]);
    }
    refused(try_to_start(&handle), &["axes is 0", "1 to 1024"]);
}

#[test]
fn bad_observed_tests() {
    let tests = [
        ([f64::NAN, 1.0], ["speed", "NaN"]),
        ([f64::INFINITY, 1.0], ["speed", "inf"]),
        ([-0.25, 1.0], ["speed", "-0.25"]),
        ([1.0, 1.0], ["speed", "1.0 is not"]),
        ([0.5, 7.0], ["gear", "7"]),
        ([0.5, 2.5], ["gear", "2.5"]),
        ([0.5, f64::NAN], ["gear", "NaN"]),
    ];
    for strategy in Strategy::all() {
        let config = car();
        ok(unsafe { vppart_config_set_strategy(config.raw, strategy as u32) });
        let generator = start(&config);
        for (test, words) in tests {
            refused(unsafe { vppart_gen_observe(generator.raw, test.as_ptr(), 2) }, &words);
        }
    }
}

#[test]
fn a_million_axes() {
    let config = c::new_config();
    let add = |_: &usize| unsafe { vppart_config_add_int(config.raw, null(), 0, 1) } == VPPART_OK;
    assert_eq!((0..1_000_000).filter(add).count(), 1024);
    assert_eq!(c::last_error(), "the number of axes is 1025; it must be from 1 to 1024");
    start(&config);
}

#[test]
fn settings_past_their_limits() {
    let handle = car();
    let (config, huge) = (handle.raw, &usize::MAX.to_string());
    unsafe {
        refused(vppart_config_set_candidates(config, 0), &["candidates is 0", "1 to 4096"]);
        refused(vppart_config_set_fanout(config, 1), &["fanout is 1", "from 2"]);
        refused(vppart_config_set_leaf_capacity(config, 0), &["leaf_capacity is 0", "1 to 1024"]);
        refused(vppart_config_set_capacity(config, usize::MAX), &[huge, "to 4294967295"]);
        refused(vppart_config_set_strategy(config, 77), &["strategy is 77", "from 0 to"]);
        refused(vppart_config_set_forgetting(config, 0, 0), &["memory is 0", "from 1"]);
        refused(vppart_config_set_forgetting(config, 5, 2), &["forgetting is 2", "0 to 1"]);
        refused(vppart_config_set_shard(config, 3, 3), &["index is 3", "0 to 2"]);
        refused(vppart_config_set_shard(config, 0, 0), &["shards is 0", "from 1"]);
        refused(vppart_config_set_max_attempts(config, 0), &["max_attempts is 0", "from 1"]);
        refused(vppart_config_set_single_precision(config, 2), &["no axis 2"]);
        refused(vppart_config_add_category(config, null(), null(), usize::MAX), &[huge, "1048576"]);
        start(&handle);

        ok(vppart_config_set_fanout(config, 12));
    }
    refused(try_to_start(&handle), &["fanout is 12", "leaf_capacity + 1, which is 11"]);
}

#[test]
fn null_pointers_and_short_buffers() {
    let config = car();
    let handle = start(&config);
    let (generator, mut test, mut count) = (handle.raw, [0.5; 2], 0);
    let out = test.as_mut_ptr();
    unsafe {
        refused(vppart_config_set_seed(null_mut(), 1), &["config is NULL"]);
        refused(vppart_gen_new(config.raw, null_mut()), &["out is NULL"]);
        refused(vppart_gen_next(null_mut(), out, 2), &["generator is NULL"]);
        refused(vppart_gen_next(generator, null_mut(), 2), &["out is NULL"]);
        refused(vppart_gen_fill(generator, out, 2, null_mut()), &["written is NULL"]);
        refused(vppart_gen_observe(generator, null(), 2), &["test is NULL"]);
        refused(vppart_strategy_from_name(null(), &mut 0), &["name is NULL"]);
        refused(vppart_gen_next(generator, out, 1), &["len is 1", "2 values"]);
        refused(vppart_gen_fill(generator, out, 1, &mut count), &["len is 1", "2 values"]);
        refused(vppart_gen_observe(generator, out, 1), &["len is 1", "2 values"]);
        refused(vppart_gen_save(generator, out.cast(), 16, &mut count), &["len is 16", "bytes"]);
    }
    assert_eq!((test, count), ([0.5; 2], 0));
}

#[test]
fn doubles_for_integers_that_they_cannot_hold() {
    let config = c::new_config();
    ok(unsafe { vppart_config_add_int(config.raw, c"id".as_ptr(), 0, (1 << 53) + 1) });
    let generator = start(&config);
    unsafe {
        refused(vppart_gen_next(generator.raw, &mut 0.0, 1), &["id", "vppart_gen_next_values"]);
        refused(vppart_gen_fill(generator.raw, &mut 0.0, 1, &mut 0), &["id", "_values"]);
        refused(vppart_gen_observe(generator.raw, &0.0, 1), &["id", "vppart_gen_observe_values"]);
    }
}

#[test]
fn an_odd_name_stays_text_in_an_error() {
    let config = c::new_config();
    let add =
        |name: &std::ffi::CStr| unsafe { vppart_config_add_int(config.raw, name.as_ptr(), 1, 0) };
    refused(add(c"\"größe\" %s\n"), &[r#""\"größe\" %s\n""#]);
    refused(add(c"gr\xF6\xDFe"), &["name is not UTF-8", "byte 2"]);
}

#[test]
fn a_long_name_does_not_crowd_the_cause_out_of_an_error() {
    let (config, name) = (c::new_config(), std::ffi::CString::new("n".repeat(4096)).unwrap());
    refused(unsafe { vppart_config_add_int(config.raw, name.as_ptr(), 1, 0) }, &["nnn", "lo = 1"]);
}
