//! `vppart_runner`, told outcomes that need not be consistent. The model knows whose turn it is,
//! and which inputs have failed.

use std::{ffi::CStr, ptr::null};

use arbitrary::Arbitrary;
use vppart::ffi::*;

use super::{
    arguments::{Pointers, require},
    config::{ConfigPair, ModelConfig},
};
use crate::c::{self, Handle, ok};

#[derive(Arbitrary, Clone, Copy, Debug)]
pub enum Call {
    Start,
    Ask,
    Tell(u8),
    /// Asks and tells so many times, of a property that fails where these bits are all set.
    Run(u8, [u8; 2]),
    Report,
}

struct ModelRunner {
    config: ModelConfig,
    asked: Option<Vec<u64>>,
    finished: bool,
    /// The counts up to the first failure.
    tests: u64,
    discards: u64,
    failures: Vec<Vec<u64>>,
}

impl ModelRunner {
    fn record(&mut self, outcome: vppart_outcome) {
        if self.failures.is_empty() {
            *if outcome == VPPART_DISCARDED { &mut self.discards } else { &mut self.tests } += 1;
        }
        self.failures.extend(self.asked.take().filter(|_| outcome == VPPART_FAILED));
    }
}

pub struct RunnerPair {
    handle: Handle<vppart_runner>,
    model: Option<ModelRunner>,
}

impl RunnerPair {
    pub fn new() -> Self {
        Self { handle: c::no_runner(), model: None }
    }

    pub fn call(&mut self, call: &Call, config: &ConfigPair, pointers: &Pointers) -> vppart_status {
        let (runner, Some(model)) = (self.handle.raw, &mut self.model) else {
            return self.start(config, pointers);
        };
        match *call {
            Call::Start => self.start(config, pointers),
            Call::Ask => ask(runner, model, pointers),
            Call::Tell(outcome) => tell(runner, model, (outcome % 4).into(), pointers),
            Call::Run(rounds, [first, second]) => {
                let mask = 1 << (first % 64) | 1 << (second % 64);
                for _ in 0..rounds {
                    let status = ask(runner, model, &Pointers::sound());
                    let Some(test) = &model.asked else { return status };
                    let fails = test.iter().fold(0, |all, bits| all ^ bits) & mask == mask;
                    tell(runner, model, (!fails).into(), &Pointers::sound());
                }
                VPPART_OK
            }
            Call::Report => report(runner, model, pointers),
        }
    }

    fn start(&mut self, config: &ConfigPair, pointers: &Pointers) -> vppart_status {
        let mut made = c::no_runner();
        let (handle, out) = (pointers.pass(config.handle.raw), pointers.pass(&mut made.raw));
        let status = unsafe { vppart_runner_new(handle, c"model".as_ptr(), out) };
        assert_eq!(status == VPPART_OK, !made.raw.is_null());
        pointers.expect(status, || {
            config.model.twin()?;
            let (config, failures) = (config.model.clone(), Vec::new());
            let model = ModelRunner {
                config,
                asked: None,
                finished: false,
                tests: 0,
                discards: 0,
                failures,
            };
            *self = Self { handle: made, model: Some(model) };
            Ok(())
        })
    }
}

fn ask(runner: *mut vppart_runner, model: &mut ModelRunner, pointers: &Pointers) -> vppart_status {
    let mut test = vec![0; model.config.axes.len()];
    let (runner, out) = (pointers.pass(runner), pointers.pass(test.as_mut_ptr()));
    let status = unsafe { vppart_runner_ask(runner, out.cast(), test.len()) };
    pointers.expect(status, || {
        if let Some(asked) = &model.asked {
            assert_eq!(&test, asked);
            return Ok(());
        }
        // When a run ends is the runner's to say; that it stays ended is not.
        if model.finished || status == VPPART_EXHAUSTED {
            model.finished = true;
            return Err(VPPART_EXHAUSTED);
        }
        let may_be_stuck = match status {
            VPPART_FULL => model.config.fixed_capacity,
            VPPART_TOO_MANY_REJECTIONS => model.config.filtered || model.discards > 0,
            _ => false,
        };
        if may_be_stuck && model.failures.is_empty() {
            return Err(status);
        }
        if status == VPPART_OK {
            let values = model.config.axes.iter().zip(&test).map(|(axis, &bits)| axis.read(bits));
            model.config.check(&Vec::from_iter(values));
            model.asked = Some(test);
        }
        Ok(())
    })
}

fn tell(
    runner: *mut vppart_runner,
    model: &mut ModelRunner,
    outcome: vppart_outcome,
    pointers: &Pointers,
) -> vppart_status {
    let status = unsafe { vppart_runner_tell(pointers.pass(runner), outcome, null()) };
    pointers.expect(status, || {
        require(model.asked.is_some() && outcome <= VPPART_DISCARDED)?;
        model.record(outcome);
        Ok(())
    })
}

fn report(runner: *mut vppart_runner, model: &ModelRunner, pointers: &Pointers) -> vppart_status {
    let mut made = c::no_report();
    let status =
        unsafe { vppart_runner_report(pointers.pass(runner), pointers.pass(&mut made.raw)) };
    pointers.expect(status, || require(model.finished || !model.failures.is_empty()));
    assert_eq!(status == VPPART_OK, !made.raw.is_null());
    if status == VPPART_OK {
        let (report, mut input) = (made.raw, vec![0; model.config.axes.len()]);
        unsafe {
            assert_eq!(vppart_report_passed(report), model.failures.is_empty());
            assert_eq!(vppart_report_tests(report), model.tests);
            assert_eq!(vppart_report_discards(report), model.discards);
            let json = CStr::from_ptr(vppart_report_json(report)).to_bytes();
            serde_json::from_slice::<serde_json::Value>(json).unwrap();
            if !model.failures.is_empty() {
                ok(vppart_report_input(report, input.as_mut_ptr().cast(), input.len()));
                assert!(model.failures.contains(&input), "{input:?} never failed");
            }
        }
    }
    status
}
