//! Asking for nodes and leaves before they are read.

use super::{
    arena::Arena,
    layout::{Child, LINE_WORDS, Layout},
};
use crate::metric::{Distance, Lanes};

/// The CPU follows a longer row by itself.
const MAX_WORDS: usize = 8 * LINE_WORDS;
/// The nodes of a tree with more words than this are often out of the CPU's own caches.
const CACHED_WORDS: usize = 1 << 19;

#[derive(Clone, Copy)]
pub(super) struct Prefetcher<'a, D> {
    distance: D,
    layout: Layout,
    nodes: &'a [u32],
    leaves: &'a [u32],
}

impl<'a, D: Distance> Prefetcher<'a, D> {
    #[inline(always)]
    pub fn new(arena: &'a Arena, distance: D) -> Self {
        let layout = arena.layout.for_kernel(distance);
        Self { distance, layout, nodes: arena.node_words(), leaves: arena.leaf_words() }
    }

    /// Whether it pays to ask for everything as soon as it is known to be needed.
    #[inline(always)]
    pub fn is_urgent(self) -> bool {
        self.nodes.len() + self.leaves.len() > CACHED_WORDS
    }

    /// Given a leaf, it does nothing of note.
    #[inline(always)]
    pub fn node(self, node: Child) {
        let words = self.layout.node_words();
        let start = if node.is_leaf() { 0 } else { node.number() * words };
        for line in 0..words.min(MAX_WORDS) / LINE_WORDS {
            self.word(self.nodes, start + line * LINE_WORDS);
        }
    }

    #[inline(always)]
    pub fn leaf(self, leaf: Child) {
        let start = leaf.number() * self.layout.leaf_words();
        let words = self.layout.leaf_words().min(MAX_WORDS);
        for line in 0..words.div_ceil(LINE_WORDS) {
            self.word(self.leaves, start + line * LINE_WORDS);
        }
        // A leaf need not start where a line does.
        self.word(self.leaves, start + words - 1);
    }

    #[inline(always)]
    fn word(self, words: &[u32], at: usize) {
        self.distance.lanes().prefetch(words.as_ptr().wrapping_add(at));
    }
}
