//! A `vppart_runner` with several cases in flight, told in any order. The model knows which are in
//! flight, and what each test was said to come to.

use std::{
    ffi::{CStr, c_char},
    ptr::{null, null_mut},
};

use arbitrary::Arbitrary;
use vppart::ffi::*;

use super::{
    arguments::{Pointers, Real, require},
    case_config::{self, ConfigPair, ModelConfig, SEED},
};
use crate::c::{self, Handle, ok};

const KINDS: [&CStr; 2] = [c"one kind", c"another"];
const LABELS: [&CStr; 3] = [c"a", c"b", c"c"];

/// A `u8` chooses among the cases in flight.
#[derive(Arbitrary, Clone, Copy, Debug)]
pub enum Call {
    Config(case_config::Call),
    Start {
        is_endless: bool,
    },
    Ask,
    Fail(u8, bool),
    Target(u8, Real),
    Label(u8, u8),
    Notice(u8, u8),
    Note(u8, u8),
    Feature(u8, u8, Real),
    Tell(u8, u8),
    /// Keeps the runner full for so many outcomes, of a property that fails on some hashes.
    Run {
        rounds: u8,
        fails_one_in: u8,
    },
    Describe,
    Seed,
    Report,
}

#[derive(Default)]
struct ModelTest {
    hash: u64,
    values: Vec<u64>,
    is_valid: bool,
    example: Option<usize>,
    kind: Option<&'static CStr>,
    score: Option<f64>,
    labels: Vec<&'static CStr>,
    notices: Vec<&'static CStr>,
    outcome: vppart_outcome,
}

struct Run {
    runner: Handle<vppart_runner>,
    config: ModelConfig,
    in_flight: Vec<(*mut vppart_case, ModelTest)>,
    told: Vec<ModelTest>,
    is_endless: bool,
    finished: bool,
}

pub struct CasesPair {
    config: ConfigPair,
    run: Option<Run>,
}

impl CasesPair {
    pub fn new() -> Self {
        Self { config: ConfigPair::new(), run: None }
    }

    pub fn call(&mut self, call: Call, pointers: &Pointers) -> vppart_status {
        match (call, &mut self.run) {
            (Call::Config(call), _) => self.config.call(call, pointers),
            (Call::Start { is_endless }, _) => self.start(is_endless, pointers),
            (_, None) => self.start(false, pointers),
            (_, Some(run)) => run.call(call, pointers),
        }
    }

    fn start(&mut self, is_endless: bool, pointers: &Pointers) -> vppart_status {
        let mut runner = c::no_runner();
        let (handle, out) = (pointers.pass(self.config.handle.raw), pointers.pass(&mut runner.raw));
        let status = match is_endless {
            true => unsafe { vppart_runner_new_endless(handle, out) },
            false => unsafe { vppart_runner_new(handle, c"cases".as_ptr(), out) },
        };
        pointers.expect(status, || {
            let mut config = self.config.model.clone();
            require(config.axes.len() + config.inputs > 0)?;
            if is_endless {
                (config.workers, config.supplied_examples) = (1, 0);
            }
            let (in_flight, told) = (Vec::new(), Vec::new());
            self.run = Some(Run { runner, config, in_flight, told, is_endless, finished: false });
            Ok(())
        })
    }
}

/// Draws all the inputs of a case, and checks its values.
fn draw(case: *mut vppart_case, config: &ModelConfig) -> ModelTest {
    unsafe {
        let values = std::slice::from_raw_parts(vppart_case_values(case).cast(), config.axes.len());
        assert!(config.axes.iter().zip(values).all(|(axis, &value)| axis.holds(value)));
        let (mut is_valid, mut number) = (true, 0);
        let example = vppart_case_supplied_example(case, &mut number).then_some(number);
        assert!(example.is_none_or(|number| number < config.supplied_examples));
        for _ in 0..if example.is_some() { 0 } else { config.inputs } {
            assert!((5..=900).contains(&vppart_draw_uint(case, 5, 900)));
            let text = if vppart_case_wants_text(case) { c"shown".as_ptr() } else { null() };
            is_valid = vppart_case_end_input(case, text);
        }
        assert_eq!(vppart_case_is_valid(case), is_valid);
        let (hash, values) = (vppart_case_hash(case), values.to_vec());
        ModelTest { hash, values, is_valid, example, ..Default::default() }
    }
}

fn text<'a>(pointer: *const c_char) -> &'a CStr {
    unsafe { CStr::from_ptr(pointer) }
}

