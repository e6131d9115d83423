//! A study's folder: its runs, and the CSV files that summarise them.

use std::{num::NonZero, path::PathBuf, thread};

use anyhow::{Result, ensure};

use crate::{
    cli::CommonOptions,
    experiments::{Plan, SUMMARIES},
    fingerprint::Fingerprints,
    lists::distinct,
    results::{Results, Sample},
    schedule::{self, Order},
    store::{Key, RunStore},
};

pub struct Study<'a> {
    settings: &'a CommonOptions,
    store: RunStore,
    fingerprints: Fingerprints,
}

impl<'a> Study<'a> {
    pub fn open(settings: &'a CommonOptions) -> Result<Self> {
        Ok(Self {
            settings,
            store: RunStore::open(&settings.dir)?,
            fingerprints: Default::default(),
        })
    }

    /// Makes the runs that are missing. The tables returned hold the plan's runs and no others.
    pub fn run(mut self, plan: Plan) -> Result<String> {
        let mut orders = self.runnable(plan)?;
        orders.retain(|(key, _)| self.settings.share.is_none_or(|share| share.holds(&key.cell)));
        let cores = || thread::available_parallelism().unwrap_or(NonZero::<usize>::MIN);
        schedule::complete(&orders, &mut self.store, self.settings.threads.unwrap_or_else(cores))?;
        self.write_csv_files()?;
        let results = self.results(&orders);
        Ok(SUMMARIES.iter().map(|summary| summary.tables(&results)).collect())
    }

    pub fn merge(mut self, others: &[PathBuf]) -> Result<String> {
        let mut text = String::new();
        for other in others {
            text += &format!("{} new runs from {}\n", self.store.merge(other)?, other.display());
        }
        self.write_csv_files()?;
        Ok(text)
    }

    pub fn export(mut self) -> Result<String> {
        let orders = self.everything();
        let mut csv = csv::Writer::from_writer(Vec::new());
        csv.write_record(["task", "strategy", "run", "count", "gave_up", "seconds"])?;
        for Sample { cell, runs } in self.results(&orders).samples {
            let task = cell.task.to_string();
            for (number, run) in runs.iter().enumerate() {
                let seconds = run.seconds.last();
                csv.serialize((&task, cell.variant, number, run.count, run.gave_up, seconds))?;
            }
        }
        Ok(String::from_utf8(csv.into_inner()?)?)
    }

    /// Leaves out, with the reason, the cells that a strategy refuses.
    fn runnable(&mut self, plan: Plan) -> Result<Vec<Order>> {
        let (mut orders, mut refusals) = (Vec::new(), Vec::new());
        for (cell, runs) in plan {
            match self.fingerprints.of(&cell) {
                Ok(fingerprint) => orders.push((Key { cell, fingerprint }, runs)),
                Err(reason) => refusals.push(format!("{}: {reason:#}", cell.variant)),
            }
        }
        let refusals = distinct(refusals);
        ensure!(refusals.is_empty() || !orders.is_empty(), "{}", refusals.join("\n"));
        refusals.iter().for_each(|refusal| eprintln!("note: skipping cells of {refusal}"));
        Ok(orders)
    }

    /// Every stored cell of this seed that this build would measure the same way.
    fn everything(&mut self) -> Vec<Order> {
        let mut keys: Vec<&Key> = self.store.keys().collect();
        keys.retain(|key| key.cell.seed == self.settings.seed);
        let stored = keys.len();
        keys.retain(|key| self.fingerprints.of(&key.cell).is_ok_and(|now| now == key.fingerprint));
        if keys.len() < stored {
            let stale = stored - keys.len();
            eprintln!(
                "note: ignoring {stale} stored cell(s) whose strategy or program has changed"
            );
        }
        keys.sort_by(|a, b| a.cell.partial_cmp(&b.cell).expect("no rate is NaN"));
        keys.into_iter().map(|key| (key.clone(), usize::MAX)).collect()
    }

    fn results<'b>(&'b self, orders: &'b [Order]) -> Results<'b> {
        let samples = orders.iter().map(|(key, runs)| Sample {
            cell: &key.cell,
            runs: self.store.runs(key).take(*runs).collect(),
        });
        let samples = samples.filter(|sample| !sample.runs.is_empty()).collect();
        Results { samples, baseline: self.settings.baseline }
    }

    fn write_csv_files(&mut self) -> Result<()> {
        let orders = self.everything();
        let results = self.results(&orders);
        SUMMARIES.iter().try_for_each(|summary| summary.write_csv(&results, &self.settings.dir))
    }
}
