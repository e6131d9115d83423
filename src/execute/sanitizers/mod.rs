//! Turns the reports of sanitizers that let the program go on into failures.

#[cfg(unix)]
mod leaks;
mod threads;
#[cfg(target_os = "linux")]
mod undefined;

#[cfg(unix)]
pub(super) use leaks::Leaks;
pub(super) use threads::{note_locked, note_unlocking};
#[cfg(target_os = "linux")]
pub(crate) use undefined::note as note_undefined_behaviour;
#[cfg(target_os = "linux")]
pub(super) use undefined::{
    forget as forget_undefined_behaviour, watch as watch_for_undefined_behaviour,
};

#[cfg(not(target_os = "linux"))]
pub(crate) fn note_undefined_behaviour() {}

#[cfg(not(target_os = "linux"))]
pub(super) fn forget_undefined_behaviour() {}

#[cfg(not(target_os = "linux"))]
pub(super) fn watch_for_undefined_behaviour<T>(test: impl FnOnce() -> T) -> T {
    test()
}
