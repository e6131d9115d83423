//! The C++ programs under test, through `cpp_tests/harness/harness.h`.

use std::{
    ffi::{CStr, c_char},
    mem::MaybeUninit,
    sync::LazyLock,
};

use anyhow::{Context, Result, bail, ensure};
use serde::{Deserialize, Serialize};

use crate::{
    paper,
    variant::{StrategyOptions, Variant},
};

#[derive(Clone, Copy, PartialEq, Serialize, Deserialize)]
#[serde(rename_all = "kebab-case")]
pub enum ProgramKind {
    /// One of the paper's programs, with a mutant.
    Subject,
    /// A real fault in a library, in the box where it was found.
    Fault,
    /// The same fault in a box widened around that one.
    WidenedFault,
}

pub struct TestedProgram {
    pub index: usize,
    pub name: String,
    pub kind: ProgramKind,
    pub dimension: usize,
    /// The failure rate of a subject's original, or of a fault on Debian 12.
    pub reference_rate: f64,
    witness_fails: bool,
}

pub fn all() -> &'static [TestedProgram] {
    static ALL: LazyLock<Vec<TestedProgram>> = LazyLock::new(|| {
        let read = |index| TestedProgram::at(index).expect("the index is in range");
        (0..harness_program_count()).map(read).collect()
    });
    &ALL
}

pub fn named(name: &str) -> Result<&'static TestedProgram> {
    let found = all().iter().find(|program| program.name == name);
    found.with_context(|| format!("this build has no program named `{name}`"))
}

impl TestedProgram {
    fn at(index: usize) -> Result<Self> {
        // SAFETY: the harness writes the result whenever it returns true.
        let raw = unsafe { answer(|out| harness_program_at(index, out))? };
        // SAFETY: the name is a C string that is never freed.
        let name = unsafe { CStr::from_ptr(raw.name) }.to_string_lossy().into_owned();
        let kind = [ProgramKind::Subject, ProgramKind::Fault, ProgramKind::WidenedFault]
            [raw.kind as usize];
        let RawProgram { dimension, reference_rate, witness_fails, .. } = raw;
        Ok(Self { index, name, kind, dimension, reference_rate, witness_fails })
    }

    /// Whether the known failing input passes, and so do enough others to have shown 20 failures.
    pub fn seems_fixed(&self) -> Result<bool> {
        if self.witness_fails {
            return Ok(false);
        }
        let samples = (20.0 / self.reference_rate) as u64;
        // SAFETY: the harness writes the result whenever it returns true.
        Ok(unsafe { answer(|out| harness_count_failures(self.index, 0, samples, out))? } == 0)
    }

    /// Runs tests until one fails.
    pub fn trial(&self, variant: Variant, seed: u64, max_tests: u64) -> Result<TrialResult> {
        let StrategyOptions { no_probes, raw_distance, .. } = variant.options;
        ensure!(
            variant.options
                == StrategyOptions { no_probes, raw_distance, ..StrategyOptions::default() },
            "programs take only the options no-probes, raw and normalised"
        );
        let as_in_the_paper = self.kind == ProgramKind::Subject
            && paper::ALGORITHMS.contains(&variant.strategy.name());
        let trial = RawTrial {
            seed,
            max_tests,
            strategy: variant.strategy as u32,
            raw_distance: raw_distance.unwrap_or(as_in_the_paper),
            probes: !no_probes,
        };
        // SAFETY: the harness writes the result whenever it returns true.
        unsafe { answer(|out| harness_run_trial(self.index, &trial, out)) }
    }
}

/// # Safety
///
/// `call` must initialise its argument if it returns true.
unsafe fn answer<T>(call: impl FnOnce(&mut MaybeUninit<T>) -> bool) -> Result<T> {
    let mut out = MaybeUninit::uninit();
    if !call(&mut out) {
        // SAFETY: the text is a C string, valid until this thread's next call.
        bail!("{}", unsafe { CStr::from_ptr(harness_last_error()) }.to_string_lossy());
    }
    // SAFETY: as the caller promised.
    Ok(unsafe { out.assume_init() })
}

#[repr(C)]
struct RawProgram {
    name: *const c_char,
    dimension: usize,
    reference_rate: f64,
    kind: u32,
    witness_fails: bool,
}

#[repr(C)]
struct RawTrial {
    seed: u64,
    max_tests: u64,
    strategy: u32,
    raw_distance: bool,
    probes: bool,
}

#[repr(C)]
pub struct TrialResult {
    /// The failing test included.
    pub tests: u64,
    wall_seconds: f64,
    pub found: bool,
}

unsafe extern "C" {
    safe fn harness_program_count() -> usize;
    safe fn harness_program_at(program: usize, out: &mut MaybeUninit<RawProgram>) -> bool;
    safe fn harness_count_failures(
        program: usize,
        seed: u64,
        samples: u64,
        failures: &mut MaybeUninit<u64>,
    ) -> bool;
    safe fn harness_run_trial(
        program: usize,
        trial: &RawTrial,
        out: &mut MaybeUninit<TrialResult>,
    ) -> bool;
    safe fn harness_last_error() -> *const c_char;
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_program_seems_fixed_only_if_nothing_fails() {
        let mut tanh = TestedProgram::at(named("tanh").unwrap().index).unwrap();
        assert!(!tanh.seems_fixed().unwrap());
        // A library may mend the one known input and leave the rest.
        tanh.witness_fails = false;
        assert!(!tanh.seems_fixed().unwrap());
        // One sample, which passes, stands in for a library in which all do.
        tanh.reference_rate = 20.0;
        assert!(tanh.seems_fixed().unwrap());
    }
}
