//! The characters that may stand in one place of a text.

use std::ops::RangeInclusive;

use crate::{
    draws::{character_token, characters::character_of_rank},
    random::SplitMix,
};

/// Its ranges are in order, and there is at least one.
#[derive(PartialEq)]
pub(super) struct Class(pub Vec<RangeInclusive<char>>);

impl Class {
    pub fn contains(&self, c: char) -> bool {
        self.first_from(c) == Some(c)
    }

    fn first_from(&self, c: char) -> Option<char> {
        let range = self.0.get(self.0.partition_point(|range| *range.end() < c))?;
        Some(c.max(*range.start()))
    }

    pub fn single(&self) -> Option<char> {
        matches!(&self.0[..], [range] if range.start() == range.end()).then(|| *self.0[0].start())
    }

    /// The simplest member that is no simpler than `c`, or else the simplest of all. So the members
    /// keep their order under the shrinker's bisection.
    pub fn stand_in_for(&self, c: char) -> char {
        let from = |rank: u64| {
            let in_ascii = (rank..128).map(character_of_rank).find(|&c| self.contains(c));
            in_ascii.or_else(|| self.first_from(character_of_rank(rank.max(128))))
        };
        self.single()
            .or_else(|| from(character_token(c).bits))
            .or_else(|| from(0))
            .unwrap_or(*self.0[0].start())
    }

    /// Of any range, and often at an end of it.
    pub fn any(&self, random: &mut SplitMix) -> char {
        let ascii = self.0.partition_point(|range| range.start().is_ascii());
        let among = if ascii > 0 && random.chance(0.5) { ascii } else { self.0.len() };
        let range = &self.0[random.below(among)];
        let (first, last) = (*range.start(), *range.end());
        let last = if among == ascii && ascii < self.0.len() { last.min('\x7f') } else { last };
        let within = u32::from(first)
            + random.below((u32::from(last) - u32::from(first) + 1) as usize) as u32;
        if random.chance(0.25) {
            random.pick(&[first, last])
        } else {
            char::from_u32(within).unwrap_or(first)
        }
    }
}
