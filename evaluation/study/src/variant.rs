//! A strategy with options, written `vpp+wrap+fanout=4`.

use std::{cmp::Ordering, fmt, str::FromStr};

use anyhow::{Context, Error, Result, bail};
use serde::{Deserialize, Serialize};
use vppart::{Axis, Config, Forget, Generator, Strategy};

pub const OPTIONS: &str = "wrap, no-probes, raw, normalised, candidates=N, fanout=N, \
    leaf-capacity=N, keep-last=N and keep-random=N";

#[derive(Clone, Copy, PartialEq, Serialize, Deserialize)]
#[serde(into = "String", try_from = "String")]
pub struct Variant {
    pub strategy: Strategy,
    pub options: StrategyOptions,
}

/// What differs from the library's defaults.
#[derive(Clone, Copy, Default, PartialEq, PartialOrd)]
pub struct StrategyOptions {
    pub wrap_around: bool,
    pub no_probes: bool,
    /// If unset, the experiment decides.
    pub raw_distance: Option<bool>,
    pub candidates: Option<usize>,
    pub fanout: Option<usize>,
    pub leaf_capacity: Option<usize>,
    /// How many tests `forgetting` keeps.
    pub memory: Option<usize>,
    pub forgets_at_random: bool,
}

impl Variant {
    pub fn plain(strategy: Strategy) -> Self {
        Self { strategy, options: StrategyOptions::default() }
    }

    pub fn generator(self, axes: impl IntoIterator<Item = Axis>, seed: u64) -> Result<Generator> {
        let options = self.options;
        let mut config = Config::new();
        for axis in axes {
            config.add_axis(axis)?;
        }
        config.set_seed(seed).set_strategy(self.strategy);
        if options.wrap_around {
            config.set_wrap_around(true);
        }
        if options.no_probes {
            config.set_probes(false);
        }
        if let Some(raw) = options.raw_distance {
            config.set_raw_distance(raw);
        }
        if let Some(candidates) = options.candidates {
            config.set_candidates(candidates)?;
        }
        if let Some(fanout) = options.fanout {
            config.set_fanout(fanout)?;
        }
        if let Some(leaf_capacity) = options.leaf_capacity {
            config.set_leaf_capacity(leaf_capacity)?;
        }
        if let Some(memory) = options.memory {
            let forget = if options.forgets_at_random { Forget::Random } else { Forget::Oldest };
            config.set_forgetting(memory, forget)?;
        }
        Ok(Generator::new(&config)?)
    }

    pub fn in_unit_cube(self, dimension: usize, seed: u64) -> Result<Generator> {
        self.generator(std::iter::repeat_n(Axis::real("", 0.0, 1.0)?, dimension), seed)
    }
}

impl FromStr for Variant {
    type Err = Error;

    fn from_str(text: &str) -> Result<Self> {
        let mut words = text.split('+').map(str::trim);
        let strategy = words.next().unwrap_or_default().parse()?;
        let mut options = StrategyOptions::default();
        for word in words {
            let number = |value: &str| {
                value.parse().map(Some).with_context(|| format!("`{word}` needs a whole number"))
            };
            match word.split_once('=').ok_or(word) {
                Err("wrap") => options.wrap_around = true,
                Err("no-probes") => options.no_probes = true,
                Err("raw") => options.raw_distance = Some(true),
                Err("normalised" | "normalized") => options.raw_distance = Some(false),
                Ok(("candidates", value)) => options.candidates = number(value)?,
                Ok(("fanout", value)) => options.fanout = number(value)?,
                Ok(("leaf-capacity", value)) => options.leaf_capacity = number(value)?,
                Ok((name @ ("keep-last" | "keep-random"), value)) => {
                    options.memory = number(value)?;
                    options.forgets_at_random = name == "keep-random";
                }
                _ => bail!("`{word}` is not an option of a strategy; they are {OPTIONS}"),
            }
        }
        Ok(Self { strategy, options })
    }
}

impl fmt::Display for Variant {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let options = self.options;
        write!(f, "{}", self.strategy)?;
        for (name, is_on) in [
            ("wrap", options.wrap_around),
            ("no-probes", options.no_probes),
            ("raw", options.raw_distance == Some(true)),
            ("normalised", options.raw_distance == Some(false)),
        ] {
            if is_on {
                write!(f, "+{name}")?;
            }
        }
        for (name, value) in [
            ("candidates", options.candidates),
            ("fanout", options.fanout),
            ("leaf-capacity", options.leaf_capacity),
            (if options.forgets_at_random { "keep-random" } else { "keep-last" }, options.memory),
        ] {
            if let Some(value) = value {
                write!(f, "+{name}={value}")?;
            }
        }
        Ok(())
    }
}

impl PartialOrd for Variant {
    fn partial_cmp(&self, other: &Self) -> Option<Ordering> {
        (self.strategy as u32, self.options).partial_cmp(&(other.strategy as u32, other.options))
    }
}

impl From<Variant> for String {
    fn from(variant: Variant) -> Self {
        variant.to_string()
    }
}

impl TryFrom<String> for Variant {
    type Error = Error;

    fn try_from(text: String) -> Result<Self> {
        text.parse()
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_variant_has_one_spelling() {
        let variant: Variant = "VPP+fanout=4 + wrap+normalized".parse().unwrap();
        assert_eq!(variant.to_string(), "vpp+wrap+normalised+fanout=4");
        assert!(variant.to_string().parse::<Variant>().unwrap() == variant);
    }

    #[test]
    fn each_option_reaches_the_library() {
        let tests = |variant: &str| {
            let axes = [1.0, 100.0].map(|high| Axis::real("", 0.0, high).unwrap());
            let mut tests = vec![0.0; 2000];
            let variant: Variant = variant.parse().unwrap();
            variant.generator(axes, 1).unwrap().fill(&mut tests).unwrap();
            tests
        };
        for option in ["wrap", "raw", "candidates=3", "fanout=2", "leaf-capacity=20"] {
            assert!(tests(&format!("vpp+{option}")) != tests("vpp"), "{option}");
        }
        assert!(tests("spread+no-probes") != tests("spread"));
        let ways =
            ["", "+keep-last=20", "+keep-random=20"].map(|way| tests(&format!("forgetting{way}")));
        assert!(ways[0] != ways[1] && ways[1] != ways[2]);
    }
}
