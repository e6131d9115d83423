//! `vppart_case`.

use std::{ffi::c_char, ptr};

use super::{
    boundary::guard_draw,
    pointers::{bytes, bytes_or_empty, free_handle, into_handle, output},
    vppart_value,
};
use crate::{
    Case, Result,
    case::{DetailedOutcome, InputsRun, Verdict, escaped},
    formats::literal_of,
    memory,
};

/// What one test came to. A condition converts to it: true is a pass.
pub type vppart_outcome = i32;

/// The property does not hold.
pub const VPPART_FAILED: vppart_outcome = 0;
/// The property holds.
pub const VPPART_PASSED: vppart_outcome = 1;
/// The input is not one that the property speaks of.
pub const VPPART_DISCARDED: vppart_outcome = 2;

/// One test, while its property runs. Its calls have no status: a wrong argument, or a lack of
/// memory, makes the test invalid, and ends the run with an error once the test is over. Given a
/// NULL case they do nothing: a draw between `lo` and `hi` gives `lo`, that of a string an empty
/// one, and any other call false, 0 or NULL.
pub struct vppart_case {
    pub(super) case: *mut Case,
    pub(super) inputs_run: Option<*const dyn InputsRun>,
}

/// A `vppart_case` that is its case's owner.
#[repr(C)]
pub(super) struct OwnedCase {
    pub view: vppart_case,
    case: Case,
}

impl OwnedCase {
    /// [`OwnedCase::free`] frees it.
    pub fn new_handle(
        case: Case,
        inputs_run: Option<*const dyn InputsRun>,
    ) -> Result<*mut vppart_case> {
        let owned =
            into_handle(Self { view: vppart_case { case: ptr::null_mut(), inputs_run }, case })?;
        // SAFETY: the block is new, and stays in place.
        unsafe { (*owned).view.case = &raw mut (*owned).case };
        Ok(owned.cast())
    }

    /// # Safety
    /// `handle` is NULL, or came from `new_handle` and is not used again.
    pub unsafe fn free(handle: *mut vppart_case) {
        // SAFETY: the caller's promise.
        unsafe { free_handle(handle.cast::<Self>()) }
    }
}

/// Runs `body` on a case, or gives `otherwise`. An error is kept for the end of the test.
///
/// # Safety
/// `test` is NULL or a case that nothing else is using.
#[inline]
pub(super) unsafe fn with_case<T: Copy>(
    test: *const vppart_case,
    otherwise: T,
    body: impl FnOnce(&mut Case) -> Result<T>,
) -> T {
    // SAFETY: the caller's promise.
    let Some(case) = (unsafe { test.as_ref().map(|test| &mut *test.case) }) else {
        return otherwise;
    };
    match guard_draw(|| body(case)) {
        Ok(result) => result,
        Err(error) => {
            case.drawer.fail(error);
            otherwise
        }
    }
}

/// Like [`with_case`], for a call in which nanoseconds do not count. A copy for each would be slow
/// to compile.
///
/// # Safety
/// As for [`with_case`].
#[inline(never)]
pub(super) unsafe fn with_case_dyn<T: Copy>(
    test: *const vppart_case,
    otherwise: T,
    body: &dyn Fn(&mut Case) -> Result<T>,
) -> T {
    // SAFETY: the caller's promise.
    unsafe { with_case(test, otherwise, body) }
}

/// Gives a case the argument of that `name`: a text in any encoding, but not NULL.
///
/// # Safety
/// As for [`with_case`]; `text` is NULL or a string.
pub(super) unsafe fn give_text(
    test: *const vppart_case,
    name: &str,
    text: *const c_char,
    take: &dyn Fn(&mut Case, &str) -> Result<()>,
) {
    // SAFETY: the caller's promise.
    unsafe {
        with_case_dyn(test, (), &|case| with_text(bytes(name, text)?, |text| take(case, text))?)
    }
}

/// The values of the test, one for each axis.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn vppart_case_values(test: *const vppart_case) -> *const vppart_value {
    // SAFETY: the header's contract.
    unsafe { test.as_ref().map_or(ptr::null(), |test| (*test.case).bits.as_ptr().cast()) }
}

/// Fails the test, whatever the property then returns, and returns VPPART_FAILED. The first call
/// counts. Either text may be NULL, or in any encoding. A test that is not valid (see
/// vppart_case_is_valid) is still discarded, unless that is only because it need not have run.
///
/// `kind` is what all failures of one bug share, such as the place of an assertion. Shrinking keeps
/// to one kind, and the report has the others beside it. `cause` says what went wrong this time.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn vppart_case_fail(
    test: *mut vppart_case,
    kind: *const c_char,
    cause: *const c_char,
) -> vppart_outcome {
    // SAFETY: the header's contract.
    unsafe {
        with_case_dyn(test, VPPART_FAILED, &|case| {
            let (kind, cause) = (bytes_or_empty(kind), bytes_or_empty(cause));
            case.failure
                .get_or_insert_with(|| DetailedOutcome::from_bytes(Verdict::Failed, kind, cause));
            Ok(VPPART_FAILED)
        })
    }
}

/// Says how near the test came to failing: higher is nearer. The search climbs it, and a report of
/// a pass gives the highest. Of several calls the highest counts, and NaN does not.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn vppart_case_target(test: *mut vppart_case, score: f64) {
    // SAFETY: the header's contract.
    unsafe {
        with_case(test, (), |case| {
            case.target(score);
            Ok(())
        });
    }
}

