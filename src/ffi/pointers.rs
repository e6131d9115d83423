//! C pointers as Rust references. A NULL becomes an error that names the argument.

use std::{
    ffi::{CStr, c_char},
    mem::MaybeUninit,
    slice,
};

use crate::{Error, Result, error::error, memory};

fn null(name: &str) -> Error {
    error!(InvalidArgument, "{name} is NULL")
}

/// # Safety
/// `pointer` is NULL or valid for reads during `'a`.
pub(super) unsafe fn shared<'a, T>(name: &str, pointer: *const T) -> Result<&'a T> {
    // SAFETY: the caller's promise.
    unsafe { pointer.as_ref() }.ok_or_else(|| null(name))
}

/// # Safety
/// `pointer` is NULL or valid, and used by nothing else during `'a`.
pub(super) unsafe fn exclusive<'a, T>(name: &str, pointer: *mut T) -> Result<&'a mut T> {
    // SAFETY: the caller's promise.
    unsafe { pointer.as_mut() }.ok_or_else(|| null(name))
}

/// An out-parameter, which may hold anything before it is written.
///
/// # Safety
/// As for [`exclusive`].
pub(super) unsafe fn output<'a, T>(name: &str, pointer: *mut T) -> Result<&'a mut MaybeUninit<T>> {
    // SAFETY: the caller's promise.
    unsafe { exclusive(name, pointer.cast()) }
}

fn check_array<T>(name: &str, pointer: *const T, len: usize) -> Result<()> {
    if pointer.is_null() {
        return Err(null(name));
    }
    let most = isize::MAX as usize / size_of::<T>();
    crate::error::within("len", len, 0..=most).map(drop)
}

/// # Safety
/// `pointer` is NULL or valid for `len` reads during `'a`.
pub(super) unsafe fn array<'a, T>(name: &str, pointer: *const T, len: usize) -> Result<&'a [T]> {
    check_array(name, pointer, len)?;
    // SAFETY: the caller's promise.
    Ok(unsafe { slice::from_raw_parts(pointer, len) })
}

/// # Safety
/// As for [`array`] and [`output_array`] both.
pub(super) unsafe fn array_mut<'a, T>(
    name: &str,
    pointer: *mut T,
    len: usize,
) -> Result<&'a mut [T]> {
    // SAFETY: the caller's promise.
    unsafe { Ok(output_array(name, pointer, len)?.assume_init_mut()) }
}

/// # Safety
/// `pointer` is NULL or valid for `len` writes, and used by nothing else during `'a`.
pub(super) unsafe fn output_array<'a, T>(
    name: &str,
    pointer: *mut T,
    len: usize,
) -> Result<&'a mut [MaybeUninit<T>]> {
    check_array(name, pointer, len)?;
    // SAFETY: the caller's promise.
    Ok(unsafe { slice::from_raw_parts_mut(pointer.cast(), len) })
}

/// # Safety
/// `pointer` is NULL or a NUL-terminated string that lives through `'a`.
pub(super) unsafe fn text<'a>(name: &str, pointer: *const c_char) -> Result<&'a str> {
    // SAFETY: the caller's promise.
    utf8(name, unsafe { bytes(name, pointer) }?)
}

/// # Safety
/// As for [`array`].
pub(super) unsafe fn sized_text<'a>(
    name: &str,
    pointer: *const c_char,
    len: usize,
) -> Result<&'a str> {
    // SAFETY: the caller's promise.
    utf8(name, unsafe { array(name, pointer.cast(), len) }?)
}

fn utf8<'a>(name: &str, bytes: &'a [u8]) -> Result<&'a str> {
    str::from_utf8(bytes).map_err(|cause| {
        error!(InvalidArgument, "{name} is not UTF-8, from byte {}", cause.valid_up_to())
    })
}

/// Like [`text`], with NULL read as the empty string.
///
/// # Safety
/// As for [`text`].
pub(super) unsafe fn text_or_empty<'a>(name: &str, pointer: *const c_char) -> Result<&'a str> {
    // SAFETY: the caller's promise.
    if pointer.is_null() { Ok("") } else { unsafe { text(name, pointer) } }
}

/// A string in any encoding.
///
/// # Safety
/// As for [`text`].
pub(super) unsafe fn bytes<'a>(name: &str, pointer: *const c_char) -> Result<&'a [u8]> {
    // SAFETY: the caller's promise.
    if pointer.is_null() { Err(null(name)) } else { Ok(unsafe { bytes_or_empty(pointer) }) }
}

/// Like [`bytes`], with NULL read as the empty string.
///
/// # Safety
/// As for [`text`].
pub(super) unsafe fn bytes_or_empty<'a>(pointer: *const c_char) -> &'a [u8] {
    // SAFETY: the caller's promise.
    if pointer.is_null() { &[] } else { unsafe { CStr::from_ptr(pointer) }.to_bytes() }
}

pub(super) fn into_handle<T>(value: T) -> Result<*mut T> {
    memory::boxed(value).map(Box::into_raw)
}

/// # Safety
/// `handle` is NULL, or came from [`into_handle`] and is not used again.
pub(super) unsafe fn free_handle<T>(handle: *mut T) {
    if !handle.is_null() {
        // SAFETY: the caller's promise.
        drop(unsafe { Box::from_raw(handle) });
    }
}
