//! Memory runs out at each allocation of a C program in turn. The call must say so and change
//! nothing: once it is repeated, the program has to give the same results and leak nothing.

#![allow(clippy::undocumented_unsafe_blocks, reason = "every call keeps the header's contract")]

use std::{ffi::c_void, ptr};

use vppart::{Strategy, ffi::*};

use crate::{
    c::{self, Handle},
    heap,
};

/// One run of a program, whose library calls share an allowance of allocations.
pub struct Run {
    allowance: usize,
    ran_out: bool,
    held_bytes: isize,
}

impl Run {
    /// Makes a call, and again with all the memory it wants if it runs out.
    #[track_caller]
    pub fn call(&mut self, mut call: impl FnMut() -> vppart_status) {
        let (status, usage) = heap::ration(self.allowance, &mut call);
        self.held_bytes += usage.bytes;
        if usage.refusals == 0 {
            self.allowance -= usage.requests;
            return c::ok(status);
        }
        assert_eq!(status, VPPART_OUT_OF_MEMORY, "{}", c::last_error());
        let message = c::last_error();
        assert!(message.contains("out of memory") || message.contains("no memory left"));
        (self.allowance, self.ran_out) = (usize::MAX, true);
        self.call(call);
    }

    /// Calls a constructor, which must not write its handle when it fails.
    #[track_caller]
    pub fn make<T>(
        &mut self,
        mut handle: Handle<T>,
        constructor: impl Fn(*mut *mut T) -> vppart_status,
    ) -> Handle<T> {
        self.call(|| {
            assert!(handle.raw.is_null());
            constructor(&mut handle.raw)
        });
        handle
    }

    pub fn new_config(&mut self) -> Handle<vppart_config> {
        self.make(c::no_config(), |out| {
            let config = vppart_config_new();
            unsafe { out.write(config) };
            if config.is_null() { VPPART_OUT_OF_MEMORY } else { VPPART_OK }
        })
    }

    /// For calls that cannot be repeated, which get all the memory they want.
    pub fn without_limit<T>(&mut self, calls: impl FnOnce() -> T) -> T {
        let (result, usage) = heap::measure(calls);
        self.held_bytes += usage.bytes;
        result
    }

    pub fn free<T>(&mut self, handle: Handle<T>) {
        let ((), usage) = heap::measure(|| drop(handle));
        assert_eq!(usage.requests, 0);
        self.held_bytes += usage.bytes;
    }
}

/// Returns how many allocations the program makes.
pub fn survives_every_shortage(program: impl Fn(&mut Run) -> Vec<u64>) -> usize {
    let run = |allowance| {
        let mut run = Run { allowance, ran_out: false, held_bytes: 0 };
        let results = program(&mut run);
        assert_eq!(run.held_bytes, 0, "leaked, with an allowance of {allowance}");
        (results, run.ran_out)
    };
    let (expected, _) = run(usize::MAX);
    let short_runs = (0..).map(run).take_while(|&(_, ran_out)| ran_out);
    short_runs.map(|(results, _)| assert_eq!(results, expected)).count()
}

const AXES: usize = 5;

unsafe extern "C" fn first_is_below_4(test: *const vppart_value, _: usize, _: *mut c_void) -> i32 {
    i32::from(unsafe { (*test).i64 } < 4)
}

