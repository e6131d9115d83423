//! Tests that step from the one with the highest score, in turn with the strategy's own.

use std::{cmp::Reverse, collections::VecDeque};

use super::fit;
use crate::{
    Axis, Config, Result, Value,
    domain::Range,
    draws::{Mode, Outline, Record, Token, mutate},
    memory,
    random::{Purpose, SplitMix, absorb},
    runner::{
        is_valid,
        known::Hashes,
        test::{Origin, Test, hash_of_input},
    },
};

/// There are at most 27 tests for every 10 of the strategy's. That bounds what a misleading score
/// can cost.
const MAX_TESTS: (u64, u64) = (27, 10);
/// The strategy's tests that come first, besides one for each axis.
const INITIAL_TESTS: u64 = 8;
/// How many scored tests are kept, and how many summits and inputs.
const MAX_TRIALS: usize = 128;
const MAX_SUMMITS: usize = 64;
const MAX_INPUTS: usize = 400_000;
/// A score that rises with the size would otherwise double an input until it met the limit.
const MAX_GROWN_TOKENS: usize = 4096;
const MAX_FITTED_AXES: usize = 24;
const MAX_ATTEMPTS: usize = 16;
/// A step that is shorter than this along every axis is no reason to stay on a hill.
const PROGRESS: f64 = 1e-4;

/// A test that has run.
struct Trial {
    number: u64,
    is_step: bool,
    /// `None` for a step that came to nothing.
    score: Option<f64>,
    values: Vec<Value>,
    /// How far along each axis it lies, from 0 to 1.
    point: Vec<f64>,
    draws: Vec<Token>,
    mode: Mode,
}

pub(super) struct Climber {
    /// The first test that it makes.
    pub start: u64,
    random: SplitMix,
    /// The trials that are too recent to count, since with several workers they might not have run.
    pending: VecDeque<Trial>,
    /// Those of this climb, the highest first: the base that steps are taken from.
    trials: Vec<Trial>,
    /// Where earlier climbs ended, and how high.
    summits: Vec<(Vec<f64>, f64)>,
    steps: u64,
    /// The steps since the base last moved.
    stalled: usize,
    /// A step that the last one suggests: on in its direction, or the other way.
    suggestion: Option<Vec<f64>>,
    may_turn_back: bool,
    inputs: Hashes,
    outline: Outline,
}

impl Climber {
    pub fn new(seed: u64, start: u64) -> Self {
        Self {
            start,
            random: SplitMix(Purpose::Climbing.key(seed)),
            pending: VecDeque::new(),
            trials: Vec::new(),
            summits: Vec::new(),
            steps: 0,
            stalled: 0,
            suggestion: None,
            may_turn_back: false,
            inputs: Hashes::default(),
            outline: Outline::default(),
        }
    }

    pub fn record(&mut self, test: &Test, draws: &Record, score: Option<f64>) -> Result<()> {
        let (number, is_step, mode) = (test.number, test.origin == Origin::Climb, test.mode);
        if is_step || score.is_some() {
            let (values, draws) = (memory::copy(&test.values)?, memory::copy(&draws.tokens)?);
            self.pending.try_reserve(1)?;
            self.pending.push_back(Trial {
                number,
                is_step,
                score,
                values,
                point: Vec::new(),
                draws,
                mode,
            });
        }
        Ok(())
    }

