//! Arguments that are mostly ordinary, and sometimes at an edge or NULL.

use std::{cell::Cell, ptr};

use arbitrary::{Arbitrary, Result, Unstructured};
use vppart::ffi::*;

use crate::c;

/// Declares a number that is small, one of `edges`, or what `wild` makes of any bits.
macro_rules! number {
    ($name:ident($type:ty), $small:expr, $edges:expr, $wild:expr) => {
        #[derive(Clone, Copy, Debug)]
        pub struct $name(pub $type);

        impl Arbitrary<'_> for $name {
            fn arbitrary(bytes: &mut Unstructured<'_>) -> Result<Self> {
                Ok(Self(match bytes.int_in_range(0..=7)? {
                    6 => *bytes.choose(&$edges)?,
                    7 => $wild(bytes.arbitrary::<u64>()?),
                    _ => bytes.int_in_range($small)? as $type,
                }))
            }
        }
    };
}

number!(
    Real(f64),
    -3..=9i8,
    [f64::NAN, f64::INFINITY, f64::MIN, f64::MAX, -0.0, 5e-324, 0.1, 1f64.next_up(), 1e39],
    f64::from_bits
);
number!(
    Int(i64),
    -3..=9i8,
    [i64::MIN, i64::MAX, 1 << 53, (1 << 53) + 1, 1 << 20],
    u64::cast_signed
);
// Sizes that are valid and large would only make the run slow.
number!(Size(usize), 0..=12u8, [usize::MAX, usize::MAX / 2 + 1], |bits| bits as usize % 200);

/// Which of a call's pointers is NULL, if it has that many.
#[derive(Clone, Copy, Debug)]
pub struct Null(u8);

impl Arbitrary<'_> for Null {
    fn arbitrary(bytes: &mut Unstructured<'_>) -> Result<Self> {
        Ok(Self(bytes.int_in_range(0..=31)?))
    }
}

/// Hands one call its pointers, and judges its status.
pub struct Pointers {
    /// The pointer to make NULL, counting from 1.
    victim: u8,
    passed: Cell<u8>,
    any_null: Cell<bool>,
}

impl Pointers {
    pub fn new(Null(victim): Null) -> Self {
        Self { victim, passed: Cell::new(0), any_null: Cell::new(false) }
    }

    /// With none made NULL.
    pub fn sound() -> Self {
        Self::new(Null(0))
    }

    pub fn pass<T>(&self, pointer: *mut T) -> *mut T {
        self.passed.set(self.passed.get() + 1);
        let pointer = if self.passed.get() == self.victim { ptr::null_mut() } else { pointer };
        self.any_null.set(self.any_null.get() || pointer.is_null());
        pointer
    }

    /// Checks `status` against the model's, which is asked only if no pointer was NULL.
    #[track_caller]
    pub fn expect(&self, status: vppart_status, model: impl FnOnce() -> Verdict) -> vppart_status {
        let message = c::last_error();
        let verdict = if self.any_null.get() { Err(VPPART_INVALID_ARGUMENT) } else { model() };
        assert_eq!(status, verdict.err().unwrap_or(VPPART_OK), "the last error is: {message}");
        assert!(status == VPPART_OK || !message.is_empty());
        status
    }
}

/// What a model says of a call.
pub type Verdict<T = ()> = Result<T, vppart_status>;

pub fn require(valid: bool) -> Verdict {
    if valid { Ok(()) } else { Err(VPPART_INVALID_ARGUMENT) }
}
