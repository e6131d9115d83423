//! Adaptive random testing over behaviours: those of executed tests are kept in a VP-tree, and the
//! tests that were farthest from all before them become parents.

use super::{
    features::{DIMS, Features},
    pool::{Place, Pool},
};
use crate::{
    Result,
    case::Verdict,
    domain::Scale,
    index::vp_tree::{BestFirst, Shape, VpTree},
    memory,
    metric::{Metric, MetricOptions},
    random::SplitMix,
    search::guides::PastTest,
    strategy::{Part, keeps},
};

/// With so many, the tree starts afresh.
const MAX_BEHAVIOURS: usize = 4096;
/// Like the paper's, the search is approximate.
const MAX_LEAVES: usize = 3;
const MAX_PARENTS: usize = 64;
/// The paper's k.
const CANDIDATES: usize = 10;

pub(super) struct Novelty {
    metric: Metric,
    tree: VpTree,
    search: BestFirst,
    /// The room in the tree.
    capacity: usize,
    /// Each with its squared distance from the nearest behaviour before it.
    parents: Vec<(Place, f32)>,
}

impl Novelty {
    pub fn new(seed: u64) -> Result<Self> {
        let scale = Scale { half_width: 0.5, categorical: false, levels: 1 << 31 };
        Ok(Self {
            metric: Metric::new([scale; DIMS].into_iter(), MetricOptions::default())?,
            tree: VpTree::new(DIMS, Shape::DEFAULT, 0, seed)?,
            search: BestFirst::default(),
            capacity: 0,
            parents: Vec::new(),
        })
    }

    pub fn is_empty(&self) -> bool {
        self.parents.is_empty()
    }

    pub fn forget(&mut self) {
        self.tree.clear();
    }

    /// Adds a test's behaviour. It gives its distance from the others, if that earns it a place.
    pub fn measure(
        &mut self,
        features: &Features,
        past: &PastTest,
        seen: u64,
    ) -> Result<Option<f32>> {
        // A search costs as much as a quick test, so a long run measures fewer. An odd period
        // takes the strategy's tests and the edits alike.
        let period = (seen / MAX_BEHAVIOURS as u64).clamp(1, 8) | 1;
        if past.behaviour.is_empty() || !seen.is_multiple_of(period) || !keeps(Part::Distance) {
            return Ok(None);
        }
        self.make_room()?;
        let Self { metric, tree, search, .. } = self;
        let distance = search.nearest_position(tree, metric, &features.point, MAX_LEAVES);
        if distance == 0.0 {
            return Ok(None);
        }
        tree.insert(&*metric, &features.point);
        // In a tree that is nearly empty, any behaviour is far from the rest.
        let counts = tree.len() > CANDIDATES && past.verdict == Some(Verdict::Passed);
        let is_far = self.parents.len() < MAX_PARENTS
            || self.parents.iter().any(|&(_, other)| other < distance);
        Ok((counts && is_far).then_some(distance))
    }

    fn make_room(&mut self) -> Result<()> {
        if self.tree.len() == MAX_BEHAVIOURS {
            self.forget();
        } else if self.tree.len() == self.capacity {
            let capacity = (4 * self.capacity).max(256);
            self.tree.reserve(capacity)?;
            self.tree.reserve_rebuilds(capacity)?;
            self.search.reserve(&self.tree, capacity)?;
            self.capacity = capacity;
        }
        Ok(())
    }

    pub fn keep(&mut self, place: Place, distance: f32, pool: &mut Pool) -> Result<()> {
        pool.hold(place);
        if self.parents.len() < MAX_PARENTS {
            return memory::push(&mut self.parents, (place, distance));
        }
        if let Some(nearest) = self.parents.iter_mut().min_by(|a, b| a.1.total_cmp(&b.1)) {
            pool.let_go(nearest.0);
            *nearest = (place, distance);
        }
        Ok(())
    }

    pub fn release(&mut self, place: Place) {
        self.parents.retain(|&(other, _)| other != place);
    }

    /// The farthest of some candidates. Its edits will lie around it, so it counts as nearer after this.
    pub fn farthest(&mut self, pool: &Pool, random: &mut SplitMix) -> Option<Place> {
        let count = Some(self.parents.len()).filter(|&count| count > 0)?;
        let merit =
            |&(place, distance): &(Place, f32)| distance / pool[place].handicap().pow(2) as f32;
        let candidates = (0..CANDIDATES).map(|_| random.below(count));
        let winner = candidates
            .max_by(|&a, &b| merit(&self.parents[a]).total_cmp(&merit(&self.parents[b])))?;
        self.parents[winner].1 /= 2.0;
        Some(self.parents[winner].0)
    }
}
