//! The config of a run of cases: the axes without bounds or with closed ones, drawn inputs, and the
//! settings of long runs.

use std::{
    ffi::{CString, c_char, c_void},
    ptr::{null, null_mut},
};

use arbitrary::Arbitrary;
use vppart::ffi::*;

use super::arguments::{Pointers, Real, Size, Verdict, require};
use crate::c::{self, Handle, ok};

#[derive(Arbitrary, Clone, Copy, Debug)]
pub enum Call {
    AddAnyInt(Size, bool),
    AddAnyReal,
    AddFlags(Size),
    AddUnitInterval,
    IncludeUpperBound(u8),
    AddInput(Text),
    AddFormerName(Text),
    Workers(Size),
    MaxFailures(Size),
    /// No path names a file, so that a run touches none.
    Path(Path, Text),
    Fork(bool),
    Repeatable(bool),
    /// It is switched off again, since a runner has none.
    IsolationInForce(Real),
    AllowRedraws,
    AddConstant(Size, bool),
    AddSuppliedExample,
    /// NULL, or not UTF-8.
    AddWrongExample(bool),
}

#[derive(Arbitrary, Clone, Copy, Debug)]
pub enum Path {
    Journal,
    Corpus,
    Html,
    FuzzerInput,
}

#[derive(Arbitrary, Clone, Copy, Debug, PartialEq)]
pub enum Text {
    Null,
    Empty,
    NotUtf8,
}

impl Text {
    fn pointer(self) -> *const c_char {
        match self {
            Self::Null => null(),
            Self::Empty => c"".as_ptr(),
            Self::NotUtf8 => c"\xFF".as_ptr(),
        }
    }
}

#[derive(Clone, Copy, Debug)]
pub enum ModelAxis {
    Integers { bits: usize, signed: bool },
    Finite,
    UnitInterval { closed: bool },
}

impl ModelAxis {
    pub fn holds(self, value: u64) -> bool {
        let x = f64::from_bits(value);
        match self {
            Self::Integers { bits, signed: true } => matches!(value as i64 >> (bits - 1), -1 | 0),
            Self::Integers { bits, .. } => value >> (bits - 1) <= 1,
            Self::Finite => x.is_finite(),
            Self::UnitInterval { closed } => (0.0..1.0).contains(&x) || closed && x == 1.0,
        }
    }
}

#[derive(Clone)]
pub struct ModelConfig {
    pub axes: Vec<ModelAxis>,
    pub inputs: usize,
    pub workers: usize,
    pub supplied_examples: usize,
}

pub struct ConfigPair {
    pub handle: Handle<vppart_config>,
    pub model: ModelConfig,
}

pub const SEED: u64 = 7;

extern "C" fn fork(_: *mut c_void) -> i32 {
    unreachable!("a runner never forks")
}

/// A long one is near the limit.
fn constant_len(Size(len): Size, is_long: bool) -> usize {
    len.min(200) + if is_long { 4090 } else { 0 }
}

impl ConfigPair {
    pub fn new() -> Self {
        let handle = c::new_config();
        unsafe {
            ok(vppart_config_set_seed(handle.raw, SEED));
            ok(vppart_config_set_capacity(handle.raw, 64));
            ok(vppart_config_set_max_tests(handle.raw, 30));
            ok(vppart_config_set_max_shrink_calls(handle.raw, 30));
        }
        Self {
            handle,
            model: ModelConfig { axes: Vec::new(), inputs: 0, workers: 1, supplied_examples: 0 },
        }
    }

