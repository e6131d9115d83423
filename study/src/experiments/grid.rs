//! The options that choose simulated failure regions.

use anyhow::{Result, ensure};
use clap::{Args, builder::RangedU64ValueParser};

use super::Design;
use crate::{
    paper,
    pattern::{MAX_RATE, Pattern, Scene},
};

const MIN_RATE: f64 = 1e-7;

#[derive(Args)]
pub struct Grid {
    /// [default: block,strip,point]
    #[arg(long, short, value_delimiter = ',')]
    patterns: Vec<Pattern>,
    /// [default: 1,2,3,4,5,8,10]
    #[arg(long, short, value_delimiter = ',', value_parser = dimension())]
    dimensions: Vec<usize>,
    /// Failure rates, such as 0.001 [default: the highest few; with --paper, all seven]
    #[arg(long, short, value_delimiter = ',', value_parser = rate)]
    rates: Vec<f64>,
}

impl Grid {
    pub fn scenes(&self, design: &Design, quick_rates: &[f64]) -> Vec<Scene> {
        let mut scenes = Vec::new();
        for pattern in design.choose(&self.patterns, &paper::PATTERNS, &paper::PATTERNS) {
            for dimension in dimensions(&self.dimensions, design) {
                for rate in design.choose(&self.rates, quick_rates, &paper::RATES) {
                    scenes.push(Scene { pattern, dimension, rate });
                }
            }
        }
        scenes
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

pub fn labels(scene: Scene) -> Vec<String> {
    vec![scene.pattern.to_string(), scene.dimension.to_string(), scene.rate.to_string()]
}
