//! The trace that the hooks write. `bindings/coverage/trace.h` explains its fields.

use std::{ptr, slice};

use super::{Behaviour, Comparison, Operands, segments::Segments};
use crate::{Error, Result, memory, random::absorb, weak::weak};

const SITE_SLOTS: usize = 1 << 18;
const MAX_SITES: usize = SITE_SLOTS / 2;
const MAX_STRING_CALLS: usize = 32;
const MAX_OPERAND_BYTES: usize = 64;

const KIND_BRANCH: u8 = 0;
const KIND_REAL: u8 = 9;
const KIND_SWITCH: u8 = 10;

#[repr(C)]
struct Site {
    address: usize,
    id: u32,
    count: u32,
    left: u64,
    right: u64,
    gap: u64,
    kind: u8,
    is_constant: bool,
    was_equal: bool,
}

#[repr(C)]
struct RawStringCall {
    branch: usize,
    addresses: [usize; 2],
    lengths: [u8; 2],
    is_search: bool,
    has_matched: bool,
    operands: [[u8; MAX_OPERAND_BYTES]; 2],
}

#[repr(C)]
struct Trace {
    recording: *mut *mut Trace,
    random: u64,
    last_branch: usize,
    sites_in_use: u32,
    sites_reached: u32,
    string_calls_made: u32,
    reached: [u32; MAX_SITES],
    string_calls: [RawStringCall; MAX_STRING_CALLS],
    sites: [Site; SITE_SLOTS],
}

fn module() -> Option<unsafe extern "C" fn() -> *mut Trace> {
    weak!("vppart_coverage_trace_1" as unsafe extern "C" fn() -> *mut Trace)
}

/// Whether the program has the module `vppart-coverage`.
pub(crate) fn is_linked() -> bool {
    module().is_some()
}

/// Stops the hooks of this thread, and gives what they have written.
///
/// # Safety
/// The reference is not used once they are started again.
unsafe fn stopped_trace<'a>() -> Result<&'a mut Trace> {
    // SAFETY: the trace is this thread's own, and nothing writes to it while it is stopped.
    unsafe {
        let trace = module().map_or(ptr::null_mut(), |trace| trace());
        if trace.is_null() {
            return Err(Error::OUT_OF_MEMORY);
        }
        (*trace).recording.write_volatile(ptr::null_mut());
        Ok(&mut *trace)
    }
}

/// Traces the tests of one case, each on the thread that runs it.
#[derive(Default)]
pub(crate) struct Tracer {
    /// The address of the trace that is being written, which tells its thread.
    running: Option<usize>,
    segments: Segments,
}

impl Tracer {
    #[inline]
    pub fn is_running(&self) -> bool {
        self.running.is_some()
    }

    /// Starts afresh. `key` picks among what is too much to keep.
    pub fn start(&mut self, key: u64) -> Result<()> {
        // SAFETY: the hooks are started last.
        let trace = unsafe { stopped_trace() }?;
        for &slot in trace.reached.iter().take(trace.sites_reached as usize) {
            trace.sites[slot as usize].count = 0;
        }
        (trace.sites_reached, trace.string_calls_made) = (0, 0);
        (trace.random, trace.last_branch) = (key, 0);
        self.running = Some(ptr::from_mut(trace).addr());
        // SAFETY: it points to a variable of this thread.
        unsafe { trace.recording.write_volatile(trace) };
        Ok(())
    }

    /// Adds what was traced to `behaviour`, unless the test was started on another thread.
    pub fn finish(&mut self, behaviour: &mut Behaviour) -> Result<()> {
        // SAFETY: the hooks are not started here.
        let trace = unsafe { stopped_trace() }?;
        if self.running.take() != Some(ptr::from_mut(trace).addr()) {
            return Ok(());
        }
        let reached = &trace.reached[..MAX_SITES.min(trace.sites_reached as usize)];
        memory::reserve(&mut behaviour.branches, reached.len().next_power_of_two())?;
        memory::reserve(&mut behaviour.comparisons, reached.len().next_power_of_two())?;
        for &slot in reached {
            let site = &mut trace.sites[slot as usize];
            if site.id == 0 {
                site.id = self.segments.site_in_code(site.address)?;
            }
            match site.kind {
                KIND_BRANCH => behaviour.branches.push((site.id, site.count)),
                _ => behaviour.comparisons.extend(site.comparison(trace.random)),
            }
            site.count = 0;
        }
        trace.sites_reached = 0;
        let mut calls = trace.string_calls.iter().take(trace.string_calls_made as usize);
        calls.try_for_each(|call| self.add_string_call(call, trace.random, behaviour))
    }

    fn add_string_call(
        &mut self,
        call: &RawStringCall,
        key: u64,
        behaviour: &mut Behaviour,
    ) -> Result<()> {
        if self.segments.is_empty() {
            self.segments.look()?;
        }
        let site = self.segments.site_in_code(call.branch)?;
        let [left, right] = [0, 1].map(|side| &call.operands[side][..call.lengths[side].into()]);
        let constants = call.addresses.map(|address| self.segments.site_at(address));
        let (constant, operands) = match (call.is_search, constants) {
            (_, [Some(_), Some(_)]) => return Ok(()),
            // As in `strchr("+-*/", c)`.
            (true, [Some(_), _]) if right.len() == 1 && !left.is_empty() => {
                (None, [right, &left[absorb(key, site.into()) as usize % left.len()..][..1]])
            }
            (_, [Some(constant), _]) => (Some(constant), [right, left]),
            (true, [_, constant]) => (constant, [&[], right]),
            (false, [_, constant]) => (constant, [left, right]),
        };
        behaviour.add_string_call(site, constant, call.has_matched, operands)
    }
}

impl Site {
    #[inline]
    fn comparison(&self, key: u64) -> Option<Comparison> {
        let &Self { id: site, left, right, is_constant, was_equal, .. } = self;
        let operands = match self.kind {
            KIND_SWITCH => return self.of_switch(key),
            KIND_REAL => Operands::Reals,
            bytes => Operands::Integers(bytes),
        };
        Some(Comparison { site, operands, is_constant, was_equal, left, right })
    }

    fn of_switch(&self, key: u64) -> Option<Comparison> {
        // SAFETY: the compiler's table has the number of cases, their bits, and then the cases.
        let (bits, cases) = unsafe {
            let table = ptr::with_exposed_provenance::<u64>(self.right as usize);
            (*table.add(1), slice::from_raw_parts(table.add(2), *table as usize))
        };
        let case = cases[(absorb(key, self.id.into()) as usize).checked_rem(cases.len())?];
        let bytes = bits.clamp(8, 64).next_power_of_two() / 8;
        let [left, right] = [self.left, case].map(|operand| operand & u64::MAX >> (64 - 8 * bytes));
        let operands = Operands::Switch(bytes as u8);
        Some(Comparison {
            site: self.id,
            operands,
            is_constant: true,
            was_equal: false,
            left,
            right,
        })
    }
}
