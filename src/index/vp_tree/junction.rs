//! Eight candidates at eight nodes of a tree of the default shape: where each one goes from there.
//!
//! σ is half of one of a node's two gaps, so it is at most μ₂ − μ₁: besides its home, a search
//! enters no more than one child, unless its score lies on a boundary.

use super::{
    Table,
    layout::{Child, Storage, tag},
    table::Members,
};
use crate::{
    Result,
    metric::{Columns, Distance, Estimates, LANES, Lanes, Rows, Words},
};

#[derive(Clone, Copy)]
pub(super) struct Junction {
    pub scores: Words,
    /// The child that each candidate belongs to.
    pub homes: Words,
    /// Another child that it may enter, and the mask of where it does.
    pub sides: Words,
    pub has_side: Words,
    /// The middle child, and the mask of where it is a second side branch. That takes a tie.
    pub middles: Words,
    pub has_second_side: Words,
}

/// Eight candidates of a batch.
#[derive(Clone, Copy)]
pub(super) struct Queries<'a> {
    pub batch: &'a Table,
    pub members: Members<'a>,
    /// If they are short: their coordinates, axis by axis.
    pub columns: &'a [Words],
}

impl Junction {
    /// The words of eight nodes with short vantage points.
    #[inline(always)]
    pub fn gather(distance: impl Distance, tree: Storage<'_>, nodes: &Words) -> Columns {
        let len = tree.layout.vantage_at() + distance.most_dims();
        distance.lanes().gather(tree.node_rows(distance.lanes(), nodes), len)
    }

    /// `gathered` is what [`Junction::gather`] gives for `nodes`, if that is at hand.
    #[inline(always)]
    pub fn at<D: Distance>(
        distance: D,
        tree: Storage<'_>,
        nodes: &Words,
        gathered: Option<Columns>,
        queries: Queries<'_>,
        tags: &mut Tags,
    ) -> Self {
        let (lanes, layout) = (distance.lanes(), tree.layout);
        let (scores, words);
        if const { D::SKETCHED }
            && let Some(sketches) = tree.sketches
        {
            let estimates = sketches.estimate_nodes(distance, queries.members, nodes);
            words = lanes.gather(tree.node_rows(lanes, nodes), layout.vantage_at());
            scores = settle_doubts(distance, tree, nodes, &words, queries, estimates);
        } else if const { !D::SHORT } {
            let rows = queries.members.rows(lanes, queries.batch.words(), layout.width());
            let node_rows = tree.node_rows(lanes, nodes);
            scores = distance.between_rows(rows, node_rows.after(layout.vantage_at()));
            words = lanes.gather(node_rows, layout.vantage_at());
        } else {
            words = if let Some(words) = gathered {
                words
            } else {
                Self::gather(distance, tree, nodes)
            };
            scores = distance.between_columns(queries.columns, &words[layout.vantage_at()..]);
        }

        let [inner, outer, first, second, third, first_end, second_start, second_end, ..] = words;
        let (on_inner, on_outer) = (lanes.equal(scores, inner), lanes.equal(scores, outer));
        let (past_inner, past_outer) = (lanes.greater(scores, inner), lanes.greater(scores, outer));
        let (none, past_second_start) = ([0; LANES], lanes.greater(scores, second_start));
        if lanes.bits_of(lanes.or(on_inner, on_outer)) == 0 {
            let side_end = lanes.select(past_outer, second_end, first_end);
            return Self {
                scores,
                homes: lanes.select(past_outer, third, lanes.select(past_inner, second, first)),
                sides: lanes.select(past_outer, second, lanes.select(past_inner, first, second)),
                has_side: lanes.select(lanes.greater(scores, side_end), none, past_second_start),
                middles: none,
                has_second_side: none,
            };
        }

        std::hint::cold_path();
        let tags = queries.members.rows(lanes, tags.of(queries.batch, layout.dims).words(), 1);
        let (nodes, tags_at) = (tree.node_rows(lanes, nodes), layout.tag_at(0));
        // On five to ten options most steps have a tie. The other kernels share one copy.
        let Self { homes, sides, has_side, middles, has_second_side, .. } =
            if const { D::NARROW && !D::SHORT } {
                Self::at_tie(lanes, nodes, tags_at, scores, tags)
            } else {
                Self::at_tie_shared(lanes, nodes, tags_at, scores, tags)
            };
        Self { scores, homes, sides, has_side, middles, has_second_side }
    }

