//! A property's parameters: its axes, the inputs that it draws, and the filter.

use std::panic::{AssertUnwindSafe, catch_unwind};

use super::{Config, MAX_AXES};
use crate::{
    Axis, Result, Value,
    domain::MAX_TEXT_BYTES,
    error::{bail, within},
    memory,
    strategy::Filter,
};

/// The name of the input that holds what a property draws while it runs. It comes last.
pub(crate) const LATE_INPUT: &str = "(drawn)";

#[derive(Clone, Debug)]
pub(crate) struct DrawnInput {
    pub name: String,
    axes_before: usize,
}

/// One input of a property, by its place among its like.
#[derive(Clone, Copy)]
pub(crate) enum Slot {
    Axis(usize),
    Drawn(usize),
}

#[derive(Clone, Debug, Default)]
pub(crate) struct Parameters {
    pub axes: Vec<Axis>,
    pub drawn: Vec<DrawnInput>,
    pub filter: Option<Filter>,
}

impl Config {
    pub(crate) fn add_drawn_input(&mut self, name: &str) -> Result<&mut Self> {
        within("the number of drawn inputs", self.parameters.drawn.len() + 1, 1..=MAX_AXES)?;
        within("an input's name's length in bytes", name.len(), 0..=MAX_TEXT_BYTES)?;
        let name = if name.is_empty() { self.next_axis_name()? } else { memory::string(name)? };
        let Parameters { axes, drawn, .. } = &mut self.parameters;
        memory::push(drawn, DrawnInput { name, axes_before: axes.len() })?;
        Ok(self)
    }
}

impl Parameters {
    pub fn try_clone(&self) -> Result<Self> {
        let copy =
            |input: &DrawnInput| Ok(DrawnInput { name: memory::string(&input.name)?, ..*input });
        Ok(Self {
            axes: memory::collect(self.axes.iter().map(Axis::try_clone))?,
            drawn: memory::collect(self.drawn.iter().map(copy))?,
            filter: self.filter.clone(),
        })
    }

    /// For each axis, the value that it shrinks toward.
    pub fn simplest_values(&self) -> Result<Vec<Value>> {
        memory::collect(self.axes.iter().map(|axis| Ok(axis.range().origin())))
    }

    /// Whether the filter, if there is one, accepts these values of the axes.
    pub fn accepts(&self, values: &[Value]) -> Result<bool> {
        let filter = self.filter.as_ref().filter(|_| !values.is_empty());
        filter.map_or(Ok(true), |filter| filter.accepts(values))
    }

    /// Whether there is a filter, but no axis. It is an error if the filter does not put up with that.
    pub fn has_idle_filter(&self) -> Result<bool> {
        let Some(filter) = self.filter.as_ref().filter(|_| self.axes.is_empty()) else {
            return Ok(false);
        };
        // One in C may well read a value that is not there.
        if let Filter::Closure(accepts) = filter
            && !catch_unwind(AssertUnwindSafe(|| accepts(&[]))).unwrap_or(false)
        {
            bail!(
                InvalidArgument,
                "the config's filter sees only axes, and every input is drawn; use `Input::filter`"
            );
        }
        Ok(true)
    }

    #[inline]
    pub fn has_late_input(&self) -> bool {
        self.drawn
            .last()
            .is_some_and(|last| last.name == LATE_INPUT && last.axes_before == self.axes.len())
    }

    /// The drawn inputs but the late one.
    #[inline]
    pub fn declared_inputs(&self) -> usize {
        self.drawn.len() - usize::from(self.has_late_input())
    }

    pub fn is_late(&self, slot: Slot) -> bool {
        matches!(slot, Slot::Drawn(input) if input == self.declared_inputs())
    }

    pub fn add_late_input(&mut self) -> Result<()> {
        if self.has_late_input() {
            return Ok(());
        }
        let late = DrawnInput { name: memory::string(LATE_INPUT)?, axes_before: self.axes.len() };
        memory::push(&mut self.drawn, late)
    }

    pub fn has_draws(&self) -> bool {
        !self.drawn.is_empty()
    }

    pub fn require_only_axes(&self, instead: &str) -> Result<()> {
        if let Some(input) = self.drawn.first() {
            bail!(InvalidArgument, "the input {:?} is drawn, which needs {instead}", input.name);
        }
        Ok(())
    }

    /// All inputs, in the order in which they were added.
    pub fn slots(&self) -> impl Iterator<Item = Slot> + Clone {
        let (mut axis, mut drawn) = (0, 0);
        std::iter::from_fn(move || match self.drawn.get(drawn) {
            Some(input) if input.axes_before == axis => {
                drawn += 1;
                Some(Slot::Drawn(drawn - 1))
            }
            _ => {
                axis += 1;
                (axis <= self.axes.len()).then_some(Slot::Axis(axis - 1))
            }
        })
    }

    pub fn name_of(&self, slot: Slot) -> &str {
        match slot {
            Slot::Axis(axis) => self.axes[axis].name(),
            Slot::Drawn(input) => &self.drawn[input].name,
        }
    }
}
