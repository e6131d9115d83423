//! A cell is one strategy on one task; the study runs each cell many times.

use std::{fmt, ops::Range};

use anyhow::{Context, Result};
use cpu_time::ThreadTime;
use serde::{Deserialize, Serialize};

use crate::{
    pattern::{Region, Scenario},
    programs,
    seed::{self, Random},
    variant::Variant,
};

/// A run gives up after this many times the tests that random testing needs on average.
const MAX_F_RATIO: f64 = 200.0;

#[derive(Clone, PartialEq, PartialOrd, Serialize, Deserialize)]
#[serde(rename_all = "lowercase")]
pub enum CellTask {
    /// Count the tests up to the first failure.
    Simulation(Scenario),
    /// The same, as part of the sweep over the tree's parameters.
    Sweep(Scenario),
    /// Count the failures among so many tests.
    Budget {
        #[serde(rename = "scene")]
        scenario: Scenario,
        tests: u64,
    },
    /// Read the clock after each step of so many tests.
    Timing { dimension: usize, step: usize, steps: usize },
    /// Count and time the tests up to the named program's first failure.
    Program(String),
}

#[derive(Clone, PartialEq, PartialOrd, Serialize, Deserialize)]
pub struct Cell {
    pub task: CellTask,
    pub variant: Variant,
    /// Cells that differ only in this are independent replications.
    pub seed: u64,
}

/// What one run measured.
#[derive(Clone, Default, Serialize, Deserialize)]
pub struct RunResult {
    /// What the task counts.
    pub count: u64,
    /// Whether the run ended before it found a failure.
    #[serde(default, skip_serializing_if = "std::ops::Not::not")]
    pub gave_up: bool,
    /// The thread's CPU time since the run began, at each reading of the clock.
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    pub seconds: Vec<f32>,
}

/// Seeds are hashes of this name, so a change to it changes every result.
impl fmt::Display for Cell {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{} on {}, seed {}", self.variant, self.task, self.seed)
    }
}

impl fmt::Display for CellTask {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Simulation(scenario) => write!(f, "{scenario}"),
            Self::Sweep(scenario) => write!(f, "sweep {scenario}"),
            Self::Budget { scenario, tests } => write!(f, "budget {scenario} tests={tests}"),
            Self::Timing { dimension, step, steps } => {
                write!(f, "timing d={dimension} tests={steps}x{step}")
            }
            Self::Program(name) => write!(f, "program {name}"),
        }
    }
}

impl CellTask {
    pub fn dimension(&self) -> Result<usize> {
        Ok(match self {
            Self::Simulation(scenario) | Self::Sweep(scenario) | Self::Budget { scenario, .. } => {
                scenario.dimension
            }
            Self::Timing { dimension, .. } => *dimension,
            Self::Program(name) => programs::named(name)?.dimension,
        })
    }
}

impl Cell {
    /// Makes the runs with these numbers. All but their times depend on the cell and number alone.
    pub fn measure(&self, numbers: Range<usize>) -> Result<Vec<RunResult>> {
        let runs = match &self.task {
            CellTask::Simulation(scenario) | CellTask::Sweep(scenario) => {
                self.simulate(*scenario, numbers, |outcomes| {
                    let max_tests = (MAX_F_RATIO / scenario.rate) as u64;
                    for count in 1..=max_tests {
                        if outcomes()? {
                            return Ok(RunResult { count, ..RunResult::default() });
                        }
                    }
                    Ok(RunResult { count: max_tests, gave_up: true, ..RunResult::default() })
                })
            }
            CellTask::Budget { scenario, tests } => self.simulate(*scenario, numbers, |outcomes| {
                let count = (0..*tests).map(|_| outcomes().map(u64::from)).sum::<Result<_>>()?;
                Ok(RunResult { count, ..RunResult::default() })
            }),
            &CellTask::Timing { dimension, step, steps } => {
                numbers.map(|number| self.time(dimension, step, steps, number)).collect()
            }
            CellTask::Program(name) => {
                numbers.map(|number| self.try_program(name, number)).collect()
            }
        };
        runs.with_context(|| format!("cannot run {self}"))
    }

    fn generator_seed(&self, number: usize) -> u64 {
        seed::hash(format_args!("tests of run {number} of {self}"))
    }

    /// `run` is given a function that runs the next test and says whether it failed.
    fn simulate(
        &self,
        scenario: Scenario,
        numbers: Range<usize>,
        run: impl Fn(&mut dyn FnMut() -> Result<bool>) -> Result<RunResult>,
    ) -> Result<Vec<RunResult>> {
        let regions = scenario.regions();
        let mut test = vec![0.0; scenario.dimension];
        let runs = numbers.map(|number| {
            let region: Region =
                regions(&mut Random::named(format_args!("region of run {number} of {self}")));
            let mut generator =
                self.variant.in_unit_cube(scenario.dimension, self.generator_seed(number))?;
            run(&mut || {
                generator.next_test(&mut test)?;
                Ok(region.contains(&test))
            })
        });
        runs.collect()
    }

    fn time(
        &self,
        dimension: usize,
        step: usize,
        steps: usize,
        number: usize,
    ) -> Result<RunResult> {
        let mut test = vec![0.0; dimension];
        let mut seconds = Vec::with_capacity(steps);
        let start = ThreadTime::now();
        let mut generator = self.variant.in_unit_cube(dimension, self.generator_seed(number))?;
        for _ in 0..steps {
            for _ in 0..step {
                generator.next_test(&mut test)?;
            }
            seconds.push(start.elapsed().as_secs_f32());
        }
        Ok(RunResult { count: (step * steps) as u64, gave_up: false, seconds })
    }

    fn try_program(&self, name: &str, number: usize) -> Result<RunResult> {
        let program = programs::named(name)?;
        let seed = self.generator_seed(number);
        let max_tests = (MAX_F_RATIO / program.reference_rate) as u64;
        let start = ThreadTime::now();
        let outcome = program.trial(self.variant, seed, max_tests)?;
        let seconds = vec![start.elapsed().as_secs_f32()];
        Ok(RunResult { count: outcome.tests, gave_up: !outcome.found, seconds })
    }
}
