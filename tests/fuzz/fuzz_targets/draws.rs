//! The model of draws in tests/c_model, with the fuzzer choosing the property.

#![no_main]

#[path = "../../support/c.rs"]
mod c;
#[path = "../../c_model/draws/mod.rs"]
mod draws;

libfuzzer_sys::fuzz_target!(|check: draws::Check| {
    // SAFETY: no other thread of the fuzzer reads the environment.
    unsafe { draws::run(&check) };
});