    /// Makes `test`, which has its number, from the trials that are at least `lag` before it.
    pub fn next(
        &mut self,
        config: &Config,
        lag: u64,
        test: &mut Test,
        mut of_strategy: impl FnMut(&mut Test) -> Result<()>,
    ) -> Result<()> {
        while let Some(trial) = self.pending.pop_front_if(|trial| trial.number + lag <= test.number)
        {
            self.learn(config.axes(), trial)?;
        }
        let plain = test.number - self.steps;
        let is_turn = plain >= INITIAL_TESTS + config.axes().len().min(MAX_FITTED_AXES) as u64
            && (test.number + 1) * MAX_TESTS.1 <= plain * MAX_TESTS.0;
        for _ in 0..if is_turn && !self.trials.is_empty() { MAX_ATTEMPTS } else { 0 } {
            self.step(config, test)?;
            let is_too_long = test.script.len() > self.trials[0].draws.len().max(MAX_GROWN_TOKENS);
            if !is_too_long
                && is_valid(config, &test.values)?
                && self.is_new(config, &test.values)?
            {
                self.steps += 1;
                return Ok(());
            }
        }
        loop {
            of_strategy(test)?;
            if self.is_new(config, &test.values)? {
                return Ok(());
            }
        }
    }

    /// Takes note of a test. The run itself sees to it that drawn inputs do not repeat.
    pub fn is_new(&mut self, config: &Config, values: &[Value]) -> Result<bool> {
        Ok(config.has_draws() || self.inputs.add(hash_of_input(values, 0), MAX_INPUTS)?)
    }

    fn learn(&mut self, axes: &[Axis], mut trial: Trial) -> Result<()> {
        let along = |(axis, &value): (&Axis, &Value)| {
            Ok(f64::from(axis.range().fraction_of(value)) / 4_294_967_296.0)
        };
        trial.point = memory::collect(axes.iter().zip(&trial.values).map(along))?;
        if let Some(base) = self.trials.first().filter(|_| trial.is_step) {
            let offsets = trial.point.iter().zip(&base.point).map(|(to, from)| to - from);
            let is_higher = trial.score > base.score;
            let has_moved =
                !trial.draws.is_empty() || offsets.clone().any(|offset| offset.abs() > PROGRESS);
            self.stalled = if is_higher && has_moved { 0 } else { self.stalled + 1 };
            let factor = if is_higher { Some(1.0) } else { self.may_turn_back.then_some(-1.0) };
            self.suggestion = factor
                .map(|factor| memory::collect(offsets.map(|offset| Ok(factor * offset))))
                .transpose()?;
        }
        if trial.score.is_some() && (trial.is_step || !self.is_on_old_hill(&trial, 0.25)) {
            // Among equals the latest leads, so that a climb wanders over a plateau, unless it is
            // much longer.
            let merit = |trial: &Trial| (trial.score, Reverse(trial.draws.len() / 16));
            let place = self.trials.partition_point(|other| merit(other) > merit(&trial));
            self.trials.try_reserve(1)?;
            self.trials.insert(place, trial);
            self.trials.truncate(MAX_TRIALS);
        }
        let tokens = self.trials.first().map_or(0, |base| base.draws.len());
        let is_stuck = self.stalled > 40 + 10 * axes.len() + 50 * tokens
            || self
                .trials
                .first()
                .is_some_and(|base| base.is_step && self.is_on_old_hill(base, 0.02));
        if is_stuck && !self.trials.is_empty() { self.start_elsewhere() } else { Ok(()) }
    }

    /// Whether a higher summit is within `reach` along the average axis.
    fn is_on_old_hill(&self, trial: &Trial, reach: f64) -> bool {
        let is_near = |summit: &[f64]| {
            let squares: f64 =
                summit.iter().zip(&trial.point).map(|(a, b)| (a - b) * (a - b)).sum();
            squares < reach * reach * summit.len() as f64
        };
        self.summits.iter().any(|(summit, height)| trial.score <= Some(*height) && is_near(summit))
    }

    fn start_elsewhere(&mut self) -> Result<()> {
        let base = self.trials.remove(0);
        if self.summits.len() == MAX_SUMMITS {
            self.summits.remove(0);
        }
        memory::push(&mut self.summits, (base.point, base.score.unwrap_or_default()))?;
        let mut trials = std::mem::take(&mut self.trials);
        trials.retain(|trial| !trial.is_step && !self.is_on_old_hill(trial, 0.25));
        (self.trials, self.stalled, self.suggestion) = (trials, 0, None);
        // Once the summits are everywhere, only the latest keeps a climb away.
        if self.trials.is_empty() {
            self.summits.drain(..self.summits.len() - 1);
        }
        Ok(())
    }

