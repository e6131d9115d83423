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
pub(super) fn step_to_top(centre: &[f64], points: &[(&[f64], f64)]) -> Result<Vec<f64>> {
    let (dims, n) = (centre.len(), unknowns(centre.len()));
    // The normal equations of least squares, each with its right side.
    let (mut rows, mut terms) = (memory::filled(0.0, n * (n + 1))?, memory::filled(1.0, n + 1)?);
    let at = |row: usize, column: usize| row * (n + 1) + column;
    for &(point, score) in points {
        for dim in 0..dims {
            let offset = point[dim] - centre[dim];
            (terms[dim], terms[dims + dim]) = (offset, offset * offset);
        }
        terms[n] = score;
        for row in 0..n {
            add_multiple(&mut rows[at(row, 0)..], terms[row], &terms);
        }
    }
    for row in 0..n {
        rows[at(row, row)] += RIDGE * rows[at(row, row)] + f64::MIN_POSITIVE;
    }
    // They are positive definite, so elimination needs no pivoting.
    for pivot in 0..n {
        terms.copy_from_slice(&rows[at(pivot, 0)..at(pivot + 1, 0)]);
        for row in 0..n {
            if row != pivot {
                let factor = rows[at(row, pivot)] / terms[pivot];
                add_multiple(&mut rows[at(row, pivot)..], -factor, &terms[pivot..]);
            }
        }
    }
    let solution = |row: usize| rows[at(row, n)] / rows[at(row, row)];
    let (mut steepest, mut steps) = (f64::MIN_POSITIVE, Vec::new());
    for dim in 0..dims {
        steepest = steepest.max(solution(dim).abs());
    }
    for dim in 0..dims {
        let (slope, bend) = (solution(dim), solution(dims + dim));
        let step = if bend < 0.0 { -slope / (2.0 * bend) } else { STRIDE * slope / steepest };
        memory::push(&mut steps, if step.is_nan() { 0.0 } else { step.clamp(-1.0, 1.0) })?;
    }
    Ok(steps)
}

fn add_multiple(sums: &mut [f64], factor: f64, terms: &[f64]) {
    for (sum, term) in sums.iter_mut().zip(terms) {
        *sum += factor * term;
    }
}
