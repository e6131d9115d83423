//! The straight way from the root to a leaf, for many candidates at once.
//!
//! All candidates take each step before any takes the next, so that their cache misses overlap.
//! With a specialised kernel, eight take it in the lanes of one vector, without a branch.

use std::hint::select_unpredictable;
use std::num::NonZero;

use bytemuck::{Zeroable, cast};

use super::{
    arena::Arena,
    junction::{INFINITE, Junction},
    layout::{Child, Link, ROOT},
    prefetch::Prefetcher,
};
use crate::{
    Result, memory,
    metric::{Distance, LANE_NUMBERS, LANES, Lanes, MAX_SPECIALISED, Words},
};

/// How many steps are remembered. A random tree of 2^32 tests is shallower.
const TRAIL_STEPS: usize = 31;
/// Among a candidate's forks, it says that they are not all remembered.
const FORGOTTEN: u32 = 1 << TRAIL_STEPS;
const TOP_STEPS: usize = 2;
/// The nodes this near the root are met so often that they stay in the cache.
const CACHED_STEPS: usize = 6;
const ALL_LANES: u32 = (1 << LANES) - 1;

/// Eight candidates.
#[derive(Clone, Copy, Zeroable)]
#[repr(C, align(32))]
struct Group {
    /// The bits of their least scores from the vantage points passed.
    least: Words,
    /// The last node that each has passed, or node 0.
    parents: Words,
    /// One bit for each step at which the search also enters a side branch, and that branch.
    forks: Words,
    /// Their coordinates, axis by axis, for a specialised kernel.
    columns: [Words; MAX_SPECIALISED],
    sides: [Words; TRAIL_STEPS],
}

pub(super) struct Descents {
    /// A copy of the candidates, with room to read a vector from the last.
    queries: Vec<u32>,
    groups: Vec<Group>,
    /// Where the candidates are. One that has reached its leaf stays there.
    places: Vec<Words>,
}

impl Descents {
    pub fn new(width: usize, candidates: usize) -> Result<Self> {
        let groups = candidates.div_ceil(LANES);
        Ok(Self {
            queries: memory::filled(0, candidates * width + LANES)?,
            groups: memory::filled(Group::zeroed(), groups)?,
            places: memory::filled([0; LANES], groups)?,
        })
    }

    /// Leaves every candidate at the root.
    pub fn reset(&mut self) {
        self.groups.iter_mut().for_each(|group| group.parents = [0; LANES]);
    }

    #[inline(always)]
    pub fn run<D: Distance>(&mut self, arena: &Arena, distance: D, candidates: &[u32]) {
        let (layout, lanes) = (arena.layout.for_kernel(distance), distance.lanes());
        let (width, count) = (layout.width(), candidates.len() / layout.width());
        self.queries[..candidates.len()].copy_from_slice(candidates);
        let groups = &mut self.groups[..count.div_ceil(LANES)];
        let places = &mut self.places[..groups.len()];
        let root = arena.follow(ROOT);
        for number in 0..groups.len() {
            // Spare lanes count as having arrived.
            let in_use = lanes.first(count - number * LANES);
            places[number] = lanes.select(in_use, [root.0; LANES], [Child::NOWHERE.0; LANES]);
            let group = &mut groups[number];
            (group.least, group.parents, group.forks) = ([INFINITE; LANES], [0; LANES], [0; LANES]);
            if D::SPECIALISED {
                let rows = &self.queries[number * LANES * width..];
                let columns = lanes.gather(rows, width, LANE_NUMBERS, layout.dims);
                group.columns[..layout.dims].copy_from_slice(&columns[..layout.dims]);
            }
        }

        let (nodes, prefetcher) = (arena.node_words(), Prefetcher::new(arena, distance));
        let from_the_top = D::SPECIALISED && !root.is_leaf();
        if from_the_top {
            take_top_steps(groups, places, arena, distance);
        }
        for step in if from_the_top { TOP_STEPS } else { 0 }..TRAIL_STEPS {
            let (mut arrived, ask_ahead) = (true, step >= CACHED_STEPS && prefetcher.is_urgent());
            for (number, (group, places)) in groups.iter_mut().zip(&mut *places).enumerate() {
                if lanes.bits_of(*places) == ALL_LANES {
                    continue;
                }
                arrived = false;
                if D::SPECIALISED {
                    let words = Junction::gather(lanes, layout, nodes, *places);
                    let junction = Junction::at(*places, words, &group.columns, layout, distance);
                    group.step_together(lanes, step, places, junction);
                } else {
                    let queries = candidates[number * LANES * width..].chunks_exact(width);
                    for (lane, query) in (0..LANES).zip(queries) {
                        group.step_singly(lane, step, &mut places[lane], arena, distance, query);
                    }
                }
                if ask_ahead {
                    for &place in &*places {
                        prefetcher.node(Child(place));
                    }
                }
            }
            if arrived {
                break;
            }
        }

        for number in 0..groups.len() {
            let tied = if D::SPECIALISED { lanes.bits_of(groups[number].forks) } else { 0 };
            let astray = tied | (ALL_LANES & !lanes.bits_of(places[number]));
            if astray != 0 {
                let queries = &candidates[number * LANES * width..];
                groups[number].start_over(astray, &mut places[number], arena, distance, queries);
            }
        }
    }

    /// The candidates' rows, and some more words.
    #[inline(always)]
    pub fn queries(&self) -> &[u32] {
        &self.queries
    }

    /// Each candidate's leaf. Whole vectors of them may be read.
    #[inline(always)]
    pub fn leaves(&self) -> &[u32] {
        self.places.as_flattened()
    }

