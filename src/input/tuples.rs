//! Several inputs at once.

use std::fmt::{self, Debug, Write};

use super::{Input, InputKind};
use crate::{
    Case, Config, Result,
    case::{InputsRun, MAX_TEXT_BYTES},
    draws::Drawer,
    error::bail,
};

/// How far the inputs of a case have been read.
pub struct CaseReader<'a> {
    pub(super) case: &'a mut Case,
    inputs_run: Option<&'a dyn InputsRun>,
    axes: usize,
}

impl<'a> CaseReader<'a> {
    pub(crate) fn new(case: &'a mut Case, inputs_run: Option<&'a dyn InputsRun>) -> Self {
        Self { case, inputs_run, axes: 0 }
    }
}

/// One [`Input`], a tuple of up to twelve, or a reference to either. Only this crate can implement it.
#[allow(private_interfaces, reason = "they seal the trait")]
pub trait Inputs {
    /// What a property is given: a value, or a tuple of them.
    type Values: Debug;

    #[doc(hidden)]
    fn validity(&self) -> Result<()>;

    #[doc(hidden)]
    fn add_to(&self, config: &mut Config) -> Result<()>;

    /// As the inputs of a property. It gives `None` if that is not to be run.
    #[doc(hidden)]
    fn read(&self, reader: &mut CaseReader<'_>) -> Option<Self::Values>;

    /// As the parts of one input.
    #[doc(hidden)]
    fn draw(&self, drawer: &mut Drawer) -> Option<Self::Values>;

    /// Gives `show` each value, with the name of its input.
    #[doc(hidden)]
    fn show(&self, values: &Self::Values, show: &mut dyn FnMut(&str, &dyn Debug));

    /// The same inputs, with values that run before all others. They need not be ones that the inputs
    /// can give, and so are not shrunk.
    ///
    /// ```
    /// use vppart::{forall, input::*};
    ///
    /// let inputs = (any::<String>("s"), any::<u8>("n")).examples([("é".into(), 1)]);
    /// forall(inputs, |(s, n)| s.repeat(n.into()).len() == s.len() * usize::from(n));
    /// ```
    fn examples(self, examples: impl IntoIterator<Item = Self::Values>) -> WithExamples<Self>
    where
        Self: Sized,
    {
        WithExamples { inputs: self, examples: examples.into_iter().collect() }
    }
}

/// What [`Inputs::examples`] returns.
#[derive(Clone, Debug)]
pub struct WithExamples<I: Inputs> {
    pub(super) inputs: I,
    pub(super) examples: Vec<I::Values>,
}

pub(super) const MISPLACED: &str =
    "`examples` must be called once, on all the inputs of a property";

/// Refuses inputs that have examples, though they are only some of a property's.
pub(super) fn without_examples(
    config: &mut Config,
    add: impl FnOnce(&mut Config) -> Result<()>,
) -> Result<()> {
    let before = config.examples.len();
    add(config)?;
    if config.examples.len() > before {
        bail!(InvalidArgument, "{MISPLACED}");
    }
    Ok(())
}

#[allow(private_interfaces, reason = "the trait is sealed")]
impl<I: Inputs> Inputs for &I {
    type Values = I::Values;

    fn validity(&self) -> Result<()> {
        I::validity(self)
    }

    fn add_to(&self, config: &mut Config) -> Result<()> {
        I::add_to(self, config)
    }

    fn read(&self, reader: &mut CaseReader<'_>) -> Option<I::Values> {
        I::read(self, reader)
    }

    fn draw(&self, drawer: &mut Drawer) -> Option<I::Values> {
        I::draw(self, drawer)
    }

    fn show(&self, values: &I::Values, show: &mut dyn FnMut(&str, &dyn Debug)) {
        I::show(self, values, show);
    }
}

#[allow(private_interfaces, reason = "the trait is sealed")]
impl<T: Debug> Inputs for Input<T> {
    type Values = T;

    fn validity(&self) -> Result<()> {
        self.validity()
    }

    fn add_to(&self, config: &mut Config) -> Result<()> {
        self.add_to(config)
    }

    fn read(&self, CaseReader { case, inputs_run, axes }: &mut CaseReader<'_>) -> Option<T> {
        if let Ok(InputKind::Axis(axis, decode)) = &self.kind {
            *axes += 1;
            return axis.accept(*case.values().get(*axes - 1)?).ok().map(|value| decode.one(value));
        }
        let value = self.draw(&mut case.drawer)?;
        let text = if case.test.wants_text { opening_of(&value) } else { String::new() };
        case.end_input(&text, *inputs_run).then_some(value)
    }

    fn draw(&self, drawer: &mut Drawer) -> Option<T> {
        self.draw(drawer)
    }

    fn show(&self, value: &T, show: &mut dyn FnMut(&str, &dyn Debug)) {
        show(&self.name, value);
    }
}

/// As much of a value's text as a case keeps.
pub(super) fn opening_of(value: &dyn Debug) -> String {
    struct Opening(String);

    impl Write for Opening {
        fn write_str(&mut self, text: &str) -> fmt::Result {
            self.0.push_str(text);
            if self.0.len() < MAX_TEXT_BYTES { Ok(()) } else { Err(fmt::Error) }
        }
    }

    let mut opening = Opening(String::new());
    let _ = write!(opening, "{value:?}");
    opening.0
}

macro_rules! tuples {
    ($($part:ident $place:tt)*) => {
        #[allow(private_interfaces, unused_variables, reason = "the trait is sealed, and a tuple may be empty")]
        impl<$($part: Inputs),*> Inputs for ($($part,)*) {
            type Values = ($($part::Values,)*);

            fn validity(&self) -> Result<()> {
                Ok(())$(.and(self.$place.validity()))*
            }

            fn add_to(&self, config: &mut Config) -> Result<()> {
                without_examples(config, |config| Ok(())$(.and_then(|()| self.$place.add_to(config)))*)
            }

            fn read(&self, reader: &mut CaseReader<'_>) -> Option<Self::Values> {
                Some(($(self.$place.read(reader)?,)*))
            }

            fn draw(&self, drawer: &mut Drawer) -> Option<Self::Values> {
                Some(($(self.$place.draw(drawer)?,)*))
            }

            fn show(&self, values: &Self::Values, show: &mut dyn FnMut(&str, &dyn Debug)) {
                $(self.$place.show(&values.$place, show);)*
            }
        }
    };
}

/// Calls a macro with no part, with the first, with the first two, and so on.
macro_rules! for_each_prefix {
    ($apply:ident [$($done:tt)*]) => { $apply!($($done)*); };
    ($apply:ident [$($done:tt)*] $part:ident $place:tt $($rest:tt)*) => {
        $apply!($($done)*);
        for_each_prefix!($apply [$($done)* $part $place] $($rest)*);
    };
}

pub(super) use for_each_prefix;

for_each_prefix!(tuples [] A 0 B 1 C 2 D 3 E 4 F 5 G 6 H 7 I 8 J 9 K 10 L 11);