fn configure(run: &mut Run, strategy: Strategy, finite: bool) -> Handle<vppart_config> {
    let handle = run.new_config();
    let (config, hi) = (handle.raw, if finite { 1.0 } else { 100.0 });
    let labels = [c"red".as_ptr(), c"green".as_ptr(), c"blue".as_ptr()];
    let interests = [-7, -6, -5, -4, -3].map(|i64| vppart_value { i64 });
    unsafe {
        run.call(|| vppart_config_add_int(config, c"n".as_ptr(), -50, 50));
        run.call(|| vppart_config_add_real(config, ptr::null(), 1.0, hi));
        run.call(|| vppart_config_add_log(config, c"scale".as_ptr(), 1.0, hi));
        run.call(|| vppart_config_add_uint(config, ptr::null(), 0, 1000));
        run.call(|| vppart_config_add_category(config, c"colour".as_ptr(), labels.as_ptr(), 3));
        run.call(|| vppart_config_add_interests(config, 0, interests.as_ptr(), interests.len()));
        run.call(|| vppart_config_set_filter(config, Some(first_is_below_4), ptr::null_mut()));
        run.call(|| vppart_config_set_strategy(config, strategy as u32));
        run.call(|| vppart_config_set_seed(config, 1));
        run.call(|| vppart_config_set_shard(config, 0, if finite { 2 } else { 1 }));
        run.call(|| vppart_config_set_capacity(config, 20));
    }
    handle
}

fn draw(run: &mut Run, generator: &Handle<vppart_gen>, tests: usize, results: &mut Vec<u64>) {
    for _ in 0..tests {
        let mut test = [-0.5; AXES];
        run.call(|| {
            assert_eq!(test, [-0.5; AXES]);
            unsafe { vppart_gen_next(generator.raw, test.as_mut_ptr(), AXES) }
        });
        results.extend(test.map(f64::to_bits));
    }
}

/// The room grows while drawing, at the first observed test, while observing, and after loading.
fn use_a_generator(run: &mut Run, strategy: Strategy, finite: bool) -> Vec<u64> {
    let mut results = Vec::new();
    let config = configure(run, strategy, finite);
    let generator = run.make(c::no_generator(), |out| unsafe { vppart_gen_new(config.raw, out) });
    draw(run, &generator, 25, &mut results);
    for step in 0..50 {
        let test = [f64::from(step), 1.0, 1.0, 7.0, 2.0];
        run.call(|| unsafe { vppart_gen_observe(generator.raw, test.as_ptr(), AXES) });
    }
    draw(run, &generator, 10, &mut results);

    let (mut bytes, mut size) = ([0; 4096], 0);
    run.call(|| {
        assert_eq!(size, 0);
        unsafe { vppart_gen_save(generator.raw, bytes.as_mut_ptr(), bytes.len(), &mut size) }
    });
    let load = |out| unsafe { vppart_gen_load(config.raw, bytes.as_ptr(), size, out) };
    let loaded = run.make(c::no_generator(), load);
    run.free(config);
    for generator in [generator, loaded] {
        draw(run, &generator, 50, &mut results);
        run.free(generator);
    }
    results
}

#[test]
fn a_generator_survives_every_shortage() {
    for strategy in Strategy::all() {
        for finite in [false, true] {
            let allocations = survives_every_shortage(|run| use_a_generator(run, strategy, finite));
            println!("{strategy}: {allocations} allocations");
            assert_ne!(allocations, 0);
        }
    }
}

extern "C" fn on_a_line(a: u64, b: u64, _: *mut c_void) -> f64 {
    a.abs_diff(b) as f64
}

fn use_a_picker(run: &mut Run) -> Vec<u64> {
    let new = |out| unsafe { vppart_picker_new(Some(on_a_line), ptr::null_mut(), 5, out) };
    let picker = run.make(c::no_picker(), new);
    let mut results = Vec::from_iter((0..100).map(|n| n * n * n));
    for id in 0..30 {
        run.call(|| unsafe { vppart_picker_observe(picker.raw, id) });
    }
    run.call(|| unsafe { vppart_picker_order(picker.raw, results.as_mut_ptr(), results.len()) });
    for id in 0..200 {
        let (candidates, mut place) = ([id * id, id << 12, id * 7919], usize::MAX);
        run.call(|| {
            assert_eq!(place, usize::MAX);
            unsafe { vppart_picker_pick(picker.raw, candidates.as_ptr(), 3, &mut place) }
        });
        results.push(candidates[place]);
    }
    run.free(picker);
    results
}

#[test]
fn a_picker_survives_every_shortage() {
    assert_ne!(survives_every_shortage(use_a_picker), 0);
}
