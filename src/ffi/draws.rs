//! The draws of a `vppart_case`.

use std::{
    ffi::{CStr, c_char},
    ptr,
};

use super::{
    case::{with_case, with_case_dyn},
    config::set,
    pointers::{array, output, shared, sized_text, text_or_empty},
    vppart_case, vppart_config, vppart_status, vppart_value,
};
use crate::{
    Case, Result, Value,
    domain::{IntegerKind, Integers, Range, Reals, Spacing},
    draws::{Drawer, Labels, Tag},
    error::bail,
};

/// Declares an input that the property draws, such as a text or a list. It takes its place among
/// the axes in reports, but has none among their values. The draws of a test belong to the first
/// such input until vppart_case_end_input, then to the second, and so on. A config may have 1,024
/// of them, besides its axes. A NULL name is filled in as that of an axis is.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn vppart_config_add_input(
    config: *mut vppart_config,
    name: *const c_char,
) -> vppart_status {
    // SAFETY: the header's contract.
    unsafe { set(config, |config| config.add_drawn_input(text_or_empty("name", name)?)) }
}

/// # Safety
/// As for [`with_case`].
#[inline]
pub(super) unsafe fn draw<T: Copy + Default>(
    test: *mut vppart_case,
    body: impl FnOnce(&mut Drawer) -> T,
) -> T {
    // SAFETY: the caller's promise.
    unsafe { with_case(test, T::default(), |case| Ok(body(&mut case.drawer))) }
}

fn integer(case: &mut Case, min: i128, max: i128, kind: IntegerKind) -> Result<u64> {
    if min > max {
        bail!(InvalidArgument, "a draw has lo = {min} and hi = {max}; lo must not exceed hi");
    }
    Ok(case.drawer.number(&Range::Integers(Integers { min, max, kind }), &[]).to_bits())
}

/// Draws a signed integer in [lo, hi].
#[unsafe(no_mangle)]
pub unsafe extern "C" fn vppart_draw_int(test: *mut vppart_case, lo: i64, hi: i64) -> i64 {
    // SAFETY: the header's contract.
    unsafe {
        with_case(test, lo as u64, |case| integer(case, lo.into(), hi.into(), IntegerKind::Signed))
            as i64
    }
}

/// Draws an unsigned integer in [lo, hi].
#[unsafe(no_mangle)]
pub unsafe extern "C" fn vppart_draw_uint(test: *mut vppart_case, lo: u64, hi: u64) -> u64 {
    // SAFETY: the header's contract.
    unsafe {
        with_case(test, lo, |case| integer(case, lo.into(), hi.into(), IntegerKind::Unsigned))
    }
}

/// Draws 64 uniform bits, as the source of a random generator of your own. They shrink toward
/// zero. It may also be called while the property runs, with no vppart_case_begin_input.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn vppart_draw_bits(test: *mut vppart_case) -> u64 {
    // SAFETY: the header's contract.
    unsafe {
        draw(test, |drawer| {
            drawer.begin_late();
            drawer.bits()
        })
    }
}

/// Draws a real in [lo, hi), or from -INFINITY to INFINITY any finite one.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn vppart_draw_real(test: *mut vppart_case, lo: f64, hi: f64) -> f64 {
    let real = |case: &mut Case| {
        let reals = match (lo, hi) {
            (f64::NEG_INFINITY, f64::INFINITY) => Reals::any(),
            _ if lo.is_finite() && hi.is_finite() && lo <= hi => {
                Reals::new(lo, hi, Spacing::Linear)
            }
            _ => bail!(
                InvalidArgument,
                "a draw has lo = {lo:?} and hi = {hi:?}; they must be in order, and both finite or both infinite"
            ),
        };
        Ok(case.drawer.number(&Range::Reals(reals), &[]).to_f64())
    };
    // SAFETY: the header's contract.
    unsafe { with_case(test, lo, real) }
}

/// Draws a value of an axis of any config, and writes it to `out`: so a list can hold flags, floats
/// or values of interest.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn vppart_draw_axis(
    test: *mut vppart_case,
    config: *const vppart_config,
    axis: usize,
    out: *mut vppart_value,
) {
    // SAFETY: the header's contract.
    unsafe {
        let value = with_case(test, Value::Uint(0), |case| {
            output("out", out)?;
            Ok(case.drawer.axis(shared("config", config)?.0.axis(axis)?))
        });
        if !out.is_null() {
            out.write(vppart_value::new(value));
        }
    }
}

