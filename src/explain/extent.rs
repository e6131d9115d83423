//! Finds how far a failure extends along one axis.

use crate::{
    Axis, Result, Value,
    case::{Ask, Halt, Verdict},
    domain::Ranking,
    memory,
    random::mix,
    sort,
};

/// Distances from the failing value, in ranks, at which to look for the edges of a narrow stretch.
const EDGE_DISTANCES: [i128; 8] = [1, 2, 3, 1 << 4, 1 << 8, 1 << 16, 1 << 32, 1 << 48];
/// Integers are tried one by one this far, which finds the gaps of any shorter period.
const MAX_PERIOD: i128 = 12;
/// One sample falls in each of this many equal parts of the axis.
const PARTS: usize = 16;

/// How a failure depends on one axis, while the others keep their reported values.
///
/// It rests on a few dozen samples and a bisection at each edge, so it can miss a narrow gap, but
/// not one that the run has seen. For a set of flags, the stretch goes from those that must be set
/// to those that may be.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub struct Extent {
    /// False if the test failed at every other valid value that was tried.
    pub matters: bool,
    /// The least value of the failing stretch around the reported value.
    pub lo: Value,
    /// The greatest value of that stretch.
    pub hi: Value,
    /// Whether the test also failed somewhere beyond the stretch.
    pub elsewhere: bool,
}

impl Extent {
    /// Whether the stretch is the whole of `axis`.
    pub(crate) fn spans(&self, axis: &Axis) -> bool {
        let [least, greatest] = axis.range().ends();
        self.holds(axis, least) && self.holds(axis, greatest)
    }

    pub(super) fn holds(&self, axis: &Axis, value: Value) -> bool {
        if axis.flag_labels().is_some() {
            return is_between(self.lo.to_bits(), self.hi.to_bits(), value.to_bits());
        }
        let ranking = Ranking::of(axis.range());
        (ranking.rank(self.lo)..=ranking.rank(self.hi)).contains(&ranking.rank(value))
    }
}

/// Whether `set` has all flags of `lo`, and none beyond those of `hi`.
pub(super) fn is_between(lo: u64, hi: u64, set: u64) -> bool {
    set & lo == lo && set | hi == hi
}

/// `hints` are tried besides the usual samples.
pub(super) fn explain(
    ranking: Ranking<'_>,
    value: Value,
    hints: &[Value],
    ask: &mut Ask<'_>,
) -> Result<Extent, Halt> {
    let rank = ranking.rank(value);
    let mut samples = samples(&ranking, value, hints)?;
    let mut search = ExtentSearch { ranking, ask, passed: false, failed: false, elsewhere: false };
    let (mut lo, mut hi) = (value, value);
    if ranking.contains(rank) {
        samples.retain(|&other| other != rank);
        let middle = samples.partition_point(|&other| other < rank);
        let (below, above) = samples.split_at_mut(middle);
        below.reverse();
        let value_at = |edge: i128| if edge == rank { value } else { ranking.at(edge) };
        lo = value_at(search.edge(rank, below)?);
        hi = value_at(search.edge(rank, above)?);
        // The two zeros share a rank.
        if value.to_bits() == (-0.0_f64).to_bits() && ranking.reals().is_some() {
            search.try_rank(0)?;
        }
    } else {
        // NaN or an infinity has no neighbours.
        for &other in &samples {
            search.try_rank(other)?;
        }
        search.elsewhere = search.failed;
    }
    // An axis that the filter or the discards pin to one value matters too.
    let matters = search.passed || !search.failed && ranking.min < ranking.max;
    if !matters && !ranking.contains(rank) {
        (lo, hi, search.elsewhere) = (ranking.at(ranking.min), ranking.at(ranking.max), false);
    }
    Ok(Extent { matters, lo, hi, elsewhere: search.elsewhere })
}

/// Ranks to try, in order. They cover every value of an axis that has at most `PARTS`.
fn samples(ranking: &Ranking<'_>, value: Value, hints: &[Value]) -> Result<Vec<i128>> {
    let (rank, Ranking { min, max, origin, .. }) = (ranking.rank(value), *ranking);
    // A failure that depends on a size or a period comes again at the negative or the double.
    let double = ranking.rank(ranking.near(2.0 * value.to_f64()));
    let mut samples = memory::copy(&[min, origin, max, -rank, double])?;
    for distance in &EDGE_DISTANCES {
        memory::extend(&mut samples, &[rank - distance, rank + distance])?;
    }
    if ranking.reals().is_none() {
        for period in 4..=MAX_PERIOD {
            memory::extend(&mut samples, &[rank - period, rank + period])?;
        }
    }
    for part in 0..PARTS as u64 {
        let within = if max - min < PARTS as i128 {
            min + i128::from(part)
        } else {
            ranking.rank(ranking.range.along((part << 60) | (mix(part + 1) >> 4)))
        };
        memory::push(&mut samples, within)?;
    }
    for &hint in hints {
        memory::push(&mut samples, ranking.rank(hint))?;
    }
    for sample in &mut samples {
        *sample = (*sample).clamp(min, max);
    }
    sort::by(&mut samples, &Ord::cmp);
    Ok(samples)
}

struct ExtentSearch<'a, 'b> {
    ranking: Ranking<'a>,
    ask: &'a mut Ask<'b>,
    passed: bool,
    failed: bool,
    elsewhere: bool,
}

impl ExtentSearch<'_, '_> {
    fn try_rank(&mut self, rank: i128) -> Result<Verdict, Halt> {
        let verdict = (self.ask)(self.ranking.at(rank))?;
        self.passed |= verdict == Verdict::Passed;
        self.failed |= verdict == Verdict::Failed;
        Ok(verdict)
    }

    /// The last failing rank on the way from `fails` through `outward`. Invalid inputs do not
    /// interrupt a stretch, but it ends at a valid one.
    fn edge(&mut self, mut fails: i128, outward: &[i128]) -> Result<i128, Halt> {
        let (mut beyond, mut outward) = (None, outward.iter());
        for &rank in outward.by_ref() {
            match self.try_rank(rank)? {
                Verdict::Failed => (fails, beyond) = (rank, None),
                Verdict::Discarded => beyond = beyond.or(Some(rank)),
                Verdict::Passed => {
                    beyond = Some(rank);
                    break;
                }
            }
        }
        for &rank in outward {
            self.elsewhere = self.elsewhere || self.try_rank(rank)? == Verdict::Failed;
        }
        let Some(mut beyond) = beyond else { return Ok(fails) };
        while beyond.abs_diff(fails) > 1 {
            let middle = fails.midpoint(beyond);
            match self.first_valid(middle, beyond)? {
                Some((rank, Verdict::Failed)) => fails = rank,
                _ => beyond = middle,
            }
        }
        Ok(fails)
    }

    /// Steps over a few invalid integers on the way from `from` to `until`.
    fn first_valid(&mut self, from: i128, until: i128) -> Result<Option<(i128, Verdict)>, Halt> {
        let steps = if self.ranking.reals().is_some() { 1 } else { (until - from).abs().min(16) };
        for step in 0..steps {
            let rank = from + step * (until - from).signum();
            match self.try_rank(rank)? {
                Verdict::Discarded => {}
                verdict => return Ok(Some((rank, verdict))),
            }
        }
        Ok(None)
    }
}
