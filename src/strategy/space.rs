//! Where the strategies draw from: the domain, less what the filter rejects.

use super::{
    Filter,
    seen::{Fingerprint, Seen},
    source::Source,
};
use crate::{
    Error, Result, Value,
    domain::Domain,
    error::error,
    random::{Purpose, absorb},
};

pub(crate) struct Space {
    pub domain: Domain,
    pub seen: Seen,
    filter: Option<Filter>,
    max_attempts: u64,
    accepted: u64,
    tried: u64,
    low_bits_key: u64,
}

impl Space {
    pub fn new(domain: Domain, filter: Option<Filter>, max_attempts: u64, seed: u64) -> Self {
        let (seen, low_bits_key) = (Seen::default(), Purpose::LowBits.key(seed));
        Self { domain, seen, filter, max_attempts, accepted: 0, tried: 0, low_bits_key }
    }

    pub fn is_filtered(&self) -> bool {
        self.filter.is_some()
    }

    /// The values of a candidate. Its low bits follow from its serial number, so that they need
    /// not be drawn for the losers.
    #[inline]
    pub fn decode(&self, fractions: &[u32], serial: u64, test: &mut [Value]) {
        self.domain.decode(fractions, absorb(self.low_bits_key, serial), test);
    }

    /// Fills each row of `fractions` with a valid candidate and notes its serial number. On an
    /// error `source` is as it was. `scratch` has room for a test.
    #[inline]
    pub fn draw<S: Source>(
        &mut self,
        source: &mut S,
        fractions: &mut [u32],
        serials: &mut [u64],
        scratch: &mut [Value],
    ) -> Result<()> {
        if !self.is_filtered() {
            let first = source.fill(fractions);
            serials.iter_mut().zip(first..).for_each(|(serial, number)| *serial = number);
            return Ok(());
        }
        let mark = source.mark();
        let rows = fractions.chunks_exact_mut(fractions.len() / serials.len());
        let mut candidates = rows.zip(serials);
        let drawn = candidates.try_for_each(|(row, serial)| {
            let found = self.until_valid(scratch, |space, test| {
                *serial = source.fill(row);
                space.decode(row, *serial, test);
                true
            });
            found.map(drop)
        });
        drawn.inspect_err(|_| source.rewind(mark))
    }

    /// Has `propose` write tests until one is valid. Returns false if `propose` runs out first.
    pub fn until_valid(
        &mut self,
        test: &mut [Value],
        mut propose: impl FnMut(&Self, &mut [Value]) -> bool,
    ) -> Result<bool> {
        for _ in 0..self.max_attempts {
            if !propose(self, test) {
                return Ok(false);
            }
            self.tried += 1;
            if self.is_valid(test)? {
                self.accepted += 1;
                return Ok(true);
            }
        }
        Err(self.too_many_rejections())
    }

    pub fn is_valid(&self, test: &[Value]) -> Result<bool> {
        self.filter.as_ref().map_or(Ok(true), |filter| filter.accepts(test))
    }

    /// Records that `test` runs, and returns whether it is the first time.
    pub fn claim(&mut self, test: &[Value]) -> bool {
        self.seen.claim(Fingerprint::of(&self.domain, test))
    }

    fn too_many_rejections(&self) -> Error {
        let Self { max_attempts, accepted, tried, .. } = *self;
        let percent = 100.0 * accepted as f64 / tried as f64;
        error!(
            TooManyRejections,
            "the filter rejected {max_attempts} inputs in a row, with an acceptance rate of \
             {percent:.4}% ({accepted} of {tried}); narrow the axes or raise max_attempts"
        )
    }
}
