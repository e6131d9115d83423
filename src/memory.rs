//! Allocation that reports failure, where the standard library would abort the host program.

use std::{
    alloc::{self, Layout},
    fmt,
    path::{Path, PathBuf},
};

use crate::{Error, Result, error::try_format};

/// Makes room for `total` items, without touching the new pages.
pub(crate) fn reserve<T>(items: &mut Vec<T>, total: usize) -> Result<()> {
    Ok(items.try_reserve_exact(total.saturating_sub(items.len()))?)
}

/// Lengthens `items` within its capacity, for a table that will go on growing.
#[inline]
pub(crate) fn grow<T: Clone>(items: &mut Vec<T>, len: usize, item: T) {
    #[cfg(target_os = "linux")]
    map_ahead(items, len);
    items.resize(len, item);
}

/// Has the pages of a stretch mapped together as the table enters it, which takes a third less time
/// than a fault for each.
#[cfg(target_os = "linux")]
#[allow(unsafe_code)]
#[inline]
fn map_ahead<T>(items: &mut Vec<T>, len: usize) {
    const STRETCH: usize = 1 << 16;
    let address = |len: usize| items.as_ptr().addr() + len * size_of::<T>();
    let stretch = address(items.len()).next_multiple_of(STRETCH);
    if stretch < address(len) && stretch + STRETCH <= address(items.capacity()) {
        let start = items.as_mut_ptr().with_addr(stretch).cast();
        // SAFETY: the stretch is the vector's own, and stays as it is. An older kernel refuses.
        unsafe { libc::madvise(start, STRETCH, libc::MADV_POPULATE_WRITE) };
    }
}

pub(crate) fn filled<T: Clone>(item: T, len: usize) -> Result<Vec<T>> {
    let mut items = Vec::new();
    reserve(&mut items, len)?;
    items.resize(len, item);
    Ok(items)
}

#[inline]
pub(crate) fn push<T>(items: &mut Vec<T>, item: T) -> Result<()> {
    items.try_reserve(1)?;
    items.push(item);
    Ok(())
}

pub(crate) fn extend<T: Copy>(items: &mut Vec<T>, more: &[T]) -> Result<()> {
    items.try_reserve(more.len())?;
    items.extend_from_slice(more);
    Ok(())
}

/// `clone_from`, which keeps the room that `items` has.
pub(crate) fn assign<T: Copy>(items: &mut Vec<T>, new: &[T]) -> Result<()> {
    reserve(items, new.len())?;
    items.clear();
    items.extend_from_slice(new);
    Ok(())
}

pub(crate) fn append(text: &mut String, more: &str) -> Result<()> {
    text.try_reserve(more.len())?;
    text.push_str(more);
    Ok(())
}

pub(crate) fn collect<T>(source: impl IntoIterator<Item = Result<T>>) -> Result<Vec<T>> {
    let source = source.into_iter();
    let mut items = Vec::new();
    reserve(&mut items, source.size_hint().0)?;
    for item in source {
        push(&mut items, item?)?;
    }
    Ok(items)
}

pub(crate) fn copy<T: Copy>(items: &[T]) -> Result<Vec<T>> {
    let mut copy = Vec::new();
    assign(&mut copy, items).map(|()| copy)
}

pub(crate) fn string(text: impl fmt::Display) -> Result<String> {
    format(format_args!("{text}"))
}

pub(crate) fn path(path: &Path) -> Result<PathBuf> {
    let mut copy = PathBuf::new();
    copy.try_reserve_exact(path.as_os_str().len())?;
    copy.push(path);
    Ok(copy)
}

pub(crate) fn format(arguments: fmt::Arguments<'_>) -> Result<String> {
    try_format(arguments).ok_or(Error::OUT_OF_MEMORY)
}

/// `Box::try_new`, which is not yet stable.
#[allow(unsafe_code)]
pub(crate) fn boxed<T>(value: T) -> Result<Box<T>> {
    const { assert!(size_of::<T>() > 0) };
    // SAFETY: the layout is not empty.
    let place = unsafe { alloc::alloc(Layout::new::<T>()) }.cast::<T>();
    if place.is_null() {
        return Err(Error::OUT_OF_MEMORY);
    }
    // SAFETY: `place` is a fresh block of the global allocator with the layout of a `T`.
    unsafe {
        place.write(value);
        Ok(Box::from_raw(place))
    }
}
