//! The published results; see `paper/README.md`.

use std::{collections::HashMap, sync::LazyLock};

use crate::{
    pattern::{FailurePattern, Scenario},
    stats::{Mean, normal_quantile},
};

pub const ALGORITHMS: [&str; 5] = ["vpp", "fscs", "kdfc-naive", "kdfc-semibal", "kdfc-limbal"];
pub const PATTERNS: [FailurePattern; 3] =
    [FailurePattern::Block, FailurePattern::Strip, FailurePattern::Point];
pub const DIMENSIONS: [usize; 7] = [1, 2, 3, 4, 5, 8, 10];
pub const RATES: [f64; 7] = [0.01, 0.005, 0.002, 0.001, 0.0005, 0.0002, 0.0001];
pub const RUNS: usize = 3000;

/// The algorithms that choose the same tests as this one, because their searches are exact too.
pub fn equivalents(algorithm: &str) -> &'static [&'static str] {
    const EXACT: &[&str] = &["fscs", "kdfc-naive", "kdfc-semibal"];
    if EXACT.contains(&algorithm) { EXACT } else { &[] }
}

pub fn f_ratio(scenario: Scenario, strategy: &str) -> Option<f64> {
    static TABLE: LazyLock<PublishedTable> =
        LazyLock::new(|| PublishedTable::parse(include_str!("../paper/f-ratio.csv"), 3));
    TABLE.get(&format!("{},{},{}", scenario.pattern, scenario.dimension, scenario.rate), strategy)
}

pub fn sweep_f_ratio(fanout: usize, leaf_capacity: usize, dimension: usize) -> Option<f64> {
    static TABLE: LazyLock<PublishedTable> =
        LazyLock::new(|| PublishedTable::parse(include_str!("../paper/parameters.csv"), 3));
    TABLE.get(&format!("{fanout},{leaf_capacity},{dimension}"), "vpp_f_ratio_block_theta_0.0005")
}

pub fn f_measure(program: &str, strategy: &str) -> Option<f64> {
    static TABLE: LazyLock<PublishedTable> =
        LazyLock::new(|| PublishedTable::parse(include_str!("../paper/f-measure.csv"), 1));
    TABLE.get(program, strategy)
}

pub fn f_time_ms(program: &str, strategy: &str) -> Option<f64> {
    static TABLE: LazyLock<PublishedTable> =
        LazyLock::new(|| PublishedTable::parse(include_str!("../paper/f-time-ms.csv"), 1));
    TABLE.get(program, strategy)
}

/// Values by row and column. The paper spells one program two ways, so case is ignored.
struct PublishedTable(HashMap<(String, String), f64>);

impl PublishedTable {
    /// The first `key_columns` name a row. No field is quoted.
    fn parse(text: &str, key_columns: usize) -> Self {
        let mut rows = text.lines().map(|line| line.split(',').collect::<Vec<_>>());
        let header = rows.next().unwrap_or_default();
        let mut values = HashMap::new();
        for row in rows {
            let key = row[..key_columns].join(",").to_lowercase();
            for (&column, value) in header.iter().zip(row).skip(key_columns) {
                values.insert((key.clone(), column.to_owned()), value.parse().expect("a number"));
            }
        }
        Self(values)
    }

    fn get(&self, row: &str, column: &str) -> Option<f64> {
        self.0.get(&(row.to_lowercase(), column.to_owned())).copied()
    }
}

/// One of our means beside the paper's.
#[derive(Clone, Copy)]
pub struct Agreement {
    pub ours: Mean,
    pub published: f64,
}

impl Agreement {
    pub const CONFIDENCE: f64 = 0.99;

    /// The paper gives no deviations. If the two experiments are the same, its deviation is ours.
    fn standard_error(self) -> f64 {
        let theirs = Mean { count: RUNS, ..self.ours };
        self.ours.standard_error().hypot(theirs.standard_error())
    }

    /// The difference, in standard errors.
    pub fn z(self) -> f64 {
        (self.ours.value - self.published) / self.standard_error()
    }

    /// The largest difference that counts as agreement.
    pub fn tolerance(self) -> f64 {
        normal_quantile(Self::CONFIDENCE) * self.standard_error()
    }

    pub fn holds(self) -> bool {
        (self.ours.value - self.published).abs() <= self.tolerance()
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::programs::{self, ProgramKind};

    #[test]
    fn every_published_cell_is_found() {
        for algorithm in ALGORITHMS {
            for pattern in PATTERNS {
                for (dimension, rate) in DIMENSIONS.iter().flat_map(|&d| RATES.map(|r| (d, r))) {
                    assert!(f_ratio(Scenario { pattern, dimension, rate }, algorithm).is_some());
                }
            }
            let published = programs::all().iter().filter(|program| {
                program.kind == ProgramKind::Subject
                    && f_measure(&program.name, algorithm).is_some()
                    && f_time_ms(&program.name, algorithm).is_some()
            });
            assert_eq!(published.count(), 22);
        }
        let scenario = Scenario { pattern: FailurePattern::Block, dimension: 10, rate: 0.0005 };
        assert_eq!(f_ratio(scenario, "vpp"), Some(2.2916));
        assert_eq!(f_ratio(scenario, "vpp+wrap"), None);
        assert_eq!(sweep_f_ratio(3, 10, 10), Some(2.2916));
    }

    #[test]
    fn agreement_allows_for_both_errors() {
        // 2.5758 × √(1/1000 + 1/3000) = 0.09406
        let ours = Mean { value: 1.0, deviation: 1.0, count: 1000 };
        assert!(Agreement { ours, published: 1.094 }.holds());
        assert!(!Agreement { ours, published: 1.0941 }.holds());
        assert!(!Agreement { ours, published: 0.9059 }.holds());
    }
}
