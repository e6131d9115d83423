//! The side branches that the paper's search enters, for several candidates at once.
//!
//! The candidates share one queue, so that no step has to wait for the one before it. With a
//! narrow or a wide kernel, eight steps are taken together.

use super::{
    Table,
    arena::Arena,
    descent::Descents,
    junction::{Junction, Queries, Tags},
    layout::{Child, Storage},
    prefetch::Prefetcher,
    table::Members,
};
use crate::{
    Result, memory,
    metric::{Distance, LANES, Lanes, Words},
};

/// Room for the searches of several candidates in a small tree.
const SPARE_VISITS: usize = 256;
/// So many side branches are listed without a test, which would be mispredicted. Few have more.
const USUAL_SIDES: usize = 3;
/// The lists grow by this many tests' worth at a time.
const FIT_AHEAD: usize = 256;

/// Nodes or leaves, each with the candidate whose search enters it.
///
/// The list is longer than one search can fill it, so that an entry can be written first and counted
/// afterwards, without a branch.
#[derive(Default)]
struct Visits {
    children: Vec<u32>,
    candidates: Vec<u32>,
}

#[derive(Default)]
pub(super) struct Frontier {
    nodes: Visits,
    leaves: Visits,
    leaf_count: usize,
    /// The tests of a tree that the lists are long enough for.
    fitted: usize,
}

impl Frontier {
    fn each_list(&mut self, arena: &Arena, tests: usize) -> [(&mut Vec<u32>, usize); 4] {
        let (nodes, leaves) = arena.worst_case(tests);
        [
            (&mut self.nodes.children, nodes + SPARE_VISITS),
            (&mut self.nodes.candidates, nodes + SPARE_VISITS),
            (&mut self.leaves.children, leaves + SPARE_VISITS),
            (&mut self.leaves.candidates, leaves + SPARE_VISITS),
        ]
    }

    pub fn reserve(&mut self, arena: &Arena, tests: usize) -> Result<()> {
        self.each_list(arena, tests + FIT_AHEAD)
            .into_iter()
            .try_for_each(|(list, len)| memory::reserve(list, len))
    }

    /// Keeps the lists long enough for a tree of `tests`.
    pub fn fit(&mut self, arena: &Arena, tests: usize) {
        if tests > self.fitted {
            self.fitted = tests + FIT_AHEAD;
            let lists = self.each_list(arena, self.fitted);
            lists.into_iter().for_each(|(list, len)| list.resize(len, 0));
        }
    }

    pub fn clear(&mut self) {
        self.leaf_count = 0;
    }

    /// The leaves found since the last `clear`, and their candidates.
    #[inline(always)]
    pub fn leaves(&self) -> (&[u32], &[u32]) {
        (&self.leaves.children[..self.leaf_count], &self.leaves.candidates[..self.leaf_count])
    }

    /// Finds the side leaves of the `chosen` candidates, or returns `None` for lack of room. After
    /// a `clear` there is always room for one candidate.
    #[inline(always)]
    pub fn explore<D: Distance>(
        &mut self,
        distance: D,
        tree: Storage<'_>,
        batch: &Table,
        descents: &Descents,
        tags: &mut Tags,
        chosen: &[u32],
    ) -> Option<()> {
        let mut walk = Walk {
            tree,
            batch,
            tags,
            nodes: List::new(&mut self.nodes, 0),
            leaves: List::new(&mut self.leaves, self.leaf_count),
        };
        for &candidate in chosen {
            let Some(mut sides) = descents.sides(candidate as usize) else {
                walk.nodes.push_if(true, tree.root(), candidate)?;
                continue;
            };
            for _ in 0..USUAL_SIDES {
                let (found, side) = sides.take();
                walk.nodes.push_if(found, side, candidate)?;
            }
            while let (true, side) = sides.take() {
                walk.nodes.push_if(true, side, candidate)?;
            }
            if D::IN_LANES {
                // The descent may have read only the first vector of the candidate's own leaf.
                let own = Child(descents.leaves()[candidate as usize]);
                walk.leaves.push_if(tree.leaf(own).len > LANES, own, candidate)?;
            }
        }
        walk.move_leaves_over(distance.lanes())?;
        let (mut visited, prefetcher) = (0, Prefetcher::new(distance, tree));
        loop {
            if prefetcher.is_urgent() {
                for &node in walk.nodes.take_news() {
                    prefetcher.node(Child(node));
                }
                for &leaf in walk.leaves.take_news() {
                    prefetcher.leaf(Child(leaf));
                }
            }
            if visited == walk.nodes.len {
                break;
            }
            let end = walk.nodes.len.min(visited + LANES);
            if const { D::IN_LANES } && (end - visited > 1 || tree.sketches.is_some()) {
                walk.visit_together(distance, visited)?;
            } else {
                for at in visited..end {
                    walk.visit(distance, at)?;
                }
            }
            visited = end;
        }
        self.leaf_count = walk.leaves.len;
        Some(())
    }
}

/// [`Visits`] during one search.
struct List<'a> {
    children: &'a mut [u32],
    candidates: &'a mut [u32],
    len: usize,
    /// How many entries `take_news` has given.
    known: usize,
}

