//! The file in which a run keeps every outcome, so that it can go on after a kill.
//! docs/formats.md describes it.
//!
//! A run follows from its seed and its outcomes. So it is resumed by starting it again, and
//! answering its tests from the file. What a property draws shows only when it does, so a test with
//! drawn inputs is first drawn again, and its outcome is taken only if they are the same.

use std::{
    fs::{self, File},
    io::{self, Read, Seek, SeekFrom, Write},
    path::{Path, PathBuf},
    time::{Duration, Instant},
};

use super::{file_lock::LockedFile, replay};
use crate::{
    Axis, Case, Error, Result, Strategy,
    case::{ByHash, FinishedTest, Hashes, Origin, Signature},
    config::{Parameters, Shard},
    error::{bail, error},
    memory,
    random::{absorb, absorb_text},
    wire::{Reader, Writer},
};

const MAGIC: &[u8] = b"VPPARTJ\n";
const VERSION: u64 = 1;
/// An entry opens with its length, the checksum of that, and the checksum of the rest.
const HEAD_BYTES: usize = 12;
/// A kill loses nothing that was written. A power cut loses what came this soon after a flush.
const FLUSH_INTERVAL: Duration = Duration::from_secs(1);

/// What a run must keep to when it is resumed.
#[derive(Clone, Copy)]
pub(crate) struct Heading {
    pub seed: u64,
    pub strategy: Strategy,
    pub lag: u64,
}

pub(crate) struct Journal {
    path: PathBuf,
    file: LockedFile,
    /// That of the run which made the file, if there was one.
    pub heading: Option<Heading>,
    key: u64,
    labels: u64,
    /// The outcomes of the file that can be taken as they are, by their tickets.
    pub finished: ByHash<FinishedTest>,
    /// Those that are taken once their tests have drawn inputs with this fingerprint again.
    unconfirmed: ByHash<(u64, FinishedTest)>,
    tickets: Hashes,
    /// The notices that tests have given in this process.
    notices: Hashes,
    /// The bytes of whole entries.
    len: u64,
    entry: Vec<u8>,
    flushed: Instant,
}

impl Journal {
    /// Locks the file and reads it. Unless it `confirms` outcomes, it takes them on trust.
    pub fn open(path: &Path, signature: &Signature, shard: Shard, confirms: bool) -> Result<Self> {
        let path = memory::path(path)?;
        let file = path.parent().map_or(Ok(()), fs::create_dir_all).and_then(|()| {
            File::options().read(true).write(true).create(true).truncate(false).open(&path)
        });
        let file =
            file.map_err(|cause| error!(System, "cannot open the journal {path:?}: {cause}"))?;
        let Some(file) = LockedFile::new(file) else {
            bail!(System, "the journal {path:?} is in use by another run");
        };
        let (finished, unconfirmed, tickets, notices) = Default::default();
        let mut journal = Self {
            path,
            file,
            heading: None,
            key: key(&signature.name, &signature.parameters, shard),
            labels: hash_of_labels(&signature.parameters),
            finished,
            unconfirmed,
            tickets,
            notices,
            len: 0,
            entry: Vec::new(),
            flushed: Instant::now(),
        };
        journal.read(signature, shard, confirms).map_err(|why| journal.unusable(why))?;
        Ok(journal)
    }

    /// Makes the file ready for the outcomes of a run, unless it is of a different one.
    pub fn begin(&mut self, Heading { seed, strategy, lag }: Heading) -> Result<()> {
        if let Some(Heading { seed, strategy, .. }) =
            self.heading.filter(|kept| (kept.seed, kept.strategy) != (seed, strategy))
        {
            return Err(self.unusable(error!(
                BadData,
                "it is of a run with strategy {strategy} and seed {seed}; set those, or delete it"
            )));
        }
        self.file.set_len(self.len).map_err(|cause| self.unwritable(cause))?;
        if self.heading.is_some() {
            return Ok(());
        }
        let heading = [VERSION, self.key, seed, strategy as u64, lag, self.labels];
        self.write(MAGIC, |out| out.numbers(heading))
    }

    pub fn had(&self, ticket: u64) -> bool {
        self.tickets.contains(ticket)
    }

    /// Whether it has the test's outcome, but has yet to see that the inputs are the same.
    pub fn awaits_draws_of(&self, ticket: u64) -> bool {
        self.unconfirmed.contains_key(&ticket)
    }

    /// The outcome of a test that has drawn its inputs again.
    pub fn confirm(&mut self, case: &Case) -> Result<Option<FinishedTest>> {
        let kept = self.unconfirmed.get(&case.ticket);
        if kept.is_some_and(|(fingerprint, _)| *fingerprint != case.drawer.record.fingerprint()) {
            return Err(self.unusable(other_inputs()));
        }
        Ok(self.unconfirmed.remove(&case.ticket).map(|(_, finished)| finished))
    }

    pub fn append(&mut self, case: &Case, finished: &FinishedTest) -> Result<()> {
        self.unconfirmed.remove(&case.ticket);
        // The host may act on a notice, as by marking its test skipped, so a resumed run repeats the
        // first test that gave each.
        let mut has_new_notice = false;
        for notice in &finished.feedback.notices {
            has_new_notice |= self.notices.add(absorb_text(0, notice), usize::MAX)?;
        }
        // An example may have been edited by the time that the run is resumed.
        if has_new_notice || case.test.origin == Origin::Example {
            return Ok(());
        }
        // The tests of a diagnosis follow from those of the search.
        let is_to_confirm = finished.has_ended_inputs && case.test.origin != Origin::Diagnosis;
        self.write(&[], |out| {
            out.number(case.ticket).and_then(|()| finished.write(out))?;
            out.numbers(is_to_confirm.then(|| case.drawer.record.fingerprint()))
        })
    }