/// # Safety
/// As for [`with_case`]; `labels` is NULL, or holds `count` pointers, each NULL or a string.
pub(super) unsafe fn choose<T: Copy + Default>(
    test: *mut vppart_case,
    labels: *const *const c_char,
    count: usize,
    choose: impl FnOnce(&mut Drawer, Labels<'_>) -> T,
) -> T {
    let of = &|index: usize| {
        // SAFETY: the caller's promise.
        let label = (!labels.is_null())
            .then(|| unsafe { *labels.add(index) })
            .filter(|label| !label.is_null());
        // SAFETY: the caller's promise.
        label.and_then(|label| unsafe { CStr::from_ptr(label) }.to_str().ok()).unwrap_or_default()
    };
    // SAFETY: the caller's promise.
    unsafe { draw(test, |drawer| choose(drawer, Labels { count, of })) }
}

/// Draws the index of one of `count` alternatives; the first is the simplest. `labels` is NULL, or
/// `count` strings by which reports and files know them.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn vppart_draw_choice(
    test: *mut vppart_case,
    labels: *const *const c_char,
    count: usize,
) -> usize {
    // SAFETY: the header's contract.
    unsafe { choose(test, labels, count, |drawer, labels| drawer.choice(labels)) }
}

/// # Safety
/// `len` is NULL or valid for a write.
pub(super) unsafe fn give(string: Option<*const [u8]>, len: *mut usize) -> *const u8 {
    let string = string.unwrap_or(ptr::slice_from_raw_parts(c"".as_ptr().cast(), 0));
    if !len.is_null() {
        // SAFETY: the caller's promise.
        unsafe { len.write(string.len()) };
    }
    string.cast()
}

/// Draws UTF-8 of `min` to `max` characters, with a NUL after it. It is never NULL, and lives until
/// the test ends. A `max` of SIZE_MAX sets no limit.
///
/// `alphabet` is NULL for all of Unicode, or `alphabet_len` bytes of UTF-8 with the simplest
/// character first. `len` gets the text's length in bytes. It may be NULL: then all of Unicode
/// leaves out U+0000.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn vppart_draw_text(
    test: *mut vppart_case,
    alphabet: *const c_char,
    alphabet_len: usize,
    min: usize,
    max: usize,
    len: *mut usize,
) -> *const c_char {
    // SAFETY: the header's contract.
    unsafe {
        let text = with_case_dyn(test, None, &|case| {
            let alphabet = match alphabet.is_null() {
                true => None,
                false => Some(sized_text("alphabet", alphabet, alphabet_len)?),
            };
            Ok(Some(ptr::from_ref(case.drawer.text(alphabet, !len.is_null(), min, max))))
        });
        give(text, len).cast()
    }
}

/// Draws `min` to `max` bytes, and writes their number to `len` unless that is NULL. They are never
/// NULL, and live until the test ends.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn vppart_draw_bytes(
    test: *mut vppart_case,
    min: usize,
    max: usize,
    len: *mut usize,
) -> *const u8 {
    // SAFETY: the header's contract.
    unsafe {
        let draw = &|case: &mut Case| Ok(Some(ptr::from_ref(case.drawer.bytes(min, max))));
        give(with_case_dyn(test, None, draw), len)
    }
}

/// Begins a list of `min` to `max` elements. Then draw one for as long as vppart_draw_more says.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn vppart_draw_list(test: *mut vppart_case, min: usize, max: usize) {
    // SAFETY: the header's contract.
    unsafe { draw(test, |drawer| drawer.begin_collection(Tag::List, min, max)) }
}

/// Draws a list of `min` to `max` values of an axis of any config, and writes their number to `len`
/// unless that is NULL. It is far quicker than a loop over vppart_draw_axis, and takes any size up to
/// 2^27. The values are never NULL, and live until the test ends. A test that is not valid has none.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn vppart_draw_values(
    test: *mut vppart_case,
    config: *const vppart_config,
    axis: usize,
    min: usize,
    max: usize,
    len: *mut usize,
) -> *const vppart_value {
    // SAFETY: the header's contract.
    unsafe {
        let values = with_case(test, None, |case| {
            let axis = shared("config", config)?.0.axis(axis)?;
            Ok(Some(ptr::from_ref(case.drawer.list(axis, min, max))))
        });
        give_values(values, len)
    }
}

