//! `vppart_report`.

use std::{ffi::c_char, mem::MaybeUninit, ptr};

use super::{
    boundary::guard,
    case::OwnedCase,
    pointers::{free_handle, into_handle, output, output_array, shared},
    status::status_of,
    vppart_case, vppart_status, vppart_value,
};
use crate::{Report, Result, Value, error::bail, memory};

/// What a run of a property came to. Its strings live as long as it does. Given NULL, the calls
/// without a status return false, 0 or "".
pub struct vppart_report {
    report: Report,
    /// Each ends in a NUL.
    text: String,
    json: String,
    /// The kind, the cause and the replay line of each failure.
    failures: Vec<[String; 3]>,
    labels: Vec<String>,
    /// The kind and the text of each.
    notices: Vec<[String; 2]>,
}

pub(super) fn report_handle(report: Report) -> Result<*mut vppart_report> {
    let terminated = |text: &str| memory::format(format_args!("{text}\0"));
    into_handle(vppart_report {
        text: terminated(report.text())?,
        json: terminated(report.json())?,
        failures: memory::collect(report.failures().iter().map(|failure| {
            Ok([
                terminated(failure.kind())?,
                terminated(failure.cause())?,
                terminated(failure.replay())?,
            ])
        }))?,
        labels: memory::collect(report.labels().map(|(label, _)| terminated(label)))?,
        notices: memory::collect(
            report
                .notices
                .iter()
                .map(|notice| Ok([terminated(notice.kind.name())?, terminated(&notice.text)?])),
        )?,
        report,
    })
}

/// Copies a test to the start of a caller's buffer.
pub(super) fn write_test(test: &[Value], out: &mut [MaybeUninit<vppart_value>]) {
    for (place, &value) in out.iter_mut().zip(test) {
        place.write(vppart_value::new(value));
    }
}

pub(super) fn check_room(len: usize, axes: usize) -> Result<()> {
    if len < axes {
        bail!(InvalidArgument, "len is {len}; a test needs room for {axes} values");
    }
    Ok(())
}

/// # Safety
/// `report` is NULL or a handle that lives through `'a`.
unsafe fn open<'a>(report: *const vppart_report) -> Option<&'a vppart_report> {
    // SAFETY: the caller's promise.
    unsafe { shared("report", report) }.map_err(|error| status_of(&error)).ok()
}

fn c_string(text: Option<&String>) -> *const c_char {
    text.map_or(c"".as_ptr(), |text| text.as_ptr().cast())
}

/// Frees a report.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn vppart_report_free(report: *mut vppart_report) {
    // SAFETY: the header's contract.
    unsafe { free_handle(report) }
}

/// Whether no test failed. A flaky failure is not a pass.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn vppart_report_passed(report: *const vppart_report) -> bool {
    // SAFETY: the header's contract.
    unsafe { open(report) }.is_some_and(|handle| handle.report.passed())
}

/// Whether a test failed, but not every time that it was run.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn vppart_report_flaky(report: *const vppart_report) -> bool {
    // SAFETY: the header's contract.
    unsafe { open(report) }.is_some_and(|handle| handle.report.flaky())
}

/// The tests run, up to and including the first failure. Discards do not count.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn vppart_report_tests(report: *const vppart_report) -> u64 {
    // SAFETY: the header's contract.
    unsafe { open(report) }.map_or(0, |handle| handle.report.tests())
}

/// The inputs discarded before the first failure.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn vppart_report_discards(report: *const vppart_report) -> u64 {
    // SAFETY: the header's contract.
    unsafe { open(report) }.map_or(0, |handle| handle.report.discards())
}

/// The seed, which gives the same run again.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn vppart_report_seed(report: *const vppart_report) -> u64 {
    // SAFETY: the header's contract.
    unsafe { open(report) }.map_or(0, |handle| handle.report.seed())
}

/// The report for people, in whole lines. Its wording may change between releases.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn vppart_report_text(report: *const vppart_report) -> *const c_char {
    // SAFETY: the header's contract.
    c_string(unsafe { open(report) }.map(|handle| &handle.text))
}

/// The report for programs, as one line of JSON.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn vppart_report_json(report: *const vppart_report) -> *const c_char {
    // SAFETY: the header's contract.
    c_string(unsafe { open(report) }.map(|handle| &handle.json))
}

/// What the property said of the failing input, or "".
#[unsafe(no_mangle)]
pub unsafe extern "C" fn vppart_report_cause(report: *const vppart_report) -> *const c_char {
    // SAFETY: the header's contract.
    c_string(unsafe { open(report) }.and_then(|handle| Some(&handle.failures.first()?[1])))
}

/// The line VPPART_REPLAY=..., which makes this property run the failing input alone, or "".
#[unsafe(no_mangle)]
pub unsafe extern "C" fn vppart_report_replay(report: *const vppart_report) -> *const c_char {
    // SAFETY: the header's contract.
    c_string(unsafe { open(report) }.and_then(|handle| Some(&handle.failures.first()?[2])))
}

/// Writes the simplest input found to fail. A report of a pass has none.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn vppart_report_input(
    report: *const vppart_report,
    out: *mut vppart_value,
    len: usize,
) -> vppart_status {
    guard(|| {
        // SAFETY: the header's contract.
        let (handle, out) = unsafe { (shared("report", report)?, output_array("out", out, len)?) };
        let Some(input) = handle.report.input() else {
            bail!(InvalidArgument, "the property passed, so there is no failing input");
        };
        check_room(len, input.len())?;
        write_test(input, out);
        Ok(())
    })
}

