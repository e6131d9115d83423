//! The parent's side of one child.

use std::{
    collections::VecDeque,
    fmt,
    io::{Read, Write},
    net::Shutdown,
    os::{
        fd::{AsRawFd, RawFd},
        unix::net::UnixStream,
    },
    sync::atomic::Ordering::Relaxed,
    time::{Duration, Instant},
};

use super::{
    POLL_INTERVAL,
    child::ChildSide,
    code_coverage,
    error_output::{self, ErrorOutput},
    message::{self, Answer, ERROR_KINDS},
    process::{Process, ProcessEnd},
    refused, setup,
    shared::WorkerState,
    streams::{self, apart, is_readable},
};
use crate::{
    Case, Error, Result,
    case::{DetailedOutcome, Feedback, MAX_MESSAGE_BYTES, Verdict, escaped},
    memory,
};

/// How long a child may take to write its code coverage.
const MAX_EXIT_TIME: Duration = Duration::from_secs(10);
const CHUNK_BYTES: usize = 1 << 13;

pub(super) struct Worker<'a> {
    process: Process,
    socket: UnixStream,
    state: &'a WorkerState,
    /// The tests that have no answer yet, the oldest first.
    cases: VecDeque<Case>,
    /// The tests that are still to be sent, after room for their length.
    batch: Vec<u8>,
    /// What the child has written that is of no whole message yet, from `read` on.
    inbox: Vec<u8>,
    read: usize,
    received: u64,
    /// How many tests it was last seen to have begun, and since when.
    running: (u64, Instant),
    /// How it ended, and whether that was for taking too long.
    end: Option<(ProcessEnd, bool)>,
    /// The child's standard error, if it is kept off the terminal.
    errors: Option<ErrorOutput>,
}

impl<'a> Worker<'a> {
    /// A `quiet` child's standard error goes into the message of its crash, and nowhere else: so a
    /// failed `assert` is shown for the shrunk input, not for each on the way there.
    pub fn spawn(child: ChildSide<'a, '_, '_>, quiet: bool) -> Result<Self> {
        let (state, fork) =
            (child.state, child.plan.isolation.and_then(|isolation| isolation.fork));
        let spawn = || {
            let (socket, childs_socket) = UnixStream::pair()?;
            let (socket, childs_socket) = (apart(socket)?, apart(childs_socket)?);
            let (errors, childs_errors) = quiet.then(ErrorOutput::new).transpose()?.unzip();
            let mut parents_end = Some(socket);
            state.reset();
            // Otherwise both processes would write what is buffered.
            streams::flush();
            let process = Process::fork(fork, |parent| {
                parents_end = None;
                setup::prepare_child(parent);
                childs_errors.iter().for_each(streams::redirect_errors);
                child.serve(&childs_socket);
            })?;
            state.group.store(process.lead_group(), Relaxed);
            let socket = parents_end.expect("only the child closes it");
            let (cases, batch, inbox) = Default::default();
            let running = (0, Instant::now());
            Ok(Self {
                process,
                socket,
                state,
                cases,
                batch,
                inbox,
                read: 0,
                received: 0,
                running,
                end: None,
                errors,
            })
        };
        spawn().map_err(refused)
    }

    pub fn is_idle(&self) -> bool {
        self.cases.is_empty()
    }

    pub fn is_quiet(&self) -> bool {
        self.errors.is_some()
    }

    pub fn has_ended(&self) -> bool {
        self.end.is_some()
    }

    pub fn cases(&self) -> impl Iterator<Item = &Case> {
        self.cases.iter()
    }

    pub fn add(&mut self, case: Case) -> Result<()> {
        if self.batch.is_empty() {
            memory::extend(&mut self.batch, &[0; 4])?;
        }
        self.cases.try_reserve(1)?;
        message::add(&mut self.batch, |out| message::write_test(&case.test, out))?;
        self.cases.push_back(case);
        Ok(())
    }

    /// If the child is gone, `listen` finds that out.
    pub fn send(&mut self) {
        if let Some((len, tests)) = self.batch.split_first_chunk_mut() {
            *len = (tests.len() as u32).to_ne_bytes();
            let _ = self.socket.write_all(&self.batch);
            self.batch.clear();
            self.running.1 = Instant::now();
        }
    }

    /// Its socket, and its standard error.
    pub fn sources(&self) -> [Option<RawFd>; 2] {
        [Some(self.socket.as_raw_fd()), self.errors.as_ref().and_then(ErrorOutput::source)]
    }

