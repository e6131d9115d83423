//! Saving a generator and loading it. docs/formats.md describes the bytes.
//!
//! Sequences never change, so a generator is stored as its history and loaded by replaying it.
//! That keeps the format small, and independent of how any index lies in memory.

use super::Generator;
use crate::{
    Axis, Config, Error, ErrorKind, Forget, Result, Strategy,
    config::Shard,
    domain::{IntegerKind, Range, Spacing},
    error::{bail, error},
    memory,
    random::absorb,
};

const MAGIC: [u8; 8] = *b"VPPARTG\n";
const VERSION: u64 = 1;
const WORD: usize = 8;
/// The magic, the version and the checksum.
const FRAME_WORDS: usize = 3;
const HEADER_WORDS: usize = 13;
const AXIS_WORDS: usize = 4;

impl Generator {
    /// The generator as bytes, from which [`Generator::load`] goes on exactly where it stopped.
    pub fn save(&self) -> Result<Vec<u8>> {
        let mut bytes = Vec::new();
        memory::reserve(&mut bytes, self.saved_size())?;
        let words = [u64::from_le_bytes(MAGIC), VERSION]
            .into_iter()
            .chain(self.header().to_words())
            .chain(self.axes().iter().flat_map(describe))
            .chain(self.observed.iter().copied());
        words.for_each(|word| bytes.extend(word.to_le_bytes()));
        bytes.extend(checksum_of(&bytes));
        Ok(bytes)
    }

    /// Restores a saved generator. An adaptive strategy chooses its tests again, which takes nearly as
    /// long as it did.
    ///
    /// `config` must have the same axes and filter, and supplies the capacity and the filter's
    /// limit. The seed, the strategy, its settings and the shard are the saved ones.
    pub fn load(config: &Config, bytes: &[u8]) -> Result<Self> {
        let mut words = Unread::unframe(bytes)?;
        let mut config = config.try_clone()?;
        let header = Header::from_words(words.take()?);
        header.restore(&mut config)?;
        for axis in &config.parameters.axes {
            check_same_axis(axis, words.take()?)?;
        }
        let records = words.records(config.parameters.axes.len(), header.drawn)?;

        // Room for all at once, so that a history too long for this machine is refused at once.
        let tests = header.drawn.saturating_add(records.len() as u64);
        if !config.generator.fixed_capacity {
            config.generator.capacity =
                config.generator.capacity.max(tests.try_into().unwrap_or(usize::MAX));
        } else if tests > config.generator.capacity as u64 {
            let capacity = config.generator.capacity;
            bail!(Full, "the saved generator has {tests} tests; the fixed capacity is {capacity}");
        }
        let mut generator = Self::new(&config)?;
        for record in records {
            generator.replay_until(u64::from_le_bytes(record[0]))?;
            let value = |axis: &Axis, word: &_| axis.value_from_bits(u64::from_le_bytes(*word));
            generator.observe_with(&record[1..], value).map_err(blame_the_data)?;
        }
        generator.replay_until(header.drawn)?;
        // Another release's `auto` may have drawn other tests.
        if generator.digest != header.digest && config.strategy != Some(Strategy::Auto) {
            bail!(BadData, "the saved generator had a filter that accepts other tests");
        }
        Ok(generator)
    }

    fn replay_until(&mut self, drawn: u64) -> Result<()> {
        self.skip_until(drawn).map_err(blame_the_data)
    }

    pub(crate) fn saved_size(&self) -> usize {
        WORD * (FRAME_WORDS + HEADER_WORDS + AXIS_WORDS * self.axes().len() + self.observed.len())
    }

    fn header(&self) -> Header {
        let settings = &self.settings;
        let flag = |set: bool, flag: u64| if set { flag } else { 0 };
        Header {
            strategy: self.strategy as u64,
            seed: self.seed,
            flags: flag(settings.metric.raw, RAW)
                | flag(settings.metric.wrap_around, WRAP_AROUND)
                | flag(settings.probes == Some(true), PROBES)
                | flag(self.space.is_filtered(), FILTERED),
            candidates: settings.candidates as u64,
            fanout: settings.shape.fanout as u64,
            leaf_capacity: settings.shape.leaf_capacity as u64,
            memory: settings.memory as u64,
            forget: settings.forget as u64,
            shard_index: self.shard.index.into(),
            shard_count: self.shard.count.into(),
            drawn: self.drawn,
            digest: self.digest,
            axes: self.axes().len() as u64,
        }
    }
}

const RAW: u64 = 1;
const WRAP_AROUND: u64 = 2;
const PROBES: u64 = 4;
const FILTERED: u64 = 8;

/// Declares [`Header`] from its words, in stored order.
macro_rules! header {
    ($($field:ident),+) => {
        struct Header {
            $($field: u64,)+
        }

        impl Header {
            fn to_words(&self) -> [u64; HEADER_WORDS] {
                [$(self.$field),+]
            }

            fn from_words([$($field),+]: [u64; HEADER_WORDS]) -> Self {
                Self { $($field),+ }
            }
        }
    };
}

header! {
    strategy, seed, flags, candidates, fanout, leaf_capacity, memory, forget,
    shard_index, shard_count, drawn, digest, axes
}

/// Replaying is as slow as drawing was, so a count past any real run is refused instead.
const MAX_DRAWN: u64 = 1 << 40;

