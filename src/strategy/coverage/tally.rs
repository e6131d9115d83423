//! How many of some rows of bits have each bit set.

/// The rows of a table of triples are no longer.
const WORDS: usize = 4;
/// With fewer rows it is quicker to visit their bits one by one.
const MANY_ROWS: usize = 16;
const NIBBLES: u64 = 0x1111_1111_1111_1111;
const LOW_NIBBLES: u64 = 0x0F0F_0F0F_0F0F_0F0F;

/// Counts sixteen bits in each addition: first in the nibbles of words, and before those overflow,
/// in bytes. It calls `report` with a bit's number and a count, perhaps several times for one bit.
pub(crate) struct Tally<F: FnMut(usize, u32)> {
    report: F,
    in_bulk: bool,
    nibbles: [[u64; WORDS]; 4],
    bytes: [[u64; WORDS]; 8],
    rows: u32,
}

impl<F: FnMut(usize, u32)> Tally<F> {
    /// A tally for about so many `rows`, of so many `words`.
    #[inline]
    pub fn new(rows: usize, words: usize, report: F) -> Self {
        let in_bulk = rows >= MANY_ROWS && words <= WORDS;
        Self { report, in_bulk, nibbles: Default::default(), bytes: Default::default(), rows: 0 }
    }

    /// Adds the bits that are in both `row` and `mask`, which is at least as long, and four words.
    #[inline]
    pub fn add(&mut self, row: &[u64], mask: &[u64]) {
        if !self.in_bulk {
            for (at, (word, mask)) in row.iter().zip(mask).enumerate() {
                let mut bits = word & mask;
                while bits != 0 {
                    (self.report)(64 * at + bits.trailing_zeros() as usize, 1);
                    bits &= bits - 1;
                }
            }
            return;
        }
        let mask = &mask[..WORDS];
        let words: [u64; WORDS] =
            std::array::from_fn(|at| row.get(at).map_or(0, |word| word & mask[at]));
        for (shift, counts) in self.nibbles.iter_mut().enumerate() {
            for (count, word) in counts.iter_mut().zip(words) {
                *count += word >> shift & NIBBLES;
            }
        }
        self.rows += 1;
        if self.rows.is_multiple_of(15) {
            self.carry();
            if self.rows == 255 {
                self.flush();
            }
        }
    }

    #[inline]
    pub fn finish(mut self) {
        if self.rows > 0 {
            self.carry();
            self.flush();
        }
    }

    fn carry(&mut self) {
        for (shift, counts) in std::mem::take(&mut self.nibbles).into_iter().enumerate() {
            for (at, count) in counts.into_iter().enumerate() {
                self.bytes[shift][at] += count & LOW_NIBBLES;
                self.bytes[shift + 4][at] += count >> 4 & LOW_NIBBLES;
            }
        }
    }

    fn flush(&mut self) {
        self.rows = 0;
        for (shift, counts) in std::mem::take(&mut self.bytes).into_iter().enumerate() {
            for (at, mut counts) in counts.into_iter().enumerate() {
                let mut bit = 64 * at + shift;
                while counts != 0 {
                    (self.report)(bit, counts as u32 & 0xFF);
                    (counts, bit) = (counts >> 8, bit + 8);
                }
            }
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::random::SplitMix;

    #[test]
    fn it_counts_each_bit() {
        let mut random = SplitMix(0);
        for (rows, words, full) in
            [(3, 2, false), (16, 1, false), (100, 5, false), (600, 3, false), (600, 4, true)]
        {
            let mut word = || if full { u64::MAX } else { random.bits() };
            let mask: Vec<_> = (0..5).map(|_| word()).collect();
            let table: Vec<Vec<_>> =
                (0..rows).map(|_| (0..words).map(|_| word()).collect()).collect();
            let mut counts = vec![0; 64 * words];
            let mut tally = Tally::new(rows, words, |bit, count| counts[bit] += count as usize);
            table.iter().for_each(|row| tally.add(row, &mask));
            tally.finish();
            for (bit, count) in counts.into_iter().enumerate() {
                let is_set =
                    |row: &&Vec<u64>| (row[bit / 64] & mask[bit / 64]) >> (bit % 64) & 1 == 1;
                assert_eq!(count, table.iter().filter(is_set).count(), "bit {bit} of {rows} rows");
            }
        }
    }
}
