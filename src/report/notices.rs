//! What a user must hear even of a pass: that it tested less, or other things, than it seems to.

use std::{fmt, path::PathBuf};

use super::{RunState, console, input::counted};
use crate::{
    Result, Strategy,
    case::{CallCount, Origin},
    formats::{
        Corpus, Store,
        notation::{joined, quoted, visible},
        replay,
    },
    memory,
    search::Ending,
};

/// A notice names so many files or commands, and counts the rest.
const MAX_NAMED: usize = 5;
/// So many tests that all behave alike are no accident.
const MIN_TESTS_FOR_VARIETY: u64 = 20;

#[derive(Clone, Debug)]
pub(crate) struct Notice {
    pub kind: NoticeKind,
    /// Whole sentences, in one line.
    pub text: String,
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) enum NoticeKind {
    Replay,
    ForeignReplay,
    FuzzerInput,
    Journal,
    OlderStrategy,
    FewerTests,
    NoIsolation,
    IdleFilter,
    IdleCommand,
    Example,
    Unguided,
    PastFailure,
    Corpus,
    Page,
    Test,
}

impl NoticeKind {
    /// Programs read it, so it is frozen.
    pub fn name(self) -> &'static str {
        match self {
            Self::Replay => "replay",
            Self::ForeignReplay => "foreign_replay",
            Self::FuzzerInput => "fuzzer_input",
            Self::Journal => "journal",
            Self::OlderStrategy => "older_strategy",
            Self::FewerTests => "fewer_tests",
            Self::NoIsolation => "no_isolation",
            Self::IdleFilter => "idle_filter",
            Self::IdleCommand => "idle_command",
            Self::PastFailure => "past_failure",
            Self::Example => "example",
            Self::Unguided => "unguided",
            Self::Corpus => "corpus",
            Self::Page => "page",
            Self::Test => "test",
        }
    }
}

/// Writes those of a pass to standard error. The report of a failure is seen anyway.
pub(crate) fn show_notices(run: RunState<'_>) {
    if run.plan.shows_notices && run.diagnosis.is_none() {
        let name = quoted(run.plan.name());
        for Notice { text, .. } in notices(run).unwrap_or_default() {
            let line = memory::format(format_args!("vppart: notice for {name}: {text}\n"));
            console::write(line.as_ref().unwrap_or(&text));
        }
    }
}

pub(super) fn notices(run: RunState<'_>) -> Result<Vec<Notice>> {
    let mut notices = Notices(Vec::new());
    notices.of_settings(run)?;
    if run.diagnosis.is_none() {
        notices.of_pass(run)?;
    }
    notices.of_files(run)?;
    for text in &run.search.tally.notices {
        notices.add(NoticeKind::Test, format_args!("{}", joined("", text.chars().map(visible))))?;
    }
    Ok(notices.0)
}

struct Notices(Vec<Notice>);

macro_rules! notice {
    ($notices:expr, $kind:ident, $($text:tt)+) => {
        $notices.add(NoticeKind::$kind, format_args!($($text)+))?
    };
}

impl Notices {
    fn add(&mut self, kind: NoticeKind, text: fmt::Arguments<'_>) -> Result<()> {
        memory::push(&mut self.0, Notice { kind, text: memory::format(text)? })
    }

    fn of_settings(&mut self, run: RunState<'_>) -> Result<()> {
        let caveats = run.plan.caveats;
        if caveats.has_foreign_replay {
            notice!(self, ForeignReplay, "{} is set, but for another property.", replay::VARIABLE);
        }
        if caveats.has_lost_isolation {
            notice!(self, NoIsolation, "VPPART_ISOLATION is off, so no test had a time limit.");
        }
        if caveats.has_idle_filter {
            notice!(
                self,
                IdleFilter,
                "The config's filter had no effect: it sees only axes, and every input is drawn. Filter the input itself."
            );
        }
        Ok(())
    }

    fn of_pass(&mut self, run: RunState<'_>) -> Result<()> {
        let (plan, search) = (run.plan, run.search);
        match (plan.origin_of_only_test(), &plan.paths.fuzzer_input) {
            (Some(Origin::Replay), _) => {
                notice!(self, Replay, "Only the input in {} ran.", replay::VARIABLE);
                return Ok(());
            }
            (_, Some(path)) => {
                notice!(
                    self,
                    FuzzerInput,
                    "Only the fuzzer's input {path:?} ran, as VPPART_FUZZER_INPUT or the setting fuzzer_input asks."
                );
                return Ok(());
            }
            _ => {}
        }
        if let Some(asked) =
            plan.caveats.lowered_tests.filter(|_| search.ending == Some(Ending::Tests))
        {
            let allowed = counted(plan.budget.tests, "test");
            notice!(
                self,
                FewerTests,
                "VPPART_TESTS allowed {allowed}, where the code asks for {asked}."
            );
        }
        if search.ending == Some(Ending::Time) && plan.budget.tests < u64::MAX {
            let (done, asked) = (search.tests, search.tests + search.remaining);
            notice!(self, FewerTests, "The time ran out after {done} of {asked} tests.");
        }
        if search.tests == 0 {
            notice!(self, FewerTests, "No test ran: there are more shards than tests.");
        }
        self.of_commands(&search.tally.commands)?;
        self.of_guidance(run)?;
        if let Some(number) = search.discarded_example {
            notice!(self, Example, "Example {} was discarded, and so tested nothing.", number + 1);
        }
        if plan.caveats.has_older_strategy {
            let (older, newest) = (plan.strategy, Strategy::Auto);
            notice!(
                self,
                OlderStrategy,
                "A seed, or probes switched off, keeps a check to the older strategy \"{older}\", which finds less. Name the strategy \"{newest}\" or set VPPART_STRATEGY={newest}, or use the setting repeatable in place of the seed."
            );
        }
        Ok(())
    }

