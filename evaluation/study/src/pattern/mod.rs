//! Simulated failure regions in the unit cube.

mod scatter;

use std::fmt;

use clap::ValueEnum;
use serde::{Deserialize, Serialize};

use crate::seed::Random;
use scatter::Scatter;

/// Every pattern can be drawn at any failure rate up to this.
pub const MAX_RATE: f64 = 0.1;

#[derive(Clone, Copy, Debug, PartialEq, PartialOrd, Serialize, Deserialize, ValueEnum)]
#[serde(rename_all = "lowercase")]
pub enum FailurePattern {
    /// One cube
    Block,
    /// A slanted band in the first two axes
    Strip,
    /// 25 equal cubes
    Point,
    /// A square on two random axes
    Pair,
    /// An interval on one random axis
    Slab,
}

impl fmt::Display for FailurePattern {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(self.to_possible_value().expect("no pattern is hidden").get_name())
    }
}

/// A family of failure regions.
#[derive(Clone, Copy, PartialEq, PartialOrd, Serialize, Deserialize)]
pub struct Scenario {
    pub pattern: FailurePattern,
    pub dimension: usize,
    /// The share of the domain that fails, θ.
    pub rate: f64,
}

impl fmt::Display for Scenario {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{} d={} rate={}", self.pattern, self.dimension, self.rate)
    }
}

impl Scenario {
    /// A function that draws one of the regions.
    pub fn regions(self) -> Box<dyn Fn(&mut Random) -> Region> {
        let Self { pattern, dimension, rate } = self;
        let cube_on = |axes: usize| -> Box<dyn Fn(&mut Random) -> Region> {
            Box::new(move |random| {
                cube(choose(axes.min(dimension), dimension, random), rate, random)
            })
        };
        match pattern {
            FailurePattern::Block => cube_on(dimension),
            FailurePattern::Pair => cube_on(2),
            FailurePattern::Slab => cube_on(1),
            FailurePattern::Strip if dimension == 1 => cube_on(1),
            FailurePattern::Strip => Box::new(move |random| strip(rate, random)),
            FailurePattern::Point => {
                let scatter = Scatter::new(dimension, rate);
                Box::new(move |random| Region::Cubes {
                    axes: (0..dimension).collect(),
                    side: scatter.side,
                    corners: scatter.corners(random),
                })
            }
        }
    }
}

pub enum Region {
    /// Each corner is a cube's lowest, with one coordinate for each of `axes`.
    Cubes { axes: Vec<usize>, side: f64, corners: Vec<Vec<f64>> },
    /// Where the dot product of `normal` and the first two coordinates is in `[low, high)`.
    Band { normal: [f64; 2], low: f64, high: f64 },
}

impl Region {
    pub fn contains(&self, test: &[f64]) -> bool {
        match self {
            Self::Cubes { axes, side, corners } => corners.iter().any(|corner| {
                // Which is nearer is a coin toss, so one comparison is much faster than two.
                let half = side / 2.0;
                axes.iter().zip(corner).all(|(&axis, low)| (test[axis] - low - half).abs() < half)
            }),
            Self::Band { normal, low, high } => {
                (*low..*high).contains(&(normal[0] * test[0] + normal[1] * test[1]))
            }
        }
    }
}

/// `count` different axes.
fn choose(count: usize, dimension: usize, random: &mut Random) -> Vec<usize> {
    let mut axes: Vec<usize> = (0..dimension).collect();
    while axes.len() > count {
        axes.swap_remove(random.below(axes.len()));
    }
    axes
}

fn cube(axes: Vec<usize>, rate: f64, random: &mut Random) -> Region {
    let side = rate.powf(1.0 / axes.len() as f64);
    let corner = axes.iter().map(|_| random.between(0.0, 1.0 - side)).collect();
    Region::Cubes { axes, side, corners: vec![corner] }
}

/// A band across the bottom-left corner, across the top-left one, or from left to right.
fn strip(rate: f64, random: &mut Random) -> Region {
    // A band that cuts off less of a corner would be more like a block.
    const SHORTEST_LEG: f64 = 0.1;
    let kind = random.below(3);
    loop {
        if kind == 2 {
            let [left, right] = [(); 2].map(|()| random.between(0.0, 1.0 - rate));
            return Region::Band { normal: [left - right, 1.0], low: left, high: left + rate };
        }
        let [across, up] = [(); 2].map(|()| random.between(SHORTEST_LEG, 1.0));
        let inner = (1.0 - 2.0 * rate / (across * up)).max(0.0).sqrt();
        if inner * across.min(up) >= SHORTEST_LEG {
            let (slope, shift) = if kind == 0 { (1.0 / up, 0.0) } else { (-1.0 / up, -1.0 / up) };
            let normal = [1.0 / across, slope];
            return Region::Band { normal, low: inner + shift, high: 1.0 + shift };
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn every_pattern_fails_at_its_rate() {
        const REGIONS: usize = 20;
        const TESTS: usize = 2500;
        for &pattern in FailurePattern::value_variants() {
            for (dimension, rate) in [(1, 0.02), (2, MAX_RATE), (5, 0.02), (9, 0.01), (32, 0.05)] {
                let scenario = Scenario { pattern, dimension, rate };
                let (regions, mut random) = (scenario.regions(), Random::named(scenario));
                let mut test = vec![0.0; dimension];
                let mut failures = 0;
                for _ in 0..REGIONS {
                    let region = regions(&mut random);
                    for _ in 0..TESTS {
                        test.fill_with(|| random.between(0.0, 1.0));
                        failures += u32::from(region.contains(&test));
                    }
                }
                let expected = rate * (REGIONS * TESTS) as f64;
                let excess = (f64::from(failures) - expected) / expected.sqrt();
                assert!(excess.abs() < 4.0, "{scenario}: {failures} failures, not {expected}");
            }
        }
    }

    #[test]
    fn a_pair_falls_on_any_two_axes() {
        let regions =
            Scenario { pattern: FailurePattern::Pair, dimension: 4, rate: 0.01 }.regions();
        let mut random = Random::named("pairs");
        let mut pairs = std::collections::BTreeSet::new();
        for _ in 0..200 {
            let Region::Cubes { mut axes, .. } = regions(&mut random) else { unreachable!() };
            axes.sort();
            pairs.insert(axes);
        }
        assert!(pairs.iter().eq(&[[0, 1], [0, 2], [0, 3], [1, 2], [1, 3], [2, 3]]), "{pairs:?}");
    }
}