/// Gives failure number `index`, or returns VPPART_EXHAUSTED past the last. Number 0 is the one that
/// the other calls speak of, and the rest are of other kinds. `input` has room for `len` values.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn vppart_report_failure(
    report: *const vppart_report,
    index: usize,
    input: *mut vppart_value,
    len: usize,
    kind: *mut *const c_char,
    cause: *mut *const c_char,
    replay: *mut *const c_char,
) -> vppart_status {
    guard(|| {
        // SAFETY: the header's contract.
        let (handle, input, texts) = unsafe {
            let texts = [output("kind", kind)?, output("cause", cause)?, output("replay", replay)?];
            (shared("report", report)?, output_array("input", input, len)?, texts)
        };
        let Some(failure) = handle.report.failures().get(index) else {
            bail!(Exhausted, "the report has no more failures");
        };
        check_room(len, failure.input().len())?;
        write_test(failure.input(), input);
        for (out, text) in texts.into_iter().zip(&handle.failures[index]) {
            out.write(c_string(Some(text)));
        }
        Ok(())
    })
}

/// Makes a case that has the values of failure number `index`, and gives its draws again. Free it
/// with vppart_case_free. It returns VPPART_EXHAUSTED past the last failure, and for one that came
/// before its test had ended its inputs, since drawing them might fail again.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn vppart_report_case(
    report: *const vppart_report,
    index: usize,
    out: *mut *mut vppart_case,
) -> vppart_status {
    guard(|| {
        // SAFETY: the header's contract.
        let (handle, out) = unsafe { (shared("report", report)?, output("out", out)?) };
        let case =
            handle.report.failures().get(index).map(|failure| failure.input.case()).transpose()?;
        let Some(case) = case.flatten() else {
            bail!(Exhausted, "the report has no such failure that can be drawn again")
        };
        out.write(OwnedCase::new_handle(case, None)?);
        Ok(())
    })
}

/// Gives the highest score of a test that passed, and a case of that test to free with
/// vppart_case_free, or NULL if it left an input open. It returns VPPART_EXHAUSTED if no such test
/// had a score.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn vppart_report_highest_score(
    report: *const vppart_report,
    score: *mut f64,
    test: *mut *mut vppart_case,
) -> vppart_status {
    guard(|| {
        // SAFETY: the header's contract.
        let (handle, score, test) =
            unsafe { (shared("report", report)?, output("score", score)?, output("test", test)?) };
        let Some((highest, input)) = &handle.report.highest else {
            bail!(Exhausted, "no test that passed had a score")
        };
        test.write(
            input.case()?.map_or(Ok(ptr::null_mut()), |case| OwnedCase::new_handle(case, None))?,
        );
        score.write(*highest);
        Ok(())
    })
}

/// Gives label number `index`, the most common first, and how many tests had it. It returns
/// VPPART_EXHAUSTED past the last.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn vppart_report_label(
    report: *const vppart_report,
    index: usize,
    label: *mut *const c_char,
    tests: *mut u64,
) -> vppart_status {
    guard(|| {
        // SAFETY: the header's contract.
        let (handle, label, tests) = unsafe {
            (shared("report", report)?, output("label", label)?, output("tests", tests)?)
        };
        let Some((_, count)) = handle.report.labels().nth(index) else {
            bail!(Exhausted, "the report has no more labels")
        };
        label.write(c_string(handle.labels.get(index)));
        tests.write(count);
        Ok(())
    })
}

/// Gives notice number `index`, or returns VPPART_EXHAUSTED past the last. A notice says where the
/// run tested less, or other things, than it seems to have. `kind` is a word for programs, such as
/// "journal" or "replay". A run that passes also writes its notices to standard error. The JSON
/// report leaves out the notice of a journal, so that a resumed run has the same JSON.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn vppart_report_notice(
    report: *const vppart_report,
    index: usize,
    kind: *mut *const c_char,
    text: *mut *const c_char,
) -> vppart_status {
    guard(|| {
        // SAFETY: the header's contract.
        let (handle, outs) =
            unsafe { (shared("report", report)?, [output("kind", kind)?, output("text", text)?]) };
        let Some(notice) = handle.notices.get(index) else {
            bail!(Exhausted, "the report has no more notices")
        };
        for (out, text) in outs.into_iter().zip(notice) {
            out.write(c_string(Some(text)));
        }
        Ok(())
    })
}

/// Tells how the failure depends on an axis, while the others keep their reported values: whether
/// any value was seen to pass, the ends of the failing stretch around the reported value, and
/// whether the test also failed beyond them. It returns VPPART_EXHAUSTED if that is not known: for
/// a flaky or a replayed failure, or where the budget for shrinking ran out first.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn vppart_report_extent(
    report: *const vppart_report,
    axis: usize,
    matters: *mut bool,
    lo: *mut vppart_value,
    hi: *mut vppart_value,
    elsewhere: *mut bool,
) -> vppart_status {
    guard(|| {
        // SAFETY: the header's contract.
        let (report, matters, lo, hi, elsewhere) = unsafe {
            (
                &shared("report", report)?.report,
                output("matters", matters)?,
                output("lo", lo)?,
                output("hi", hi)?,
                output("elsewhere", elsewhere)?,
            )
        };
        let axes = report.input().map_or(0, <[_]>::len);
        if axis >= axes {
            bail!(InvalidArgument, "axis is {axis}; the report has {axes} failing values");
        }
        let Some(extent) = report.extent(axis) else {
            bail!(Exhausted, "the failure was not explained along axis {axis}");
        };
        matters.write(extent.matters);
        lo.write(vppart_value::new(extent.lo));
        hi.write(vppart_value::new(extent.hi));
        elsewhere.write(extent.elsewhere);
        Ok(())
    })
}
