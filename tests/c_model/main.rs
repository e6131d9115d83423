//! Random sequences of C calls, valid and not, checked against simple models.

#[path = "../support/c.rs"]
mod c;
mod draws;
#[cfg(unix)]
mod isolated;
mod session;
#[path = "../support/mod.rs"]
mod support;

use std::{
    cell::RefCell,
    collections::BTreeSet,
    ffi::c_void,
    fmt::Debug,
    panic::catch_unwind,
    ptr,
    sync::{Mutex, MutexGuard, PoisonError},
};

use arbitrary::{Arbitrary, Unstructured};
use draws::{Ending, mistakes::MISTAKES};
use proptest::{collection::vec, prelude::*, test_runner::TestRunner};
use session::{Call, Step, cases};
use vppart::ffi::*;

/// One test sets a variable that every run reads, so they take turns.
fn alone() -> MutexGuard<'static, ()> {
    static ENVIRONMENT: Mutex<()> = Mutex::new(());
    ENVIRONMENT.lock().unwrap_or_else(PoisonError::into_inner)
}

/// The fuzzer makes its steps from bytes, and so does this.
fn step_of<T: Debug + for<'a> Arbitrary<'a>>(call: fn(T) -> Call) -> impl Strategy<Value = Step> {
    any::<[u64; 8]>().prop_map(move |words| {
        let bytes = words.map(u64::to_le_bytes);
        let (inner, null) = Unstructured::new(bytes.as_flattened()).arbitrary().unwrap();
        Step { call: call(inner), null }
    })
}

/// The statuses that came up in sessions of settings and then other steps.
fn statuses_of(
    setting: impl Strategy<Value = Step>,
    other: impl Strategy<Value = Step>,
) -> BTreeSet<vppart_status> {
    let _alone = alone();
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
    let _alone = alone();
    let mut state = 1_u64;
    let mut byte = || {
        state = state.wrapping_mul(6_364_136_223_846_793_005).wrapping_add(1);
        (state >> 56) as u8
    };
    let endings = Vec::from_iter((0..300).map(|_| {
        let bytes: Vec<u8> = (0..500).map(|_| byte()).collect();
        let check: draws::Check = Unstructured::new(&bytes).arbitrary().unwrap();
        // SAFETY: the other tests wait.
        catch_unwind(|| unsafe { draws::run(&check) }).unwrap_or_else(|_| panic!("{check:?}"))
    }));
    for (ending, least) in [(Ending::Failed, 100), (Ending::Passed, 20), (Ending::Refused, 5)] {
        let count = endings.iter().filter(|&&each| each == ending).count();
        assert!(count >= least, "{ending:?}: {count}");
    }
}

#[test]
#[allow(clippy::undocumented_unsafe_blocks, reason = "every call keeps the header's contract")]
fn each_mistake_ends_the_run_and_is_named() {
    unsafe extern "C" fn property(test: *mut vppart_case, index: *mut c_void) -> vppart_outcome {
        MISTAKES[index.addr()].1(test);
        if unsafe { vppart_case_is_valid(test) } { -1 } else { VPPART_PASSED }
    }
    let (_alone, config, mut report) = (alone(), c::new_config(), c::no_report());
    c::ok(unsafe { vppart_config_add_input(config.raw, ptr::null()) });
    c::ok(unsafe { vppart_config_set_repeatable(config.raw, true) });
    c::ok(unsafe { vppart_config_set_announce(config.raw, false) });
    let unnamed = Vec::from_iter(MISTAKES.iter().enumerate().filter_map(|(index, (words, _))| {
        let (name, index) = (c"".as_ptr(), ptr::without_provenance_mut(index));
        let status =
            unsafe { vppart_check_cases(config.raw, name, Some(property), index, &mut report.raw) };
        let is_named = status == VPPART_INVALID_ARGUMENT && c::last_error().contains(words);
        (!is_named).then(|| (words, status, c::last_error()))
    }));
    assert!(unnamed.is_empty() && report.raw.is_null(), "{unnamed:#?}");
}
