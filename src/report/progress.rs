//! One line that is written over and over, on a terminal, once a run has lasted a while.

use std::{
    env, fmt,
    io::{self, IsTerminal},
    mem,
    time::{Duration, Instant},
};

use super::{RunState, console, input::counted};
use crate::{Result, formats::notation::quoted, memory};

pub(crate) struct ProgressLine {
    /// When it is next to be written, if ever.
    due: Option<Instant>,
    is_shown: bool,
}

impl ProgressLine {
    const DELAY: Duration = Duration::from_secs(2);
    const INTERVAL: Duration = Duration::from_millis(100);
    /// Returns to the start of the line, and erases it.
    const ERASE: &str = "\r\x1b[K";

    pub fn new(is_wanted: bool) -> Self {
        let can_erase =
            || io::stderr().is_terminal() && env::var_os("TERM").is_none_or(|name| name != "dumb");
        Self {
            due: (is_wanted && can_erase()).then(|| Instant::now() + Self::DELAY),
            is_shown: false,
        }
    }

    #[inline]
    pub fn update<'a>(&mut self, run: impl FnOnce() -> RunState<'a>) {
        if self.due.is_some_and(|due| Instant::now() >= due) {
            self.show(&text(run()).unwrap_or_default());
        }
    }

    fn show(&mut self, line: &str) {
        // The terminal is told not to wrap, since only the last row could be erased.
        if let Ok(text) = memory::format(format_args!("{}\x1b[?7l{line}\x1b[?7h", Self::ERASE)) {
            console::write(&text);
        }
        (self.due, self.is_shown) = (Some(Instant::now() + Self::INTERVAL), true);
    }

    pub fn clear(&mut self) {
        if mem::take(&mut self.is_shown) {
            console::write(Self::ERASE);
        }
    }
}

impl Drop for ProgressLine {
    fn drop(&mut self) {
        self.clear();
    }
}

/// As in `vppart: 12 of 1000 tests, 0:04:07, highest score 0.5, "name"`. The name is last, since a
/// narrow terminal cuts the line.
fn text(run: RunState<'_>) -> Result<String> {
    let search = run.search;
    let line = fmt::from_fn(|f| {
        match (run.diagnosis, search.tests.checked_add(search.remaining)) {
            (Some(diagnosis), _) if !run.is_searching => {
                write!(f, "shrinking, {}", counted(diagnosis.calls, "call"))?
            }
            (_, Some(all)) if all < u64::MAX / 2 => {
                write!(f, "{} of {}", search.tests, counted(all, "test"))?
            }
            _ => write!(f, "{}", counted(search.tests, "test"))?,
        }
        let seconds = search.started.map_or(0, |started| started.elapsed().as_secs());
        write!(f, ", {}:{:02}:{:02}", seconds / 3600, seconds / 60 % 60, seconds % 60)?;
        if !run.findings().is_empty() {
            write!(f, ", {}", counted(run.findings().len() as u64, "failure"))?;
        }
        search
            .tally
            .highest
            .iter()
            .try_for_each(|(score, _)| write!(f, ", highest score {score:.4e}"))
    });
    memory::format(format_args!("vppart: {line}, {}", quoted(run.plan.name())))
}
