//! A program, run against a model of which call is next.

use std::{
    ffi::{CString, c_char},
    ptr,
};

use arbitrary::Arbitrary;
use vppart::ffi::*;

use super::{Test, Total, values::Draw};

const NAMES: [*const c_char; 3] = [c"open".as_ptr(), c"read".as_ptr(), c"close it".as_ptr()];

#[derive(Arbitrary, Debug)]
pub struct Program {
    /// Whether the calls are drawn with the program, each with an argument.
    has_arguments: bool,
    min: u8,
    more: u8,
    /// It runs a second time, once so many calls have run.
    rewinds_after: Option<u8>,
    commands: [Command; 3],
}

#[derive(Arbitrary, Debug)]
struct Command {
    precondition: Option<Precondition>,
    argument: Draw,
    /// What it draws as it runs.
    late: Option<Draw>,
}

#[derive(Arbitrary, Clone, Copy, Debug)]
struct Precondition {
    /// It holds after an odd number of calls, or after an even one.
    is_odd: bool,
    is_untouched: bool,
    draws_first: bool,
}

/// A program's number, and its calls as far as the model has seen them.
pub struct Calls {
    number: usize,
    known: Vec<(usize, Total)>,
}

impl Program {
    fn sizes(&self) -> (usize, usize) {
        (usize::from(self.min % 3), usize::from(self.min % 3 + self.more % 8))
    }

    unsafe fn argument(&self, on: &Test, command: usize) -> Total {
        let draw = &self.commands[command].argument;
        if self.has_arguments { unsafe { draw.run(on) } } else { Total::default() }
    }

    pub unsafe fn draw(&self, on: &Test) -> Calls {
        let ((min, max), mut command, mut known) = (self.sizes(), 0, Vec::new());
        let number = unsafe { vppart_draw_program(on.case, NAMES.as_ptr(), 3, min, max) };
        while self.has_arguments && unsafe { vppart_draw_call(on.case, &mut command) } {
            known.push((command, unsafe { self.argument(on, command) }));
        }
        Calls { number, known }
    }

    pub unsafe fn run(&self, on: &Test, mut calls: Calls) -> Total {
        let mut sum = Total::default();
        unsafe {
            if let Some(most) = self.rewinds_after {
                sum = self.run_up_to(on, &mut calls, usize::from(most % 8));
                vppart_case_rewind_program(on.case, calls.number);
            }
            sum + self.run_up_to(on, &mut calls, usize::MAX)
        }
    }

    unsafe fn run_up_to(&self, on: &Test, calls: &mut Calls, most: usize) -> Total {
        let (test, mut sum, mut made, mut place) = (on.case, Total::default(), 0, 0);
        // The commands that have given way in this place.
        let mut refused = Vec::new();
        while place < most {
            let mut command = usize::MAX;
            if !unsafe { vppart_case_next_call(test, calls.number, &mut command) } {
                let (min, max) = self.sizes();
                assert_eq!(command, usize::MAX);
                assert!(
                    on.is_in_doubt() || (min..=max).contains(&place) && place == calls.known.len()
                );
                break;
            }
            if place == calls.known.len() {
                assert!(!self.has_arguments || on.is_in_doubt());
                calls.known.push((command, Total::default()));
            } else if !refused.is_empty() {
                assert!(!refused.contains(&command));
                calls.known[place] = (command, unsafe { self.argument(on, command) });
            }
            assert!(calls.known[place].0 == command || on.is_in_doubt());

            let Command { precondition, late, .. } = &self.commands[command];
            let draw = || late.as_ref().map(|draw| unsafe { on.draw_late(draw) });
            if let Some(unmet) = precondition.filter(|it| it.is_odd != (made % 2 == 1)) {
                unmet.draws_first.then(draw);
                if unsafe { vppart_case_skip_call(test, unmet.is_untouched) } {
                    assert!(unmet.is_untouched && on.is_auto);
                    refused.push(command);
                    continue;
                }
                assert!(!unsafe { vppart_case_skip_call(test, true) });
            } else {
                sum += Total::of(5, command) + calls.known[place].1 + draw().unwrap_or_default();
                let result = CString::new(on.mark(sum)).unwrap();
                unsafe { vppart_case_returned(test, result.as_ptr()) };
                made += 1;
            }
            refused.clear();
            place += 1;
        }
        sum
    }
}

impl Test<'_> {
    pub unsafe fn draw_late(&self, draw: &Draw) -> Total {
        unsafe {
            vppart_case_begin_input(self.case, c"late".as_ptr());
            let total = draw.run(self);
            assert_eq!(vppart_case_end_input(self.case, ptr::null()), self.is_valid());
            total
        }
    }
}
