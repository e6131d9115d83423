//! What to run next: sources of candidates, and rules that select among them.
//!
//! A new strategy is a function that builds a [`Selector`], and a line in the table below.

mod ablation;
mod bisection;
mod coverage;
mod divided;
mod farthest;
mod filter;
mod hunt;
mod mart;
mod mirror;
mod probes;
mod round;
mod seen;
mod sequential;
mod settings;
mod sobol;
mod source;
mod space;
mod spread;
mod sweep;
mod vpp;

use std::{fmt, str::FromStr};

pub(crate) use ablation::{Part, keeps, weigh};
pub(crate) use coverage::{Coverage, MAX_SMALL_RANGE};
pub(crate) use filter::Filter;
pub(crate) use hunt::{Family, Quantile, Relation, ordinary};
pub use settings::Forget;
pub(crate) use settings::Settings;
pub(crate) use space::Space;

use crate::{
    Error, Result, Value,
    domain::Domain,
    error::{bail, error},
    metric::Metric,
};

/// Declares [`Strategy`] from rows of variant, id, name and builder. Ids and names are frozen.
macro_rules! strategies {
    ($($(#[$attribute:meta])* $variant:ident = $id:literal, $name:literal, $build:path;)+) => {
        /// How tests are chosen.
        #[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
        #[non_exhaustive]
        #[repr(u32)]
        pub enum Strategy {
            $($(#[$attribute])* $variant = $id,)+
        }

        const TABLE: &[Row] = &[$(Row { strategy: Strategy::$variant, name: $name, build: $build },)+];
    };
}

strategies! {
    /// Sobol points run farthest first, with probes of the boundaries. Safe in any dimension.
    #[default]
    Spread = 0, "spread", spread::build;
    /// Independent, uniform tests.
    Random = 1, "random", sequential::random;
    /// The scrambled Sobol sequence.
    Sobol = 2, "sobol", sequential::sobol;
    /// VPP-ART as published: the farthest of k candidates, by an approximate search of a VP-tree.
    Vpp = 3, "vpp", vpp::build;
    /// FSCS-ART: the farthest of k candidates, by an exact, vectorised scan.
    Fscs = 4, "fscs", farthest::fscs;
    /// KDFC-ART: the tests of `fscs`, by a k-d tree that splits the axes in turn.
    KdfcNaive = 5, "kdfc-naive", farthest::kdfc_naive;
    /// KDFC-ART: the tests of `fscs`, by a semi-balanced k-d tree.
    KdfcSemibal = 6, "kdfc-semibal", farthest::kdfc_semibal;
    /// KDFC-ART with a limit on the nodes that a search of the semi-balanced tree visits.
    KdfcLimbal = 7, "kdfc-limbal", farthest::kdfc_limbal;
    /// FSCS-ART that remembers only so many executed tests.
    Forgetting = 8, "forgetting", farthest::forgetting;
    /// DF-FSCS: a candidate sees only the tests in adjacent cells of a grid. At most 8 axes may vary.
    DfFscs = 9, "df-fscs", farthest::df_fscs;
    /// The tests of `spread` in turn with special values, and options covered in pairs and triples.
    Hunt = 10, "hunt", hunt::build;
    /// ART-DC: FSCS-ART within the emptiest cell of a partition that grows finer.
    ArtDc = 11, "art-dc", divided::art_dc;
    /// MART: FSCS-ART in a quarter of the domain, with each test mirrored into the other three.
    Mart = 12, "mart", mart::build;
    /// DMART: `art-dc` in half of the domain, with each test mirrored into the other half.
    Dmart = 13, "dmart", divided::dmart;
    /// The best that this release has: `hunt`, with every stated size, and learning from discards.
    /// A seed gives the same tests under it within one release, and under any other strategy in every
    /// release.
    Auto = 14, "auto", hunt::build_for_auto;
}

struct Row {
    strategy: Strategy,
    name: &'static str,
    build: fn(&Context<'_>) -> Result<Box<dyn Selector>>,
}

/// What a strategy is built from.
pub(crate) struct Context<'a> {
    pub domain: &'a Domain,
    pub settings: &'a Settings,
    pub seed: u64,
}

impl Context<'_> {
    fn metric(&self) -> Result<Metric> {
        Metric::new(self.domain.scales(), self.settings.metric)
    }
}

/// A strategy at work. Only `reserve` may allocate.
pub(crate) trait Selector: Send {
    /// Makes room for `tests` in all, any of which may be observed ones if `observing`.
    fn reserve(&mut self, _space: &mut Space, _tests: usize, _observing: bool) -> Result<()> {
        Ok(())
    }

    /// Writes the next test and records it as executed. An error does not disturb the sequence.
    fn next(&mut self, space: &mut Space, test: &mut [Value]) -> Result<()>;

    /// Records from 1 to `most` tests as executed, which nobody will see, and returns how many. There is
    /// no filter. An error does not disturb the sequence.
    fn skip(&mut self, space: &mut Space, _most: u64, scratch: &mut [Value]) -> Result<u64> {
        self.next(space, scratch).map(|()| 1)
    }

    /// Records a test that ran elsewhere.
    fn observe(&mut self, _space: &mut Space, _test: &[Value]) {}
}

impl Strategy {
    /// Whether it is `hunt`, or builds on that.
    pub(crate) fn hunts(self) -> bool {
        matches!(self, Self::Hunt | Self::Auto)
    }

    /// Every strategy, a generator's default first.
    pub fn all() -> impl Iterator<Item = Self> + Clone {
        TABLE.iter().map(|row| row.strategy)
    }

    /// The name, such as `kdfc-limbal`.
    pub fn name(self) -> &'static str {
        self.row().name
    }

    fn row(self) -> &'static Row {
        &TABLE[self as usize]
    }

    pub(crate) fn from_id(id: u32) -> Result<Self> {
        let id = crate::error::within("the strategy", id, 0..=TABLE.len() as u32 - 1)?;
        Ok(TABLE[id as usize].strategy)
    }

    /// `settings` with what this strategy decides for itself filled in.
    pub(crate) fn resolve(self, mut settings: Settings) -> Result<Settings> {
        let (fanout, leaf_capacity) = (settings.shape.fanout, settings.shape.leaf_capacity);
        if fanout > leaf_capacity + 1 {
            bail!(
                InvalidArgument,
                "fanout is {fanout}; it must be at most leaf_capacity + 1, which is {}",
                leaf_capacity + 1
            );
        }
        let spreads = self == Self::Spread || self.hunts();
        settings.metric.wrap_around |= spreads;
        settings.probes.get_or_insert(spreads);
        Ok(settings)
    }

    pub(crate) fn build(self, context: &Context<'_>) -> Result<Box<dyn Selector>> {
        let selector = (self.row().build)(context)?;
        // The probes of `hunt` are those of the `spread` within it.
        if self.hunts() { Ok(selector) } else { probes::mix_into(selector, context) }
    }
}

impl fmt::Display for Strategy {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(self.name())
    }
}

/// Reads a name in any case, with `_` for `-` and with space around it.
impl FromStr for Strategy {
    type Err = Error;

    fn from_str(text: &str) -> Result<Self> {
        let spelled = text.trim().bytes().map(|byte| match byte {
            b'_' => b'-',
            _ => byte.to_ascii_lowercase(),
        });
        let names = fmt::from_fn(|f| TABLE.iter().try_for_each(|row| write!(f, " {}", row.name)));
        Self::all().find(|strategy| spelled.clone().eq(strategy.name().bytes())).ok_or_else(|| {
            let shown = &text[..text.floor_char_boundary(64)];
            error!(InvalidArgument, "{shown:?} is not a strategy; choose one of:{names}")
        })
    }
}
