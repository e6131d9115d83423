//! What came of the inputs so far, so that none runs twice.

use std::{
    collections::HashMap,
    hash::{BuildHasherDefault, Hasher},
};

use super::{DetailedOutcome, Plan, Verdict, hash_of_input};
use crate::{Result, Value, draws::Record, random::absorb_text};

/// The search adds no more past this, so that a long run's memory is bounded.
const MAX_INPUTS_OF_THE_SEARCH: usize = 400_000;

/// Knows the inputs that a run has tried, by their hashes.
pub(crate) trait InputsRun {
    fn has_run(&self, hash: u64) -> bool;
}

/// A map whose keys are hashes already.
pub(crate) type ByHash<T> = HashMap<u64, T, BuildHasherDefault<Identity>>;

#[derive(Default)]
pub(crate) struct Identity(u64);

impl Hasher for Identity {
    fn write(&mut self, _: &[u8]) {
        unreachable!("the keys are u64");
    }

    fn write_u64(&mut self, hash: u64) {
        self.0 = hash;
    }

    fn finish(&self) -> u64 {
        self.0
    }
}

/// A set of hashes, which stops growing at a limit.
#[derive(Default)]
pub(crate) struct Hashes(ByHash<()>);

impl Hashes {
    pub fn len(&self) -> usize {
        self.0.len()
    }

    pub fn contains(&self, hash: u64) -> bool {
        self.0.contains_key(&hash)
    }

    pub fn add(&mut self, hash: u64, limit: usize) -> Result<bool> {
        add_if_new(&mut self.0, hash, (), limit)
    }
}

/// Returns whether `hash` is new, though it is not kept once there are `limit` others.
fn add_if_new<T>(map: &mut ByHash<T>, hash: u64, value: T, limit: usize) -> Result<bool> {
    let is_new = !map.contains_key(&hash);
    if is_new && map.len() < limit {
        map.try_reserve(1)?;
        map.insert(hash, value);
    }
    Ok(is_new)
}

/// What came of one input.
#[derive(Clone, Copy)]
pub(crate) struct KnownVerdict {
    pub verdict: Verdict,
    /// The hash of the kind of failure.
    pub kind: u64,
    /// If so, a test with the same declared inputs may yet draw something else, and has to run.
    has_late_draws: bool,
}

impl KnownVerdict {
    pub fn of(outcome: &DetailedOutcome, draws: &Record) -> Self {
        Self {
            verdict: outcome.verdict,
            kind: hash_of_kind(&outcome.kind),
            has_late_draws: draws.has_late_draws(),
        }
    }

    /// The verdict, where only failures of `kind` count if one is given.
    pub fn verdict_on(self, kind: Option<u64>) -> Verdict {
        match self.verdict {
            Verdict::Failed if kind.is_some_and(|kind| kind != self.kind) => Verdict::Passed,
            verdict => verdict,
        }
    }
}

pub(crate) fn hash_of_kind(kind: &str) -> u64 {
    absorb_text(0, kind)
}

#[derive(Default)]
pub(crate) struct KnownInputs(ByHash<KnownVerdict>);

impl KnownInputs {
    pub fn get(&self, input: u64) -> Option<KnownVerdict> {
        self.0.get(&input).copied()
    }

    /// The first outcome of an input stays.
    pub fn add(&mut self, input: u64, seen: KnownVerdict) -> Result<()> {
        add_if_new(&mut self.0, input, seen, usize::MAX).map(drop)
    }

    /// Returns whether the input is new.
    pub fn add_of_the_search(&mut self, input: u64, seen: KnownVerdict) -> Result<bool> {
        add_if_new(&mut self.0, input, seen, MAX_INPUTS_OF_THE_SEARCH)
    }
}

impl InputsRun for KnownInputs {
    fn has_run(&self, hash: u64) -> bool {
        self.0.get(&hash).is_some_and(|seen| !seen.has_late_draws)
    }
}

/// What can be told of an input without running it.
#[derive(Clone, Copy)]
pub(crate) struct Hindsight<'a> {
    pub plan: &'a Plan,
    pub known: &'a KnownInputs,
    /// The hash of the kind of failure that counts, or `None` if any does.
    pub kind: Option<u64>,
}

impl Hindsight<'_> {
    /// `None` if the input has to be run. `draws` is the hash of its script.
    pub fn verdict(self, values: &[Value], draws: u64) -> Result<Option<Verdict>> {
        Ok(match self.known.get(hash_of_input(values, draws)) {
            Some(seen) => Some(seen.verdict_on(self.kind)),
            None => (!self.plan.parameters().accepts(values)?).then_some(Verdict::Discarded),
        })
    }
}
