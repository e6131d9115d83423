//! Draws of a permutation or a subset. Either is a list of choices, none of them twice.

use super::{Drawer, Labels, Mode};
use crate::{
    Result,
    draws::{Tag, Token},
    error::bail,
    memory,
};

impl Drawer {
    /// The places of `min` to `max` of the values. They rise unless they `are_shuffled`, and live until
    /// the test ends. A test that is not valid has none.
    pub fn selection(
        &mut self,
        values: Labels<'_>,
        min: usize,
        max: usize,
        are_shuffled: bool,
    ) -> &[u64] {
        self.with_list(|drawer, places| {
            drawer.draw_selection(values, min..=max.min(values.count), are_shuffled, places)
        })
    }

    fn draw_selection(
        &mut self,
        values: Labels<'_>,
        sizes: std::ops::RangeInclusive<usize>,
        are_shuffled: bool,
        places: &mut Vec<u64>,
    ) -> Result<()> {
        let (min, max) = sizes.into_inner();
        if min > values.count {
            bail!(
                InvalidArgument,
                "the least size is {min}, but there are only {} values",
                values.count
            );
        }
        self.begin_collection(Tag::List, min, max);
        if !self.is_valid() {
            return Ok(());
        }
        // Those from `places.len()` on are still free.
        let mut free = memory::collect((0..values.count as u64).map(Ok))?;
        match (self.frame().script.is_some(), self.mode) {
            (false, Mode::Random { .. }) => {
                // The profile's sizes are mostly small, and a subset may as well be nearly all.
                let goal = self.frame().goal.clamp(min, max);
                let len = if self.sampler.random.chance(0.25) { max - (goal - min) } else { goal };
                let (random, is_nearly_sorted) =
                    (&mut self.sampler.random, are_shuffled && self.sampler.profile.reuse > 0.5);
                for place in (0..len).filter(|&place| !is_nearly_sorted || place % 7 == len % 7) {
                    free.swap(place, place + random.below(values.count - place));
                }
                memory::extend(places, &free[..len])?;
            }
            _ => self.read_selection(values, min, free, places)?,
        }
        if !are_shuffled {
            places.sort_unstable();
        }
        for &place in places.iter() {
            self.push(Token::bare(Tag::Item, 0));
            self.push_choice(values, place as usize);
            self.push(Token::CLOSE);
        }
        self.close_collection();
        self.publish();
        Ok(())
    }

    /// A place that comes again gives way to the first that is free, so an edit of one is a swap.
    fn read_selection(
        &mut self,
        values: Labels<'_>,
        min: usize,
        mut free: Vec<u64>,
        places: &mut Vec<u64>,
    ) -> Result<()> {
        const TAKEN: u64 = u64::MAX;
        while self.goes_on(|drawer| drawer.fuzzer_bytes().has_more()) {
            self.frame().count += 1;
            let node = self
                .next_scripted()
                .map(|node| node + usize::from(self.script[node].tag == Tag::Item));
            let wanted = match self.mode {
                Mode::Fuzzer => Some(self.fuzzer_bytes().below(values.count)),
                _ => node.and_then(|node| self.fit_choice(node, values)),
            };
            let place = wanted.map_or(TAKEN, |place| std::mem::replace(&mut free[place], TAKEN));
            if place == TAKEN && (node.is_some() || places.len() >= min) {
                self.misfit();
            }
            memory::push(places, place)?;
        }
        let mut free = free.into_iter().filter(|&place| place != TAKEN);
        for place in places {
            if *place == TAKEN {
                *place = free.next().unwrap_or(0);
            }
        }
        Ok(())
    }
}