    fn of_guidance(&mut self, run: RunState<'_>) -> Result<()> {
        let (plan, search, reach) = (run.plan, run.search, run.search.guides.reach());
        if plan.strategy != Strategy::Auto
            && (plan.caveats.has_idle_module || search.tally.has_features)
        {
            let source =
                if plan.caveats.has_idle_module { "vppart-coverage" } else { "its features" };
            notice!(
                self,
                Unguided,
                "The search made no use of {source}: only the strategy \"auto\" does, and \"{}\" ran.",
                plan.strategy
            );
        } else if plan.traces_code && reach.branches == 0 && search.tests > 0 {
            notice!(
                self,
                Unguided,
                "vppart-coverage is linked, but saw no branch. Compile the code under test with its flags, and call that code on the thread that was given the test."
            );
        } else if plan.traces_code && !reach.has_variety && search.tests >= MIN_TESTS_FOR_VARIETY {
            notice!(
                self,
                Unguided,
                "vppart-coverage saw every test do the same. If the code under test has branches, it was compiled without the module's flags."
            );
        }
        Ok(())
    }

    fn of_commands(&mut self, commands: &[CallCount]) -> Result<()> {
        let idle = commands.iter().filter(|calls| calls.made == 0);
        for calls in idle.clone().take(MAX_NAMED) {
            let is_shared = commands.iter().filter(|other| other.name == calls.name).count() > 1;
            let command = fmt::from_fn(|f| match is_shared {
                true => {
                    write!(f, "{} (number {})", quoted(&calls.name), calls.place.saturating_add(1))
                }
                false => write!(f, "{}", quoted(&calls.name)),
            });
            match calls.skipped {
                0 => notice!(self, IdleCommand, "The command {command} never ran."),
                _ => notice!(
                    self,
                    IdleCommand,
                    "The command {command} never ran: its precondition was false at every call."
                ),
            }
        }
        if let Some(more @ 1..) = idle.count().checked_sub(MAX_NAMED) {
            notice!(
                self,
                IdleCommand,
                "{} never ran either.",
                counted(more as u64, "more command")
            );
        }
        Ok(())
    }

    fn of_files(&mut self, run: RunState<'_>) -> Result<()> {
        if let (Some(journal), 1..) = (&run.plan.paths.journal, run.resumed) {
            let calls = run.search.taken + run.diagnosis.map_or(0, |diagnosis| diagnosis.calls);
            let warning = if run.resumed >= calls { "The property was never called. " } else { "" };
            let outcomes = counted(run.resumed, "outcome");
            notice!(
                self,
                Journal,
                "{warning}Took {outcomes} from the journal {journal:?}; delete it to start anew."
            );
        }
        if let Some(Err(error)) = run.trace.and_then(|trace| trace.written.as_ref()) {
            notice!(self, Page, "The page was not written: {error}.");
        }
        if let Some(Corpus { skipped, error, .. }) = run.corpus {
            if !skipped.is_empty() {
                let files = counted(skipped.len() as u64, "file");
                notice!(
                    self,
                    Corpus,
                    "Skipped {files} of the corpus that the inputs cannot hold, or that could not be read: {}.",
                    named(skipped)
                );
            }
            if let Some(error) = error {
                notice!(self, Corpus, "The corpus was not added to: {error}.");
            }
        }
        let Some(Store { stale, orphans, error, .. }) = run.store else { return Ok(()) };
        let failures = |files: &[PathBuf]| counted(files.len() as u64, "past failure");
        if !stale.is_empty() {
            let inputs = if run.plan.has_draws() { "inputs" } else { "axes" };
            notice!(
                self,
                PastFailure,
                "Skipped {} that the {inputs} or the filter no longer allow: {}.",
                failures(stale),
                named(stale)
            );
        }
        if !orphans.is_empty() {
            notice!(
                self,
                PastFailure,
                "Skipped {} of a property of this name whose inputs had other names or kinds: {}.",
                failures(orphans),
                named(orphans)
            );
        }
        if let Some(error) = error {
            notice!(self, PastFailure, "The failure was not kept: {error}.");
        }
        Ok(())
    }
}

fn named(files: &[PathBuf]) -> impl fmt::Display {
    fmt::from_fn(move |f| {
        let paths =
            files.iter().take(MAX_NAMED).map(|file| fmt::from_fn(move |f| write!(f, "{file:?}")));
        write!(
            f,
            "{}{}",
            joined(", ", paths),
            if files.len() > MAX_NAMED { " and more" } else { "" }
        )
    })
}
