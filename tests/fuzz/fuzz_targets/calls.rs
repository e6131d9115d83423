//! Any sequence of C calls does what the models in tests/c_model say.

#![no_main]

#[path = "../../support/c.rs"]
mod c;
#[path = "../../c_model/session/mod.rs"]
mod session;

libfuzzer_sys::fuzz_target!(|steps: Vec<session::Step>| {
    session::run(&steps);
});
