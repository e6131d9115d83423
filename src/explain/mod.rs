//! The experiments that explain a shrunk failure, in their order: the extent along each axis, again
//! where the run has seen a pass within those extents, and then a relation between two axes.

mod coupling;
mod evidence;
mod experiment;
mod extent;
mod flags;
mod relation;

use coupling::Coupling;
pub(crate) use evidence::Evidence;
use experiment::AxisExperiment;
pub use extent::Extent;
pub(crate) use relation::AxisRelation;

use crate::{
    Axis, Result, Value,
    case::{Hindsight, RecordedInput, Verdict},
    domain::Ranking,
    memory,
};

const MAX_ROUNDS: usize = 4;
/// So many passes from within the extents are followed up in a round.
const MAX_INNER_PASSES: usize = 32;

#[derive(Default)]
pub(crate) struct Explanation {
    /// One for each axis, as far as the budget went.
    pub extents: Vec<Extent>,
    pub relation: Option<AxisRelation>,
    experiment: AxisExperiment,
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
    pub fn of(failure: &RecordedInput) -> Result<Self> {
        Ok(Self { experiment: AxisExperiment::new(failure)?, ..Self::default() })
    }

    /// The values of the test that has to be run. Its draws are those of the failure.
    pub fn test(&self) -> &[Value] {
        &self.experiment.test
    }

    /// Guesses the verdict on that test, to see what would be asked next.
    pub fn guess(&mut self) -> Result<()> {
        self.experiment.guess()
    }

    pub fn try_clone(&self) -> Result<Self> {
        let (extents, inner_passes) =
            (memory::copy(&self.extents)?, memory::copy(&self.inner_passes)?);
        Ok(Self {
            extents,
            inner_passes,
            experiment: self.experiment.try_clone()?,
            hints: self.hints.as_deref().map(memory::copy).transpose()?,
            ..*self
        })
    }

    /// Goes on until a test has to be run, and returns whether one has. `first` is the input as it
    /// was found.
    pub fn advance(
        &mut self,
        hindsight: Hindsight<'_>,
        evidence: &Evidence,
        first: &[Value],
    ) -> Result<bool> {
        let axes = hindsight.plan.axes();
        while self.round < MAX_ROUNDS {
            while let Some(axis) = axes.get(self.axis) {
                let hints = match self.hints.take() {
                    Some(hints) => hints,
                    None => self.hints_for(axis, hindsight.kind, evidence, first)?,
                };
                let (ranking, hints) = (Ranking::of(axis.range()), self.hints.insert(hints));
                let extent = self.experiment.run(
                    hindsight,
                    (self.axis, Coupling::Alone),
                    |value, ask| match axis.flag_labels() {
                        Some(labels) => flags::explain(labels.len(), value, hints, ask),
                        None => extent::explain(ranking, value, hints, ask),
                    },
                )?;
                let Some(extent) = extent else { return Ok(true) };
                self.finish_axis(extent)?;
                self.experiment.restart();
            }
            self.finish_round(axes, hindsight.kind, evidence)?;
        }
        self.relate(hindsight, first)
    }

    fn finish_axis(&mut self, extent: Extent) -> Result<()> {
        let ends = |extent: &Extent| (extent.lo.to_bits(), extent.hi.to_bits());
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
        kind: Option<u64>,
        evidence: &Evidence,
    ) -> Result<()> {
        self.inner_passes.clear();
        for (input, verdict) in evidence.iter(axes.len(), kind) {
            let is_within = |index: usize| {
                self.extents[index].holds(&axes[index], axes[index].value_from_bits(input[index]))
            };
            if self.inner_passes.len() == MAX_INNER_PASSES * axes.len() {
                break;
            } else if verdict == Verdict::Passed && (0..axes.len()).all(is_within) {
                memory::extend(&mut self.inner_passes, input)?;
            }
        }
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
        kind: Option<u64>,
        evidence: &Evidence,
        first: &[Value],
    ) -> Result<Vec<Value>> {
        let (ranking, base) = (Ranking::of(axis.range()), self.experiment.base());
        let rank = ranking.rank(base[self.axis]);
        let mut notable: [[Option<(i128, Value)>; 2]; 2] = [[None; 2]; 2];
        for (input, verdict) in evidence.iter(base.len(), kind) {
            let differs =
                |index: usize| index != self.axis && input[index] != base[index].to_bits();
            if verdict == Verdict::Discarded || (0..base.len()).any(differs) {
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
        let mut hints = Vec::new();
        for &(_, value) in notable.as_flattened().iter().flatten() {
            memory::push(&mut hints, value)?;
        }
        for input in self.inner_passes.chunks_exact(base.len()) {
            memory::push(&mut hints, axis.value_from_bits(input[self.axis]))?;
        }
        memory::push(&mut hints, first[self.axis])?;
        Ok(hints)
    }

    fn relate(&mut self, hindsight: Hindsight<'_>, first: &[Value]) -> Result<bool> {
        let (axes, base) = (hindsight.plan.axes(), memory::copy(self.experiment.base())?);
        for &(leader, coupling) in
            &relation::candidates(axes, &self.extents)?[self.relations_tried..]
        {
            if self.relation.is_some() {
                break;
            }
            let check = relation::RelationCheck { axes, base: &base, leader, coupling };
            let found = self.experiment.run(hindsight, (leader, coupling), |_, ask| {
                check.test(&self.extents[leader], first[leader], ask)
            })?;
            let Some(relation) = found else { return Ok(true) };
            (self.relation, self.relations_tried) = (relation, self.relations_tried + 1);
            self.experiment.restart();
        }
        Ok(false)
    }
}
