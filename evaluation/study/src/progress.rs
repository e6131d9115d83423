//! Shows on standard error how much is done and how long the rest will take.

use std::{
    io::{IsTerminal, stderr},
    time::{Duration, Instant},
};

pub struct Progress {
    total: usize,
    done: usize,
    start: Instant,
    last_shown: Instant,
    /// A terminal has one line redrawn; a log gets a new line now and then.
    on_terminal: bool,
}

impl Progress {
    pub fn new(total: usize) -> Self {
        let now = Instant::now();
        Self { total, done: 0, start: now, last_shown: now, on_terminal: stderr().is_terminal() }
    }

    pub fn advance(&mut self, runs: usize) {
        self.done += runs;
        let pause = Duration::from_millis(if self.on_terminal { 200 } else { 30_000 });
        if self.last_shown.elapsed() >= pause {
            self.last_shown = Instant::now();
            self.show();
        }
    }

    fn show(&self) {
        let line = describe(self.done, self.total, self.start.elapsed());
        if self.on_terminal { eprint!("\r{line:<72}") } else { eprintln!("{line}") }
    }
}

impl Drop for Progress {
    fn drop(&mut self) {
        if self.total > 0 {
            self.show();
            if self.on_terminal {
                eprintln!();
            }
        }
    }
}

fn describe(done: usize, total: usize, elapsed: Duration) -> String {
    let so_far = format!("{done} of {total} runs ({}%) in {}", 100 * done / total, clock(elapsed));
    if done == 0 || done == total {
        return so_far;
    }
    let left = elapsed.mul_f64((total - done) as f64 / done as f64);
    format!("{so_far}, about {} left", clock(left))
}

fn clock(time: Duration) -> String {
    let seconds = time.as_secs();
    format!("{}:{:02}:{:02}", seconds / 3600, seconds / 60 % 60, seconds % 60)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_time_left_follows_the_pace_so_far() {
        let describe = |done| describe(done, 400, Duration::from_secs(1230));
        assert_eq!(describe(0), "0 of 400 runs (0%) in 0:20:30");
        assert_eq!(describe(100), "100 of 400 runs (25%) in 0:20:30, about 1:01:30 left");
        assert_eq!(describe(400), "400 of 400 runs (100%) in 0:20:30");
    }
}
