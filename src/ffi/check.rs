//! `vppart_check`, and its relatives.

use std::{
    ffi::{CStr, c_char, c_void},
    mem, ptr,
};

use super::{
    VPPART_FAILED,
    boundary::guard,
    float_mode::{as_host, host_mode, set_host_mode},
    pointers::{array, output, shared, text},
    report::report_handle,
    vppart_case, vppart_config, vppart_outcome, vppart_report, vppart_status, vppart_value,
};
use crate::{
    Case, Result,
    case::{DetailedOutcome, InputsRun, MAX_MESSAGE_BYTES, Verdict},
    error::bail,
    execute::{self, Property, note_undefined_behaviour},
    memory,
};

/// The most bytes of a failure's cause that are kept, its NUL included.
pub const VPPART_CAUSE_SIZE: usize = 16384;
const _: () = assert!(VPPART_CAUSE_SIZE == MAX_MESSAGE_BYTES + 1);

/// Runs one test. To say why it failed, write a string to `cause`, which has VPPART_CAUSE_SIZE
/// bytes. Anything but an outcome gives up: vppart_check returns VPPART_CALLBACK_ERROR.
pub type vppart_property_fn = Option<
    unsafe extern "C" fn(
        test: *const vppart_value,
        len: usize,
        cause: *mut c_char,
        userdata: *mut c_void,
    ) -> vppart_outcome,
>;

/// Runs one test. Anything but an outcome gives up: the check returns VPPART_CALLBACK_ERROR.
pub type vppart_case_fn =
    Option<unsafe extern "C" fn(test: *mut vppart_case, userdata: *mut c_void) -> vppart_outcome>;

fn judge(id: vppart_outcome) -> Result<DetailedOutcome> {
    match Verdict::from_id(id) {
        Some(verdict) => Ok(DetailedOutcome::of(verdict)),
        None => bail!(Callback, "the property gave up, returning {id}, which is not an outcome"),
    }
}

/// A property that calls C. Whoever asks for workers makes it safe to call from their threads.
///
/// # Safety
/// `property` can be called with `userdata` for as long as the result lives.
unsafe fn of_cases(
    property: vppart_case_fn,
    userdata: *mut c_void,
) -> Result<impl Fn(&mut Case, &dyn InputsRun) -> Result<DetailedOutcome>> {
    let Some(property) = property else { bail!(InvalidArgument, "property is NULL") };
    let userdata = userdata.expose_provenance();
    Ok(move |case: &mut Case, inputs_run: &dyn InputsRun| {
        // SAFETY: only the lifetime is dropped, and the view does not outlive this call.
        let inputs_run =
            Some(unsafe { mem::transmute::<&dyn InputsRun, *const dyn InputsRun>(inputs_run) });
        let mut view = vppart_case { case, inputs_run };
        // SAFETY: the caller's promise.
        judge(as_host(|| unsafe {
            property(&mut view, ptr::with_exposed_provenance_mut(userdata))
        }))
    })
}

/// # Safety
/// The pointers are as the header's contract has them.
unsafe fn check(
    config: *const vppart_config,
    name: *const c_char,
    out: *mut *mut vppart_report,
    property: impl Fn(&mut Case, &dyn InputsRun) -> Result<DetailedOutcome> + Sync,
) -> Result<()> {
    // SAFETY: the caller's promise.
    let (config, name, out) =
        unsafe { (&shared("config", config)?.0, text("name", name)?, output("out", out)?) };
    let mode = host_mode();
    let property = Property::Shared { call: &property, prepare_thread: &|| set_host_mode(mode) };
    out.write(report_handle(execute::check_with(config, name, true, property)?)?);
    Ok(())
}

/// Tests a property, and shrinks and explains its first failure. VPPART_OK means that there is a
/// report, not that the property passed. Too many discards are VPPART_TOO_MANY_REJECTIONS.
///
/// `name` tells this property's replay lines and past failures from others'. The variables
/// VPPART_SEED, VPPART_TESTS, VPPART_STRATEGY, VPPART_REPEATABLE, VPPART_ISOLATION, VPPART_REPLAY and
/// VPPART_FUZZER_INPUT override the config. VPPART_FAILURE_FOLDER and VPPART_CORPUS serve one that
/// has no such folder.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn vppart_check(
    config: *const vppart_config,
    name: *const c_char,
    property: vppart_property_fn,
    userdata: *mut c_void,
    out: *mut *mut vppart_report,
) -> vppart_status {
    guard(|| {
        let Some(property) = property else { bail!(InvalidArgument, "property is NULL") };
        // SAFETY: the header's contract.
        unsafe { shared("config", config) }?
            .0
            .parameters
            .require_only_axes("vppart_check_cases")?;
        let userdata = userdata.expose_provenance();
        let call = |case: &mut Case, _: &dyn InputsRun| {
            if case.cause.is_empty() {
                case.cause = memory::filled(0, VPPART_CAUSE_SIZE)?;
            }
            let (values, cause) = (&case.bits, &mut case.cause);
            let userdata = ptr::with_exposed_provenance_mut(userdata);
            cause[0] = 0;
            // SAFETY: the header's contract; both buffers are as long as it says.
            let id = as_host(|| unsafe {
                property(values.as_ptr().cast(), values.len(), cause.as_mut_ptr().cast(), userdata)
            });
            if id != VPPART_FAILED {
                return judge(id);
            }
            let cause = CStr::from_bytes_until_nul(cause).map_or(&cause[..], CStr::to_bytes);
            Ok(DetailedOutcome::from_bytes(Verdict::Failed, &[], cause))
        };
        // SAFETY: the header's contract.
        unsafe { check(config, name, out, call) }
    })
}

/// Like vppart_check, for a property that takes a vppart_case.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn vppart_check_cases(
    config: *const vppart_config,
    name: *const c_char,
    property: vppart_case_fn,
    userdata: *mut c_void,
    out: *mut *mut vppart_report,
) -> vppart_status {
    // SAFETY: the header's contract.
    guard(|| unsafe { check(config, name, out, of_cases(property, userdata)?) })
}

/// Runs a property once, on the input that a fuzzer's bytes stand for, and gives the outcome. A
/// failure is also written to standard error; abort then, so that the fuzzer keeps the bytes.
/// vppart_config_set_fuzzer_input makes a check shrink them. `data` may be NULL if `len` is 0.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn vppart_fuzz(
    config: *const vppart_config,
    property: vppart_case_fn,
    userdata: *mut c_void,
    data: *const u8,
    len: usize,
    out: *mut vppart_outcome,
) -> vppart_status {
    guard(|| {
        // SAFETY: the header's contract.
        let (config, property, data, out) = unsafe {
            let data = if len == 0 { &[] } else { array("data", data, len)? };
            (shared("config", config)?, of_cases(property, userdata)?, data, output("out", out)?)
        };
        out.write(execute::fuzz(&config.0.parameters, data, property)? as vppart_outcome);
        Ok(())
    })
}

/// Makes the report of UndefinedBehaviorSanitizer a failure of the test that is running. If you
/// define `void __ubsan_on_report(void)`, call it from there. Otherwise, on x86-64 Linux, the
/// library patches the sanitizer's empty hook to jump here when it is loaded. To prevent that, define a
/// hook, or in C++ VPPART_NO_UBSAN_HOOK: see docs/crashes.md.
#[unsafe(no_mangle)]
pub extern "C" fn vppart_on_ubsan_report() {
    note_undefined_behaviour();
}
