//! Makes the plan of a run. The environment counts first, then the config, the journal and the
//! defaults.

use std::path::{self, Path, PathBuf};

use super::{defaults, environment::Overrides};
use crate::{
    Config, Error, Result, Strategy,
    case::{Budget, Caveats, Isolation, Origin, Plan, Signature, Test},
    config::{Paths, RunOptions},
    coverage,
    draws::Mode,
    error::{bail, error},
    formats::{Heading, Journal, fuzzer_input, parse_example, replay},
    memory,
};

/// Unless there is a time limit.
const DEFAULT_TESTS: u64 = 1000;
const DEFAULT_SHRINK_CALLS: u64 = 10_000;
const SHRINK_CALLS_PER_AXIS: u64 = 100;

/// `announce` counts unless the config says otherwise. The journal is ready to be written to.
pub(super) fn plan(
    config: &Config,
    name: &str,
    overrides: &Overrides,
    announce: bool,
) -> Result<(Plan, Option<Journal>)> {
    let (signature, options, shard) =
        (Signature::new(name, config)?, &config.run, config.generator.shard);
    let isolation = overrides.isolation(options.isolation)?;
    let replayed = overrides.replay_line.as_ref().map(|line| replay::parse(line, &signature));
    let replayed = replayed.transpose()?.flatten();
    let is_replay = replayed.is_some();
    let paths = paths_in_use(&config.paths, overrides, is_replay)?;
    let fuzzed =
        paths.fuzzer_input.as_ref().map(|path| fuzzer_input::read(path, &config.parameters));
    let only_test = replayed.or(fuzzed.transpose()?);

    let journal = paths
        .journal
        .as_ref()
        .map(|path| Journal::open(path, &signature, shard, options.allows_redraws));
    let mut journal = journal.transpose()?;
    let resumed = journal.as_ref().and_then(|journal| journal.heading);
    let seed = overrides.seed.or(config.seed).or(resumed.map(|run| run.seed));
    let named = overrides.strategy.or(config.strategy).or(resumed.map(|run| run.strategy));
    let strategy = named.unwrap_or_else(|| defaults::strategy(config, seed));
    let seeding_name = overrides.repeatable.unwrap_or(options.repeatable).then_some(name);
    let seed = seed.map_or_else(|| defaults::seed(strategy, shard, seeding_name), Ok)?;
    let lag = resumed.map_or(options.workers as u64, |run| run.lag);
    journal.iter_mut().try_for_each(|journal| journal.begin(Heading { seed, strategy, lag }))?;

    let budget = budget(options, overrides, config.axes().len(), is_replay);
    let caveats = Caveats {
        has_foreign_replay: overrides.replay_line.is_some() && !is_replay,
        has_older_strategy: named.is_none() && strategy != Strategy::Auto,
        lowered_tests: options.max_tests.filter(|&asked| asked > budget.tests),
        has_lost_isolation: options.isolation.is_some() && isolation.is_none(),
        has_idle_filter: config.parameters.has_idle_filter()?,
        has_idle_module: coverage::is_linked() && strategy != Strategy::Auto,
    };
    let constants = config.constants.iter().filter(|_| strategy == Strategy::Auto);
    let plan = Plan {
        signature,
        seed,
        strategy,
        generator: config.generator,
        budget,
        // Workers that were meant as processes must not become threads.
        workers: if caveats.has_lost_isolation { 1 } else { options.workers },
        lag,
        isolation: isolation.map(|timeout| Isolation { timeout, fork: options.fork }),
        paths,
        traces_code: coverage::is_linked()
            && strategy == Strategy::Auto
            && options.traces_code
            && only_test.is_none(),
        constants: memory::collect(constants.map(|constant| memory::copy(constant)))?,
        examples: examples(config)?,
        only_test,
        allows_redraws: options.allows_redraws,
        announces_seed: options.announce.unwrap_or(announce),
        shows_progress: options.announce != Some(false),
        shows_notices: options.shows_notices,
        caveats,
    };
    Ok((plan, journal))
}

fn examples(Config { examples, parameters, .. }: &Config) -> Result<Vec<Test>> {
    let mut supplied = 0..;
    memory::collect((1..).zip(examples).map(|(number, text): (u32, _)| {
        let Some(text) = text else {
            let test = Test::given(Origin::Example, parameters.simplest_values()?, Vec::new());
            let mode = Mode::Example(supplied.next().unwrap_or_default());
            return Ok(Test { mode, is_reported: true, ..test });
        };
        let unreadable = |why: Error| {
            Error::new(why.kind(), format_args!("example {number} is unreadable: {why}"))
        };
        match parse_example(text, parameters).map_err(unreadable)? {
            Some(test) if parameters.accepts(&test.values)? => {
                Ok(Test { origin: Origin::Example, ..test })
            }
            _ => bail!(
                BadData,
                "example {number} has a value that its axis or the filter does not allow"
            ),
        }
    }))
}

fn budget(options: &RunOptions, overrides: &Overrides, axes: usize, is_replay: bool) -> Budget {
    let tests = if options.max_time.is_some() { u64::MAX } else { DEFAULT_TESTS };
    let shrink_calls = DEFAULT_SHRINK_CALLS + SHRINK_CALLS_PER_AXIS * axes as u64;
    Budget {
        tests: overrides.tests.or(options.max_tests).unwrap_or(tests),
        time: options.max_time,
        discard_ratio: options.max_discard_ratio,
        failures: options.max_failures,
        shrink_calls: if is_replay { 0 } else { options.max_shrink_calls.unwrap_or(shrink_calls) },
        shrink_time: options.max_shrink_time,
    }
}

/// A replay leaves the folder alone, and a single test needs no journal or corpus.
fn paths_in_use(paths: &Paths, overrides: &Overrides, is_replay: bool) -> Result<Paths> {
    let fuzzer_input = overrides.fuzzer_input.as_deref().or(paths.fuzzer_input.as_deref());
    let journal = paths.journal.as_deref().filter(|_| !is_replay && fuzzer_input.is_none());
    let failure_folder = paths
        .failure_folder
        .as_deref()
        .or(overrides.failure_folder.as_deref())
        .filter(|_| !is_replay);
    let corpus = paths.corpus.as_deref().or(overrides.corpus.as_deref());
    let corpus = corpus.filter(|_| !is_replay && fuzzer_input.is_none());
    Ok(Paths {
        corpus: corpus.map(absolute).transpose()?,
        failure_folder: failure_folder.map(absolute).transpose()?,
        journal: journal.map(memory::path).transpose()?,
        html: paths.html.as_deref().map(absolute).transpose()?,
        fuzzer_input: fuzzer_input.filter(|_| !is_replay).map(memory::path).transpose()?,
    })
}

/// For what is written late, since a property may change directory.
fn absolute(path: &Path) -> Result<PathBuf> {
    // The standard library would abort if there were no memory for its copy.
    if path.is_absolute() {
        return memory::path(path);
    }
    path::absolute(path).map_err(|cause| error!(System, "cannot find {path:?}: {cause}"))
}