impl<'a> List<'a> {
    #[inline(always)]
    fn new(visits: &'a mut Visits, len: usize) -> Self {
        let candidates = &mut visits.candidates[..visits.children.len()];
        Self { children: &mut visits.children, candidates, len, known: len }
    }

    /// The children that have been added since the last call.
    #[inline(always)]
    fn take_news(&mut self) -> &[u32] {
        &self.children[std::mem::replace(&mut self.known, self.len)..self.len]
    }

    #[inline(always)]
    fn push_if(&mut self, wanted: bool, child: Child, candidate: u32) -> Option<()> {
        *self.children.get_mut(self.len)? = child.0;
        self.candidates[self.len] = candidate;
        self.len += usize::from(wanted);
        Some(())
    }

    /// Eight entries. Those past the end have the first candidate at the root, and so can be read.
    #[inline(always)]
    fn eight_from(&mut self, first: usize, root: Child) -> Option<(&Words, &Words)> {
        *self.children.get_mut(self.len..)?.first_chunk_mut()? = [root.0; LANES];
        *self.candidates.get_mut(self.len..)?.first_chunk_mut()? = [0; LANES];
        Some((self.children[first..].first_chunk()?, self.candidates[first..].first_chunk()?))
    }

    /// Adds the lanes that `wanted` has a bit for.
    #[inline(always)]
    fn extend(
        &mut self,
        lanes: impl Lanes,
        wanted: u32,
        children: Words,
        candidates: Words,
    ) -> Option<()> {
        *self.children.get_mut(self.len..)?.first_chunk_mut()? =
            lanes.compress(children, wanted as u8);
        *self.candidates.get_mut(self.len..)?.first_chunk_mut()? =
            lanes.compress(candidates, wanted as u8);
        self.len += wanted.count_ones() as usize;
        Some(())
    }
}

struct Walk<'a> {
    tree: Storage<'a>,
    batch: &'a Table,
    tags: &'a mut Tags,
    nodes: List<'a>,
    leaves: List<'a>,
}

impl Walk<'_> {
    /// Moves the leaves among the queued nodes to their own list.
    #[inline(always)]
    fn move_leaves_over(&mut self, lanes: impl Lanes) -> Option<()> {
        let len = std::mem::take(&mut self.nodes.len);
        for first in (0..len).step_by(LANES) {
            let (children, candidates) = (
                *self.nodes.children[first..].first_chunk()?,
                *self.nodes.candidates[first..].first_chunk()?,
            );
            self.enter(lanes, (1 << (len - first).min(LANES)) - 1, children, candidates)?;
        }
        Some(())
    }

    #[inline(always)]
    fn enter_if(&mut self, wanted: bool, child: Child, candidate: u32) -> Option<()> {
        self.nodes.push_if(wanted & !child.is_leaf(), child, candidate)?;
        self.leaves.push_if(wanted & child.is_leaf(), child, candidate)
    }

    /// Lists the children that the search enters from the node queued `at`.
    #[inline(always)]
    fn visit(&mut self, distance: impl Distance, at: usize) -> Option<()> {
        let (layout, candidate) = (self.tree.layout, self.nodes.candidates[at]);
        let node = self.tree.node(Child(self.nodes.children[at]));
        let query = &self.batch.words()[candidate as usize * layout.width()..][..layout.width()];
        let score = node.score(distance, query);
        let home = node.home(score, query);
        for child in 0..layout.shape.fanout {
            let wanted = (child == home) | node.reaches(child, score);
            self.enter_if(wanted, node.child(child), candidate)?;
        }
        Some(())
    }

    /// Does the same for up to eight nodes from `first` on.
    #[inline(always)]
    fn visit_together<D: Distance>(&mut self, distance: D, first: usize) -> Option<()> {
        let (lanes, tree, batch) = (distance.lanes(), self.tree, self.batch);
        let in_use = (1 << (self.nodes.len - first).min(LANES)) - 1;
        let (nodes, numbers) = self.nodes.eight_from(first, tree.root())?;
        let gathered;
        let columns: &[Words] = if const { D::SHORT } {
            gathered = lanes.gather(
                Members::Any(numbers).rows(lanes, batch.words(), tree.layout.width()),
                distance.most_dims(),
            );
            &gathered
        } else {
            &[]
        };
        let queries = Queries { batch, members: Members::Any(numbers), columns };
        let (at, numbers) =
            (Junction::at(distance, tree, nodes, None, queries, self.tags), *numbers);
        self.enter(lanes, in_use, at.homes, numbers)?;
        self.enter(lanes, in_use & lanes.bits_of(at.has_side), at.sides, numbers)?;
        let has_second_side = in_use & lanes.bits_of(at.has_second_side);
        if has_second_side != 0 {
            self.enter(lanes, has_second_side, at.middles, numbers)?;
        }
        Some(())
    }

    #[inline(always)]
    fn enter(
        &mut self,
        lanes: impl Lanes,
        entered: u32,
        children: Words,
        candidates: Words,
    ) -> Option<()> {
        let leaves = lanes.bits_of(children);
        self.nodes.extend(lanes, entered & !leaves, children, candidates)?;
        self.leaves.extend(lanes, entered & leaves, children, candidates)
    }
}
