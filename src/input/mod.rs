//! Typed inputs of any kind, for [`forall`](crate::forall) and [`Config::check`].
//!
//! Each takes a name first, and any can be part of another. A mistake, such as reversed bounds, is
//! the error of the check that uses it.
//!
//! ```
//! use vppart::{forall, input::*};
//!
//! let inputs = (vec_of("xs", any::<i32>("x"), ..), integer("n", 0..100_usize));
//! forall(inputs, |(xs, n)| xs.iter().take(n).count() <= n);
//! ```

mod arbitrary;
pub(crate) mod call_counts;
mod collections;
#[cfg(feature = "derive")]
#[doc(hidden)]
pub mod derived;
mod examples;
#[cfg(feature = "regex")]
mod patterns;
mod program;
pub(crate) mod random_bits;
pub(crate) mod running;
mod selections;
mod times;
mod tuples;
mod values;

use std::{fmt, sync::Arc};

pub use arbitrary::{Arbitrary, any};
pub use collections::{
    bytes, hash_map_of, hash_set_of, map_of, one_of, optional, recursive, set_of, text, text_of,
    tuple_of, vec_of, weighted,
};
#[cfg(feature = "regex")]
pub use patterns::matching;
pub use program::{Command, Program, command, program};
pub use random_bits::TestRng;
pub use selections::{permutation, subset};
pub use times::{date, date_time, duration, time_of_day};
pub(crate) use tuples::CaseReader;
pub use tuples::Inputs;
pub use tuples::WithExamples;
pub use values::{WideInteger, big_integer, boolean, choice, integer, just, log_real, real};
#[cfg(feature = "derive")]
pub use vppart_derive::Arbitrary;

use crate::{Axis, Config, Result, Value, draws::Drawer};

/// One input of a property. It is cheap to clone.
pub struct Input<T> {
    name: String,
    kind: Result<InputKind<T>>,
}

enum InputKind<T> {
    /// By itself it is an axis, which is searched and explained as one.
    Axis(Arc<Axis>, Arc<dyn Decode<T>>),
    /// It gives `None` once the test is no longer valid.
    Drawn(Arc<DrawFn<T>>),
}

/// Turns the values of an axis into the user's type.
trait Decode<T>: Send + Sync {
    fn one(&self, value: Value) -> T;

    /// Values of the same kind as `like`, for the cost of one dynamic call.
    fn all(&self, like: Value, bits: &[u64]) -> Vec<T> {
        bits.iter().map(|&bits| self.one(like.with_bits(bits))).collect()
    }
}

impl<T, F: Fn(Value) -> T + Send + Sync> Decode<T> for F {
    #[inline]
    fn one(&self, value: Value) -> T {
        self(value)
    }
}

type DrawFn<T> = dyn Fn(&mut Drawer) -> Option<T> + Send + Sync;

/// What a [`composite`] input draws its parts with. It is also a generator for `rand`: see
/// [`rng`](crate::rng).
pub struct Draw<'a>(&'a mut Drawer);

impl Draw<'_> {
    /// A value of `input`, or `None` if the test has been given up: pass that on with `?`.
    pub fn take<T>(&mut self, input: &Input<T>) -> Option<T> {
        input.draw(self.0)
    }
}

