//! The runs of several cells, ready to be summarised.

use crate::{
    cell::{Cell, RunResult},
    stats::{RankTest, rounded},
    variant::Variant,
};

pub struct Sample<'a> {
    pub cell: &'a Cell,
    /// At least one.
    pub runs: Vec<&'a RunResult>,
}

impl Sample<'_> {
    pub fn values(&self, of: impl Fn(&RunResult) -> f64) -> Vec<f64> {
        self.runs.iter().map(|run| of(run)).collect()
    }

    pub fn gave_up(&self) -> usize {
        self.runs.iter().filter(|run| run.gave_up).count()
    }
}

pub struct Results<'a> {
    pub samples: Vec<Sample<'a>>,
    /// The strategy against which the others are tested.
    pub baseline: Variant,
}

impl Results<'_> {
    /// Another strategy's sample for the same task.
    pub fn counterpart(&self, sample: &Sample, variant: Variant) -> Option<&Sample<'_>> {
        let is_counterpart = |cell: &Cell| {
            cell.task == sample.cell.task && cell.variant == variant && cell != sample.cell
        };
        self.samples.iter().find(|other| is_counterpart(other.cell))
    }

    /// The p-value and the effect size, if the baseline was run too.
    pub fn against_baseline(
        &self,
        sample: &Sample,
        of: impl Fn(&RunResult) -> f64,
    ) -> (Option<f64>, Option<f64>) {
        let test = self
            .counterpart(sample, self.baseline)
            .map(|baseline| RankTest::between(&baseline.values(&of), &sample.values(&of)));
        test.map(|test| (rounded(test.p_value), rounded(test.effect_size))).unzip()
    }
}
