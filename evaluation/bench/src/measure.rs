//! One measurement of one contender. Each runs in a process of its own, so that every one starts
//! with a fresh heap and pays for the pages that it touches.

use std::{
    fs,
    hint::black_box,
    time::{Duration, Instant},
};

use anyhow::{Context, Result};
use cpu_time::ThreadTime;

use crate::{
    library::Library,
    peers::{self, Draw},
    variant::Variant,
};

#[derive(Clone, PartialEq)]
pub struct Cell {
    pub name: String,
    pub dims: usize,
    pub tests: usize,
}

impl Cell {
    fn start(&self, library: &'static Library, seed: u64) -> Result<Draw> {
        if peers::NAMES.contains(&self.name.as_str()) {
            return peers::start(&self.name, self.dims, self.tests, seed)
                .with_context(|| format!("this peer is not built for d = {}", self.dims));
        }
        let mut generator =
            library.config(&self.name, self.dims, seed, Some(self.tests))?.generator()?;
        Ok(Box::new(move |test| generator.next(test)))
    }

    /// The tests drawn within `cap`, and the CPU seconds and the resident bytes that they took.
    pub fn run(&self, library: &'static Library, seed: u64, cap: Duration) -> Result<[f64; 3]> {
        const BETWEEN_CLOCK_READINGS: usize = 1000;
        let variant = Variant::split(&self.name)?.1;
        if variant == Variant::Load {
            return self.load(library, seed);
        }
        // A shard's time is given for each test of the whole run.
        let (mut test, mut drawn, stride) = (vec![0.0; self.dims], 0, variant.shards());
        let (before, start) = (resident_bytes()?, ThreadTime::now());
        let mut draw = self.start(library, seed)?;
        while drawn < self.tests && start.elapsed() < cap {
            let chunk = BETWEEN_CLOCK_READINGS.min((self.tests - drawn).div_ceil(stride));
            (0..chunk).for_each(|_| draw(black_box(&mut test)));
            drawn += chunk * stride;
        }
        Ok([drawn as f64, start.elapsed().as_secs_f64(), resident_bytes()? - before])
    }

    fn load(&self, library: &'static Library, seed: u64) -> Result<[f64; 3]> {
        let config = library.config(&self.name, self.dims, seed, Some(self.tests))?;
        // It stays alive, so that the loaded one pays for pages of its own.
        let (mut first, mut test) = (config.generator()?, vec![0.0; self.dims]);
        (0..self.tests).for_each(|_| first.next(&mut test));
        let (saved, before, start) = (first.save()?, resident_bytes()?, ThreadTime::now());
        let _loaded = config.load(&saved)?;
        Ok([self.tests as f64, start.elapsed().as_secs_f64(), resident_bytes()? - before])
    }

    /// The seconds of the slowest call. Each call counts at its best of several identical runs, so
    /// that what remains is the contender's own pause and not the machine's.
    pub fn worst_call(&self, library: &'static Library, runs: usize) -> Result<f64> {
        let (mut test, mut best) = (vec![0.0; self.dims], vec![f64::INFINITY; self.tests]);
        let mut finished = Vec::new();
        for _ in 0..runs {
            let mut draw = self.start(library, 0)?;
            let mut last = Instant::now();
            for best in &mut best {
                draw(black_box(&mut test));
                let now = Instant::now();
                *best = best.min((now - std::mem::replace(&mut last, now)).as_secs_f64());
            }
            // Freeing it would hand the next run pages that are already touched.
            finished.push(draw);
        }
        Ok(best.into_iter().fold(0.0, f64::max))
    }
}

/// The seconds to create and free a generator with the default capacity: the median of many.
pub fn creation(library: &'static Library, strategy: &str, dims: usize) -> Result<f64> {
    let config = library.config(strategy, dims, 0, None)?;
    let time = |_| {
        let start = Instant::now();
        drop(config.generator()?);
        Ok(start.elapsed())
    };
    let mut times = (0..2001).map(time).collect::<Result<Vec<_>>>()?;
    times.sort_unstable();
    Ok(times[times.len() / 2].as_secs_f64())
}

fn resident_bytes() -> Result<f64> {
    let memory = fs::read_to_string("/proc/self/smaps_rollup")?;
    let field = memory.lines().find_map(|line| line.strip_prefix("Anonymous:")?.strip_suffix("kB"));
    Ok(field.context("the kernel reports no anonymous memory")?.trim().parse::<f64>()? * 1024.0)
}
