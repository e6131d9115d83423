//! The strategy and the seed of a check that names neither, or only one.
//!
//! Release 1.0 ran `spread`, and promised the same tests for a config and a seed. It also promised
//! that a report's seed gives the same run again. So a seed that is chosen for `hunt` carries a tag,
//! which tells it from those that programs have written down.

use crate::{Axis, Config, Result, Strategy, config::Shard, random::absorb_text};

/// The top 24 bits. The seed stays below 2^63, since some languages have no larger integer.
const TAG: u64 = 0x68_756E;
const UNTAGGED_BITS: u32 = 40;

/// The strategy of a check that names none.
pub(super) fn strategy(config: &Config, seed: Option<u64>) -> Strategy {
    let predates_hunt = !config.parameters.has_draws()
        && config.axes().iter().all(Axis::was_in_first_release)
        && seed.map_or(config.generator.settings.probes == Some(false), |seed| !is_tagged(seed));
    if predates_hunt { Strategy::Spread } else { Strategy::Hunt }
}

/// The seed of a check that names none. A repeatable one takes it from its `name`.
pub(super) fn seed(strategy: Strategy, shard: Shard, name: Option<&str>) -> Result<u64> {
    let seed = name.map_or_else(|| shard.choose_seed(), |name| Ok(absorb_text(0, name)))?;
    Ok(match strategy {
        Strategy::Hunt => TAG << UNTAGGED_BITS | seed >> (64 - UNTAGGED_BITS),
        _ if is_tagged(seed) => !seed,
        _ => seed,
    })
}

fn is_tagged(seed: u64) -> bool {
    seed >> UNTAGGED_BITS == TAG
}
