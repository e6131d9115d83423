//! The options that choose simulated failure regions.

use anyhow::{Result, ensure};
use clap::{Args, builder::RangedU64ValueParser};

use super::Design;
use crate::{
    paper,
    pattern::{FailurePattern, MAX_RATE, Scenario},
};

const MIN_RATE: f64 = 1e-7;

#[derive(Args)]
pub struct GridOptions {
    /// [default: block,strip,point]
    #[arg(long, short, value_delimiter = ',')]
    patterns: Vec<FailurePattern>,
    /// [default: 1,2,3,4,5,8,10]
    #[arg(long, short, value_delimiter = ',', value_parser = dimension())]
    dimensions: Vec<usize>,
    /// Failure rates, such as 0.001 [default: the highest few; with --paper, all seven]
    #[arg(long, short, value_delimiter = ',', value_parser = rate)]
    rates: Vec<f64>,
}

impl GridOptions {
    pub fn scenarios(&self, design: &Design, quick_rates: &[f64]) -> Vec<Scenario> {
        let mut scenarios = Vec::new();
        for pattern in design.choose(&self.patterns, &paper::PATTERNS, &paper::PATTERNS) {
            for dimension in dimensions(&self.dimensions, design) {
                for rate in design.choose(&self.rates, quick_rates, &paper::RATES) {
                    scenarios.push(Scenario { pattern, dimension, rate });
                }
            }
        }
        scenarios
    }
}

pub fn dimensions(given: &[usize], design: &Design) -> Vec<usize> {
    design.choose(given, &paper::DIMENSIONS, &paper::DIMENSIONS)
}

pub fn dimension() -> RangedU64ValueParser<usize> {
    RangedU64ValueParser::new().range(1..=1024)
}

fn rate(text: &str) -> Result<f64> {
    let rate = text.trim().parse().unwrap_or(f64::NAN);
    ensure!((MIN_RATE..=MAX_RATE).contains(&rate), "a rate is from {MIN_RATE:e} to {MAX_RATE}");
    Ok(rate)
}

pub const HEADINGS: [&str; 3] = ["pattern", "d", "θ"];

pub fn labels(scenario: Scenario) -> Vec<String> {
    vec![scenario.pattern.to_string(), scenario.dimension.to_string(), scenario.rate.to_string()]
}
