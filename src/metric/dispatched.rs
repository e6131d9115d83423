//! A metric as a distance that picks its kernel on each call, for work that is too rare to be worth
//! compiling once for each kernel.

use super::{Distance, Metric, Task, euclidean::General, lanes::Portable};

type Plain<'a> = General<'a, Portable>;

impl Distance for &Metric {
    fn dims(self) -> usize {
        self.dims
    }

    #[inline(never)]
    fn between(self, a: &[u32], b: &[u32]) -> f32 {
        self.run(Between(a, b))
    }

    fn nearest(self, query: &[u32], columns: &[u32], stride: usize, len: usize) -> f32 {
        let plain: Plain<'_> = self.kernel(Portable);
        plain.nearest(query, columns, stride, len)
    }

    #[inline]
    fn length(score: f32) -> f64 {
        Plain::length(score)
    }

    #[inline]
    fn score(length: f64) -> f32 {
        Plain::score(length)
    }
}

struct Between<'a>(&'a [u32], &'a [u32]);

impl Task for Between<'_> {
    type Output = f32;

    #[inline(always)]
    fn run<D: Distance>(self, distance: D) -> f32 {
        distance.between(self.0, self.1)
    }
}
