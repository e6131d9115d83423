//! A test that is to be run, and the input that it turned out to have.

use crate::{
    Result, Value,
    draws::{Mode, Record, Scope, Token, hash_of_tokens},
    memory,
    random::absorb,
};

/// Where a test came from. Tickets hold these numbers, so a new one goes last.
#[derive(Clone, Copy, Default, PartialEq)]
pub(crate) enum Origin {
    #[default]
    Strategy,
    /// A step from a test with a high score.
    Climb,
    Folder,
    Replay,
    Fuzzer,
    Diagnosis,
    /// An edit of an input that was valid, where most are not.
    Edit,
    /// An edit that goes by what the code did, or by its constants.
    Exploration,
    Corpus,
    Example,
    /// A generated test that runs again, since the run has started anew with a late input.
    Again,
}

impl Origin {
    /// Whether the search made it, and charges it to the budget of tests.
    pub fn is_generated(self) -> bool {
        matches!(self, Self::Strategy | Self::Climb | Self::Edit | Self::Exploration)
    }
}

#[derive(Default)]
pub(crate) struct Test {
    pub origin: Origin,
    /// Its place among the generated tests, or among the given ones, or among the repeats of an input.
    pub number: u64,
    pub values: Vec<Value>,
    /// What its draws follow.
    pub script: Vec<Token>,
    pub mode: Mode,
    pub scope: Scope,
    pub wants_text: bool,
    /// Whether a guide may read its draws, so that they must be kept until its turn.
    pub wants_draws: bool,
    /// Whether the plan has a late input.
    pub draws_late: bool,
    /// Whether the module `vppart-coverage` is to record what it does.
    pub is_traced: bool,
    /// Whether a failure of this very call is one that the report will show.
    pub is_reported: bool,
    /// Whether the property need not run if its draws come to an input that has run.
    pub may_skip: bool,
    /// With `may_skip`: the property need not run either if the draws have more tokens than this.
    pub max_tokens: Option<u32>,
}

impl Test {
    /// An input from outside, to be run as it is.
    pub fn given(origin: Origin, values: Vec<Value>, script: Vec<Token>) -> Self {
        let mode = if origin == Origin::Fuzzer { Mode::Fuzzer } else { Mode::Exact };
        Self {
            origin,
            values,
            script,
            mode,
            wants_text: true,
            is_reported: origin == Origin::Replay,
            ..Self::default()
        }
    }

    pub fn try_clone(&self) -> Result<Self> {
        let mut copy = Self::default();
        copy.assign(self).map(|()| copy)
    }

    #[inline]
    pub fn assign(&mut self, other: &Self) -> Result<()> {
        memory::assign(&mut self.values, &other.values)?;
        memory::assign(&mut self.script, &other.script)?;
        (self.origin, self.number, self.mode) = (other.origin, other.number, other.mode);
        (self.scope, self.wants_draws) = (other.scope, other.wants_draws);
        (self.is_traced, self.draws_late) = (other.is_traced, other.draws_late);
        (self.wants_text, self.is_reported) = (other.wants_text, other.is_reported);
        (self.may_skip, self.max_tokens) = (other.may_skip, other.max_tokens);
        Ok(())
    }

    /// Makes it a test whose inputs are drawn, and whose property is then skipped.
    pub fn keep_to_draws(&mut self) {
        (self.may_skip, self.max_tokens) = (true, Some(0));
    }

    pub fn is_kept_to_draws(&self) -> bool {
        self.max_tokens == Some(0)
    }

    /// The seed of its random draws, or 0 if it has none.
    pub fn seed(&self) -> u64 {
        if let Mode::Random { seed, .. } = self.mode { seed } else { 0 }
    }

    /// What its outcome is known by until its turn comes. Journals store it, so it is frozen.
    pub fn ticket(&self) -> u64 {
        let input = hash_of_input(&self.values, hash_of_tokens(&self.script));
        [self.origin as u64, self.number, self.seed()]
            .into_iter()
            .chain(self.max_tokens.map(u64::from))
            .fold(input, absorb)
    }
}

pub(crate) fn hash_of_input(values: &[Value], hash_of_draws: u64) -> u64 {
    values.iter().map(|value| value.to_bits()).fold(hash_of_draws, absorb)
}

/// The whole input of a test that has run.
#[derive(Clone, Debug, Default)]
pub(crate) struct RecordedInput {
    pub values: Vec<Value>,
    pub draws: Record,
}

impl RecordedInput {
    pub fn new(values: &[Value], draws: &Record) -> Result<Self> {
        Ok(Self { values: memory::copy(values)?, draws: draws.try_clone()? })
    }

    pub fn try_clone(&self) -> Result<Self> {
        Self::new(&self.values, &self.draws)
    }

    pub fn hash(&self) -> u64 {
        hash_of_input(&self.values, self.draws.hash)
    }
}
