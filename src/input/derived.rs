//! What the code of `#[derive(Arbitrary)]` calls. It is no part of the interface.

use std::{ops::RangeBounds, sync::OnceLock, time::Duration};

use super::*;

/// Like [`composite`], but the fields lie directly in the span of their variant.
pub fn fields<T>(
    name: &str,
    build: impl Fn(&mut Draw<'_>) -> Option<T> + Send + Sync + 'static,
) -> Input<T> {
    Input::drawn(name, move |drawer| drawer.is_valid().then(|| build(&mut Draw(drawer)))?)
}

/// [`any`], made only once it is drawn, so that a type may contain itself.
pub fn lazy<T: Arbitrary>(name: &'static str) -> Input<T> {
    let input = OnceLock::new();
    Input::drawn(name, move |drawer| input.get_or_init(|| any::<T>(name)).draw(drawer))
}

#[diagnostic::on_unimplemented(
    message = "`range` does not apply to `{Self}`",
    note = "it gives the values of a number or a `Duration`, or the length of a `String` or a `Vec`; for any other use `input = ...`"
)]
pub trait InRange: Sized {
    type Bound;

    fn in_range(name: &'static str, range: impl RangeBounds<Self::Bound>) -> Input<Self>;
}

macro_rules! in_range {
    ($($input:ident: $($type:ty),+;)+) => {$($(
        impl InRange for $type {
            type Bound = Self;

            fn in_range(name: &'static str, range: impl RangeBounds<Self>) -> Input<Self> {
                $input(name, range)
            }
        }
    )+)+};
}

in_range! {
    integer: i8, i16, i32, i64, isize, u8, u16, u32, u64, usize;
    big_integer: i128, u128;
    real: f32, f64;
    duration: Duration;
}

impl InRange for String {
    type Bound = usize;

    fn in_range(name: &'static str, size: impl RangeBounds<usize>) -> Input<Self> {
        text(name, size)
    }
}

impl<T: Arbitrary> InRange for Vec<T> {
    type Bound = usize;

    fn in_range(name: &'static str, size: impl RangeBounds<usize>) -> Input<Self> {
        vec_of(name, lazy(name), size)
    }
}
