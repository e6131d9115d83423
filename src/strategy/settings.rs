//! What tunes the strategies.

use crate::{index::vp_tree::Shape, metric::MetricOptions};

/// Which executed tests the `forgetting` strategy lets go.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Forget {
    /// The earliest, so that the last M remain.
    Oldest = 0,
    /// Any, so that a random M of all remain.
    Random = 1,
}

impl Forget {
    pub(crate) fn from_id(id: u32) -> crate::Result<Self> {
        let id = crate::error::within("the way of forgetting", id, 0..=1)?;
        Ok([Self::Oldest, Self::Random][id as usize])
    }
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) struct Settings {
    /// k, the candidates for each test.
    pub candidates: usize,
    pub shape: Shape,
    pub metric: MetricOptions,
    /// M, the tests that `forgetting` keeps.
    pub memory: usize,
    pub forget: Forget,
    /// `None` leaves it to the strategy.
    pub probes: Option<bool>,
}

impl Default for Settings {
    fn default() -> Self {
        Self {
            candidates: 10,
            shape: Shape::DEFAULT,
            metric: MetricOptions::default(),
            memory: 100,
            forget: Forget::Oldest,
            probes: None,
        }
    }
}
