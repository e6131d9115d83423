//! Keeps finished runs on disk.
//!
//! Each process appends to a log of its own, one batch of runs to a line of JSON. So a kill can
//! tear only a log's last line, nothing is ever written after a torn line, and processes can share
//! a folder.

use std::{
    collections::{BTreeMap, HashMap},
    fs::{self, File},
    io::{ErrorKind, Write},
    path::{Path, PathBuf},
    process,
    time::SystemTime,
};

use anyhow::{Context, Result, ensure};
use serde::{Deserialize, Serialize};

use crate::cell::{Cell, RunResult};

/// Raise the version when the format changes, or what a cell's runs mean.
const LOG_SUFFIX: &str = ".v1.jsonl";

/// A cell, as measured by one version of its strategy and program.
#[derive(Clone, Serialize, Deserialize)]
pub struct Key {
    pub cell: Cell,
    pub fingerprint: u64,
}

impl Key {
    fn id(&self) -> (String, u64) {
        (self.cell.to_string(), self.fingerprint)
    }
}

/// Consecutive runs of one cell.
#[derive(Serialize, Deserialize)]
pub struct Batch {
    pub key: Key,
    pub first: usize,
    pub runs: Vec<RunResult>,
}

pub struct RunStore {
    folder: PathBuf,
    log: Option<File>,
    cells: HashMap<(String, u64), (Key, BTreeMap<usize, RunResult>)>,
}

impl RunStore {
    pub fn open(study: &Path) -> Result<Self> {
        let mut store = Self { folder: logs_of(study), log: None, cells: HashMap::new() };
        for log in list_logs(study)? {
            read_log(&log)?.into_iter().for_each(|batch| store.remember(batch));
        }
        Ok(store)
    }

    /// Adds the runs of another study's folder, and says how many were new.
    pub fn merge(&mut self, study: &Path) -> Result<usize> {
        let logs = list_logs(study)?;
        ensure!(!logs.is_empty(), "{} holds no runs of a study", study.display());
        let mut added = 0;
        for log in logs {
            for batch in read_log(&log)? {
                let numbers = batch.first..batch.first + batch.runs.len();
                let new = self.missing(&batch.key, numbers).len();
                if new > 0 {
                    self.add(batch)?;
                    added += new;
                }
            }
        }
        Ok(added)
    }

    pub fn add(&mut self, batch: Batch) -> Result<()> {
        self.append(&batch)
            .with_context(|| format!("cannot write in {}", self.folder.display()))?;
        self.remember(batch);
        Ok(())
    }

    pub fn keys(&self) -> impl Iterator<Item = &Key> {
        self.cells.values().map(|(key, _)| key)
    }

    /// Those of `numbers` that have not been run.
    pub fn missing(&self, key: &Key, numbers: impl Iterator<Item = usize>) -> Vec<usize> {
        let done = self.cells.get(&key.id());
        numbers.filter(|number| done.is_none_or(|(_, runs)| !runs.contains_key(number))).collect()
    }

    /// A cell's runs up to the first gap. Those past it would favour runs that finish sooner.
    pub fn runs(&self, key: &Key) -> impl Iterator<Item = &RunResult> {
        let runs = self.cells.get(&key.id()).into_iter().flat_map(|(_, runs)| runs);
        runs.enumerate().map_while(|(expected, (&number, run))| (number == expected).then_some(run))
    }

    fn remember(&mut self, Batch { key, first, runs }: Batch) {
        let (_, known) = self.cells.entry(key.id()).or_insert((key, BTreeMap::new()));
        known.extend((first..).zip(runs));
    }

    fn append(&mut self, batch: &Batch) -> Result<()> {
        let log = match &mut self.log {
            Some(log) => log,
            None => {
                fs::create_dir_all(&self.folder)?;
                let now = SystemTime::UNIX_EPOCH.elapsed()?.as_nanos();
                let name = format!("{now}-{}{LOG_SUFFIX}", process::id());
                self.log.insert(File::create_new(self.folder.join(name))?)
            }
        };
        Ok(log.write_all((serde_json::to_string(batch)? + "\n").as_bytes())?)
    }
}

fn logs_of(study: &Path) -> PathBuf {
    study.join("runs")
}

fn list_logs(study: &Path) -> Result<Vec<PathBuf>> {
    let folder = logs_of(study);
    let entries = match fs::read_dir(&folder) {
        Err(error) if error.kind() == ErrorKind::NotFound => return Ok(Vec::new()),
        entries => entries.with_context(|| format!("cannot read {}", folder.display()))?,
    };
    let mut logs = entries.map(|entry| Ok(entry?.path())).collect::<Result<Vec<_>>>()?;
    logs.retain(|path| path.extension().is_some_and(|extension| extension == "jsonl"));
    logs.sort();
    Ok(logs)
}

fn read_log(path: &Path) -> Result<Vec<Batch>> {
    let name = path.display();
    ensure!(
        path.to_string_lossy().ends_with(LOG_SUFFIX),
        "{name} is in another format than {LOG_SUFFIX}; use another --dir, or remove it"
    );
    let text = fs::read(path).with_context(|| format!("cannot read {name}"))?;
    let mut batches = Vec::new();
    let mut unreadable = Vec::new();
    for (index, line) in text.split_inclusive(|&byte| byte == b'\n').enumerate() {
        match serde_json::from_slice(line) {
            Ok(batch) => batches.push(batch),
            Err(error) if line.ends_with(b"\n") => unreadable.push((index + 1, error)),
            Err(_torn_by_a_kill) => {}
        }
    }
    if let Some((line, error)) = unreadable.first() {
        let count = unreadable.len();
        eprintln!("note: skipping {count} line(s) of {name}, the first being line {line}: {error}");
    }
    Ok(batches)
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::cell::CellTask;

    #[test]
    fn runs_count_up_to_the_first_gap_and_for_their_own_fingerprint() {
        let task = CellTask::Program("tanh".into());
        let cell = Cell { task, variant: "vpp".parse().unwrap(), seed: 0 };
        let key = Key { cell, fingerprint: 1 };
        let mut store = RunStore::open(Path::new("no such study")).unwrap();
        for first in [3, 0] {
            store.remember(Batch { key: key.clone(), first, runs: vec![RunResult::default(); 2] });
        }
        assert_eq!(store.runs(&key).count(), 2);
        assert_eq!(store.missing(&key, 0..6), [2, 5]);

        let changed = Key { fingerprint: 2, ..key };
        assert_eq!(store.runs(&changed).count(), 0);
        assert_eq!(store.missing(&changed, 0..2), [0, 1]);
    }
}
