//! `vppart_config`, and the rules by which it accepts a setting.

use std::{
    cell::Cell,
    ffi::c_void,
    ptr::{null, null_mut},
};

use arbitrary::Arbitrary;
use vppart::{Axis, Config, Forget, Strategy, Value, ffi::*};

use super::{
    arguments::{Int, Pointers, Real, Size, Verdict, require},
    axis::{ModelAxis, Range, bits, to_c},
};
use crate::c::{self, Handle, ok};

#[derive(Arbitrary, Clone, Copy, Debug)]
pub enum Call {
    AddReal(Real, Real),
    AddLog(Real, Real),
    AddInt(Int, Int),
    AddUint(Int, Int),
    AddCategory(Size),
    SinglePrecision(u8),
    Interests(u8, [(Real, Int); 2]),
    Seed(u64),
    Strategy(Size),
    Probes(bool),
    Filter(bool),
    Shard(Size, Size),
    Capacity(Size),
    FixedCapacity(bool),
    RawDistance(bool),
    WrapAround(bool),
    Candidates(Size),
    Fanout(Size),
    LeafCapacity(Size),
    Forgetting(Size, Size),
}

thread_local! {
    /// How many more tests the C filter judges before it gives up, if it is going to.
    pub static PATIENCE: Cell<Option<u8>> = const { Cell::new(None) };
}

pub fn is_valid(first_bits: u64) -> bool {
    first_bits % 3 != 1
}

unsafe extern "C" fn filter(test: *const vppart_value, _: usize, _: *mut c_void) -> i32 {
    if PATIENCE.get() == Some(0) {
        return -1;
    }
    PATIENCE.set(PATIENCE.get().map(|left| left - 1));
    is_valid(unsafe { (*test).u64 }).into()
}

#[derive(Clone)]
pub struct ModelConfig {
    pub axes: Vec<ModelAxis>,
    pub filtered: bool,
    pub shard: (usize, usize),
    pub capacity: usize,
    pub fixed_capacity: bool,
    strategy: Strategy,
    fanout: usize,
    leaf_capacity: usize,
    /// The settings that decide the tests, and none that must not: no shard and no capacity.
    twin: Config,
    twin_axes: Vec<Axis>,
}

pub struct ConfigPair {
    pub handle: Handle<vppart_config>,
    pub model: ModelConfig,
}

impl ConfigPair {
    pub fn new() -> Self {
        const ATTEMPTS: u64 = 100;
        let (handle, mut twin) = (c::new_config(), Config::new());
        unsafe {
            ok(vppart_config_set_seed(handle.raw, 0));
            ok(vppart_config_set_capacity(handle.raw, 64));
            ok(vppart_config_set_max_attempts(handle.raw, ATTEMPTS));
            ok(vppart_config_set_max_tests(handle.raw, 40));
        }
        twin.set_seed(0).set_portable_kernels(true).set_max_attempts(ATTEMPTS).unwrap();
        twin.set_capacity(0).unwrap();
        let model = ModelConfig {
            axes: Vec::new(),
            filtered: false,
            shard: (0, 1),
            capacity: 64,
            fixed_capacity: false,
            strategy: Strategy::Spread,
            fanout: 3,
            leaf_capacity: 10,
            twin,
            twin_axes: Vec::new(),
        };
        Self { handle, model }
    }

    pub fn call(&mut self, call: &Call, pointers: &Pointers) -> vppart_status {
        let (config, name) = (pointers.pass(self.handle.raw), null());
        let id = |Size(size)| size.try_into().unwrap_or(u32::MAX);
        let status = unsafe {
            match *call {
                Call::AddReal(lo, hi) => vppart_config_add_real(config, name, lo.0, hi.0),
                Call::AddLog(lo, hi) => vppart_config_add_log(config, name, lo.0, hi.0),
                Call::AddInt(lo, hi) => vppart_config_add_int(config, name, lo.0, hi.0),
                Call::AddUint(Int(lo), Int(hi)) => {
                    vppart_config_add_uint(config, name, lo as u64, hi as u64)
                }
                Call::AddCategory(n) => vppart_config_add_category(config, name, null(), n.0),
                Call::SinglePrecision(axis) => {
                    vppart_config_set_single_precision(config, self.model.place(axis))
                }
                Call::Interests(axis, numbers) => {
                    let axis = self.model.place(axis);
                    let chosen = |n| self.model.axes.get(axis).map(|axis| axis.choose(n));
                    let mut values = numbers.map(|n| to_c(chosen(n).unwrap_or(Value::Int(0))));
                    vppart_config_add_interests(config, axis, pointers.pass(values.as_mut_ptr()), 2)
                }
                Call::Seed(seed) => vppart_config_set_seed(config, seed),
                Call::Strategy(strategy) => vppart_config_set_strategy(config, id(strategy)),
                Call::Probes(on) => vppart_config_set_probes(config, on),
                Call::Filter(on) => {
                    vppart_config_set_filter(config, on.then_some(filter), null_mut())
                }
                Call::Shard(index, count) => vppart_config_set_shard(config, id(index), id(count)),
                Call::Capacity(tests) => vppart_config_set_capacity(config, tests.0),
                Call::FixedCapacity(on) => vppart_config_set_fixed_capacity(config, on),
                Call::RawDistance(on) => vppart_config_set_raw_distance(config, on),
                Call::WrapAround(on) => vppart_config_set_wrap_around(config, on),
                Call::Candidates(k) => vppart_config_set_candidates(config, k.0),
                Call::Fanout(fanout) => vppart_config_set_fanout(config, fanout.0),
                Call::LeafCapacity(tests) => vppart_config_set_leaf_capacity(config, tests.0),
                Call::Forgetting(memory, way) => {
                    vppart_config_set_forgetting(config, memory.0, id(way))
                }
            }
        };
        pointers.expect(status, || self.model.apply(*call))
    }
}

