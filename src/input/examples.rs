//! Values in the source, which run before all others.

use std::fmt::Debug;

use super::{
    CaseReader, Inputs,
    tuples::{MISPLACED, WithExamples, opening_of, without_examples},
};
use crate::{
    Config, Result,
    draws::{Drawer, NoteKind},
    error::bail,
};

#[allow(private_interfaces, reason = "the trait is sealed")]
impl<I: Inputs<Values: Clone>> Inputs for WithExamples<I> {
    type Values = I::Values;

    /// This is called only on the parts of another input, where examples have no place.
    fn validity(&self) -> Result<()> {
        bail!(InvalidArgument, "{MISPLACED}")
    }

    fn add_to(&self, config: &mut Config) -> Result<()> {
        without_examples(config, |config| self.inputs.add_to(config))?;
        self.examples.iter().try_for_each(|_| config.add_example_of(None).map(drop))
    }

    fn read(&self, reader: &mut CaseReader<'_>) -> Option<I::Values> {
        let drawer = &mut reader.case.drawer;
        let Some(number) = drawer.record.example else { return self.inputs.read(reader) };
        let values = self.examples.get(number as usize)?;
        self.show(values, &mut |name, value| {
            drawer.add_note(NoteKind::Value, name, &opening_of(value))
        });
        Some(values.clone())
    }

    fn draw(&self, drawer: &mut Drawer) -> Option<I::Values> {
        self.inputs.draw(drawer)
    }

    fn show(&self, values: &I::Values, show: &mut dyn FnMut(&str, &dyn Debug)) {
        self.inputs.show(values, show);
    }
}
