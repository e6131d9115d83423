//! The property, and what it remembers of its tests.

use std::{
    cell::{Cell, RefCell},
    ffi::{CString, c_void},
    hash::{DefaultHasher, Hash, Hasher},
    ops::{Add, AddAssign},
    panic::{AssertUnwindSafe, catch_unwind},
    ptr,
};

use arbitrary::Arbitrary;
use vppart::ffi::*;

use super::{mistakes::Mistake, programs::Program, values::Draw};

pub const NOTICE: &std::ffi::CStr = c"A test was small.";

#[derive(Arbitrary, Debug)]
pub struct Property {
    /// It fails where the sum of all sizes is at least this.
    limit: u8,
    has_features: bool,
    draws_bits_late: bool,
    draws: [Draw; 2],
    late: Option<Draw>,
    pub program: Option<Program>,
}

/// The size of some values, and a hash that tells them from all others.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub struct Total {
    pub size: u64,
    hash: u64,
}

impl Total {
    pub fn of(size: u64, value: impl Hash) -> Self {
        let mut hasher = DefaultHasher::new();
        value.hash(&mut hasher);
        Self { size, hash: hasher.finish() }
    }
}

impl Add for Total {
    type Output = Self;

    fn add(self, other: Self) -> Self {
        Self::of(self.size + other.size, (self.hash, other.hash))
    }
}

impl AddAssign for Total {
    fn add_assign(&mut self, other: Self) {
        *self = *self + other;
    }
}

/// A test that failed: its values, and the marks of its results and notes in their order.
#[derive(Clone, Debug, PartialEq)]
pub struct Failure {
    pub total: Total,
    pub marks: Vec<String>,
}

/// What the tests of one run have done.
#[derive(Default)]
pub struct Log {
    pub failures: RefCell<Vec<Failure>>,
    /// The valid tests that got past their inputs.
    pub runs: Cell<usize>,
    pub examples: RefCell<Vec<usize>>,
    pub has_noticed: Cell<bool>,
    /// Whether a call was made that may or may not be wrong, and the words for one that was.
    pub may_be_refused: Cell<bool>,
    pub mistake: Cell<Option<&'static str>>,
}

/// The userdata of [`call`].
pub struct Subject<'a> {
    pub property: &'a Property,
    pub is_auto: bool,
    pub log: Log,
}

pub struct Test<'a> {
    pub case: *mut vppart_case,
    pub is_auto: bool,
    log: &'a Log,
    marks: RefCell<Vec<String>>,
}

impl Test<'_> {
    pub fn is_valid(&self) -> bool {
        unsafe { vppart_case_is_valid(self.case) }
    }

    /// Whether the spans may be other than the model's.
    pub fn is_in_doubt(&self) -> bool {
        !self.is_valid() || self.log.may_be_refused.get()
    }

    pub fn may_be_refused_if(&self, is_suspect: bool) {
        self.log.may_be_refused.update(|so_far| so_far || is_suspect);
    }

    pub fn make(&self, &(words, mistake): &Mistake) {
        if !self.is_in_doubt() {
            mistake(self.case);
            assert!(!self.is_valid(), "{words}");
            self.log.mistake.update(|first| first.or(Some(words)));
        }
    }

    /// A text that the report must show if this test is its failure.
    pub fn mark(&self, total: Total) -> String {
        let mark = format!("#{:x}", total.hash);
        self.marks.borrow_mut().push(mark.clone());
        mark
    }
}

impl Property {
    /// `None` if it need not run.
    unsafe fn total(&self, on: &Test) -> Option<Total> {
        let ended = || unsafe { vppart_case_end_input(on.case, ptr::null()) }.then_some(());
        unsafe {
            let axis = (*vppart_case_values(on.case)).u64;
            let (mut sum, mut calls) = (Total::of(axis, axis), None);
            for draw in &self.draws {
                sum += draw.run(on);
                ended()?;
            }
            if let Some(program) = &self.program {
                calls = Some((program, program.draw(on)));
                ended()?;
            }
            on.log.runs.update(|runs| runs + 1);
            if let Some((program, calls)) = calls {
                sum += program.run(on, calls);
            }
            if let Some(draw) = &self.late {
                sum += on.draw_late(draw);
            }
            if self.draws_bits_late {
                sum += Draw::Bits.run(on);
            }
            on.is_valid().then_some(sum)
        }
    }

    unsafe fn outcome(&self, on: &Test) -> vppart_outcome {
        let mut example = usize::MAX;
        unsafe {
            if vppart_case_supplied_example(on.case, &mut example) {
                on.log.examples.borrow_mut().push(example);
                return VPPART_PASSED;
            }
            assert_eq!(example, usize::MAX);
            let Some(total) = self.total(on) else { return VPPART_DISCARDED };
            vppart_case_note(on.case, CString::new(on.mark(total)).unwrap().as_ptr());
            if self.has_features {
                vppart_case_feature(on.case, c"size".as_ptr(), total.size as f64);
                vppart_case_feature(on.case, c"\xFF".as_ptr(), f64::from_bits(total.hash));
            }
            if total.size < 3 {
                vppart_case_notice(on.case, NOTICE.as_ptr());
                on.log.has_noticed.set(true);
            }
            if total.size < self.limit.into() {
                return VPPART_PASSED;
            }
            on.log.failures.borrow_mut().push(Failure { total, marks: on.marks.take() });
        }
        VPPART_FAILED
    }
}

/// A panic gives up, and so ends the run with an error that no model allows.
pub unsafe extern "C" fn call(case: *mut vppart_case, subject: *mut c_void) -> vppart_outcome {
    let Subject { property, is_auto, log } = unsafe { &*subject.cast() };
    let test = Test { case, is_auto: *is_auto, log, marks: RefCell::default() };
    catch_unwind(AssertUnwindSafe(|| unsafe { property.outcome(&test) })).unwrap_or(-1)
}
