//! The counters of gcov and of LLVM, which are written when a process exits. A child never does.

use crate::weak::weak;

type Hook = unsafe extern "C" fn();

/// GCC links `__gcov_dump` only on request. Without it, the executable's own counters can still be
/// written, but not those of its libraries.
fn writers() -> impl Iterator<Item = Hook> {
    let gcov = weak!("__gcov_dump" as Hook).or(weak!("__gcov_exit" as Hook));
    gcov.into_iter().chain(weak!("__llvm_profile_write_file" as Hook))
}

pub(super) fn is_measured() -> bool {
    writers().next().is_some()
}

/// Drops the counts that the child was forked with, which its parent will write.
pub(super) fn start_afresh() {
    let resets = [weak!("__gcov_reset" as Hook), weak!("__llvm_profile_reset_counters" as Hook)];
    // SAFETY: they have no preconditions.
    resets.into_iter().flatten().for_each(|reset| unsafe { reset() });
}

pub(super) fn write() {
    // SAFETY: they have no preconditions.
    writers().for_each(|write| unsafe { write() });
}
