//! The straight way from the root to a leaf, for many candidates at once.
//!
//! All candidates take each step before any takes the next, so that their cache misses overlap.
//! With a specialised kernel, eight take it in the lanes of one vector, without a branch.

use std::{
    hint::{black_box, select_unpredictable},
    num::NonZero,
};

use bytemuck::{Zeroable, cast};

use super::{
    arena::Arena,
    junction::{INFINITE, Junction},
    layout::{Child, Layout, Link, ROOT},
};
use crate::{
    Result, memory,
    metric::{Distance, LANE_NUMBERS, LANES, Lanes, MAX_SPECIALISED, Words},
};

/// How many steps are remembered. A random tree of 2^32 tests is shallower.
const TRAIL_STEPS: usize = u32::BITS as usize;
const ALL_LANES: u32 = (1 << LANES) - 1;

/// Eight candidates.
#[derive(Clone, Copy, Zeroable)]
#[repr(align(32))]
struct Group {
    /// Their coordinates, axis by axis, for a specialised kernel.
    columns: [Words; MAX_SPECIALISED],
    /// The bits of their least scores from the vantage points passed.
    least: Words,
    /// One bit for each step taken, and for each at which the search also enters a side branch.
    taken: Words,
    forks: Words,
    /// The node that each step starts from.
    trail: [Words; TRAIL_STEPS],
}

pub(super) struct Descents {
    /// A copy of the candidates, with room to read a vector from the last.
    queries: Vec<u32>,
    groups: Vec<Group>,
    /// Where the candidates are. One that has reached its leaf stays there.
    places: Vec<Words>,
}

impl Descents {
    pub fn new(layout: Layout, candidates: usize) -> Result<Self> {
        let groups = candidates.div_ceil(LANES);
        Ok(Self {
            queries: memory::filled(0, candidates * layout.width() + LANES)?,
            groups: memory::filled(Group::zeroed(), groups)?,
            places: memory::filled([0; LANES], groups)?,
        })
    }

    /// Leaves every candidate at the root.
    pub fn reset(&mut self) {
        self.groups.iter_mut().for_each(|group| group.taken = [0; LANES]);
    }

    #[inline(always)]
    pub fn run<D: Distance>(&mut self, arena: &Arena, distance: D, candidates: &[u32]) {
        let (layout, lanes) = (arena.layout.for_kernel(distance), distance.lanes());
        let (nodes, root) = (arena.node_words(), arena.follow(ROOT));
        let (width, count) = (layout.width(), candidates.len() / layout.width());
        self.queries[..candidates.len()].copy_from_slice(candidates);
        let groups = &mut self.groups[..count.div_ceil(LANES)];
        let places = &mut self.places[..groups.len()];
        for number in 0..groups.len() {
            // Spare lanes count as having arrived.
            let in_use = lanes.first(count - number * LANES);
            places[number] = lanes.select(in_use, [root.0; LANES], [Child::leaf(0).0; LANES]);
            let group = &mut groups[number];
            (group.least, group.taken, group.forks) = ([INFINITE; LANES], [0; LANES], [0; LANES]);
            if D::SPECIALISED {
                let rows = &self.queries[number * LANES * width..];
                let columns = lanes.gather(rows, width, LANE_NUMBERS, layout.dims);
                group.columns[..layout.dims].copy_from_slice(&columns[..layout.dims]);
            }
        }

        for step in 0..TRAIL_STEPS {
            let mut arrived = ALL_LANES;
            for number in 0..groups.len() {
                let (group, places) = (&mut groups[number], &mut places[number]);
                if lanes.bits_of(*places) != ALL_LANES {
                    group.trail[step] = *places;
                    if !D::SPECIALISED {
                        group.step_singly(
                            step,
                            places,
                            arena,
                            distance,
                            &candidates[number * LANES * width..],
                        );
                    } else if !group.step_together(step, places, layout, nodes, distance) {
                        group.step_through_ties(
                            step,
                            places,
                            arena,
                            distance,
                            &candidates[number * LANES * width..],
                        );
                    }
                    arrived &= lanes.bits_of(*places);
                }
            }
            if arrived == ALL_LANES {
                return;
            }
        }
        self.go_on_without_a_trail(arena, distance, candidates);
    }

    #[cold]
    fn go_on_without_a_trail(
        &mut self,
        arena: &Arena,
        distance: impl Distance,
        candidates: &[u32],
    ) {
        let queries = candidates.chunks_exact(arena.layout.width());
        for (place, query) in self.places.as_flattened_mut().iter_mut().zip(queries) {
            while !Child(*place).is_leaf() {
                let node = arena.node(Child(*place));
                *place = node.child(node.home(node.score(distance, query), query)).0;
            }
        }
    }

