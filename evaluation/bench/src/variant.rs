//! Other domains and other work for a strategy, named as in `vpp+raw`.

use anyhow::{Result, anyhow};
use clap::ValueEnum;

#[derive(Clone, Copy, PartialEq, ValueEnum)]
pub enum Variant {
    Plain,
    /// The last axis is a boolean.
    Boolean,
    /// Every second axis has 2 to 7 categories.
    Categories,
    /// Every axis is a boolean.
    Options,
    /// Raw distances, on axes that are 1, 1.1, 1.2 and so on wide.
    Raw,
    /// One shard of 64.
    Shard,
    /// Loading a generator that was saved after the last test.
    Load,
}

impl Variant {
    /// The strategy and the variant in a contender's name.
    pub fn split(contender: &str) -> Result<(&str, Self)> {
        let (strategy, variant) = contender.split_once('+').unwrap_or((contender, "plain"));
        Ok((strategy, Self::from_str(variant, false).map_err(|why| anyhow!(why))?))
    }

    /// How many categories an axis has, unless it is of reals.
    pub fn categories(self, axis: usize, dims: usize) -> Option<usize> {
        match self {
            Self::Boolean if axis + 1 == dims && axis > 0 => Some(2),
            Self::Categories if axis % 2 == 1 => Some(2 + (axis / 2 + 3) % 6),
            Self::Options => Some(2),
            _ => None,
        }
    }

    pub fn width(self, axis: usize) -> f64 {
        if self == Self::Raw { 1.0 + axis as f64 / 10.0 } else { 1.0 }
    }

    pub fn shards(self) -> usize {
        if self == Self::Shard { 64 } else { 1 }
    }
}
