//! The experiments that explain a shrunk failure, in their order: the extent along each axis, again
//! where the run has seen a pass within those extents, and then a relation between two axes.

use super::{
    Extent,
    answers::Context,
    evidence::Evidence,
    experiment::Experiment,
    explain::explain,
    flags,
    line::Line,
    link::Link,
    relation::{self, Relation},
};
use crate::{Axis, Result, Value, memory, runner::Verdict};

const MAX_ROUNDS: usize = 4;
/// So many passes from within the extents are followed up in a round.
const MAX_SUSPECTS: usize = 32;

#[derive(Default)]
pub(in crate::runner) struct Explanation {
    /// One for each axis, as far as the budget went.
    pub extents: Vec<Extent>,
    pub relation: Option<Relation>,
    round: usize,
    axis: usize,
    /// Whether this round has changed an extent.
    changed: bool,
    /// The bits of inputs, end to end, that passed though each value is within its extent.
    suspects: Vec<u64>,
    /// What the current experiment must try besides its own samples, once that is settled.
    hints: Option<Vec<Value>>,
    relations_tried: usize,
}

impl Explanation {
    pub(super) fn try_clone(&self) -> Result<Self> {
        let (extents, suspects) = (memory::copy(&self.extents)?, memory::copy(&self.suspects)?);
        Ok(Self {
            extents,
            suspects,
            hints: self.hints.as_deref().map(memory::copy).transpose()?,
            ..*self
        })
    }

    /// Goes on until a test has to be run, and returns whether one has. `first` is the input as it
    /// was found.
    pub(super) fn advance(
        &mut self,
        context: Context<'_>,
        experiment: &mut Experiment,
        evidence: &Evidence,
        first: &[Value],
    ) -> Result<bool> {
        let axes = context.axes();
        while self.round < MAX_ROUNDS {
            while let Some(axis) = axes.get(self.axis) {
                let hints = match self.hints.take() {
                    Some(hints) => hints,
                    None => self.hints_for(axis, experiment, evidence, first)?,
                };
                let (line, hints) = (Line::new(axis), self.hints.insert(hints));
                let extent = experiment.run(
                    context,
                    (self.axis, Link::Alone),
                    |_| {},
                    |value, ask| match axis.flag_labels() {
                        Some(labels) => flags::explain(labels.len(), value, hints, ask),
                        None => explain(line, value, hints, ask),
                    },
                )?;
                let Some(extent) = extent else { return Ok(true) };
                self.finish_axis(extent)?;
                experiment.restart();
            }
            self.finish_round(axes, experiment, evidence)?;
        }
        self.relate(context, experiment, first)
    }

    fn finish_axis(&mut self, extent: Extent) -> Result<()> {
        let ends = |extent: &Extent| [extent.lo, extent.hi].map(Value::to_bits);
        let old = self.extents.get(self.axis).map(ends);
        match self.extents.get_mut(self.axis) {
            Some(place) => *place = extent,
            None => memory::push(&mut self.extents, extent)?,
        }
        self.changed |= old != Some(ends(&extent));
        (self.axis, self.hints) = (self.axis + 1, None);
        Ok(())
    }

    fn finish_round(
        &mut self,
        axes: &[Axis],
        experiment: &Experiment,
        evidence: &Evidence,
    ) -> Result<()> {
        let within = |input: &[u64]| {
            let mut values = axes.iter().zip(input).zip(&self.extents);
            values.all(|((axis, &bits), extent)| extent.holds(axis, axis.value_from_bits(bits)))
        };
        let passes = evidence.iter(axes.len(), experiment.kind);
        let suspects =
            passes.filter(|&(input, verdict)| verdict == Verdict::Passed && within(input));
        let suspects = suspects.take(MAX_SUSPECTS).flat_map(|(input, _)| input);
        self.suspects = memory::collect(suspects.copied().map(Ok))?;
        let again = self.changed && !self.suspects.is_empty();
        (self.round, self.axis, self.changed) =
            (if again { self.round + 1 } else { MAX_ROUNDS }, 0, false);
        Ok(())
    }

    /// The value as it was found, those of the suspects, and of the inputs that differ from the
    /// failure on this axis alone: the nearest passes, and the farthest failures.
    fn hints_for(
        &self,
        axis: &Axis,
        experiment: &Experiment,
        evidence: &Evidence,
        first: &[Value],
    ) -> Result<Vec<Value>> {
        let (line, base) = (Line::new(axis), experiment.base());
        let rank = line.rank(base[self.axis]);
        let mut notable: [[Option<(i128, Value)>; 2]; 2] = Default::default();
        for (input, verdict) in evidence.iter(base.len(), experiment.kind) {
            let differs = |(index, (bits, value)): (usize, (&u64, &Value))| {
                index != self.axis && *bits != value.to_bits()
            };
            if verdict == Verdict::Discarded || input.iter().zip(base).enumerate().any(differs) {
                continue;
            }
            let (value, failed) =
                (axis.value_from_bits(input[self.axis]), verdict == Verdict::Failed);
            let offset = line.rank(value) - rank;
            let merit = if failed { offset.abs() } else { -offset.abs() };
            let best = &mut notable[usize::from(failed)][usize::from(offset > 0)];
            if offset != 0 && best.is_none_or(|(most, _)| merit > most) {
                *best = Some((merit, value));
            }
        }
        let suspects = self.suspects.chunks_exact(base.len());
        let suspects = suspects.map(|input| axis.value_from_bits(input[self.axis]));
        let notable = notable.into_iter().flatten().flatten().map(|(_, value)| value);
        memory::collect(notable.chain(suspects).chain([first[self.axis]]).map(Ok))
    }

    fn relate(
        &mut self,
        context: Context<'_>,
        experiment: &mut Experiment,
        first: &[Value],
    ) -> Result<bool> {
        let (axes, base) = (context.axes(), memory::copy(experiment.base())?);
        for (leader, link) in relation::candidates(axes, &self.extents).skip(self.relations_tried) {
            if self.relation.is_some() {
                break;
            }
            let tie = relation::Tie { axes, base: &base, leader, link };
            let found = experiment.run(
                context,
                (leader, link),
                |_| {},
                |_, ask| tie.test(&self.extents[leader], first[leader], ask),
            )?;
            let Some(relation) = found else { return Ok(true) };
            (self.relation, self.relations_tried) = (relation, self.relations_tried + 1);
            experiment.restart();
        }
        Ok(false)
    }
}
