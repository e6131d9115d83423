//! The model of draws in tests/c_model, with the fuzzer choosing the property.

#![no_main]

#[path = "../../support/c.rs"]
mod c;
#[path = "../../c_model/draws.rs"]
mod draws;

libfuzzer_sys::fuzz_target!(|property: draws::Property| {
    draws::run(&property);
});
