//! The strategy and the seed of a check that names neither, or only one.
//!
//! Releases 1.0 and 1.1 promised the same tests for a config and a seed, and that a report's seed
//! gives the same run again. So a seed that is chosen for `hunt` or `auto` carries a tag, which
//! tells it from those that programs have written down.

use crate::{Axis, Config, Result, Strategy, config::Shard, random::absorb_text};

/// The top 24 bits. A seed stays below 2^63, since some languages have no larger integer.
const TAGS: [(Strategy, u64); 2] = [(Strategy::Hunt, 0x68_756E), (Strategy::Auto, 0x61_7574)];
const UNTAGGED_BITS: u32 = 40;

/// The strategy of a check that names none.
pub(super) fn strategy(config: &Config, seed: Option<u64>) -> Strategy {
    let predates_hunt =
        !config.parameters.has_draws() && config.axes().iter().all(Axis::was_in_first_release);
    match seed.map(strategy_in) {
        Some(Some(tagged)) => tagged,
        Some(None) if predates_hunt => Strategy::Spread,
        Some(None) => Strategy::Hunt,
        // A user who switched the probes off asked for an even sample.
        None if predates_hunt && config.generator.settings.probes == Some(false) => {
            Strategy::Spread
        }
        None => Strategy::Auto,
    }
}

/// The seed of a check that names none. A repeatable one takes it from its `name`.
pub(super) fn seed(strategy: Strategy, shard: Shard, name: Option<&str>) -> Result<u64> {
    let seed = name.map_or_else(|| shard.choose_seed(), |name| Ok(absorb_text(0, name)))?;
    Ok(match TAGS.into_iter().find(|&(tagged, _)| tagged == strategy) {
        Some((_, tag)) => tag << UNTAGGED_BITS | seed >> (64 - UNTAGGED_BITS),
        None if strategy_in(seed).is_some() => !seed,
        None => seed,
    })
}

fn strategy_in(seed: u64) -> Option<Strategy> {
    TAGS.into_iter().find(|&(_, tag)| seed >> UNTAGGED_BITS == tag).map(|(strategy, _)| strategy)
}
