//! Regular expressions, read for the texts that match the whole of them.
//!
//! A random text comes from the tree of the expression. An edited one is brought to the nearest that
//! matches, through its automaton, so the shrinker and the guides need to know nothing of patterns.

mod automaton;
mod class;
mod sample;
mod tree;

use automaton::Automaton;
use tree::Tree;

use super::sampler::Sampler;
use crate::{Error, Result};

pub(crate) struct Pattern {
    tree: Tree,
    automaton: Automaton,
}

impl Pattern {
    pub fn new(expression: &str) -> Result<Self> {
        let tree = Tree::parse(expression).map_err(|why| {
            let shown = &expression[..expression.floor_char_boundary(60)];
            let more = if shown.len() < expression.len() { "..." } else { "" };
            Error::new(why.kind(), format_args!("the pattern `{shown}{more}` {why}"))
        })?;
        Ok(Self { automaton: Automaton::of(&tree.root)?, tree })
    }

    pub(super) fn least_len(&self) -> usize {
        self.tree.least_len
    }

    /// Repetitions may add about `room` characters.
    pub(super) fn sample(
        &self,
        sampler: &mut Sampler,
        room: f64,
        text: &mut Vec<char>,
    ) -> Result<()> {
        sample::text(&self.tree, sampler, room, text)
    }

    /// It returns false if that is too long a search.
    pub(super) fn nearest_match(&self, given: &[char], text: &mut Vec<char>) -> Result<bool> {
        self.automaton.nearest_match(&self.tree.classes, given, text)
    }
}
