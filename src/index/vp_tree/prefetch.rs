//! Asking for nodes and leaves before they are read.

use super::layout::{Child, Storage};
use crate::metric::{Distance, LINE_WORDS, Lanes, Words};

/// The CPU follows a longer row by itself.
const MAX_WORDS: usize = 8 * LINE_WORDS;
/// The nodes of a tree with more words than this are often out of the CPU's own caches.
const CACHED_WORDS: usize = 1 << 19;
/// How many leaves ahead of a scan to ask for a leaf, and for the rows that a wide one refers to.
const LEAVES_AHEAD: usize = 6;
const ROWS_AHEAD: usize = 2;

#[derive(Clone, Copy)]
pub(super) struct Prefetcher<'a, D> {
    distance: D,
    tree: Storage<'a>,
}

impl<'a, D: Distance> Prefetcher<'a, D> {
    #[inline(always)]
    pub fn new(distance: D, tree: Storage<'a>) -> Self {
        Self { distance, tree }
    }

    /// Whether it pays to ask for everything as soon as it is known to be needed.
    #[inline(always)]
    pub fn is_urgent(self) -> bool {
        self.tree.nodes.len() + self.tree.leaves.len() + self.tree.rows.len() > CACHED_WORDS
    }

    #[inline(always)]
    pub fn node(self, node: Child) {
        let words = self.tree.layout.node_words();
        let Some(sketches) = self.tree.sketches else {
            return self.lines(self.tree.nodes, node.0 as usize * words, words);
        };
        let width = self.distance.sketch_width();
        self.word(self.tree.nodes, node.0 as usize * words);
        self.lines(sketches.nodes, node.0 as usize * width, width);
    }

    /// The same for eight nodes.
    #[inline(always)]
    pub fn nodes(self, numbers: &Words) {
        let words = self.tree.layout.node_words();
        let Some(sketches) = self.tree.sketches else {
            return self.rows(self.tree.nodes, numbers, words);
        };
        for &number in numbers {
            self.word(self.tree.nodes, number as usize * words);
        }
        self.rows(sketches.nodes, numbers, self.distance.sketch_width());
    }

    #[inline(always)]
    pub fn leaf(self, leaf: Child) {
        let words = self.tree.layout.leaf_words();
        let start = leaf.number() * words;
        self.lines(self.tree.leaves, start, words);
        // A leaf need not start where a line does.
        self.word(self.tree.leaves, start + words.min(MAX_WORDS) - 1);
    }

    /// For a scan of `leaves` that has come to `at`.
    #[inline(always)]
    pub fn ahead_of_scan(self, leaves: &[u32], at: usize) {
        if let Some(&leaf) = leaves.get(at + LEAVES_AHEAD) {
            self.leaf(Child(leaf));
        }
        if D::WIDE
            && let Some(&leaf) = leaves.get(at + ROWS_AHEAD)
        {
            let (numbers, width) =
                (self.tree.leaf(Child(leaf)).row_numbers(0), self.tree.layout.width());
            match self.tree.sketches {
                Some(sketches) => self.rows(sketches.rows, numbers, self.distance.sketch_width()),
                None => self.rows(self.tree.rows, numbers, width),
            }
        }
    }

    #[inline(always)]
    fn rows(self, words: &[u32], numbers: &Words, width: usize) {
        let mut first = 0;
        while first < width.min(MAX_WORDS) {
            for &number in numbers {
                self.word(words, first + number as usize * width);
            }
            first += LINE_WORDS;
        }
    }

    #[inline(always)]
    fn lines(self, words: &[u32], start: usize, len: usize) {
        for line in 0..len.min(MAX_WORDS).div_ceil(LINE_WORDS) {
            self.word(words, start + line * LINE_WORDS);
        }
    }

    #[inline(always)]
    fn word(self, words: &[u32], at: usize) {
        self.distance.lanes().prefetch(words.as_ptr().wrapping_add(at));
    }
}
