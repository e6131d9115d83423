//! Where every test lay, for the page of HTML.

use std::path::{Path, PathBuf};

use crate::{
    Axis, Result, Value,
    case::{Origin, Test, Verdict},
    draws::{Record, State},
    memory,
};

/// So many coordinates are kept of passes and failures, and so many once only failures are.
const MAX_COORDINATES: usize = 1 << 23;
const MAX_WITH_FAILURES: usize = 1 << 24;
const MAX_SCORES: usize = 1 << 21;

pub(crate) struct Score {
    pub value: f64,
    pub failed: bool,
}

pub(crate) struct Trace {
    pub path: PathBuf,
    pub written: Option<Result<()>>,
    /// For each test, how far along each axis it lies in 2^32 parts, and then the size of its draws.
    pub coordinates: Vec<u32>,
    pub failed: Vec<bool>,
    pub is_cut: bool,
    /// Those of the search, in order.
    pub scores: Vec<Score>,
}

impl Trace {
    pub fn new(page: &Path) -> Result<Self> {
        Ok(Self {
            path: memory::path(page)?,
            written: None,
            coordinates: Vec::new(),
            failed: Vec::new(),
            is_cut: false,
            scores: Vec::new(),
        })
    }

    pub fn add(
        &mut self,
        axes: &[Axis],
        test: &Test,
        verdict: Verdict,
        draws: &Record,
        score: Option<f64>,
    ) -> Result<()> {
        if verdict == Verdict::Discarded || draws.state != State::Valid {
            return Ok(());
        }
        let failed = verdict == Verdict::Failed;
        if let Some(value) =
            score.filter(|_| test.origin != Origin::Diagnosis && self.scores.len() < MAX_SCORES)
        {
            memory::push(&mut self.scores, Score { value, failed })?;
        }
        if self.coordinates.len() >= if failed { MAX_WITH_FAILURES } else { MAX_COORDINATES } {
            self.is_cut = true;
            return Ok(());
        }
        self.failed.try_reserve(1)?;
        add_row(&mut self.coordinates, axes, &test.values, draws)?;
        self.failed.push(failed);
        Ok(())
    }
}

/// Adds the coordinates of one test, or none if there is no memory for all.
pub(super) fn add_row(
    coordinates: &mut Vec<u32>,
    axes: &[Axis],
    values: &[Value],
    draws: &Record,
) -> Result<()> {
    coordinates.try_reserve(axes.len() + 1)?;
    for (axis, &value) in axes.iter().zip(values) {
        coordinates.push(axis.range().fraction_of(value));
    }
    coordinates.push(draws.size() as u32);
    Ok(())
}
