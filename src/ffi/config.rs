//! `vppart_config`.

use std::{
    ffi::{c_char, c_void},
    mem::{self, MaybeUninit},
    ptr,
};

use super::{
    boundary::guard,
    float_mode::as_host,
    pointers::{exclusive, free_handle, into_handle, output, text},
    status::status_of,
    vppart_status, vppart_value,
};
use crate::{
    Config, Forget, Result, Strategy, Value, config::MAX_AXES, error::bail, strategy::Filter,
};

/// A generator's default: Sobol points run farthest first, with probes of the boundaries.
pub const VPPART_STRATEGY_SPREAD: u32 = 0;
/// Independent, uniform tests.
pub const VPPART_STRATEGY_RANDOM: u32 = 1;
/// The scrambled Sobol sequence.
pub const VPPART_STRATEGY_SOBOL: u32 = 2;
/// VPP-ART as published: the farthest of k candidates, by an approximate search of a VP-tree.
pub const VPPART_STRATEGY_VPP: u32 = 3;
/// FSCS-ART: the farthest of k candidates, by an exact scan.
pub const VPPART_STRATEGY_FSCS: u32 = 4;
/// KDFC-ART: the tests of `fscs`, by a k-d tree that splits the axes in turn.
pub const VPPART_STRATEGY_KDFC_NAIVE: u32 = 5;
/// KDFC-ART: the tests of `fscs`, by a semi-balanced k-d tree.
pub const VPPART_STRATEGY_KDFC_SEMIBAL: u32 = 6;
/// KDFC-ART with a limit on the nodes that a search of the semi-balanced tree visits.
pub const VPPART_STRATEGY_KDFC_LIMBAL: u32 = 7;
/// FSCS-ART that remembers only so many executed tests.
pub const VPPART_STRATEGY_FORGETTING: u32 = 8;
/// DF-FSCS: a candidate sees only the tests in adjacent cells of a grid. At most 8 axes may vary.
pub const VPPART_STRATEGY_DF_FSCS: u32 = 9;
/// The tests of `spread` in turn with special values, and options covered in pairs and triples.
pub const VPPART_STRATEGY_HUNT: u32 = 10;
/// ART-DC: FSCS-ART within the emptiest cell of a partition that grows finer.
pub const VPPART_STRATEGY_ART_DC: u32 = 11;
/// MART: FSCS-ART in a quarter of the domain, with each test mirrored into the other three.
pub const VPPART_STRATEGY_MART: u32 = 12;
/// DMART: `art-dc` in half of the domain, with each test mirrored into the other half.
pub const VPPART_STRATEGY_DMART: u32 = 13;
/// The default of a check with no seed: `hunt`, and tests that learn from earlier ones. Unlike the
/// other strategies, it gives the same tests for a seed only within one release.
pub const VPPART_STRATEGY_AUTO: u32 = 14;

/// The `forgetting` strategy keeps the last tests.
pub const VPPART_FORGET_OLDEST: u32 = 0;
/// The `forgetting` strategy keeps a random sample of all tests.
pub const VPPART_FORGET_RANDOM: u32 = 1;

/// The axes, the strategy and its settings. Only the axes have no default.
pub struct vppart_config(pub(super) Config);

/// Returns 1 if a test is valid and 0 if not, from its values alone. A negative number gives up:
/// the call that was drawing returns VPPART_CALLBACK_ERROR.
pub type vppart_filter_fn = Option<
    unsafe extern "C" fn(test: *const vppart_value, len: usize, userdata: *mut c_void) -> i32,
>;

/// Applies `change` to a config, behind the boundary.
///
/// # Safety
/// `config` is NULL or a live handle.
pub(super) unsafe fn set<F>(config: *mut vppart_config, change: F) -> vppart_status
where
    F: Fn(&mut Config) -> Result<&mut Config>,
{
    // SAFETY: the caller's promise.
    unsafe { shared_set(config, &change) }
}

/// A copy for each setter would be slow to compile.
///
/// # Safety
/// As for [`set`].
unsafe fn shared_set(
    config: *mut vppart_config,
    change: &dyn Fn(&mut Config) -> Result<&mut Config>,
) -> vppart_status {
    // SAFETY: the caller's promise.
    guard(|| change(&mut unsafe { exclusive("config", config) }?.0).map(drop))
}

/// A config with no axes yet, or NULL if there is no memory for it.
#[unsafe(no_mangle)]
pub extern "C" fn vppart_config_new() -> *mut vppart_config {
    into_handle(vppart_config(Config::new())).unwrap_or_else(|error| {
        status_of(&error);
        ptr::null_mut()
    })
}

/// Frees a config. What was made from it lives on.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn vppart_config_free(config: *mut vppart_config) {
    // SAFETY: the header's contract.
    unsafe { free_handle(config) }
}

/// Fixes the seed. Without one, each generator takes its own from the operating system.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn vppart_config_set_seed(
    config: *mut vppart_config,
    seed: u64,
) -> vppart_status {
    // SAFETY: the header's contract.
    unsafe { set(config, |config| Ok(config.set_seed(seed))) }
}

/// Chooses a VPPART_STRATEGY_*. A strategy ignores settings that it has no use for.
///
/// By default a generator uses `spread`, and a check `auto`. A check with a seed of your own keeps
/// the tests that it had: those of `spread` if release 1.0 had all its inputs, and else of `hunt`.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn vppart_config_set_strategy(
    config: *mut vppart_config,
    strategy: u32,
) -> vppart_status {
    // SAFETY: the header's contract.
    unsafe { set(config, |config| Ok(config.set_strategy(Strategy::from_id(strategy)?))) }
}

