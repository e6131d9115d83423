//! The straight way from the root to a leaf, for many candidates at once.
//!
//! All candidates take each step before any takes the next, so that their cache misses overlap.
//! With a narrow or a wide kernel, eight take it in the lanes of one vector, without a branch.

use std::hint::select_unpredictable;

use bytemuck::must_cast;

use super::{
    Table,
    arena::Arena,
    junction::{Junction, Queries, Tags},
    layout::{Child, INFINITE, Link, ROOT, Storage},
    prefetch::Prefetcher,
    table::Members,
};
use crate::{
    Result, memory,
    metric::{Columns, Distance, LANES, Lanes, Metric, Words},
};

/// How many steps are remembered. A random tree of 2^32 tests is shallower.
const TRAIL_STEPS: usize = 31;
/// Among a candidate's forks, it says that they are not all remembered.
const FORGOTTEN: u32 = 1 << TRAIL_STEPS;
const TOP_STEPS: usize = 2;
/// The nodes this near the root are met so often that they stay in the cache.
const CACHED_STEPS: usize = 6;
/// So many groups take their steps in turn: enough to overlap, and few enough to stay in the cache.
const GROUPS_AT_ONCE: usize = 12;
const ALL_LANES: u32 = (1 << LANES) - 1;

/// Eight candidates.
#[derive(Clone, Copy)]
#[repr(C, align(32))]
struct Group {
    /// The bits of their least scores from the vantage points passed.
    least: Words,
    /// The node that each is at, or the parent of its leaf: node 0 for the root. A step from a leaf's
    /// parent comes to the same leaf again, so a lane that has arrived needs no mask.
    nodes: Words,
    /// One bit for each step at which the search also enters a side branch, and that branch.
    forks: Words,
    /// Their coordinates, axis by axis, if they are short.
    columns: [Words; LANES / 2],
    sides: [Words; TRAIL_STEPS],
}

pub(super) struct Descents {
    groups: Vec<Group>,
    /// Where the candidates are. One that has reached its leaf stays there.
    places: Vec<Words>,
}

impl Descents {
    pub fn new(candidates: usize) -> Result<Self> {
        let (mut groups, mut places) = (Vec::new(), Vec::new());
        memory::reserve(&mut groups, candidates.div_ceil(LANES))?;
        memory::reserve(&mut places, candidates.div_ceil(LANES))?;
        Ok(Self { groups, places })
    }

    /// Returns how many groups these candidates fill.
    fn fit(&mut self, candidates: usize) -> usize {
        let groups = candidates.div_ceil(LANES);
        if self.groups.len() < groups {
            self.groups.resize(groups, Group::EMPTY);
            self.places.resize(groups, [0; LANES]);
        }
        groups
    }

    /// Leaves every candidate at the root.
    pub fn reset(&mut self, candidates: usize) {
        self.fit(candidates);
        self.groups.iter_mut().for_each(|group| group.nodes = [0; LANES]);
    }

    #[inline(always)]
    pub fn run(
        &mut self,
        distance: impl Distance,
        metric: &Metric,
        tree: Storage<'_>,
        batch: &Table,
        tags: &mut Tags,
    ) {
        let count = self.fit(batch.len());
        let at_once = count.div_ceil((count / GROUPS_AT_ONCE).max(1)).max(1);
        let groups = self.groups[..count].chunks_mut(at_once);
        let mut first = 0;
        for (groups, places) in groups.zip(self.places.chunks_mut(at_once)) {
            let places = &mut places[..groups.len()];
            Lockstep { groups, places, first, tree, batch, tags }.run(distance, metric);
            first += at_once * LANES;
        }
    }

    /// Makes the next search for a candidate start from the root.
    pub fn forget_sides(&mut self, candidate: usize) {
        self.groups[candidate / LANES].forks[candidate % LANES] |= FORGOTTEN;
    }