/// What `build` makes of other inputs, of which later ones may depend on earlier ones. `None`
/// discards the test.
pub fn composite<T>(
    name: &str,
    build: impl Fn(&mut Draw<'_>) -> Option<T> + Send + Sync + 'static,
) -> Input<T> {
    Input::drawn(name, move |drawer| {
        drawer.begin_group();
        let value = drawer.is_valid().then(|| build(&mut Draw(drawer)))??;
        ended(drawer, value)
    })
}

/// Ends the span that `value` was drawn in.
fn ended<T>(drawer: &mut Drawer, value: T) -> Option<T> {
    drawer.end();
    drawer.is_valid().then_some(value)
}

impl<T> Input<T> {
    fn drawn(name: &str, draw: impl Fn(&mut Drawer) -> Option<T> + Send + Sync + 'static) -> Self {
        Self { name: name.into(), kind: Ok(InputKind::Drawn(Arc::new(draw))) }
    }

    fn of_axis(
        name: &str,
        axis: Result<Axis>,
        decode: impl Fn(Value) -> T + Send + Sync + 'static,
    ) -> Self {
        Self {
            name: name.into(),
            kind: axis.map(|axis| InputKind::Axis(Arc::new(axis), Arc::new(decode))),
        }
    }

    /// An input of single draws, unless its `settings` are mistaken.
    fn checked<S: Send + Sync + 'static>(
        name: &str,
        settings: Result<S>,
        draw: impl Fn(&S, &mut Drawer) -> T + Send + Sync + 'static,
    ) -> Self {
        match settings {
            Ok(settings) => Self::drawn(name, move |drawer| {
                Some(draw(&settings, drawer)).filter(|_| drawer.is_valid())
            }),
            Err(error) => Self { name: name.into(), kind: Err(error) },
        }
    }

    /// The same, unless a part of it is mistaken.
    fn provided(self, parts: Result<()>) -> Self {
        Self { name: self.name, kind: parts.and(self.kind) }
    }

    fn validity(&self) -> Result<()> {
        self.kind.as_ref().map(drop).map_err(Clone::clone)
    }

    #[inline]
    fn draw(&self, drawer: &mut Drawer) -> Option<T> {
        match &self.kind {
            Ok(InputKind::Axis(axis, decode)) => {
                Some(drawer.axis(axis)).filter(|_| drawer.is_valid()).map(|value| decode.one(value))
            }
            Ok(InputKind::Drawn(draw)) => draw(drawer),
            Err(error) => {
                drawer.fail(error.clone());
                None
            }
        }
    }

    fn add_to(&self, config: &mut Config) -> Result<()> {
        match self.kind.as_ref().map_err(Clone::clone)? {
            InputKind::Axis(axis, _) => config.add_axis(axis.try_clone()?).map(drop),
            InputKind::Drawn(_) => config.add_drawn_input(&self.name).map(drop),
        }
    }
}

impl<T: 'static> Input<T> {
    /// What `convert` makes of each value. It shrinks as the values do.
    pub fn map<U>(self, convert: impl Fn(T) -> U + Send + Sync + 'static) -> Input<U> {
        let (name, validity) = (self.name.clone(), self.validity());
        Input::drawn(&name, move |drawer| self.draw(drawer).map(&convert)).provided(validity)
    }

    /// A value of the input that `next` makes of each value.
    pub fn flat_map<U>(self, next: impl Fn(T) -> Input<U> + Send + Sync + 'static) -> Input<U> {
        let (name, validity) = (self.name.clone(), self.validity());
        composite(&name, move |draw| draw.take(&self).and_then(|first| draw.take(&next(first))))
            .provided(validity)
    }

    /// Only the values that `accepts` is true of. To reject nearly all is an error.
    pub fn filter(self, accepts: impl Fn(&T) -> bool + Send + Sync + 'static) -> Self {
        let (name, validity) = (self.name.clone(), self.validity());
        let draw = move |drawer: &mut Drawer| {
            drawer.begin_filter();
            loop {
                match self.draw(drawer)? {
                    value if accepts(&value) => return ended(drawer, value),
                    _ => drawer.reject().then_some(())?,
                }
            }
        };
        Self::drawn(&name, draw).provided(validity)
    }
}

impl<T> Clone for Input<T> {
    fn clone(&self) -> Self {
        let kind = self.kind.as_ref().map_err(Clone::clone).map(|kind| match kind {
            InputKind::Axis(axis, decode) => InputKind::Axis(axis.clone(), decode.clone()),
            InputKind::Drawn(draw) => InputKind::Drawn(draw.clone()),
        });
        Self { name: self.name.clone(), kind }
    }
}

impl<T> fmt::Debug for Input<T> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Input").field("name", &self.name).finish_non_exhaustive()
    }
}
