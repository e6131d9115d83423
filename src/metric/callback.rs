//! The user's own distance between objects. A point is an object's id, and a score is the distance.

use std::cell::{Cell, RefCell};

use super::Distance;
use crate::{Result, error::bail};

pub(crate) const ID_WORDS: usize = 2;

pub(crate) fn id_words(id: u64) -> [u32; ID_WORDS] {
    [id as u32, (id >> 32) as u32]
}

fn id(low: u32, high: u32) -> u64 {
    u64::from(low) | u64::from(high) << 32
}

/// The tree cannot stop in the middle of a change, so a bad distance is noted here and counts as
/// zero, as do all after it, until [`Callback::check`] reports it.
pub(crate) struct Callback<F> {
    distance: RefCell<F>,
    fault: Cell<Option<(u64, u64, f64)>>,
    calls: Cell<u64>,
}

impl<F: FnMut(u64, u64) -> f64> Callback<F> {
    pub fn new(distance: F) -> Self {
        Self { distance: RefCell::new(distance), fault: Cell::new(None), calls: Cell::new(0) }
    }

    pub fn calls(&self) -> u64 {
        self.calls.get()
    }

    pub fn measure(&self, a: u64, b: u64) -> f32 {
        if a == b || self.fault.get().is_some() {
            return 0.0;
        }
        self.calls.set(self.calls() + 1);
        let distance = self.distance.borrow_mut()(a, b);
        if distance >= 0.0 {
            return (distance.abs() as f32).min(f32::MAX);
        }
        self.fault.set(Some((a, b, distance)));
        0.0
    }

    pub fn check(&self) -> Result<()> {
        if let Some((a, b, distance)) = self.fault.take() {
            bail!(
                Callback,
                "the distance between ids {a} and {b} is {distance}; it must be 0 or more"
            );
        }
        Ok(())
    }
}

impl<F: FnMut(u64, u64) -> f64> Distance for &Callback<F> {
    fn dims(self) -> usize {
        ID_WORDS
    }

    fn between(self, a: &[u32], b: &[u32]) -> f32 {
        self.measure(id(a[0], a[1]), id(b[0], b[1]))
    }

    fn nearest(self, query: &[u32], columns: &[u32], stride: usize, len: usize) -> f32 {
        let scores =
            (0..len).map(|slot| self.between(query, &[columns[slot], columns[stride + slot]]));
        scores.fold(f32::INFINITY, f32::min)
    }

    fn length(score: f32) -> f64 {
        score.into()
    }

    fn score(length: f64) -> f32 {
        length as f32
    }
}