    /// Each candidate's leaf. Spare lanes have leaves too.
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
        let parent = Child(self.groups[candidate / LANES].nodes[candidate % LANES]);
        if parent == Child(0) {
            return ROOT;
        }
        let (parent, leaf) = (arena.node(parent), Child(self.leaves()[candidate]));
        (0..arena.layout.shape.fanout).fold(ROOT, |link, child| {
            select_unpredictable(parent.child(child) == leaf, parent.link(child), link)
        })
    }
}

/// The groups that take their steps in turn.
struct Lockstep<'a> {
    groups: &'a mut [Group],
    places: &'a mut [Words],
    /// The number of their first candidate.
    first: usize,
    tree: Storage<'a>,
    batch: &'a Table,
    tags: &'a mut Tags,
}

impl Lockstep<'_> {
    #[inline(always)]
    fn run<D: Distance>(mut self, distance: D, metric: &Metric) {
        self.start(distance);
        let (tree, lanes) = (self.tree, distance.lanes());
        let prefetcher = Prefetcher::new(distance, tree);
        let from_the_top = D::SHORT && !tree.root().is_leaf();
        if const { D::SHORT } && from_the_top {
            self.take_top_steps(distance);
        }
        for step in if from_the_top { TOP_STEPS } else { 0 }..TRAIL_STEPS {
            let (mut arrived, ask_ahead) = (true, step >= CACHED_STEPS && prefetcher.is_urgent());
            for number in 0..self.groups.len() {
                if lanes.bits_of(self.places[number]) == ALL_LANES {
                    continue;
                }
                arrived = false;
                if const { D::IN_LANES } {
                    self.step_together(distance, number, step, None);
                } else {
                    self.step_singly(distance, number, step, false);
                }
                if ask_ahead {
                    prefetcher.nodes(&self.groups[number].nodes);
                }
            }
            if arrived {
                return;
            }
        }
        Lockstep { ..self }.finish_deep_descents(metric, D::IN_LANES);
    }

    #[inline(always)]
    fn start<D: Distance>(&mut self, distance: D) {
        let (layout, lanes, root) = (self.tree.layout, distance.lanes(), self.tree.root());
        for (number, (group, places)) in self.groups.iter_mut().zip(&mut *self.places).enumerate() {
            let first = self.first + number * LANES;
            (*places, group.nodes) =
                ([root.0; LANES], [if root.is_leaf() { 0 } else { root.0 }; LANES]);
            (group.least, group.forks) = ([INFINITE; LANES], [0; LANES]);
            if const { D::SHORT } {
                let (rows, dims) = (
                    Members::From(first).rows(lanes, self.batch.words(), layout.width()),
                    distance.most_dims(),
                );
                group.columns[..dims].copy_from_slice(&lanes.gather(rows, dims)[..dims]);
            }
        }
    }

    /// The first steps meet only the root and its children, so one gather serves every group.
    #[inline(always)]
    fn take_top_steps(&mut self, distance: impl Distance) {
        let (layout, lanes, root) = (self.tree.layout, distance.lanes(), self.tree.root());
        let mut nodes = [root.0; LANES];
        for child in 0..layout.shape.fanout {
            // In place of a leaf stands a node that no candidate is at.
            let node = self.tree.node(root).child(child);
            nodes[child + 1] = if node.is_leaf() { 0 } else { node.0 };
        }
        nodes.copy_within(..LANES / 2, LANES / 2);
        let top = Junction::gather(distance, self.tree, &nodes);
        for step in 0..TOP_STEPS {
            for number in 0..self.groups.len() {
                let (mut picks, mut words) = ([0; LANES], top);
                for (pick, &node) in (1..).zip(&nodes[1..4]) {
                    let here = lanes.equal(self.groups[number].nodes, [node; LANES]);
                    picks = lanes.or(picks, lanes.and(here, [pick; LANES]));
                }
                for word in 0..layout.vantage_at() + distance.most_dims() {
                    words[word] = lanes.pick(top[word], picks);
                }
                self.step_together(distance, number, step, Some(words));
            }
        }
    }

    /// `words` may be those of the nodes that group `number` is at.
    #[inline(always)]
    fn step_together<D: Distance>(
        &mut self,
        distance: D,
        number: usize,
        step: usize,
        words: Option<Columns>,
    ) {
        let (lanes, group, places) =
            (distance.lanes(), &mut self.groups[number], &mut self.places[number]);
        let members = Members::From(self.first + number * LANES);
        let queries = Queries { batch: self.batch, members, columns: &group.columns };
        let at = Junction::at(distance, self.tree, &group.nodes, words, queries, self.tags);
        let arrived = std::mem::replace(places, at.homes);
        lanes.update(&mut group.nodes, at.homes, at.homes);
        group.sides[step] = at.sides;
        let (forked, crowded) = ([1 << step; LANES], [FORGOTTEN; LANES]);
        let marks =
            lanes.or(lanes.and(at.has_side, forked), lanes.and(at.has_second_side, crowded));
        let marks = lanes.select(arrived, [0; LANES], marks);
        group.forks = lanes.or(group.forks, marks);
        let (least, scores) =
            (lanes.load(must_cast(group.least)), lanes.load(must_cast(at.scores)));
        group.least = lanes.to_bits(lanes.min(least, scores));
    }

    /// The lanes past the last candidate take the step only with `spare_lanes`.
    #[inline(always)]
    fn step_singly(
        &mut self,
        distance: impl Distance,
        number: usize,
        step: usize,
        spare_lanes: bool,
    ) {
        let in_use = self.batch.len() - self.first - number * LANES;
        for (lane, place) in self.places[number].iter_mut().enumerate() {
            if lane >= in_use && !spare_lanes {
                *place = Child::leaf(0).0;
            } else if !Child(*place).is_leaf() {
                let (node, query) =
                    (Child(*place), self.batch.row(self.first + number * LANES + lane));
                *place = self.groups[number].step(distance, self.tree, lane, step, node, query).0;
            }
        }
    }

    #[cold]
    #[inline(never)]
    fn finish_deep_descents(mut self, metric: &Metric, spare_lanes: bool) {
        for number in 0..self.groups.len() {
            while !self.places[number].iter().all(|&place| Child(place).is_leaf()) {
                self.step_singly(metric, number, TRAIL_STEPS, spare_lanes);
            }
        }
    }
}

