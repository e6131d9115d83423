//! Finds that a failure goes on where two axes move together, as when it needs `a == b + 1`. The
//! extent along each axis alone would make that look like a lone point.

use super::{Extent, coupling::Coupling};
use crate::{
    Axis, Value,
    case::{Ask, Halt, Verdict},
    domain::{Ranking, Relation},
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

pub(super) fn candidates<'a>(
    axes: &'a [Axis],
    extents: &'a [Extent],
) -> impl Iterator<Item = (usize, Coupling)> + 'a {
    let matters = |&axis: &usize| extents[axis].matters && axes[axis].range().is_numeric();
    let relevant = (0..extents.len()).filter(matters).take(MAX_AXES);
    relevant.clone().flat_map(move |leader| {
        let partners = relevant.clone().filter(move |&axis| axis > leader);
        let pairs = partners.flat_map(|axis| {
            [Relation::Difference, Relation::Sum, Relation::Ratio]
                .map(|kept| Coupling::Pair(axis, kept))
        });
        pairs.chain([Coupling::Equals]).map(move |coupling| (leader, coupling))
    })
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
        let near = [1, 7, 1000]
            .into_iter()
            .flat_map(|step| [beside(extent.hi, step), beside(extent.lo, -step)]);
        let scaled = [2.0, 3.0, 10.0].map(|factor| ranking.near(x * factor));
        let within = [0.2, 0.45, 0.7]
            .map(|share| axes[leader].range().along((share * u64::MAX as f64) as u64));
        let mut values = [first; 13];
        values.iter_mut().zip(near.chain(scaled).chain(within)).for_each(|(to, from)| *to = from);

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