/// Draws a subset or a permutation: `min` to `max` of `count` values, none twice. It gives their
/// indexes, each in the member `u64`, in rising order unless they are `shuffled`. `labels` is as for
/// vppart_draw_choice, and the result as for vppart_draw_values.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn vppart_draw_selection(
    test: *mut vppart_case,
    labels: *const *const c_char,
    count: usize,
    min: usize,
    max: usize,
    shuffled: bool,
    len: *mut usize,
) -> *const vppart_value {
    // SAFETY: the header's contract.
    unsafe {
        give_values(
            choose(test, labels, count, |drawer, labels| {
                Some(ptr::from_ref(drawer.selection(labels, min, max, shuffled)))
            }),
            len,
        )
    }
}

/// # Safety
/// `len` is NULL or valid for a write.
unsafe fn give_values(values: Option<*const [u64]>, len: *mut usize) -> *const vppart_value {
    let values = values.filter(|bits| !bits.is_empty()).unwrap_or(ptr::slice_from_raw_parts(&0, 0));
    if !len.is_null() {
        // SAFETY: the caller's promise.
        unsafe { len.write(values.len()) };
    }
    values.cast()
}

/// Like vppart_draw_list, for elements that are a key and then a value.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn vppart_draw_dict(test: *mut vppart_case, min: usize, max: usize) {
    // SAFETY: the header's contract.
    unsafe { draw(test, |drawer| drawer.begin_collection(Tag::Dict, min, max)) }
}

/// Begins the next element of a list or a dict, or else ends that and returns false.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn vppart_draw_more(test: *mut vppart_case) -> bool {
    // SAFETY: the header's contract.
    unsafe { draw(test, Drawer::more) }
}

/// Begins a span of draws that belong together, such as the fields of a struct. Shrinking deletes,
/// moves and replaces whole spans. End it with vppart_draw_end, as those of the next five calls.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn vppart_draw_group(test: *mut vppart_case) {
    // SAFETY: the header's contract.
    unsafe { draw(test, Drawer::begin_group) }
}

/// Like vppart_draw_choice, and begins the span of the chosen alternative's draws.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn vppart_draw_variant(
    test: *mut vppart_case,
    labels: *const *const c_char,
    count: usize,
) -> usize {
    // SAFETY: the header's contract.
    unsafe { choose(test, labels, count, |drawer, labels| drawer.begin_variant(labels)) }
}

/// Like vppart_draw_variant, with chances in proportion to `count` positive weights.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn vppart_draw_weighted(
    test: *mut vppart_case,
    labels: *const *const c_char,
    weights: *const f64,
    count: usize,
) -> usize {
    // SAFETY: the header's contract.
    unsafe {
        choose(test, labels, count, |drawer, labels| {
            let weights = array("weights", weights, count).map_err(|error| drawer.fail(error));
            drawer.begin_weighted(labels, weights.unwrap_or_default())
        })
    }
}

/// Begins the span of a value that may be absent, and returns whether to draw one.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn vppart_draw_optional(test: *mut vppart_case) -> bool {
    // SAFETY: the header's contract.
    unsafe { draw(test, Drawer::begin_optional) }
}

/// Begins the span of a node of a tree, and returns whether it is to have others within it. That
/// gets rarer with depth and size, so the recursion ends.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn vppart_draw_recursion(test: *mut vppart_case) -> bool {
    // SAFETY: the header's contract.
    unsafe { draw(test, Drawer::begin_recursion) }
}

/// Begins a span whose draws can be taken back with vppart_draw_reject.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn vppart_draw_filter(test: *mut vppart_case) {
    // SAFETY: the header's contract.
    unsafe { draw(test, Drawer::begin_filter) }
}

/// Ends the innermost span.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn vppart_draw_end(test: *mut vppart_case) {
    // SAFETY: the header's contract.
    unsafe { draw(test, Drawer::end) }
}

/// Takes back the draws of the innermost span. That of a filter stays open, for another try. That
/// of an element, such as a key that a set has already, is dropped: go on with vppart_draw_more.
/// It returns false if the test is no longer valid.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn vppart_draw_reject(test: *mut vppart_case) -> bool {
    // SAFETY: the header's contract.
    unsafe { draw(test, Drawer::reject) }
}
