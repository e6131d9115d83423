//! Sequences of candidates.

use crate::{
    metric::{LANES, padded},
    random::{Purpose, Stream},
};

pub(crate) trait Source: Send {
    /// A place in the sequence.
    type Mark;

    /// Writes the next candidates' fractions to padded rows, and returns the first one's serial
    /// number.
    fn fill(&mut self, rows: &mut [u32]) -> u64;
    /// Passes over so many candidates: under 2^52.
    fn skip(&mut self, count: u64);
    fn mark(&self) -> Self::Mark;
    fn rewind(&mut self, mark: Self::Mark);
}

/// Independent, uniform candidates. Each random word serves two axes, low half first.
#[derive(Clone)]
pub(crate) struct Uniform {
    stream: Stream,
    dims: usize,
    drawn: u64,
}

impl Uniform {
    pub fn new(dims: usize, seed: u64) -> Self {
        Self { stream: Stream::new(seed, Purpose::Candidates), dims, drawn: 0 }
    }

    #[inline(always)]
    fn fill_rows(&mut self, rows: &mut [u32], dims: usize) {
        // A local copy stays in registers.
        let mut stream = self.stream.clone();
        let rows = rows.chunks_exact_mut(padded(dims));
        self.drawn += rows.len() as u64;
        for row in rows {
            // Whole vectors come first, since their loop is unrolled.
            let (vectors, rest) = row[..dims].as_chunks_mut::<LANES>();
            for vector in vectors {
                fill_pairs(vector.as_chunks_mut().0, &mut stream);
            }
            let (pairs, odd) = rest.as_chunks_mut();
            fill_pairs(pairs, &mut stream);
            if let [last] = odd {
                *last = stream.bits() as u32;
            }
        }
        self.stream = stream;
    }
}

#[cfg_attr(not(unoptimised), inline(always))]
fn fill_pairs(pairs: &mut [[u32; 2]], stream: &mut Stream) {
    for pair in pairs {
        let bits = stream.bits();
        *pair = [bits as u32, (bits >> 32) as u32];
    }
}

impl Source for Uniform {
    type Mark = Self;

    #[inline]
    fn fill(&mut self, rows: &mut [u32]) -> u64 {
        let first = self.drawn;
        // In few dimensions, a loop over the axes would cost about as much as the bits do.
        match self.dims {
            1 => self.fill_rows(rows, 1),
            2 => self.fill_rows(rows, 2),
            3 => self.fill_rows(rows, 3),
            4 => self.fill_rows(rows, 4),
            5 => self.fill_rows(rows, 5),
            6 => self.fill_rows(rows, 6),
            7 => self.fill_rows(rows, 7),
            8 => self.fill_rows(rows, 8),
            9 => self.fill_rows(rows, 9),
            10 => self.fill_rows(rows, 10),
            dims => self.fill_rows(rows, dims),
        }
        first
    }

    fn skip(&mut self, count: u64) {
        self.stream.skip(count * self.dims.div_ceil(2) as u64);
        self.drawn += count;
    }

    fn mark(&self) -> Self {
        self.clone()
    }

    fn rewind(&mut self, mark: Self) {
        *self = mark;
    }
}