    pub fn call(&mut self, call: Call, pointers: &Pointers) -> vppart_status {
        let (config, name) = (pointers.pass(self.handle.raw), null());
        let status = unsafe {
            match call {
                Call::AddAnyInt(Size(bits), signed) => {
                    let bits = bits.try_into().unwrap_or(u32::MAX);
                    vppart_config_add_any_int(config, name, bits, signed)
                }
                Call::AddAnyReal => vppart_config_add_any_real(config, name),
                Call::AddFlags(Size(count)) => {
                    let texts =
                        Vec::from_iter((0..64).map(|n| CString::new(format!("f{n}")).unwrap()));
                    let mut labels = Vec::from_iter(texts.iter().map(|text| text.as_ptr()));
                    vppart_config_add_flags(config, name, pointers.pass(labels.as_mut_ptr()), count)
                }
                Call::AddUnitInterval => vppart_config_add_real(config, name, 0.0, 1.0),
                Call::IncludeUpperBound(axis) => {
                    vppart_config_include_upper_bound(config, self.model.place(axis))
                }
                Call::AddInput(name) => vppart_config_add_input(config, name.pointer()),
                Call::AddFormerName(name) => vppart_config_add_former_name(config, name.pointer()),
                Call::Workers(Size(count)) => vppart_config_set_workers(config, count),
                Call::MaxFailures(Size(count)) => vppart_config_set_max_failures(config, count),
                Call::Path(Path::Journal, path) => {
                    vppart_config_set_journal(config, path.pointer())
                }
                Call::Path(Path::Html, path) => vppart_config_set_html(config, path.pointer()),
                Call::Path(Path::FuzzerInput, path) => {
                    vppart_config_set_fuzzer_input(config, path.pointer())
                }
                Call::AllowRedraws => vppart_config_allow_redraws(config),
                Call::Repeatable(on) => vppart_config_set_repeatable(config, on),
                Call::Path(Path::Corpus, path) => vppart_config_set_corpus(config, path.pointer()),
                Call::AddConstant(size, is_long) => {
                    let bytes = pointers.pass(const { &[b'7'; 4300] }.as_ptr().cast_mut());
                    vppart_config_add_constant(config, bytes.cast(), constant_len(size, is_long))
                }
                Call::AddSuppliedExample => vppart_config_add_supplied_example(config),
                Call::AddWrongExample(is_null) => {
                    let text = if is_null { Text::Null } else { Text::NotUtf8 };
                    vppart_config_add_example(config, text.pointer())
                }
                Call::IsolationInForce(Real(asked)) => {
                    let is_set = vppart_config_set_isolation(config, asked) == VPPART_OK;
                    let (held, mut seconds) = (if is_set { asked } else { 0.0 }, -1.0);
                    let status =
                        vppart_config_isolation_in_force(config, pointers.pass(&mut seconds));
                    let wanted = if status == VPPART_OK { held.min(u64::MAX as f64) } else { -1.0 };
                    assert!((seconds - wanted).abs() <= 1e-9, "{seconds} for {asked}");
                    ok(vppart_config_set_isolation(self.handle.raw, 0.0));
                    status
                }
                Call::Fork(own) => vppart_config_use_fork(config, own.then_some(fork), null_mut()),
            }
        };
        pointers.expect(status, || self.model.apply(call))
    }
}

impl ModelConfig {
    /// An axis's number, or the first that is too great.
    fn place(&self, choice: u8) -> usize {
        usize::from(choice) % (self.axes.len() + 1)
    }

    fn add(&mut self, axis: ModelAxis) -> Verdict {
        require(!matches!(axis, ModelAxis::Integers { bits: 0 | 65.., .. }))?;
        require(self.axes.len() < 1024).map(|()| self.axes.push(axis))
    }

    fn apply(&mut self, call: Call) -> Verdict {
        match call {
            Call::AddAnyInt(Size(bits), signed) => self.add(ModelAxis::Integers { bits, signed }),
            Call::AddAnyReal => self.add(ModelAxis::Finite),
            Call::AddFlags(Size(bits)) => self.add(ModelAxis::Integers { bits, signed: false }),
            Call::AddUnitInterval => self.add(ModelAxis::UnitInterval { closed: false }),
            Call::IncludeUpperBound(axis) => {
                let place = self.place(axis);
                match self.axes.get_mut(place) {
                    Some(ModelAxis::UnitInterval { closed }) => *closed = true,
                    axis => require(matches!(axis, Some(ModelAxis::Finite)))?,
                }
                Ok(())
            }
            Call::AddInput(name) => {
                require(name != Text::NotUtf8 && self.inputs < 1024).map(|()| self.inputs += 1)
            }
            Call::AddFormerName(name) => require(name == Text::Empty),
            Call::Workers(Size(count)) => {
                require((1..=4096).contains(&count)).map(|()| self.workers = count)
            }
            Call::MaxFailures(Size(count)) => require((1..=1000).contains(&count)),
            Call::Path(_, path) => require(path != Text::NotUtf8),
            Call::AddConstant(size, is_long) => require(constant_len(size, is_long) <= 4096),
            Call::AddSuppliedExample => {
                self.supplied_examples += 1;
                Ok(())
            }
            Call::AddWrongExample(_) => require(false),
            Call::Fork(_)
            | Call::Repeatable(_)
            | Call::IsolationInForce(_)
            | Call::AllowRedraws => Ok(()),
        }
    }
}
