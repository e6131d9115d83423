//! Where a parabola along each axis, fitted to some scores, has its top.
//!
//! Single steps learn one direction at a time. A fit learns all at once, and sees the trend through
//! ripples and plateaus.

use crate::{Result, memory};

/// Keeps the fit from dividing by nothing where the points do not vary along an axis.
const RIDGE: f64 = 1e-7;
/// How far to go along an axis on which the fit has no top.
const STRIDE: f64 = 0.25;

/// How many points a fit in so many dimensions needs.
pub(super) fn unknowns(dims: usize) -> usize {
    2 * dims + 1
}

/// The step from `centre` to the top. The points come with their finite scores.
pub(super) fn step_to_top<'a>(
    centre: &[f64],
    points: impl Iterator<Item = (&'a [f64], f64)>,
) -> Result<Vec<f64>> {
    let (dims, n) = (centre.len(), unknowns(centre.len()));
    // The normal equations of least squares, each with its right side.
    let (mut rows, mut terms) = (memory::filled(0.0, n * (n + 1))?, memory::filled(1.0, n + 1)?);
    for (point, score) in points {
        for (dim, offset) in point.iter().zip(centre).map(|(x, centre)| x - centre).enumerate() {
            (terms[dim], terms[dims + dim]) = (offset, offset * offset);
        }
        terms[n] = score;
        for (row, factor) in rows.chunks_mut(n + 1).zip(&terms) {
            row.iter_mut().zip(&terms).for_each(|(sum, term)| *sum += factor * term);
        }
    }
    let at = |row: usize, column: usize| row * (n + 1) + column;
    (0..n).for_each(|row| rows[at(row, row)] += RIDGE * rows[at(row, row)] + f64::MIN_POSITIVE);
    // They are positive definite, so elimination needs no pivoting.
    for pivot in 0..n {
        for row in (0..n).filter(|&row| row != pivot) {
            let factor = rows[at(row, pivot)] / rows[at(pivot, pivot)];
            (pivot..=n)
                .for_each(|column| rows[at(row, column)] -= factor * rows[at(pivot, column)]);
        }
    }
    let solution = |row: usize| rows[at(row, n)] / rows[at(row, row)];
    let steepest = (0..dims).map(|dim| solution(dim).abs()).fold(f64::MIN_POSITIVE, f64::max);
    memory::collect((0..dims).map(|dim| {
        let (slope, bend) = (solution(dim), solution(dims + dim));
        let step = if bend < 0.0 { -slope / (2.0 * bend) } else { STRIDE * slope / steepest };
        Ok(if step.is_nan() { 0.0 } else { step.clamp(-1.0, 1.0) })
    }))
}