    /// Reads the sources that are ready, and ends a child whose test has outlasted `timeout`.
    pub fn listen(
        &mut self,
        has_answered: bool,
        has_error_output: bool,
        timeout: Duration,
    ) -> Result<()> {
        self.errors.iter_mut().filter(|_| has_error_output).try_for_each(ErrorOutput::drain)?;
        let (was_late, begun) =
            (self.running.1.elapsed() >= timeout, self.state.begun.load(Relaxed));
        // A parent that was held up blames no child: one that has finished has answered by now.
        let is_late = was_late
            && begun == self.running.0
            && !self.is_idle()
            && !has_answered
            && !is_readable(Some(self.socket.as_raw_fd()), Duration::ZERO);
        if begun != self.running.0 {
            self.running = (begun, Instant::now());
        }
        let is_gone = if has_answered { !self.receive()? } else { self.process.has_ended() };
        if is_gone || is_late {
            self.state.group.store(0, Relaxed);
            self.end = Some((self.process.stop(), !is_gone));
            while is_readable(Some(self.socket.as_raw_fd()), Duration::ZERO) && self.receive()? {}
            self.state.recover(self.received, &mut self.inbox)?;
        }
        Ok(())
    }

    /// False at the end of the stream.
    fn receive(&mut self) -> Result<bool> {
        self.inbox.drain(..std::mem::take(&mut self.read));
        let mut chunk = [0; CHUNK_BYTES];
        match self.socket.read(&mut chunk) {
            Ok(len) => {
                self.received += len as u64;
                memory::extend(&mut self.inbox, &chunk[..len]).map(|()| len > 0)
            }
            Err(cause) => Ok(cause.kind() == std::io::ErrorKind::Interrupted),
        }
    }

    /// The oldest test that has no answer yet, if one has come or none can.
    pub fn take_answer(&mut self, timeout: Duration) -> Result<Option<(Case, DetailedOutcome)>> {
        let Some(case) = self.cases.front_mut() else { return Ok(None) };
        let (mut unread, mut outcome) = (&self.inbox[self.read..], None);
        while outcome.is_none()
            && let Some(mut from) = message::split(&mut unread)
        {
            match from.one_of(&Answer::ALL)? {
                Answer::Draws => case.drawer.record.read(&mut from)?,
                Answer::Outcome => {
                    (outcome, case.feedback) =
                        (Some(DetailedOutcome::read(&mut from)?), Feedback::read(&mut from)?)
                }
                Answer::GaveUp => {
                    return Err(Error::new(
                        from.one_of(&ERROR_KINDS)?,
                        format_args!("{}", from.text()?),
                    ));
                }
            }
        }
        self.read = self.inbox.len() - unread.len();
        let outcome = match (outcome, self.end) {
            (Some(outcome), _) => {
                // Unless a later test has written there too.
                if self.cases.len() == 1 || outcome.verdict == Verdict::Failed {
                    self.errors.iter_mut().try_for_each(ErrorOutput::discard)?;
                }
                outcome
            }
            (None, Some((end, is_late))) => self.failure_of(end, is_late.then_some(timeout))?,
            (None, None) => return Ok(None),
        };
        Ok(self.cases.pop_front().map(|case| (case, outcome)))
    }

    /// The failure of a test that gave no answer.
    fn failure_of(
        &mut self,
        end: ProcessEnd,
        outlasted: Option<Duration>,
    ) -> Result<DetailedOutcome> {
        let what = fmt::from_fn(|f| match outlasted {
            Some(timeout) => write!(f, "the test timed out after {timeout:?}"),
            None => write!(f, "the test {end}"),
        });
        self.errors.iter_mut().try_for_each(ErrorOutput::drain)?;
        let (cut, output) = self.errors.as_ref().map(ErrorOutput::text).unwrap_or_default();
        let output = memory::format(format_args!("{cut}{}", escaped(output)))?;
        // Escapes may have made it too long for a cause, of which the end must stay.
        let output = &output
            [output.ceil_char_boundary(output.len().saturating_sub(MAX_MESSAGE_BYTES - 100))..];
        let signature = line(error_output::signature(output).unwrap_or_default());
        Ok(DetailedOutcome::failed(
            format_args!("{what}{signature}"),
            format_args!("{what}{}", line(output)),
        ))
    }
}

impl Drop for Worker<'_> {
    fn drop(&mut self) {
        if code_coverage::is_measured() && !self.has_ended() {
            let (_, since) = (self.socket.shutdown(Shutdown::Write), Instant::now());
            while !self.process.has_ended() && since.elapsed() < MAX_EXIT_TIME {
                is_readable(Some(self.socket.as_raw_fd()), POLL_INTERVAL);
            }
        }
        self.state.group.store(0, Relaxed);
        self.process.stop();
    }
}

/// `text` on a new line, if there is any.
fn line(text: &str) -> impl fmt::Display {
    fmt::from_fn(move |f| if text.is_empty() { Ok(()) } else { write!(f, "\n{text}") })
}
