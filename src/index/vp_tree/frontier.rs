//! The side branches that the paper's search enters, for several candidates at once.
//!
//! The candidates share one queue, so that no step has to wait for the one before it. With a
//! specialised kernel, eight steps are taken together.

use super::{
    arena::Arena,
    descent::Descents,
    junction::Junction,
    layout::{Child, Layout, ROOT},
    prefetch::Prefetcher,
};
use crate::{
    Result, memory,
    metric::{Distance, LANES, Lanes, Words},
};

/// Room for the searches of several candidates in a small tree.
const SPARE_VISITS: usize = 256;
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

    /// The same as whole vectors, and the number of entries in use.
    #[inline(always)]
    pub fn leaves_in_vectors(&self) -> (&[Words], &[Words], usize) {
        (self.leaves.children.as_chunks().0, self.leaves.candidates.as_chunks().0, self.leaf_count)
    }

    /// Finds the side leaves of the `chosen` candidates, or returns `None` for lack of room. After
    /// a `clear` there is always room for one candidate.
    #[inline(always)]
    pub fn explore<D: Distance>(
        &mut self,
        arena: &Arena,
        distance: D,
        descents: &Descents,
        chosen: &[u32],
    ) -> Option<()> {
        let mut walk = Walk {
            layout: arena.layout.for_kernel(distance),
            words: arena.node_words(),
            queries: descents.queries(),
            nodes: List::new(&mut self.nodes, 0),
            leaves: List::new(&mut self.leaves, self.leaf_count),
        };
        for &candidate in chosen {
            if D::SPECIALISED {
                // The descent may have read only the first vector of the candidate's own leaf.
                let own = Child(descents.leaves()[candidate as usize]);
                let len = walk.layout.leaf(arena.leaf_words(), own).len;
                walk.leaves.push_if(len > LANES, own, candidate)?;
            }
            match descents.sides(candidate as usize) {
                Some(sides) => {
                    for side in sides {
                        walk.enter_if(true, side, candidate)?;
                    }
                }
                None => walk.enter_if(true, arena.follow(ROOT), candidate)?,
            }
        }
        let (mut visited, prefetcher) = (0, Prefetcher::new(arena, distance));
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
            if !(D::SPECIALISED && walk.visit_together(distance, visited)?) {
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
    layout: Layout,
    words: &'a [u32],
    queries: &'a [u32],
    nodes: List<'a>,
    leaves: List<'a>,
}

impl Walk<'_> {
    #[inline(always)]
    fn enter_if(&mut self, wanted: bool, child: Child, candidate: u32) -> Option<()> {
        self.nodes.push_if(wanted & !child.is_leaf(), child, candidate)?;
        self.leaves.push_if(wanted & child.is_leaf(), child, candidate)
    }

    /// Lists the children that the search enters from the node queued `at`.
    #[inline(always)]
    fn visit(&mut self, distance: impl Distance, at: usize) -> Option<()> {
        let (layout, candidate) = (self.layout, self.nodes.candidates[at]);
        let node = layout.node(self.words, Child(self.nodes.children[at]));
        let query = &self.queries[candidate as usize * layout.width()..][..layout.width()];
        let score = node.score(distance, query);
        let home = node.home(score, query);
        for child in 0..layout.shape.fanout {
            let wanted = (child == home) | node.reaches(child, score);
            self.enter_if(wanted, node.child(child), candidate)?;
        }
        Some(())
    }

    /// Does the same for up to eight nodes from `first` on. If there is a tie, it does nothing and
    /// returns false.
    #[inline(always)]
    fn visit_together(&mut self, distance: impl Distance, first: usize) -> Option<bool> {
        let (lanes, layout) = (distance.lanes(), self.layout);
        let in_use = lanes.first((self.nodes.len - first).min(LANES));
        let queued = *self.nodes.children[first..].first_chunk()?;
        let places = lanes.select(in_use, queued, [Child::NOWHERE.0; LANES]);
        let candidates: Words = *self.nodes.candidates[first..].first_chunk()?;
        let queries = lanes.gather(self.queries, layout.width(), candidates, layout.dims);
        let nodes = Junction::gather(lanes, layout, self.words, places);
        let junction = Junction::at(places, nodes, &queries, layout, distance);
        if lanes.bits_of(junction.ties) != 0 {
            return Some(false);
        }
        self.enter(lanes, in_use, junction.homes, candidates)?;
        self.enter(lanes, junction.has_side, junction.sides, candidates)?;
        Some(true)
    }

    #[inline(always)]
    fn enter(
        &mut self,
        lanes: impl Lanes,
        mask: Words,
        children: Words,
        candidates: Words,
    ) -> Option<()> {
        let (entered, leaves) = (lanes.bits_of(mask), lanes.bits_of(children));
        self.nodes.extend(lanes, entered & !leaves, children, candidates)?;
        self.leaves.extend(lanes, entered & leaves, children, candidates)
    }
}
