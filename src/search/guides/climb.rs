//! Tests that step from the one with the highest score, in turn with the strategy's own.

use std::cmp::Reverse;

use super::{Admit, Guide, GuideKind, PastTest, Turn, fit};
use crate::{
    Axis, Result, Strategy, Value,
    case::{Origin, Plan, Test},
    domain::Range,
    draws::{Mode, Outline, Scope, Token, mutate},
    memory,
    random::{Purpose, SplitMix, absorb},
};

/// There are at most 27 tests for every 10 of the strategy's. That bounds what a misleading score
/// can cost.
const MAX_TESTS: (u64, u64) = (27, 10);
/// The strategy's tests that come first, besides one for each axis.
const INITIAL_TESTS: u64 = 8;
/// How many scored tests are kept, and how many summits.
const MAX_TRIALS: usize = 128;
const MAX_SUMMITS: usize = 64;
/// A score that rises with the size would otherwise double an input until it met the limit.
const MAX_GROWN_TOKENS: usize = 4096;
const MAX_FITTED_AXES: usize = 24;
const MAX_ATTEMPTS: usize = 16;
/// A step that is shorter than this along every axis is no reason to stay on a hill.
const PROGRESS: f64 = 1e-4;

pub(super) const CLIMBER: GuideKind = GuideKind {
    starts_at: |_, seen| seen.score.is_some(),
    needs_draws: |seen| {
        (seen.score.is_some() || seen.test.origin == Origin::Climb).then_some(seen.score.is_some())
    },
    learns_from_behaviour: false,
    least_lag: 1,
    new: |plan| Ok(memory::boxed(Climber::new(plan.seed))?),
};

/// A test that has run.
struct Trial {
    is_step: bool,
    /// `None` for a step that came to nothing.
    score: Option<f64>,
    values: Vec<Value>,
    /// How far along each axis it lies, from 0 to 1.
    point: Vec<f64>,
    draws: Vec<Token>,
    mode: Mode,
}

struct Climber {
    random: SplitMix,
    /// The trials of this climb, the highest first: the base that steps are taken from.
    trials: Vec<Trial>,
    /// Where earlier climbs ended, and how high.
    summits: Vec<(Vec<f64>, f64)>,
    /// The steps since the base last moved.
    stalled: usize,
    /// A step that the last one suggests: on in its direction, or the other way.
    suggestion: Option<Vec<f64>>,
    may_turn_back: bool,
    outline: Outline,
}

impl Guide for Climber {
    fn learn(&mut self, plan: &Plan, past: &mut PastTest) -> Result<()> {
        let PastTest { origin, values, draws, mode, score, .. } = std::mem::take(past);
        let mut point = memory::filled(0.0, values.len())?;
        for (index, axis) in plan.axes().iter().enumerate() {
            point[index] = f64::from(axis.range().fraction_of(values[index])) / 4_294_967_296.0;
        }
        self.add(Trial { is_step: origin == Origin::Climb, score, values, point, draws, mode })
    }

    fn propose(
        &mut self,
        plan: &Plan,
        Turn { number, by_strategy, .. }: Turn,
        test: &mut Test,
        admit: &mut Admit<'_>,
    ) -> Result<bool> {
        let is_turn = by_strategy >= INITIAL_TESTS + plan.axes().len().min(MAX_FITTED_AXES) as u64
            && (number + 1) * MAX_TESTS.1 <= by_strategy * MAX_TESTS.0;
        for _ in 0..if is_turn && !self.trials.is_empty() { MAX_ATTEMPTS } else { 0 } {
            self.step(plan, test)?;
            let is_too_long = test.script.len() > self.trials[0].draws.len().max(MAX_GROWN_TOKENS);
            if !is_too_long && admit(test)? {
                return Ok(true);
            }
        }
        Ok(false)
    }
}

impl Climber {
    fn new(seed: u64) -> Self {
        Self {
            random: SplitMix(Purpose::Climbing.key(seed)),
            trials: Vec::new(),
            summits: Vec::new(),
            stalled: 0,
            suggestion: None,
            may_turn_back: false,
            outline: Outline::default(),
        }
    }

    fn add(&mut self, trial: Trial) -> Result<()> {
        let dims = trial.point.len();
        if let Some(base) = self.trials.first().filter(|_| trial.is_step) {
            let is_higher = trial.score > base.score;
            let (mut offsets, mut has_moved) =
                (memory::copy(&trial.point)?, !trial.draws.is_empty());
            for (offset, from) in offsets.iter_mut().zip(&base.point) {
                *offset = (*offset - from) * if is_higher { 1.0 } else { -1.0 };
                has_moved |= offset.abs() > PROGRESS;
            }
            self.stalled = if is_higher && has_moved { 0 } else { self.stalled + 1 };
            self.suggestion = (is_higher || self.may_turn_back).then_some(offsets);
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
        let is_stuck = self.stalled > 40 + 10 * dims + 50 * tokens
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

    fn step(&mut self, plan: &Plan, test: &mut Test) -> Result<()> {
        let (axes, has_draws) = (plan.axes(), plan.has_draws());
        let moves_axes = !axes.is_empty() && (!has_draws || self.random.chance(0.5));
        let offsets = if moves_axes { self.offsets(axes)? } else { Vec::new() };
        let (base, random) = (&self.trials[0], &mut self.random);
        memory::assign(&mut test.values, &base.values)?;
        for (index, &offset) in offsets.iter().enumerate() {
            if offset != 0.0 {
                test.values[index] = moved(
                    axes[index].range(),
                    base.values[index],
                    base.point[index],
                    offset,
                    random,
                );
            }
        }
        test.origin = Origin::Climb;
        test.scope = if plan.strategy == Strategy::Auto { Scope::Ordinary } else { Scope::Frozen };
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
        let needed = fit::unknowns(dims) + 2;
        if dims <= MAX_FITTED_AXES
            && self.trials.len() >= needed
            && random.chance(if self.stalled < 16 { 0.3 } else { 0.05 })
        {
            // Few points tell of the top itself, and many of the hill that it is on.
            let (count, mut points) =
                (needed + random.below(self.trials.len() - needed + 1), Vec::new());
            for trial in &self.trials {
                if let Some(score) = trial.score
                    && score.is_finite()
                    && points.len() < count
                {
                    memory::push(&mut points, (&trial.point[..], score))?;
                }
            }
            let mut offsets = fit::step_to_top(&base.point, &points)?;
            for (index, axis) in axes.iter().enumerate() {
                if !axis.range().is_numeric() {
                    offsets[index] = 0.0;
                }
            }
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
