//! `vppart_call_isolated`.

use std::ffi::{c_char, c_void};

use super::{
    VPPART_CAUSE_SIZE,
    boundary::guard,
    float_mode::as_host,
    pointers::output_array,
    run_options::{duration, hosts_fork},
    vppart_fork_fn, vppart_status,
};
use crate::{error::bail, execute};

/// What vppart_call_isolated runs in the child.
pub type vppart_call_fn = Option<unsafe extern "C" fn(userdata: *mut c_void)>;

/// Calls `call` once in a child process, as isolation runs a test: for a host that drives a runner
/// and runs the tests itself. `fork` is as for vppart_config_use_fork, and both get `userdata`.
/// `timeout_seconds` must be positive. Like isolation, it needs a POSIX system.
///
/// `cause` has VPPART_CAUSE_SIZE bytes. It gets an empty string if the call returned, and otherwise
/// how it ended, such as "the test crashed with SIGSEGV".
#[unsafe(no_mangle)]
pub unsafe extern "C" fn vppart_call_isolated(
    call: vppart_call_fn,
    fork: vppart_fork_fn,
    userdata: *mut c_void,
    timeout_seconds: f64,
    cause: *mut c_char,
) -> vppart_status {
    guard(|| {
        let Some(call) = call else { bail!(InvalidArgument, "call is NULL") };
        // SAFETY: the header's contract.
        let out = unsafe { output_array("cause", cause.cast::<u8>(), VPPART_CAUSE_SIZE) }?;
        // SAFETY: the header's contract.
        let call = || as_host(|| unsafe { call(userdata) });
        let report =
            execute::once_isolated(duration(timeout_seconds)?, hosts_fork(fork, userdata), call)?;
        let cause = report.cause().unwrap_or_default().bytes().chain([0]);
        out.iter_mut().zip(cause).for_each(|(to, byte)| _ = to.write(byte));
        Ok(())
    })
}
