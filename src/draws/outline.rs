//! The tree that a row of tokens forms.

use std::ops::Range;

use super::{Tag, Token};
use crate::{Result, memory};

/// A *node* is a value, or a span with all that is in it. Every span must be closed.
#[derive(Default)]
pub(crate) struct Outline {
    /// For each token, the end of the node that it starts.
    ends: Vec<u32>,
}

impl Outline {
    pub fn of(tokens: &[Token]) -> Result<Self> {
        let mut outline = Self::default();
        outline.extend(tokens).map(|()| outline)
    }

    pub fn clear(&mut self) {
        self.ends.clear();
    }

    /// Takes in the nodes that have been added to `tokens`.
    pub fn extend(&mut self, tokens: &[Token]) -> Result<()> {
        memory::reserve(&mut self.ends, tokens.len().next_power_of_two())?;
        // While a span is open, its entry leads to the span around it.
        let mut innermost = u32::MAX;
        for (token, place) in tokens.iter().zip(0..).skip(self.ends.len()) {
            if token.tag.opens() {
                self.ends.push(std::mem::replace(&mut innermost, place));
                continue;
            }
            self.ends.push(place + 1);
            if token.tag == Tag::Close {
                innermost = std::mem::replace(&mut self.ends[innermost as usize], place + 1);
            }
        }
        Ok(())
    }

    #[inline]
    pub fn node(&self, start: usize) -> Range<usize> {
        start..self.ends[start] as usize
    }

    /// What lies between the ends of a span.
    #[inline]
    pub fn inside(&self, span: usize) -> Range<usize> {
        span + 1..self.ends[span] as usize - 1
    }

    /// The nodes that fill `tokens`.
    pub fn nodes(&self, mut tokens: Range<usize>) -> impl Iterator<Item = Range<usize>> + Clone {
        std::iter::from_fn(move || {
            let node = (!tokens.is_empty()).then(|| self.node(tokens.start))?;
            tokens.start = node.end;
            Some(node)
        })
    }

    /// How many nodes fill `tokens`.
    pub fn count(&self, tokens: Range<usize>) -> usize {
        self.nodes(tokens).count()
    }

    pub fn children(&self, span: usize) -> Result<Vec<Range<usize>>> {
        let mut children = Vec::new();
        for child in self.nodes(self.inside(span)) {
            memory::push(&mut children, child)?;
        }
        Ok(children)
    }
}
