//! Adaptive random testing on any object that has a distance.

use std::{cmp::Reverse, collections::BinaryHeap, fmt};

use crate::{
    Result,
    config::MAX_CAPACITY,
    error::{bail, within},
    index::vp_tree::{BestFirst, Shape, VpTree},
    memory,
    metric::callback::{Callback, ID_WORDS, id_words},
};

/// Bounds the cost of a search where the triangle inequality prunes little. A leaf has at least
/// three objects, so searches are exact among up to 1,536 whatever the distance.
const MAX_LEAVES: usize = 512;

/// Picks, among objects such as strings or trees, those farthest from the ones already tested.
///
/// Objects stay with the caller, who names them by ids and keeps each executed one alive. The
/// distance should be a metric: symmetric, and with no shortcut through a third object. If it is
/// not, the picks are merely less good. A NaN or negative distance is an error, which leaves the
/// picker as it was.
///
/// ```
/// let words = ["tea", "teapot", "supercalifragilistic", "team"];
/// let length = |id: u64| words[id as usize].len();
/// let mut picker = vppart::Picker::new(|a, b| length(a).abs_diff(length(b)) as f64, 100)?;
/// picker.observe(0)?;
/// assert_eq!(picker.pick(&[1, 2, 3])?, 1);
/// # Ok::<(), vppart::Error>(())
/// ```
pub struct Picker<F> {
    distance: Callback<F>,
    tree: VpTree,
    search: BestFirst,
    executed: Vec<u64>,
    /// Whether a failed call has left the tree out of step with `executed`.
    stale: bool,
    capacity: usize,
}

/// An object waiting for its place in an order.
#[derive(PartialEq, Eq, PartialOrd, Ord)]
struct Waiting {
    /// The bits of an upper bound on its distance from the executed objects.
    bound: u32,
    place: Reverse<usize>,
    /// How many of the executed objects the bound is known to allow for.
    compared: usize,
}

impl<F: FnMut(u64, u64) -> f64> Picker<F> {
    /// A picker with room for `capacity` executed objects, within which picking and observing make
    /// no heap call. Past it, the room doubles.
    pub fn new(distance: F, capacity: usize) -> Result<Self> {
        let mut picker = Self {
            distance: Callback::new(distance),
            tree: VpTree::new(ID_WORDS, Shape::DEFAULT, 0, 0)?,
            search: BestFirst::default(),
            executed: Vec::new(),
            stale: false,
            capacity: 0,
        };
        picker.reserve(within("capacity", capacity, 0..=MAX_CAPACITY)?)?;
        Ok(picker)
    }

    /// Records the candidate farthest from every executed object as executed, and returns its
    /// place in `candidates`. The first wins a tie.
    pub fn pick(&mut self, candidates: &[u64]) -> Result<usize> {
        if candidates.is_empty() {
            bail!(InvalidArgument, "len is 0; there must be at least 1 candidate");
        }
        self.transaction(1, |picker| {
            let (mut winner, mut greatest) = (0, -1.0f32);
            for (place, &id) in candidates.iter().enumerate() {
                let score = picker.nearest(id, greatest.next_up());
                if score > greatest {
                    (winner, greatest) = (place, score);
                }
            }
            picker.record(candidates[winner])?;
            Ok(winner)
        })
    }

    /// Records an object that was tested elsewhere.
    pub fn observe(&mut self, id: u64) -> Result<()> {
        self.transaction(1, |picker| picker.record(id))
    }

    /// Reorders a suite so that each object is the farthest from all before it, those already
    /// executed included, and records them all as executed.
    pub fn order(&mut self, suite: &mut [u64]) -> Result<()> {
        let unknown = f32::INFINITY.to_bits();
        let waiting = (0..suite.len())
            .map(|at| Ok(Waiting { bound: unknown, place: Reverse(at), compared: 0 }));
        let mut queue = BinaryHeap::from(memory::collect(waiting)?);
        self.transaction(suite.len(), |picker| {
            let mut search_cost = 0;
            // Bounds only fall, so an object that still leads after its bound is renewed is next.
            while let Some(mut leader) = queue.pop() {
                let id = suite[leader.place.0];
                let floor = queue.peek().map_or(0.0, |rival| f32::from_bits(rival.bound));
                picker.renew(id, &mut leader, floor, &mut search_cost);
                if f32::from_bits(leader.bound) < floor {
                    queue.push(leader);
                } else {
                    picker.record(id)?;
                }
            }
            Ok(())
        })?;
        suite.copy_from_slice(&self.executed[self.executed.len() - suite.len()..]);
        Ok(())
    }

    /// Lowers a bound until it is exact or below `floor`: by a search of the tree, or by comparing
    /// with the objects executed since, whichever is likely to measure fewer distances.
    fn renew(&mut self, id: u64, waiting: &mut Waiting, floor: f32, search_cost: &mut u64) {
        let mut bound = f32::from_bits(waiting.bound);
        if (self.executed.len() - waiting.compared) as u64 > *search_cost {
            let calls = self.distance.calls();
            bound = bound.min(self.nearest(id, 0.0));
            *search_cost = self.distance.calls() - calls;
            waiting.compared = self.executed.len();
        }
        while waiting.compared < self.executed.len() && bound >= floor && bound > 0.0 {
            bound = bound.min(self.distance.measure(id, self.executed[waiting.compared]));
            waiting.compared += 1;
        }
        waiting.bound = bound.to_bits();
    }

    fn nearest(&mut self, id: u64, floor: f32) -> f32 {
        self.search.nearest(&self.tree, &self.distance, &id_words(id), floor, MAX_LEAVES)
    }

    fn record(&mut self, id: u64) -> Result<()> {
        self.distance.check()?;
        self.stale = true;
        self.executed.push(id);
        self.tree.insert(&self.distance, &id_words(id));
        self.distance.check()
    }

    /// Runs `work`, which records up to `additional` objects, and takes them back if it fails.
    fn transaction<T>(
        &mut self,
        additional: usize,
        work: impl FnOnce(&mut Self) -> Result<T>,
    ) -> Result<T> {
        let before = self.executed.len();
        if before + additional > self.capacity {
            self.reserve((before + additional).max(2 * self.capacity))?;
        }
        if self.stale {
            self.tree.clear();
            self.executed.iter().for_each(|&id| self.tree.insert(&self.distance, &id_words(id)));
            self.distance.check()?;
            self.stale = false;
        }
        let result = work(self).inspect_err(|_| self.executed.truncate(before))?;
        self.stale = false;
        Ok(result)
    }

    fn reserve(&mut self, capacity: usize) -> Result<()> {
        self.tree.reserve(capacity)?;
        self.tree.reserve_rebuilds(capacity)?;
        self.search.reserve(&self.tree, capacity)?;
        memory::reserve(&mut self.executed, capacity)?;
        self.capacity = capacity;
        Ok(())
    }
}

impl<F> fmt::Debug for Picker<F> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Picker").field("executed", &self.executed.len()).finish_non_exhaustive()
    }
}
