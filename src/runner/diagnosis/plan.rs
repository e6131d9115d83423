//! The order of the attempts to shrink an input.

use super::{
    answers::Context,
    experiment::Experiment,
    line::Line,
    link::Link,
    shrink::{Effort, shrink},
};
use crate::{Axis, Result, Value};

/// All but those of the third partner and beyond.
const MAX_THOROUGH_LINKS: usize = 8;

/// A sweep goes over every axis. The cheap ones come first, and again after any progress.
#[derive(Clone, Copy, PartialEq)]
enum Sweep {
    /// Reals go to the origin first. Or an earlier axis would lean on their last digits.
    Origin,
    Alone,
    Linked,
    Thorough,
}

#[derive(Clone, Copy)]
pub(super) struct Plan {
    sweep: Sweep,
    axis: usize,
    /// Which of the axis's attempts in this sweep is next.
    turn: usize,
    /// Whether the input has got simpler since the first sweep began.
    progress: bool,
}

impl Plan {
    pub const START: Self = Self { sweep: Sweep::Origin, axis: 0, turn: 0, progress: false };

    /// Moves on to an attempt that applies to `input`. `None` once no sweep can improve on it.
    fn current(&mut self, axes: &[Axis], input: &[Value]) -> Option<(Link, Effort)> {
        loop {
            while self.axis == axes.len() {
                *self = match (self.sweep, self.progress) {
                    (Sweep::Origin, _) => Self { sweep: Sweep::Alone, ..Self::START },
                    // Links get their turn even so: alone, tied axes only creep toward the origin.
                    (Sweep::Alone, progress) => {
                        Self { sweep: Sweep::Linked, progress, ..Self::START }
                    }
                    (_, true) => Self::START,
                    (Sweep::Linked, false) => Self { sweep: Sweep::Thorough, ..Self::START },
                    (Sweep::Thorough, false) => return None,
                };
            }
            if let Some(attempt) = self.attempt(axes, input) {
                return Some(attempt);
            }
            (self.axis, self.turn) = (self.axis + 1, 0);
        }
    }

    /// Shrinks `best` until a test has to be run, and returns whether one has.
    pub fn advance(
        &mut self,
        context: Context<'_>,
        experiment: &mut Experiment,
        best: &mut [Value],
    ) -> Result<bool> {
        while let Some((link, effort)) = self.current(context.axes(), experiment.base()) {
            let (axis, line) = (self.axis, Line::new(&context.axes()[self.axis]));
            let finished = experiment.run(
                context,
                (axis, link),
                |simpler| best.copy_from_slice(simpler),
                |value, ask| shrink(line, value, effort, ask),
            )?;
            if finished.is_none() {
                return Ok(true);
            }
            self.turn += 1;
            self.progress |= best[axis].to_bits() != experiment.base()[axis].to_bits();
            experiment.reset(best);
        }
        Ok(false)
    }

    fn attempt(&self, axes: &[Axis], input: &[Value]) -> Option<(Link, Effort)> {
        let value = input[self.axis];
        if Line::new(&axes[self.axis]).complexity(value) == (0, 0, false) {
            return None;
        }
        match (self.sweep, self.turn) {
            (Sweep::Origin, 0) if matches!(value, Value::Real(_)) => {
                Some((Link::Alone, Effort::Origin))
            }
            (Sweep::Alone, 0) => Some((Link::Alone, Effort::Quick)),
            (Sweep::Thorough, 0) => Some((Link::Alone, Effort::Thorough)),
            _ if axes[self.axis].flag_labels().is_some() => None,
            (Sweep::Linked, turn) => {
                Some((Link::all(axes, input, self.axis).nth(turn)?, Effort::Glance))
            }
            // Without an equal axis this repeats the last attempt, whose verdicts are all known.
            (Sweep::Thorough, 1) => Some((Link::Equals, Effort::Thorough)),
            (Sweep::Thorough, turn) => {
                let links = Link::all(axes, input, self.axis).take(MAX_THOROUGH_LINKS);
                let mut links = links.chain(Link::jumps(axes, input, self.axis));
                Some((links.nth(turn - 2)?, Effort::Landmarks))
            }
            (Sweep::Origin | Sweep::Alone, _) => None,
        }
    }
}
