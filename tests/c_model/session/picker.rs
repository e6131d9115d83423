//! `vppart_picker`, on points of a line. The model is a list and brute force.

use std::{ffi::c_void, ptr::null_mut};

use arbitrary::Arbitrary;
use vppart::ffi::*;

use super::arguments::{Pointers, Size, require};
use crate::c::{self, Handle};

/// An object with no distance to any other.
const BROKEN: u64 = u64::MAX;
/// Well within the number among which a picker is exact.
const MAX_EXECUTED: usize = 1000;

#[derive(Arbitrary, Clone, Copy, Debug)]
pub enum Call {
    Start(Size),
    Observe(u8),
    Pick([u8; 6], u8),
    PickBroken(u8),
    Order([u8; 16], u8),
}

extern "C" fn distance(a: u64, b: u64, _: *mut c_void) -> f64 {
    if a == BROKEN || b == BROKEN { f64::NAN } else { a.abs_diff(b) as f64 }
}

fn some_of(ids: &[u8], len: u8) -> Vec<u64> {
    ids.iter().take(usize::from(len) % (ids.len() + 1)).map(|&id| u64::from(id).pow(2)).collect()
}

pub struct PickerPair {
    handle: Handle<vppart_picker>,
    executed: Vec<u64>,
}

impl PickerPair {
    pub fn new() -> Self {
        Self { handle: c::no_picker(), executed: Vec::new() }
    }

    pub fn call(&mut self, call: &Call, pointers: &Pointers) -> vppart_status {
        match *call {
            Call::Start(Size(capacity)) => self.start(capacity, pointers),
            _ if self.executed.len() > MAX_EXECUTED => self.start(0, pointers),
            Call::Observe(id) => {
                let id = u64::from(id).pow(2);
                let status = unsafe { vppart_picker_observe(pointers.pass(self.handle.raw), id) };
                pointers.expect(status, || {
                    self.executed.push(id);
                    Ok(())
                })
            }
            Call::Pick(ids, len) => self.pick(some_of(&ids, len), pointers),
            Call::PickBroken(id) => self.pick(vec![id.into(), BROKEN], pointers),
            Call::Order(ids, len) => self.order(some_of(&ids, len), pointers),
        }
    }

    fn clearance(&self, id: u64) -> u64 {
        self.executed.iter().map(|other| other.abs_diff(id)).min().unwrap_or(u64::MAX)
    }

    fn start(&mut self, capacity: usize, pointers: &Pointers) -> vppart_status {
        let mut made = c::no_picker();
        let out = pointers.pass(&mut made.raw);
        let status = unsafe { vppart_picker_new(Some(distance), null_mut(), capacity, out) };
        assert_eq!(status == VPPART_OK, !made.raw.is_null());
        pointers.expect(status, || {
            require(u32::try_from(capacity).is_ok())?;
            *self = Self { handle: made, executed: Vec::new() };
            Ok(())
        })
    }

    fn pick(&mut self, mut ids: Vec<u64>, pointers: &Pointers) -> vppart_status {
        let (mut actual, mut expected) = (usize::MAX, usize::MAX);
        let (picker, candidates) =
            (pointers.pass(self.handle.raw), pointers.pass(ids.as_mut_ptr()));
        let status = unsafe {
            vppart_picker_pick(picker, candidates, ids.len(), pointers.pass(&mut actual))
        };
        pointers.expect(status, || {
            if ids.contains(&BROKEN) && !self.executed.is_empty() {
                return Err(VPPART_CALLBACK_ERROR);
            }
            let first_farthest = (0..ids.len()).rev().max_by_key(|&at| self.clearance(ids[at]));
            expected = first_farthest.ok_or(VPPART_INVALID_ARGUMENT)?;
            self.executed.push(ids[expected]);
            Ok(())
        });
        assert_eq!(actual, expected);
        status
    }

    fn order(&mut self, mut waiting: Vec<u64>, pointers: &Pointers) -> vppart_status {
        let mut order = waiting.clone();
        let (picker, suite) = (pointers.pass(self.handle.raw), pointers.pass(order.as_mut_ptr()));
        let status = unsafe { vppart_picker_order(picker, suite, order.len()) };
        assert!(status == VPPART_OK || order == waiting);
        pointers.expect(status, || {
            for id in order {
                waiting.swap_remove(waiting.iter().position(|&other| other == id).unwrap());
                assert!(waiting.iter().all(|&other| self.clearance(other) <= self.clearance(id)));
                self.executed.push(id);
            }
            Ok(())
        })
    }
}
