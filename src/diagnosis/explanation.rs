//! The experiments that explain a shrunk failure, in their order: the extent along each axis, again
//! where the run has seen a pass within those extents, and then a relation between two axes.

use super::{
    Extent,
    answers::DiagnosisContext,
    coupling::Coupling,
    evidence::Evidence,
    experiment::AxisExperiment,
    explain::explain,
    flags,
    ranking::Ranking,
    relation::{self, AxisRelation},
};
use crate::{Axis, Result, Value, case::Verdict, memory};

const MAX_ROUNDS: usize = 4;
/// So many passes from within the extents are followed up in a round.
const MAX_INNER_PASSES: usize = 32;

#[derive(Default)]
pub(crate) struct Explanation {
    /// One for each axis, as far as the budget went.
    pub extents: Vec<Extent>,
    pub relation: Option<AxisRelation>,
    round: usize,
    axis: usize,
    /// Whether this round has changed an extent.
    changed: bool,
    /// The bits of inputs, end to end, that passed though each value is within its extent.
    inner_passes: Vec<u64>,
    /// What the current experiment must try besides its own samples, once that is settled.
    hints: Option<Vec<Value>>,
    relations_tried: usize,
}

impl Explanation {
    pub(super) fn try_clone(&self) -> Result<Self> {
        let (extents, inner_passes) =
            (memory::copy(&self.extents)?, memory::copy(&self.inner_passes)?);
        Ok(Self {
            extents,
            inner_passes,
            hints: self.hints.as_deref().map(memory::copy).transpose()?,
            ..*self
        })
    }

    /// Goes on until a test has to be run, and returns whether one has. `first` is the input as it
    /// was found.
    pub(super) fn advance(
        &mut self,
        context: DiagnosisContext<'_>,
        experiment: &mut AxisExperiment,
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
                let (ranking, hints) = (Ranking::new(axis), self.hints.insert(hints));
                let extent = experiment.run(
                    context,
                    (self.axis, Coupling::Alone),
                    |_| {},
                    |value, ask| match axis.flag_labels() {
                        Some(labels) => flags::explain(labels.len(), value, hints, ask),
                        None => explain(ranking, value, hints, ask),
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
        experiment: &AxisExperiment,
        evidence: &Evidence,
    ) -> Result<()> {
        let within = |input: &[u64]| {
            let mut values = axes.iter().zip(input).zip(&self.extents);
            values.all(|((axis, &bits), extent)| extent.holds(axis, axis.value_from_bits(bits)))
        };
        let passes = evidence.iter(axes.len(), experiment.kind);
        let inner_passes =
            passes.filter(|&(input, verdict)| verdict == Verdict::Passed && within(input));
        let inner_passes = inner_passes.take(MAX_INNER_PASSES).flat_map(|(input, _)| input);
        self.inner_passes = memory::collect(inner_passes.copied().map(Ok))?;
        let again = self.changed && !self.inner_passes.is_empty();
        (self.round, self.axis, self.changed) =
            (if again { self.round + 1 } else { MAX_ROUNDS }, 0, false);
        Ok(())
    }

    /// The value as it was found, those of the inner passes, and of the inputs that differ from the
    /// failure on this axis alone: the nearest passes, and the farthest failures.
    fn hints_for(
        &self,
        axis: &Axis,
        experiment: &AxisExperiment,
        evidence: &Evidence,
        first: &[Value],
    ) -> Result<Vec<Value>> {
        let (ranking, base) = (Ranking::new(axis), experiment.base());
        let rank = ranking.rank(base[self.axis]);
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
            let offset = ranking.rank(value) - rank;
            let merit = if failed { offset.abs() } else { -offset.abs() };
            let best = &mut notable[usize::from(failed)][usize::from(offset > 0)];
            if offset != 0 && best.is_none_or(|(most, _)| merit > most) {
                *best = Some((merit, value));
            }
        }
        let inner_passes = self.inner_passes.chunks_exact(base.len());
        let inner_passes = inner_passes.map(|input| axis.value_from_bits(input[self.axis]));
        let notable = notable.into_iter().flatten().flatten().map(|(_, value)| value);
        memory::collect(notable.chain(inner_passes).chain([first[self.axis]]).map(Ok))
    }

    fn relate(
        &mut self,
        context: DiagnosisContext<'_>,
        experiment: &mut AxisExperiment,
        first: &[Value],
    ) -> Result<bool> {
        let (axes, base) = (context.axes(), memory::copy(experiment.base())?);
        for (leader, coupling) in
            relation::candidates(axes, &self.extents).skip(self.relations_tried)
        {
            if self.relation.is_some() {
                break;
            }
            let check = relation::RelationCheck { axes, base: &base, leader, coupling };
            let found = experiment.run(
                context,
                (leader, coupling),
                |_| {},
                |_, ask| check.test(&self.extents[leader], first[leader], ask),
            )?;
            let Some(relation) = found else { return Ok(true) };
            (self.relation, self.relations_tried) = (relation, self.relations_tried + 1);
            experiment.restart();
        }
        Ok(false)
    }
}
