//! Finds that a failure goes on where two axes move together, as when it needs `a == b + 1`. The
//! extent along each axis alone would make that look like a lone point.

use super::{Extent, coupling::Coupling};
use crate::{
    Axis, Result, Value,
    case::{Ask, Halt, Verdict},
    domain::{Ranking, Relation},
    memory,
};

/// Pairs are formed among the first so many axes that matter.
const MAX_AXES: usize = 6;
/// A relation is dropped once it has had so many more passes than failures.
const MAX_DEFICIT: i32 = 3;
const MIN_FAILURES: u32 = 3;

#[derive(Clone, Copy)]
pub(crate) struct AxisRelation {
    pub leader: usize,
    pub coupling: Coupling,
    /// Of the inputs that keep the relation, with the leader outside its extent.
    pub tried: u32,
    pub failed: u32,
    /// The leader's value in one of those that failed.
    pub example: Value,
}

/// Each leader with each way in which others may follow it, in the order in which they are tried.
pub(super) fn candidates(axes: &[Axis], extents: &[Extent]) -> Result<Vec<(usize, Coupling)>> {
    let (mut relevant, mut candidates) = (Vec::new(), Vec::new());
    for (axis, extent) in extents.iter().enumerate() {
        if extent.matters && axes[axis].range().is_numeric() && relevant.len() < MAX_AXES {
            memory::push(&mut relevant, axis)?;
        }
    }
    for (place, &leader) in relevant.iter().enumerate() {
        for &partner in &relevant[place + 1..] {
            for &kept in &[Relation::Difference, Relation::Sum, Relation::Ratio] {
                memory::push(&mut candidates, (leader, Coupling::Pair(partner, kept)))?;
            }
        }
        memory::push(&mut candidates, (leader, Coupling::Equals))?;
    }
    Ok(candidates)
}

pub(super) struct RelationCheck<'a> {
    pub axes: &'a [Axis],
    pub base: &'a [Value],
    pub leader: usize,
    pub coupling: Coupling,
}

impl RelationCheck<'_> {
    pub fn test(
        &self,
        extent: &Extent,
        first: Value,
        ask: &mut Ask<'_>,
    ) -> Result<Option<AxisRelation>, Halt> {
        let Self { axes, base, leader, coupling } = *self;
        let (ranking, x) = (Ranking::of(axes[leader].range()), base[leader].to_f64());
        let beside = |end: Value, step: i128| match end.to_integer() {
            Some(n) => ranking.at(n + step),
            None => ranking.near(end.to_f64() + step as f64),
        };
        let (above, below) =
            (|step| beside(extent.hi, step), |step: i128| beside(extent.lo, -step));
        let scaled = |factor: f64| ranking.near(x * factor);
        let within = |share: f64| axes[leader].range().along((share * u64::MAX as f64) as u64);
        let values = [
            above(1),
            below(1),
            above(7),
            below(7),
            above(1000),
            below(1000),
            scaled(2.0),
            scaled(3.0),
            scaled(10.0),
            within(0.2),
            within(0.45),
            within(0.7),
            first,
        ];

        let mut relation = AxisRelation { leader, coupling, tried: 0, failed: 0, example: first };
        for (place, &value) in values.iter().enumerate() {
            let is_new = !values[..place].contains(&value) && !extent.holds(&axes[leader], value);
            if !(is_new && coupling.is_kept(axes, base, leader, value)) {
                continue;
            }
            let verdict = ask(value)?;
            if verdict == Verdict::Failed && relation.failed == 0 {
                relation.example = value;
            }
            relation.tried += u32::from(verdict != Verdict::Discarded);
            relation.failed += u32::from(verdict == Verdict::Failed);
            if relation.tried as i32 - 2 * relation.failed as i32 >= MAX_DEFICIT {
                return Ok(None);
            }
        }
        let holds = relation.failed >= MIN_FAILURES && 2 * relation.failed >= relation.tried;
        Ok(holds.then_some(relation))
    }
}
