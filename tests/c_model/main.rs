//! Random sequences of C calls, valid and not, checked against simple models.

#[path = "../support/c.rs"]
mod c;
mod draws;
mod session;
#[path = "../support/mod.rs"]
mod support;

use std::{cell::RefCell, collections::BTreeSet, fmt::Debug};

use arbitrary::{Arbitrary, Unstructured};
use proptest::{collection::vec, prelude::*, test_runner::TestRunner};
use session::{Call, Step, cases};
use vppart::ffi::*;

/// The fuzzer makes its steps from bytes, and so does this.
fn step_of<T: Debug + for<'a> Arbitrary<'a>>(call: fn(T) -> Call) -> impl Strategy<Value = Step> {
    any::<[u8; 64]>().prop_map(move |bytes| {
        let (inner, null) = Unstructured::new(&bytes).arbitrary().unwrap();
        Step { call: call(inner), null }
    })
}

/// The statuses that came up in sessions of settings and then other steps.
fn statuses_of(
    setting: impl Strategy<Value = Step>,
    other: impl Strategy<Value = Step>,
) -> BTreeSet<vppart_status> {
    let steps = (vec(setting, 0..20), vec(other, 0..150));
    let statuses = RefCell::new(BTreeSet::new());
    let outcome = TestRunner::new(support::cases(1000)).run(&steps, |(settings, rest)| {
        statuses.borrow_mut().extend(session::run(settings.iter().chain(&rest)));
        Ok(())
    });
    outcome.unwrap_or_else(|failure| panic!("{failure}"));
    statuses.into_inner()
}

#[test]
fn every_call_does_what_the_model_says() {
    let setting = step_of(Call::Config);
    let other = prop_oneof![
        step_of(Call::Config),
        step_of(Call::Generator),
        step_of(Call::Picker),
        step_of(Call::Runner)
    ];
    let within_reach = [
        VPPART_OK,
        VPPART_EXHAUSTED,
        VPPART_FULL,
        VPPART_INVALID_ARGUMENT,
        VPPART_TOO_MANY_REJECTIONS,
        VPPART_BAD_DATA,
        VPPART_CALLBACK_ERROR,
    ];
    assert_eq!(statuses_of(setting, other), within_reach.into());
}

#[test]
fn every_call_on_a_run_of_cases_does_what_the_model_says() {
    let setting = step_of(|call| Call::Cases(cases::Call::Config(call)));
    let other = step_of(Call::Cases);
    let within_reach = [VPPART_OK, VPPART_EXHAUSTED, VPPART_INVALID_ARGUMENT, VPPART_WAIT];
    assert!(statuses_of(setting, other).is_superset(&within_reach.into()));
}

#[test]
fn any_draws_keep_to_their_limits_and_their_failures_come_again() {
    let mut state = 1_u64;
    let mut byte = || {
        state = state.wrapping_mul(6_364_136_223_846_793_005).wrapping_add(1);
        (state >> 56) as u8
    };
    let failures = (0..400).filter(|_| {
        let bytes: Vec<u8> = (0..300).map(|_| byte()).collect();
        draws::run(&Unstructured::new(&bytes).arbitrary().unwrap())
    });
    let failures = failures.count();
    assert!(failures > 100, "{failures}");
}
