//! Turns an experiment's results into a CSV file, and that into a section of the report.

use std::{fs, io::ErrorKind, marker::PhantomData, path::Path, process};

use anyhow::{Context, Result};
use serde::{Serialize, de::DeserializeOwned};

use crate::{figure::Figure, results::Results};

/// One line of an experiment's CSV file.
pub trait CsvRow: Serialize + DeserializeOwned {
    const FILE: &str;
    const TITLE: &str;

    /// The rows for those of the samples that belong to this experiment.
    fn summarise(results: &Results) -> Vec<Self>;
    /// Markdown, which is empty if there are no rows.
    fn tables(rows: &[Self]) -> String;
    fn figures(rows: &[Self]) -> Vec<Figure>;
}

/// What can be done with the rows of any experiment.
pub trait Summary: Sync {
    fn tables(&self, results: &Results) -> String;
    fn write_csv(&self, results: &Results, dir: &Path) -> Result<()>;
    /// Writes the plots in `dir` and returns the text.
    fn section(&self, csv_dir: &Path, dir: &Path) -> Result<String>;
}

pub struct Rows<R>(pub PhantomData<fn() -> R>);

impl<R: CsvRow> Summary for Rows<R> {
    fn tables(&self, results: &Results) -> String {
        R::tables(&R::summarise(results))
    }

    fn write_csv(&self, results: &Results, dir: &Path) -> Result<()> {
        let (path, rows) = (dir.join(R::FILE), R::summarise(results));
        if rows.is_empty() {
            // One left by an earlier build would put outdated figures in the report.
            return match fs::remove_file(&path) {
                Err(error) if error.kind() == ErrorKind::NotFound => Ok(()),
                removed => removed.with_context(|| format!("cannot remove {}", path.display())),
            };
        }
        let mut csv = csv::Writer::from_writer(Vec::new());
        rows.iter().try_for_each(|row| csv.serialize(row))?;
        replace(&path, &csv.into_inner()?)
    }

    fn section(&self, csv_dir: &Path, dir: &Path) -> Result<String> {
        let path = csv_dir.join(R::FILE);
        let rows: Vec<R> =
            read(&path).with_context(|| format!("cannot read {}", path.display()))?;
        if rows.is_empty() {
            return Ok(String::new());
        }
        let mut text = format!("## {}\n\n", R::TITLE);
        for figure in R::figures(&rows).iter().filter(|figure| !figure.marks.is_empty()) {
            let file = format!("{}.svg", figure.name);
            replace(&dir.join(&file), figure.to_svg()?.as_bytes())?;
            text += &format!("![{}]({file})\n\n", figure.title);
        }
        Ok(text + &R::tables(&rows))
    }
}

fn read<R: CsvRow>(path: &Path) -> Result<Vec<R>> {
    if !path.exists() {
        return Ok(Vec::new());
    }
    let mut csv = csv::ReaderBuilder::new().trim(csv::Trim::All).from_path(path)?;
    Ok(csv.deserialize().collect::<Result<_, _>>()?)
}

/// A kill leaves either the old file or the new one.
pub fn replace(path: &Path, contents: &[u8]) -> Result<()> {
    let temporary = path.with_extension(format!("{}.tmp", process::id()));
    path.parent()
        .map_or(Ok(()), fs::create_dir_all)
        .and_then(|()| fs::write(&temporary, contents))
        .and_then(|()| fs::rename(&temporary, path))
        .with_context(|| format!("cannot write {}", path.display()))
}
