//! Makes the missing runs on several threads.

use std::{
    num::NonZero,
    ops::Range,
    sync::{
        atomic::{AtomicUsize, Ordering},
        mpsc::{self, RecvTimeoutError},
    },
    thread,
    time::Duration,
};

use anyhow::Result;

use crate::{
    progress::Progress,
    seed,
    store::{Batch, Key, RunStore},
};

/// A cell's runs are cut into at least this many batches, if there are enough of them.
const ROUNDS: usize = 20;
const LARGEST_BATCH: usize = 100;

/// A cell, and how many runs it should have.
pub type Order = (Key, usize);

pub fn complete(orders: &[Order], store: &mut RunStore, threads: NonZero<usize>) -> Result<()> {
    let batches = batches(orders, store);
    let mut progress = Progress::new(batches.iter().map(|(_, numbers)| numbers.len()).sum());
    let next = AtomicUsize::new(0);
    thread::scope(|scope| {
        // An early return drops the receiver, which stops each thread after its batch.
        let (sender, receiver) = mpsc::channel();
        for _ in 0..threads.get().min(batches.len()) {
            let (sender, batches, next) = (sender.clone(), &batches, &next);
            scope.spawn(move || {
                while let Some((key, numbers)) = batches.get(next.fetch_add(1, Ordering::Relaxed)) {
                    let runs = key.cell.measure(numbers.clone());
                    let first = numbers.start;
                    let batch = runs.map(|runs| Batch { key: (*key).clone(), first, runs });
                    if sender.send(batch).is_err() {
                        break;
                    }
                }
            });
        }
        drop(sender);
        loop {
            match receiver.recv_timeout(Duration::from_secs(1)) {
                Ok(batch) => {
                    let batch = batch?;
                    progress.advance(batch.runs.len());
                    store.add(batch)?;
                }
                Err(RecvTimeoutError::Timeout) => progress.advance(0),
                Err(RecvTimeoutError::Disconnected) => return Ok(()),
            }
        }
    })
}

/// All cells advance together, in a shuffled order. So any stretch of the work costs about the
/// same, which makes the time left easy to tell, and an interrupted study has a little of each.
fn batches<'a>(orders: &'a [Order], store: &RunStore) -> Vec<(&'a Key, Range<usize>)> {
    let mut batches = Vec::new();
    for (key, runs) in orders {
        let missing = store.missing(key, 0..*runs);
        let size = (missing.len() / ROUNDS).clamp(1, LARGEST_BATCH);
        let stretches = missing.chunk_by(|a, b| a + 1 == *b);
        let chunks: Vec<&[usize]> = stretches.flat_map(|stretch| stretch.chunks(size)).collect();
        let offset = seed::hash(format_args!("turn of {}", key.cell)) as f64 / u64::MAX as f64;
        batches.extend(chunks.iter().enumerate().map(|(round, chunk)| {
            let turn = (round as f64 + offset) / chunks.len() as f64;
            (turn, key, chunk[0]..chunk[0] + chunk.len())
        }));
    }
    batches.sort_by(|a, b| a.0.total_cmp(&b.0));
    batches.into_iter().map(|(_, key, numbers)| (key, numbers)).collect()
}
