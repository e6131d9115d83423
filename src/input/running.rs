//! The case of the typed property that this thread is running, for what that draws and notes.

use std::{cell::Cell, fmt::Debug, panic, ptr::NonNull};

use super::{Input, tuples::opening_of};
use crate::Case;

thread_local! {
    /// It is empty while it is lent out, so there is never more than one reference.
    static CASE: Cell<Option<NonNull<Case>>> = const { Cell::new(None) };
}

/// What a discard unwinds with.
pub(crate) struct Discard;

pub(crate) fn discard() -> ! {
    panic::resume_unwind(Box::new(Discard))
}

struct Restore(Option<NonNull<Case>>);

impl Drop for Restore {
    #[inline]
    fn drop(&mut self) {
        CASE.set(self.0);
    }
}

/// Lends `case` to whatever `property` calls on this thread.
#[inline]
pub(crate) fn run_with<T>(case: &mut Case, property: impl FnOnce() -> T) -> T {
    let _outer = Restore(CASE.replace(Some(case.into())));
    property()
}

/// `None` outside a property, and within the functions that make its inputs.
#[allow(unsafe_code)]
pub(super) fn with_case<T>(body: impl FnOnce(&mut Case) -> T) -> Option<T> {
    let taken = Restore(CASE.take());
    // SAFETY: `run_with` holds the only borrow for as long as the cell has the pointer.
    taken.0.map(|mut case| body(unsafe { case.as_mut() }))
}

/// Draws while the property runs, and discards the test if that is no longer valid.
#[track_caller]
pub(super) fn draw_late<T>(function: &str, body: impl FnOnce(&mut Case) -> Option<T>) -> T {
    match with_case(body) {
        Some(value) => value.unwrap_or_else(|| discard()),
        None => panic!(
            "vppart::{function} needs the thread of a typed property; an input that is being made has its own `Draw`"
        ),
    }
}

/// Within a typed property or a command: a value of `input`, which may depend on all that has
/// happened so far. It shrinks and replays with the other inputs, and the report shows it.
///
/// ```
/// use vppart::{draw, forall, input::*};
///
/// forall(vec_of("xs", any::<u8>("x"), 1..), |xs| xs.get(draw(&integer("i", 0..xs.len()))).is_some());
/// ```
#[track_caller]
pub fn draw<T: Debug>(input: &Input<T>) -> T {
    draw_late("draw", |case| {
        case.drawer.begin_named(&input.name);
        let value = input.draw(&mut case.drawer);
        let shown = value.as_ref().filter(|_| case.test.wants_text);
        case.drawer.end_named(&shown.map(|value| opening_of(value)).unwrap_or_default());
        value.filter(|_| case.drawer.is_valid())
    })
}

/// Within a typed property: adds a line that the report shows if this test is the shrunk failure.
pub fn note(text: impl AsRef<str>) {
    with_case(|case| case.note(text.as_ref()));
}

/// Within a command: gives `value` back, and has the report show it as the result of the call.
pub fn returned<T: Debug>(value: T) -> T {
    with_case(|case| case.test.wants_text.then(|| case.note_result(&opening_of(&value))));
    value
}
