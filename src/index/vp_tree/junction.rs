//! Eight candidates at eight nodes of a tree of the default shape: where each one goes from there.

use super::layout::Layout;
use crate::metric::{Distance, LANES, Lanes, Words};

/// The score in a lane that is not in use. It lies on no boundary and reaches no side branch.
pub(super) const INFINITE: u32 = f32::INFINITY.to_bits();

/// All but the first two fields are masks.
pub(super) struct Junction {
    pub children: [Words; 3],
    pub scores: Words,
    /// Where the score is past the first and the second μ.
    pub past: [Words; 2],
    /// Where the score is past the end of the first child's reach, and either end of the second's.
    pub past_first_end: Words,
    pub past_second_start: Words,
    pub past_second_end: Words,
    /// Where the score lies on a boundary, so that only the tags can decide.
    pub ties: Words,
}

impl Junction {
    /// `queries` are stored axis by axis. A lane whose place has its top bit set is not in use.
    #[inline(always)]
    pub fn at(
        places: Words,
        queries: &[Words],
        layout: Layout,
        nodes: &[u32],
        distance: impl Distance,
    ) -> Self {
        let lanes = distance.lanes();
        let words =
            lanes.gather(nodes, layout.node_words(), places, layout.vantage_at() + layout.dims);
        let [inner, outer, first, second, third, first_end, second_start, second_end, vantage @ ..] =
            words;
        let scores = lanes.select(places, [INFINITE; LANES], distance.across(queries, &vantage));
        Self {
            children: [first, second, third],
            scores,
            past: [lanes.greater(scores, inner), lanes.greater(scores, outer)],
            past_first_end: lanes.greater(scores, first_end),
            past_second_start: lanes.greater(scores, second_start),
            past_second_end: lanes.greater(scores, second_end),
            ties: lanes.or(lanes.equal(scores, inner), lanes.equal(scores, outer)),
        }
    }

    /// The child that each candidate belongs to.
    #[inline(always)]
    pub fn homes(&self, lanes: impl Lanes) -> Words {
        let [first, second, third] = self.children;
        lanes.select(self.past[1], third, lanes.select(self.past[0], second, first))
    }

    /// The mask of where the search enters another child too.
    #[inline(always)]
    pub fn has_side(&self, lanes: impl Lanes) -> Words {
        let beyond = lanes.select(self.past[1], self.past_second_end, self.past_first_end);
        lanes.select(beyond, [0; LANES], self.past_second_start)
    }

    /// For each child, one bit for each lane that enters it. `sides_only` lanes leave out their home.
    #[inline(always)]
    pub fn entered(&self, lanes: impl Lanes, sides_only: u32) -> [u32; 3] {
        let (inner, outer) = (lanes.bits_of(self.past[0]), lanes.bits_of(self.past[1]));
        let second = lanes.bits_of(self.past_second_start) & !lanes.bits_of(self.past_second_end);
        [
            !lanes.bits_of(self.past_first_end) & (inner | !sides_only),
            second & (!inner | outer | !sides_only),
            outer & !sides_only,
        ]
    }
}
