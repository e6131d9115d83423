//! Eight candidates at eight nodes of a tree of the default shape: where each one goes from there.
//!
//! σ is half of one of a node's two gaps, so it is at most μ₂ − μ₁: besides its home, a search
//! enters no more than one child.

use super::layout::Layout;
use crate::metric::{Columns, Distance, LANES, Lanes, Words};

/// The score in a lane that is not in use. It lies on no boundary and reaches no side branch.
pub(super) const INFINITE: u32 = f32::INFINITY.to_bits();

#[derive(Clone, Copy)]
pub(super) struct Junction {
    pub scores: Words,
    /// The child that each candidate belongs to.
    pub homes: Words,
    /// The other child that it may enter, and the mask of where it does.
    pub sides: Words,
    pub has_side: Words,
    /// The mask of where the score lies on a boundary. Only the tags can decide there, and the
    /// children above may be wrong.
    pub ties: Words,
}

impl Junction {
    /// The words of eight nodes that a junction needs.
    #[inline(always)]
    pub fn gather(lanes: impl Lanes, layout: Layout, nodes: &[u32], places: Words) -> Columns {
        lanes.gather(nodes, layout.node_words(), places, layout.vantage_at() + layout.dims)
    }

    /// `queries` are stored axis by axis. A lane whose place has its top bit set is not in use.
    #[inline(always)]
    pub fn at(
        places: Words,
        words: Columns,
        queries: &[Words],
        layout: Layout,
        distance: impl Distance,
    ) -> Self {
        let lanes = distance.lanes();
        let [inner, outer, first, second, third, first_end, second_start, second_end, ..] = words;
        let scores = distance.across(queries, &words[layout.vantage_at()..]);
        let scores = lanes.select(places, [INFINITE; LANES], scores);

        let (past_inner, past_outer) = (lanes.greater(scores, inner), lanes.greater(scores, outer));
        let side_end = lanes.select(past_outer, second_end, first_end);
        Self {
            scores,
            homes: lanes.select(past_outer, third, lanes.select(past_inner, second, first)),
            sides: lanes.select(past_outer, second, lanes.select(past_inner, first, second)),
            has_side: lanes.select(
                lanes.greater(scores, side_end),
                [0; LANES],
                lanes.greater(scores, second_start),
            ),
            ties: lanes.or(lanes.equal(scores, inner), lanes.equal(scores, outer)),
        }
    }
}
