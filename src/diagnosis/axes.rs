//! Shrinks the axes' values: the order of the attempts.

use super::{
    answers::DiagnosisContext,
    coupling::Coupling,
    experiment::AxisExperiment,
    ranking::Ranking,
    shrink::{Effort, shrink},
};
use crate::{Axis, Result, Value};

/// All but those of the third partner and beyond.
const MAX_THOROUGH_COUPLINGS: usize = 8;

/// A pass goes over every axis. The cheap ones come first, and again after any progress.
#[derive(Clone, Copy, PartialEq)]
enum AxisPass {
    /// Reals go to the origin first. Or an earlier axis would lean on their last digits.
    Origin,
    Alone,
    Coupled,
    Thorough,
}

#[derive(Clone, Copy)]
pub(super) struct AxisShrinker {
    pass: AxisPass,
    axis: usize,
    /// Which of the axis's attempts in this pass is next.
    turn: usize,
    /// Whether the input has got simpler since the first pass began.
    progress: bool,
}

impl AxisShrinker {
    pub const START: Self = Self { pass: AxisPass::Origin, axis: 0, turn: 0, progress: false };

    /// Moves on to an attempt that applies to `input`. `None` once no pass can improve on it.
    fn current(&mut self, axes: &[Axis], input: &[Value]) -> Option<(Coupling, Effort)> {
        loop {
            while self.axis == axes.len() {
                *self = match (self.pass, self.progress) {
                    (AxisPass::Origin, _) => Self { pass: AxisPass::Alone, ..Self::START },
                    // Couplings get their turn even so: alone, tied axes only creep toward the origin.
                    (AxisPass::Alone, progress) => {
                        Self { pass: AxisPass::Coupled, progress, ..Self::START }
                    }
                    (_, true) => Self::START,
                    (AxisPass::Coupled, false) => Self { pass: AxisPass::Thorough, ..Self::START },
                    (AxisPass::Thorough, false) => return None,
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
        context: DiagnosisContext<'_>,
        experiment: &mut AxisExperiment,
        best: &mut [Value],
    ) -> Result<bool> {
        while let Some((coupling, effort)) = self.current(context.axes(), experiment.base()) {
            let (axis, ranking) = (self.axis, Ranking::new(&context.axes()[self.axis]));
            let finished = experiment.run(
                context,
                (axis, coupling),
                |simpler| best.copy_from_slice(simpler),
                |value, ask| shrink(ranking, value, effort, ask),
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

    fn attempt(&self, axes: &[Axis], input: &[Value]) -> Option<(Coupling, Effort)> {
        let value = input[self.axis];
        if Ranking::new(&axes[self.axis]).complexity(value) == (0, 0, false) {
            return None;
        }
        match (self.pass, self.turn) {
            (AxisPass::Origin, 0) if matches!(value, Value::Real(_)) => {
                Some((Coupling::Alone, Effort::Origin))
            }
            (AxisPass::Alone, 0) => Some((Coupling::Alone, Effort::Quick)),
            (AxisPass::Thorough, 0) => Some((Coupling::Alone, Effort::Thorough)),
            _ if axes[self.axis].flag_labels().is_some() => None,
            (AxisPass::Coupled, turn) => {
                Some((Coupling::all(axes, input, self.axis).nth(turn)?, Effort::Minimal))
            }
            // Without an equal axis this repeats the last attempt, whose verdicts are all known.
            (AxisPass::Thorough, 1) => Some((Coupling::Equals, Effort::Thorough)),
            (AxisPass::Thorough, turn) => {
                let couplings = Coupling::all(axes, input, self.axis).take(MAX_THOROUGH_COUPLINGS);
                let mut couplings = couplings.chain(Coupling::jumps(axes, input, self.axis));
                Some((couplings.nth(turn - 2)?, Effort::Landmarks))
            }
            (AxisPass::Origin | AxisPass::Alone, _) => None,
        }
    }
}
