//! The calls of a program that a test has drawn, counted while the property runs it.

use std::sync::{
    Arc,
    atomic::{AtomicU64, Ordering::Relaxed},
};

/// The program and the case share it, since the property owns the one and cannot see the other.
pub(crate) struct CallCounter {
    commands: Arc<[String]>,
    /// Of each command: the calls that were made, and those that were skipped.
    calls: Vec<[AtomicU64; 2]>,
}

impl CallCounter {
    pub fn new(commands: Arc<[String]>) -> Self {
        Self { calls: commands.iter().map(|_| Default::default()).collect(), commands }
    }

    pub fn add(&self, command: usize, is_made: bool) {
        self.calls[command][usize::from(!is_made)].fetch_add(1, Relaxed);
    }

    /// Each command's name, and its calls that were made and skipped.
    pub fn commands(&self) -> impl Iterator<Item = (&str, [u64; 2])> {
        let calls =
            self.calls.iter().map(|calls| calls.each_ref().map(|count| count.load(Relaxed)));
        self.commands.iter().map(String::as_str).zip(calls)
    }
}