    fn step(&mut self, config: &Config, test: &mut Test) -> Result<()> {
        let (axes, has_draws) = (config.axes(), config.has_draws());
        let moves_axes = !axes.is_empty() && (!has_draws || self.random.chance(0.5));
        let offsets = if moves_axes { self.offsets(axes)? } else { Vec::new() };
        let (base, random) = (&self.trials[0], &mut self.random);
        memory::assign(&mut test.values, &base.values)?;
        for (index, offset) in offsets.into_iter().enumerate().filter(|&(_, offset)| offset != 0.0)
        {
            test.values[index] =
                moved(axes[index].range(), base.values[index], base.point[index], offset, random);
        }
        test.origin = Origin::Climb;
        test.script.clear();
        if has_draws {
            let edits = if moves_axes { 0 } else { 1 + random.below(3) };
            mutate(&base.draws, edits, random, &mut self.outline, &mut test.script)?;
            let (point, key) = match base.mode {
                Mode::Random { point, key, .. } if random.chance(0.5) => (point, key),
                _ => (std::array::from_fn(|_| random.bits() as u32), random.bits()),
            };
            test.mode = Mode::Random { point, key, seed: absorb(key, random.bits()) };
        }
        Ok(())
    }

    /// How far the next step goes along each axis.
    fn offsets(&mut self, axes: &[Axis]) -> Result<Vec<f64>> {
        let (dims, base, random) = (axes.len(), &self.trials[0], &mut self.random);
        self.may_turn_back = false;
        let finite = self.trials.iter().filter_map(|trial| {
            Some((&trial.point[..], trial.score.filter(|score| score.is_finite())?))
        });
        let needed = fit::unknowns(dims) + 2;
        if dims <= MAX_FITTED_AXES
            && self.trials.len() >= needed
            && random.chance(if self.stalled < 16 { 0.3 } else { 0.05 })
        {
            // Few points tell of the top itself, and many of the hill that it is on.
            let points = needed + random.below(self.trials.len() - needed + 1);
            let mut offsets = fit::step_to_top(&base.point, finite.take(points))?;
            offsets
                .iter_mut()
                .zip(axes)
                .filter(|(_, axis)| !axis.range().is_numeric())
                .for_each(|(offset, _)| *offset = 0.0);
            return Ok(offsets);
        }
        if let Some(suggestion) = self.suggestion.take() {
            return Ok(suggestion);
        }
        self.may_turn_back = true;
        let is_fine = self.stalled > 2 * dims + 4 && random.chance(0.5);
        let width =
            if is_fine { random.log_uniform(1e-7, 0.03) } else { random.log_uniform(0.03, 0.5) };
        let mut offsets = memory::filled(0.0, dims)?;
        for _ in 0..random.log_uniform(1.0, dims.min(8) as f64 + 1.0) as usize {
            offsets[random.below(dims)] = width * random.normal();
        }
        Ok(offsets)
    }
}

/// `value`, which lies `along` its range, moved by `offset`: an integer at least to its neighbour,
/// a category to any other, and a set of flags by one of them.
fn moved(range: &Range, value: Value, along: f64, offset: f64, random: &mut SplitMix) -> Value {
    if let Some(flags) = range.flags() {
        return Value::Uint(value.to_bits() ^ 1 << random.below(flags as usize));
    }
    let to = range.along(if range.is_numeric() {
        ((along + offset) * 18_446_744_073_709_551_616.0) as u64
    } else {
        random.bits()
    });
    match (range, value.to_integer()) {
        (Range::Integers(range), Some(n)) if to == value && random.chance(0.5) => {
            range.value((n + offset.signum() as i128).clamp(range.min, range.max))
        }
        _ => to,
    }
}