pub(super) struct Sides<'a> {
    group: &'a Group,
    lane: usize,
    steps: u32,
}

impl Sides<'_> {
    /// Whether there is another branch, and that branch.
    #[inline(always)]
    pub fn take(&mut self) -> (bool, Child) {
        let (found, step) =
            (self.steps != 0, (self.steps | 1 << (TRAIL_STEPS - 1)).trailing_zeros());
        self.steps &= self.steps.wrapping_sub(1);
        (found, Child(self.group.sides[step as usize][self.lane]))
    }
}

impl Group {
    const EMPTY: Self = Self {
        least: [0; LANES],
        nodes: [0; LANES],
        forks: [0; LANES],
        columns: [[0; LANES]; LANES / 2],
        sides: [[0; LANES]; TRAIL_STEPS],
    };

    /// Takes the candidate in `lane` from `place` to its home there.
    #[inline(always)]
    fn step(
        &mut self,
        distance: impl Distance,
        tree: Storage<'_>,
        lane: usize,
        step: usize,
        place: Child,
        query: &[u32],
    ) -> Child {
        let node = tree.node(place);
        let score = node.score(distance, query);
        let home = node.home(score, query);
        self.least[lane] = self.least[lane].min(score.to_bits());

        let (mut side, mut sides) = (0, 0);
        for child in 0..tree.layout.shape.fanout {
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
        let home = node.child(home);
        self.nodes[lane] = if home.is_leaf() { place.0 } else { home.0 };
        home
    }
}
