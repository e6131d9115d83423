//! Memory that the processes of a run share, to tell one another things without a system call.

use std::{
    io::{self, Write},
    ops::Deref,
    os::unix::net::UnixStream,
    ptr, slice,
    sync::atomic::{
        AtomicBool, AtomicI32, AtomicU8, AtomicU64,
        Ordering::{Acquire, Relaxed, Release},
    },
};

use crate::{Result, memory};

const RING_BYTES: usize = 1 << 15;

/// That of one worker. It starts as all zeros.
pub(super) struct WorkerState {
    /// The process group of the child, or 0.
    pub group: AtomicI32,
    /// See `Leaks::new`.
    pub inherited_leaks: AtomicU64,
    /// In the first worker's: whether the supervisor has ended by itself.
    pub is_unsupervised: AtomicBool,
    /// How many tests the child has begun.
    pub begun: AtomicU64,
    /// How many bytes the child has written, and how many of those it has sent. The ring has the rest.
    written: AtomicU64,
    sent: AtomicU64,
    ring: [AtomicU8; RING_BYTES],
}

impl WorkerState {
    /// No child may be using it.
    pub fn reset(&self) {
        [&self.begun, &self.written, &self.sent]
            .into_iter()
            .for_each(|count| count.store(0, Relaxed));
    }

    fn slot(&self, place: u64) -> &AtomicU8 {
        &self.ring[place as usize % RING_BYTES]
    }

    /// In the child: writes as to a buffered stream, whose buffer outlives the process.
    pub fn write(&self, socket: &UnixStream, bytes: &[u8]) {
        for part in bytes.chunks(RING_BYTES) {
            let written = self.written.load(Relaxed);
            if (written - self.sent.load(Relaxed)) as usize + part.len() > RING_BYTES {
                self.flush(socket);
            }
            part.iter()
                .zip(written..)
                .for_each(|(&byte, place)| self.slot(place).store(byte, Relaxed));
            self.written.store(written + part.len() as u64, Release);
        }
    }

    pub fn flush(&self, mut socket: &UnixStream) {
        let (mut chunk, written) = ([0; 4096], self.written.load(Relaxed));
        for start in (self.sent.load(Relaxed)..written).step_by(chunk.len()) {
            let len = chunk
                .iter_mut()
                .zip(start..written)
                .map(|(byte, place)| *byte = self.slot(place).load(Relaxed))
                .count();
            let _ = socket.write_all(&chunk[..len]);
        }
        self.sent.store(written, Relaxed);
    }

    /// In the parent, once the child is gone: adds what it wrote after its first `received` bytes.
    pub fn recover(&self, received: u64, out: &mut Vec<u8>) -> Result<()> {
        (received..self.written.load(Acquire))
            .take(RING_BYTES)
            .try_for_each(|place| memory::push(out, self.slot(place).load(Relaxed)))
    }
}

/// A state for each worker.
pub(super) struct SharedStates(*mut WorkerState, usize);

impl SharedStates {
    pub fn new(workers: usize) -> io::Result<Self> {
        let (access, sharing) =
            (libc::PROT_READ | libc::PROT_WRITE, libc::MAP_SHARED | libc::MAP_ANONYMOUS);
        // SAFETY: a new mapping disturbs no other.
        match unsafe {
            libc::mmap(ptr::null_mut(), workers * size_of::<WorkerState>(), access, sharing, -1, 0)
        } {
            libc::MAP_FAILED => Err(io::Error::last_os_error()),
            states => Ok(Self(states.cast(), workers)),
        }
    }
}

impl Deref for SharedStates {
    type Target = [WorkerState];

    fn deref(&self) -> &[WorkerState] {
        // SAFETY: the mapping lives as long as `self`, and holds only atomics, which start as zeros.
        unsafe { slice::from_raw_parts(self.0, self.1) }
    }
}

impl Drop for SharedStates {
    fn drop(&mut self) {
        // SAFETY: it was mapped by `new`, and no reference to it is left.
        unsafe { libc::munmap(self.0.cast(), self.1 * size_of::<WorkerState>()) };
    }
}