    fn write(
        &mut self,
        prefix: &[u8],
        body: impl FnOnce(&mut Writer<'_>) -> Result<()>,
    ) -> Result<()> {
        memory::assign(&mut self.entry, prefix)?;
        memory::extend(&mut self.entry, &[0; HEAD_BYTES])?;
        body(&mut Writer(&mut self.entry))?;
        let (head, body) = self.entry[prefix.len()..].split_at_mut(HEAD_BYTES);
        let len = (body.len() as u32).to_le_bytes();
        head.copy_from_slice(
            [len, crc32fast::hash(&len).to_le_bytes(), crc32fast::hash(body).to_le_bytes()]
                .as_flattened(),
        );
        let mut file = &*self.file;
        let mut written =
            file.seek(SeekFrom::Start(self.len)).and_then(|_| file.write_all(&self.entry));
        if self.flushed.elapsed() >= FLUSH_INTERVAL {
            written = written.and_then(|()| self.file.sync_data());
            self.flushed = Instant::now();
        }
        written.map_err(|cause| self.unwritable(cause))?;
        self.len += self.entry.len() as u64;
        Ok(())
    }

    fn unusable(&self, why: Error) -> Error {
        Error::new(why.kind(), format_args!("the journal {:?} cannot be used: {why}", self.path))
    }

    fn unwritable(&self, cause: io::Error) -> Error {
        error!(System, "cannot write the journal {:?}: {cause}", self.path)
    }

    fn read(&mut self, signature: &Signature, shard: Shard, confirms: bool) -> Result<()> {
        // A `BufReader` would abort if there were no memory for it.
        let unreadable = |cause: io::Error| error!(System, "{cause}");
        let size = self.file.metadata().map_err(unreadable)?.len();
        let mut contents = memory::filled(0, size.try_into().unwrap_or(usize::MAX))?;
        (&*self.file).read_exact(&mut contents).map_err(unreadable)?;
        let (opening, mut rest) = contents.split_at(MAGIC.len().min(contents.len()));
        if !MAGIC.starts_with(opening) {
            bail!(BadData, "it is some other file");
        }
        while let Some(entry) = read_entry(&mut rest)? {
            let from = &mut Reader(entry);
            if self.heading.is_none() {
                self.heading = Some(read_heading(from, signature, shard)?);
            } else {
                let (ticket, finished) = (
                    from.number()?,
                    FinishedTest::read(from, signature.parameters.declared_inputs())?,
                );
                if from.0.is_empty() || !confirms {
                    self.finished.try_reserve(1)?;
                    self.finished.insert(ticket, finished);
                } else {
                    self.unconfirmed.try_reserve(1)?;
                    self.unconfirmed.insert(ticket, (from.number()?, finished));
                }
                self.tickets.add(ticket, usize::MAX)?;
            }
            self.len = (contents.len() - rest.len()) as u64;
        }
        Ok(())
    }
}

fn key(name: &str, parameters: &Parameters, shard: Shard) -> u64 {
    [shard.index, shard.count]
        .into_iter()
        .map(u64::from)
        .fold(replay::key(name, parameters), absorb)
}

/// The key has only the number of an axis's choices.
fn hash_of_labels(parameters: &Parameters) -> u64 {
    parameters.axes.iter().flat_map(Axis::labels).fold(0, |hash, label| absorb_text(hash, label))
}

fn other_inputs() -> Error {
    error!(
        BadData,
        "the property's inputs have changed since it was written; delete it to start anew"
    )
}

fn read_heading(from: &mut Reader<'_>, signature: &Signature, shard: Shard) -> Result<Heading> {
    let version: u64 = from.number()?;
    if version != VERSION {
        bail!(BadData, "it has format {version}, and this release reads {VERSION}");
    }
    let (owner, seed, strategy): (u64, u64, _) =
        (from.number()?, from.number()?, Strategy::from_id(from.number()?)?);
    if signature.names().all(|name| owner != key(name, &signature.parameters, shard)) {
        bail!(
            BadData,
            "it is that of another property or shard, or of other inputs; give each run a file of its own"
        );
    }
    let lag = from.number::<u16>()?.max(1).into();
    // Release 1.1 wrote no more.
    if !from.0.is_empty() && from.number::<u64>()? != hash_of_labels(&signature.parameters) {
        return Err(other_inputs());
    }
    Ok(Heading { seed, strategy, lag })
}

/// Takes the body of the next entry off `file`. `None` at the end, where a kill or a power cut may
/// have left part of an entry.
fn read_entry<'a>(file: &mut &'a [u8]) -> Result<Option<&'a [u8]>> {
    let Some((head, mut rest)) = file.split_at_checked(HEAD_BYTES) else { return Ok(None) };
    let [len, of_len, of_body] = bytemuck::pod_read_unaligned::<[u32; 3]>(head).map(u32::from_le);
    if crc32fast::hash(&len.to_le_bytes()) == of_len {
        let Some(body) = rest.split_off(..len as usize) else { return Ok(None) };
        if crc32fast::hash(body) == of_body {
            *file = rest;
            return Ok(Some(body));
        }
    }
    // A file system may have grown the file before it wrote the data.
    if rest.iter().any(|&byte| byte != 0) {
        bail!(BadData, "it is damaged before its end; delete it to start anew");
    }
    Ok(None)
}