/// Gives the test a label, in any encoding. The report says what share of the tests had it.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn vppart_case_label(test: *mut vppart_case, label: *const c_char) {
    // SAFETY: the header's contract.
    unsafe {
        with_case_dyn(test, (), &|case| with_text(bytes_or_empty(label), |label| case.label(label)))
    }
}

/// Reports something that the test did, such as an output of a simulation or a state that it
/// reached. Under `auto`, the search spreads its tests over the values of each `name`, by editing
/// those whose features are rare or far from all others. A test may report up to 4,096, and several
/// of one name. The module vppart-coverage reports branches and comparisons by itself.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn vppart_case_feature(
    test: *mut vppart_case,
    name: *const c_char,
    value: f64,
) {
    // SAFETY: the header's contract.
    unsafe { give_text(test, "name", name, &|case, name| case.feedback.add_feature(name, value)) }
}

/// Gives the run a notice (see vppart_report_notice), in any encoding. Equal texts count once. The
/// first test with each text is left out of a journal, so that a resumed run calls it again.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn vppart_case_notice(test: *mut vppart_case, text: *const c_char) {
    // SAFETY: the header's contract.
    unsafe { give_text(test, "text", text, &|case, text| case.feedback.add_notice(text)) }
}

/// Adds a line, in any encoding, that the report shows if this test is the shrunk failure.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn vppart_case_note(test: *mut vppart_case, text: *const c_char) {
    // SAFETY: the header's contract.
    unsafe {
        give_text(test, "text", text, &|case, text| {
            case.note(text);
            Ok(())
        })
    }
}

/// Whether this test is an example from vppart_config_add_supplied_example. If so, `number` gets its
/// place among those, from 0, and the property is not to draw the config's inputs.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn vppart_case_supplied_example(
    test: *const vppart_case,
    number: *mut usize,
) -> bool {
    // SAFETY: the header's contract.
    unsafe {
        with_case_dyn(test, false, &|case| {
            let out = output("number", number)?;
            Ok(case.drawer.record.example.map(|example| out.write(example as usize)).is_some())
        })
    }
}

/// Whether the draws so far are those of a valid input. If not, as when a filter has given up, later
/// draws return their simplest values. After many such draws they return any values, so that a loop
/// that waits for one ends. The test is discarded whatever the property returns.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn vppart_case_is_valid(test: *const vppart_case) -> bool {
    // SAFETY: the header's contract.
    unsafe { test.as_ref().is_some_and(|test| (*test.case).drawer.is_valid()) }
}

/// Whether this test may be shown in the report, so that it is worth giving texts to
/// vppart_case_end_input.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn vppart_case_wants_text(test: *const vppart_case) -> bool {
    // SAFETY: the header's contract.
    unsafe { test.as_ref().is_some_and(|test| (*test.case).test.wants_text) }
}

/// Begins one more input while the property runs, which vppart_case_end_input ends. It shrinks and
/// replays with the rest, and the report shows it by this name where it was drawn. The first such input
/// of a run, unless a program's call draws it, makes its test invalid. The run then starts anew.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn vppart_case_begin_input(test: *mut vppart_case, name: *const c_char) {
    // SAFETY: the header's contract.
    unsafe {
        give_text(test, "name", name, &|case, name| {
            case.drawer.begin_named(name);
            Ok(())
        })
    }
}

/// Ends the draws of one input, and begins those of the next. `text` is how a report is to show it,
/// in any encoding, or NULL for its draws. It returns false if the property need not run, since the
/// input is not valid, has run before or is of no use to shrinking; then return VPPART_DISCARDED.
///
/// A property may leave its last input open. Then it is not spared the inputs that have run before.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn vppart_case_end_input(
    test: *mut vppart_case,
    text: *const c_char,
) -> bool {
    // SAFETY: the header's contract. The run outlives its cases.
    unsafe {
        let inputs_run = test.as_ref().and_then(|test| Some(&*test.inputs_run?));
        with_case(test, false, |case| {
            let is_shown = text.is_null() && case.test.wants_text && case.drawer.is_valid();
            match case.drawer.named_draw().filter(|_| is_shown) {
                Some(draws) => {
                    Ok(case.end_input(&literal_of(&case.drawer.record, draws)?, inputs_run))
                }
                None => with_text(bytes_or_empty(text), |text| case.end_input(text, inputs_run)),
            }
        })
    }
}

/// A hash of the test's values and of its draws, once it has ended its inputs. It matches a case of
/// a report to the test that ran. It may change between releases, so do not store it.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn vppart_case_hash(test: *const vppart_case) -> u64 {
    // SAFETY: the header's contract.
    unsafe { with_case_dyn(test, 0, &|case| case.final_hash()) }
}

/// Frees a case that a report has made. It leaves alone one that belongs to a run.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn vppart_case_free(test: *mut vppart_case) {
    // SAFETY: the header's contract. A run's own cases are those that know of the inputs run.
    unsafe {
        if test.as_ref().is_some_and(|test| test.inputs_run.is_none()) {
            OwnedCase::free(test);
        }
    }
}

/// Bytes that are not UTF-8 become escapes.
fn with_text<T>(bytes: &[u8], body: impl FnOnce(&str) -> T) -> Result<T> {
    Ok(match str::from_utf8(bytes) {
        Ok(text) => body(text),
        Err(_) => body(&memory::format(format_args!("{}", escaped(bytes)))?),
    })
}
