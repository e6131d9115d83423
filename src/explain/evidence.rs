//! The inputs that a run has tried, so that its explanation contradicts none of them.

use crate::{
    Result, Value,
    case::{KnownVerdict, Verdict},
};

/// So many values are kept of the search, and so many in all. Later inputs are not.
const MAX_VALUES_OF_THE_SEARCH: usize = 1 << 20;
const MAX_VALUES: usize = 1 << 22;

#[derive(Default)]
pub(crate) struct Evidence {
    /// The bits of the inputs' values, end to end.
    inputs: Vec<u64>,
    /// The first inputs are the passes of the search. These are the results of the others.
    later: Vec<KnownVerdict>,
}

impl Evidence {
    pub fn add_pass_of_the_search(&mut self, test: &[Value]) -> Result<()> {
        self.add_input(test, MAX_VALUES_OF_THE_SEARCH).map(drop)
    }

    pub fn add(&mut self, test: &[Value], seen: KnownVerdict) -> Result<()> {
        self.later.try_reserve(1)?;
        if self.add_input(test, MAX_VALUES)? {
            self.later.push(seen);
        }
        Ok(())
    }

    /// The inputs of `width` values, with their verdicts on `kind`.
    pub(super) fn iter(
        &self,
        width: usize,
        kind: Option<u64>,
    ) -> impl Iterator<Item = (&[u64], Verdict)> {
        let passes = self.inputs.len() / width - self.later.len();
        self.inputs.chunks_exact(width).enumerate().map(move |(number, input)| {
            let later = number.checked_sub(passes);
            (input, later.map_or(Verdict::Passed, |later| self.later[later].verdict_on(kind)))
        })
    }

    fn add_input(&mut self, test: &[Value], most: usize) -> Result<bool> {
        let has_room = self.inputs.len() + test.len() <= most;
        if has_room {
            self.inputs.try_reserve(test.len())?;
            self.inputs.extend(test.iter().map(|value| value.to_bits()));
        }
        Ok(has_room)
    }
}