impl Run {
    fn call(&mut self, call: Call, pointers: &Pointers) -> vppart_status {
        let runner = self.runner.raw;
        match call {
            Call::Config(_) | Call::Start { .. } => unreachable!(),
            Call::Ask => return self.ask(pointers),
            Call::Fail(which, other) => self.with_case(which, |case, test| {
                let kind = KINDS[usize::from(other)];
                assert_eq!(unsafe { vppart_case_fail(case, kind.as_ptr(), null()) }, VPPART_FAILED);
                test.kind.get_or_insert(kind);
            }),
            Call::Target(which, Real(score)) => self.with_case(which, |case, test| {
                unsafe { vppart_case_target(case, score) };
                test.score =
                    test.score.into_iter().chain([score]).filter(|x| !x.is_nan()).reduce(f64::max);
            }),
            Call::Label(which, label) => self.with_case(which, |case, test| {
                let label = LABELS[usize::from(label) % LABELS.len()];
                unsafe { vppart_case_label(case, label.as_ptr()) };
                test.labels.push(label);
            }),
            Call::Notice(which, notice) => self.with_case(which, |case, test| {
                let notice = LABELS[usize::from(notice) % LABELS.len()];
                unsafe { vppart_case_notice(case, notice.as_ptr()) };
                test.notices.push(notice);
            }),
            Call::Note(which, note) => self.with_case(which, |case, _| {
                unsafe {
                    vppart_case_note(case, LABELS[usize::from(note) % LABELS.len()].as_ptr())
                };
            }),
            Call::Feature(which, name, Real(value)) => self.with_case(which, |case, _| {
                let name = LABELS[usize::from(name) % LABELS.len()];
                unsafe { vppart_case_feature(case, name.as_ptr(), value) };
            }),
            Call::Tell(which, outcome) => return self.tell(which, (outcome % 4).into(), pointers),
            Call::Run { rounds, fails_one_in } => {
                for round in 0..rounds {
                    while self.ask(&Pointers::sound()) == VPPART_OK {}
                    let Some((_, test)) = self.in_flight.first() else { break };
                    let hash = test.hash;
                    self.call(Call::Label(0, hash as u8), pointers);
                    if round % 4 == 0 {
                        self.call(Call::Target(0, Real((hash % 100) as f64)), pointers);
                    }
                    let holds = hash % (u64::from(fails_one_in) + 2) != 0;
                    self.tell(0, holds.into(), &Pointers::sound());
                }
            }
            Call::Describe => {
                let mut out = null();
                let status = unsafe {
                    vppart_runner_describe(pointers.pass(runner), pointers.pass(&mut out))
                };
                assert_eq!(status == VPPART_OK, !out.is_null());
                let seed = format!("VPPART_SEED={SEED}");
                assert!(out.is_null() || text(out).to_str().unwrap().contains(&seed));
                return pointers.expect(status, || Ok(()));
            }
            Call::Seed => {
                let mut out = 0;
                let status =
                    unsafe { vppart_runner_seed(pointers.pass(runner), pointers.pass(&mut out)) };
                assert_eq!(out, if status == VPPART_OK { SEED } else { 0 });
                return pointers.expect(status, || Ok(()));
            }
            Call::Report => return self.report(),
        }
        VPPART_OK
    }

    /// With none in flight, the case is NULL. A test that need not run is left alone.
    fn with_case(&mut self, which: u8, body: impl FnOnce(*mut vppart_case, &mut ModelTest)) {
        let place = usize::from(which) % self.in_flight.len().max(1);
        match self.in_flight.get_mut(place) {
            Some((case, test)) if test.is_valid => body(*case, test),
            Some(_) => {}
            None => body(null_mut(), &mut ModelTest::default()),
        }
    }

    fn ask(&mut self, pointers: &Pointers) -> vppart_status {
        let (runner, mut case) = (pointers.pass(self.runner.raw), null_mut());
        let status = unsafe { vppart_runner_ask_case(runner, pointers.pass(&mut case)) };
        assert_eq!(status == VPPART_OK, !case.is_null());
        pointers.expect(status, || {
            // When a run ends is the runner's to say; that it stays ended is not.
            if self.finished || status == VPPART_EXHAUSTED {
                self.finished = true;
                return Err(VPPART_EXHAUSTED);
            }
            let may_wait = status == VPPART_WAIT && !self.in_flight.is_empty();
            if may_wait || self.in_flight.len() == self.config.workers {
                return Err(VPPART_WAIT);
            }
            if status == VPPART_TOO_MANY_REJECTIONS && self.any_told(VPPART_DISCARDED) {
                return Err(status);
            }
            if status == VPPART_OK {
                assert!(self.in_flight.iter().all(|&(other, _)| other != case));
                let (test, number) =
                    (draw(case, &self.config), self.told.len() + self.in_flight.len());
                let is_example = number < self.config.supplied_examples;
                assert!(
                    self.any_told(VPPART_FAILED) || test.example == is_example.then_some(number)
                );
                self.in_flight.push((case, test));
            }
            Ok(())
        })
    }

    fn tell(&mut self, which: u8, outcome: vppart_outcome, pointers: &Pointers) -> vppart_status {
        let place = usize::from(which) % self.in_flight.len().max(1);
        let (case, outcome) = match self.in_flight.get(place) {
            Some((case, test)) => (*case, if test.is_valid { outcome } else { VPPART_DISCARDED }),
            None => (null_mut(), outcome),
        };
        let (runner, case) = (pointers.pass(self.runner.raw), pointers.pass(case));
        pointers.expect(unsafe { vppart_runner_tell_case(runner, case, outcome) }, || {
            require(outcome <= VPPART_DISCARDED)?;
            let (_, mut test) = self.in_flight.remove(place);
            test.outcome = if test.kind.is_some() { VPPART_FAILED } else { outcome };
            self.told.push(test);
            Ok(())
        })
    }