fn within(Size(size): Size, least: usize, most: usize) -> Verdict<usize> {
    require((least..=most).contains(&size)).map(|()| size)
}

impl ModelConfig {
    /// The config of a generator that gives the whole run, if there can be one.
    pub fn twin(&self) -> Verdict<Config> {
        let varying = self.axes.iter().filter(|axis| axis.varies()).count();
        require(!self.axes.is_empty() && self.fanout <= self.leaf_capacity + 1)?;
        require(self.strategy != Strategy::DfFscs || varying <= 8)?;
        let mut twin = self.twin.clone();
        self.twin_axes.iter().for_each(|axis| _ = twin.add_axis(axis.clone()).unwrap());
        if self.filtered {
            twin.set_filter(|test| is_valid(bits(test[0])));
        }
        twin.set_strategy(self.strategy);
        twin.set_fanout(self.fanout).unwrap().set_leaf_capacity(self.leaf_capacity).unwrap();
        Ok(twin)
    }

    /// An axis's number, or the first that is too great.
    fn place(&self, choice: u8) -> usize {
        usize::from(choice) % (self.axes.len() + 1)
    }

    fn add(&mut self, range: Range, twin: vppart::Result<Axis>) -> Verdict {
        require(match range {
            Range::Reals { lo, hi, .. } => lo.is_finite() && hi.is_finite() && lo <= hi,
            Range::Integers { lo, hi, .. } => lo <= hi,
        })?;
        require(self.axes.len() < 1024)?;
        self.axes.push(ModelAxis { range, interests: Vec::new() });
        self.twin_axes.push(twin.unwrap());
        Ok(())
    }

    fn set_single_precision(&mut self, axis: usize) -> Verdict {
        require(self.axes.get(axis).is_some_and(ModelAxis::fits_a_float))?;
        if let Range::Reals { single, .. } = &mut self.axes[axis].range {
            *single = true;
        }
        self.twin_axes[axis].set_single_precision().unwrap();
        Ok(())
    }

    fn add_interests(&mut self, place: usize, numbers: [(Real, Int); 2]) -> Verdict {
        let axis = self.axes.get_mut(place).ok_or(VPPART_INVALID_ARGUMENT)?;
        let values = numbers.map(|number| axis.choose(number));
        require(values.iter().all(|&value| axis.holds(value) || !value.to_f64().is_finite()))?;
        for value in values {
            axis.interests.push(bits(value));
            self.twin_axes[place].add_interest(value).unwrap();
        }
        Ok(())
    }

    fn apply(&mut self, call: Call) -> Verdict {
        let reals = |lo, hi| Range::Reals { lo, hi, single: false };
        let integers = |lo, hi, signed| Range::Integers { lo, hi, signed };
        match call {
            Call::AddReal(Real(lo), Real(hi)) => self.add(reals(lo, hi), Axis::real("", lo, hi))?,
            Call::AddLog(Real(lo), Real(hi)) => {
                require(lo > 0.0)?;
                self.add(reals(lo, hi), Axis::log("", lo, hi))?;
            }
            Call::AddInt(Int(lo), Int(hi)) => {
                self.add(integers(lo.into(), hi.into(), true), Axis::int("", lo, hi))?;
            }
            Call::AddUint(Int(lo), Int(hi)) => {
                let (lo, hi) = (lo as u64, hi as u64);
                self.add(integers(lo.into(), hi.into(), false), Axis::uint("", lo, hi))?;
            }
            Call::AddCategory(count) => {
                let count = within(count, 1, 1 << 20)?;
                self.add(integers(0, count as i128 - 1, false), Axis::category("", count))?;
            }
            Call::SinglePrecision(axis) => self.set_single_precision(self.place(axis))?,
            Call::Interests(axis, numbers) => self.add_interests(self.place(axis), numbers)?,
            Call::Seed(seed) => _ = self.twin.set_seed(seed),
            Call::Strategy(Size(id)) => {
                self.strategy = Strategy::all().nth(id).ok_or(VPPART_INVALID_ARGUMENT)?;
            }
            Call::Probes(on) => _ = self.twin.set_probes(on),
            Call::Filter(on) => self.filtered = on,
            Call::Shard(index, count) => {
                let count = within(count, 1, 1 << 20)?;
                self.shard = (within(index, 0, count - 1)?, count);
            }
            Call::Capacity(tests) => self.capacity = within(tests, 0, u32::MAX as usize)?,
            Call::FixedCapacity(on) => self.fixed_capacity = on,
            Call::RawDistance(on) => _ = self.twin.set_raw_distance(on),
            Call::WrapAround(on) => _ = self.twin.set_wrap_around(on),
            Call::Candidates(k) => _ = self.twin.set_candidates(within(k, 1, 4096)?).unwrap(),
            Call::Fanout(fanout) => self.fanout = within(fanout, 2, 1025)?,
            Call::LeafCapacity(tests) => self.leaf_capacity = within(tests, 1, 1024)?,
            Call::Forgetting(memory, way) => {
                let way = [Forget::Oldest, Forget::Random][within(way, 0, 1)?];
                self.twin.set_forgetting(within(memory, 1, 1 << 30)?, way).unwrap();
            }
        }
        Ok(())
    }

    /// Checks a test that the library gave out.
    pub fn check(&self, test: &[Value]) {
        let allowed = self.axes.iter().zip(test).all(|(axis, &value)| axis.may_give(value));
        assert!(allowed, "{test:?} is outside {:?}", self.axes);
        assert!(!self.filtered || is_valid(bits(test[0])), "the filter rejects {test:?}");
    }
}
