//! Blocks of points stored axis by axis, as `Distance::nearest` reads them.

use crate::metric::LANES;

/// Writes `point` to `slot`. The first point fills every slot, so that a kernel needs no mask.
#[inline(always)]
pub(super) fn write(columns: &mut [u32], stride: usize, slot: usize, point: &[u32]) {
    if slot == 0 {
        for (column, &coordinate) in columns.chunks_mut(stride).zip(point) {
            // Two vectors that may overlap fill a short column without a loop.
            let (end, words) = (stride - LANES, [coordinate; LANES]);
            column[..LANES].copy_from_slice(&words);
            column[end..stride].copy_from_slice(&words);
            if end > LANES {
                column[LANES..end].fill(coordinate);
            }
        }
    } else {
        for (axis, &coordinate) in point.iter().enumerate() {
            columns[axis * stride + slot] = coordinate;
        }
    }
}

/// The coordinates of the point in `slot`.
#[inline(always)]
pub(super) fn read(columns: &[u32], stride: usize, slot: usize) -> impl Iterator<Item = u32> {
    columns[slot..].iter().step_by(stride).copied()
}
