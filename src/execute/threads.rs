//! Workers as threads, each of which asks the runner for a test, runs it and tells the outcome.

use std::{
    panic::resume_unwind,
    sync::{Condvar, Mutex, MutexGuard, PoisonError},
    thread,
};

use super::{
    SharedPropertyFn,
    sanitizers::{note_locked, note_unlocking},
};
use crate::{Case, Error, Result, Runner, case::InputsRun, error::error, memory, runner::Next};

/// What a program's first thread most often has, so that a property needs no more on another.
const STACK_BYTES: usize = 8 << 20;

struct ThreadPool<'a> {
    state: Mutex<PoolState<'a>>,
    /// Signals that there may be a test to take, or that the run has ended.
    changed: Condvar,
}

struct PoolState<'a> {
    runner: &'a mut Runner,
    has_ended: bool,
    error: Option<Error>,
}

/// The calling thread is one of the workers. It returns once every test in flight has.
pub(super) fn drive(
    runner: &mut Runner,
    call: &SharedPropertyFn<'_>,
    prepare_thread: &(dyn Fn() + Sync),
) -> Result<()> {
    let workers = runner.plan().workers;
    let pool = ThreadPool {
        state: Mutex::new(PoolState { runner, has_ended: false, error: None }),
        changed: Condvar::new(),
    };
    thread::scope(|scope| {
        let body = || {
            prepare_thread();
            pool.work(call);
        };
        let spawn = |_| {
            let spawned = thread::Builder::new().stack_size(STACK_BYTES).spawn_scoped(scope, body);
            spawned.map_err(|cause| error!(System, "cannot start {workers} threads: {cause}"))
        };
        let threads = memory::collect((1..workers).map(spawn)).inspect_err(|_| pool.end(Ok(())))?;
        pool.work(call);
        // The scope would wait only for their bodies, and not for their `thread_local` destructors.
        threads
            .into_iter()
            .for_each(|thread| thread.join().unwrap_or_else(|panic| resume_unwind(panic)));
        Result::<()>::Ok(())
    })?;
    pool.with(|state| state.error.take()).map_or(Ok(()), Err)
}

impl<'a> ThreadPool<'a> {
    fn lock(&self) -> MutexGuard<'_, PoolState<'a>> {
        self.state.lock().unwrap_or_else(PoisonError::into_inner)
    }

    fn with<T>(&self, change: impl FnOnce(&mut PoolState<'a>) -> T) -> T {
        self.within(&mut self.lock(), change)
    }

    fn within<T>(
        &self,
        state: &mut PoolState<'a>,
        change: impl FnOnce(&mut PoolState<'a>) -> T,
    ) -> T {
        note_locked(self);
        let result = change(state);
        note_unlocking(self);
        result
    }

    fn work(&self, call: &SharedPropertyFn<'_>) {
        /// Lets the other threads go, even if this one panics.
        struct EndOnDrop<'p, 'a>(&'p ThreadPool<'a>, Result<()>);

        impl Drop for EndOnDrop<'_, '_> {
            fn drop(&mut self) {
                self.0.end(std::mem::replace(&mut self.1, Ok(())));
            }
        }

        let mut guard = EndOnDrop(self, Ok(()));
        guard.1 = self.run_tests(call);
    }

    fn run_tests(&self, call: &SharedPropertyFn<'_>) -> Result<()> {
        let mut case = Case::new();
        while self.await_test(&mut case)? {
            // Whoever finds a test wakes one more, so all wake as far as there are tests.
            self.changed.notify_one();
            let outcome = call(&mut case, self)?;
            self.with(|state| state.runner.take_back(&mut case, outcome))?;
        }
        Ok(())
    }

    /// False once the run has ended.
    fn await_test(&self, case: &mut Case) -> Result<bool> {
        let mut state = self.lock();
        loop {
            match self.within(&mut state, |state| {
                if state.has_ended { Ok(Next::Over) } else { state.runner.hand_out(case) }
            })? {
                Next::Wait => {
                    state = self.changed.wait(state).unwrap_or_else(PoisonError::into_inner)
                }
                next => return Ok(next == Next::Test),
            }
        }
    }

    fn end(&self, result: Result<()>) {
        self.with(|state| {
            (state.has_ended, state.error) = (true, state.error.take().or(result.err()))
        });
        self.changed.notify_all();
    }
}

impl InputsRun for ThreadPool<'_> {
    fn has_run(&self, hash: u64) -> bool {
        self.with(|state| state.runner.has_run(hash))
    }
}
