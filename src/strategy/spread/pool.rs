//! The candidates that have been drawn and not yet run.
//!
//! A heap would hand out the farthest candidate one at a time, and each search would wait for the
//! one before. The pool works in laps instead. Each lap sets a bar that only the farthest few can
//! reach, and hands out in batches those that might, so that their searches overlap.

use crate::{Result, memory, random::GOLDEN};

/// The fewest candidates in a full pool.
pub(super) const MIN_SIZE: usize = 16;
/// The bar is reached by one in this many of the last known scores.
const SELECTIVITY: usize = 8;
/// The bar is judged from at most this many scores.
const SAMPLE: usize = 64;

/// The score of a slot with no candidate: it reaches no bar.
const VACANT: f32 = -1.0;
/// The score of a new candidate: it reaches every bar.
const UNKNOWN: f32 = f32::INFINITY;

/// A larger pool finds blocks no sooner, and loses more of the sequence's evenness along each axis.
fn size_for(tests: usize) -> usize {
    (tests / 2).max(MIN_SIZE)
}

pub(super) struct Pool {
    width: usize,
    /// For each slot: the last known score, which can only have fallen since, the candidate's
    /// fractions, and its serial number.
    pub scores: Vec<f32>,
    fractions: Vec<u32>,
    serials: Vec<u64>,
    vacancies: Vec<usize>,
    /// The first slot that this lap has not passed.
    cursor: usize,
    bar: f32,
}

impl Pool {
    pub fn new(width: usize) -> Self {
        Self {
            width,
            scores: Vec::new(),
            fractions: Vec::new(),
            serials: Vec::new(),
            vacancies: Vec::new(),
            cursor: 0,
            bar: UNKNOWN,
        }
    }

    pub fn reserve(&mut self, tests: usize) -> Result<()> {
        let size = size_for(tests);
        memory::reserve(&mut self.vacancies, MIN_SIZE)?;
        memory::reserve(&mut self.scores, size)?;
        memory::reserve(&mut self.serials, size)?;
        memory::reserve(&mut self.fractions, size.saturating_mul(self.width))
    }

    pub fn is_full_for(&self, tests: usize) -> bool {
        self.vacancies.is_empty() && self.scores.len() >= size_for(tests)
    }

    pub fn add(&mut self, fractions: &[u32], serial: u64) {
        if let Some(slot) = self.vacancies.pop() {
            self.fractions[slot * self.width..][..self.width].copy_from_slice(fractions);
            (self.scores[slot], self.serials[slot]) = (UNKNOWN, serial);
        } else {
            self.fractions.extend_from_slice(fractions);
            self.scores.push(UNKNOWN);
            self.serials.push(serial);
        }
    }

    pub fn fractions(&self, slot: usize) -> &[u32] {
        &self.fractions[slot * self.width..][..self.width]
    }

    /// Takes a candidate out, and returns its serial number. At most [`MIN_SIZE`] slots
    /// may be vacant at once.
    pub fn remove(&mut self, slot: usize) -> u64 {
        self.vacancies.push(slot);
        self.scores[slot] = VACANT;
        self.serials[slot]
    }

    /// Lists the next slots that might reach the bar. Returns how many, and the bar.
    pub fn contenders(&mut self, slots: &mut [usize]) -> (usize, f32) {
        if self.cursor == self.scores.len() {
            self.start_lap();
        }
        let mut count = 0;
        while count < slots.len() && self.cursor < self.scores.len() {
            slots[count] = self.cursor;
            count += usize::from(self.scores[self.cursor] >= self.bar);
            self.cursor += 1;
        }
        (count, self.bar)
    }

    fn start_lap(&mut self) {
        let (size, mut sample, mut len) = (self.scores.len(), [0; SAMPLE], 0);
        for turn in 0..size.min(SAMPLE) {
            // Not every n-th slot: every n-th Sobol point may lie in one thin slice of the domain.
            let scattered = (u128::from((turn as u64).wrapping_mul(GOLDEN)) * size as u128) >> 64;
            let score = self.scores[if size <= SAMPLE { turn } else { scattered as usize }];
            // Scores that are not negative order as their bits do.
            sample[len] = score.to_bits();
            len += usize::from(score != VACANT && score != UNKNOWN);
        }
        self.cursor = 0;
        self.bar = match len.checked_sub(1 + len / SELECTIVITY) {
            Some(rank) => f32::from_bits(*sample[..len].select_nth_unstable(rank).1),
            None => UNKNOWN,
        };
    }
}
