//! What a thread knows while it runs a typed property.

use std::{
    cell::RefCell,
    env,
    panic::{self, AssertUnwindSafe},
    sync::Once,
};

use crate::{
    Case, Outcome,
    case::{DetailedOutcome, Feedback, Verdict},
    execute::judge_panic,
    input::{
        call_counts::Counting,
        running::{Discard, discard},
    },
};

#[derive(Default)]
struct ThreadState {
    /// Most tests have none, and the state is moved twice for each.
    feedback: Option<Box<Feedback>>,
    /// Where the latest panic was.
    place: Option<String>,
    /// Whether a panic is left to the host's hook, which prints its backtrace.
    shows_panic: bool,
}

thread_local! {
    static STATE: RefCell<Option<ThreadState>> = const { RefCell::new(None) };
}

/// Runs `change` if the thread is within a property, and returns whether it is.
fn with_state(change: impl FnOnce(&mut ThreadState)) -> bool {
    STATE
        .try_with(|state| {
            state.try_borrow_mut().is_ok_and(|mut state| state.as_mut().map(change).is_some())
        })
        .unwrap_or(false)
}

/// Within a typed property: discards the input unless `condition` holds. Within a command, it
/// skips the rest of that call instead.
#[track_caller]
pub fn assume(condition: bool) {
    assert!(condition || with_state(|_| {}), "vppart::assume was called outside a typed property");
    if !condition {
        discard();
    }
}

/// Within a typed property: says how near the test came to failing, higher being nearer. The search
/// climbs it, and a report of a pass gives the highest. Of several calls the highest counts.
pub fn target(score: f64) {
    with_state(|state| state.feedback.get_or_insert_default().add_score(score));
}

/// Within a typed property: gives the test a label. The report says what share of the tests had it.
pub fn label(label: impl AsRef<str>) {
    with_state(|state| drop(state.feedback.get_or_insert_default().add_label(label.as_ref())));
}

/// Within a typed property: reports something that the test did, such as an output of a simulation
/// or a state that it reached. Under `auto`, the search spreads its tests over the values of each
/// `name`, by editing those whose features are rare or far from all others.
pub fn feature(name: &str, value: f64) {
    with_state(|state| drop(state.feedback.get_or_insert_default().add_feature(name, value)));
}

fn wants_backtraces() -> bool {
    env::var_os("RUST_BACKTRACE").is_some_and(|value| value != "0")
}

pub(super) fn run(case: &mut Case, test: impl FnOnce(&mut Case) -> Outcome) -> DetailedOutcome {
    // The hook cannot be put back afterwards, since other threads may be within properties.
    static QUIET_HOOK: Once = Once::new();
    if cfg!(panic = "unwind") && !std::thread::panicking() {
        QUIET_HOOK.call_once(|| {
            let hosts = panic::take_hook();
            panic::set_hook(Box::new(move |panic| {
                let mut is_shown = true;
                with_state(|state| {
                    state.place = panic.location().map(ToString::to_string);
                    is_shown = state.shows_panic && wants_backtraces();
                });
                if is_shown {
                    hosts(panic);
                }
            }));
        });
    }
    let state = ThreadState { shows_panic: case.test.is_reported, ..ThreadState::default() };
    let (outer, counting) = (STATE.replace(Some(state)), Counting::begin());
    let outcome = panic::catch_unwind(AssertUnwindSafe(|| test(case)));
    let ThreadState { feedback, place, .. } = STATE.replace(outer).unwrap_or_default();
    if let Some(feedback) = feedback {
        case.feedback = *feedback;
    }
    counting.end(case);
    match outcome {
        Ok(outcome) => outcome.into(),
        Err(panic) if panic.is::<Discard>() => DetailedOutcome::of(Verdict::Discarded),
        Err(panic) => judge_panic(&*panic, place.as_deref()),
    }
}