/// Finds the VPPART_STRATEGY_* with a name such as "vpp" or "kdfc-limbal", in any case.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn vppart_strategy_from_name(
    name: *const c_char,
    out: *mut u32,
) -> vppart_status {
    guard(|| {
        // SAFETY: the header's contract.
        let (name, out) = unsafe { (text("name", name)?, output("out", out)?) };
        out.write(name.parse::<Strategy>()? as u32);
        Ok(())
    })
}

/// Switches the probes of boundaries on or off. By default `spread`, `hunt` and `auto` have them.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn vppart_config_set_probes(
    config: *mut vppart_config,
    probes: bool,
) -> vppart_status {
    // SAFETY: the header's contract.
    unsafe { set(config, |config| Ok(config.set_probes(probes))) }
}

/// Keeps to the tests that `filter` accepts. NULL removes the filter.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn vppart_config_set_filter(
    config: *mut vppart_config,
    filter: vppart_filter_fn,
    userdata: *mut c_void,
) -> vppart_status {
    let filter = filter.map(|filter| Filter::Foreign {
        call: call_filter,
        context: [filter as usize, userdata.expose_provenance()],
    });
    // SAFETY: the header's contract.
    unsafe {
        set(config, |config| {
            config.parameters.filter = filter.clone();
            Ok(config)
        })
    }
}

fn call_filter([filter, userdata]: [usize; 2], test: &[Value]) -> Result<bool> {
    let mut values = [MaybeUninit::<vppart_value>::uninit(); MAX_AXES];
    for (place, &value) in values.iter_mut().zip(test) {
        place.write(vppart_value::new(value));
    }
    // SAFETY: `vppart_config_set_filter` made the context from a filter and its userdata.
    let verdict = unsafe {
        let filter = mem::transmute::<usize, vppart_filter_fn>(filter).unwrap_unchecked();
        let userdata = ptr::with_exposed_provenance_mut(userdata);
        as_host(|| filter(values.as_ptr().cast(), test.len(), userdata))
    };
    if verdict < 0 {
        bail!(Callback, "the filter gave up, returning {verdict}");
    }
    Ok(verdict > 0)
}

/// Sets how many inputs in a row the filter may reject before a draw fails: by default 10,000.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn vppart_config_set_max_attempts(
    config: *mut vppart_config,
    attempts: u64,
) -> vppart_status {
    // SAFETY: the header's contract.
    unsafe { set(config, |config| config.set_max_attempts(attempts)) }
}

/// Makes this worker `index` (from 0) of `count`: it takes every count-th test of the run. All
/// workers need the same seed.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn vppart_config_set_shard(
    config: *mut vppart_config,
    index: u32,
    count: u32,
) -> vppart_status {
    // SAFETY: the header's contract.
    unsafe { set(config, |config| config.set_shard(index, count)) }
}

/// Reserves room for this many tests, by default 65,536, within which drawing makes no heap call.
/// Observed tests and those of other shards count. Past it, the room doubles.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn vppart_config_set_capacity(
    config: *mut vppart_config,
    tests: usize,
) -> vppart_status {
    // SAFETY: the header's contract.
    unsafe { set(config, |config| config.set_capacity(tests)) }
}

/// Makes a generator return VPPART_FULL past its capacity, instead of growing.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn vppart_config_set_fixed_capacity(
    config: *mut vppart_config,
    fixed: bool,
) -> vppart_status {
    // SAFETY: the header's contract.
    unsafe { set(config, |config| Ok(config.set_fixed_capacity(fixed))) }
}

/// Measures distances in the axes' own units. By default every axis counts as 1 wide.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn vppart_config_set_raw_distance(
    config: *mut vppart_config,
    raw: bool,
) -> vppart_status {
    // SAFETY: the header's contract.
    unsafe { set(config, |config| Ok(config.set_raw_distance(raw))) }
}

/// Joins the two ends of each axis when measuring, which removes the pull of the boundary.
/// `spread` always does.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn vppart_config_set_wrap_around(
    config: *mut vppart_config,
    wrap_around: bool,
) -> vppart_status {
    // SAFETY: the header's contract.
    unsafe { set(config, |config| Ok(config.set_wrap_around(wrap_around))) }
}

/// Sets k, the candidates for each test in `vpp` and its relatives: 1 to 4,096, by default 10.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn vppart_config_set_candidates(
    config: *mut vppart_config,
    candidates: usize,
) -> vppart_status {
    // SAFETY: the header's contract.
    unsafe { set(config, |config| config.set_candidates(candidates)) }
}

/// Sets the children of a VP-tree's node (the paper's epsilon): 2 to the leaf capacity + 1, by
/// default 3.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn vppart_config_set_fanout(
    config: *mut vppart_config,
    fanout: usize,
) -> vppart_status {
    // SAFETY: the header's contract.
    unsafe { set(config, |config| config.set_fanout(fanout)) }
}

/// Sets the tests in a VP-tree's leaf (the paper's lambda): 1 to 1,024, by default 10.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn vppart_config_set_leaf_capacity(
    config: *mut vppart_config,
    tests: usize,
) -> vppart_status {
    // SAFETY: the header's contract.
    unsafe { set(config, |config| config.set_leaf_capacity(tests)) }
}

/// Sets how many tests `forgetting` keeps, and a VPPART_FORGET_*: by default the last 100.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn vppart_config_set_forgetting(
    config: *mut vppart_config,
    memory: usize,
    forget: u32,
) -> vppart_status {
    // SAFETY: the header's contract.
    unsafe { set(config, |config| config.set_forgetting(memory, Forget::from_id(forget)?)) }
}