    #[inline(always)]
    fn at_tie_shared(
        lanes: impl Lanes,
        nodes: Rows<'_>,
        tags_at: usize,
        scores: Words,
        tags: Rows<'_>,
    ) -> Self {
        lanes.run(
            #[inline(always)]
            move || Self::at_tie(lanes, nodes, tags_at, scores, tags),
        )
    }

    /// Some score lies on a boundary. The nodes have their tags from word `tags_at` on.
    #[inline(always)]
    fn at_tie(
        lanes: impl Lanes,
        nodes: Rows<'_>,
        tags_at: usize,
        scores: Words,
        tags: Rows<'_>,
    ) -> Self {
        let [inner, outer, first, second, third, first_end, second_start, second_end, ..] =
            lanes.gather(nodes, LANES);
        let [_, _, inner_tags, outer_tags, ..] = lanes.gather(nodes.after(tags_at - 2), 4);
        let [tags, ..] = lanes.gather(tags, 1);
        let (on_inner, on_outer) = (lanes.equal(scores, inner), lanes.equal(scores, outer));
        let (past_inner, past_outer) = (lanes.greater(scores, inner), lanes.greater(scores, outer));
        let (none, past_second_start) = ([0; LANES], lanes.greater(scores, second_start));
        let past_inner = lanes.or(past_inner, lanes.and(on_inner, lanes.above(tags, inner_tags)));
        let past_outer = lanes.or(past_outer, lanes.and(on_outer, lanes.above(tags, outer_tags)));
        let to_first = lanes.select(lanes.greater(scores, first_end), none, past_inner);
        let near_second = lanes.select(lanes.greater(scores, second_end), none, past_second_start);
        let to_second = lanes.select(lanes.select(past_outer, none, past_inner), none, near_second);
        Self {
            scores,
            homes: lanes.select(past_outer, third, lanes.select(past_inner, second, first)),
            sides: lanes.select(to_first, first, second),
            has_side: lanes.or(to_first, to_second),
            middles: second,
            has_second_side: lanes.and(to_first, to_second),
        }
    }
}

/// Numbers that compare with the nodes' boundaries and reaches just as the scores do: the upper
/// estimate where all between the two estimates would, and otherwise the score.
#[inline(always)]
fn settle_doubts(
    distance: impl Distance,
    tree: Storage<'_>,
    nodes: &Words,
    words: &Columns,
    queries: Queries<'_>,
    Estimates { low, high }: Estimates,
) -> Words {
    let (lanes, mut sure) = (distance.lanes(), [u32::MAX; LANES]);
    let [inner, outer, _, _, _, first_end, second_start, second_end, ..] = *words;
    for limit in [inner, outer, first_end, second_start, second_end] {
        sure = lanes.and(sure, lanes.or(lanes.greater(low, limit), lanes.greater(limit, high)));
    }
    let (mut doubts, mut scores) = (!(lanes.bits_of(sure) as u8), high);
    while doubts != 0 {
        let lane = doubts.trailing_zeros() as usize % LANES;
        let query = queries.batch.row(queries.members.number(lane));
        scores[lane] = tree.node(Child(nodes[lane])).score(distance, query).to_bits();
        doubts &= doubts - 1;
    }
    scores
}

/// The tags of a batch's candidates. Among reals a tie is rare, so they wait for the first.
pub(super) struct Tags(Table);

impl Tags {
    pub fn new(candidates: usize) -> Result<Self> {
        let mut tags = Table::new(1);
        tags.reserve(candidates).map(|()| Self(tags))
    }

    pub fn clear(&mut self) {
        self.0.clear();
    }

    #[inline(always)]
    fn of(&mut self, batch: &Table, dims: usize) -> &Table {
        if self.0.len() == 0 {
            self.compute(batch, dims);
        }
        &self.0
    }

    #[cold]
    fn compute(&mut self, batch: &Table, dims: usize) {
        for (candidate, slot) in self.0.write(0..batch.len()).iter_mut().enumerate() {
            *slot = tag(&batch.row(candidate)[..dims]);
        }
    }
}