    /// The candidates' rows, and some more words.
    #[inline(always)]
    pub fn queries(&self) -> &[u32] {
        &self.queries
    }

    /// Each candidate's leaf.
    #[inline(always)]
    pub fn leaves(&self) -> &[u32] {
        self.places.as_flattened()
    }

    /// The nodes at which a candidate passed a side branch, if all its steps are remembered.
    #[inline(always)]
    pub fn forks(&self, candidate: usize) -> Option<Forks<'_>> {
        let (group, lane) = (&self.groups[candidate / LANES], candidate % LANES);
        let remembered = group.taken[lane] != u32::MAX;
        remembered.then_some(Forks { group, lane, steps: group.forks[lane] })
    }

    /// The bits of the least score from a candidate to the vantage points that it passed.
    #[inline(always)]
    pub fn least_passed(&self, candidate: usize) -> u32 {
        self.groups[candidate / LANES].least[candidate % LANES]
    }

    /// The link to a candidate's leaf, or the root's if that leaf has been promoted since.
    #[inline]
    pub fn link(&self, arena: &Arena, candidate: usize) -> Link {
        let (group, lane) = (&self.groups[candidate / LANES], candidate % LANES);
        let Some(last) = group.taken[lane].checked_ilog2() else { return ROOT };
        let (parent, leaf) =
            (arena.node(Child(group.trail[last as usize][lane])), Child(self.leaves()[candidate]));
        (0..arena.layout.shape.fanout).fold(ROOT, |link, child| {
            select_unpredictable(parent.child(child) == leaf, parent.link(child), link)
        })
    }
}

pub(super) struct Forks<'a> {
    group: &'a Group,
    lane: usize,
    steps: u32,
}

impl Iterator for Forks<'_> {
    type Item = Child;

    #[inline(always)]
    fn next(&mut self) -> Option<Child> {
        let step = NonZero::new(self.steps)?.trailing_zeros() as usize;
        self.steps &= self.steps - 1;
        Some(Child(self.group.trail[step][self.lane]))
    }
}

impl Group {
    /// Takes a step in a tree of the default shape. If there is a tie, it does nothing and returns
    /// false.
    #[inline(always)]
    fn step_together(
        &mut self,
        step: usize,
        places: &mut Words,
        layout: Layout,
        nodes: &[u32],
        distance: impl Distance,
    ) -> bool {
        let lanes = distance.lanes();
        let junction = Junction::at(*places, &self.columns, layout, nodes, distance);
        if lanes.bits_of(junction.ties) != 0 {
            return false;
        }
        // The black box keeps this from becoming a masked store, which is very slow on AMD's CPUs.
        let moving = lanes.greater(*places, [u32::MAX; LANES]);
        *places = lanes.select(moving, junction.homes(lanes), black_box(*places));
        self.taken = lanes.or(self.taken, lanes.and(moving, [1 << step; LANES]));
        let (least, scores) = (lanes.load(cast(self.least)), lanes.load(cast(junction.scores)));
        self.least = lanes.to_bits(lanes.min(least, scores));
        self.forks = lanes.or(self.forks, lanes.and(junction.has_side(lanes), [1 << step; LANES]));
        true
    }

    /// Out of line, to leave the registers to the common case.
    #[cold]
    #[inline(never)]
    fn step_through_ties(
        &mut self,
        step: usize,
        places: &mut Words,
        arena: &Arena,
        distance: impl Distance,
        queries: &[u32],
    ) {
        self.step_singly(step, places, arena, distance, queries);
    }

    #[inline(always)]
    fn step_singly(
        &mut self,
        step: usize,
        places: &mut Words,
        arena: &Arena,
        distance: impl Distance,
        queries: &[u32],
    ) {
        let layout = arena.layout.for_kernel(distance);
        for (lane, query) in (0..LANES).zip(queries.chunks_exact(layout.width())) {
            if Child(places[lane]).is_leaf() {
                continue;
            }
            let node = layout.node(arena.node_words(), Child(places[lane]));
            let score = node.score(distance, query);
            let home = node.home(score, query);
            places[lane] = node.child(home).0;
            self.least[lane] = self.least[lane].min(score.to_bits());
            self.taken[lane] |= 1 << step;
            for side in 0..layout.shape.fanout - 1 {
                self.forks[lane] |= u32::from((side != home) & node.reaches(side, score)) << step;
            }
        }
    }
}