    fn any_told(&self, outcome: vppart_outcome) -> bool {
        self.told.iter().any(|test| test.outcome == outcome)
    }

    fn report(&self) -> vppart_status {
        let mut report = c::no_report();
        let status = unsafe { vppart_runner_report(self.runner.raw, &mut report.raw) };
        // With one worker, every outcome counts, and at once.
        let is_serial = self.config.workers == 1;
        if status != VPPART_OK {
            assert!(status == VPPART_INVALID_ARGUMENT && !self.finished);
            assert!(!(is_serial && self.any_told(VPPART_FAILED)));
            return status;
        }
        let failures = (0..).take_while(|&index| self.check_failure(report.raw, index)).count();
        assert_eq!(unsafe { vppart_report_passed(report.raw) }, failures == 0);
        assert!(!is_serial || (failures > 0) == self.any_told(VPPART_FAILED));
        let is_exact = is_serial && failures == 0 && !self.is_endless;
        self.check_labels(report.raw, is_exact);
        self.check_highest_score(report.raw, is_exact);
        self.check_notices(report.raw, is_exact);
        status
    }

    /// Whether there is such a failure, which must be one that was told.
    fn check_failure(&self, report: *const vppart_report, index: usize) -> bool {
        let (mut values, mut case) = (vec![0_u64; self.config.axes.len()], null_mut());
        let [mut kind, mut cause, mut replay] = [null(); 3];
        let (input, len) = (values.as_mut_ptr().cast(), values.len());
        let status = unsafe {
            vppart_report_failure(report, index, input, len, &mut kind, &mut cause, &mut replay)
        };
        assert_eq!(unsafe { vppart_report_case(report, index, &mut case) }, status);
        if status == VPPART_EXHAUSTED {
            return false;
        }
        ok(status);
        let ModelTest { hash, example, .. } = self.draw_again(case);
        // Only the property has the values of an example that it supplies.
        assert_eq!(text(replay).to_bytes().starts_with(b"VPPART_REPLAY="), example.is_none());
        assert!(self.told.iter().any(|test| {
            (test.outcome, test.hash, &test.values) == (VPPART_FAILED, hash, &values)
                && test.kind.unwrap_or_default() == text(kind)
        }));
        true
    }

    fn check_labels(&self, report: *const vppart_report, is_exact: bool) {
        let (mut label, mut count, mut reported) = (null(), 0, Vec::new());
        while unsafe { vppart_report_label(report, reported.len(), &mut label, &mut count) } == 0 {
            reported.push((text(label), count as usize));
        }
        assert!(reported.is_sorted_by(|a, b| a.1 >= b.1));
        for label in LABELS {
            let counted = reported.iter().find(|each| each.0 == label).map_or(0, |each| each.1);
            let run = self.told.iter().filter(|test| test.outcome != VPPART_DISCARDED);
            let given = run.filter(|test| test.labels.contains(&label)).count();
            assert!(if is_exact { counted == given } else { counted <= given }, "{label:?}");
        }
    }

    fn check_notices(&self, report: *const vppart_report, is_exact: bool) {
        let (mut kind, mut notice, mut reported) = (null(), null(), Vec::new());
        while unsafe { vppart_report_notice(report, reported.len(), &mut kind, &mut notice) } == 0 {
            reported.push((text(kind), text(notice)));
        }
        for notice in LABELS {
            let is_given = self.told.iter().any(|test| test.notices.contains(&notice));
            let is_reported = reported.contains(&(c"test", notice));
            assert!(is_reported == is_given || is_given && !is_exact, "{notice:?}");
        }
    }

    fn check_highest_score(&self, report: *const vppart_report, is_exact: bool) {
        let (mut score, mut case) = (f64::NAN, null_mut());
        let status = unsafe { vppart_report_highest_score(report, &mut score, &mut case) };
        // A report could not give the values of an example that the property supplies.
        let passes =
            self.told.iter().filter(|test| test.outcome == VPPART_PASSED && test.example.is_none());
        let highest = passes.clone().filter_map(|test| test.score).reduce(f64::max);
        assert!(!is_exact || highest == (status == VPPART_OK).then_some(score));
        if status != VPPART_EXHAUSTED {
            ok(status);
            let hash = self.draw_again(case).hash;
            assert!(passes.clone().any(|test| (test.hash, test.score) == (hash, Some(score))));
        }
    }

    /// Draws a report's case, and frees it.
    fn draw_again(&self, case: *mut vppart_case) -> ModelTest {
        let test = draw(case, &self.config);
        unsafe { vppart_case_free(case) };
        test
    }
}
