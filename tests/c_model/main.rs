//! Random sequences of C calls, valid and not, checked against simple models.

#[path = "../support/c.rs"]
mod c;
mod session;
#[path = "../support/mod.rs"]
mod support;

use std::{cell::RefCell, collections::BTreeSet};

use arbitrary::{Arbitrary, Unstructured};
use proptest::{collection::vec, prelude::*, test_runner::TestRunner};
use session::{Call, Step};
use vppart::ffi::*;

/// The fuzzer makes its steps from bytes, and so does this.
fn step() -> impl Strategy<Value = Step> {
    any::<[u8; 64]>().prop_map(|bytes| Step::arbitrary(&mut Unstructured::new(&bytes)).unwrap())
}

#[test]
fn every_call_does_what_the_model_says() {
    let setting = step().prop_filter("a setting", |step| matches!(step.call, Call::Config(_)));
    let steps = (vec(setting, 0..20), vec(step(), 0..150));
    let statuses = RefCell::new(BTreeSet::new());
    let outcome = TestRunner::new(support::cases(1000)).run(&steps, |(settings, rest)| {
        statuses.borrow_mut().extend(session::run(settings.iter().chain(&rest)));
        Ok(())
    });
    outcome.unwrap_or_else(|failure| panic!("{failure}"));

    let within_reach = [
        VPPART_OK,
        VPPART_EXHAUSTED,
        VPPART_FULL,
        VPPART_INVALID_ARGUMENT,
        VPPART_TOO_MANY_REJECTIONS,
        VPPART_BAD_DATA,
        VPPART_CALLBACK_ERROR,
    ];
    assert_eq!(statuses.into_inner(), within_reach.into());
}