    /// The side branches that a candidate passed, if all are remembered.
    #[inline(always)]
    pub fn sides(&self, candidate: usize) -> Option<Sides<'_>> {
        let (group, lane) = (&self.groups[candidate / LANES], candidate % LANES);
        let steps = group.forks[lane];
        (steps & FORGOTTEN == 0).then_some(Sides { group, lane, steps })
    }

    /// The bits of the least score from a candidate to the vantage points that it passed.
    #[inline(always)]
    pub fn least_passed(&self, candidate: usize) -> u32 {
        self.groups[candidate / LANES].least[candidate % LANES]
    }

    /// The link to a candidate's leaf, or the root's if that leaf has been promoted since.
    #[inline]
    pub fn link(&self, arena: &Arena, candidate: usize) -> Link {
        let parent = Child(self.groups[candidate / LANES].parents[candidate % LANES]);
        if parent == Child(0) {
            return ROOT;
        }
        let (parent, leaf) = (arena.node(parent), Child(self.leaves()[candidate]));
        (0..arena.layout.shape.fanout).fold(ROOT, |link, child| {
            select_unpredictable(parent.child(child) == leaf, parent.link(child), link)
        })
    }
}

/// The first steps meet only the root and its children, so one gather serves every group.
#[inline(always)]
fn take_top_steps(
    groups: &mut [Group],
    places: &mut [Words],
    arena: &Arena,
    distance: impl Distance,
) {
    let (layout, lanes) = (arena.layout.for_kernel(distance), distance.lanes());
    let (nodes, root) = (arena.node_words(), arena.follow(ROOT));
    let children = [0, 1, 2].map(|child| layout.node(nodes, root).child(child).0);
    let [first, second, third] = children;
    let top = Junction::gather(lanes, layout, nodes, [root.0, first, second, third, 0, 0, 0, 0]);
    for step in 0..TOP_STEPS {
        for (group, places) in groups.iter_mut().zip(&mut *places) {
            let (mut numbers, mut words) = ([0; LANES], top);
            for (number, child) in (1..).zip(children) {
                let here = lanes.equal(*places, [child; LANES]);
                numbers = lanes.or(numbers, lanes.and(here, [number; LANES]));
            }
            for word in 0..layout.vantage_at() + layout.dims {
                words[word] = lanes.pick(top[word], numbers);
            }
            let junction = Junction::at(*places, words, &group.columns, layout, distance);
            group.step_together(lanes, step, places, junction);
        }
    }
}

pub(super) struct Sides<'a> {
    group: &'a Group,
    lane: usize,
    steps: u32,
}

impl Iterator for Sides<'_> {
    type Item = Child;

    #[inline(always)]
    fn next(&mut self) -> Option<Child> {
        let step = NonZero::new(self.steps)?.trailing_zeros() as usize;
        self.steps &= self.steps - 1;
        Some(Child(self.group.sides[step][self.lane]))
    }
}

impl Group {
    /// A candidate that meets a tie may go the wrong way. It is marked, and starts over later.
    #[inline(always)]
    fn step_together(&mut self, lanes: impl Lanes, step: usize, places: &mut Words, at: Junction) {
        let before = *places;
        lanes.update(places, before, at.homes);
        lanes.update(&mut self.parents, before, before);
        self.sides[step] = at.sides;
        let (forked, tied) = ([1 << step; LANES], [FORGOTTEN; LANES]);
        let marks = lanes.or(lanes.and(at.has_side, forked), lanes.and(at.ties, tied));
        self.forks = lanes.or(self.forks, marks);
        let (least, scores) = (lanes.load(cast(self.least)), lanes.load(cast(at.scores)));
        self.least = lanes.to_bits(lanes.min(least, scores));
    }

    #[inline(always)]
    fn step_singly(
        &mut self,
        lane: usize,
        step: usize,
        place: &mut u32,
        arena: &Arena,
        distance: impl Distance,
        query: &[u32],
    ) {
        if Child(*place).is_leaf() {
            return;
        }
        let layout = arena.layout.for_kernel(distance);
        let node = layout.node(arena.node_words(), Child(*place));
        let score = node.score(distance, query);
        let home = node.home(score, query);
        (self.parents[lane], *place) = (*place, node.child(home).0);
        self.least[lane] = self.least[lane].min(score.to_bits());

        let (mut side, mut sides) = (0, 0);
        for child in 0..layout.shape.fanout {
            let entered = (child != home) & node.reaches(child, score);
            side = select_unpredictable(entered, child, side);
            sides += u32::from(entered);
        }
        match self.sides.get_mut(step) {
            Some(trail) if sides <= 1 => {
                trail[lane] = node.child(side).0;
                self.forks[lane] |= sides << step;
            }
            _ => self.forks[lane] |= FORGOTTEN,
        }
    }

    /// Takes the lanes that `astray` has a bit for all the way from the root, one by one.
    #[cold]
    #[inline(never)]
    fn start_over(
        &mut self,
        astray: u32,
        places: &mut Words,
        arena: &Arena,
        distance: impl Distance,
        queries: &[u32],
    ) {
        let lanes = (0..LANES).zip(queries.chunks_exact(arena.layout.width()));
        for (lane, query) in lanes.filter(|(lane, _)| astray >> lane & 1 == 1) {
            (places[lane], self.least[lane], self.forks[lane]) =
                (arena.follow(ROOT).0, INFINITE, 0);
            let mut step = 0;
            while !Child(places[lane]).is_leaf() {
                self.step_singly(lane, step, &mut places[lane], arena, distance, query);
                step += 1;
            }
        }
    }
}
