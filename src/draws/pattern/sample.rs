//! A random text that matches, with the characters and the sizes of the test's profile.

use super::tree::{Node, Tree};
use crate::{
    Result,
    draws::{
        sampler::Sampler,
        sizes::ElementCost,
        symbols::{Alphabet, Symbols},
    },
    memory,
};

/// Nested repetitions multiply, so after so many steps each has only its least count.
const MAX_STEPS: usize = 5000;

pub(super) fn text(
    tree: &Tree,
    sampler: &mut Sampler,
    room: f64,
    text: &mut Vec<char>,
) -> Result<()> {
    let symbols = Symbols::new(Alphabet::Unicode, sampler);
    Walk { tree, sampler, symbols, text, steps_left: MAX_STEPS }.add(&tree.root, room, false)
}

struct Walk<'a> {
    tree: &'a Tree,
    sampler: &'a mut Sampler,
    symbols: Symbols,
    text: &'a mut Vec<char>,
    steps_left: usize,
}

impl Walk<'_> {
    fn add(&mut self, node: &Node, room: f64, is_repeated: bool) -> Result<()> {
        self.steps_left = self.steps_left.saturating_sub(1);
        match node {
            Node::One(class) => {
                let class = &self.tree.classes[*class];
                let mut usual = (0..3).filter_map(|_| char::from_u32(self.symbols.next(false)));
                let c = class.single().or_else(|| usual.find(|&c| class.contains(c)));
                memory::push(self.text, c.unwrap_or_else(|| class.any(&mut self.sampler.random)))
            }
            Node::All(parts) => parts.iter().try_for_each(|part| self.add(part, room, is_repeated)),
            Node::Any(parts) => {
                let chosen = self.sampler.choice(parts.len() as u64, parts.len());
                self.add(&parts[chosen], room, is_repeated)
            }
            &Node::Repeat { min, max, ref part } => {
                let count = self.count(min, max.unwrap_or(usize::MAX), room, is_repeated);
                let (room, is_repeated) =
                    ((room / count.max(1) as f64).max(4.0), is_repeated || count > 1);
                for done in 0..count {
                    if done >= min && self.steps_left == 0 {
                        break;
                    }
                    self.add(part, room, is_repeated)?;
                }
                Ok(())
            }
        }
    }

    fn count(&mut self, min: usize, max: usize, room: f64, is_repeated: bool) -> usize {
        if max - min <= 4 {
            return min + self.sampler.random.below(max - min + 1);
        }
        let large = (!is_repeated)
            .then(|| self.sampler.large_size(min, max, ElementCost::CHARACTER))
            .flatten();
        self.steps_left += large.unwrap_or(0);
        large.unwrap_or_else(|| self.sampler.size(min, max, room, is_repeated))
    }
}