impl Header {
    /// Checks `config` against what was saved, and gives it the saved settings.
    fn restore(&self, config: &mut Config) -> Result<()> {
        let (saved, given) = (self.axes, config.parameters.axes.len());
        if saved != given as u64 {
            bail!(BadData, "the saved generator's domain has {saved} axes; this one has {given}");
        }
        match (self.flags & FILTERED != 0, config.parameters.filter.is_some()) {
            (true, false) => bail!(BadData, "the saved generator had a filter; set it again"),
            (false, true) => bail!(BadData, "the saved generator had no filter; this config has"),
            _ => {}
        }
        let wanted = config.generator.shard;
        self.apply(config).map_err(blame_the_data)?;
        if wanted != Shard::WHOLE && wanted != config.generator.shard {
            let (Shard { index, count }, other) = (config.generator.shard, wanted);
            bail!(
                BadData,
                "the saved generator is shard {index} of {count}, not {} of {}",
                other.index,
                other.count
            );
        }
        Ok(())
    }

    fn apply(&self, config: &mut Config) -> Result<()> {
        let id = |word: u64| word.try_into().unwrap_or(u32::MAX);
        let size = |word: u64| word.try_into().unwrap_or(usize::MAX);
        crate::error::within("the flags word", self.flags, 0..=2 * FILTERED - 1)?;
        crate::error::within("the number of tests drawn", self.drawn, 0..=MAX_DRAWN)?;
        let strategy = Strategy::from_id(id(self.strategy))?;
        config
            .set_strategy(strategy)
            .set_seed(self.seed)
            .set_raw_distance(self.flags & RAW != 0)
            .set_wrap_around(self.flags & WRAP_AROUND != 0)
            .set_probes(self.flags & PROBES != 0)
            .set_candidates(size(self.candidates))?
            .set_fanout(size(self.fanout))?
            .set_leaf_capacity(size(self.leaf_capacity))?
            .set_forgetting(size(self.memory), Forget::from_id(id(self.forget))?)?
            .set_shard(id(self.shard_index), id(self.shard_count))?;
        strategy.resolve(config.generator.settings).map(drop)
    }
}

/// An axis's kind, its bounds, and a hash of its values of interest. Names may change freely.
fn describe(axis: &Axis) -> [u64; AXIS_WORDS] {
    let interests = axis.interests().iter().fold(0, |hash, value| absorb(hash, value.to_bits()));
    match axis.range() {
        Range::Reals(reals) => {
            let spacing = match reals.spacing {
                Spacing::Linear => 0,
                Spacing::Log => 1,
                Spacing::Magnitudes => 16,
            };
            let kind = spacing + 2 * u64::from(reals.single) + 8 * u64::from(reals.closed);
            [kind, reals.lo.to_bits(), reals.hi.to_bits(), interests]
        }
        Range::Integers(integers) => {
            let kind = match integers.kind {
                IntegerKind::Signed => 4,
                IntegerKind::Unsigned => 5,
                IntegerKind::Category => 6,
                IntegerKind::Flags => 7,
            };
            [kind, integers.min as u64, integers.max as u64, interests]
        }
    }
}

fn check_same_axis(axis: &Axis, [kind, lo, hi, interests]: [u64; AXIS_WORDS]) -> Result<()> {
    const OTHER: &str = "the saved generator is from another domain";
    let ours = describe(axis);
    if kind != ours[0] {
        bail!(BadData, "{OTHER}: {axis} was of another kind");
    } else if [lo, hi] != ours[1..3] {
        let (lo, hi) = (axis.value_from_bits(lo), axis.value_from_bits(hi));
        bail!(BadData, "{OTHER}: {axis} went from {lo} to {hi}");
    } else if interests != ours[3] {
        bail!(BadData, "{OTHER}: {axis} had other values of interest");
    }
    Ok(())
}

fn checksum_of(body: &[u8]) -> [u8; WORD] {
    u64::from(crc32fast::hash(body)).to_le_bytes()
}

/// What would be the caller's mistake elsewhere is the data's here.
fn blame_the_data(error: Error) -> Error {
    match error.kind() {
        ErrorKind::InvalidArgument | ErrorKind::Exhausted => {
            error!(BadData, "the saved generator cannot be restored: {error}")
        }
        _ => error,
    }
}

/// The unread words of a saved generator.
struct Unread<'a>(&'a [[u8; WORD]]);

impl<'a> Unread<'a> {
    fn unframe(bytes: &'a [u8]) -> Result<Self> {
        let (words, ragged) = bytes.as_chunks();
        let [MAGIC, version, body @ .., checksum] = words else {
            if bytes.starts_with(&MAGIC) {
                return Err(cut_short());
            }
            bail!(BadData, "these {} bytes are not a saved generator", bytes.len());
        };
        if !ragged.is_empty() || *checksum != checksum_of(&bytes[..bytes.len() - WORD]) {
            bail!(BadData, "the saved generator is damaged or cut short: its checksum is wrong");
        }
        let version = u64::from_le_bytes(*version);
        if version != VERSION {
            bail!(
                BadData,
                "the saved generator has format {version}; this release reads {VERSION}"
            );
        }
        Ok(Self(body))
    }

    fn take<const N: usize>(&mut self) -> Result<[u64; N]> {
        let (taken, rest) = self.0.split_first_chunk::<N>().ok_or_else(cut_short)?;
        self.0 = rest;
        Ok(taken.map(u64::from_le_bytes))
    }

    /// The observed tests, each after the number of tests drawn before it.
    fn records(self, axes: usize, drawn: u64) -> Result<std::slice::ChunksExact<'a, [u8; WORD]>> {
        let records = self.0.chunks_exact(axes + 1);
        if !records.remainder().is_empty() {
            return Err(cut_short());
        }
        let times = records.clone().map(|record| u64::from_le_bytes(record[0]));
        if !times.chain([drawn]).is_sorted() {
            bail!(BadData, "the saved generator's observed tests are out of order");
        }
        Ok(records)
    }
}

fn cut_short() -> Error {
    error!(BadData, "the saved generator is cut short")
}
