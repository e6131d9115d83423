//! Eight floats at a time: the operations that the kernels are written in.
//!
//! Every implementation must round exactly as [`Portable`] does.

use std::array::from_fn;

pub(crate) const LANES: usize = 8;

pub(crate) trait Lanes: Copy {
    type Floats: Copy;

    fn load(self, floats: [f32; LANES]) -> Self::Floats;
    /// [`gap`], lane by lane.
    fn gaps(self, a: [u32; LANES], b: [u32; LANES]) -> Self::Floats;
    fn add(self, a: Self::Floats, b: Self::Floats) -> Self::Floats;
    fn mul(self, a: Self::Floats, b: Self::Floats) -> Self::Floats;
    fn min(self, a: Self::Floats, b: Self::Floats) -> Self::Floats;
    /// The lanes added in the order of [`fold`].
    fn sum(self, a: Self::Floats) -> f32;
    fn least(self, a: Self::Floats) -> f32;
    /// The sum of four squared gaps: half a vector is quicker for short points.
    fn squared_gaps4(self, a: [u32; 4], b: [u32; 4]) -> f32;
}

/// The signed difference of two coordinates, the short way round.
#[inline(always)]
pub(crate) fn gap(a: u32, b: u32) -> f32 {
    a.wrapping_sub(b) as i32 as f32
}

/// The one order in which eight partial sums are combined.
#[inline(always)]
pub(crate) fn fold<T: Copy>(s: [T; LANES], op: impl Fn(T, T) -> T) -> T {
    op(op(op(s[0], s[4]), op(s[2], s[6])), op(op(s[1], s[5]), op(s[3], s[7])))
}

/// `f32::min` without its care for NaN, which no score can be.
#[inline(always)]
pub(crate) fn lesser(a: f32, b: f32) -> f32 {
    if a < b { a } else { b }
}

/// Plain arrays, which the compiler turns into SSE2 or NEON.
#[derive(Clone, Copy)]
pub(crate) struct Portable;

impl Lanes for Portable {
    type Floats = [f32; LANES];

    #[inline(always)]
    fn load(self, floats: [f32; LANES]) -> Self::Floats {
        floats
    }

    #[inline(always)]
    fn gaps(self, a: [u32; LANES], b: [u32; LANES]) -> Self::Floats {
        from_fn(|lane| gap(a[lane], b[lane]))
    }

    #[inline(always)]
    fn add(self, a: Self::Floats, b: Self::Floats) -> Self::Floats {
        from_fn(|lane| a[lane] + b[lane])
    }

    #[inline(always)]
    fn mul(self, a: Self::Floats, b: Self::Floats) -> Self::Floats {
        from_fn(|lane| a[lane] * b[lane])
    }

    #[inline(always)]
    fn min(self, a: Self::Floats, b: Self::Floats) -> Self::Floats {
        from_fn(|lane| lesser(a[lane], b[lane]))
    }

    #[inline(always)]
    fn sum(self, a: Self::Floats) -> f32 {
        fold(a, |x, y| x + y)
    }

    #[inline(always)]
    fn least(self, a: Self::Floats) -> f32 {
        fold(a, lesser)
    }

    #[inline(always)]
    fn squared_gaps4(self, a: [u32; 4], b: [u32; 4]) -> f32 {
        let s: [f32; 4] = from_fn(|lane| gap(a[lane], b[lane]) * gap(a[lane], b[lane]));
        (s[0] + s[2]) + (s[1] + s[3])
    }
}
