//! The report, made from the experiments' CSV files.

use std::path::Path;

use anyhow::{Result, ensure};

use crate::{experiments::SUMMARIES, summary::replace};

const INTRODUCTION: &str = "# Study report\n\n\
    The F-measure is the mean number of tests up to the first failure, and the F-ratio divides it \
    by random testing's: lower is better. Intervals and bars cover 95%. Times are CPU times. The \
    paper is \"VPP-ART\", by Huang, Cui, Towey, Sun and Lian.\n\n";

/// Writes `report.md` and its plots in `dir`, and says so.
pub fn write(csv_dir: &Path, dir: &Path) -> Result<String> {
    let sections = SUMMARIES.iter().map(|summary| summary.section(csv_dir, dir));
    let sections: String = sections.collect::<Result<_>>()?;
    ensure!(!sections.is_empty(), "{} holds no results; run an experiment", csv_dir.display());
    let path = dir.join("report.md");
    replace(&path, (INTRODUCTION.to_owned() + &sections).as_bytes())?;
    Ok(format!("The report is {}\n", path.display()))
}
