//! Notices that a strategy or a program has changed, so that its old runs are not reused.

use std::collections::HashMap;

use anyhow::Result;
use vppart::{Axis, Strategy};

use crate::{
    cell::{Cell, CellTask},
    programs, seed,
    variant::Variant,
};

const STRATEGY_TESTS: usize = 512;
const PROGRAM_TRIALS: u64 = 3;
const PROGRAM_TESTS: u64 = 10_000;

#[derive(Default)]
pub struct Fingerprints {
    strategies: HashMap<(String, usize), u64>,
    programs: HashMap<String, u64>,
}

impl Fingerprints {
    /// Fails, with the reason, for a cell that this build cannot run.
    pub fn of(&mut self, cell: &Cell) -> Result<u64> {
        let dimension = cell.task.dimension()?;
        let key = (cell.variant.to_string(), dimension);
        let strategy = cached(&mut self.strategies, key, || of_strategy(cell.variant, dimension))?;
        let CellTask::Program(name) = &cell.task else { return Ok(strategy) };
        programs::named(name)?.trial(cell.variant, 0, 0)?;
        Ok(strategy ^ cached(&mut self.programs, name.clone(), || of_program(name))?)
    }
}

fn cached<K: Eq + std::hash::Hash>(
    cache: &mut HashMap<K, u64>,
    key: K,
    compute: impl FnOnce() -> Result<u64>,
) -> Result<u64> {
    Ok(match cache.get(&key) {
        Some(&known) => known,
        None => *cache.entry(key).or_insert(compute()?),
    })
}

/// A hash of the first tests, on real and integer axes.
fn of_strategy(variant: Variant, dimension: usize) -> Result<u64> {
    let axes = [Axis::real("", -100.0, 100.0)?, Axis::int("", -1000, 1000)?];
    let mut generator = variant.generator(axes.into_iter().cycle().take(dimension), 0)?;
    let mut tests = vec![0.0; STRATEGY_TESTS * dimension];
    generator.fill(&mut tests)?;
    Ok(seed::hash_bytes(tests.iter().flat_map(|value| value.to_le_bytes())))
}

/// A hash of where random testing finds its first failures.
fn of_program(name: &str) -> Result<u64> {
    let program = programs::named(name)?;
    let trial = |seed| program.trial(Variant::plain(Strategy::Random), seed, PROGRAM_TESTS);
    let outcomes = (0..PROGRAM_TRIALS).map(trial).collect::<Result<Vec<_>>>()?;
    Ok(seed::hash_bytes(outcomes.iter().flat_map(|outcome| outcome.tests.to_le_bytes())))
}
