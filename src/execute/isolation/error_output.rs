//! What a child writes to standard error, which says why it died.

use std::{
    io::{self, PipeReader, PipeWriter, Read},
    os::fd::{AsRawFd, RawFd},
    time::Duration,
};

use super::streams::{apart, is_readable};
use crate::{Result, memory};

/// Only the end is kept. It fits in a cause, with room for a line before them.
const MAX_BYTES: usize = 15_000;
const CHUNK_BYTES: usize = 1 << 14;
/// More than a pipe holds, so that a writer who never stops cannot hold up the reader.
const MAX_CHUNKS: usize = 128;

pub(super) struct ErrorOutput {
    /// `None` once it is closed.
    pipe: Option<PipeReader>,
    tail: Vec<u8>,
    is_cut: bool,
}

impl ErrorOutput {
    pub fn new() -> io::Result<(Self, PipeWriter)> {
        let (reader, writer) = io::pipe()?;
        Ok((Self { pipe: Some(apart(reader)?), tail: Vec::new(), is_cut: false }, apart(writer)?))
    }

    pub fn source(&self) -> Option<RawFd> {
        self.pipe.as_ref().map(AsRawFd::as_raw_fd)
    }

    /// Reads what is there, so that the child's writes go through.
    pub fn drain(&mut self) -> Result<()> {
        for _ in 0..MAX_CHUNKS {
            let ready = is_readable(self.source(), Duration::ZERO);
            let Some(pipe) = self.pipe.as_mut().filter(|_| ready) else { break };
            memory::reserve(&mut self.tail, MAX_BYTES + CHUNK_BYTES)?;
            let kept = self.tail.len();
            self.tail.resize(kept + CHUNK_BYTES, 0);
            let read = pipe.read(&mut self.tail[kept..]);
            if matches!(read, Ok(0)) {
                self.pipe = None;
            }
            self.tail.truncate(kept + read.unwrap_or(0));
            self.is_cut |= self.tail.drain(..self.tail.len().saturating_sub(MAX_BYTES)).len() > 0;
        }
        Ok(())
    }

    /// Drops the output of a test that has ended by itself.
    pub fn discard(&mut self) -> Result<()> {
        self.drain()?;
        self.tail.clear();
        self.is_cut = false;
        Ok(())
    }

    /// A mark if the start is missing, and the rest.
    pub fn text(&self) -> (&'static str, &[u8]) {
        (if self.is_cut { "[...] " } else { "" }, self.tail.trim_ascii_end())
    }
}

/// The part of a crash's output that tells one bug from another: the failed assertion, the type of
/// an uncaught exception, or the place that a sanitizer blames. It holds no value of the test.
pub(super) fn signature(output: &str) -> Option<&str> {
    output.lines().rev().find_map(|line| {
        if let Some(summary) = line.strip_prefix("SUMMARY: ") {
            // One overrun is called this or that by where it lands, and a stack runs out anywhere.
            let (fault, place) = summary.split_once(": ")?.1.split_once(' ')?;
            return Some(if fault == "stack-overflow" { fault } else { place });
        }
        let in_glibc = line.strip_suffix("' failed.").filter(|line| line.contains(": Assertion "));
        in_glibc
            .or_else(|| line.strip_prefix("Assertion failed: "))
            .or_else(|| line.strip_prefix("terminate called after throwing an instance of "))
            .or_else(|| Some(line.split_once(": runtime error: ")?.0))
    })
}
