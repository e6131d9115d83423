//! All that is settled before the first test of a run.

use std::time::Duration;

use super::{Origin, Signature, Test};
use crate::{
    Axis, Strategy,
    config::{Fork, GeneratorOptions, Parameters, Paths},
};

/// A config, with the environment, the journal and every default applied. It never changes.
pub(crate) struct Plan {
    pub signature: Signature,
    pub seed: u64,
    pub strategy: Strategy,
    pub generator: GeneratorOptions,
    pub budget: Budget,
    pub workers: usize,
    /// A test is made without the outcomes of so many before it, which may be running beside it.
    /// It is the number of workers that the run began with, and so outlasts a change of that.
    pub lag: u64,
    pub isolation: Option<Isolation>,
    /// Those that the run uses.
    pub paths: Paths,
    /// A replayed test or a fuzzer's, which runs in place of all others.
    pub only_test: Option<Test>,
    /// They run first.
    pub examples: Vec<Test>,
    /// Whether the search follows branches and comparisons.
    pub traces_code: bool,
    /// The texts and numbers that the user or a binding has found in the code.
    pub constants: Vec<Vec<u8>>,
    /// Whether a test that has run may be drawn again, with its property skipped.
    pub allows_redraws: bool,
    pub announces_seed: bool,
    pub shows_progress: bool,
    pub shows_notices: bool,
    pub caveats: Caveats,
}

/// Where a run is not what its user may take it for. Each becomes a notice.
#[derive(Clone, Copy)]
pub(crate) struct Caveats {
    /// `VPPART_REPLAY` is set, but for another property.
    pub has_foreign_replay: bool,
    /// The strategy is an older one only because a released program would expect it.
    pub has_older_strategy: bool,
    /// The tests that the code asks for, if `VPPART_TESTS` allows fewer.
    pub lowered_tests: Option<u64>,
    /// `VPPART_ISOLATION` has switched off what the code asks for.
    pub has_lost_isolation: bool,
    /// There is a filter, but no axis for it to look at.
    pub has_idle_filter: bool,
    /// The module `vppart-coverage` is linked, but the strategy has no use for it.
    pub has_idle_module: bool,
}

#[derive(Clone, Copy)]
pub(crate) struct Budget {
    /// Those of all shards together.
    pub tests: u64,
    pub time: Option<Duration>,
    pub discard_ratio: u64,
    /// The kinds of failure that the search goes on for. `None` ends it at the first.
    pub failures: Option<usize>,
    pub shrink_calls: u64,
    pub shrink_time: Duration,
}

#[derive(Clone, Copy)]
#[cfg_attr(not(unix), allow(dead_code))]
pub(crate) struct Isolation {
    /// How long a test may take.
    pub timeout: Duration,
    pub fork: Option<Fork>,
}

impl Plan {
    pub fn name(&self) -> &str {
        &self.signature.name
    }

    #[inline]
    pub fn parameters(&self) -> &Parameters {
        &self.signature.parameters
    }

    #[inline]
    pub fn axes(&self) -> &[Axis] {
        &self.parameters().axes
    }

    #[inline]
    pub fn has_draws(&self) -> bool {
        self.parameters().has_draws()
    }

    /// Whether its tests may be edits of earlier ones that had no score.
    #[inline]
    pub fn learns_from_draws(&self) -> bool {
        self.strategy == Strategy::Auto && self.has_draws()
    }

    pub fn origin_of_only_test(&self) -> Option<Origin> {
        self.only_test.as_ref().map(|test| test.origin)
    }

    pub fn goes_past_failures(&self) -> bool {
        self.budget.failures.is_some_and(|most| most > 1)
    }
}
