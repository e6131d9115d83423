//! Blocks of points stored axis by axis, as `Distance::nearest` reads them.

/// Writes `point` to `slot`. The first point fills every slot, so that a kernel needs no mask.
#[inline(always)]
pub(super) fn write(columns: &mut [u32], stride: usize, slot: usize, point: &[u32]) {
    for (axis, &coordinate) in point.iter().enumerate() {
        if slot == 0 {
            columns[axis * stride..][..stride].fill(coordinate);
        } else {
            columns[axis * stride + slot] = coordinate;
        }
    }
}

/// The coordinates of the point in `slot`.
#[inline(always)]
pub(super) fn read(columns: &[u32], stride: usize, slot: usize) -> impl Iterator<Item = u32> {
    columns[slot..].iter().step_by(stride).copied()
}
