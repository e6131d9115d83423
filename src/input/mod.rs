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
mod collections;
mod program;
mod tuples;
mod values;

use std::{fmt, sync::Arc};

pub use arbitrary::{Arbitrary, any};
pub use collections::{
    bytes, map_of, one_of, optional, recursive, set_of, text, text_of, tuple_of, vec_of,
};
pub use program::{Command, Program, command, program};
pub(crate) use tuples::CaseReader;
pub use tuples::Inputs;
pub use values::{boolean, choice, integer, log_real, real};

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

/// What a [`composite`] input draws its parts with.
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
