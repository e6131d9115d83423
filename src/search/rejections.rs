//! How much the filters of drawn inputs reject, so that a run that tests next to nothing is no pass.

use crate::{
    Result,
    case::Hashes,
    draws::{Filtering, MAX_DEPTH, Record, State},
    error::bail,
};

/// A test that had to be given up counts as so many rejected values.
const WEIGHT_OF_A_TEST: u64 = 100;
/// So many rejected values for each test are allowed, however low the ratio for discards is set.
const LEAST_RATIO: u64 = 100;
const MAX_REMEMBERED: usize = 100_000;

#[derive(Default)]
pub(super) struct Rejections {
    /// For each test, the values rejected for each that was accepted.
    total: u64,
    too_deep: u64,
    /// A filter on a few values rejects the same ones again and again, which is no fault of its own.
    firsts: Hashes,
}

impl Rejections {
    #[inline]
    pub fn add(&mut self, draws: &Record) -> Result<()> {
        let Filtering { accepted, rejected, first } = draws.filtering;
        let is_given_up = matches!(draws.state, State::Rejected | State::TooDeep);
        if rejected > 0
            && draws.state != State::TooDeep
            && !self.firsts.add(first, MAX_REMEMBERED)?
        {
            return Ok(());
        }
        self.total += if is_given_up { WEIGHT_OF_A_TEST } else { rejected / accepted.max(1) };
        self.too_deep += u64::from(draws.state == State::TooDeep);
        Ok(())
    }

    /// Once no new input turns up, each value that is known to have been rejected counts once.
    pub fn count_distinct(&mut self) {
        self.total = self.firsts.len() as u64 + self.too_deep * WEIGHT_OF_A_TEST;
    }

    #[inline]
    pub fn check(&self, tests: u64, grace: u64, ratio: u64) -> Result<()> {
        // The first test is the simplest, and has no second try.
        if self.total.saturating_sub(WEIGHT_OF_A_TEST)
            <= ratio.max(LEAST_RATIO).saturating_mul(tests + grace)
        {
            return Ok(());
        }
        if 2 * self.too_deep * WEIGHT_OF_A_TEST > self.total {
            bail!(
                TooManyRejections,
                "{} inputs were over {MAX_DEPTH} spans deep, or nearly overflowed the stack, and {tests} passed; make the first alternative of a recursion the one that ends it",
                self.too_deep
            );
        }
        bail!(
            TooManyRejections,
            "a filter, or the need for distinct elements, rejected nearly everything while {tests} tests passed; build the values that you want rather than filter for them, or raise max_discard_ratio"
        )
    }
}
