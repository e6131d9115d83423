//! Several inputs at once.

use std::fmt::{self, Debug, Write};

use super::{Input, InputKind};
use crate::{
    Case, Config, Result,
    case::{InputsRun, MAX_TEXT_BYTES},
    draws::Drawer,
};

/// How far the inputs of a case have been read.
pub struct CaseReader<'a> {
    case: &'a mut Case,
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

    /// Writes values as the arguments of a call.
    #[doc(hidden)]
    fn write_arguments(values: &Self::Values, out: &mut String);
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

    fn write_arguments(values: &I::Values, out: &mut String) {
        I::write_arguments(values, out);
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

    fn write_arguments(value: &T, out: &mut String) {
        let _ = write!(out, "{}{value:?}", if out.ends_with('(') { "" } else { ", " });
    }
}

/// As much of a value's text as a case keeps.
fn opening_of(value: &dyn Debug) -> String {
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
                $(self.$place.add_to(config)?;)*
                Ok(())
            }

            fn read(&self, reader: &mut CaseReader<'_>) -> Option<Self::Values> {
                Some(($(self.$place.read(reader)?,)*))
            }

            fn draw(&self, drawer: &mut Drawer) -> Option<Self::Values> {
                Some(($(self.$place.draw(drawer)?,)*))
            }

            fn write_arguments(values: &Self::Values, out: &mut String) {
                $($part::write_arguments(&values.$place, out);)*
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
